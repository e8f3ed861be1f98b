//! Finds the line and the column of any offset in a text, without counting from its start.

use alloc::vec::Vec;
use core::fmt;

use super::position::{Counter, Position};

/// The count is noted once in this many bytes. Notes by the line would not help on one long line.
const STRIDE: usize = 256;

/// Turns byte offsets into lines and columns, counted as an [`Error`](crate::Error) counts them.
///
/// `new` reads the text once. After that each position takes constant time.
#[derive(Clone)]
pub struct Lines<'text> {
    text: &'text str,
    /// The count at each multiple of `STRIDE`.
    notes: Vec<Counter>,
}

impl<'text> Lines<'text> {
    /// Reads `text`, and keeps an index of about an eighth of its size.
    pub fn new(text: &'text str) -> Self {
        let mut counter = Counter::START;
        let note = |offset| {
            counter.move_to(text.as_bytes(), offset);
            counter
        };
        Lines { text, notes: (0..=text.len()).step_by(STRIDE).map(note).collect() }
    }

    /// The position of the character that has the byte at `offset`. For an offset at or past the
    /// end, it is the position after the last character.
    pub fn position(&self, offset: usize) -> Position {
        let mut starts = (0..=offset.min(self.text.len())).rev();
        let offset = starts.find(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let mut counter = self.notes[offset / STRIDE];
        counter.move_to(self.text.as_bytes(), offset);
        counter.position()
    }
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Lines").field("end", &self.position(usize::MAX)).finish_non_exhaustive()
    }
}
