//! Numbers the reductions, and gives each state and action its code.

use std::collections::HashMap;

use msta_runtime::ids::{Code, ReductionId};
use msta_runtime::tables::Reduction;

use super::demands::Demands;
use super::rows::{Cell, JumpId, Layout};
use super::units::{Column, Columns};
use crate::automaton::StateId;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::ids::id;
use crate::semantics::RoutineId;

id! {
    /// A column of gotos. Each rule has one, and so do each jump and `$end`.
    ColumnId
}

/// A reduction of the tables: that of some productions, a jump over a chain of unit rules, or the
/// step past a `$end`.
#[derive(Clone, Copy)]
pub struct NumberedReduction {
    /// A production that it stands for. Under `%trace` it is the only one. The other two
    /// kinds have none.
    pub production: Option<ProductionId>,
    pub routine: Option<RoutineId>,
    pub column: ColumnId,
    pub length: u8,
    /// Whether its first symbol may have no token, so that it starts where a later one does.
    pub may_start_empty: bool,
}

impl NumberedReduction {
    /// As the driver sees it, given the offset of each column.
    pub(super) fn placed(&self, offsets: &[u32]) -> Reduction {
        let NumberedReduction { column, length, may_start_empty, .. } = *self;
        Reduction { column: offsets[column.index()], length, may_start_empty }
    }
}

pub(super) struct Numbering {
    /// For each state of the automaton, its code on top of the stack.
    tops: Vec<Code>,
    /// For each production, its reduction.
    reductions: Vec<ReductionId>,
    /// The reduction of the first jump.
    first_jump: usize,
    /// The reduction that goes past a `$end`, if any rule has one.
    pub pass_end: ReductionId,
    first_reduce: usize,
    pub first_decision: usize,
}

impl Numbering {
    pub fn new(
        grammar: &Grammar,
        demands: &Demands,
        layout: &Layout,
        columns: &Columns,
    ) -> (Numbering, Vec<NumberedReduction>) {
        let (mut reductions, ids) = number_productions(grammar, demands, layout);
        let (states, first_jump) = (layout.order.len(), reductions.len());
        let end_column = grammar.rules.len() + columns.jumps;
        let pass_end = ReductionId::new(first_jump + columns.jumps);
        reductions.extend((grammar.rules.len()..columns.all.len()).map(|column| {
            NumberedReduction {
                production: None,
                routine: None,
                column: ColumnId::new(column),
                length: if column == end_column { 0 } else { 1 },
                may_start_empty: false,
            }
        }));
        let due = |default: Cell| match default {
            Cell::Reduce(production) => Code::new(states + ids[production.index()].index()),
            _ => Code::REJECT,
        };
        let mut tops: Vec<Code> = layout.rows.iter().map(|row| due(row.default)).collect();
        for (code, state) in layout.order.iter().enumerate() {
            tops[state.index()] = Code::new(code);
        }
        let first_reduce = states + reductions.len();
        let first_decision = first_reduce + reductions.len();
        (
            Numbering { tops, reductions: ids, first_jump, pass_end, first_reduce, first_decision },
            reductions,
        )
    }

    /// The states of the start symbols come first in the automaton.
    pub fn starts(&self, grammar: &Grammar) -> &[Code] {
        &self.tops[..grammar.starts.len()]
    }

    #[inline(always)]
    pub fn top(&self, state: StateId) -> Code {
        self.tops.as_slice()[state.index()]
    }

    pub fn reduction(&self, production: ProductionId) -> ReductionId {
        self.reductions[production.index()]
    }

    pub fn jump(&self, jump: JumpId) -> ReductionId {
        ReductionId::new(self.first_jump + jump.index())
    }

    #[inline(always)]
    pub fn code(&self, cell: Cell) -> Code {
        match cell {
            Cell::Shift(state) => self.top(state),
            Cell::Reduce(id) => Code::new(self.first_reduce + self.reduction(id).index()),
            Cell::Jump(jump) => Code::new(self.first_reduce + self.jump(jump).index()),
            Cell::Decide(decision) => Code::new(self.first_decision + decision.index()),
            Cell::PassEnd => Code::new(self.first_reduce + self.pass_end.index()),
            Cell::Accept => Code::ACCEPT,
            Cell::Reject => Code::REJECT,
        }
    }

    pub fn columns(&self, columns: &[Column]) -> Vec<Vec<(Code, Code)>> {
        let codes = |&(under, top): &(StateId, StateId)| (self.top(under), self.top(top));
        columns.iter().map(|column| column.iter().map(codes).collect()).collect()
    }
}

/// The reductions of the productions, and each production's own. Productions that do the same work
/// share one.
fn number_productions(
    grammar: &Grammar,
    demands: &Demands,
    layout: &Layout,
) -> (Vec<NumberedReduction>, Vec<ReductionId>) {
    let may_have_no_span = |token| {
        token == TokenId::ERROR
            || token == TokenId::END
            || grammar.is_layout(token)
            || grammar.repairs()
    };
    let can_be_empty = grammar.rules_deriving(&may_have_no_span);
    let (mut reductions, mut ids, mut shared) = (Vec::new(), Vec::new(), HashMap::new());
    for (id, production) in grammar.production_ids().zip(&grammar.productions) {
        let may_start_empty = match production.symbols[..] {
            _ if demands.terminals.leave_no_gaps() => false,
            [Symbol::Rule(first), _, ..] => can_be_empty[first.index()],
            [Symbol::Token(first), _, ..] => may_have_no_span(first),
            _ => false,
        };
        let (routine, length) = (demands.routines[id.index()], production.symbols.len() as u8);
        let column = ColumnId::new(production.rule.index());
        // A decision tells productions apart by their codes, so those cannot share either.
        let is_apart = grammar.settings.trace || routine.is_some() || layout.is_decided[id.index()];
        let fresh = ReductionId::new(reductions.len());
        let reduction = match is_apart {
            true => fresh,
            false => *shared.entry((column, length, may_start_empty)).or_insert(fresh),
        };
        if reduction == fresh {
            let production = Some(id);
            reductions.push(NumberedReduction {
                production,
                routine,
                column,
                length,
                may_start_empty,
            });
        }
        ids.push(reduction);
    }
    (reductions, ids)
}
