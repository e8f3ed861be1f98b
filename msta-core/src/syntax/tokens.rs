//! Reads the small things that all sections share: names, literals, numbers and types.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Literal, Lookahead, Name, RustType, SymbolRef};
use crate::diagnostic::Diagnostic;

/// The most tokens in a type or in the struct's generics. It bounds syn's recursion over them.
pub(super) const MAX_TYPE_TOKENS: usize = 400;

impl Reader {
    pub(super) fn name(&mut self, cursor: &mut Cursor) -> Option<Name> {
        let text = cursor.word(0)?.trim_start_matches("r#").to_owned();
        let origin = self.here(cursor);
        cursor.skip(1);
        Some(Name { text, origin })
    }

    /// Reads a character, a byte, or a string of either.
    pub(super) fn literal(&mut self, cursor: &mut Cursor) -> Option<Literal> {
        let token = cursor.literal(0)?;
        let written = token.to_string();
        if !written.ends_with(['\'', '"', '#']) {
            return None;
        }
        let (bytes, character) = match syn::Lit::new(token.clone()) {
            syn::Lit::Str(text) => (text.value().into_bytes(), None),
            syn::Lit::ByteStr(bytes) => (bytes.value(), None),
            syn::Lit::Char(one) => (one.value().to_string().into_bytes(), Some(one.value() as u32)),
            syn::Lit::Byte(one) => (vec![one.value()], Some(u32::from(one.value()))),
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
        let token =
            cursor.literal(0).filter(|token| token.to_string().starts_with(char::is_numeric))?;
        let syn::Lit::Int(number) = syn::Lit::new(token.clone()) else { return None };
        let number = number.base10_parse().ok()?;
        cursor.skip(1);
        Some(number)
    }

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
        cursor.skip(1);
        let ty = self.rust_type(cursor, close - 1);
        cursor.skip(1);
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

    /// The text of a well-formed type, or what is wrong with it.
    pub(super) fn type_text(&mut self, tokens: &TokenStream) -> Result<String, String> {
        let words = words(tokens.clone()).ok_or_else(|| {
            format!("this type has more than {MAX_TYPE_TOKENS} tokens; give it an alias")
        })?;
        let text = words.join(" ");
        if !self.checked_types.contains(&text) {
            syn::parse2::<syn::Type>(tokens.clone())
                .map_err(|_| "this is not a Rust type".to_owned())?;
            self.checked_types.insert(text.clone());
        }
        Ok(text)
    }
}

/// Every token and bracket as a word, unless there are more than [`MAX_TYPE_TOKENS`].
pub(super) fn words(tokens: TokenStream) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut open = vec![(tokens.into_iter(), "")];
    while let Some((trees, close)) = open.last_mut() {
        match trees.next() {
            None => {
                words.extend((!close.is_empty()).then(|| (*close).to_owned()));
                open.pop();
            }
            Some(TokenTree::Group(group)) => {
                let (opener, closer) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                words.extend((!opener.is_empty()).then(|| opener.to_owned()));
                open.push((group.stream().into_iter(), closer));
            }
            Some(tree) => words.push(tree.to_string()),
        }
        if words.len() > MAX_TYPE_TOKENS {
            return None;
        }
    }
    Some(words)
}
