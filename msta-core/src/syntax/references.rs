//! Finds `$1`, `@name` and `token!(X)` among the tokens of an action, and replaces them.

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::cursor::Cursor;
use crate::ast::Place;

/// Words after which `@` and `!` start an operand. After any other they make a binding or a macro
/// call.
pub(super) const KEYWORDS: &[&str] =
    &["return", "break", "in", "if", "else", "match", "while", "mut"];

/// Whether an `@` after the next token would be Rust's own, as in `n @ 1..=9`.
pub(super) fn is_operand(cursor: &Cursor) -> bool {
    cursor.word(0).is_some_and(|word| !KEYWORDS.contains(&word))
}

/// Where the body is, if a `macro_rules! name` starts here. Each `$` in it is the macro's own.
pub(super) fn macro_body_after(cursor: &Cursor) -> Option<usize> {
    let is_definition =
        cursor.word(0) == Some("macro_rules") && cursor.is(1, '!') && cursor.word(2).is_some();
    is_definition.then_some(cursor.position + 3)
}

pub(super) struct Found {
    pub kind: FoundKind,
    /// In tokens.
    pub length: usize,
    /// The `0` of `$1.0`, which Rust reads as one number. It is empty for `$1.`.
    field: Option<String>,
}

pub(super) enum FoundKind {
    Value(Place),
    Span(Place),
    Token(Group),
}

pub(super) fn reference_at(cursor: &Cursor, after_operand: bool) -> Option<Found> {
    let is_value = match cursor.punct(0) {
        Some('$') => true,
        Some('@') if !after_operand => false,
        None if cursor.word(0) == Some("token") && cursor.is(1, '!') => {
            let group = cursor.group(2, Delimiter::Parenthesis)?.clone();
            return Some(Found { kind: FoundKind::Token(group), length: 3, field: None });
        }
        _ => return None,
    };
    let mut at = if is_value && cursor.is(1, '<') { cursor.closing_angle(1)? + 1 } else { 1 };
    let mut field = None;
    let place = if cursor.is(at, '$') {
        Place::Whole
    } else if let Some(word) = cursor.word(at) {
        Place::Named(word.trim_start_matches("r#").to_owned())
    } else {
        let negative = cursor.is(at, '-');
        at += usize::from(negative);
        let text = cursor.literal(at)?.to_string();
        let (number, rest) = text
            .split_once('.')
            .map_or((text.as_str(), None), |(number, rest)| (number, Some(rest)));
        field = rest.map(str::to_owned);
        let number = i32::from(number.parse::<u16>().ok()?);
        Place::Number(if negative { -number } else { number })
    };
    let kind = if is_value { FoundKind::Value(place) } else { FoundKind::Span(place) };
    Some(Found { kind, length: at + 1, field })
}

/// Puts `replacement()` in the place of each reference, in the order of `Action::references`.
pub fn substitute_references(
    body: TokenStream,
    replacement: &mut dyn FnMut() -> TokenStream,
) -> TokenStream {
    let mut cursor = Cursor::of_rust(body, Span::call_site());
    let mut output: Vec<TokenTree> = Vec::new();
    let mut after_operand = false;
    let mut macro_body = None;
    while let Some(tree) = cursor.tree(0) {
        macro_body = macro_body_after(&cursor).or(macro_body);
        if let Some(found) = reference_at(&cursor, after_operand) {
            output.extend(replacement());
            cursor.skip(found.length - 1);
            if let Some(field) = found.field {
                let mut dot = Punct::new('.', Spacing::Alone);
                dot.set_span(cursor.span());
                output.push(dot.into());
                output.extend(field.parse().map(|index| {
                    let mut index = Literal::usize_unsuffixed(index);
                    index.set_span(cursor.span());
                    TokenTree::from(index)
                }));
            }
            after_operand = false;
        } else {
            output.push(match tree {
                TokenTree::Group(group) if macro_body != Some(cursor.position) => {
                    let mut copy = Group::new(
                        group.delimiter(),
                        substitute_references(group.stream(), replacement),
                    );
                    copy.set_span(group.span());
                    copy.into()
                }
                other => other.clone(),
            });
            after_operand = is_operand(&cursor);
        }
        cursor.skip(1);
    }
    output.into_iter().collect()
}
