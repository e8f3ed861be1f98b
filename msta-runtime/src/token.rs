//! A token as the driver sees it.

use alloc::collections::VecDeque;

use crate::error::Fault;
use crate::ids::Kind;
use crate::span::Span;
use crate::tables::Tables;

pub struct Token<V> {
    pub kind: Kind,
    pub span: Span,
    /// `None` if the token has no value that anything reads.
    pub value: Option<V>,
    /// Whether a repair has made it up. Its span is then empty, and it has no value yet.
    pub(crate) is_inserted: bool,
    /// Where the lexer was before it, in a grammar that keeps bookmarks.
    pub(crate) bookmark: BookmarkId,
}

/// An index into the lexer's bookmarks.
#[derive(Clone, Copy, Default)]
pub struct BookmarkId(pub(crate) u32);

impl<V> Token<V> {
    /// A token without a value.
    #[inline(always)]
    pub fn plain(kind: Kind, span: Span) -> Self {
        Token::new(kind, span, None)
    }

    #[inline(always)]
    pub fn new(kind: Kind, span: Span, value: Option<V>) -> Self {
        Token { kind, span, value, is_inserted: false, bookmark: BookmarkId(0) }
    }

    #[inline(always)]
    pub fn scanned_from(self, bookmark: BookmarkId) -> Self {
        Token { bookmark, ..self }
    }

    /// The token that stands for input which could not be scanned. The reason waits in `faults`
    /// until the parser reaches the token.
    #[inline(always)]
    pub fn invalid<E>(fault: Fault<E>, tables: &Tables, faults: &mut Faults<E>) -> Self {
        let token = Token::plain(tables.invalid(), fault.span);
        add_fault(faults, fault);
        token
    }
}

#[cold]
fn add_fault<E>(faults: &mut Faults<E>, fault: Fault<E>) {
    faults.push_back(fault);
}

/// One reason for each invalid token that has been scanned and not yet passed, in order. They are
/// kept apart from the tokens, so that a token stays small.
pub type Faults<E> = VecDeque<Fault<E>>;

/// The value of a token of the user's that is kept whole until it is shifted.
pub struct Held<T> {
    pub token: T,
    /// The index of the pattern that it matched, whose action runs when it is shifted. A soft
    /// keyword has none once it has fallen back to a token without a value.
    pub lexeme: Option<u16>,
}

impl<T> Token<Held<T>> {
    /// The same token of the user's, as one of the kind `fallback` that has no action to run.
    pub fn held_as(self, fallback: Kind) -> Self {
        let value = self.value.map(|held| Held { lexeme: None, ..held });
        Token::new(fallback, self.span, value)
    }
}

/// The answer of an input that has not ended, but does not have the next token yet.
///
/// Whatever gets this answer returns it at once, and can be called again when there is more input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotYet;
