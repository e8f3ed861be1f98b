//! The token source without its types.

use crate::ids::Kind;
use crate::span::Span;
use crate::token::NotYet;

/// What a token comes to when it is judged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Judged {
    Token(Kind),
    SkippedText,
    /// It stands as this kind, which does not fit. Only scanning it again can tell what it is.
    Misread(Kind),
}

/// The source as lookahead and recovery see it. They use it as a trait object, so they are compiled
/// once and not for each grammar.
pub(crate) trait Upcoming {
    /// The kind of the token `ahead` of the next. After the end comes the end again.
    fn kind(&mut self, ahead: usize) -> Result<Kind, NotYet>;
    /// Whether the token that was peeked at `ahead` can count as no other.
    fn is_settled(&self, ahead: usize) -> bool;

    /// Whether the token `ahead`, which has been scanned, starts a line of `%indent` whose first
    /// token may yet count as skipped text.
    fn starts_doubtful_line(&self, ahead: usize) -> bool;
    /// What the token `ahead` would be for a parser that `takes` certain kinds there.
    fn kind_for(
        &mut self,
        ahead: usize,
        takes: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Judged, NotYet>;
    /// How many tokens are waiting in the queue.
    fn queued(&self) -> usize;
    /// Makes the soft keyword that was peeked at `ahead` fall back.
    fn fall_back_at(&mut self, ahead: usize, fallback: Kind);
    /// Drops the next token, which has been peeked, and returns its span.
    fn skip(&mut self) -> Span;
}
