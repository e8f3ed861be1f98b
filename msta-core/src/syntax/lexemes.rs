//! Reads how a `%token` or a `%skip` is recognised: its pattern, its guard, its action and its
//! change of mode.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Reader, Reported, find_word};
use crate::ast::{Lexeme, Matcher, Name, Switch};
use crate::diagnostic::{Diagnostic, Origin};

/// The directives that may follow a pattern.
pub(super) const LEXEME_ENDINGS: &[&str] = &["push", "pop", "begin", "if"];

impl Reader {
    /// Reads what follows `%skip`. In text, that may start with a name and `=`.
    pub(super) fn skip(&mut self, cursor: &mut Cursor) -> Result<Lexeme, Reported> {
        let has_equals = cursor.is(1, '=') && !cursor.is_operator(1, "=>");
        let lacks_equals = !self.has_rust_patterns && cursor.literal(1).is_some();
        let skip_name = (has_equals || lacks_equals).then(|| self.name(cursor)).flatten();
        if let Some(name) = &skip_name {
            if !cursor.eat("=") {
                self.expected(cursor, "`=` between the name and the pattern");
            } else if self.has_rust_patterns {
                let error = Diagnostic::error(name.origin, "a `%skip` of tokens has no name");
                let note = "that would name leaves for `%tree`, which needs text or bytes";
                self.report(error.note(note).help(format!("remove `{} =`", name.text)));
            }
        }
        Ok(Lexeme { skip_name, ..self.lexeme(cursor)? })
    }

    pub(super) fn lexeme(&mut self, cursor: &mut Cursor) -> Result<Lexeme, Reported> {
        let start = cursor.position;
        let matcher = if self.has_rust_patterns {
            self.rust_pattern(cursor)
        } else {
            self.text_pattern(cursor)
        };
        let origin = self.origin_since(cursor, start);
        self.refuse_choice(cursor);
        self.lexeme_ending(cursor, matcher, origin)
    }

    /// Reports and passes the `| r"b"` of `%token A = r"a" | r"b"`.
    pub(super) fn refuse_choice(&mut self, cursor: &mut Cursor) {
        if cursor.is(0, '|') {
            let error = Diagnostic::error(self.here(cursor), "a pattern is one string");
            self.report(error.help(r#"put the choice inside a regular expression: `r"a|b"`"#));
            while cursor.eat("|") {
                self.literal(cursor);
            }
        }
    }

    pub(super) fn text_pattern(&mut self, cursor: &mut Cursor) -> Matcher {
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
        // An attribute, such as a doc comment, belongs to the next declaration.
        let ends = |cursor: &Cursor| {
            cursor.at_end()
                || cursor.is(0, ';')
                || cursor.is_operator(0, "=>")
                || cursor.attribute().is_some()
        };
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
            while !ends(cursor)
                && !self.at_directive_after_guard(cursor)
                && !cursor.at_section_mark()
            {
                cursor.skip_token_or_fragment();
            }
            guard = Some(self.code(cursor.since(start)));
        }
        Matcher::Rust { pattern, guard }
    }

    /// Reads the guard, the action and the change of mode that may follow a pattern, in any order.
    pub(super) fn lexeme_ending(
        &mut self,
        cursor: &mut Cursor,
        matcher: Matcher,
        origin: Origin,
    ) -> Result<Lexeme, Reported> {
        let mut lexeme = Lexeme::bare(matcher, origin);
        loop {
            if lexeme.action.is_none() && cursor.eat("=>") {
                let body = cursor
                    .eat_group(Delimiter::Brace)
                    .ok_or_else(|| self.expected(cursor, "an action in braces"))?;
                if let Matcher::Rust { pattern, .. } = lexeme.matcher
                    && find_word(self.source.code(pattern), "yy").is_some()
                {
                    self.bound_names.push("yy".to_owned());
                }
                lexeme.action = Some(self.action(&body));
                self.bound_names.clear();
                continue;
            }
            let start = cursor.position;
            if cursor.eat_directive("if") {
                let origin = self.origin_since(cursor, start);
                let body = cursor.eat_group(Delimiter::Brace);
                let body = body.ok_or_else(|| self.expected(cursor, "a guard in braces"))?;
                if lexeme.guard.replace(self.guard(&body)).is_some() {
                    let error = Diagnostic::error(origin, "this pattern has `%if` twice");
                    self.report(error.help("join the two conditions with `&&`"));
                }
                continue;
            }
            let Some(switch) = self.switch(cursor)? else { return Ok(lexeme) };
            if lexeme.switch.replace(switch).is_some() {
                let origin = self.origin_since(cursor, start);
                self.report(
                    Diagnostic::error(origin, "a pattern changes the mode only once").help(
                        "write only one: `%push name` enters a mode on top of this one, `%pop` \
                         returns to the mode under it, and `%begin name` replaces this one",
                    ),
                );
            }
        }
    }

    /// Reads `%pop`, `%push name` or `%begin name`, if one comes next.
    fn switch(&mut self, cursor: &mut Cursor) -> Result<Option<Switch<Name>>, Reported> {
        let enter = if cursor.eat_directive("push") {
            Switch::Push
        } else if cursor.eat_directive("begin") {
            Switch::Begin
        } else {
            return Ok(cursor.eat_directive("pop").then_some(Switch::Pop));
        };
        let mode = self.name(cursor).ok_or_else(|| self.expected(cursor, "the name of a mode"))?;
        Ok(Some(enter(mode)))
    }
}
