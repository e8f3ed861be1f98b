//! The subset construction, breadth first, with what it reveals about the patterns.
//!
//! A state is known by its kernel: the ascending nodes that reading a character led to, before
//! forks are followed. Forks are then followed once for each state, not once for each transition.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::dfa::{DfaState, Verdicts};
use super::errors::Fault;
use super::limits::{self, Limit};
use super::nfa::{Nfa, NfaNode, NodeId};
use super::pattern::{Pattern, Spelling};
use crate::alphabet::Alphabet;

/// Ascending ids of nodes. They are bare numbers because the standard library hashes and compares a
/// slice of those in one call, but a slice of [`NodeId`] in several calls for each element.
type Kernel = [u32];

struct State {
    kernel: Rc<Kernel>,
    arrival: Arrival,
}

/// The transition that first led to a state. Following these back spells a shortest text.
#[derive(Clone, Copy)]
struct Arrival {
    from: DfaState,
    class: usize,
}

/// A pattern matches in a state, and can never win there.
#[derive(Clone, Copy)]
struct Defeat {
    loser: usize,
    winner: usize,
    state: DfaState,
}

/// The pattern to report when the automaton outgrows a limit.
pub struct Blame {
    pub pattern: usize,
    /// If false, it is only the largest of many that are too much together.
    pub is_sole_cause: bool,
}

pub struct Subsets {
    /// A row for each state, with its successor on each class.
    pub next: Vec<DfaState>,
    /// For each state that ends a match, an index into `verdicts`.
    pub winners: Vec<Option<usize>>,
    pub verdicts: Verdicts,
    pub steps: usize,
    states: Vec<State>,
    /// The states that some transition leads to, except the dead one.
    by_kernel: HashMap<Rc<Kernel>, DfaState>,
    defeats: Vec<Defeat>,
    /// For each node, the latest state that reached it.
    reached: Vec<DfaState>,
}

impl Subsets {
    /// Starts with the dead state and a start state for the listed patterns. No transition will
    /// lead to the start.
    pub fn new(nfa: &Nfa, patterns: &[usize]) -> Subsets {
        let state = |kernel| State { kernel, arrival: Arrival { from: DfaState::DEAD, class: 0 } };
        let starts = patterns.iter().map(|&pattern| nfa.starts[pattern].0).collect();
        Subsets {
            next: Vec::new(),
            winners: Vec::new(),
            verdicts: (0..nfa.starts.len()).map(|pattern| vec![pattern]).collect(),
            steps: 0,
            states: vec![state(Rc::default()), state(starts)],
            by_kernel: HashMap::new(),
            defeats: Vec::new(),
            reached: vec![DfaState::DEAD; nfa.nodes.len()],
        }
    }

    pub fn explore(
        &mut self,
        patterns: &[Pattern],
        nfa: &Nfa,
        alphabet: &Alphabet,
    ) -> Result<(), Limit> {
        let mut kernels: Vec<Vec<u32>> = vec![Vec::new(); alphabet.class_count()];
        while self.winners.len() < self.states.len() {
            let state = DfaState::new(self.winners.len());
            let (moves, accepted) = self.follow_forks(state, nfa);
            self.choose_winners(state, accepted, patterns);
            for (next, set) in moves {
                let classes = alphabet.classes_of_set(set);
                self.steps += classes.len();
                self.check_limits(alphabet)?;
                for &class in classes {
                    kernels[class as usize].push(next.0);
                }
            }
            self.add_row(state, &mut kernels);
            self.check_limits(alphabet)?;
        }
        Ok(())
    }

    fn check_limits(&self, alphabet: &Alphabet) -> Result<(), Limit> {
        if self.states.len() > limits::STATES {
            Err(Limit::States)
        } else if self.states.len() * alphabet.class_count() > limits::TRANSITIONS {
            Err(Limit::Transitions)
        } else if self.steps > limits::STEPS {
            Err(Limit::Steps)
        } else {
            Ok(())
        }
    }

    /// The moves out of a state, as `(next, set)` in ascending order, and the patterns that end in
    /// it.
    fn follow_forks(&mut self, state: DfaState, nfa: &Nfa) -> (Vec<(NodeId, usize)>, Vec<usize>) {
        /// A node is visited and then sorted, which is dearer than the other steps.
        const STEPS_PER_NODE: usize = 4;
        let (mut moves, mut accepted) = (Vec::new(), Vec::new());
        let mut pending = self.states[state.index()].kernel.to_vec();
        while let Some(node) = pending.pop() {
            let node = NodeId(node);
            self.steps += STEPS_PER_NODE;
            if std::mem::replace(&mut self.reached[node.index()], state).0 == state.0 {
                continue;
            }
            match nfa.nodes[node] {
                NfaNode::Read { set, next } => moves.push((next, set)),
                NfaNode::Fork(first, second) => {
                    pending.push(first.0);
                    pending.push(second.0);
                }
                NfaNode::Accept { pattern } => accepted.push(pattern),
                NfaNode::Fail => {}
            }
        }
        moves.reverse();
        moves.sort_by_key(|&(next, _)| next.0);
        (moves, accepted)
    }

