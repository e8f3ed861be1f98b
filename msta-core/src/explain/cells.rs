//! The stacks of a search, above the context. They share their cells, so that comparing two is
//! comparing two numbers, and each knows how far it is from being finished.

use std::collections::HashMap;

use crate::grammar::Symbol;

use super::atlas::Atlas;
use super::queue::Queue;
use crate::automaton::StateId;

/// A number below [`LEVELS`] is the context without that many of its states. The others are cells.
pub(super) type Stack = u32;
pub(super) const LEVELS: u32 = 1 << 20;

/// A state on a stack. Equal stacks are one cell.
#[derive(Clone, Copy)]
struct Cell {
    state: StateId,
    under: Stack,
    /// The fewest symbols that finish all that was begun above the context.
    owed: u32,
    /// The same, if a rule is pushed on this state first.
    owed_after_rule: u32,
}

pub(super) struct Cells<'s> {
    atlas: &'s Atlas<'s>,
    /// The conflict's.
    state: StateId,
    cells: Vec<Cell>,
    ids: HashMap<[u32; 2], Stack>,
    /// What a parser that has not moved yet will owe, if it is to shift.
    owed_by_shift: u32,
    pub steps: usize,
}

impl<'s> Cells<'s> {
    /// `shifted` is where the shift leads, if that is one of the choices.
    pub fn new(atlas: &'s Atlas<'s>, state: StateId, shifted: Option<StateId>) -> Self {
        let mut cells = Cells {
            atlas,
            state,
            cells: Vec::new(),
            ids: HashMap::new(),
            owed_by_shift: 0,
            steps: 0,
        };
        if let Some(target) = shifted {
            let stack = cells.push(0, target);
            cells.owed_by_shift = 1 + cells.owed(stack);
        }
        cells
    }

    fn cell(&self, stack: Stack) -> &Cell {
        &self.cells.as_slice()[(stack - LEVELS) as usize]
    }

    /// Only the conflict's own state is ever the top of a bare context.
    pub fn top(&self, stack: Stack) -> StateId {
        if stack < LEVELS { self.state } else { self.cell(stack).state }
    }

    pub fn owed(&self, stack: Stack) -> u32 {
        if stack < LEVELS { self.owed_by_shift } else { self.cell(stack).owed }
    }

    pub fn pop(&self, mut stack: Stack, mut count: usize) -> Stack {
        while count > 0 && stack >= LEVELS {
            (stack, count) = (self.cell(stack).under, count - 1);
        }
        stack + count as u32
    }

    pub fn push(&mut self, under: Stack, state: StateId) -> Stack {
        let fresh = LEVELS + self.cells.len() as u32;
        let known = *self.ids.entry([under, state.0]).or_insert(fresh);
        if known != fresh {
            return known;
        }
        let automaton = &self.atlas.analysis.automaton;
        let mut cell =
            Cell { state, under, owed: Queue::MAX_COST, owed_after_rule: Queue::MAX_COST };
        self.steps += 1 + automaton.states[state].kernel.len() / 8;
        for &item in &automaton.states[state].kernel {
            let base = self.pop(under, automaton.items.dot(item) - 1);
            let below = if base < LEVELS { 0 } else { self.cell(base).owed_after_rule };
            cell.owed = cell.owed.min(below + self.atlas.owed(item));
            if let Some(Symbol::Rule(_)) = automaton.items.next(item) {
                cell.owed_after_rule =
                    cell.owed_after_rule.min(below + self.atlas.owed(item.advanced()));
            }
        }
        // The parsers can meet on a rule that lies on the context, whatever is begun under it.
        if under < LEVELS && matches!(automaton.states[state].symbol, Some(Symbol::Rule(_))) {
            cell.owed = 0;
        }
        self.cells.push(cell);
        fresh
    }
}
