//! Reads the small things that all sections share: names, literals, numbers and types.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::Lit;

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Literal, Lookahead, Name, RustType, SymbolRef};
use crate::diagnostic::Diagnostic;

impl Reader {
    pub(super) fn name(&mut self, cursor: &mut Cursor) -> Option<Name> {
        let text = cursor.name(0)?.to_owned();
        let origin = self.here(cursor);
        cursor.skip(1);
        Some(Name { text, origin })
    }

    /// Reads a character, a byte, or a string of either.
    pub(super) fn literal(&mut self, cursor: &mut Cursor) -> Option<Literal> {
        let mut token = cursor.literal(0)?.clone();
        let written = token.to_string();
        // rustc turns each CRLF of a file into LF before it reads literals. The command reads files
        // itself, and must find the same value.
        if written.contains("\r\n") {
            token = written.replace("\r\n", "\n").parse().ok()?;
        }
        let (bytes, character) = match Lit::new(token) {
            literal if !literal.suffix().is_empty() => return None,
            Lit::Str(text) => (text.value().into_bytes(), None),
            Lit::ByteStr(bytes) => (bytes.value(), None),
            Lit::Char(one) => (one.value().to_string().into_bytes(), Some(one.value().into())),
            Lit::Byte(one) => (vec![one.value()], Some(one.value().into())),
            // rustc has reported this malformed literal. Its spelling can stand in for its value,
            // which spares the user a second error.
            Lit::Verbatim(_) if written.ends_with(['"', '\'']) => (written.clone().into(), None),
            _ => return None,
        };
        let origin = self.here(cursor);
        cursor.skip(1);
        Some(Literal { bytes, character, written, origin })
    }

    pub(super) fn symbol(&mut self, cursor: &mut Cursor) -> Option<SymbolRef> {
        match self.name(cursor) {
            Some(name) => Some(SymbolRef::Name(name)),
            None => self.literal(cursor).map(SymbolRef::Literal),
        }
    }

    pub(super) fn optional_number(&mut self, cursor: &mut Cursor) -> Option<u32> {
        let Lit::Int(number) = Lit::new(cursor.literal(0)?.clone()) else { return None };
        let number = number.base10_parse().ok()?;
        cursor.skip(1);
        Some(number)
    }

    /// Reads a number that must lie between `least` and `most`, both included.
    pub(super) fn number(
        &mut self,
        cursor: &mut Cursor,
        least: u32,
        most: u32,
    ) -> Result<u32, Reported> {
        let start = cursor.position;
        match self.optional_number(cursor) {
            Some(number) if (least..=most).contains(&number) => Ok(number),
            _ => {
                cursor.position = start;
                let reported = self.expected(cursor, &format!("a number from {least} to {most}"));
                cursor.skip(usize::from(cursor.literal(0).is_some()));
                Err(reported)
            }
        }
    }

    /// Reads what follows `%la`.
    pub(super) fn lookahead(&mut self, cursor: &mut Cursor) -> Result<Lookahead, Reported> {
        if cursor.eat("*") {
            return Ok(Lookahead::Unbounded);
        }
        let number = self.number(cursor, 1, Lookahead::MAX);
        if let (Err(Reported), Some(error)) = (&number, self.diagnostics.last_mut()) {
            error.helps.push("`%la *` allows lookahead without a bound".to_owned());
        }
        number.map(Lookahead::Tokens)
    }

    /// Reads `<T>`, if a `<` comes next.
    pub(super) fn tag(&mut self, cursor: &mut Cursor) -> Result<Option<RustType>, Reported> {
        if !cursor.is(0, '<') {
            return Ok(None);
        }
        let Some(close) = cursor.closing_angle(0) else {
            let origin = self.here(cursor);
            cursor.skip(1);
            return Err(
                self.report(Diagnostic::error(origin, "this `<` has no `>` to end its type"))
            );
        };
        cursor.eat("<");
        let ty = self.rust_type(cursor, close - 1);
        cursor.eat(">");
        Ok(Some(ty))
    }

    pub(super) fn required_tag(&mut self, cursor: &mut Cursor) -> Result<RustType, Reported> {
        self.tag(cursor)?.ok_or_else(|| self.expected(cursor, "a type between `<` and `>`"))
    }

    /// Takes the next `length` tokens as a type. A malformed one is reported, and gets no text.
    pub(super) fn rust_type(&mut self, cursor: &mut Cursor, length: usize) -> RustType {
        let start = cursor.position;
        cursor.skip(length);
        let tokens = cursor.since(start);
        let origin = self.origin_since(cursor, start);
        let text = self.type_text(&tokens).unwrap_or_else(|problem| {
            self.report(Diagnostic::error(origin, problem));
            String::new()
        });
        RustType { code: self.code(tokens), text, origin }
    }
}

/// Whether `word` is a keyword in some edition, and can be a name with `r#` before it.
pub fn is_keyword(word: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: &[&str] = &[
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do",
        "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in",
        "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
        "return", "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe",
        "unsized", "use", "virtual", "where", "while", "yield",
    ];
    KEYWORDS.contains(&word)
}

/// The span of the first `word` in `tokens`, at any depth.
pub fn find_word(tokens: &TokenStream, word: &str) -> Option<Span> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(trees) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Ident(ident)) if ident == word => return Some(ident.span()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}
