//! Shows an error under the line that it is on, as rustc does.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::fix::Fix;
use super::position::{Counter, Position, is_continuation};
use crate::span::Span;

/// Of a long line, this many characters are shown before the error, of it, and after it.
const CONTEXT: usize = 60;

pub(super) fn render(
    problem: &str,
    expected: &str,
    span: Span,
    fix: &Fix,
    source: &[u8],
    path: &dyn Display,
) -> String {
    let error = Excerpt::new(source, span);
    let Position { line, column } = error.position;
    let others =
        fix.labels.iter().map(|(span, label)| (Excerpt::new(source, *span), '-', &**label));
    let marked: Vec<_> = others.chain([(error, '^', expected)]).collect();
    let width = marked.iter().map(|(it, ..)| it.position.line).fold(line, usize::max);
    let gutter = " ".repeat(width.to_string().len());
    let mut text = format!("error: {problem}\n{gutter}--> {path}:{line}:{column}\n{gutter} |");
    let mut previous: Option<&Excerpt> = None;
    for (excerpt, mark, label) in &marked {
        if previous.is_some_and(|it| it.position.line + 1 < excerpt.position.line) {
            text += "\n...";
        }
        // Two parts of a long line may have been cut differently, and then both are shown.
        let shown = (excerpt.position.line, &excerpt.text);
        if previous.is_none_or(|it| (it.position.line, &it.text) != shown) {
            text += &excerpt.source_line(&gutter);
        }
        text += &excerpt.marks(&gutter, *mark, label);
        previous = Some(excerpt);
    }
    if !fix.help.is_empty() {
        // The error of bytes or tokens has not known its lines until now.
        let mut fix = Fix { help: fix.help.clone(), place: fix.place, ..Fix::default() };
        fix.locate(line, |place| Excerpt::new(source, place).position);
        text += &format!("\n{gutter} = help: {}", fix.help);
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
