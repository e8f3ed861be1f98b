//! The state of the generated lexer: its position and its modes.

use alloc::vec::Vec;

use super::Slice;
use crate::classes::Classes;
use crate::error::Fault;
use crate::machine::{Faults, Token};
use crate::span::Span;
use crate::tables::{END, Tables};

pub struct Lexer<'input, I: ?Sized> {
    pub input: &'input I,
    pub position: usize,
    pub mode: u16,
    /// For each `%push` that is still open: the mode to return to, and the token that pushed.
    pushed: Vec<(u16, Span)>,
}

impl<'input, I: Slice + ?Sized> Lexer<'input, I> {
    #[inline]
    pub fn new(input: &'input I) -> Self {
        Lexer { input, position: input.source().start(), mode: 0, pushed: Vec::new() }
    }

    /// The token where no pattern matches: the end, or one invalid character.
    #[cold]
    pub fn unmatched<V, E>(&mut self, tables: &Tables, faults: &mut Faults<E>) -> Token<V> {
        let span = Span { start: self.position, end: self.input.boundary(self.position + 1) };
        self.position = span.end;
        if span.start < span.end {
            return Fault::invalid(span).into_token(tables, faults);
        }
        let Some((_, opener)) = self.pushed.pop() else { return Token::plain(END, span) };
        self.pushed.clear();
        faults.push_back(Fault::unclosed(opener));
        Token::plain(tables.invalid(), span)
    }

    /// Enters `mode` after the token at `span`, unless that would be too deep.
    #[inline]
    pub fn push<E>(&mut self, tables: &Tables, mode: u16, span: Span) -> Result<(), Fault<E>> {
        if self.pushed.len() >= tables.max_depth {
            return Err(Fault::too_deep(span));
        }
        self.pushed.push((core::mem::replace(&mut self.mode, mode), span));
        Ok(())
    }

    /// A closer with no opener changes nothing here, and is the parser's to refuse.
    #[inline]
    pub fn pop(&mut self) {
        self.mode = self.pushed.pop().map_or(0, |(mode, _)| mode);
    }

    /// The next character as a token of a scanner grammar.
    #[inline]
    pub fn character<V>(&mut self, classes: &Classes) -> Token<V> {
        let start = self.position;
        let (kind, width) = classes.at(self.input.bytes(), start).unwrap_or((END, 0));
        self.position += width;
        Token::plain(kind, Span { start, end: self.position })
    }
}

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
