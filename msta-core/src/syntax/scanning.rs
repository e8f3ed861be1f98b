//! Reads the directives that only the built-in lexer can follow, such as `%contextual`.

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Scanning, SymbolRef};
use crate::diagnostic::Diagnostic;

pub(super) const SCANNING: &[&str] =
    &["pattern", "ignore_case", "contextual", "indent", "brackets"];

impl Reader {
    /// Reads what follows the name of the `directive`.
    pub(super) fn scanning(
        &mut self,
        cursor: &mut Cursor,
        directive: &str,
    ) -> Result<Scanning, Reported> {
        match directive {
            "pattern" => self.named_part(cursor),
            "ignore_case" if !self.list_goes_on(cursor) => Ok(Scanning::IgnoreCase(Vec::new())),
            "ignore_case" => Ok(Scanning::IgnoreCase(self.symbols(cursor)?)),
            "contextual" => Ok(Scanning::Contextual(self.symbols(cursor)?)),
            "indent" => self.indent(cursor),
            _ => self.brackets(cursor),
        }
    }

    fn named_part(&mut self, cursor: &mut Cursor) -> Result<Scanning, Reported> {
        let name =
            self.name(cursor).ok_or_else(|| self.expected(cursor, "a name for the pattern"))?;
        if !cursor.eat("=") || cursor.literal(0).is_none() {
            return Err(self.expected(cursor, "`=` and a regular expression in a raw string"));
        }
        let matcher = self.text_pattern(cursor);
        self.refuse_choice(cursor);
        Ok(Scanning::Pattern(name, matcher))
    }

    fn indent(&mut self, cursor: &mut Cursor) -> Result<Scanning, Reported> {
        let start = cursor.position;
        if let Ok([line_end, SymbolRef::Name(indent), SymbolRef::Name(dedent)]) =
            <[SymbolRef; 3]>::try_from(self.symbols(cursor)?)
        {
            return Ok(Scanning::Indent { line_end, indent, dedent });
        }
        let message = "`%indent` takes your token for a line's end, and then two new names";
        let error = Diagnostic::error(self.origin_since(cursor, start), message);
        Err(self.report(error.help("write `%indent NEWLINE INDENT DEDENT`")))
    }

    fn brackets(&mut self, cursor: &mut Cursor) -> Result<Scanning, Reported> {
        let symbols = self.symbols(cursor)?;
        let (pairs, rest) = symbols.as_chunks();
        if let [odd] = rest {
            let error = Diagnostic::error(odd.origin(), "this bracket has no closer");
            self.report(error.help("list each opener and then its closer: `'(' ')' '[' ']'`"));
        }
        Ok(Scanning::Brackets(pairs.to_vec()))
    }
}
