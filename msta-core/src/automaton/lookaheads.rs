//! The tokens that can follow each reduction, at depth 1.
//!
//! After DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets" (1982). Nothing
//! here needs the states to be those of LR(0), so it serves the split automaton of `%lr` too.

use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::graph::Graph;

use super::items::ItemId;
use super::states::{Automaton, StateId};
use crate::bits::{self, BitMatrix};

pub struct Lookaheads {
    /// The tokens that each state has a transition on.
    shifted: BitMatrix,
    /// Where each state's gotos start in the numbering of all gotos.
    first_goto: Vec<usize>,
    /// For each goto, the paper's `Read` set: the tokens that can be shifted after it without
    /// popping its state.
    read: BitMatrix,
    /// For each goto, the tokens that can follow it.
    follow: BitMatrix,
    /// Where each state's reductions start in `reducing`.
    first_reduction: Vec<usize>,
    reducing: BitMatrix,
}

impl Lookaheads {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Lookaheads {
        let columns = grammar.tokens.len();
        let mut shifted = BitMatrix::new(automaton.states.len(), columns);
        let (mut first_goto, mut first_reduction) = (vec![0], vec![0]);
        for (index, state) in automaton.states.iter().enumerate() {
            let row = shifted.row_mut(index);
            for (token, _) in &state.shifts {
                bits::insert(row, token.index());
            }
            first_goto.push(first_goto[index] + state.gotos.len());
            first_reduction.push(
                first_reduction[index]
                    + if state.has_choice() { state.reductions.len() } else { 0 },
            );
        }
        let read = read_sets(automaton, &shifted, &first_goto, columns);
        let reducing = BitMatrix::new(first_reduction[automaton.states.len()], columns);
        let mut lookaheads = Lookaheads {
            shifted,
            first_goto,
            follow: read.clone(),
            read,
            first_reduction,
            reducing,
        };
        let mut includes = Vec::new();
        let lookback = lookaheads
            .relations(grammar, automaton, &mut |goto, _, outer| includes.push((goto, outer)));
        lookaheads.follow.close_over(&Graph::new(lookaheads.goto_count(), &includes));
        for &(reduction, goto) in &lookback {
            bits::union(
                lookaheads.reducing.row_mut(reduction as usize),
                lookaheads.follow.row(goto as usize),
            );
        }
        lookaheads
    }

    /// Computes the paper's two relations, by walking each production from each state that has a
    /// goto on its rule.
    ///
    /// Returns `lookback`, as pairs of a reduction's number and a goto's. `includes` is called for
    /// each goto that can end a production, with its number, the item after it, and the number of
    /// the goto on the production's own rule.
    pub(crate) fn relations(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        includes: &mut dyn FnMut(u32, ItemId, u32),
    ) -> Vec<(u32, u32)> {
        let mut lookback = Vec::new();
        let relevant = relevant_productions(grammar, automaton);
        let (states, items) = (&automaton.states[..], &*automaton.items);
        for (from, state) in states.iter().enumerate() {
            for (index, (rule, _)) in state.gotos.iter().enumerate() {
                let goto = (self.first_goto[from] + index) as u32;
                for &production in &relevant[rule.index()] {
                    let (mut at, mut item) = (from, items.first(production));
                    while let Some(symbol) = items.next(item) {
                        item = item.advanced();
                        at = match symbol {
                            Symbol::Token(token) => {
                                states[at].shift(token).expect("the item is in the state").index()
                            }
                            Symbol::Rule(rule) => {
                                let index =
                                    states[at].goto_index(rule).expect("the item is in the state");
                                if items.rest_is_nullable(item) {
                                    includes((self.first_goto[at] + index) as u32, item, goto);
                                }
                                states[at].gotos[index].1.index()
                            }
                        };
                    }
                    if states[at].has_choice() {
                        let index =
                            states[at].reductions.iter().position(|other| other.0 == production.0);
                        lookback.push((
                            (self.first_reduction[at] + index.expect("the item is complete"))
                                as u32,
                            goto,
                        ));
                    }
                }
            }
        }
        lookback
    }

    /// The tokens that `state` has a transition on.
    #[inline(always)]
    pub fn shifted(&self, state: StateId) -> &[u64] {
        self.shifted.row(state.index())
    }

    /// The lookahead of the reduction with this index. Only a state that has a choice has any.
    pub fn reducing(&self, state: StateId, index: usize) -> &[u64] {
        debug_assert!(
            self.first_reduction[state.index()] + index < self.first_reduction[state.index() + 1]
        );
        self.reducing.row(self.first_reduction[state.index()] + index)
    }

    pub fn goto_count(&self) -> usize {
        self.first_goto[self.first_goto.len() - 1]
    }

    /// The number of a state's goto with this index, among all gotos.
    #[inline(always)]
    pub fn goto_number(&self, state: StateId, index: usize) -> usize {
        self.first_goto.as_slice()[state.index()] + index
    }

    /// The tokens that can follow the goto with this number.
    pub fn follow(&self, goto: usize) -> &[u64] {
        self.follow.row(goto)
    }

    /// The part of [`Self::follow`] that does not depend on what lies deeper in the stack.
    pub fn read(&self, goto: usize) -> &[u64] {
        self.read.row(goto)
    }
}

/// What a goto reads depends only on its target, so the relation is closed over states.
fn read_sets(
    automaton: &Automaton,
    shifted: &BitMatrix,
    first_goto: &[usize],
    columns: usize,
) -> BitMatrix {
    let mut by_state = shifted.clone();
    by_state.close_over(&automaton.empty_gotos());
    let mut read = BitMatrix::new(first_goto[automaton.states.len()], columns);
    for (from, state) in automaton.states.iter().enumerate() {
        for (index, (_, target)) in state.gotos.iter().enumerate() {
            read.row_mut(first_goto[from] + index).copy_from_slice(by_state.row(target.index()));
        }
    }
    read
}

/// For each rule, the productions that matter to lookahead: those that end in a rule, and those
/// that are reduced in a state with a choice. That leaves out most of a long list of keywords.
fn relevant_productions(grammar: &Grammar, automaton: &Automaton) -> Vec<Vec<ProductionId>> {
    let mut is_chosen = vec![false; grammar.productions.len()];
    for state in &automaton.states {
        if state.has_choice() {
            for production in &state.reductions {
                is_chosen[production.index()] = true;
            }
        }
    }
    let mut relevant = vec![Vec::new(); grammar.rules.len()];
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        if is_chosen[id.index()] || matches!(production.symbols.last(), Some(Symbol::Rule(_))) {
            relevant[production.rule.index()].push(id);
        }
    }
    relevant
}
