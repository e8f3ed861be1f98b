//! Reads the directives that name no symbol. Each may be given once.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Expect, Input, Method, Name, Recovery};
use crate::diagnostic::{Diagnostic, Origin};

/// The methods of `%recovery`.
const METHODS: &[&str] = &["repair", "yacc", "local", "minimal"];

/// The options of `%recovery`.
const OPTIONS: &[&str] = &["matches", "max_lookahead", "increment", "popped_states", "discarded"];

/// The greatest value of an option of `%recovery`.
const MAX_OPTION: u32 = 1000;

impl Reader {
    pub(super) fn setting(
        &mut self,
        cursor: &mut Cursor,
        mut directive: &'static str,
        origin: Origin,
    ) -> Result<(), Reported> {
        if directive == "expect" && cursor.is(0, '-') && cursor.word(1) == Some("rr") {
            cursor.skip(["-", "rr"].len());
            directive = "expect-rr";
        }
        if self.given.contains(&directive) {
            return Err(
                self.report(Diagnostic::error(origin, format!("`%{directive}` is given twice")))
            );
        }
        self.given.push(directive);
        match directive {
            "lr" => self.document.settings.lr = true,
            "yacc" => self.document.settings.yacc = true,
            "trace" => self.document.settings.trace = true,
            "tree" => self.tree(cursor, origin)?,
            "la" => self.document.settings.lookahead = self.lookahead(cursor)?,
            "expect" => self.document.settings.expect = Some(self.expect(cursor, origin)?),
            "expect-rr" => self.document.settings.expect_rr = Some(self.expect(cursor, origin)?),
            "input" => self.document.settings.input = self.input(cursor)?,
            "scanner" => self.document.settings.scanner = Some(self.required_tag(cursor)?),
            "error" => self.document.settings.error = Some(self.required_tag(cursor)?),
            "recovery" => {
                self.document.settings.recovery = self.recovery(cursor)?;
                // A warning can mark only one token, and the word says more than the `%`.
                let word = self.source.spans(origin).1;
                self.document.settings.recovery_origin = Some(self.origin(word, word));
            }
            _ => {
                self.document.settings.max_depth = Some(self.number(cursor, 1, u32::MAX)? as usize)
            }
        }
        Ok(())
    }

    /// Reads the name after the `%tree` at `origin`.
    fn tree(&mut self, cursor: &mut Cursor, origin: Origin) -> Result<(), Reported> {
        if let Some(module) = self.name(cursor) {
            self.document.settings.tree = Some(module);
            return Ok(());
        }
        // The usual name stands in, which spares more errors.
        self.document.settings.tree = Some(Name { text: "syntax".to_owned(), origin });
        let error = Diagnostic::error(origin, "`%tree` needs the name of a module to generate");
        Err(self.report(error.help("write `%tree syntax`")))
    }

    /// Reads the count after the `%expect` or `%expect-rr` that starts at `directive`.
    fn expect(&mut self, cursor: &mut Cursor, directive: Origin) -> Result<Expect, Reported> {
        let (first, last) = (self.source.spans(directive).0, cursor.span());
        let count = self.number(cursor, 0, u32::MAX)? as usize;
        Ok(Expect { count, origin: self.origin(first, last) })
    }

    fn input(&mut self, cursor: &mut Cursor) -> Result<Input, Reported> {
        if let Some(ty) = self.tag(cursor)? {
            return Ok(Input::Tokens(ty));
        }
        if cursor.eat_word("text") {
            return Ok(Input::Text);
        }
        if cursor.eat_word("bytes") {
            return Ok(Input::Bytes);
        }
        let start = cursor.position;
        while cursor.eat_attribute().is_some() {}
        let attributes = self.code(cursor.since(start));
        // This stands if the rest is faulty. Tokens then need no pattern, which spares more errors.
        self.document.settings.input = Input::Abstract;
        if !cursor.eat_word("enum") {
            return Err(
                self.expected(cursor, "`bytes`, `<YourToken>` or `enum Name` after `%input`")
            );
        }
        let name =
            self.name(cursor).ok_or_else(|| self.expected(cursor, "the name of the enum"))?;
        Ok(Input::Enum { attributes, name })
    }

    fn recovery(&mut self, cursor: &mut Cursor) -> Result<Recovery, Reported> {
        let method = match cursor.word(0) {
            Some("yacc") => Method::Yacc,
            Some("local") => Method::Local,
            Some("minimal") => Method::Minimal,
            Some("repair") => Method::Repair,
            other => {
                let message = "expected `repair`, `yacc`, `local` or `minimal`";
                let error = Diagnostic::error(self.here(cursor), message);
                return Err(self.report(error.suggest(other.unwrap_or_default(), METHODS)));
            }
        };
        cursor.skip(1);
        let mut recovery = Recovery { method, ..Recovery::default() };
        if let Some(options) = cursor.eat_group(Delimiter::Parenthesis) {
            let mut cursor = Cursor::inside(&options);
            while !cursor.at_end() {
                self.recovery_option(&mut cursor, &mut recovery)?;
                cursor.eat(",");
            }
        }
        Ok(recovery)
    }

    fn recovery_option(
        &mut self,
        cursor: &mut Cursor,
        recovery: &mut Recovery,
    ) -> Result<(), Reported> {
        let name = self
            .name(cursor)
            .ok_or_else(|| self.expected(cursor, "an option, as in `matches = 3`"))?;
        let plain_method = match recovery.method {
            Method::Yacc => Some("yacc"),
            Method::Repair => Some("repair"),
            Method::Local | Method::Minimal => None,
        };
        let (option, least) = match name.text.as_str() {
            "matches" => (&mut recovery.matches, 1),
            other if plain_method.is_some() => {
                let method = plain_method.unwrap_or_default();
                let message = format!("the only option of the `{method}` method is `matches`");
                let error = Diagnostic::error(name.origin, message);
                return Err(self.report(error.suggest(other, &["matches"])));
            }
            "max_lookahead" => (&mut recovery.max_lookahead, 1),
            "increment" => (&mut recovery.increment, 0),
            "popped_states" => (&mut recovery.popped_states, 0),
            "discarded" => (&mut recovery.discarded, 0),
            unknown => {
                let error = Diagnostic::error(name.origin, format!("unknown option `{unknown}`"));
                return Err(self.report(
                    error
                        .note(format!("the options are {}", OPTIONS.join(", ")))
                        .suggest(unknown, OPTIONS),
                ));
            }
        };
        if !cursor.eat("=") {
            return Err(self.expected(cursor, "`=` and a number"));
        }
        *option = self.number(cursor, least, MAX_OPTION)? as usize;
        Ok(())
    }
}
