//! What the searches for examples need to know of the automaton, worked out once for all conflicts.

use std::cell::OnceCell;

use crate::grammar::{Grammar, Symbol, TokenId};
use crate::graph::Graph;

use super::queue::Queue;
use super::yields::{ERROR_COST, Yields};
use crate::automaton::{ItemId, StateId};
use crate::bits::{self, BitMatrix};
use crate::resolve::{Analysis, Choice};

pub(super) const UNREACHED: u32 = u32::MAX;

pub(super) struct Atlas<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub predecessors: &'a Graph,
    pub yields: Yields<'a>,
    /// For each state, the length of the shortest way to it, and the state before it on that way.
    routes: Vec<(u32, StateId)>,
    /// For each item, the symbols after its dot that must match something.
    owed: Vec<u32>,
    permits: Vec<OnceCell<BitMatrix>>,
}

impl<'a> Atlas<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let automaton = &analysis.automaton;
        let mut owed = vec![0; automaton.items.count()];
        for item in (0..owed.len()).rev() {
            owed[item] = match automaton.items.next(ItemId::new(item)) {
                None => 0,
                Some(Symbol::Rule(rule)) if automaton.items.nullable[rule.index()] => {
                    owed[item + 1]
                }
                Some(Symbol::Token(TokenId::ERROR)) => owed[item + 1] + ERROR_COST,
                Some(_) => owed[item + 1] + 1,
            };
        }
        let mut atlas = Atlas {
            grammar,
            analysis,
            predecessors: automaton.predecessors(),
            yields: Yields::new(grammar, analysis),
            routes: Vec::new(),
            owed,
            permits: vec![OnceCell::new(); automaton.states.len()],
        };
        atlas.routes = atlas.shortest_routes();
        atlas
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

    #[inline(always)]
    pub fn owed(&self, item: ItemId) -> u32 {
        self.owed.as_slice()[item.index()]
    }

    /// Whether neither precedence nor a guard stands in the way of a choice that `state` has.
    pub fn allows(&self, state: StateId, token: TokenId, choice: Choice) -> bool {
        self.analysis
            .contest(state, token)
            .is_none_or(|contest| contest.guards.is_empty() && contest.survivors.contains(&choice))
    }

    /// The tokens on which `state` is allowed to shift, and then to make each of its reductions.
    pub fn permits(&self, id: StateId) -> &BitMatrix {
        self.permits[id.index()].get_or_init(|| {
            let (state, lookaheads) =
                (&self.analysis.automaton.states[id], &self.analysis.lookaheads);
            let mut rows = BitMatrix::new(1 + state.reductions.len(), self.grammar.tokens.len());
            rows.row_mut(0).copy_from_slice(lookaheads.shifted(id));
            for index in 0..state.reductions.len() {
                match state.has_choice() {
                    true => rows.row_mut(1 + index).copy_from_slice(lookaheads.reducing(id, index)),
                    false => rows.row_mut(1 + index).fill(u64::MAX),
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

    /// Where [`Self::permits`] has a choice.
    pub fn row_of(&self, state: StateId, choice: Choice) -> usize {
        let reductions = &self.analysis.automaton.states[state].reductions;
        reductions.iter().position(|&id| choice == Choice::Reduce(id)).map_or(0, |index| index + 1)
    }
}
