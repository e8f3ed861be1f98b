//! Text and bytes, behind one trait.

use crate::error::Quotable;
use crate::span::Span;

/// Input that spans can be cut from.
pub trait Slice {
    /// `char` or `u8`.
    type Unit;

    fn cut(&self, span: Span) -> &Self;
    fn bytes(&self) -> &[u8];
    /// The first unit of a span that has one.
    fn unit(&self, span: Span) -> Self::Unit;
    /// The first unit, of a slice that has one.
    #[inline]
    fn first_unit(&self) -> Self::Unit {
        self.unit(Span::default())
    }
    /// The first position from `position` on that splits no character and is not past the end.
    fn boundary(&self, position: usize) -> usize;
    fn quotable(&self) -> Quotable<'_>;
}

impl Slice for str {
    type Unit = char;

    #[inline(always)]
    fn cut(&self, span: Span) -> &str {
        &self[span.start..span.end]
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn unit(&self, span: Span) -> char {
        self[span.start..].chars().next().expect("a character was shifted here")
    }

    fn boundary(&self, position: usize) -> usize {
        (position..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }

    #[inline]
    fn quotable(&self) -> Quotable<'_> {
        Quotable::Text(self)
    }
}

impl Slice for [u8] {
    type Unit = u8;

    #[inline(always)]
    fn cut(&self, span: Span) -> &[u8] {
        &self[span.start..span.end]
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn unit(&self, span: Span) -> u8 {
        self[span.start]
    }

    fn boundary(&self, position: usize) -> usize {
        position.min(self.len())
    }

    #[inline]
    fn quotable(&self) -> Quotable<'_> {
        Quotable::Bytes(self)
    }
}
