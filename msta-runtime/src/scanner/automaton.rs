//! What a scanner needs from generated code, and the interpreter of its automaton.

use alloc::collections::VecDeque;

use crate::driver::Head;
use crate::machine::Machine;
use crate::span::Span;
use crate::tables::scanner::{Cell, Move, Regular, Task};

/// Why the automaton has stopped.
pub enum Stop {
    /// An action has emitted a token.
    Emitted,
    Accepted,
    /// An action has failed.
    Interrupted,
    /// The general driver has to make the next move.
    Left,
}

/// The machine of a scanner grammar.
pub trait Scanner<'t>: Machine<'t> {
    /// What the actions emit.
    type Token;

    fn regular(&self) -> &'t Regular<'t>;
    fn bytes(&self) -> &'t [u8];
    /// Where the next character will be scanned.
    fn position(&mut self) -> &mut usize;
    /// The tokens that actions have emitted and the iterator has not yet yielded.
    fn emitted(&mut self) -> &mut VecDeque<(Self::Token, Span)>;

    /// Moves the head on until it has to stop. A small automaton has direct code in place of this.
    #[inline(always)]
    fn make_moves(&mut self, head: &mut Head<'_, Self::Error>) -> Stop {
        let (regular, input) = (self.regular(), self.bytes());
        loop {
            // Within a run of characters that lead back to this row, no load waits for another.
            let (cell, mut width) = loop {
                let (kind, width) = regular.character(input, head.position);
                let cell = regular.cell(head.row, kind);
                if cell != Cell::encode(Move::To(head.row)) {
                    break (cell, width);
                }
                head.position += width;
            };
            let mut next = regular.peek(cell, input, head.position + width).decode();
            while let Move::Do(id) = next {
                let task @ Task { advances, call, slot, .. } = regular.task(id);
                if advances {
                    head.position += core::mem::take(&mut width);
                }
                if let Some(call) = call
                    && self
                        .reduce(call.reduction, &mut head.frame(call.depth, head.position))
                        .is_err()
                {
                    return Stop::Interrupted;
                }
                head.mark(slot, head.position);
                next = task.next;
            }
            match next {
                Move::To(row) => (head.row, head.position) = (row, head.position + width),
                Move::Accept => return Stop::Accepted,
                _ => return Stop::Left,
            }
            if !self.emitted().is_empty() {
                return Stop::Emitted;
            }
        }
    }
}
