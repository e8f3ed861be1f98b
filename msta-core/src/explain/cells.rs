//! The stacks of a search: the states that it has pushed on top of the context.
//!
//! Equal stacks are stored once, so comparing two is comparing two numbers. Each also records how
//! many symbols it needs to finish, which guides the search.

use std::collections::HashMap;

use crate::grammar::Symbol;

use super::lookups::Lookups;
use super::queue::Queue;
use crate::automaton::StateId;

/// A number `n` below [`FIRST_CELL`] is the context with `n` states popped. The higher numbers are
/// cells.
pub(super) type Stack = u32;
/// The stack at the conflict, with nothing popped or pushed.
pub(super) const UNMOVED: Stack = 0;
pub(super) const FIRST_CELL: Stack = 1 << 20;

/// A state on a stack. Equal stacks are one cell.
#[derive(Clone, Copy)]
struct Cell {
    state: StateId,
    under: Stack,
    /// The fewest symbols that finish all that was begun above the context.
    remaining: u32,
    /// The same, if a rule is pushed on this state first.
    remaining_after_rule: u32,
}

pub(super) struct Cells<'s> {
    lookups: &'s Lookups<'s>,
    /// The state of the conflict.
    state: StateId,
    cells: Vec<Cell>,
    ids: HashMap<[u32; 2], Stack>,
    /// The value of `remaining` for a parser that has not moved yet, if its choice is the shift.
    remaining_after_shift: u32,
    pub steps: usize,
}

impl<'s> Cells<'s> {
    /// `shifted` is where the shift leads, if that is one of the choices.
    pub fn new(lookups: &'s Lookups<'s>, state: StateId, shifted: Option<StateId>) -> Self {
        let mut cells = Cells {
            lookups,
            state,
            cells: Vec::new(),
            ids: HashMap::new(),
            remaining_after_shift: 0,
            steps: 0,
        };
        if let Some(target) = shifted {
            let stack = cells.push(UNMOVED, target);
            cells.remaining_after_shift = 1 + cells.remaining(stack);
        }
        cells
    }

    fn cell(&self, stack: Stack) -> &Cell {
        &self.cells.as_slice()[(stack - FIRST_CELL) as usize]
    }

    /// The state on top. A stack without cells is only asked for it before the first move.
    pub fn top(&self, stack: Stack) -> StateId {
        if stack < FIRST_CELL { self.state } else { self.cell(stack).state }
    }

    pub fn remaining(&self, stack: Stack) -> u32 {
        if stack < FIRST_CELL { self.remaining_after_shift } else { self.cell(stack).remaining }
    }

    pub fn pop(&self, mut stack: Stack, mut count: usize) -> Stack {
        while count > 0 && stack >= FIRST_CELL {
            (stack, count) = (self.cell(stack).under, count - 1);
        }
        stack + count as u32
    }

    pub fn push(&mut self, under: Stack, state: StateId) -> Stack {
        let fresh = FIRST_CELL + self.cells.len() as u32;
        let known = *self.ids.entry([under, state.0]).or_insert(fresh);
        if known != fresh {
            return known;
        }
        let automaton = &self.lookups.analysis.automaton;
        let mut cell = Cell {
            state,
            under,
            remaining: Queue::MAX_COST,
            remaining_after_rule: Queue::MAX_COST,
        };
        self.steps += 1 + automaton.states[state].kernel.len() / 8;
        for &item in &automaton.states[state].kernel {
            let base = self.pop(under, automaton.items.dot(item) - 1);
            let below = if base < FIRST_CELL { 0 } else { self.cell(base).remaining_after_rule };
            cell.remaining = cell.remaining.min(below + self.lookups.remaining(item));
            if let Some(Symbol::Rule(_)) = automaton.items.next(item) {
                cell.remaining_after_rule =
                    cell.remaining_after_rule.min(below + self.lookups.remaining(item.advanced()));
            }
        }
        // If a rule lies directly on the context, the two stacks may become equal right here, with
        // no more symbols read.
        if under < FIRST_CELL && matches!(automaton.states[state].symbol, Some(Symbol::Rule(_))) {
            cell.remaining = 0;
        }
        self.cells.push(cell);
        fresh
    }
}
