//! Reads the struct that a grammar opens with. Its fields are left for rustc to judge.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use super::Reader;
use super::cursor::{Cursor, stream};
use super::types::{self, MAX_TYPE_TOKENS, require};
use crate::diagnostic::Diagnostic;

pub struct Header {
    /// The struct's `#[cfg]` attributes, which hold for all that is generated for it.
    pub conditions: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// Those of the `where` clause.
    pub predicates: Vec<TokenStream>,
}

/// A generic parameter of the struct.
#[derive(Clone)]
pub struct Parameter {
    /// Without the `'` of a lifetime.
    pub name: String,
    pub is_lifetime: bool,
    /// With its attributes and bounds, and without its default.
    pub declaration: TokenStream,
    pub argument: TokenStream,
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
        skip_item(cursor);
        let origin = if cursor.position == start {
            self.here(cursor)
        } else {
            self.origin_since(cursor, start)
        };
        let message = if is_too_long(cursor.trees_since(start)) {
            format!("outside of its braces, this struct has more than {MAX_TYPE_TOKENS} tokens")
        } else if let Some(header) =
            header(&mut Cursor::new(cursor.since(start), Span::call_site()), conditions)
        {
            self.document.origin = self.origin(header.name.span(), header.name.span());
            self.source.header = Some(header);
            self.source.definition = cursor.since(0);
            return;
        } else {
            "a grammar starts with the struct that is to become the parser".to_owned()
        };
        let help = "write, for example, `pub struct Parser;` or `struct Parser { depth: u32 }`";
        self.report(Diagnostic::error(origin, message).help(help));
    }
}

/// Passes all up to the `;` or the braces that end an item, or up to a directive.
fn skip_item(cursor: &mut Cursor) {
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
}

fn is_too_long(item: &[TokenTree]) -> bool {
    let outside = match item {
        [outside @ .., TokenTree::Group(_)] => outside,
        _ => item,
    };
    types::spell(stream(outside)).is_none()
}

fn header(cursor: &mut Cursor, conditions: TokenStream) -> Option<Header> {
    if cursor.eat_word("pub")
        && let Some(scope) = cursor.eat_group(Delimiter::Parenthesis)
    {
        restriction(&mut Cursor::inside(&scope))?;
    }
    let visibility = cursor.since(0);
    require(cursor.eat_word("struct") && at_name(cursor))?;
    let TokenTree::Ident(name) = cursor.tree(0)?.clone() else { return None };
    cursor.skip(1);
    let (mut parameters, mut lifetimes) = (Vec::new(), 0);
    if cursor.eat("<") {
        types::angled(cursor, &mut |cursor| {
            let parameter = parameter(cursor)?;
            // Lifetimes go first, so that rustc reports a wrong order only in the struct itself.
            let at = if parameter.is_lifetime { lifetimes } else { parameters.len() };
            lifetimes += usize::from(parameter.is_lifetime);
            parameters.insert(at, parameter);
            Some(())
        })?;
    }
    let is_tuple = cursor.eat_group(Delimiter::Parenthesis).is_some();
    let predicates = if cursor.eat_word("where") { predicates(cursor)? } else { Vec::new() };
    require(cursor.eat(";") || (!is_tuple && cursor.eat_group(Delimiter::Brace).is_some()))?;
    Some(Header { conditions, visibility, name, parameters, predicates })
}

/// What stands in the parentheses of `pub(crate)`.
fn restriction(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat_word("in") {
        types::path(cursor)?;
    } else {
        require(cursor.eat_word("crate") || cursor.eat_word("super") || cursor.eat_word("self"))?;
    }
    require(cursor.at_end())
}

fn at_name(cursor: &Cursor) -> bool {
    types::at_segment(cursor)
        && !matches!(cursor.word(0), Some("crate" | "super" | "self" | "Self"))
}

fn parameter(cursor: &mut Cursor) -> Option<Parameter> {
    let start = cursor.position;
    cursor.skip_attributes();
    let is_constant = cursor.eat_word("const");
    let name_start = cursor.position;
    let is_lifetime = !is_constant && cursor.eat("'");
    require(is_lifetime || at_name(cursor))?;
    let name = cursor.word(0)?.to_owned();
    cursor.skip(1);
    let argument = cursor.since(name_start);
    if is_constant {
        require(cursor.eat(":"))?;
        types::ty(cursor)?;
    } else if cursor.eat(":") {
        bounds(cursor, is_lifetime)?;
    }
    let declaration = cursor.since(start);
    if !is_lifetime && cursor.eat("=") {
        if is_constant { types::type_or_constant(cursor)? } else { types::ty(cursor)? }
    }
    Some(Parameter { name, is_lifetime, declaration, argument })
}

fn predicates(cursor: &mut Cursor) -> Option<Vec<TokenStream>> {
    let mut predicates = Vec::new();
    while !cursor.is(0, ';') && cursor.group(0, Delimiter::Brace).is_none() {
        let start = cursor.position;
        cursor.skip_attributes();
        let is_lifetime = cursor.eat_lifetime();
        if !is_lifetime {
            types::binder(cursor)?;
            types::ty(cursor)?;
        }
        require(cursor.eat(":"))?;
        bounds(cursor, is_lifetime)?;
        predicates.push(cursor.since(start));
        if !cursor.eat(",") {
            break;
        }
    }
    Some(predicates)
}

fn bounds(cursor: &mut Cursor, of_lifetime: bool) -> Option<()> {
    if !of_lifetime {
        return types::bounds(cursor);
    }
    while cursor.eat_lifetime() && cursor.eat("+") {}
    Some(())
}
