//! Reads the directives that shape errors and repairs: `%describe` and `%missing`.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::Declaration;

impl Reader {
    pub(super) fn description(&mut self, cursor: &mut Cursor) -> Result<Declaration, Reported> {
        let symbol = self.required_symbol(cursor)?;
        let text = self.literal(cursor);
        let text =
            text.ok_or_else(|| self.expected(cursor, "a string, such as `\"an expression\"`"))?;
        Ok(Declaration::Describe(symbol, text))
    }

    pub(super) fn missing(&mut self, cursor: &mut Cursor) -> Result<Declaration, Reported> {
        let symbol = self.required_symbol(cursor)?;
        let body = cursor.eat("=>").then(|| cursor.eat_group(Delimiter::Brace)).flatten();
        let body = body.ok_or_else(|| self.expected(cursor, "`=>` and its value in braces"))?;
        Ok(Declaration::Missing(symbol, self.action(&body)))
    }
}
