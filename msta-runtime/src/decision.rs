//! Reads the decisions that one token cannot make: their guards, and their tries of lookahead.

use crate::tables::{Code, Kind, PEEK, SHIFT, u32_at};

/// A choice that one token does not settle.
///
/// Its words are: the code of its shift; the root of its trie; the numbers of choices to follow and
/// of guards; those choices; and each guard with the code that it takes.
///
/// A node of a trie is: the default branch; the numbers of live choices and of edges; those
/// choices; and each edge's kind and branch, by kind.
#[derive(Clone, Copy)]
pub struct Decision<'t> {
    pub(crate) words: &'t [u8],
    pub(crate) at: usize,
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
    words: core::ops::Range<usize>,
}

impl Iterator for Choices<'_> {
    type Item = Code;

    fn next(&mut self) -> Option<Code> {
        self.words.next().map(|at| self.decision.leaf(u32_at(self.decision.words, at)))
    }
}

impl<'t> Decision<'t> {
    fn word(&self, at: usize) -> usize {
        u32_at(self.words, at) as usize
    }

    pub(crate) fn leaf(&self, branch: u32) -> Code {
        if branch == SHIFT { self.word(self.at) as Code } else { branch as Code }
    }

    /// Whether it is one of `%la *`.
    pub fn is_unbounded(&self) -> bool {
        self.word(self.at + 2) > 0
    }

    /// Each guard's number, and the code to take if it holds.
    pub fn guards(self) -> impl Iterator<Item = (u16, Code)> {
        let first = self.at + 4 + self.word(self.at + 2);
        (0..self.word(self.at + 3)).map(move |guard| {
            (self.word(first + 2 * guard) as u16, self.word(first + 2 * guard + 1) as Code)
        })
    }

    /// Decides apart from the guards. `peek(n)` is the token `n` after the next, if that is known.
    pub fn walk(self, mut peek: impl FnMut(usize) -> Option<Kind>) -> Verdict<'t> {
        let open = |first: usize, count: usize| {
            Verdict::Open(Choices { decision: self, words: first..first + count })
        };
        if self.is_unbounded() {
            return open(self.at + 4, self.word(self.at + 2));
        }
        let (mut branch, mut ahead) = (self.word(self.at + 1) as u32, 0);
        while let Some(node) = branch.checked_sub(PEEK).map(|node| node as usize) {
            ahead += 1;
            let choices = self.word(node + 1);
            let Some(kind) = peek(ahead) else { return open(node + 3, choices) };
            let edges =
                &self.words[4 * (node + 3 + choices)..].as_chunks::<8>().0[..self.word(node + 2)];
            branch = match edges.binary_search_by_key(&u32::from(kind), |edge| u32_at(edge, 0)) {
                Ok(edge) => u32_at(&edges[edge], 1),
                Err(_) => self.word(node) as u32,
            };
        }
        Verdict::Take(self.leaf(branch))
    }
}
