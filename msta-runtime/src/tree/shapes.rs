//! The tables that say what each step of a parse adds to its tree.

use crate::ids::{Kind, ReductionId};
use crate::tables::fields::u32_at;

/// `K` is the generated `Kind`. The numbers of kinds here are indices into `kinds`.
pub struct Shapes<K: 'static> {
    pub kinds: &'static [K],
    /// The kind of leaf for each token. That of `error` is for invalid text.
    pub token_kinds: &'static [u16],
    /// The kind of skipped text that has no name.
    pub skipped: u16,
    /// `u32`s: for each reduction and one more, where its shape starts.
    pub heads: &'static [u8],
    /// `u16`s. A shape is the kind of node that the reduction makes, [`NO_NODE`] or [`END`], and
    /// then the site of each symbol. With no node, the sites count from that of the whole.
    pub shapes: &'static [u8],
    /// For each start symbol, the [`Step`]s that make its smallest tree.
    pub smallest: &'static [&'static [u8]],
}

pub const NO_NODE: u16 = u16::MAX;
/// The reduction stands for a `$end` in a rule.
pub const END: u16 = u16::MAX - 1;

pub(super) struct Shape {
    pub node: u16,
    pub length: usize,
    /// Only the first `length` are its own. The rest let a reader copy a fixed number.
    pub sites: &'static [[u8; 2]],
}

impl<K: Copy> Shapes<K> {
    #[inline(always)]
    pub(super) fn of(&self, id: ReductionId) -> Shape {
        let [from, to] = [0, 1].map(|next| u32_at(self.heads, id.index() + next) as usize);
        let words: &'static [[u8; 2]] = &self.shapes.as_chunks().0[from..];
        Shape { node: u16::from_le_bytes(words[0]), length: to - from - 1, sites: &words[1..] }
    }

    #[inline(always)]
    pub(super) fn leaf(&self, token: Kind) -> K {
        self.kinds[usize::from(self.leaf_number(token))]
    }

    /// The invalid token lies past the end of `token_kinds`.
    #[inline(always)]
    pub(super) fn leaf_number(&self, token: Kind) -> u16 {
        let invalid = || self.token_kinds[Kind::ERROR.index()];
        self.token_kinds.get(token.index()).copied().unwrap_or_else(invalid)
    }
}

/// One step of a parse.
#[derive(Clone, Copy)]
pub enum Step {
    Reduce(ReductionId),
    Shift(Kind),
    /// It shifts a token that a repair has made up.
    Insert(Kind),
}

impl Step {
    /// The limits on grammars keep reductions and kinds clear of these bits.
    const TOKEN: u16 = 1 << 15;
    const INSERTED: u16 = 1 << 14;

    #[inline(always)]
    pub fn encode(self) -> u16 {
        match self {
            Step::Reduce(id) => id.0,
            Step::Shift(kind) => kind.0 | Step::TOKEN,
            Step::Insert(kind) => kind.0 | Step::TOKEN | Step::INSERTED,
        }
    }

    #[inline(always)]
    pub(crate) fn decode(word: u16) -> Step {
        let kind = Kind(word % Step::INSERTED);
        match word {
            ..Step::TOKEN => Step::Reduce(ReductionId(word)),
            _ if word & Step::INSERTED == 0 => Step::Shift(kind),
            _ => Step::Insert(kind),
        }
    }
}
