//! Guesses from the indentation where a closer was left out.
//!
//! If an inner `end` is missing, each later one closes the block inside its own, and the parser
//! finds the outermost one open. Only the indentation tells which it really was.

use alloc::vec::Vec;

use crate::span::Span;

/// Only so many bytes are read, so that many errors do not take quadratic time.
const MAX_DISTANCE: usize = 16_000;

/// The spellings of a closer, and of the tokens that it can close.
pub(super) struct Pair<'a> {
    pub closer: &'a [u8],
    pub openers: Vec<&'a [u8]>,
}

#[derive(Clone, Copy)]
struct Line<'a> {
    indentation: usize,
    /// Where `text`, which is not empty, starts.
    start: usize,
    text: &'a [u8],
}

impl Pair<'_> {
    /// Looks at the lines from that of the opener, where `within` starts, to where the parser has
    /// put the closer. Returns the first word or mark of a line that ends a block with no closer.
    pub fn missing_before(&self, source: &[u8], within: Span) -> Option<Span> {
        let earliest = within.start.saturating_sub(MAX_DISTANCE);
        let is_break = |at: &usize| matches!(source.get(*at), Some(b'\n' | b'\r'));
        let start = (earliest..within.start).rfind(is_break).map_or(earliest, |at| at + 1);
        let text = source.get(start..within.end.min(within.start.saturating_add(MAX_DISTANCE)))?;
        let mut lines = lines(text, start).peekable();
        let mut previous = lines.next()?;
        // The indentation of each line that has an opener, and a block under it.
        let mut open: Vec<usize> = Vec::new();
        while let Some(line) = lines.next() {
            if line.indentation > previous.indentation && self.leaves_open(previous.text) {
                open.push(previous.indentation);
            }
            while let Some(level) = open.pop_if(|level| *level >= line.indentation) {
                let is_level = level == line.indentation;
                let first = pieces(line.text).next()?;
                let has_block = lines.peek().is_some_and(|next| next.indentation > level);
                if (is_level && first == self.closer) || self.closes_at_end(previous.text) {
                    continue;
                } else if is_level && has_block && !self.openers.contains(&first) {
                    // There is no telling a new statement, as in `local function`, from `else if`.
                    if self.leaves_open(line.text) {
                        return None;
                    }
                    // It goes on with the same statement, as `else` does.
                    open.push(level);
                    break;
                }
                return Some(Span { start: line.start, end: line.start + first.len() });
            }
            previous = line;
        }
        None
    }

    fn leaves_open(&self, text: &[u8]) -> bool {
        let pieces = pieces(text).filter(|it| *it == self.closer || self.openers.contains(it));
        pieces.last().is_some_and(|last| last != self.closer)
    }

    /// Whether the line has a closer after other text, and no opener, as `b = 2 },` has.
    fn closes_at_end(&self, text: &[u8]) -> bool {
        pieces(text).skip(1).any(|piece| piece == self.closer)
            && !pieces(text).any(|piece| self.openers.contains(&piece))
    }
}

/// The lines of `text` that are not blank. It starts at the offset `start`.
fn lines(text: &[u8], mut start: usize) -> impl Iterator<Item = Line<'_>> {
    text.split(|byte| matches!(byte, b'\n' | b'\r')).filter_map(move |whole| {
        let text = whole.trim_ascii_start();
        let indentation = whole.len() - text.len();
        let line = Line { indentation, start: start + indentation, text };
        start += whole.len() + 1;
        (!text.is_empty()).then_some(line)
    })
}

/// The words and the single marks of a line.
fn pieces(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let all = text.chunk_by(move |one, next| is_in_word(one) && is_in_word(next));
    all.filter(|piece| !piece[0].is_ascii_whitespace())
}
