//! Prepares an automaton in which some patterns have conditions. `msta_runtime::input::Rivals`
//! describes the tables.
//!
//! Most tokens still need only the ordinary matcher. That gives a token to a *contest* if the
//! longest match has a condition, or if it would have to loop for contextual patterns alone.

use indexmap::IndexSet;

use super::dfa::{Dfa, DfaState, PackedDfa};
use super::pattern::Pattern;
use crate::graph::Graph;

pub struct Contests {
    /// The automaton for the ordinary matcher. Where a contest has to decide, its winner is one
    /// more pattern, after the real ones. Its states keep their numbers.
    pub matcher: Dfa,
    /// The whole automaton. Each outcome is an index into `lists`.
    pub packed: PackedDfa,
    /// For each state, the `u16` index of the list of patterns to ask about before entering it.
    pub ahead: Vec<u8>,
    /// Lists of the indexes of patterns. The first is empty.
    pub lists: Vec<Vec<usize>>,
}

impl Contests {
    /// Returns `None` if no pattern has a condition.
    pub fn new(dfa: &Dfa, patterns: &[Pattern]) -> Option<Contests> {
        patterns.iter().find(|pattern| pattern.has_condition())?;
        let ahead = contextual_loops(dfa, patterns);
        let matcher = matcher(dfa, patterns, &ahead);
        let mut lists = IndexSet::from([Vec::new()]);
        // There are at most two lists for each state, so their indexes fit.
        let mut index_of = |list: &[usize]| lists.insert_full(list.to_vec()).0 as u16;
        let packed = dfa.pack_by(&mut index_of, 0);
        let ahead = ahead.iter().flat_map(|list| index_of(list).to_le_bytes()).collect();
        Some(Contests { matcher, packed, ahead, lists: lists.into_iter().collect() })
    }
}

/// For each state on a loop from which only contextual patterns can win, those patterns.
fn contextual_loops(dfa: &Dfa, patterns: &[Pattern]) -> Vec<Vec<usize>> {
    let mut edges = Vec::new();
    for state in dfa.states() {
        let mut targets = dfa.row(state).iter().map(|target| target.0).collect::<Vec<u32>>();
        targets.sort_unstable();
        targets.dedup();
        edges.extend(targets.into_iter().map(|target| (state.0, target)));
    }
    let graph = Graph::new(dfa.state_count(), &edges);
    // What can win from each state on, or `None` once that includes an ordinary pattern.
    let mut reachable: Vec<Option<Vec<usize>>> = vec![Some(Vec::new()); dfa.state_count()];
    let mut ahead = vec![Vec::new(); dfa.state_count()];
    graph.components(&mut |members| {
        let mut found = Some(Vec::new());
        for &state in members {
            let later = graph.successors(state).iter().map(|&to| reachable[to as usize].as_deref());
            for list in later.chain([Some(dfa.candidates(DfaState(state)))]) {
                let list = list.filter(|list| list.iter().all(|&it| patterns[it].is_contextual));
                found = found.zip(list).map(|(mut found, list)| {
                    found.extend(list);
                    found
                });
            }
        }
        if let Some(found) = &mut found {
            found.sort_unstable();
            found.dedup();
        }
        let is_loop = members.len() > 1 || graph.successors(members[0]).contains(&members[0]);
        for &state in members {
            ahead[state as usize] = found.clone().filter(|_| is_loop).unwrap_or_default();
            reachable[state as usize].clone_from(&found);
        }
    });
    ahead
}

fn matcher(dfa: &Dfa, patterns: &[Pattern], ahead: &[Vec<usize>]) -> Dfa {
    let (contest, stop) = (patterns.len(), DfaState::new(dfa.state_count()));
    let (mut next, mut accepted) = (Vec::new(), Vec::new());
    for state in dfa.states() {
        let redirect = |&to: &DfaState| if ahead[to.index()].is_empty() { to } else { stop };
        next.extend(dfa.row(state).iter().map(redirect));
        let winner = dfa.winner(state);
        accepted.push(winner.map(|it| if patterns[it].has_condition() { contest } else { it }));
    }
    next.extend(dfa.row(DfaState::DEAD));
    accepted.push(Some(contest));
    let verdicts = (0..=contest).map(|pattern| vec![pattern]).collect();
    Dfa::new(dfa.alphabet().clone(), next, accepted, verdicts)
}
