//! Chooses all that differs between the three origins of tokens. `lexer`, `tokens` and `scanner`
//! write the code for one origin each.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Goal, Signatures, TokenOrigin};

/// The code that makes the tokens, with the methods that users call.
pub(super) struct InputCode {
    pub items: TokenStream,
    /// Methods of the user's struct.
    pub methods: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn input_code(&self) -> InputCode {
        let (items, scanning) = match self.origin {
            TokenOrigin::Patterns => (self.matchers(), self.lexer_methods()),
            TokenOrigin::Items => (quote!(), self.token_methods()),
            TokenOrigin::Characters => {
                let moves = self.moves_method();
                let (items, scan) = (self.scanner_items(moves.as_ref()), self.scan_method());
                return InputCode { items, methods: quote!(#scan #moves) };
            }
        };
        let (parsing, missing) = (self.parse_methods(), self.missing_methods());
        InputCode { items, methods: quote!(#parsing #scanning #missing) }
    }

    /// The type that the machine scans from, and the type that `yy.emit` writes to.
    pub(super) fn reader_and_output_types(&self) -> (TokenStream, TokenStream) {
        let Signatures { input, token, .. } = &self.signatures;
        let lexer = quote!(__rt::input::Lexer<'input, #input>);
        match self.origin {
            TokenOrigin::Patterns => (lexer, quote!(())),
            TokenOrigin::Items => (quote!(__rt::input::Items<__Items>), quote!(())),
            TokenOrigin::Characters => (lexer, quote!(__rt::VecDeque<(#token, __rt::Span)>)),
        }
    }

    /// The generic parameter that the reader's type has, with its bounds.
    pub(super) fn reader_parameter(&self) -> Option<TokenStream> {
        let Signatures { token, error, .. } = &self.signatures;
        (self.origin == TokenOrigin::Items).then(
            || quote!(__Items: ::core::iter::Iterator<Item: __rt::input::Item<#token, #error>>),
        )
    }

    /// The type of the argument of `parse`.
    pub(super) fn argument_type(&self) -> TokenStream {
        let Signatures { input, token, error, .. } = &self.signatures;
        match self.reads_source() {
            true => quote!(&'input #input),
            false => {
                quote!(impl ::core::iter::IntoIterator<Item: __rt::input::Item<#token, #error>>)
            }
        }
    }

    /// Expressions for the text that actions cut from, and for a reader of `argument`.
    pub(super) fn text_and_reader(&self, argument: &Ident) -> (TokenStream, TokenStream) {
        match self.reads_source() {
            true => (quote!(#argument), quote!(__rt::input::Lexer::new(#argument))),
            false => {
                let items = quote!(::core::iter::IntoIterator::into_iter(#argument));
                (quote!(&()), quote!(__rt::input::Items::new(#items)))
            }
        }
    }

    /// An expression for the input that errors quote, in a method of the machine.
    pub(super) fn quotable(&self) -> TokenStream {
        match self.reads_source() {
            true => quote!(__rt::input::Slice::quotable(self.values.input)),
            false => quote!(__rt::error::Quotable::Tokens),
        }
    }

    /// An expression for the result of a scan, in a method of the machine that has `__faults`.
    pub(super) fn scan_call(&self, goal: Goal) -> TokenStream {
        let token = match self.origin {
            TokenOrigin::Characters => self.scan_character(),
            TokenOrigin::Patterns => self.scan_by_patterns(goal),
            TokenOrigin::Items => {
                self.lexer_call("__msta_scan", &quote!(&mut self.reader, __faults))
            }
        };
        quote!(__rt::Ok(#token))
    }

    /// An expression for the result of `Reader::fall_back`, unless that trait's default will do.
    pub(super) fn fall_back_call(&self) -> Option<TokenStream> {
        match self.origin {
            _ if !self.has_soft_keywords() => None,
            TokenOrigin::Patterns => Some(self.fall_back_by_patterns()),
            _ if self.has_typed_fallback() && !self.has_token_enum() => {
                Some(self.lexer_call("__msta_fall_back", &quote!(__keyword, __fallback)))
            }
            _ => self.holds_tokens.then(|| quote!(__rt::Ok(__keyword.held_as(__fallback)))),
        }
    }

    /// Whether direct code can shift the tokens. A scanner grammar has direct code of another kind,
    /// and a token that is held whole may have an action still to run.
    pub(super) fn suits_direct_code(&self) -> bool {
        self.origin != TokenOrigin::Characters && (!self.holds_tokens || self.has_token_enum())
    }
}
