//! Reads the tables that only `%recovery repair` has.
//!
//! | Array | Holds |
//! |---|---|
//! | `roles` | A [`Role`] for each kind, those of rules included, as a byte. |
//! | `openers` | Pairs of `Kind`s: a closer, and a token that it can close. |
//! | `accessing_kinds` | For each state, the token that leads to it, or `Kind::END`. |
//! | `insertion_modes` | With several modes, triples of `u16`s by ascending kind: a kind, a mode that has a pattern for it, and the change of mode there. |
//! | `finishes` | `u32`s: for each state and one more, the index of its first [`Finish`], and then those. |
//! | `finishing_kinds` | The `Kind`s that the finishes refer to. |

use super::fields::{u16_at, u32_at};
use super::parser::Tables;
use crate::ids::{Code, Kind, ModeId};
use crate::input::ModeChange;

/// What a repair knows of a token. People leave out the earlier ones more often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Role {
    Closer,
    Separator,
    /// A rule, or a token that is no literal.
    Operand,
    Other,
    /// It has no value to be inserted with.
    Uninsertable,
}

/// One way to finish an alternative that is open in a state.
#[derive(Clone, Copy)]
pub struct Finish {
    /// The offset of the gotos of its rule, or [`Finish::ACCEPT`].
    pub column: u32,
    /// The number of its symbols that are on the stack.
    pub length: u16,
    /// The shortest tokens for the rest of it, as a stretch of `finishing_kinds`.
    pub count: u16,
    pub first: u32,
}

impl Finish {
    /// The column of the alternative that is the whole input. Real offsets lie near 0 on either
    /// side, since they wrap around.
    pub const ACCEPT: u32 = 1 << 31;
    pub const WORDS: usize = 3;

    pub fn encode(self) -> [u32; Self::WORDS] {
        [self.column, u32::from(self.length) << u16::BITS | u32::from(self.count), self.first]
    }
}

impl<'t> Tables<'t> {
    pub(crate) fn role(&self, kind: Kind) -> Role {
        const ROLES: [Role; 4] = [Role::Closer, Role::Separator, Role::Operand, Role::Other];
        let role = self.roles.get(kind.index()).and_then(|&role| ROLES.get(role as usize));
        role.copied().unwrap_or(Role::Uninsertable)
    }

    pub(crate) fn insertable_kinds(&self) -> impl Iterator<Item = Kind> {
        (0..self.roles.len()).map(Kind::new).filter(|&kind| self.role(kind) != Role::Uninsertable)
    }

    /// Whether the token that leads to `state` is one that `closer` can close.
    pub(crate) fn is_opened(&self, state: Code, closer: Kind) -> bool {
        let opener =
            (state.index() < self.states).then(|| u16_at(self.accessing_kinds, state.index()));
        self.openers_of(closer).any(|kind| Some(kind.0) == opener)
    }

    /// The tokens that `closer` can close.
    pub(crate) fn openers_of(&self, closer: Kind) -> impl Iterator<Item = Kind> {
        let pairs = self.openers.as_chunks::<4>().0.iter();
        pairs.filter(move |pair| u16_at(*pair, 0) == closer.0).map(|pair| Kind(u16_at(pair, 1)))
    }

    /// The modes that have a pattern for `kind`, each with its change of mode. There is none if the
    /// lexer has only one mode, or if no pattern makes `kind`.
    pub(crate) fn modes_of(&self, kind: Kind) -> impl Iterator<Item = (ModeId, ModeChange)> {
        let triples = self.insertion_modes.as_chunks::<6>().0;
        let from_first = &triples[triples.partition_point(|it| u16_at(it, 0) < kind.0)..];
        let own = from_first.iter().take_while(move |it| u16_at(*it, 0) == kind.0);
        own.map(|it| (ModeId(u16_at(it, 1)), ModeChange::decode(u16_at(it, 2))))
    }

    /// Whether to insert or delete a `kind` may change how the text after it is scanned.
    pub(crate) fn steers_lexer(&self, kind: Kind) -> bool {
        self.is_layout(kind)
            || self.bracket(kind).is_some()
            || self.modes_of(kind).any(|(_, change)| change != ModeChange::Stay)
    }

    /// Whether the lexer needs more than a position to scan a token again.
    #[inline(always)]
    pub const fn keeps_bookmarks(&self) -> bool {
        self.repairs()
            && (self.layout.is_some() || self.has_contextual || !self.insertion_modes.is_empty())
    }

    pub(crate) fn finishes(&self, state: Code) -> impl Iterator<Item = Finish> + use<'t> {
        let (words, head) = (self.finishes, self.states + 1);
        let indexes = u32_at(words, state.index())..u32_at(words, state.index() + 1);
        indexes.map(move |index| {
            let word = |offset| u32_at(words, head + index as usize * Finish::WORDS + offset);
            let (length, count) = ((word(1) >> u16::BITS) as u16, word(1) as u16);
            Finish { column: word(0), length, count, first: word(2) }
        })
    }

    pub(crate) fn finishing_kinds(&self, finish: Finish) -> impl DoubleEndedIterator<Item = Kind> {
        let first = finish.first as usize;
        (first..first + finish.count as usize).map(|at| Kind(u16_at(self.finishing_kinds, at)))
    }
}
