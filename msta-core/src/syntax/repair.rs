//! Reads the directives that shape errors and repairs: `%describe` and `%missing`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Declaration, Literal, SymbolRef};
use crate::diagnostic::Diagnostic;

const DESCRIBE_FORM: &str = "the form is `%describe expr \"an expression\"`, for one symbol";
const MISSING_FORM: &str = "the form is `%missing NUM => { 0 }`, for one symbol";

impl Reader {
    pub(super) fn description(&mut self, cursor: &mut Cursor) -> Result<Declaration, Reported> {
        let symbol = self.sole_symbol(cursor, "%describe", DESCRIBE_FORM)?;
        let text = self.literal(cursor).ok_or_else(|| {
            let what = format!("a string that describes `{}`", symbol.written());
            self.expected_in_form(cursor, &what, DESCRIBE_FORM)
        })?;
        if let Some(problem) = problem_of_description(&text) {
            let error = Diagnostic::error(text.origin, problem);
            self.report(error.note("a message shows it after the word \"expected\""));
        }
        Ok(Declaration::Describe(symbol, text))
    }

    pub(super) fn missing(&mut self, cursor: &mut Cursor) -> Result<Declaration, Reported> {
        let symbol = self.sole_symbol(cursor, "%missing", MISSING_FORM)?;
        let has_arrow = cursor.eat("=>");
        let Some(body) = has_arrow.then(|| cursor.eat_group(Delimiter::Brace)).flatten() else {
            let arrow = if has_arrow { "" } else { "`=>` and " };
            let what = format!("{arrow}the value of `{}` in braces", symbol.written());
            return Err(self.expected_in_form(cursor, &what, MISSING_FORM));
        };
        Ok(Declaration::Missing(symbol, self.action(&body)))
    }

    /// Reads the symbol after `directive`. `form` is the help for a mistake.
    fn sole_symbol(
        &mut self,
        cursor: &mut Cursor,
        directive: &str,
        form: &str,
    ) -> Result<SymbolRef, Reported> {
        let symbol = self.symbol(cursor).ok_or_else(|| {
            self.expected_in_form(cursor, &format!("a token or a rule after `{directive}`"), form)
        })?;
        if cursor.is(0, '<') {
            let message = format!("`{directive}` cannot name a rule with arguments");
            let help =
                format!("name a rule that stands for it: `items : {}<…> ;`", symbol.written());
            return Err(self.report(Diagnostic::error(symbol.origin(), message).help(help)));
        }
        Ok(symbol)
    }

    fn expected_in_form(&mut self, cursor: &Cursor, what: &str, form: &str) -> Reported {
        // If the directive stops short, its own last token is marked, and not the next line.
        let origin = match cursor.at_end() || cursor.is(0, '%') {
            true => self.origin_since(cursor, cursor.position - 1),
            false => self.here(cursor),
        };
        self.report(Diagnostic::error(origin, format!("expected {what}")).help(form))
    }
}

fn problem_of_description(literal: &Literal) -> Option<&'static str> {
    let text = String::from_utf8_lossy(&literal.bytes);
    if literal.character.is_some() || literal.written.starts_with('b') {
        Some("a description is a string, such as `\"an expression\"`")
    } else if text.trim().is_empty() {
        Some("this description is empty")
    } else {
        text.contains(char::is_control).then_some("a description is one line of plain text")
    }
}
