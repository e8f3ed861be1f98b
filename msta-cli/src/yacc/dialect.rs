//! Decides what is meant where Bison and MSTA give one spelling different meanings.

use std::collections::HashSet;

use msta_core::ast::Input;

use super::literals;
use super::token::{Kind, Token};

/// The directives that mark a file as written for the original MSTA, whose rule for precedence
/// differs from yacc's. `%la` and `%lr` are not among them: people add these to yacc files on
/// msta's advice, and that must not change how precedence works.
const MSTA_DIRECTIVES: &[&str] = &["%scanner", "%local", "%import", "%export"];

/// The number of tokens in `[name]`.
const BRACKETED_LENGTH: usize = 3;

/// Decides whether each `[name]` is Bison's named reference or MSTA's option, and each `a-b` a
/// name or a range. A named reference becomes one token, and a range becomes three.
pub fn disambiguate(text: &str, tokens: &[Token]) -> Vec<Token> {
    let rules = tokens.iter().position(|token| token.kind == Kind::Mark("%%")).unwrap_or(0);
    let is_head = |at: usize| {
        let after = &tokens[at + 1..];
        let colon = bracketed_name(after).map_or(0, |_| BRACKETED_LENGTH);
        after[colon].kind == Kind::Mark(":")
    };
    let is_defined = |&at: &usize| tokens[at].kind == Kind::Name && (at < rules || is_head(at));
    let symbols: HashSet<&str> =
        (0..tokens.len()).filter(is_defined).map(|at| tokens[at].text(text)).collect();
    let mentioned = mentioned_names(text, tokens);
    // Square brackets prove nothing yet, since they may all turn out to be named references.
    let is_bracket = |kind| matches!(kind, Kind::Mark("[" | "]"));
    let has_patterns =
        tokens.iter().any(|token| is_pattern_mark(token.kind) && !is_bracket(token.kind));
    let mut result = tokens[..rules].to_vec();
    let mut rest = &tokens[rules..];
    while let [token, after @ ..] = rest {
        rest = after;
        match range_in(text, *token, &symbols) {
            Some(parts) => result.extend(parts),
            None => result.push(*token),
        }
        if matches!(token.kind, Kind::Name | Kind::Character | Kind::String | Kind::Code)
            && let Some(name) = bracketed_name(after)
        {
            let word = name.text(text);
            let looks_like_reference = token.end == after[0].start || mentioned.contains(word);
            if after[BRACKETED_LENGTH].kind == Kind::Mark(":")
                || (looks_like_reference && !(has_patterns && symbols.contains(word)))
            {
                result.push(Token { kind: Kind::Reference, ..name });
                rest = &after[BRACKETED_LENGTH..];
            }
        }
    }
    result
}

fn bracketed_name(tokens: &[Token]) -> Option<Token> {
    let [open, name, close, ..] = tokens else { return None };
    ([open.kind, name.kind, close.kind] == [Kind::Mark("["), Kind::Name, Kind::Mark("]")])
        .then_some(*name)
}

/// The names in the `$name`, `@name` and `$[name]` of all actions.
fn mentioned_names<'t>(text: &'t str, tokens: &[Token]) -> HashSet<&'t str> {
    let actions = tokens.iter().filter(|token| token.kind == Kind::Code);
    let mentions = actions.flat_map(|action| action.text(text).split(['$', '@']).skip(1));
    let name = |mention: &'t str| {
        let typed = mention.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let mention = typed.map_or(mention, |(_, rest)| rest);
        match mention.strip_prefix('[') {
            Some(rest) => rest.split(']').next(),
            None => mention.split(|each: char| !each.is_ascii_alphanumeric() && each != '_').next(),
        }
    };
    mentions.filter_map(name).collect()
}

/// `A-Z` is a range if there is no symbol of that name, and there are `A` and `Z`.
fn range_in(text: &str, token: Token, symbols: &HashSet<&str>) -> Option<[Token; 3]> {
    let word = token.text(text);
    let (low, high) = word.split_once('-').filter(|_| token.kind == Kind::Name)?;
    let dash = token.start + low.len();
    (!symbols.contains(word) && symbols.contains(low) && symbols.contains(high)).then_some([
        Token { end: dash, ..token },
        Token { kind: Kind::Mark("-"), start: dash, end: dash + 1 },
        Token { start: dash + 1, ..token },
    ])
}

/// Returns true for the punctuation that only MSTA has in its rules, such as `*`, `(` and `@`.
pub fn is_pattern_mark(kind: Kind) -> bool {
    match kind {
        Kind::Mark("%%" | ":" | ";" | "|" | "=") => false,
        other => matches!(other, Kind::Mark(_)),
    }
}

fn has_directive(text: &str, tokens: &[Token], names: &[&str]) -> bool {
    tokens.iter().any(|token| token.kind == Kind::Directive && names.contains(&token.text(text)))
}

/// Returns true if the file uses notation that only MSTA has, so that no yacc could read it.
pub fn is_for_msta(text: &str, tokens: &[Token]) -> bool {
    let mut rules = tokens.iter().skip_while(|token| token.kind != Kind::Mark("%%"));
    rules.any(|token| is_pattern_mark(token.kind)) || has_directive(text, tokens, MSTA_DIRECTIVES)
}

/// Returns what the grammar reads. A parser reads tokens. A scanner reads bytes, as in MSTA, or
/// text if one of its literals does not fit in bytes.
pub fn input(text: &str, tokens: &[Token]) -> Input {
    let is_wide = |token: &Token| {
        matches!(token.kind, Kind::Character | Kind::String) && literals::is_wide(token.text(text))
    };
    match has_directive(text, tokens, &["%scanner"]) {
        false => Input::Abstract,
        true if tokens.iter().any(is_wide) => Input::Text,
        true => Input::Bytes,
    }
}
