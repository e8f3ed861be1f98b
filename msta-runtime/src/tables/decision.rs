//! Reads the decisions that one token cannot make: their guards, and their tries of lookahead.
//!
//! All of it is `u32` words. A decision has a head of four words, then the choices that `%la *`
//! follows, and then each guard with the code to take if it holds. A node of a trie has a head of
//! three words, then the choices that are still open there, and then each edge as a kind and a
//! branch, sorted by kind.
//!
//! A *branch* is a plain code, [`SHIFT`], or [`PEEK`] plus the offset of a node. Decisions that
//! shift into different states can share a trie, because [`SHIFT`] does not name the state.

use core::ops::Range;

use super::fields::u32_at;
use crate::ids::{Code, GuardId, Kind};

/// The branch that takes the shift of the decision in hand.
pub const SHIFT: u32 = 0x1_0000;
/// This plus the offset of a node is the branch that looks at one more token there.
pub const PEEK: u32 = 0x2_0000;

/// The words at the head of a decision.
pub mod head {
    pub const SHIFT_CODE: usize = 0;
    pub const ROOT_BRANCH: usize = 1;
    pub const FOLLOWED_COUNT: usize = 2;
    pub const GUARD_COUNT: usize = 3;
    pub const LENGTH: usize = 4;
}

/// The words at the head of a node.
pub mod node {
    pub const DEFAULT_BRANCH: usize = 0;
    pub const CHOICE_COUNT: usize = 1;
    pub const EDGE_COUNT: usize = 2;
    pub const LENGTH: usize = 3;
}

const WORD_BYTES: usize = size_of::<u32>();
const EDGE_BYTES: usize = 2 * WORD_BYTES;

/// A choice that one token does not settle.
#[derive(Clone, Copy)]
pub struct Decision<'t> {
    words: &'t [u8],
    start: usize,
}

/// Where a walk down a trie ended.
pub enum Verdict<'t> {
    Take(Code),
    /// These choices are still open: the tokens ran out, or the decision is one of `%la *`.
    Open(Choices<'t>),
}

#[derive(Clone)]
pub struct Choices<'t> {
    decision: Decision<'t>,
    words: Range<usize>,
}

impl Iterator for Choices<'_> {
    type Item = Code;

    fn next(&mut self) -> Option<Code> {
        self.words.next().map(|at| self.decision.code_of(u32_at(self.decision.words, at)))
    }
}

impl<'t> Decision<'t> {
    #[inline]
    pub(super) fn new(words: &'t [u8], index: usize) -> Self {
        Decision { words, start: u32_at(words, index) as usize }
    }

    fn word(&self, at: usize) -> usize {
        u32_at(self.words, at) as usize
    }

    /// The code of its shift, or [`Code::REJECT`] if it has none.
    pub(crate) fn shift(&self) -> Code {
        Code::new(self.word(self.start + head::SHIFT_CODE))
    }

    fn code_of(&self, branch: u32) -> Code {
        if branch == SHIFT { self.shift() } else { Code(branch as u16) }
    }

    fn followed(&self) -> Range<usize> {
        let first = self.start + head::LENGTH;
        first..first + self.word(self.start + head::FOLLOWED_COUNT)
    }

    /// Whether it is one of `%la *`.
    pub fn is_unbounded(&self) -> bool {
        !self.followed().is_empty()
    }

    /// Each guard, and the code to take if it holds.
    pub fn guards(self) -> impl Iterator<Item = (GuardId, Code)> {
        let count = self.word(self.start + head::GUARD_COUNT);
        let pairs = (self.followed().end..).step_by(2).take(count);
        pairs.map(move |at| (GuardId::new(self.word(at)), Code::new(self.word(at + 1))))
    }

    /// Decides without the guards. `peek(n)` is the token `n` after the next, if that is known.
    pub fn walk(self, mut peek: impl FnMut(usize) -> Option<Kind>) -> Verdict<'t> {
        if self.is_unbounded() {
            return Verdict::Open(Choices { decision: self, words: self.followed() });
        }
        let (mut branch, mut ahead) = (u32_at(self.words, self.start + head::ROOT_BRANCH), 0);
        while let Some(at) = branch.checked_sub(PEEK).map(|offset| offset as usize) {
            ahead += 1;
            let first = at + node::LENGTH;
            let choices = first..first + self.word(at + node::CHOICE_COUNT);
            let Some(kind) = peek(ahead) else {
                return Verdict::Open(Choices { decision: self, words: choices });
            };
            let edges = self.words[WORD_BYTES * choices.end..].as_chunks::<EDGE_BYTES>().0;
            let edges = &edges[..self.word(at + node::EDGE_COUNT)];
            branch = match edges.binary_search_by_key(&u32::from(kind.0), |edge| u32_at(edge, 0)) {
                Ok(edge) => u32_at(&edges[edge], 1),
                Err(_) => u32_at(self.words, at + node::DEFAULT_BRANCH),
            };
        }
        Verdict::Take(self.code_of(branch))
    }
}
