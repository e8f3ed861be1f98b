//! Describes the built-in lexer: its named parts, its patterns, and the tokens of `%indent`.

use msta_core::ast::{Document, Matcher, Scanning, Switch};
use msta_core::grammar::{Bracket, Grammar, TokenId};
use msta_core::pipeline::Compiled;
use msta_core::semantics::{Lexeme, Semantics};

use super::line::{Line, Row, aligned};
use crate::source::printable;

/// A line for each part and pattern, except for a literal of which there is nothing to say. There
/// are none if the grammar has no lexer.
pub(super) fn scanning_lines(document: &Document, compiled: &Compiled) -> Vec<Line<'static>> {
    let Compiled { grammar, semantics, .. } = compiled;
    let mut rows = Vec::new();
    for (_, scanning) in document.scanning() {
        if let Scanning::Pattern(name, matcher) = scanning {
            rows.extend(written(matcher).map(|it| row(&format!("%pattern {}", name.text), it)));
        }
    }
    let mut modes: Vec<Vec<&str>> = vec![Vec::new(); semantics.lexemes.len()];
    for mode in &semantics.modes {
        mode.lexemes.iter().for_each(|id| modes[id.index()].push(&mode.name));
    }
    for (lexeme, modes) in semantics.lexemes.iter().zip(&modes) {
        let Some(pattern) = written(&lexeme.matcher) else { continue };
        let name = lexeme.token.map_or("%skip", |token| &grammar.tokens[token].name);
        let mut parts: Vec<String> =
            (name != pattern).then(|| pattern.into()).into_iter().collect();
        parts.extend(lexeme_facts(lexeme, modes, semantics));
        parts.extend(lexeme.token.into_iter().flat_map(|token| token_facts(token, grammar)));
        rows.extend((!parts.is_empty()).then(|| row(name, &parts.join("; "))));
    }
    if let Some(layout) = grammar.layout {
        for (token, does) in [(layout.indent, "opens"), (layout.dedent, "closes")] {
            rows.push(row(&grammar.tokens[token].name, &format!("{does} an indented block")));
        }
    }
    aligned(rows)
}

fn row(name: &str, description: &str) -> Row<'static> {
    (printable(name), Line::new(printable(description)))
}

fn written(matcher: &Matcher) -> Option<&str> {
    match matcher {
        Matcher::Literal(literal) => Some(&literal.written),
        Matcher::Regex { written, .. } => Some(written),
        Matcher::Rust { .. } | Matcher::Elsewhere | Matcher::Broken => None,
    }
}

fn lexeme_facts(lexeme: &Lexeme, modes: &[&str], semantics: &Semantics) -> Vec<String> {
    let switch = lexeme.switch.map(|switch| match switch {
        Switch::Push(mode) => format!("%push {}", semantics.modes[mode.index()].name),
        Switch::Begin(mode) => format!("%begin {}", semantics.modes[mode.index()].name),
        Switch::Pop => "%pop".to_owned(),
    });
    let noun = if modes.len() == 1 { "mode" } else { "modes" };
    let facts = [
        lexeme.ignores_case.then(|| "any case".to_owned()),
        lexeme.guard.as_ref().map(|_| "has a guard".to_owned()),
        (semantics.modes.len() > 1).then(|| format!("in {noun} {}", modes.join(", "))),
        switch,
    ];
    facts.into_iter().flatten().collect()
}

fn token_facts(id: TokenId, grammar: &Grammar) -> impl Iterator<Item = String> {
    let token = &grammar.tokens[id];
    let facts = [
        token.is_contextual.then(|| "contextual".to_owned()),
        token.fallback.map(|fallback| format!("falls back to {}", grammar.tokens[fallback].name)),
        grammar.layout.filter(|it| it.line_end == id).map(|_| "ends a line".to_owned()),
        token.bracket.map(|bracket| match bracket {
            Bracket::Opener => "opens brackets".to_owned(),
            Bracket::Closer => "closes brackets".to_owned(),
        }),
    ];
    facts.into_iter().flatten()
}
