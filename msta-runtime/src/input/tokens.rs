//! Takes tokens from the user's lexer, in each of the shapes that lexers yield.

use core::ops::Range;

use crate::error::{Error, Fault};
use crate::ids::Kind;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::{Faults, Token};

/// An item of a parser's input, where the tokens are `T` and actions fail with `E`.
///
/// It is implemented for a token, alone or with its span, and for a `Result` of those. It cannot be
/// implemented outside of msta.
#[diagnostic::on_unimplemented(
    message = "a parser of `{T}` cannot read items of type `{Self}`",
    note = "an item is a token, `(token, range)`, `(start, token, end)`, `(Result<token, _>, \
            range)`, `(range, Result<token, _>)`, or what `scan` yields",
    note = "it may also be a `Result` of one of the first three, if its error converts into `{E}`"
)]
pub trait Item<T, E> {
    /// `index` counts the items before this one, and the last of them ended at `previous_end`.
    #[doc(hidden)]
    fn read(self, index: usize, previous_end: usize) -> Result<(T, Span), Fault<E>>;
}

impl<T, E> Item<T, E> for T {
    #[inline(always)]
    fn read(self, index: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        Ok((self, Span { start: index, end: index + 1 }))
    }
}

impl<T, E> Item<T, E> for (T, Span) {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        Ok(self)
    }
}

impl<T, E> Item<T, E> for (T, Range<usize>) {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        Ok((self.0, self.1.into()))
    }
}

impl<T, E> Item<T, E> for (usize, T, usize) {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        Ok((self.1, Span { start: self.0, end: self.2 }))
    }
}

/// The shape of logos, whose error is `()` unless the user says otherwise.
impl<T, E, X> Item<T, E> for (Result<T, X>, Range<usize>) {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        let span = self.1.into();
        self.0.map(|token| (token, span)).map_err(|_| Fault::invalid(span))
    }
}

/// Keeps both the lexer's error and its span.
///
/// The range comes first so that no other shape can be taken for this one while a part of it is
/// still to be inferred, as in `(result, span.into())` or `Ok((token, span))`.
impl<T, E, X: Into<E>> Item<T, E> for (Range<usize>, Result<T, X>) {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        let span = self.0.into();
        self.1.map(|token| (token, span)).map_err(|error| Fault::user(error.into(), span))
    }
}

impl<T, E, X: Into<E>> Item<T, E> for Result<T, X> {
    #[inline(always)]
    fn read(self, index: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        let span = Span { start: index, end: index + 1 };
        self.map(|token| (token, span)).map_err(|error| Fault::user(error.into(), span))
    }
}

impl<T, E, X: Into<E>> Item<T, E> for Result<(T, Range<usize>), X> {
    #[inline(always)]
    fn read(self, _: usize, previous_end: usize) -> Result<(T, Span), Fault<E>> {
        self.map(|(token, range)| (token, range.into()))
            .map_err(|error| unplaced(error.into(), previous_end))
    }
}

impl<T, E, X: Into<E>> Item<T, E> for Result<(usize, T, usize), X> {
    #[inline(always)]
    fn read(self, _: usize, previous_end: usize) -> Result<(T, Span), Fault<E>> {
        self.map(|(start, token, end)| (token, Span { start, end }))
            .map_err(|error| unplaced(error.into(), previous_end))
    }
}

/// What `scan` yields.
impl<T, E, X: Into<E>> Item<T, E> for Result<(T, Span), Error<X>> {
    #[inline(always)]
    fn read(self, _: usize, _: usize) -> Result<(T, Span), Fault<E>> {
        self.map_err(Fault::from_scanner)
    }
}

/// An error that comes without a span lies where the token before it ends.
fn unplaced<E>(error: E, previous_end: usize) -> Fault<E> {
    Fault::user(error, Span { start: previous_end, end: previous_end })
}

/// The user's iterator, with what is needed to give each of its items a span.
pub struct Items<I> {
    items: I,
    index: usize,
    end: usize,
}

impl<I: Iterator> Items<I> {
    #[inline(always)]
    pub fn new(items: I) -> Self {
        Items { items, index: 0, end: 0 }
    }

    /// The user's next token. If there is none, the `Err` is the token to give the parser instead:
    /// the end of the input, or an invalid token.
    #[inline(always)]
    pub fn read<T, V, E>(
        &mut self,
        tables: &Tables,
        faults: &mut Faults<E>,
    ) -> Result<(T, Span), Token<V>>
    where
        I::Item: Item<T, E>,
    {
        let Some(item) = self.items.next() else {
            return Err(Token::plain(Kind::END, Span { start: self.end, end: self.end }));
        };
        let read = item.read(self.index, self.end);
        self.index += 1;
        self.end = read.as_ref().map_or_else(|fault| fault.span.end, |(_, span)| span.end);
        read.map_err(|fault| Token::invalid(fault, tables, faults))
    }
}
