//! Tells Rust's `%` from the start of a directive, in the `if` guard of a token's Rust pattern.
//!
//! Nothing marks the end of such a guard, and a variable may have the name of a directive, as in
//! `n % start == 0`. So `%` and such a name end the guard only if the directive could go on with
//! what follows.

use proc_macro2::{Delimiter, TokenTree};

use super::Reader;
use super::cursor::Cursor;
use super::declarations::DIRECTIVES;
use super::fragments::mark;
use super::scanning::SCANNING;

const WITHOUT_ARGUMENT: &[&str] = &["lr", "yacc", "trace"];

/// The directives whose argument may start with `<T>`.
const WITH_TYPE: &[&str] =
    &["token", "left", "right", "nonassoc", "precedence", "type", "input", "scanner", "error"];

/// What the divisor can be cast to. After any other word, `as` is the name of a symbol.
#[rustfmt::skip]
const NUMBER_TYPES: &[&str] = &[
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64", "_",
];

/// How far ahead the argument of a directive starts.
const ARGUMENT: usize = ["%", "name"].len();

impl Reader {
    /// Whether a directive comes next, and not a remainder.
    pub(super) fn at_directive_after_guard(&mut self, cursor: &Cursor) -> bool {
        if let Some(block) = cursor.group(1, Delimiter::Brace).filter(|_| cursor.is(0, '%')) {
            // Only the block of `%{ … %}` ends in a `%`.
            return mark(block.stream().into_iter().last().as_ref()) == Some('%');
        }
        let name = cursor.word(1).filter(|name| cursor.is(0, '%') && DIRECTIVES.contains(name));
        let Some(name) = name else { return false };
        match cursor.tree(ARGUMENT) {
            // These are refused with token input, so before any cast they are a variable.
            Some(TokenTree::Ident(word))
                if word == "as" && (SCANNING.contains(&name) || name == "tree") =>
            {
                false
            }
            // After the symbol of these two comes a string or an arrow, and no type.
            Some(TokenTree::Ident(word))
                if word == "as" && matches!(name, "describe" | "missing") =>
            {
                cursor.word(ARGUMENT + 1).is_none()
            }
            Some(TokenTree::Ident(word)) => {
                word != "as"
                    || !cursor.word(ARGUMENT + 1).is_some_and(|ty| NUMBER_TYPES.contains(&ty))
            }
            Some(TokenTree::Literal(_)) => true,
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                matches!(name, "local" | "import" | "export")
            }
            Some(TokenTree::Group(_)) => name == "skip",
            Some(TokenTree::Punct(next)) => match next.as_char() {
                '%' | ';' => WITHOUT_ARGUMENT.contains(&name),
                '#' => WITHOUT_ARGUMENT.contains(&name) || name == "input",
                '<' => (WITH_TYPE.contains(&name) || name == "skip") && self.at_type(cursor),
                '*' => name == "la",
                '-' => {
                    name == "skip" || name == "expect" && cursor.word(ARGUMENT + 1) == Some("rr")
                }
                // These can start a Rust pattern.
                '&' | '|' | ':' => name == "skip",
                '.' => name == "skip" && cursor.is_operator(ARGUMENT, ".."),
                _ => false,
            },
            None => WITHOUT_ARGUMENT.contains(&name),
        }
    }

    /// Whether the `<` after the name opens a type, and is not a comparison.
    fn at_type(&mut self, cursor: &Cursor) -> bool {
        cursor.closing_angle(ARGUMENT).is_some_and(|close| {
            let is_qualified = (ARGUMENT..close).any(|at| cursor.word(at) == Some("as"));
            (is_qualified && cursor.is_operator(close + 1, "::"))
                || self.type_text(&cursor.ahead(ARGUMENT + 1, close)).is_ok()
        })
    }
}
