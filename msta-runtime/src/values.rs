//! What generated code does with the stacks of values.

use alloc::vec::Vec;

/// Takes the value that the tables promise is there.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("the tables and the value stacks agree")
}

/// Borrows the value that has `above` others on it.
#[inline(always)]
pub fn peek<T>(stack: &[T], above: usize) -> &T {
    &stack[stack.len() - 1 - above]
}

/// Adds to the list on top of the stack, where it lies.
#[inline(always)]
pub fn extend<T>(stack: &mut [Vec<T>], item: T) {
    stack[stack.len() - 1].push(item);
}

#[inline(always)]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// Has any type, and unlike a panic in place does not make rustc call the code after it
/// unreachable.
#[inline(always)]
pub fn never<T>() -> T {
    unreachable!("generated code never takes this branch")
}

/// Keeps the optimiser from turning the arms that return these constants back into a table.
#[inline(always)]
pub fn apart(entry: u64) -> u64 {
    core::hint::black_box(());
    entry
}
