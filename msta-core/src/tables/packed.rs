//! The finished tables of a parser.

use msta_runtime::ids::{Code, ReductionId};
use msta_runtime::tables::{Reduction, Tables, TablesIn};

use super::numbering::{ColumnId, NumberedReduction, Numbering};
use super::rows::{Cell, Row};
use crate::automaton::StateId;
use crate::grammar::TokenId;

/// The tables as bytes for the driver, and the same in a typed form for direct code to be written
/// from.
pub struct Packed {
    pub encoded: TablesIn<Vec<u8>>,
    /// By [`ReductionId`].
    pub reductions: Vec<NumberedReduction>,
    /// For each column of gotos, each state that can be uncovered, with what is then on top.
    pub(super) columns: Vec<Vec<(Code, Code)>>,
    /// Where each column lies in the encoded gotos.
    pub(super) offsets: Vec<u32>,
    /// The automaton's state for each of the tables' own.
    pub(super) state_ids: Vec<StateId>,
    /// For each state of the automaton.
    pub(super) rows: Vec<Row>,
    pub(super) numbering: Numbering,
}

/// What a state does with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PlainAction {
    Shift(Code),
    Reduce(ReductionId),
    Accept,
    /// It rejects the token, or has a decision to make.
    Other,
}

/// What it means that a code has come on top of the stack.
#[derive(Clone, Copy)]
pub enum Arrival {
    State(Code),
    Due(ReductionId),
}

impl Packed {
    pub fn tables(&self) -> Tables<'_> {
        self.encoded.borrowed()
    }

    /// `token` may be the invalid token, which does what the state does by default.
    pub fn action(&self, state: Code, token: TokenId) -> PlainAction {
        let row = &self.rows[self.state_ids[state.index()].index()];
        let found = row.cells.binary_search_by_key(&token, |&(token, _)| token);
        match found.map_or(row.default, |index| row.cells[index].1) {
            Cell::Shift(target) => PlainAction::Shift(self.numbering.top(target)),
            Cell::Reduce(production) => PlainAction::Reduce(self.numbering.reduction(production)),
            Cell::Jump(jump) => PlainAction::Reduce(self.numbering.jump(jump)),
            Cell::PassEnd => PlainAction::Reduce(self.numbering.pass_end),
            Cell::Accept => PlainAction::Accept,
            Cell::Decide(_) | Cell::Reject => PlainAction::Other,
        }
    }

    /// Whether this is the reduction that goes past a `$end` in a rule.
    pub fn passes_end(&self, id: ReductionId) -> bool {
        id == self.numbering.pass_end
    }

    pub fn arrival(&self, top: Code) -> Arrival {
        let due = top.index().checked_sub(self.encoded.states);
        due.map_or(Arrival::State(top), |due| Arrival::Due(ReductionId::new(due)))
    }

    /// Whether `top` is a state that needs the next token.
    pub fn reads_token(&self, top: Code) -> bool {
        top.index() < self.encoded.reading_states
    }

    /// The reduction as the driver sees it.
    pub fn placed(&self, id: ReductionId) -> Reduction {
        self.reductions[id.index()].placed(&self.offsets)
    }

    /// Each state that a reduction with this column can uncover, with what is then on top.
    pub fn gotos(&self, column: ColumnId) -> &[(Code, Code)] {
        &self.columns[column.index()]
    }

    /// Where the column lies in the encoded gotos.
    pub fn offset(&self, column: ColumnId) -> u32 {
        self.offsets[column.index()]
    }
}
