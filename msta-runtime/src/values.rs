//! What generated code does with the stacks of values.
//!
//! If a panic would have to drop a value, the optimiser builds that value in memory and then copies
//! it, which stalls the processor and costs a JSON parser a third of its speed. So a value that is
//! between its stack and an action is kept in a [`ManuallyDrop`] wherever code of ours could panic.
//! Only a broken invariant, or a stack of more than `isize::MAX` bytes, can then leak it.

use alloc::vec::Vec;
pub use core::mem::ManuallyDrop;

use crate::hint::broken;

/// Takes the value that the tables promise is there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => broken(),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    while stack.len() == stack.capacity() {
        grow(stack);
    }
    stack.push(ManuallyDrop::into_inner(value));
}

#[cold]
#[inline(never)]
fn grow<T>(stack: &mut Vec<T>) {
    stack.reserve(1);
}

/// Borrows the value that has `above` others on it.
#[inline(always)]
pub fn peek<T>(stack: &[T], above: usize) -> &T {
    &stack[stack.len() - 1 - above]
}

/// Adds to the list on top of the stack, where it lies.
#[inline(always)]
pub fn extend<T>(stack: &mut [Vec<T>], item: T) {
    let item = ManuallyDrop::new(item);
    match stack.last_mut() {
        Some(list) => push(list, ManuallyDrop::into_inner(item)),
        None => broken(),
    }
}

#[inline(always)]
pub fn pushed<T>(list: Vec<T>, item: T) -> Vec<T> {
    let mut list = ManuallyDrop::new(list);
    push(&mut list, item);
    ManuallyDrop::into_inner(list)
}

/// Stands for a value in code that never runs. After a plain panic, rustc would warn that the code
/// which follows is unreachable.
#[inline(always)]
pub fn never<T>() -> T {
    broken()
}

/// The same as [`never()`], where a `value` is in hand that cannot be there.
#[inline(always)]
pub fn never_with<T, V>(value: V) -> T {
    core::mem::forget(value);
    broken()
}
