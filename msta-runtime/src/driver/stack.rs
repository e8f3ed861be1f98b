//! The stack of states, and the way back to how it was after the last shift.
//!
//! The top state is kept apart, and written to the stack only when something is pushed on it. So a
//! reduction overwrites nothing, unless its rule is empty, and an error finds the stack of the last
//! shift still there. That makes the expected tokens exact at almost no cost to valid input.

use alloc::vec::Vec;

use crate::action::{Bound, EMPTY, first_start};
use crate::span::Span;
use crate::tables::{Code, Method, Reduction, Tables};

const FIRST_CAPACITY: usize = 64;

pub(crate) struct Stack {
    /// For each symbol on the stack, the state under it. All slots exist, and `depth` are in use.
    pub states: Vec<Code>,
    /// As long as `states` if spans are kept, and otherwise empty.
    pub bounds: Vec<Bound>,
    /// Under `%recovery minimal`, how many tokens had been shifted before each symbol.
    pub counts: Vec<usize>,
    pub depth: usize,
    pub top: Code,
    /// Where the last shifted token ended.
    pub last_end: usize,
    pub shifted: usize,
    /// The depth and the top after the last shift.
    pub mark: (usize, Code),
    pub undo: Undo,
}

/// The slots under the mark that empty rules have overwritten.
#[derive(Default)]
pub(crate) struct Undo {
    /// The number of tokens shifted when the entries were made. Older entries are void.
    shifted: usize,
    entries: Vec<(usize, Code)>,
}

impl Undo {
    #[inline]
    pub fn note(&mut self, shifted: usize, slot: usize, state: Code) {
        if self.shifted != shifted {
            self.shifted = shifted;
            self.entries.clear();
        }
        self.entries.push((slot, state));
    }
}

impl Tables<'_> {
    #[inline(always)]
    pub(crate) fn counts_tokens(&self) -> bool {
        matches!(self.recovery, Some(recovery) if matches!(recovery.method, Method::Minimal))
    }

    /// The start of an empty symbol. A scanner leaves no gaps, so there it is known.
    #[inline(always)]
    pub(crate) fn empty_start(&self, last_end: usize) -> usize {
        if self.is_scanner { last_end } else { EMPTY }
    }
}

impl Stack {
    #[inline]
    pub fn new(tables: &Tables, top: Code, position: usize) -> Stack {
        let capacity = FIRST_CAPACITY.min(tables.max_depth);
        Stack {
            states: filled(capacity),
            bounds: filled(if tables.spans { capacity } else { 0 }),
            counts: filled(if tables.counts_tokens() { capacity } else { 0 }),
            depth: 0,
            top,
            last_end: position,
            shifted: 0,
            mark: (0, top),
            undo: Undo::default(),
        }
    }

    /// Makes room for `slots` symbols, unless `%max_depth` forbids it.
    #[cold]
    pub fn reserve(&mut self, tables: &Tables, slots: usize) -> bool {
        if slots > self.states.len() && slots <= tables.max_depth {
            let capacity = slots.max(2 * self.states.len()).min(tables.max_depth);
            self.states.resize(capacity, 0);
            self.bounds.resize(if tables.spans { capacity } else { 0 }, Bound::default());
            self.counts.resize(if tables.counts_tokens() { capacity } else { 0 }, 0);
        }
        slots <= tables.max_depth
    }

    /// The states under the top.
    pub fn under(&self) -> &[Code] {
        &self.states[..self.depth]
    }

    /// The state that would be on top at `depth`.
    pub fn state_at(&self, depth: usize) -> Code {
        if depth == self.depth { self.top } else { self.states[depth] }
    }

    pub fn checkpoint(&mut self) {
        self.mark = (self.depth, self.top);
        self.undo.entries.clear();
    }

    /// The states under the top, and the top, as they were after the last shift.
    pub fn at_checkpoint(&self) -> (Vec<Code>, Code) {
        let mut states = self.states[..self.mark.0].to_vec();
        if self.undo.shifted == self.shifted {
            for &(slot, state) in self.undo.entries.iter().rev() {
                states[slot] = state;
            }
        }
        (states, self.mark.1)
    }

    /// Returns the state that was on top.
    pub fn pop(&mut self) -> Code {
        self.depth -= 1;
        core::mem::replace(&mut self.top, self.states[self.depth])
    }

    /// Ends a reduction that was interrupted with its symbols merged into one.
    pub fn complete(&mut self, tables: &Tables, reduction: Reduction) {
        self.top = tables.goto(reduction, self.states[self.depth - 1]);
    }

    /// Gives up a reduction that was interrupted, and returns where its symbols start.
    pub fn abandon(&mut self, tables: &Tables) -> Option<usize> {
        let start = self.start_above(self.depth - 1).filter(|_| tables.spans);
        self.pop();
        start
    }

    /// Where the symbols above `depth` start, if they have a token and spans are kept.
    pub fn start_above(&self, depth: usize) -> Option<usize> {
        Some(first_start(self.bounds.get(depth..self.depth)?)).filter(|&start| start != EMPTY)
    }

    /// Shifts `error`, which stands for what was popped from `start` on and what was `skipped`.
    /// Returns its span, or `None` if the stack is full.
    pub fn shift_error(
        &mut self,
        tables: &Tables,
        start: Option<usize>,
        skipped: Option<Span>,
    ) -> Option<Span> {
        let target = tables.error_shift(self.top)?;
        self.reserve(tables, self.depth + 1).then_some(())?;
        self.states[self.depth] = self.top;
        if let Some(bound) = self.bounds.get_mut(self.depth) {
            // After a pop the slot still knows where the symbol under it ends.
            let before = if start.is_some() { bound.before } else { self.last_end };
            let start =
                start.or(skipped.map(|span| span.start)).unwrap_or(tables.empty_start(before));
            *bound = Bound { before, start };
        }
        if let Some(count) = self.counts.get_mut(self.depth) {
            *count = self.shifted;
        }
        self.last_end = skipped.map_or(self.last_end, |span| span.end);
        (self.depth, self.top) = (self.depth + 1, target);
        self.checkpoint();
        Some(Span {
            start: start.or(skipped.map(|span| span.start)).unwrap_or(self.last_end),
            end: self.last_end,
        })
    }
}

/// Not `vec!`, whose zeroed allocation passes by the allocator's cache of small blocks.
#[inline]
fn filled<T: Clone + Default>(length: usize) -> Vec<T> {
    let mut slots = Vec::with_capacity(length);
    slots.resize(length, T::default());
    slots
}
