//! Reads, with syn, the struct that a grammar opens with. Its fields are left for rustc to judge.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{GenericParam, Generics, Token, Visibility};

use super::Reader;
use super::cursor::Cursor;
use super::deep_types::HiddenTypes;
use super::types::{HiddenExpressions, MAX_SYN_DEPTH, MAX_TYPE_TOKENS, depth, spell};
use crate::diagnostic::Diagnostic;

/// What generated code needs to know of the user's struct.
pub struct Header {
    pub visibility: Visibility,
    pub name: Ident,
    /// Lifetimes come first here, so that rustc reports a wrong order only in the struct itself.
    pub generics: Generics,
}

/// How the definition of a struct ends.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    NamedFields,
    Other,
}

impl Reader {
    pub(super) fn header(&mut self, cursor: &mut Cursor) {
        while let Some(brackets) = cursor.attribute() {
            self.source.inherited.note(Cursor::inside(brackets));
            cursor.eat_attribute();
        }
        let start = cursor.position;
        let ending = skip_to_fields(cursor);
        let signature = cursor.since(start);
        cursor.skip(usize::from(ending == Ending::NamedFields));
        let origin = if cursor.position == start {
            self.here(cursor)
        } else {
            self.origin_since(cursor, start)
        };
        match read_header(signature, ending) {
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

/// Stops before the braces of the struct's fields, after its `;`, or else at the first directive.
fn skip_to_fields(cursor: &mut Cursor) -> Ending {
    let mut open_angles = 0_usize;
    while !cursor.at_end() && !cursor.is(0, '%') && !cursor.eat(";") {
        if open_angles == 0 && cursor.group(0, Delimiter::Brace).is_some() {
            return Ending::NamedFields;
        }
        if cursor.eat("->") {
            continue;
        }
        match cursor.punct(0) {
            Some('<') => open_angles += 1,
            Some('>') => open_angles = open_angles.saturating_sub(1),
            _ => {}
        }
        cursor.skip(1);
    }
    Ending::Other
}

/// `signature` is the struct without its attributes and without the braces of its fields.
fn read_header(signature: TokenStream, ending: Ending) -> Result<Header, String> {
    if spell(signature.clone()).is_none() {
        return Err(format!(
            "outside of its braces, this struct has more than {MAX_TYPE_TOKENS} tokens"
        ));
    }
    let (mut types, mut expressions) = (HiddenTypes::default(), HiddenExpressions::default());
    let outline = expressions.hide_in(types.hide_in(signature));
    // What is still too deep is no type, but an attribute of a parameter or a mistake.
    if depth(outline.clone()) > MAX_SYN_DEPTH {
        return Err(format!(
            "outside of its braces, this struct is nested more than {MAX_SYN_DEPTH} levels deep"
        ));
    }
    let parser = |input: ParseStream| {
        let visibility = input.parse()?;
        input.parse::<Token![struct]>()?;
        let name = input.parse()?;
        let mut generics: Generics = input.parse()?;
        if ending == Ending::Other && input.peek(syn::token::Paren) {
            input.parse::<TokenTree>()?;
        }
        generics.where_clause = input.parse()?;
        if ending == Ending::Other {
            input.parse::<Token![;]>()?;
        }
        Ok(Header { visibility, name, generics })
    };
    let mut header = parser
        .parse2(outline)
        .map_err(|_| "a grammar starts with the struct that is to become the parser")?;
    expressions.visit_generics_mut(&mut header.generics);
    types.visit_generics_mut(&mut header.generics);
    let mut parameters: Vec<GenericParam> = header.generics.params.into_iter().collect();
    parameters.sort_by_key(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
    header.generics.params = parameters.into_iter().collect();
    Ok(header)
}
