//! Takes out the work of unit rules that have no routine, such as the ladder of an expression
//! grammar.
//!
//! Such a reduction only replaces the top state. Where it is certain, the goto or the shift before
//! it goes straight to its result. Where it depends on the next token, one *jump* stands for the
//! whole chain: a reduction with a column of gotos of its own, which says for each state underneath
//! where the chain ends on that token.

use std::collections::HashMap;

use super::demands::Demands;
use super::rows::{Cell, Density, JumpId, Layout, kind_count, shift_cell, sort_by_token};
use crate::automaton::StateId;
use crate::bits;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::resolve::Analysis;

/// For each state that can be uncovered, the state that is then on top.
pub(super) type Column = Vec<(StateId, StateId)>;

/// The most jumps, and the most gotos that they may add together.
const MAX_JUMPS: usize = 2_000;
const MAX_JUMP_GOTOS: usize = 60_000;
/// The most cells that jumps may add to one row, where rows overlap.
const MAX_ADDED_CELLS: usize = 64;
/// A chain is cut after this many states.
const MAX_CHAIN: usize = 40;

struct Units<'a> {
    analysis: &'a Analysis,
    /// For each state whose default is a unit reduction with no work, the rule that it yields.
    yields: Vec<Option<RuleId>>,
    is_kept: &'a [bool],
}

/// The gotos of the fused tables.
pub(super) struct Columns {
    /// One for each rule, then one for each jump, and last one for `$end` if a rule has that.
    pub all: Vec<Column>,
    pub jumps: usize,
}

pub(super) fn fuse(
    grammar: &Grammar,
    analysis: &Analysis,
    demands: &Demands,
    layout: &mut Layout,
    density: Density,
) -> Columns {
    let yields = layout.rows.iter().map(|row| match row.default {
        Cell::Reduce(id)
            if demands.routines[id.index()].is_none()
                && grammar.productions[id].symbols.len() == 1
                && !grammar.settings.trace =>
        {
            Some(grammar.productions[id].rule)
        }
        _ => None,
    });
    let units = Units { analysis, yields: yields.collect(), is_kept: &layout.is_kept };
    let mut columns: Vec<Column> = vec![Vec::new(); grammar.rules.len()];
    // For each state that may start a chain, the states that it can lie on.
    let mut unders: Vec<Vec<StateId>> = vec![Vec::new(); layout.rows.len()];
    let starts_chain: Vec<bool> = units
        .yields
        .iter()
        .zip(units.is_kept)
        .map(|(rule, &is_kept)| rule.is_some() && is_kept)
        .collect();
    let mut past_end = Column::new();
    for &under in &layout.order {
        let state = &analysis.automaton.states[under];
        for &(rule, target) in &state.gotos {
            columns[rule.index()].push((under, units.settle(under, target)));
            if starts_chain[target.index()] {
                unders[target.index()].push(under);
            }
        }
        if let Some(target) = state.shift(TokenId::END)
            && shift_cell(grammar, analysis, TokenId::END, target) == Cell::PassEnd
        {
            past_end.push((under, units.settle(under, target)));
        }
        let starts_chain = starts_chain.as_slice();
        for &(_, target) in &state.shifts {
            if starts_chain[target.index()] {
                unders[target.index()].push(under);
            }
        }
        // Shifts are settled only in dense tables. Overlapping ones stay small because many states
        // have equal rows, and this would make those differ.
        for (_, cell) in
            layout.rows[under.index()].cells.iter_mut().filter(|_| density == Density::Dense)
        {
            if let Cell::Shift(target) = cell {
                *target = units.settle(under, *target);
            }
        }
    }
    let mut jumps = Jumps {
        first: columns.len(),
        columns,
        known: HashMap::new(),
        gotos: 0,
        handled: vec![None; layout.rows.len()],
        tokens: kind_count(grammar),
    };
    let mut changes = Vec::new();
    for &state in layout.order.iter().filter(|state| starts_chain[state.index()]) {
        let chains: Vec<Vec<StateId>> =
            unders[state.index()].iter().map(|&under| units.chain(under, state)).collect();
        if chains.iter().any(|chain| chain.len() > 1) {
            changes.extend(jumps.plan(layout, state, &unders[state.index()], &chains, density));
        }
    }
    for (state, default, cells) in changes {
        let row = &mut layout.rows[state.index()];
        row.default = default;
        row.cells.extend(cells);
        sort_by_token(&mut row.cells);
    }
    let mut columns = Columns { jumps: jumps.columns.len() - jumps.first, all: jumps.columns };
    columns.all.extend(Some(past_end).filter(|column| !column.is_empty()));
    columns
}

