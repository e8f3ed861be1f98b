//! The ways in which a word can name a token.

use std::collections::HashMap;

use msta_core::grammar::{Token, TokenId};
use msta_core::pipeline::Compiled;

/// The ways to write a token: without its quotes and escapes, as its alias, as its alias in quotes,
/// without its quotes, and by its name. If one word could mean two tokens, the later way wins.
const WAYS: [fn(&Token) -> Option<String>; 5] = [
    |token| unescaped(unquoted(&token.name)),
    |token| Some(token.shown.clone()),
    |token| (token.shown != token.name).then(|| format!("\"{}\"", token.shown)),
    |token| Some(unquoted(&token.name).to_owned()),
    |token| Some(token.name.clone()),
];

pub(super) fn spellings(compiled: &Compiled) -> HashMap<String, TokenId> {
    let tokens = compiled.grammar.tokens.iter().zip((0..).map(TokenId));
    let tokens = tokens.filter(|&(_, id)| id != TokenId::END && id != TokenId::ERROR);
    let words = WAYS
        .into_iter()
        .flat_map(|way| tokens.clone().filter_map(move |(token, id)| Some((way(token)?, id))));
    words.collect()
}

/// Replaces `\\`, `\'` and `\"` by what they stand for. Returns `None` if there is another escape.
fn unescaped(text: &str) -> Option<String> {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        plain.push(match character {
            '\\' => characters.next().filter(|next| matches!(next, '\\' | '\'' | '"'))?,
            other => other,
        });
    }
    Some(plain)
}

pub(super) fn unquoted(word: &str) -> &str {
    let within = |quote: char| word.strip_prefix(quote)?.strip_suffix(quote);
    within('\'').or(within('"')).unwrap_or(word)
}
