//! Finds what in an action may be a mistake that rustc would explain badly: a method of `yy` that
//! does not exist there, or a count such as the `{6}` of `HEX{6}`. Lowering then decides, since it
//! knows the action's place and type.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use super::Reader;
use super::cursor::Cursor;
use super::effects::is_standard_macro;
use crate::ast::{Action, Name, Suspect};

/// `yy.name`
struct Access {
    name: String,
    span: Span,
    is_called: bool,
    /// The literal that the result is compared with.
    compared: Option<Literal>,
}

impl Reader {
    /// Notes the suspects in `action`, which stands in `braces` and is not nested too deeply.
    pub(super) fn note_suspects(&mut self, action: &Action, braces: &Group) {
        if action.text.starts_with(|first: char| first.is_ascii_digit()) {
            let mut cursor = Cursor::inside(braces);
            let has_least = self.optional_number(&mut cursor).is_some();
            let is_range = cursor.eat(",");
            self.optional_number(&mut cursor);
            if has_least && cursor.at_end() {
                let count = Suspect::Count { origin: action.origin, is_range };
                self.document.suspects.push((action.id, count));
            }
        }
        let mut accesses = Vec::new();
        if action.traits.uses_yy
            && !self.bound_names.iter().any(|name| name == "yy")
            && find_accesses(braces.stream(), None, &mut accesses).is_ok()
        {
            for Access { name, span, is_called, compared } in accesses {
                if let Some(literal) = compared.filter(|_| name == "peek") {
                    let origin = self.origin(literal.span(), literal.span());
                    let written = Name { text: literal.to_string(), origin };
                    self.document.suspects.push((action.id, Suspect::BareLiteral(written)));
                }
                let name = Name { text: name, origin: self.origin(span, span) };
                self.document.suspects.push((action.id, Suspect::Method { name, is_called }));
            }
        }
    }
}

/// The action may have a variable of its own named `yy`, or code that is never compiled.
struct InDoubt;

/// `previous_word` is the word before the next token, if at most a `!` and brackets lie between.
fn find_accesses(
    tokens: TokenStream,
    mut previous_word: Option<String>,
    accesses: &mut Vec<Access>,
) -> Result<(), InDoubt> {
    let mut cursor = Cursor::of_rust(tokens, Span::call_site());
    while let Some(tree) = cursor.tree(0) {
        if cursor.is(0, '#') {
            return Err(InDoubt);
        } else if cursor.at_macro_call()
            && !cursor.name(0).is_some_and(|name| is_standard_macro(name) && name != "stringify")
        {
            // A macro can do anything with its arguments, but what it binds stays inside it unless
            // it is given the name.
            if super::find_word(&cursor.ahead(0, ["name", "!", "(…)"].len()), "yy").is_some() {
                return Err(InDoubt);
            }
        } else if cursor.is(0, '.') && cursor.name(1) == Some("yy") {
            // This is a field of something else.
            cursor.skip(1);
        } else if cursor.name(0) == Some("yy") {
            let name = cursor.name(2).filter(|_| cursor.is(1, '.')).ok_or(InDoubt)?.to_owned();
            let is_called =
                cursor.group(3, Delimiter::Parenthesis).is_some() || cursor.is_operator(3, "::");
            let compared = compared_literal(&cursor, previous_word.as_deref());
            cursor.skip(["yy", "."].len());
            accesses.push(Access { name, span: cursor.span(), is_called, compared });
        } else if cursor.is_operator(0, "::") && cursor.name(2) == Some("yy") {
            return Err(InDoubt);
        } else if let TokenTree::Group(group) = tree {
            find_accesses(group.stream(), previous_word.take(), accesses)?;
        }
        if !cursor.is(0, '!') {
            previous_word = cursor.word(0).map(str::to_owned);
        }
        cursor.skip(1);
    }
    Ok(())
}

/// The literal that the call `yy.name(…)`, which comes next, is compared or first matched with.
fn compared_literal(cursor: &Cursor, previous_word: Option<&str>) -> Option<Literal> {
    let after = ["yy", ".", "name", "(…)"].len();
    let compares = cursor.is_operator(after, "==") || cursor.is_operator(after, "!=");
    let at = match previous_word {
        _ if compares => after + "==".len(),
        Some("matches") if cursor.is(after, ',') => after + ",".len(),
        Some("match") => {
            return Cursor::inside(cursor.group(after, Delimiter::Brace)?).literal(0).cloned();
        }
        _ => return None,
    };
    cursor.literal(at).filter(|_| !cursor.is(at + 1, '.')).cloned()
}
