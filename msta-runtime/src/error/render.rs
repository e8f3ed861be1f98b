//! Shows an error under the line that it is on, as rustc does.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::fix::Fix;
use super::position::{Counter, Position, is_continuation};
use crate::span::Span;

/// Of a long line, this many characters are shown before the error, of it, and after it.
const CONTEXT: usize = 60;

/// The label of the token that an inserted closer closes.
pub(super) const NEVER_CLOSED: &str = "this is never closed";

pub(super) fn render(
    problem: &str,
    expected: &str,
    span: Span,
    fix: &Fix,
    source: &[u8],
    path: &dyn Display,
) -> String {
    let error = Excerpt::new(source, span);
    let opener = fix.opener.map(|opener| Excerpt::new(source, opener));
    let width = opener.iter().map(|it| it.position.line).fold(error.position.line, usize::max);
    let gutter = " ".repeat(width.to_string().len());
    let Position { line, column } = error.position;
    let mut text = format!("error: {problem}\n{gutter}--> {path}:{line}:{column}\n{gutter} |");
    if let Some(opener) = &opener {
        text += &opener.source_line(&gutter);
        text += &opener.marks(&gutter, '-', NEVER_CLOSED);
        if opener.position.line + 1 < line {
            text += "\n...";
        }
    }
    // Two parts of a long line may have been cut differently, and then both are shown.
    if opener.is_none_or(|it| (it.position.line, &it.text) != (line, &error.text)) {
        text += &error.source_line(&gutter);
    }
    text += &error.marks(&gutter, '^', expected);
    if let Some(edit) = fix.edits.first() {
        text += &format!("\n{gutter} = help: {}", fix.help);
        let place = Excerpt::new(source, edit.span()).position;
        if place.line != line && fix.edits.iter().all(|it| it.span() == edit.span()) {
            text += &format!(" at {place}");
        }
    }
    text
}

/// The line on which a span starts.
struct Excerpt {
    position: Position,
    text: String,
    /// The columns on the screen before the span, and of it.
    before: usize,
    marked: usize,
}

impl Excerpt {
    /// The source may not be the one that was parsed, so nothing is taken for granted.
    fn new(source: &[u8], span: Span) -> Excerpt {
        let mut counter = Counter::START;
        counter.move_to(source, span.start.min(source.len()));
        let rest = &source[counter.line_start..];
        let length = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let line = &rest[..length.unwrap_or(rest.len())];
        let start = span.start.saturating_sub(counter.line_start).min(line.len());
        let end = span.end.saturating_sub(counter.line_start).clamp(start, line.len());

        let before = tail(&line[..start]);
        let (marked, is_cut) = head(&line[start..end]);
        let after = if is_cut { String::new() } else { head(&line[end..]).0 };
        let text = format!("{before}{marked}{after}");
        Excerpt {
            position: counter.position(),
            text,
            before: before.width(),
            marked: marked.width(),
        }
    }

    fn source_line(&self, gutter: &str) -> String {
        format!("\n{:>1$} | {2}", self.position.line, gutter.len(), self.text).trim_end().into()
    }

    fn marks(&self, gutter: &str, mark: char, label: &str) -> String {
        let (blanks, marks) =
            (" ".repeat(self.before), mark.to_string().repeat(self.marked.max(1)));
        format!("\n{gutter} | {blanks}{marks} {label}").trim_end().into()
    }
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