impl Units<'_> {
    fn goto(&self, under: StateId, rule: RuleId) -> StateId {
        self.analysis.automaton.states[under]
            .goto(rule)
            .expect("a state under a reduction has its goto")
    }

    /// Does the unit reductions that are certain when `top` lies on `under`.
    fn settle(&self, under: StateId, mut top: StateId) -> StateId {
        while let (Some(rule), false) = (self.yields[top.index()], self.is_kept[top.index()]) {
            top = self.goto(under, rule);
        }
        top
    }

    /// The states that the defaults lead through after `top`.
    fn chain(&self, under: StateId, mut top: StateId) -> Vec<StateId> {
        let mut chain = Vec::new();
        while let (Some(rule), true) = (self.yields[top.index()], chain.len() < MAX_CHAIN) {
            top = self.settle(under, self.goto(under, rule));
            chain.push(top);
        }
        chain
    }
}

struct Jumps {
    columns: Vec<Column>,
    /// The index of the first jump's column.
    first: usize,
    known: HashMap<Column, JumpId>,
    gotos: usize,
    /// For each state, once it is needed, the tokens that its row has a cell for.
    handled: Vec<Option<Vec<u64>>>,
    tokens: usize,
}

/// A state, with its new default and the cells to add to its row.
type Change = (StateId, Cell, Vec<(TokenId, Cell)>);

impl Jumps {
    fn handled(&mut self, layout: &Layout, state: StateId) -> &[u64] {
        self.handled[state.index()].get_or_insert_with(|| {
            let mut tokens = vec![0; self.tokens.div_ceil(64)];
            layout.rows[state.index()]
                .cells
                .iter()
                .for_each(|(token, _)| bits::insert(&mut tokens, token.index()));
            tokens
        })
    }

    /// The new default of `state`, and cells for the tokens that stop some chain early.
    fn plan(
        &mut self,
        layout: &Layout,
        state: StateId,
        unders: &[StateId],
        chains: &[Vec<StateId>],
        density: Density,
    ) -> Option<Change> {
        let mut passed: Vec<StateId> = Vec::new();
        for chain in chains {
            passed.extend_from_slice(&chain[..chain.len() - 1]);
        }
        passed.sort_unstable();
        passed.dedup();
        let mut stoppers = vec![0; self.tokens.div_ceil(64)];
        passed.iter().for_each(|&state| bits::union(&mut stoppers, self.handled(layout, state)));
        stoppers.iter_mut().zip(self.handled(layout, state)).for_each(|(word, own)| *word &= !own);
        let stoppers = bits::members(&stoppers);
        let is_spent = self.columns.len() - self.first + stoppers.len() >= MAX_JUMPS
            || self.gotos > MAX_JUMP_GOTOS;
        if is_spent || (density == Density::Overlapping && stoppers.len() > MAX_ADDED_CELLS) {
            return None;
        }
        let default = self.jump(unders, chains, &[]);
        let (mut cells, mut by_stops) = (Vec::new(), HashMap::new());
        for token in stoppers {
            let stops: Vec<StateId> = passed
                .iter()
                .copied()
                .filter(|&state| bits::contains(self.handled(layout, state), token as usize))
                .collect();
            let cell =
                *by_stops.entry(stops).or_insert_with_key(|stops| self.jump(unders, chains, stops));
            cells.push((TokenId(token), cell));
        }
        Some((state, default, cells))
    }

    /// The jump along each chain to the first of `stops`, or else to its end.
    fn jump(&mut self, unders: &[StateId], chains: &[Vec<StateId>], stops: &[StateId]) -> Cell {
        let end = |chain: &Vec<StateId>| {
            *chain.iter().find(|state| stops.contains(state)).unwrap_or(&chain[chain.len() - 1])
        };
        let column: Column = unders.iter().copied().zip(chains.iter().map(end)).collect();
        if let Some(&jump) = self.known.get(&column) {
            return Cell::Jump(jump);
        }
        let jump = JumpId::new(self.columns.len() - self.first);
        self.gotos += column.len();
        self.columns.push(column.clone());
        self.known.insert(column, jump);
        Cell::Jump(jump)
    }
}
