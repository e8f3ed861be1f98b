//! Decides what is meant where Bison and MSTA give one spelling different meanings.

use std::collections::HashSet;

use msta_core::ast::Input;

use super::literals;
use super::token::{Kind, Token};
use crate::message::Message;
use crate::source::Span;

/// The directives that mark a file as written for the original MSTA, whose rule for precedence
/// differs from yacc's. `%la` and `%lr` are not among them: people add these to yacc files on
/// msta's advice, and that must not change how precedence works.
const MSTA_DIRECTIVES: &[&str] = &["%scanner", "%local", "%import", "%export"];

/// The number of tokens in `[name]`.
const BRACKETED_LENGTH: usize = 3;

/// Decides whether each `[name]` is Bison's named reference or MSTA's option, and each `a-b` or
/// `a-` a name or a range. A named reference becomes one token, and a range is cut at its dash.
///
/// Adds a warning for each `[name]` that the rest of the file leaves in doubt.
pub fn disambiguate(text: &str, tokens: &[Token], warnings: &mut Vec<Message>) -> Vec<Token> {
    let symbols = symbol_names(text, tokens);
    let mentioned = mentioned_names(text, tokens);
    let tokens: Vec<Token> =
        tokens.iter().flat_map(|&token| cut_at_last_dash(text, token, &symbols)).collect();
    // Square brackets prove nothing yet, since they may all turn out to be named references.
    let is_bracket = |kind| matches!(kind, Kind::Mark("[" | "]"));
    let has_patterns =
        tokens.iter().any(|token| is_pattern_mark(token.kind) && !is_bracket(token.kind));
    let suits_bison = !is_for_msta(text, &rewrite(text, &tokens, &symbols, |_| true));
    // A bracket that names no symbol may be a misspelt option, unless the file has references.
    let mut has_sure_reference = false;
    let mut unexplained = Vec::new();
    let tokens = rewrite(text, &tokens, &symbols, |bracket| {
        let is_symbol = symbols.contains(bracket.name);
        if bracket.is_in_head || bracket.touches || mentioned.contains(bracket.name) {
            has_sure_reference |= !is_symbol;
            return bracket.is_in_head || !(has_patterns && is_symbol);
        }
        match (suits_bison, is_symbol) {
            (false, _) => {}
            (true, true) => warnings.push(bracket.read_as_option()),
            (true, false) => unexplained.push(bracket.read_as_reference()),
        }
        suits_bison && !is_symbol
    });
    if !has_sure_reference {
        warnings.extend(unexplained);
    }
    tokens
}

/// A `[name]` that stands where Bison allows a named reference.
struct Bracket<'t> {
    name: &'t str,
    span: Span,
    /// There is no blank between it and the symbol before it.
    touches: bool,
    /// The `:` of a rule follows it.
    is_in_head: bool,
}

impl Bracket<'_> {
    fn read_as_option(&self) -> Message {
        let name = self.name;
        Message::warning(
            self.span.clone(),
            &format!("the dialects differ here: `[{name}]` is read as MSTA's optional `{name}`"),
            &format!(
                "in Bison it names the symbol before it; for that, remove the blank before `[`, \
                 and for an option without this warning, write `{name}?`"
            ),
        )
    }

    fn read_as_reference(&self) -> Message {
        let name = self.name;
        Message::warning(
            self.span.clone(),
            &format!("the dialects differ here: `[{name}]` is read as Bison's named reference"),
            &format!(
                "in MSTA it is an option, but there is no token or rule named `{name}`; \
                 for a reference without this warning, remove the blank before `[`"
            ),
        )
    }
}

/// Cuts up the ranges in the rules, and makes one token of each bracket that `is_reference`.
fn rewrite<'t>(
    text: &'t str,
    tokens: &[Token],
    symbols: &HashSet<&str>,
    mut is_reference: impl FnMut(Bracket<'t>) -> bool,
) -> Vec<Token> {
    let (declarations, mut rest) = tokens.split_at(rules_start(tokens));
    let mut result = declarations.to_vec();
    while let [token, after @ ..] = rest {
        rest = after;
        match range_in(text, *token, symbols) {
            Some(parts) => result.extend(parts),
            None => result.push(*token),
        }
        if matches!(token.kind, Kind::Name | Kind::Character | Kind::String | Kind::Code)
            && let Some(name) = bracketed_name(after)
            && let ([open, .., close], beyond) = after.split_at(BRACKETED_LENGTH)
            && is_reference(Bracket {
                name: name.text(text),
                span: open.start..close.end,
                touches: token.end == open.start,
                is_in_head: beyond[0].kind == Kind::Mark(":"),
            })
        {
            result.push(Token { kind: Kind::Reference, ..name });
            rest = beyond;
        }
    }
    result
}

fn rules_start(tokens: &[Token]) -> usize {
    tokens.iter().position(|token| token.kind == Kind::Mark("%%")).unwrap_or(0)
}

/// The names in the declarations, those of the rules, and `error`.
fn symbol_names<'t>(text: &'t str, tokens: &[Token]) -> HashSet<&'t str> {
    let rules = rules_start(tokens);
    let is_head = |at: usize| {
        let after = &tokens[at + 1..];
        let colon = bracketed_name(after).map_or(0, |_| BRACKETED_LENGTH);
        after[colon].kind == Kind::Mark(":")
    };
    let is_defined = |&at: &usize| tokens[at].kind == Kind::Name && (at < rules || is_head(at));
    let defined = (0..tokens.len()).filter(is_defined).map(|at| tokens[at].text(text));
    defined.chain(["error"]).collect()
}

/// `A-` starts a range if there is no symbol of that name, and there is `A`.
fn cut_at_last_dash(
    text: &str,
    token: Token,
    symbols: &HashSet<&str>,
) -> impl Iterator<Item = Token> + use<> {
    let word = token.text(text);
    let is_low =
        |low: &&str| token.kind == Kind::Name && !symbols.contains(word) && symbols.contains(low);
    let dash = word.strip_suffix('-').filter(is_low).map(|low| token.start + low.len());
    let mark = dash.map(|start| Token { kind: Kind::Mark("-"), start, ..token });
    [Token { end: dash.unwrap_or(token.end), ..token }].into_iter().chain(mark)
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
        Kind::Mark("%%" | ":" | ";" | "|" | "=" | "=>") => false,
        other => matches!(other, Kind::Mark(_)),
    }
}

fn has_directive(text: &str, tokens: &[Token], names: &[&str]) -> bool {
    tokens
        .iter()
        .any(|token| token.kind == Kind::Directive && names.contains(&&*token.directive(text)))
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
