//! What the optimiser has to be told, for generated code to run as it is written.

/// Keeps the code before this from being merged with the code after it, or with that of other arms.
/// It costs no instruction.
#[inline(always)]
pub fn keep_apart() {
    core::hint::black_box(());
}

/// Panics, for a state that no input can cause. One copy serves every check, out of the hot code.
#[cold]
#[inline(never)]
pub(crate) fn broken() -> ! {
    unreachable!("the tables, the stacks and the generated code agree")
}
