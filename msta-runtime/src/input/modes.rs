//! The stack of the modes that have been pushed.
//!
//! An entry is never changed once it has been added. So the id of the top one stands for the whole
//! stack, and the lexer can return to an earlier stack by keeping only that.

use alloc::vec::Vec;

use crate::ids::ModeId;
use crate::span::Span;

/// A `%push` that is open.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Push {
    /// The mode and the stack to return to.
    pub outer_mode: ModeId,
    pub outer: PushId,
    /// The number of entries in the stack that this one is the top of.
    pub depth: usize,
    pub opener: Span,
}

/// The default is the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PushId(usize);

#[derive(Default)]
pub(super) struct Pushes(Vec<Push>);

impl Pushes {
    #[inline]
    pub fn get(&self, id: PushId) -> Option<Push> {
        id.0.checked_sub(1).map(|index| self.0[index])
    }

    #[inline]
    pub fn add(&mut self, push: Push) -> PushId {
        // Repairs that are tried side by side should end up with equal stacks.
        if self.0.last() != Some(&push) {
            self.0.push(push);
        }
        PushId(self.0.len())
    }

    /// Drops the entries that only stacks from before `current` can need.
    #[inline]
    pub fn keep_only(&mut self, current: PushId) {
        self.0.truncate(current.0);
    }
}
