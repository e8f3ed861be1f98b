//! How messages name symbols, alternatives and places, so that all of them do it alike.

use crate::grammar::{Grammar, ProductionId, RuleKind, Symbol, TokenId};

use super::recogniser::Sentence;

/// The most characters shown of a pattern that stands for a name.
const NAME_WIDTH: usize = 48;

/// The name of `symbol`. A long pattern is cut short.
pub(super) fn name(grammar: &Grammar, symbol: Symbol) -> String {
    let name = grammar.name(symbol);
    match symbol {
        Symbol::Token(TokenId::END) => "<end of input>".to_owned(),
        Symbol::Rule(rule) if grammar.rules[rule].kind == RuleKind::Helper => {
            shorten(name, NAME_WIDTH)
        }
        _ => name.to_owned(),
    }
}

/// With blanks between them.
pub(super) fn names(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let mut names = Vec::new();
    for &token in tokens {
        names.push(name(grammar, Symbol::Token(token)));
    }
    names.join(" ")
}

/// The end of a help whose fix has this `loss`. It is empty if there is none.
pub(super) fn caveat(grammar: &Grammar, loss: Option<&Sentence>) -> String {
    let Some(Sentence { start, tokens }) = loss else { return String::new() };
    let input = match grammar.starts.len() {
        1 => "input".to_owned(),
        _ => format!("`{}`", grammar.rules[grammar.starts[*start].rule].name),
    };
    match tokens[..] {
        [] => format!("; but then an empty {input} is a syntax error"),
        _ => format!("; but then this {input} is a syntax error: {}", names(grammar, tokens)),
    }
}

/// Cuts words out of the middle of a text that is wider than `width`.
fn shorten(text: &str, width: usize) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    // How many words fit into half the width, of those that `nth` counts from one end.
    let fitting = |nth: &dyn Fn(usize) -> usize| {
        let mut used = 0;
        let is_beyond = |count| {
            used += words[nth(count)].chars().count() + 1;
            used > width / 2
        };
        (0..words.len()).position(is_beyond).unwrap_or(words.len()).max(1)
    };
    let (head, tail) = (fitting(&|at| at), fitting(&|at| words.len() - 1 - at));
    if text.chars().count() <= width || head + tail >= words.len() {
        return text.to_owned();
    }
    format!("{} … {}", words[..head].join(" "), words[words.len() - tail..].join(" "))
}

/// Where a conflict on `token` is, such as "on '+'".
pub(super) fn place(grammar: &Grammar, token: TokenId) -> String {
    match token {
        TokenId::END => "at the end of the input".to_owned(),
        _ => format!("on {}", grammar.tokens[token].name),
    }
}

/// An alternative as `rule : symbols`, or the pattern that a helper's production belongs to.
pub(super) fn quote(grammar: &Grammar, id: ProductionId) -> String {
    const WIDTH: usize = 100;
    let rule = grammar.productions[id].rule;
    match grammar.rules[rule].kind {
        RuleKind::Helper | RuleKind::Action => {
            format!("`{}`", name(grammar, Symbol::Rule(rule)))
        }
        _ => format!("`{}`", shorten(&grammar.spell_production(id), WIDTH)),
    }
}

/// Such as "1 token" or "2 tokens".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
