//! Deals with the states that only a shift overruled by precedence leads to. No input gets there.

use crate::grammar::Grammar;

use super::analysis::{Analysis, Choice, Contest};
use crate::automaton::{Automaton, StateId};

fn overrules_shift(contest: &Contest) -> bool {
    contest.contenders[0] == Choice::Shift && contest.survivors.first() != Some(&Choice::Shift)
}

/// Marks the states that only overruled shifts lead to, and forgets their contests.
pub(super) fn drop_unreachable(grammar: &Grammar, analysis: &mut Analysis) {
    let mut is_reachable = vec![false; analysis.automaton.states.len()];
    let reached = &mut is_reachable[..];
    let mut work: Vec<StateId> = (0..grammar.starts.len()).map(StateId::new).collect();
    reached[..work.len()].fill(true);
    while let Some(id) = work.pop() {
        let state = &analysis.automaton.states[id];
        for &(token, target) in &state.shifts {
            if !reached[target.index()] && !analysis.contest(id, token).is_some_and(overrules_shift)
            {
                reached[target.index()] = true;
                work.push(target);
            }
        }
        for &(_, target) in &state.gotos {
            if !std::mem::replace(&mut reached[target.index()], true) {
                work.push(target);
            }
        }
    }
    analysis.contests.retain(|contest| is_reachable[contest.state.index()]);
    analysis.is_reachable = is_reachable;
}

/// Returns an automaton in which no path leads from an overruled shift back to a reachable state,
/// or `None` if that is so already. Such paths lead to copies of the reachable states instead.
///
/// Otherwise a context that cannot arise would add lookahead to one that can, and perhaps a
/// conflict with it.
pub(super) fn set_apart(analysis: &Analysis) -> Option<Automaton> {
    let originals = &analysis.automaton.states;
    let mut copies = Copies { analysis, numbers: vec![None; originals.len()], order: Vec::new() };
    let mut states = originals.clone();
    for contest in &analysis.contests {
        if overrules_shift(contest) {
            for (token, target) in &mut states[contest.state].shifts {
                if *token == contest.token {
                    *target = copies.unreachable(*target);
                }
            }
        }
    }
    let mut next = 0;
    while next < originals.len() + copies.order.len() {
        if next == states.len() {
            states.push(originals[copies.order[next - originals.len()]].clone());
        }
        if analysis.is_reachable.get(next) != Some(&true) {
            states[StateId::new(next)].redirect(&mut |target| copies.unreachable(target));
        }
        next += 1;
    }
    (states.len() > originals.len())
        .then(|| Automaton::from_states(&analysis.automaton.items, states))
}

struct Copies<'a> {
    analysis: &'a Analysis,
    /// For each state, its copy.
    numbers: Vec<Option<StateId>>,
    /// For each copy, its original.
    order: Vec<StateId>,
}

impl Copies<'_> {
    /// `state` itself if it cannot be reached, and otherwise its copy.
    fn unreachable(&mut self, state: StateId) -> StateId {
        let number = &mut self.numbers[state.index()];
        if number.is_none() && self.analysis.is_reachable[state.index()] {
            *number = Some(StateId::new(self.analysis.is_reachable.len() + self.order.len()));
            self.order.push(state);
        }
        number.unwrap_or(state)
    }
}
