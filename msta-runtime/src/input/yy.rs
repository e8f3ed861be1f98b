//! The `yy` of the action of a `%token` or a `%skip`, and that of its guard.

use super::slice::Slice;
use crate::span::Span;

/// The `yy` of the action of a `%token` or a `%skip`.
pub struct TokenYy<'y, 'input, I: ?Sized> {
    input: &'input I,
    span: &'y mut Span,
}

impl<'y, 'input, I: Slice + ?Sized> TokenYy<'y, 'input, I> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(input: &'input I, span: &'y mut Span) -> Self {
        TokenYy { input, span }
    }

    /// The text of the token, with all that `advance` has added.
    #[inline(always)]
    pub fn text(&self) -> &'input I {
        self.input.cut(*self.span)
    }

    /// The source text of `span`.
    ///
    /// # Panics
    /// As indexing does, if the span is not a part of the input.
    pub fn slice(&self, span: impl Into<Span>) -> &'input I {
        self.input.cut(span.into())
    }

    /// The input after the token.
    #[inline]
    pub fn rest(&self) -> &'input I {
        self.input.cut(Span { start: self.span.end, end: self.input.bytes().len() })
    }

    /// Lengthens the token by `bytes`: to the end of a character, and at most to the end of the
    /// input.
    pub fn advance(&mut self, bytes: usize) {
        self.span.end = self.input.boundary(self.span.end.saturating_add(bytes));
    }
}

/// The `yy` of the guard of a pattern.
pub struct PatternYy<'input, I: ?Sized> {
    input: &'input I,
    span: Span,
}

impl<'input, I: Slice + ?Sized> PatternYy<'input, I> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(input: &'input I, span: Span) -> Self {
        PatternYy { input, span }
    }

    /// The longest match of the pattern.
    #[inline]
    pub fn text(&self) -> &'input I {
        self.input.cut(self.span)
    }

    /// The input after the match.
    #[inline]
    pub fn rest(&self) -> &'input I {
        self.input.cut(Span { start: self.span.end, end: self.input.bytes().len() })
    }

    /// The input before the match, without a leading byte-order mark.
    #[inline]
    pub fn before(&self) -> &'input I {
        self.input.cut(Span { start: self.input.quotable().start(), end: self.span.start })
    }
}
