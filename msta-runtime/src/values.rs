//! What generated code does with the stacks of values.

use alloc::vec::Vec;
use core::mem::ManuallyDrop;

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
    // If `grow` had to drop the value on a panic, the value would be built in memory and then
    // copied, which stalls the processor. It panics only past `isize::MAX` bytes.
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
    match stack.last_mut() {
        Some(list) => push(list, item),
        None => broken(),
    }
}

#[inline(always)]
pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    push(&mut list, item);
    list
}

/// Stands for a value in code that never runs. After a plain panic, rustc would warn that the code
/// which follows is unreachable.
#[inline(always)]
pub fn never<T>() -> T {
    broken()
}
