//! Tables that the searches for examples look things up in, worked out once for all conflicts.

use std::cell::OnceCell;

use crate::grammar::{Grammar, Symbol, TokenId};
use crate::graph::Graph;

use super::queue::Queue;
use super::yields::{ERROR_COST, Yields};
use crate::automaton::{ItemId, StateId};
use crate::bits::{self, BitMatrix};
use crate::resolve::{Analysis, Choice};

/// The distance of a state that no input leads to.
pub(super) const UNREACHED: u32 = u32::MAX;

/// The rows of [`Lookups::allowed_tokens`]: the shift, and then each reduction of the state.
pub(super) const SHIFT_ROW: usize = 0;
pub(super) const FIRST_REDUCTION_ROW: usize = 1;

pub(super) struct Lookups<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub predecessors: &'a Graph,
    pub yields: Yields<'a>,
    /// For each state, the length of the shortest way to it, and the state before it on that way.
    routes: Vec<(u32, StateId)>,
    /// For each item, the number of symbols after its dot that cannot be empty.
    remaining: Vec<u32>,
    allowed_tokens: Vec<OnceCell<BitMatrix>>,
}

impl<'a> Lookups<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let automaton = &analysis.automaton;
        let mut remaining = vec![0; automaton.items.count()];
        for item in (0..remaining.len()).rev() {
            remaining[item] = match automaton.items.next(ItemId::new(item)) {
                None => 0,
                Some(Symbol::Rule(rule)) if automaton.items.nullable[rule.index()] => {
                    remaining[item + 1]
                }
                Some(Symbol::Token(TokenId::ERROR)) => remaining[item + 1] + ERROR_COST,
                Some(_) => remaining[item + 1] + 1,
            };
        }
        let mut lookups = Lookups {
            grammar,
            analysis,
            predecessors: automaton.predecessors(),
            yields: Yields::new(grammar, analysis),
            routes: Vec::new(),
            remaining,
            allowed_tokens: vec![OnceCell::new(); automaton.states.len()],
        };
        lookups.routes = lookups.shortest_routes();
        lookups
    }

    fn shortest_routes(&self) -> Vec<(u32, StateId)> {
        let states = &self.analysis.automaton.states;
        let mut routes = vec![(UNREACHED, StateId(0)); states.len()];
        let (known, mut queue) = (&mut routes[..], Queue::default());
        for start in (0..self.grammar.starts.len()).rev() {
            known[start].0 = 0;
            queue.push(0, start as u32);
        }
        while let Some((_, from)) = queue.pop() {
            let (from, distance) = (StateId(from), known[from as usize].0);
            for &(token, target) in &states[from].shifts {
                let cost = distance + if token.0 == TokenId::ERROR.0 { ERROR_COST } else { 1 };
                if cost < known[target.index()].0 && self.allows(from, token, Choice::Shift) {
                    known[target.index()] = (cost, from);
                    queue.push(cost, target.0);
                }
            }
            for &(_, target) in &states[from].gotos {
                if distance + 1 < known[target.index()].0 {
                    known[target.index()] = (distance + 1, from);
                    queue.push(distance + 1, target.0);
                }
            }
        }
        routes
    }

    /// The cost of the shortest way from a start state to `state`, in symbols.
    #[inline(always)]
    pub fn distance(&self, state: u32) -> u32 {
        self.routes.as_slice()[state as usize].0
    }

    /// The states from a start state to `state`, which must be reached.
    pub fn route(&self, mut state: StateId) -> Vec<StateId> {
        let mut route = vec![state];
        while self.distance(state.0) > 0 {
            state = self.routes[state.index()].1;
            route.push(state);
        }
        route.reverse();
        route
    }

    /// How many symbols must still be read to finish `item`.
    #[inline(always)]
    pub fn remaining(&self, item: ItemId) -> u32 {
        self.remaining.as_slice()[item.index()]
    }

    /// Whether neither precedence nor a guard stands in the way of a choice that `state` has.
    pub fn allows(&self, state: StateId, token: TokenId, choice: Choice) -> bool {
        self.analysis
            .contest(state, token)
            .is_none_or(|contest| contest.guards.is_empty() && contest.survivors.contains(&choice))
    }

    /// For each choice of the state, the tokens on which precedence and guards allow it.
    pub fn allowed_tokens(&self, id: StateId) -> &BitMatrix {
        self.allowed_tokens[id.index()].get_or_init(|| {
            let (state, lookaheads) =
                (&self.analysis.automaton.states[id], &self.analysis.lookaheads);
            let mut rows = BitMatrix::new(
                FIRST_REDUCTION_ROW + state.reductions.len(),
                self.grammar.tokens.len(),
            );
            rows.row_mut(SHIFT_ROW).copy_from_slice(lookaheads.shifted(id));
            for index in 0..state.reductions.len() {
                let row = rows.row_mut(FIRST_REDUCTION_ROW + index);
                match state.has_choice() {
                    true => row.copy_from_slice(lookaheads.reducing(id, index)),
                    false => row.fill(u64::MAX),
                }
            }
            for contest in self.analysis.contests_in(id) {
                for &choice in &contest.contenders {
                    if !contest.guards.is_empty() || !contest.survivors.contains(&choice) {
                        let row = rows.row_mut(self.row_of(id, choice));
                        bits::remove(row, contest.token.index());
                    }
                }
            }
            rows
        })
    }

    /// The row of `choice` in [`Self::allowed_tokens`].
    pub fn row_of(&self, state: StateId, choice: Choice) -> usize {
        let reductions = &self.analysis.automaton.states[state].reductions;
        reductions
            .iter()
            .position(|&id| choice == Choice::Reduce(id))
            .map_or(SHIFT_ROW, |index| FIRST_REDUCTION_ROW + index)
    }
}
