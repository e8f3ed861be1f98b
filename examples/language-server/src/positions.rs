//! Turns msta's spans, which count bytes, into the protocol's ranges.

use lsp_types::{Position, Range};

/// The position of each byte of a text, and of its end. `msta::Lines` will not do, since it counts
/// characters, and the protocol counts units of UTF-16.
pub struct Positions(Vec<Position>);

impl Positions {
    pub fn new(text: &str) -> Positions {
        let mut positions = Vec::with_capacity(text.len() + 1);
        let mut next = Position::new(0, 0);
        for (offset, character) in text.char_indices() {
            positions.resize(offset + character.len_utf8(), next);
            match character {
                '\r' if text[offset..].starts_with("\r\n") => {}
                '\r' | '\n' => next = Position::new(next.line + 1, 0),
                _ => next.character += character.len_utf16() as u32,
            }
        }
        positions.push(next);
        Positions(positions)
    }

    pub fn range(&self, span: msta::Span) -> Range {
        Range::new(self.0[span.start], self.0[span.end])
    }
}
