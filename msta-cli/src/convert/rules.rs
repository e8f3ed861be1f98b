//! Writes the rules. Each action becomes an empty one, with its C inside as a comment.

use std::collections::HashSet;

use msta_core::ast::{Action, Alternative, Element, Pattern};

use super::names::NOT_IN_RUST;
use super::{Writer, indented};
use crate::source::printable;
use crate::summary::depth;
use crate::walk::range_mark;

impl Writer<'_> {
    pub(super) fn rules(&self) -> String {
        let mut rules = Vec::new();
        for parts in self.document.rules.chunk_by(|one, other| one.name.text == other.name.text) {
            let name = &parts[0].name.text;
            let mut body = String::new();
            for alternative in parts.iter().flat_map(|part| &part.alternatives) {
                let mark = if body.is_empty() { ':' } else { '|' };
                body += &format!("{mark} {}\n", self.alternative(alternative));
            }
            if body.is_empty() {
                continue;
            }
            let (name, tag) = (self.names.name(name), self.tag_comment(name));
            rules.push(format!("{name}{tag}\n{}", indented(&(body + ";"))));
        }
        rules.join("\n")
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut words = vec![self.sequence(&alternative.elements, &mut HashSet::new())];
        words.extend(
            alternative.prec.iter().map(|prec| format!("%prec {}", self.names.symbol(prec))),
        );
        words.extend(alternative.lookahead.map(|lookahead| format!("%la {}", depth(lookahead))));
        words.extend(alternative.action.iter().map(action));
        words.join(" ")
    }

    /// Each `@name` gets a leading `_`, or rustc would warn that the empty action does not use it.
    /// A name that is already `taken` in the alternative is dropped.
    fn sequence(&self, elements: &[Element], taken: &mut HashSet<String>) -> String {
        if elements.is_empty() {
            return "%empty".to_owned();
        }
        let words = elements.iter().map(|element| {
            let name = element.name.as_ref().map(|name| {
                let parts = name.text.split(|each| each == '_' || NOT_IN_RUST.contains(&each));
                let parts = parts.filter(|part| !part.is_empty());
                parts.map(|part| format!("_{}", part.to_ascii_lowercase())).collect::<String>()
            });
            match name.filter(|name| !name.is_empty() && taken.insert(name.clone())) {
                Some(name) => format!("{}@{name}", self.pattern(&element.pattern)),
                None => self.pattern(&element.pattern),
            }
        });
        words.collect::<Vec<_>>().join(" ")
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Symbol(symbol) => self.names.symbol(symbol),
            Pattern::Group(_, alternatives) => format!("({})", self.choice(alternatives)),
            Pattern::Optional(inner) => match &inner.pattern {
                Pattern::Group(_, alternatives) => format!("[{}]", self.choice(alternatives)),
                other => self.pattern(other) + "?",
            },
            Pattern::Star(inner) => self.pattern(&inner.pattern) + "*",
            Pattern::Plus(inner) => self.pattern(&inner.pattern) + "+",
            Pattern::List(items, separator) => {
                let taken = &mut HashSet::new();
                format!("{} / {}", self.sequence(items, taken), self.sequence(separator, taken))
            }
            Pattern::Range(range) => {
                let [low, high] = [&range.low, &range.high].map(|end| self.names.symbol(end));
                format!("{low} {} {high}", range_mark(range))
            }
            Pattern::Action(_, code) => action(code),
            Pattern::Instance(..) | Pattern::End | Pattern::Broken => {
                unreachable!("no yacc file has these")
            }
        }
    }

    fn choice(&self, alternatives: &[Alternative]) -> String {
        alternatives.iter().map(|each| self.alternative(each)).collect::<Vec<_>>().join(" | ")
    }
}

fn action(action: &Action) -> String {
    let inside = action.text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let code = inside.unwrap_or(&action.text).trim_end();
    let lines: Vec<String> = code.lines().map(comment_text).collect();
    let Some((first, rest)) = lines.split_first() else { return "{}".to_owned() };
    let margin = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared = rest.iter().filter(|line| !line.is_empty()).map(margin).min().unwrap_or(0);
    let rest = rest.iter().map(|line| line.get(shared..).unwrap_or(""));
    let lines: Vec<&str> =
        [first.trim_start()].into_iter().chain(rest).skip_while(|line| line.is_empty()).collect();
    match lines[..] {
        // Rust's block comments nest, so a `/*` or `*/` in the text would unbalance this one.
        [only] if !only.contains("/*") && !only.contains("*/") => format!("{{ /* {only} */ }}"),
        _ => {
            let comments: Vec<String> =
                lines.iter().map(|line| format!("// {line}").trim_end().to_owned()).collect();
            format!("{{\n{}}}", indented(&comments.join("\n")))
        }
    }
}

/// Makes `text` fit for one line of a comment: tabs become blanks, and the characters that rustc
/// refuses there are escaped.
pub(super) fn comment_text(text: &str) -> String {
    const TAB: usize = 8;
    let mut line = String::new();
    for character in text.trim_end().chars() {
        match character {
            '\t' => line += &" ".repeat(TAB - line.len() % TAB),
            blank if blank.is_whitespace() => line.push(' '),
            other => line.push(other),
        }
    }
    printable(&line)
}
