//! Reads the tokens of a `grammar!` into a [`Document`].
//!
//! This is the only stage that knows Rust's tokens. It never gives up: each mistake is one
//! diagnostic, and what can still be read is kept, so that editors see the struct and every action.

mod action;
mod alternatives;
mod attributes;
mod cursor;
mod declarations;
mod deep_types;
mod effects;
mod fragments;
mod header;
mod hygiene;
mod lexemes;
mod patterns;
mod references;
mod remainder;
mod repair;
mod rules;
mod scanning;
mod settings;
mod suspects;
mod tokens;
mod types;
mod variables;

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};

use crate::ast::{CodeId, Document};
use crate::diagnostic::{Diagnostic, Origin};
pub use action::{ActionCode, Pick};
pub use attributes::Inherited;
use cursor::Cursor;
pub use fragments::{mark, rebuild, regroup};
pub use header::Header;
pub use references::substitute_references;
pub use tokens::{find_word, is_keyword};

/// The deepest nesting of brackets and of patterns. It keeps every recursion over them shallow.
pub const MAX_NESTING: usize = 100;

/// The user's Rust tokens and their spans, which the ids in a [`Document`] stand for.
#[derive(Default)]
pub struct RustCode {
    /// The struct as written.
    pub definition: TokenStream,
    /// `None` if the struct is missing or malformed.
    pub header: Option<Header>,
    /// The attributes of the struct that hold for all else.
    pub inherited: Inherited,
    /// The items in `%{ … %}` and its like, and those after the second `%%`.
    pub items: TokenStream,
    pub actions: Vec<ActionCode>,
    codes: Vec<TokenStream>,
    origins: Vec<(Span, Span)>,
}

impl RustCode {
    pub fn code(&self, id: CodeId) -> &TokenStream {
        &self.codes[id.index()]
    }

    /// The spans of the first and the last token.
    pub fn spans(&self, origin: Origin) -> (Span, Span) {
        self.origins[origin.index()]
    }
}

pub struct Parsed {
    pub document: Document,
    pub source: RustCode,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads all that stands between the braces of `grammar! { … }`.
pub fn parse(input: TokenStream) -> Parsed {
    let mut reader = Reader::default();
    let mut cursor = Cursor::new(input, Span::call_site());
    reader.document.origin = reader.origin(cursor.span(), cursor.span());
    reader.header(&mut cursor);
    reader.declarations(&mut cursor);
    reader.rules(&mut cursor);
    reader.source.items.extend(cursor.take_rest());
    Parsed { document: reader.document, source: reader.source, diagnostics: reader.diagnostics }
}

/// A mistake that has been reported already.
struct Reported;

#[derive(Default)]
struct Reader {
    document: Document,
    source: RustCode,
    diagnostics: Vec<Diagnostic>,
    /// The names of the rules that take parameters. After one, `<` opens arguments and not a type.
    templates: HashSet<String>,
    /// The texts of the types that syn has accepted. A large grammar repeats a few types often.
    checked_types: HashSet<String>,
    /// The settings that have been given, each of which may be given once.
    given: Vec<&'static str>,
    /// Whether the input is tokens, so that `%token` takes Rust patterns. This is looked up in
    /// advance, because `%input` may come after the tokens.
    has_rust_patterns: bool,
    /// How many brackets and lists of arguments are open around the pattern that is being read.
    nesting: usize,
    /// The names that the action which is being read gets from outside: those of the attributes
    /// before it, or a `yy` that the Rust pattern of its token binds.
    bound_names: Vec<String>,
}

impl Reader {
    fn origin(&mut self, first: Span, last: Span) -> Origin {
        self.source.origins.push((first, last));
        Origin::new(self.source.origins.len() - 1)
    }

    /// The origin of all that was read since the cursor was at `start`.
    fn origin_since(&mut self, cursor: &Cursor, start: usize) -> Origin {
        let (first, last) = cursor.spans_since(start);
        self.origin(first, last)
    }

    /// The origin of the token that comes next.
    fn here(&mut self, cursor: &Cursor) -> Origin {
        self.origin(cursor.span(), cursor.span())
    }

    fn code(&mut self, tokens: TokenStream) -> CodeId {
        self.source.codes.push(tokens);
        CodeId::new(self.source.codes.len() - 1)
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }

    fn expected(&mut self, cursor: &Cursor, what: &str) -> Reported {
        let origin = self.here(cursor);
        self.report(Diagnostic::error(origin, format!("expected {what}")))
    }

    /// Runs `read` one level deeper, unless that is too deep.
    fn nested<T>(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Self) -> Result<T, Reported>,
    ) -> Result<T, Reported> {
        if self.nesting == MAX_NESTING {
            return Err(self.too_deep(span));
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn too_deep(&mut self, span: Span) -> Reported {
        let origin = self.origin(span, span);
        let message = format!("this is nested more than {MAX_NESTING} levels deep");
        self.report(
            Diagnostic::error(origin, message).help("move the inner part out, under a name"),
        )
    }
}
