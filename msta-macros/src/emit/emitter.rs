//! What every part of the writer works from.

use msta_core::ast::{Input, Matcher, Name};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::{Grammar, TokenId};
use msta_core::mode_lexers::ModeLexer;
use msta_core::pipeline::Compiled;
use msta_core::semantics::{Lexeme, Semantics, TypeId};
use msta_core::syntax::{Header, RustCode, find_word, is_keyword};
use msta_core::tables::{Packed, ScannerAutomaton, TreeTables};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::direct::plan::DirectPlan;

pub(super) struct Emitter<'a> {
    pub source: &'a RustCode,
    pub header: &'a Header,
    pub diagnostics: &'a [Diagnostic],
    pub grammar: &'a Grammar,
    pub semantics: &'a Semantics,
    /// These four are missing if the grammar has errors.
    pub packed: Option<&'a Packed>,
    pub tree_tables: Option<&'a TreeTables>,
    pub automaton: Option<&'a ScannerAutomaton>,
    pub lexers: &'a [ModeLexer],
    pub origin: TokenOrigin,
    pub signatures: Signatures,
    /// The `self` in the patterns, guards and actions of tokens, if scanning needs the struct.
    pub lexer_self: Option<Span>,
    /// Whether the user's tokens are kept whole until they are shifted.
    pub holds_tokens: bool,
    pub direct: Option<DirectPlan>,
}

/// Where the parser's tokens come from. All that depends on this is chosen in `input`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenOrigin {
    /// The grammar's patterns, matched on text or bytes.
    Patterns,
    /// The user's own lexer.
    Items,
    /// Each character is a token, in a scanner grammar.
    Characters,
}

/// Which of a grammar's two machines some code is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// That of `parse`, which runs the actions.
    Value,
    /// That of `parse_tree`.
    Tree,
}

/// Types and lists of generics that are written once and used in many places.
#[derive(Default)]
pub(super) struct Signatures {
    /// The user's struct with its arguments.
    pub parser: TokenStream,
    pub impl_generics: TokenStream,
    pub where_clause: TokenStream,
    /// `'input,` unless the struct has that lifetime already.
    pub input_lifetime: TokenStream,
    /// `input_lifetime` and then the struct's parameters with their bounds, each with a comma.
    pub parameters: TokenStream,
    /// The same without the bounds.
    pub arguments: TokenStream,
    pub error: TokenStream,
    /// `str`, `[u8]`, or `()` for tokens.
    pub input: TokenStream,
    /// The type of the user's tokens, which a parser reads or a scanner emits.
    pub token: TokenStream,
    /// What a token carries until it is shifted.
    pub carried: TokenStream,
    pub values: TokenStream,
    /// What the machine scans its tokens from.
    pub reader: TokenStream,
    /// Where `yy.emit` puts tokens.
    pub output: TokenStream,
}

impl<'a> Emitter<'a> {
    /// The signatures and the plan of direct code are still to be filled in.
    pub fn new(source: &'a RustCode, header: &'a Header, compiled: &'a Compiled) -> Self {
        let Compiled { grammar, semantics, diagnostics, .. } = compiled;
        let origin = match grammar.settings.input {
            _ if grammar.is_scanner() => TokenOrigin::Characters,
            Input::Text | Input::Bytes => TokenOrigin::Patterns,
            _ => TokenOrigin::Items,
        };
        let mut emitter = Emitter {
            source,
            header,
            diagnostics,
            grammar,
            semantics,
            packed: compiled.tables.as_ref(),
            tree_tables: compiled.tree_tables.as_ref(),
            automaton: compiled.regular.as_ref(),
            lexers: if compiled.tables.is_some() { &compiled.lexers } else { &[] },
            origin,
            signatures: Signatures::default(),
            lexer_self: None,
            holds_tokens: false,
            direct: None,
        };
        // Each `%if` is a method of its own, so its `self` serves only if there is no other.
        let mut guards = semantics.lexemes.iter().filter_map(|lexeme| lexeme.guard.as_ref());
        let in_guard = guards.find_map(|guard| source.actions[guard.action.index()].self_span);
        let in_action = emitter.lexemes().find_map(|lexeme| emitter.self_in(lexeme));
        emitter.lexer_self = in_action.or(in_guard);
        emitter.holds_tokens = origin == TokenOrigin::Items
            && (emitter.has_token_enum() || emitter.peeks_tokens() || emitter.has_typed_fallback());
        emitter
    }

    fn self_in(&self, lexeme: &Lexeme) -> Option<Span> {
        let in_guard = || match lexeme.matcher {
            Matcher::Rust { guard, .. } => find_word(self.source.code(guard?), "self"),
            _ => None,
        };
        let call = lexeme.call.as_ref();
        call.and_then(|call| self.source.actions[call.action.index()].self_span).or_else(in_guard)
    }

    pub fn has_token_enum(&self) -> bool {
        matches!(self.grammar.settings.input, Input::Enum { .. })
    }

    pub fn has_soft_keywords(&self) -> bool {
        self.grammar.tokens.iter().any(|token| token.fallback.is_some())
    }

    /// Whether soft keywords fall back to `token`, and its pattern has to make a value of them.
    pub fn is_typed_fallback(&self, token: TokenId) -> bool {
        self.semantics.token_types[token.index()] != TypeId::UNIT
            && self.grammar.tokens.iter().any(|keyword| keyword.fallback == Some(token))
    }

    pub fn has_typed_fallback(&self) -> bool {
        let mut fallbacks = self.grammar.tokens.iter().filter_map(|token| token.fallback);
        fallbacks.any(|token| self.semantics.token_types[token.index()] != TypeId::UNIT)
    }

    /// Whether a guard may call `yy.peek_token`.
    pub fn peeks_tokens(&self) -> bool {
        self.semantics.guards.iter().flatten().any(|guard| guard.traits.peeks_tokens)
    }

    /// Those of all modes, in the order of their ids.
    pub fn lexemes(&self) -> impl Iterator<Item = &Lexeme> {
        self.semantics.lexemes.iter()
    }

    /// Whether the input is text or bytes, so that actions can cut pieces from it.
    pub fn reads_source(&self) -> bool {
        self.origin != TokenOrigin::Items
    }

    /// A span for generated code. rustc shows its errors at `origin`, but lints still know that the
    /// user did not write it.
    pub fn located(&self, origin: Origin) -> Span {
        Span::call_site().located_at(self.source.spans(origin).0)
    }

    /// The identifier for a name of the user's, which may be a keyword.
    pub fn user_ident(&self, name: &Name, span: Span) -> Ident {
        match name.text.as_str() {
            "self" | "Self" | "super" | "crate" | "_" => {
                Ident::new(&format!("{}_", name.text), span)
            }
            text if is_keyword(text) => Ident::new_raw(text, span),
            text => Ident::new(text, span),
        }
    }
}

pub(super) fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("{prefix}{number}"), Span::call_site())
}

/// A number whose type rustc infers.
pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// An expression for the kind of `token`.
pub(super) fn kind(token: TokenId) -> TokenStream {
    let number = number(token.index());
    quote!(__Kind(#number))
}