    fn choose_winners(&mut self, state: DfaState, mut accepted: Vec<usize>, patterns: &[Pattern]) {
        accepted
            .sort_by_key(|&index| (matches!(patterns[index].spelling, Spelling::Regex(_)), index));
        let mut winners: Vec<usize> = Vec::new();
        for pattern in accepted {
            // Two patterns of one contextual token compete in the same places.
            let beats_it = |&rival: &usize| {
                let rival = &patterns[rival];
                !rival.has_guard && (!rival.is_contextual || rival.name == patterns[pattern].name)
            };
            match winners.iter().copied().find(beats_it) {
                Some(winner) => self.defeats.push(Defeat { loser: pattern, winner, state }),
                None => winners.push(pattern),
            }
            self.steps += winners.len();
        }
        self.winners.push(match winners[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(self.verdicts.insert_full(winners).0),
        });
    }

    /// Finds the successor on each class, and empties `kernels`.
    fn add_row(&mut self, state: DfaState, kernels: &mut [Vec<u32>]) {
        self.steps += kernels.len();
        // Most classes lead where the one before did.
        let mut target = DfaState::DEAD;
        for (class, kernel) in kernels.iter_mut().enumerate() {
            if kernel.is_empty() {
                self.next.push(DfaState::DEAD);
                continue;
            }
            if **kernel != *self.states[target.index()].kernel {
                kernel.dedup();
                target = self.intern(kernel, Arrival { from: state, class });
            }
            self.next.push(target);
            kernel.clear();
        }
    }

    fn intern(&mut self, kernel: &Kernel, arrival: Arrival) -> DfaState {
        if let Some(&known) = self.by_kernel.get(kernel) {
            return known;
        }
        let (fresh, kernel) = (DfaState::new(self.states.len()), Rc::<Kernel>::from(kernel));
        self.by_kernel.insert(kernel.clone(), fresh);
        self.states.push(State { kernel, arrival });
        fresh
    }

    /// Those of `patterns` that no state accepts, and why.
    pub fn losers(&self, patterns: &[usize], alphabet: &Alphabet) -> Vec<(usize, Fault)> {
        let count = patterns.last().map_or(0, |last| last + 1);
        let mut wins = vec![false; count];
        for &verdict in self.winners.iter().flatten() {
            self.verdicts[verdict].iter().for_each(|&winner| wins[winner] = true);
        }
        let mut rivals: Vec<Vec<(usize, Vec<u32>)>> = vec![Vec::new(); count];
        for &Defeat { loser, winner, state } in &self.defeats {
            if !wins[loser]
                && rivals[loser].len() <= Fault::RIVALS_SHOWN
                && rivals[loser].iter().all(|rival| rival.0 != winner)
            {
                rivals[loser].push((winner, self.shortest_text(state, alphabet)));
            }
        }
        let mut losers = Vec::new();
        for &pattern in patterns {
            match std::mem::take(&mut rivals[pattern]) {
                _ if wins[pattern] => {}
                rivals if rivals.is_empty() => losers.push((pattern, Fault::MatchesNothing)),
                rivals => losers.push((pattern, Fault::Shadowed(rivals))),
            }
        }
        losers
    }

    fn shortest_text(&self, mut state: DfaState, alphabet: &Alphabet) -> Vec<u32> {
        let mut text = Vec::new();
        while state != DfaState::START {
            let Arrival { from, class } = self.states[state.index()].arrival;
            text.push(readable_member(alphabet.ranges(class)));
            state = from;
        }
        text.reverse();
        text
    }

    /// Finds the pattern that did most to exceed a limit.
    ///
    /// The nodes of a kernel that belong to one pattern are its share. The weight of a pattern is
    /// the total size of its distinct shares, which is large only if it needs many states by
    /// itself.
    pub fn blame(&self, nfa: &Nfa, pattern_count: usize) -> Blame {
        /// A pattern is the cause if it has a unit of weight for every so many states.
        const STATES_PER_WEIGHT: usize = 8;
        let mut seen = HashSet::new();
        let mut weights = vec![0; pattern_count];
        let owner = |&node: &u32| nfa.owners[node as usize];
        for state in &self.states {
            for share in state.kernel.chunk_by(|a, b| owner(a) == owner(b)) {
                if seen.insert(share) {
                    weights[owner(&share[0])] += share.len();
                }
            }
        }
        let heaviest = (0..pattern_count).max_by_key(|&pattern| weights[pattern]).unwrap_or(0);
        Blame {
            pattern: heaviest,
            is_sole_cause: weights[heaviest] * STATES_PER_WEIGHT >= self.states.len(),
        }
    }
}

/// A member of the class that reads well in an example.
fn readable_member(ranges: &[(u32, u32)]) -> u32 {
    for (low, high) in [('a', 'z'), ('0', '9'), ('A', 'Z'), ('!', '~'), (' ', ' ')] {
        for &(first, last) in ranges {
            if first <= high as u32 && last >= low as u32 {
                return first.max(low as u32);
            }
        }
    }
    ranges[0].0
}
