//! Writes what stands before the macro's `%%`.

use msta_core::ast::{Associativity, Declaration, Lookahead, Name};

use super::rules::comment_text;
use super::target::Target;
use super::{Directives, Writer};
use crate::summary::depth;

/// Lists of symbols are broken after this many characters.
const WIDTH: usize = 84;

impl Writer<'_> {
    pub(super) fn header(&self) -> String {
        let file = self.file_name.replace('`', "'");
        format!("/// Converted from `{file}`.\n{}", Target::of(self.document).header())
    }

    pub(super) fn settings(&self, directives: &Directives) -> String {
        let settings = &self.document.settings;
        let is_level = |declaration| matches!(declaration, &Declaration::Precedence(..));
        let has_levels = self.document.declarations.iter().any(is_level);
        let lints: Vec<&str> = directives.allowed.iter().map(|lint| lint.name()).collect();
        let lines = [
            (settings.yacc && has_levels, "%yacc".to_owned()),
            (settings.lr, "%lr".to_owned()),
            (
                directives.lookahead != Lookahead::default(),
                format!("%la {}", depth(directives.lookahead)),
            ),
            (directives.shift_reduce > 0, format!("%expect {}", directives.shift_reduce)),
            (directives.reduce_reduce > 0, format!("%expect-rr {}", directives.reduce_reduce)),
            (!lints.is_empty(), format!("%allow {}", lints.join(" "))),
        ];
        lines.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, line)| line + "\n").collect()
    }

    /// Writes the `%token` lines, and the other directives that name symbols.
    pub(super) fn symbols(&self) -> String {
        let mut text = self.tokens();
        let names = |names: &[Name]| {
            names.iter().map(|name| self.names.name(&name.text).to_owned()).collect()
        };
        for declaration in &self.document.declarations {
            let (directive, words): (&str, Vec<String>) = match declaration {
                Declaration::Precedence(associativity, tokens) => {
                    let symbols = tokens.iter().map(|token| self.names.symbol(&token.symbol));
                    (level_directive(*associativity), symbols.collect())
                }
                Declaration::Start(rules) => ("%start", names(rules)),
                Declaration::Inline(rules) => ("%inline", names(rules)),
                _ => continue,
            };
            text += &format!("{directive} {}\n", wrapped(words).join("\n    "));
        }
        text
    }

    /// Writes consecutive tokens that had the same `<tag>` together, with the tag as a comment.
    fn tokens(&self) -> String {
        let tag = |written: &str| self.extras.tags.get(written);
        let mut text = String::new();
        for run in self.names.variants.chunk_by(|one, other| tag(one.written) == tag(other.written))
        {
            let words = run.iter().map(|variant| {
                let parts = [
                    Some(variant.name.clone()),
                    variant.code.map(|code| code.to_string()),
                    variant.alias.clone(),
                ];
                parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
            });
            for line in wrapped(words.collect()) {
                text += &format!("%token {line}{}\n", self.tag_comment(run[0].written));
            }
        }
        text
    }

    pub(super) fn tag_comment(&self, symbol: &str) -> String {
        self.extras
            .tags
            .get(symbol)
            .map_or_else(String::new, |tag| format!(" // {}", comment_text(tag)))
    }
}

fn level_directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Nonassoc => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}

fn wrapped(words: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}
