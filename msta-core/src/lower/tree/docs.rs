//! Writes the Markdown that describes kinds and views.

use super::Outline;
use crate::ast::{Alternative, Element, Pattern};

/// `text` as code within a line.
pub(super) fn code(text: &str) -> String {
    let (text, ticks) = (in_one_line(text), "`".repeat(most_backticks(text) + 1));
    let padding = if text.contains('`') { " " } else { "" };
    format!("{ticks}{padding}{text}{padding}{ticks}")
}

/// A block with the alternatives of these drafts as they are written, but without Rust code.
pub(super) fn alternatives(outline: &Outline, drafts: &[usize]) -> String {
    let definition = |&draft: &usize| outline.drafts[draft].definition;
    let mut lines = Vec::new();
    for drafts in drafts.chunk_by(|one, next| definition(one) == definition(next)) {
        let rule = &outline.document.rules[definition(&drafts[0])];
        let mut head = rule.name.text.clone();
        if !rule.parameters.is_empty() {
            let names: Vec<&str> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
            head += &format!("<{}>", names.join(", "));
        }
        let mut written: Vec<&Alternative> = Vec::new();
        for alternative in drafts.iter().filter_map(|&draft| outline.written[draft]) {
            // The instances of a rule share its alternatives.
            if !written.iter().any(|known| std::ptr::eq(*known, alternative)) {
                written.push(alternative);
            }
        }
        for (index, alternative) in written.into_iter().enumerate() {
            let start = match index {
                0 => format!("{head} :"),
                _ => format!("{} |", " ".repeat(head.chars().count())),
            };
            let kind = alternative.kind.as_ref().map(|kind| format!("  %as {}", kind.text));
            let symbols = in_one_line(&sequence(&alternative.elements));
            lines.push(format!("{start} {symbols}{}", kind.unwrap_or_default()));
        }
    }
    // No line starts with a backtick, so none can end the block.
    format!("```text\n{}\n```", lines.join("\n"))
}

fn most_backticks(text: &str) -> usize {
    text.split(|it| it != '`').map(str::len).max().unwrap_or(0)
}

/// A literal may be written over several lines.
fn in_one_line(text: &str) -> String {
    text.replace('\n', "\\n").replace('\r', "\\r")
}

fn sequence(elements: &[Element]) -> String {
    let symbols = elements.iter().filter(|it| !matches!(it.pattern, Pattern::Action(..)));
    let words: Vec<String> = symbols.map(element).collect();
    if words.is_empty() { "%empty".to_owned() } else { words.join(" ") }
}

fn element(written: &Element) -> String {
    let text = match &written.pattern {
        Pattern::Symbol(symbol) => symbol.written().to_owned(),
        Pattern::End => "$end".to_owned(),
        Pattern::Instance(name, arguments) => {
            let arguments: Vec<String> = arguments.iter().map(without_parentheses).collect();
            format!("{}<{}>", name.text, arguments.join(", "))
        }
        Pattern::Group(_, alternatives) => format!("({})", choice(alternatives)),
        Pattern::Optional(inner) => format!("[{}]", without_parentheses(inner)),
        Pattern::Star(inner) => format!("{}*", element(inner)),
        Pattern::Plus(inner) => format!("{}+", element(inner)),
        Pattern::List(item, separator) => format!("{} / {}", sequence(item), sequence(separator)),
        Pattern::Range(range) => {
            let low = if range.open_low { "<" } else { "" };
            let high = if range.open_high { ">" } else { "" };
            format!("{}{low}-{high}{}", range.low.written(), range.high.written())
        }
        Pattern::Action(..) | Pattern::Broken => "…".to_owned(),
    };
    match &written.name {
        Some(name) => format!("{text}@{}", name.text),
        None => text,
    }
}

fn without_parentheses(written: &Element) -> String {
    match (&written.pattern, &written.name) {
        (Pattern::Group(_, alternatives), None) => choice(alternatives),
        _ => element(written),
    }
}

fn choice(alternatives: &[Alternative]) -> String {
    alternatives.iter().map(|it| sequence(&it.elements)).collect::<Vec<_>>().join(" | ")
}
