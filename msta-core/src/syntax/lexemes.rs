//! Reads how a `%token` or a `%skip` is recognised: its pattern, its action and its change of mode.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::declarations::DIRECTIVES;
use super::{Reader, Reported};
use crate::ast::{Lexeme, Matcher, Switch};
use crate::diagnostic::{Diagnostic, Origin};

impl Reader {
    pub(super) fn lexeme(&mut self, cursor: &mut Cursor) -> Result<Lexeme, Reported> {
        let start = cursor.position;
        let matcher = if self.has_rust_patterns {
            self.rust_pattern(cursor)
        } else {
            self.text_pattern(cursor)
        };
        let origin = self.origin_since(cursor, start);
        self.lexeme_ending(cursor, matcher, origin)
    }

    fn text_pattern(&mut self, cursor: &mut Cursor) -> Matcher {
        match self.literal(cursor) {
            Some(raw) if raw.written.starts_with('r') || raw.written.starts_with("br") => {
                Matcher::Regex {
                    source: String::from_utf8_lossy(&raw.bytes).into_owned(),
                    written: raw.written,
                }
            }
            Some(literal) => Matcher::Literal(literal),
            None => {
                let origin = self.here(cursor);
                let error = Diagnostic::error(
                    origin,
                    "expected a literal, or a regular expression in a raw string",
                );
                self.report(error.help(
                    "for Rust patterns over your own lexer's tokens, declare `%input <YourToken>`",
                ));
                // It was probably meant as a Rust pattern, so that much is passed over.
                self.rust_pattern(cursor);
                Matcher::Broken
            }
        }
    }

    /// Reads a Rust pattern and its `if` guard, without parsing either.
    fn rust_pattern(&mut self, cursor: &mut Cursor) -> Matcher {
        let ends =
            |cursor: &Cursor| cursor.at_end() || cursor.is(0, ';') || cursor.is_operator(0, "=>");
        let start = cursor.position;
        while !ends(cursor) && !cursor.is(0, '%') && cursor.word(0) != Some("if") {
            cursor.skip_token_or_fragment();
        }
        if cursor.position == start {
            if self.has_rust_patterns {
                self.expected(cursor, "a Rust pattern");
            }
            return Matcher::Broken;
        }
        let pattern = self.code(cursor.since(start));
        let mut guard = None;
        if cursor.eat_word("if") {
            let start = cursor.position;
            // In a guard, `%` is more often a remainder than the start of a directive.
            let directive = |cursor: &Cursor| {
                cursor.is(0, '%') && cursor.word(1).is_some_and(|word| DIRECTIVES.contains(&word))
            };
            while !ends(cursor) && !directive(cursor) && !cursor.at_section_mark() {
                cursor.skip_token_or_fragment();
            }
            guard = Some(self.code(cursor.since(start)));
        }
        Matcher::Rust { pattern, guard }
    }

    /// Reads the action and the change of mode that may follow a pattern, in either order.
    pub(super) fn lexeme_ending(
        &mut self,
        cursor: &mut Cursor,
        matcher: Matcher,
        origin: Origin,
    ) -> Result<Lexeme, Reported> {
        let mut lexeme = Lexeme { matcher, origin, action: None, switch: None };
        loop {
            if lexeme.action.is_none() && cursor.eat("=>") {
                let body = cursor
                    .eat_group(Delimiter::Brace)
                    .ok_or_else(|| self.expected(cursor, "an action in braces"))?;
                lexeme.action = Some(self.action(&body));
            } else if lexeme.switch.is_none() && cursor.eat_directive("pop") {
                lexeme.switch = Some(Switch::Pop);
            } else if lexeme.switch.is_none() && cursor.eat_directive("push") {
                let mode =
                    self.name(cursor).ok_or_else(|| self.expected(cursor, "the name of a mode"))?;
                lexeme.switch = Some(Switch::Push(mode));
            } else {
                return Ok(lexeme);
            }
        }
    }
}
