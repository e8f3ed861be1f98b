//! A lexer's finished automaton, and its packing for the interpreter in the runtime.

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
    winners: Vec<Option<usize>>,
}

impl Dfa {
    pub fn new(alphabet: Alphabet, next: Vec<DfaState>, winners: Vec<Option<usize>>) -> Dfa {
        Dfa { alphabet, next, winners }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Counts the dead state too.
    pub fn state_count(&self) -> usize {
        self.winners.len()
    }

    /// The successor of `state` on each class.
    pub fn row(&self, state: DfaState) -> &[DfaState] {
        let width = self.alphabet.class_count();
        &self.next[state.index() * width..][..width]
    }

    /// The index of the pattern that wins if the match ends in `state`.
    pub fn winner(&self, state: DfaState) -> Option<usize> {
        self.winners[state.index()]
    }

    /// `outcomes[i]` is what a match of pattern `i` returns.
    pub fn pack(&self, outcomes: &[u16], no_match: u16) -> PackedDfa {
        let mut next = Vec::with_capacity(self.next.len());
        for target in &self.next {
            next.push((target.0 as u16).to_le_bytes());
        }
        let mut accepted = Vec::new();
        for winner in &self.winners {
            if let Some(winner) = *winner {
                accepted.push(outcomes[winner].to_le_bytes());
            }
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
