//! The finite automaton of a scanner grammar.
//!
//! Each of its rows stands for some states on top of the parser's stack. One move does all the
//! reductions before a character, its shift, and the reductions that need no lookahead after it.
//! Most moves have nothing to do at all. The others run actions, and note where symbols start.

use super::Scanner;
use crate::action::{Bound, Frame};
use crate::classes::Classes;
use crate::driver::{Parser, Stack};
use crate::tables::{Code, END, Tables, u16_at, u32_at, u64_at};

/// A cell below this is the next row. With this bit, the rest is the index of the move's first
/// step.
pub const STEPS: u32 = 1 << 30;
/// With this bit, the rest is a row to look up one more character in. Its cells are moves over the
/// first.
pub const PEEK: u32 = 1 << 31;
pub const ACCEPT: u32 = u32::MAX - 1;
/// The general driver has to make this move.
pub const LEAVE: u32 = u32::MAX;

/// The most states that a row stands for. A step with nothing to note writes to the slot after
/// them.
pub const MAX_SLOTS: usize = 31;

/// In a step's flags: the character is passed before this step, and not after the last.
pub const ADVANCES: u8 = 1 << 6;

/// In a step: there is no routine to run.
pub const NO_CALL: u16 = u16::MAX;

pub struct Regular<'t> {
    pub classes: Classes<'t>,
    /// A `u32` for each row and kind of token. A row is known by the index of its first cell.
    pub cells: &'t [u8],
    /// Eight bytes each: a `u32` cell that says what comes next; a `u16` reduction to run the
    /// routine of; the number of symbols on the stack for that; and flags above the slot whose
    /// start is then noted.
    pub steps: &'t [u8],
    /// `u32`s. For each row, the offset of its states: their number, then they, the top last.
    pub stacks: &'t [u8],
    /// `u32`s. For each top, the offset of its rows, longest stack first; after the last, their
    /// end.
    pub entries: &'t [u8],
    /// The number of cells in a row.
    pub width: usize,
}

pub(super) enum Stop {
    Emitted,
    Accepted,
    Interrupted,
    Left,
}

impl Regular<'_> {
    fn stack(&self, row: u32) -> impl DoubleEndedIterator<Item = Code> + ExactSizeIterator {
        let at = u32_at(self.stacks, row as usize / self.width) as usize;
        (at + 1..at + 1 + u32_at(self.stacks, at) as usize)
            .map(|index| u32_at(self.stacks, index) as Code)
    }

    /// Finds the row that stands for most of the top of the stack, and takes that part off.
    pub(super) fn enter(&self, tables: &Tables, stack: &mut Stack) -> Option<u32> {
        if self.cells.is_empty() || stack.top as usize >= tables.states {
            return None;
        }
        let [first, end] =
            [0, 1].map(|next| u32_at(self.entries, stack.top as usize + next) as usize);
        let fits = |row: &u32| {
            let under = self.stack(*row).len() - 1;
            under <= stack.depth
                && self
                    .stack(*row)
                    .zip(&stack.under()[stack.depth - under..])
                    .all(|(state, &real)| state == real)
        };
        let row = (first..end).map(|index| u32_at(self.entries, index)).find(fits)?;
        let depth = stack.depth + 1 - self.stack(row).len();
        // Close to `%max_depth`, only the general driver can tell where the stack overflows.
        stack.reserve(tables, depth + MAX_SLOTS + 1).then(|| {
            stack.depth = depth;
            row
        })
    }

    /// Puts the states that `row` stands for back on the stack, and returns how many went under the
    /// top.
    pub(super) fn leave(&self, row: u32, stack: &mut Stack) -> usize {
        let under = self.stack(row).len() - 1;
        for (slot, state) in (stack.depth..).zip(self.stack(row)) {
            (stack.states[slot], stack.top) = (state, state);
        }
        stack.depth += under;
        stack.checkpoint();
        under
    }

    /// Follows `cell` through as many further characters as it asks for.
    #[inline(never)]
    fn peek(&self, mut cell: u32, input: &[u8], mut position: usize) -> u32 {
        while (PEEK..ACCEPT).contains(&cell) {
            let (kind, width) = self.classes.at(input, position).unwrap_or((END, 0));
            cell = u32_at(self.cells, (cell - PEEK) as usize + kind as usize);
            position += width;
        }
        cell
    }
}

/// Moves on from `row` until an action has emitted a token, or the automaton can go no further.
#[inline(always)]
pub(super) fn run<'t, M: Scanner<'t>>(
    machine: &mut M,
    parser: &mut Parser<M::Value, M::Error>,
    current: &mut u32,
) -> Stop {
    let (regular, input) = (machine.regular(), machine.bytes());
    let (mut row, start) = (*current, *machine.position());
    let mut position = start;
    let (stack, control) = (&mut parser.stack, &mut parser.control);
    let bounds = &mut stack.bounds[..];
    let stop = 'scan: loop {
        let cell_for = |kind: u16| u32_at(regular.cells, row as usize + kind as usize);
        // Within a run of characters that lead back to this row, no load waits for another.
        let (mut cell, mut width) = loop {
            let (kind, width) = match input.get(position) {
                Some(&byte) if (byte as usize) < regular.classes.low.len() / 2 => {
                    (u16_at(regular.classes.low, byte as usize), 1)
                }
                _ => regular.classes.at(input, position).unwrap_or((END, 0)),
            };
            let cell = cell_for(kind);
            if cell != row {
                break (cell, width);
            }
            position += width;
        };
        if cell >= PEEK {
            cell = regular.peek(cell, input, position + width);
            if cell == LEAVE {
                break Stop::Left;
            }
        }
        if cell < STEPS {
            (row, position) = (cell, position + width);
            continue;
        }
        while (STEPS..PEEK).contains(&cell) {
            let step = u64_at(regular.steps, (cell - STEPS) as usize);
            let (reduction, depth, flags) =
                ((step >> 32) as u16, (step >> 48) as u8, (step >> 56) as u8);
            if flags & ADVANCES != 0 {
                position += core::mem::take(&mut width);
            }
            if reduction != NO_CALL {
                let depth = stack.depth + depth as usize;
                let mut frame = Frame {
                    states: &[],
                    bounds,
                    depth,
                    top: 0,
                    last_end: position,
                    shifted: usize::MAX,
                    control,
                };
                if machine.reduce(reduction, &mut frame).is_err() {
                    break 'scan Stop::Interrupted;
                }
            }
            bounds[stack.depth + (flags as usize & MAX_SLOTS)] =
                Bound { before: position, start: position };
            cell = step as u32;
        }
        if cell == ACCEPT {
            break Stop::Accepted;
        }
        (row, position) = (cell, position + width);
        if !machine.emitted().is_empty() {
            break Stop::Emitted;
        }
    };
    (*current, *machine.position()) = (row, position);
    // Only whether anything was shifted matters, so bytes can stand in for characters.
    (stack.last_end, stack.shifted) = (position, stack.shifted + (position - start));
    stop
}
