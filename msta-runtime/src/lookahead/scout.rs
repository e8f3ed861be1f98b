//! Answers the lexer's question about a contextual token: could the parser take it here?
//!
//! For the next token, the real stack has the answer. A token further ahead is judged by every
//! *reading* that is still open: each way in which the parser could take the tokens before it. The
//! scout keeps those readings from one token to the next, so a long look ahead stays linear.

use alloc::vec::Vec;

use super::forest::{Keyword, Root};
use super::place::Place;
use super::stepper::Stepper;
use crate::ids::Kind;
use crate::tables::Action;

#[derive(Default)]
pub(crate) struct Scout {
    /// It has its own, because the decider's is in use while the decider peeks.
    pub stepper: Stepper,
    /// The tokens between the parser and the one in question.
    string: Vec<Kind>,
    /// How many of them the forest's marked stacks have passed. `None` before it is planted.
    passed: Option<usize>,
}

impl Scout {
    /// The readings that start at `place`, if the grammar has contextual tokens.
    #[inline(always)]
    pub fn readings<'a>(&'a mut self, place: Place<'a>, root: Root) -> Option<Readings<'a>> {
        place.tables.has_contextual.then(|| {
            let mut readings = Readings { scout: self, place, root };
            readings.restart();
            readings
        })
    }
}

pub(crate) struct Readings<'a> {
    scout: &'a mut Scout,
    place: Place<'a>,
    root: Root,
}

impl Readings<'_> {
    #[inline(always)]
    pub fn reborrow(&mut self) -> Readings<'_> {
        Readings { scout: self.scout, place: self.place, root: self.root }
    }

    /// Forgets the tokens that it has followed.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.scout.string.clear();
        self.scout.passed = None;
    }

    /// The number of tokens that it has followed.
    pub fn length(&self) -> usize {
        self.scout.string.len()
    }

    /// Adds tokens that stand before the one in question.
    pub fn follow(&mut self, kinds: impl Iterator<Item = Kind>) {
        self.scout.string.extend(kinds);
    }

    /// Whether some reading has taken all of those. If none has, they hold an error.
    pub fn are_open(&mut self) -> bool {
        self.scout.string.is_empty() || self.go_on(&[], Keyword::OrFallback)
    }

    /// Whether some reading can go on with `kinds`.
    pub fn take(&mut self, kinds: &[Kind]) -> bool {
        let (&[kind], true) = (kinds, self.scout.string.is_empty()) else {
            return self.go_on(kinds, Keyword::Itself);
        };
        // A shift or a rejection is exact. A reduction may be a default one, or be meant for
        // another stack that has the same state on top.
        match self.place.tables.action(self.place.top, kind) {
            Action::Shift(_) => true,
            Action::Reject => false,
            _ => {
                self.scout.passed = None;
                self.scout.stepper.expects(self.place, kind)
            }
        }
    }

    fn go_on(&mut self, more: &[Kind], last: Keyword) -> bool {
        let Scout { stepper: Stepper { forest, .. }, string, passed } = &mut *self.scout;
        let passed = passed.get_or_insert_with(|| {
            forest.plant(self.place, self.root);
            forest.mark();
            0
        });
        let (known, mut peeked) = (string.len(), 0);
        string.extend_from_slice(more);
        let is_alive = forest.go_back()
            && (*passed..string.len()).all(|at| {
                let is_alive = forest.passes(self.place, string, at, last, &mut peeked);
                // A step is final unless a trie has looked at a token that is not certain yet.
                if at.max(peeked) < known {
                    forest.mark();
                    *passed = at + 1;
                }
                is_alive
            });
        string.truncate(known);
        is_alive
    }
}
