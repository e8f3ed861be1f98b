//! Counts lines and columns in text as people save it.
//!
//! A line ends at LF, CRLF or a lone CR. A column is a character, a tab included, and a leading
//! byte-order mark is none. Both count from 1.

use core::fmt;

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A place in a text. Positions are ordered as the text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// From 1. A line ends at LF, CRLF or a lone CR.
    pub line: usize,
    /// From 1, in characters. A tab is one, and a leading byte-order mark is none.
    pub column: usize,
}

/// Writes `line 2, column 5`, as an error does.
impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}", self.line, self.column)
    }
}

/// The count of lines and columns up to some offset, which can be moved to another.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub line: usize,
    pub column: usize,
    pub line_start: usize,
    offset: usize,
}

pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

impl Counter {
    pub const START: Counter = Counter { line: 1, column: 1, line_start: 0, offset: 0 };

    pub fn position(&self) -> Position {
        Position { line: self.line, column: self.column }
    }

    /// Takes time in proportion to the distance, and to the length of the line if it goes back to
    /// another.
    pub fn move_to(&mut self, text: &[u8], offset: usize) {
        let first = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let offset = offset.max(first);
        (self.offset, self.line_start) = (self.offset.max(first), self.line_start.max(first));
        if offset < self.line_start {
            self.line -= (offset..self.line_start).filter(|&at| ends_line(text, at)).count();
            self.line_start =
                (first..offset).rfind(|&at| ends_line(text, at)).map_or(first, |end| end + 1);
            (self.offset, self.column) = (self.line_start, 1);
        }
        self.column -= (offset..self.offset).filter(|&at| !is_continuation(text[at])).count();
        for at in self.offset..offset {
            if ends_line(text, at) {
                (self.line, self.column, self.line_start) = (self.line + 1, 1, at + 1);
            } else {
                self.column += usize::from(!is_continuation(text[at]));
            }
        }
        self.offset = offset;
    }
}
