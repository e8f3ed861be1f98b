//! Reads the struct that a grammar opens with. Its fields are left for rustc to judge.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

use super::Reader;
use super::cursor::Cursor;
use super::tokens::{MAX_TYPE_TOKENS, words};
use crate::diagnostic::Diagnostic;

pub struct Header {
    /// The struct's `#[cfg]` attributes, which hold for all that is generated for it.
    pub conditions: TokenStream,
    pub visibility: syn::Visibility,
    pub name: Ident,
    pub generics: syn::Generics,
}

impl Reader {
    pub(super) fn header(&mut self, cursor: &mut Cursor) {
        let mut conditions = TokenStream::new();
        while let Some(name) = cursor.attribute_name() {
            cursor.skip(2);
            if name == "cfg" {
                conditions.extend(cursor.since(cursor.position - 2));
            }
        }
        let start = cursor.position;
        let mut angles = 0_usize;
        while !cursor.at_end() && !cursor.is(0, '%') {
            let ends =
                cursor.is(0, ';') || (angles == 0 && cursor.group(0, Delimiter::Brace).is_some());
            match cursor.punct(0) {
                Some('-') if cursor.is_operator(0, "->") => cursor.skip(1),
                Some('<') => angles += 1,
                Some('>') => angles = angles.saturating_sub(1),
                _ => {}
            }
            cursor.skip(1);
            if ends {
                break;
            }
        }
        let origin = if cursor.position == start {
            self.here(cursor)
        } else {
            self.origin_since(cursor, start)
        };
        match parse_header(cursor.trees_since(start), conditions) {
            Ok(header) => {
                self.document.origin = self.origin(header.name.span(), header.name.span());
                self.source.header = Some(header);
                self.source.definition = cursor.since(0);
            }
            Err(message) => {
                let help =
                    "write, for example, `pub struct Parser;` or `struct Parser { depth: u32 }`";
                self.report(Diagnostic::error(origin, message).help(help));
            }
        }
    }
}

fn parse_header(trees: &[TokenTree], conditions: TokenStream) -> Result<Header, String> {
    let mut trees = trees.to_vec();
    if let Some(TokenTree::Group(fields)) = trees.last_mut() {
        *fields = Group::new(fields.delimiter(), TokenStream::new());
    }
    let tokens: TokenStream = trees.into_iter().collect();
    if words(tokens.clone()).is_none() {
        return Err(format!(
            "outside of its braces, this struct has more than {MAX_TYPE_TOKENS} tokens"
        ));
    }
    match syn::parse2::<syn::DeriveInput>(tokens) {
        Ok(item) if matches!(item.data, syn::Data::Struct(_)) => Ok(Header {
            conditions,
            visibility: item.vis,
            name: item.ident,
            generics: item.generics,
        }),
        _ => Err("a grammar starts with the struct that is to become the parser".to_owned()),
    }
}
