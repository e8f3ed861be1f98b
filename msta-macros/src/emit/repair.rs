//! Writes what `%recovery repair` and `%describe` add: the names and spellings of what can be
//! inserted, and the actions of `%missing`.

use msta_core::ast::Input;
use msta_core::grammar::Symbol;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Goal, Signatures, TokenOrigin, number, numbered};
use super::lexer::Scanned;
use super::storage::push;

impl Emitter<'_> {
    fn repairs(&self, goal: Goal) -> bool {
        goal == Goal::Tree || self.grammar.repairs()
    }

    /// The symbol of each kind. Two kinds stand for none.
    pub(super) fn symbols_by_kind(&self) -> Vec<Option<Symbol>> {
        let mut symbols = Vec::new();
        for (kind, symbol) in self.grammar.repair_symbols() {
            symbols.resize(kind.index(), None);
            symbols.push(Some(symbol));
        }
        symbols
    }

    fn spelling(&self, symbol: Option<Symbol>) -> Option<&[u8]> {
        let Some(Symbol::Token(token)) = symbol else { return None };
        self.grammar.tokens[token].spelling.as_deref()
    }

    pub(super) fn has_spellings(&self) -> bool {
        self.grammar.ever_repairs() && self.reads_source()
    }

    /// The text that an action gets for each kind of inserted token.
    pub(super) fn spellings(&self) -> Option<TokenStream> {
        let spellings = self.symbols_by_kind().into_iter().map(|symbol| {
            let bytes = self.spelling(symbol).unwrap_or_default();
            match self.grammar.settings.input {
                Input::Bytes => Literal::byte_string(bytes),
                _ => Literal::string(&String::from_utf8_lossy(bytes)),
            }
        });
        let input = &self.signatures.input;
        self.has_spellings().then(|| quote!(static __SPELLINGS: &[&#input] = &[#(#spellings),*];))
    }

    /// `Machine::symbols` and `Machine::descriptions`, where the grammar has any.
    pub(super) fn wording_methods(&self, goal: Goal) -> TokenStream {
        let mut methods = TokenStream::new();
        if self.repairs(goal) {
            let symbols = self.symbols_by_kind().into_iter().map(|symbol| {
                let name = symbol.map_or("", |symbol| self.grammar.name_in_edits(symbol));
                match self.spelling(symbol).and_then(|bytes| str::from_utf8(bytes).ok()) {
                    Some(text) => quote!(__rt::Symbol::new(#name, __rt::Some(#text))),
                    None => quote!(__rt::Symbol::new(#name, __rt::None)),
                }
            });
            methods.extend(quote! {
                fn symbols(&self) -> &'input [__rt::Symbol] {
                    static __SYMBOLS: &[__rt::Symbol] = &[#(#symbols),*];
                    __SYMBOLS
                }
            });
        }
        if !self.grammar.descriptions.is_empty() {
            let texts = self.grammar.descriptions.iter().map(|(_, text)| text);
            methods.extend(quote! {
                fn descriptions(&self) -> &'input [&'static ::core::primitive::str] {
                    &[#(#texts),*]
                }
            });
        }
        methods
    }

    /// `Reader::rewind`, if a repair may have to put the lexer back.
    pub(super) fn rewind_method(&self, goal: Goal) -> Option<TokenStream> {
        (self.repairs(goal) && self.origin == TokenOrigin::Patterns).then(|| {
            quote! {
                fn rewind(&mut self) -> __rt::Option<&mut dyn __rt::input::Rewind> {
                    __rt::Some(&mut self.reader)
                }
            }
        })
    }

    /// A method of the user's struct for each `%missing`. It puts the value on its stack.
    pub(super) fn missing_methods(&self) -> TokenStream {
        let Signatures { input_lifetime, values, error, .. } = &self.signatures;
        let methods = self.semantics.missing.iter().enumerate().map(|(index, (symbol, call))| {
            let self_span = self.source.actions[call.action.index()].self_span;
            let receiver = self_span.map(|span| Ident::new("self", span)).into_iter();
            let (bindings, body) = (self.bindings(call, &Scanned(self)), self.body(call));
            let unwrap = call.is_fallible().then(|| quote!(?));
            let stack = self.semantics.stack_of(*symbol).filter(|&ty| !self.is_unknown(ty));
            let (name, store) =
                (numbered("__msta_missing", index), stack.map(|ty| push(ty, &quote!(__value))));
            quote! {
                fn #name<#input_lifetime>(
                    #(&mut #receiver,)*
                    __values: &mut #values,
                    __span: __rt::Span,
                ) -> __rt::Result<(), #error> {
                    let __value = { #bindings #body } #unwrap;
                    #store
                    __rt::Ok(())
                }
            }
        });
        methods.collect()
    }

    /// `Sink::insert`, if the grammar has a `%missing`.
    pub(super) fn insert_method(&self) -> Option<TokenStream> {
        let Signatures { parser, error, .. } = &self.signatures;
        let arms =
            self.semantics.missing.iter().enumerate().filter_map(|(index, (symbol, call))| {
                let (kind, _) = self.grammar.repair_symbols().find(|(_, known)| known == symbol)?;
                let (key, name) = (number(kind.index()), numbered("__msta_missing", index));
                let self_span = self.source.actions[call.action.index()].self_span;
                let receiver = self_span.map(|_| quote!(self.parser,));
                Some(quote!(#key => <#parser>::#name(#receiver &mut self.values, __span),))
            });
        (!self.semantics.missing.is_empty()).then(|| {
            quote! {
                fn insert(&mut self, __kind: __Kind, __span: __rt::Span) -> __rt::Result<(), #error> {
                    match __kind.0 { #(#arms)* _ => __rt::Ok(()) }
                }
            }
        })
    }
}
