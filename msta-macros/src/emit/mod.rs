//! Writes the Rust of a parser: its tables, its actions, and the machine that joins them to the
//! driver.
//!
//! All but the struct, the token enum and the user's items goes into one `const _` block. Every
//! name in it starts with `__` and every path is absolute, since the user's module may define any
//! other. Actions become methods of the struct, with their own tokens and spans, so that `self`
//! works and rustc's errors and lints point into them.

mod calls;
mod direct;
mod guards;
mod lexer;
mod machine;
mod methods;
mod reduction;
mod routines;
mod storage;
mod tables;
mod token_enum;
mod tokens;
mod types;

use direct::Direct;
use msta_core::ast::{Input, Matcher, Name};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::Grammar;
use msta_core::semantics::{Lexeme, Semantics};
use msta_core::syntax::{Header, RustCode, find_word, is_keyword};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use types::Signatures;

use msta_core::pipeline::Compiled;

pub struct Product<'a> {
    pub tables: msta_runtime::tables::Tables<'a>,
    pub productions: &'a [msta_core::grammar::ProductionId],
    pub columns: &'a [Vec<(u16, u16)>],
    pub column_of: &'a [usize],
    pub lexers: &'a [msta_core::lexer::Dfa],
    pub regular: Option<msta_runtime::scanner::regular::Regular<'a>>,
}

struct Emitter<'a> {
    source: &'a RustCode,
    header: &'a Header,
    diagnostics: &'a [Diagnostic],
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    product: Option<&'a Product<'a>>,
    signatures: Signatures,
    /// The `self` in the patterns and actions of tokens, if scanning needs the struct.
    lexer_self: Option<Span>,
    /// Whether the user's tokens are kept whole until they are shifted.
    holds_tokens: bool,
    direct: Option<Direct>,
}

pub fn emit(msta: &TokenStream, source: &RustCode, findings: &Compiled) -> TokenStream {
    let RustCode { definition, items, header, .. } = source;
    let Some(header) = header else { return items.clone() };
    let product = findings.tables.as_ref().map(|packed| Product {
        tables: packed.tables(),
        productions: &packed.productions,
        columns: &packed.columns,
        column_of: &packed.column_of,
        lexers: &findings.lexers,
        regular: findings.regular.as_ref().map(|regular| regular.regular()),
    });
    let mut emitter = Emitter {
        source,
        header,
        diagnostics: &findings.diagnostics,
        grammar: &findings.grammar,
        semantics: &findings.semantics,
        product: product.as_ref(),
        signatures: Signatures::default(),
        lexer_self: None,
        holds_tokens: false,
        direct: None,
    };
    emitter.survey_tokens();
    emitter.write_signatures();
    emitter.direct = emitter.plan_direct();
    let Signatures { impl_generics, parser, where_clause, .. } = &emitter.signatures;
    let moves = emitter.moves_method();
    let (token_enum, tables) = (emitter.token_enum(), emitter.tables());
    let machine = emitter.machine(moves.is_some());
    let methods =
        [emitter.entry_points(), emitter.scan_methods(), emitter.routines(), emitter.guards()];
    let (matchers, direct) = (emitter.matchers(), emitter.direct_method());
    let (conditions, token_enum) = (&header.conditions, token_enum.into_iter());
    quote! {
        #definition
        #(#conditions #token_enum)*
        #items
        #conditions
        const _: () = {
            use #msta::__private::runtime as __rt;

            #tables
            #matchers
            #machine
            impl #impl_generics #parser #where_clause {
                #(#methods)*
                #direct
                #moves
            }
        };
    }
}

impl Emitter<'_> {
    fn survey_tokens(&mut self) {
        let self_in = |lexeme: &Lexeme| {
            let in_guard = || match lexeme.matcher {
                Matcher::Rust { guard, .. } => find_word(self.source.code(guard?), "self"),
                _ => None,
            };
            lexeme
                .call
                .as_ref()
                .and_then(|call| self.source.actions[call.action.index()].self_span)
                .or_else(in_guard)
        };
        let lexer_self = self.lexemes().find_map(self_in);
        self.lexer_self = lexer_self;
        self.holds_tokens = matches!(self.grammar.settings.input, Input::Enum { .. })
            || (self.peeks_tokens() && !self.reads_source());
    }

    fn peeks_tokens(&self) -> bool {
        self.semantics.guards.iter().flatten().any(|guard| guard.traits.peeks_tokens)
    }

    fn lexemes(&self) -> impl Iterator<Item = &Lexeme> {
        // A `flat_map` would be compiled anew for each adapter that is put on it.
        let mut lexemes = Vec::new();
        for mode in &self.semantics.modes {
            lexemes.extend(&mode.lexemes);
        }
        lexemes.into_iter()
    }

    fn reads_source(&self) -> bool {
        matches!(self.grammar.settings.input, Input::Text | Input::Bytes)
            || self.grammar.is_scanner()
    }

    /// A span for generated code that errors show at `origin`, and that lints know for generated.
    fn located(&self, origin: Origin) -> Span {
        Span::call_site().located_at(self.source.spans(origin).0)
    }

    /// The identifier for a name of the user's, which may be a keyword.
    fn user_ident(&self, name: &Name, span: Span) -> Ident {
        match name.text.as_str() {
            "self" | "Self" | "super" | "crate" | "_" => {
                Ident::new(&format!("{}_", name.text), span)
            }
            text if is_keyword(text) => Ident::new_raw(text, span),
            text => Ident::new(text, span),
        }
    }
}

fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("{prefix}{number}"), Span::call_site())
}

/// A number whose type rustc infers.
fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
