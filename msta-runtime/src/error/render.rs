//! Shows an error under the line that it is on, as rustc does.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::position::{Counter, is_continuation};
use crate::span::Span;

/// Of a long line, this many characters are shown before the error, of it, and after it.
const CONTEXT: usize = 60;

pub(super) fn render(
    problem: &str,
    expected: &str,
    span: Span,
    source: &[u8],
    path: &dyn Display,
) -> String {
    // The source may not be the one that was parsed, so nothing is taken for granted.
    let mut position = Counter::START;
    position.move_to(source, span.start.min(source.len()));
    let rest = &source[position.line_start..];
    let line =
        &rest[..rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())];
    let start = span.start.saturating_sub(position.line_start).min(line.len());
    let end = span.end.saturating_sub(position.line_start).clamp(start, line.len());

    let before = tail(&line[..start]);
    let (marked, is_cut) = head(&line[start..end]);
    let after = if is_cut { String::new() } else { head(&line[end..]).0 };
    let number = position.line.to_string();
    let gutter = " ".repeat(number.len());
    let carets =
        format!("{}{} {expected}", " ".repeat(before.width()), "^".repeat(marked.width().max(1)));
    let excerpt = format!("{number} | {before}{marked}{after}");
    format!(
        "error: {problem}\n{gutter}--> {path}:{number}:{}\n{gutter} |\n{}\n{gutter} | {}",
        position.column,
        excerpt.trim_end(),
        carets.trim_end()
    )
}

fn character_starts(text: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    (0..text.len()).filter(|&at| !is_continuation(text[at]))
}

fn tail(text: &[u8]) -> String {
    match character_starts(text).nth_back(CONTEXT - 1).filter(|&cut| cut > 0) {
        Some(cut) => format!("…{}", printable(&text[cut..])),
        None => printable(text),
    }
}

/// Also says whether it was cut.
fn head(text: &[u8]) -> (String, bool) {
    match character_starts(text).nth(CONTEXT) {
        Some(cut) => (printable(&text[..cut]) + "…", true),
        None => (printable(text), false),
    }
}

/// Makes a tab four blanks, and replaces what would upset a terminal or turn the line round.
fn printable(text: &[u8]) -> String {
    let upsets = |character: char| {
        character.is_control()
            || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    String::from_utf8_lossy(text).replace('\t', "    ").replace(upsets, "\u{fffd}")
}
