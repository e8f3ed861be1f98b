//! What `parse_tree` notes as it parses.

use alloc::vec::Vec;

use super::shapes::Step;
use crate::ids::{Kind, ReductionId};
use crate::span::Span;
use crate::tables::{Reduction, Tables};
use crate::token::{BookmarkId, Token};

/// The most tokens before an error that a repair may edit.
pub(crate) const BACK_UP: usize = 4;

#[derive(Default)]
pub struct Log {
    /// Each is an encoded [`Step`].
    pub(crate) steps: Vec<u16>,
    /// The start and the end of each token among the steps.
    pub(crate) spans: Vec<[u32; 2]>,
    /// The tokens that repairs have removed.
    pub(crate) removed: Vec<(Kind, Span)>,
    /// Those of the last few tokens, each at its index modulo the length.
    bookmarks: [BookmarkId; BACK_UP],
}

/// Text that the lexer has passed over, and that has a kind of its own in the tree.
#[derive(Clone, Copy)]
pub(crate) struct Skipped {
    pub start: u32,
    pub end: u32,
    /// An index into the generated kinds or, for a line end that yields nothing, `None`.
    pub kind: Option<u16>,
}

impl Skipped {
    #[inline(always)]
    pub fn new(span: Span, kind: Option<u16>) -> Skipped {
        Skipped { start: span.start as u32, end: span.end as u32, kind }
    }
}

impl Log {
    #[inline(always)]
    pub fn shift<V>(&mut self, tables: &Tables, token: &Token<V>) {
        if tables.keeps_bookmarks() {
            self.bookmarks[self.spans.len() % BACK_UP] = token.bookmark;
        }
        self.add_token(Step::Shift(token.kind), token.span);
    }

    #[inline]
    pub fn insert(&mut self, kind: Kind, span: Span) {
        self.add_token(Step::Insert(kind), span);
    }

    #[inline(always)]
    fn add_token(&mut self, step: Step, span: Span) {
        self.steps.push(step.encode());
        self.spans.push([span.start as u32, span.end as u32]);
    }

    #[inline(always)]
    pub fn reduce(&mut self, tables: &Tables, id: ReductionId) -> Reduction {
        self.steps.push(Step::Reduce(id).encode());
        tables.reduction(id)
    }

    pub fn remove(&mut self, kind: Kind, span: Span) {
        self.removed.push((kind, span));
    }

    /// The token with this index, which has that `kind`. Only the last few have their bookmarks.
    pub(crate) fn token<V>(&self, index: usize, kind: Kind) -> Token<V> {
        let [start, end] = self.spans[index].map(|offset| offset as usize);
        Token::plain(kind, Span { start, end }).scanned_from(self.bookmark(index))
    }

    pub(crate) fn bookmark(&self, index: usize) -> BookmarkId {
        self.bookmarks[index % BACK_UP]
    }

    /// Forgets all steps, and takes those of a smallest tree.
    pub(crate) fn replace_by(&mut self, steps: &[u8]) {
        self.steps = steps.as_chunks().0.iter().map(|&step| u16::from_le_bytes(step)).collect();
        let is_token = |&&step: &&u16| !matches!(Step::decode(step), Step::Reduce(_));
        self.spans = self.steps.iter().filter(is_token).map(|_| [0, 0]).collect();
    }
}

/// The values of the tokens that a guard may borrow, in the order of the input.
pub struct Kept<V>(Vec<(Span, V)>);

impl<V> Default for Kept<V> {
    fn default() -> Self {
        Kept(Vec::new())
    }
}

impl<V> Kept<V> {
    /// A token that a repair has backed up over comes again without its value, which then stays.
    pub fn keep(&mut self, token: &mut Token<V>) {
        if let Some(value) = token.value.take() {
            self.0.truncate(self.index(token.span));
            self.0.push((token.span, value));
        }
    }

    pub fn get(&self, span: Span) -> Option<&V> {
        self.0.get(self.index(span)).filter(|(known, _)| *known == span).map(|(_, value)| value)
    }

    fn index(&self, span: Span) -> usize {
        self.0.partition_point(|(known, _)| known.start < span.start)
    }
}
