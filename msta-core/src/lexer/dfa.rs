//! A lexer's finished automaton, and its packing for the interpreter in the runtime.

use indexmap::IndexSet;
use msta_runtime::classes::Classes;
use msta_runtime::dfa::Tables;

use crate::alphabet::{Alphabet, PackedClasses};
use crate::ids::id;

id! {
    /// A state of the lexer's automaton.
    DfaState
}

impl DfaState {
    /// The one state, other than an empty lexer's start, from which nothing matches.
    pub const DEAD: DfaState = DfaState(0);
    /// It accepts nothing, and no transition leads to it.
    pub const START: DfaState = DfaState(1);
}

/// A minimal automaton over the classes of an alphabet. Its accepting states come last.
#[derive(Clone, Debug)]
pub struct Dfa {
    alphabet: Alphabet,
    next: Vec<DfaState>,
    /// For each state that ends a match, an index into `verdicts`.
    accepted: Vec<Option<usize>>,
    verdicts: Verdicts,
}

/// Lists of the patterns that can win a match, in the order in which ties go. A list ends at the
/// first pattern that has no condition. List `i` is pattern `i` alone, and the longer ones follow.
pub(super) type Verdicts = IndexSet<Vec<usize>>;

impl Dfa {
    pub(super) fn new(
        alphabet: Alphabet,
        next: Vec<DfaState>,
        accepted: Vec<Option<usize>>,
        verdicts: Verdicts,
    ) -> Dfa {
        Dfa { alphabet, next, accepted, verdicts }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Counts the dead state too.
    pub fn state_count(&self) -> usize {
        self.accepted.len()
    }

    pub fn states(&self) -> impl Iterator<Item = DfaState> + use<> {
        (0..self.state_count()).map(DfaState::new)
    }

    /// The successor of `state` on each class.
    pub fn row(&self, state: DfaState) -> &[DfaState] {
        let width = self.alphabet.class_count();
        &self.next[state.index() * width..][..width]
    }

    /// The indexes of the patterns that can win if the match ends in `state`. The first of them
    /// that competes does.
    pub fn candidates(&self, state: DfaState) -> &[usize] {
        self.accepted[state.index()].map_or(&[], |verdict| &self.verdicts[verdict])
    }

    /// The same for a match of the whole of `text`, which is ASCII if the input is bytes.
    pub fn candidates_for(&self, text: &str) -> &[usize] {
        let step = |state: DfaState, code: u32| {
            let holds_it = |&class: &usize| {
                self.alphabet.ranges(class).iter().any(|&(low, high)| (low..=high).contains(&code))
            };
            let class = (0..self.alphabet.class_count()).find(holds_it);
            class.map_or(DfaState::DEAD, |class| self.row(state)[class])
        };
        self.candidates(text.chars().map(u32::from).fold(DfaState::START, step))
    }

    /// The index of the pattern that wins if the match ends in `state`, and all conditions hold.
    pub fn winner(&self, state: DfaState) -> Option<usize> {
        self.candidates(state).first().copied()
    }

    /// `outcomes[i]` is what a match of pattern `i` returns.
    pub fn pack(&self, outcomes: &[u16], no_match: u16) -> PackedDfa {
        self.pack_by(&mut |candidates| outcomes[candidates[0]], no_match)
    }

    /// `outcome` says what a match with these candidates returns.
    pub(super) fn pack_by(
        &self,
        outcome: &mut dyn FnMut(&[usize]) -> u16,
        no_match: u16,
    ) -> PackedDfa {
        let mut next = Vec::with_capacity(self.next.len());
        for target in &self.next {
            next.push((target.0 as u16).to_le_bytes());
        }
        let mut accepted = Vec::new();
        for &verdict in self.accepted.iter().flatten() {
            accepted.push(outcome(&self.verdicts[verdict]).to_le_bytes());
        }
        PackedDfa {
            classes: self.alphabet.pack(&|class| class as u16),
            class_count: self.alphabet.class_count(),
            next: next.into_flattened(),
            first_accepting: self.state_count() - accepted.len(),
            outcomes: accepted.into_flattened(),
            no_match,
        }
    }
}

/// The fields of a [`Tables`], owned.
#[derive(Clone, Debug)]
pub struct PackedDfa {
    pub classes: PackedClasses,
    pub class_count: usize,
    pub next: Vec<u8>,
    pub first_accepting: usize,
    pub outcomes: Vec<u8>,
    pub no_match: u16,
}

impl PackedDfa {
    pub fn tables(&self) -> Tables<'_> {
        Tables {
            classes: Classes { low: &self.classes.low, high: &self.classes.high },
            class_count: self.class_count,
            next: &self.next,
            first_accepting: self.first_accepting,
            outcomes: &self.outcomes,
            no_match: self.no_match,
        }
    }
}
