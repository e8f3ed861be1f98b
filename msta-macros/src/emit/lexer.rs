//! Writes the method that scans a token from text or bytes, with the actions of `%token` and
//! `%skip` in it.

use msta_core::ast::Switch;
use msta_core::grammar::TokenId;
use msta_core::semantics::{Extent, Lexeme, TypeId, Value};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::calls::Surroundings;
use super::emitter::{Emitter, Signatures, kind, number, numbered};
use super::storage::carried_variant;

/// A matcher returns an *outcome*. For a token with nothing more to do, that is its kind. The other
/// outcomes follow the kinds, at these distances: skipped text, no match, and then one for each
/// lexeme that has work.
const SKIP: usize = 0;
const NO_MATCH: usize = 1;
const FIRST_LEXEME: usize = 2;

/// The action of a token sees only the token, at `__span` in `__input`.
struct Scanned<'a>(&'a Emitter<'a>);

impl Surroundings for Scanned<'_> {
    fn value(&self, value: &Value, at: Span) -> TokenStream {
        match value {
            Value::Text(_) => quote_spanned!(at=> __rt::input::Slice::cut(__input, __span)),
            _ => self.0.unknown_value(),
        }
    }

    fn span(&self, _: Extent) -> TokenStream {
        quote!(__span)
    }
}

impl Emitter<'_> {
    /// Whether the lexeme has no action, no change of mode and no value.
    pub(super) fn is_plain(&self, lexeme: &Lexeme) -> bool {
        lexeme.call.is_none() && lexeme.switch.is_none() && self.stack_of(lexeme).is_none()
    }

    pub(super) fn stack_of(&self, lexeme: &Lexeme) -> Option<TypeId> {
        self.semantics.token_stacks[lexeme.token?.index()]
    }

    pub(super) fn matchers(&self) -> TokenStream {
        let (tokens, mut index) = (self.grammar.tokens.len(), 0);
        let matchers = self.semantics.modes.iter().zip(self.lexers).enumerate().map(
            |(number, (mode, dfa))| {
                let outcome = |lexeme: &Lexeme| {
                    index += 1;
                    let plain = lexeme.token.map_or(tokens + SKIP, TokenId::index);
                    (if self.is_plain(lexeme) { plain } else { tokens + FIRST_LEXEME + index - 1 })
                        as u16
                };
                let outcomes: Vec<u16> = mode.lexemes.iter().map(outcome).collect();
                crate::matcher::emit(
                    &numbered("__match", number),
                    dfa,
                    &outcomes,
                    (tokens + NO_MATCH) as u16,
                    &quote!(__rt),
                )
            },
        );
        matchers.collect()
    }

    /// `&mut self,` if scanning needs the struct.
    pub(super) fn lexer_receiver(&self) -> Option<TokenStream> {
        self.lexer_self.map(|span| Ident::new("self", span)).map(|receiver| quote!(&mut #receiver,))
    }

    pub(super) fn lexer_methods(&self) -> TokenStream {
        let Signatures { input_lifetime, input, error, carried, .. } = &self.signatures;
        let tokens = self.grammar.tokens.len();
        let (receiver, skip) = (self.lexer_receiver(), number(tokens + SKIP));
        let arms = self.lexemes().enumerate().filter(|(_, lexeme)| !self.is_plain(lexeme)).map(
            |(index, lexeme)| {
                let (outcome, work) = (number(tokens + FIRST_LEXEME + index), self.scanned(lexeme));
                quote!(#outcome => { #work })
            },
        );
        let (longest_match, fall_back) = (self.longest_match(), self.fall_back_method());
        let last_kind = number(tokens - 1);
        // The parameters are patterns. If they were plain names, rustc would show those names when
        // an action keeps a borrow for too long.
        quote! {
            #[inline(always)]
            fn __msta_scan<#input_lifetime>(
                #receiver
                &mut ref mut __lexer: &mut __rt::input::Lexer<'input, #input>,
                &mut ref mut __faults: &mut __rt::token::Faults<#error>,
            ) -> __rt::token::Token<#carried> {
                let (__input, __bytes) = (__lexer.input, __rt::input::Slice::bytes(__lexer.input));
                loop {
                    let __start = __lexer.position;
                    let (__outcome, __end): (__rt::u16, __rt::usize) = #longest_match;
                    #[allow(unused_mut)]
                    let mut __span = __rt::Span { start: __start, end: __end };
                    __lexer.position = __end;
                    match __outcome {
                        0..=#last_kind => {
                            return __rt::token::Token::plain(__Kind(__outcome), __span);
                        }
                        #skip => {}
                        #(#arms)*
                        _ => return __lexer.unmatched(__TABLES, __faults),
                    }
                }
            }

            #fall_back
        }
    }

    fn longest_match(&self) -> TokenStream {
        let later = (1..self.semantics.modes.len()).map(|mode| {
            let (key, matcher) = (number(mode), numbered("__match", mode));
            quote!(#key => #matcher(__bytes, __start, __note),)
        });
        match self.packed {
            Some(_) => quote!({
                let __mode = __lexer.mode.0;
                let __note = |__state| __lexer.note_cut_off(__start, __state);
                match __mode { #(#later)* _ => __match0(__bytes, __start, __note) }
            }),
            None => quote!(__rt::values::never()),
        }
    }

    /// Runs a lexeme's action and its change of mode, and returns its token if it has one.
    fn scanned(&self, lexeme: &Lexeme) -> TokenStream {
        let switch = lexeme.switch.map(|switch| match switch {
            Switch::Pop => quote!(__lexer.pop(__TABLES, __span);),
            Switch::Push(mode) => {
                let mode = number(mode.index());
                quote! {
                    let __mode = __rt::ids::ModeId(#mode);
                    if let __rt::Err(__fault) = __lexer.push(__TABLES, __mode, __span) {
                        return __rt::token::Token::invalid(__fault, __TABLES, __faults);
                    }
                }
            }
        });
        // The mode changes even if the action fails, so that recovery reads on as it should.
        let value = self.token_value(
            lexeme,
            &quote!(__lexer.position = __span.end; #switch),
            &self.invalid_token(),
        );
        let token = lexeme.token.map(|token| self.carrying(lexeme, token)).into_iter();
        quote!(#value #(return #token;)*)
    }

    /// Returns an invalid token for the `__error` of an action.
    pub(super) fn invalid_token(&self) -> TokenStream {
        let fault = quote!(__rt::error::Fault::user(__error, __span));
        quote!(return __rt::token::Token::invalid(#fault, __TABLES, __faults))
    }

    /// Runs the lexeme's action, then the code `then`, and binds `__value` to the value. If the
    /// action has failed, the code `fail` runs after `then`, with the error in `__error`.
    pub(super) fn token_value(
        &self,
        lexeme: &Lexeme,
        then: &TokenStream,
        fail: &TokenStream,
    ) -> TokenStream {
        let Some(call) = &lexeme.call else {
            let value = match self.stack_of(lexeme) {
                Some(TypeId::TEXT) if self.reads_source() => {
                    quote!(__rt::input::Slice::cut(__input, __span))
                }
                Some(_) => self.unknown_value(),
                None => quote!(()),
            };
            return quote!(let __value = #value; #then);
        };
        let (bindings, body) = (self.bindings(call, &Scanned(self)), self.body(call));
        let yy = self.yy(call).filter(|_| self.reads_source()).into_iter();
        let unwrap = call.is_fallible().then(|| {
            quote! {
                let __value = match __value {
                    __rt::Ok(__value) => __value,
                    __rt::Err(__error) => #fail,
                };
            }
        });
        quote! {
            let __value = {
                #bindings
                #(
                    #[allow(unused_mut, unused_variables)]
                    let mut #yy = __rt::input::TokenYy::new(__input, &mut __span);
                )*
                #body
            };
            #then
            #unwrap
        }
    }

    /// The token, with `__value` if anything reads it.
    pub(super) fn carrying(&self, lexeme: &Lexeme, token: TokenId) -> TokenStream {
        let kind = kind(token);
        match self.stack_of(lexeme).filter(|&ty| !self.is_unknown(ty)).map(carried_variant) {
            Some(variant) => {
                let value = quote!(__rt::Some(__Carried::#variant(__value)));
                quote!(__rt::token::Token { kind: #kind, span: __span, value: #value })
            }
            None => quote!(__rt::token::Token::plain(#kind, __span)),
        }
    }

    /// A soft keyword gets the value that its text would have had as the token that it falls back
    /// to.
    fn fall_back_method(&self) -> Option<TokenStream> {
        let Signatures { input_lifetime, input, error, carried, .. } = &self.signatures;
        let mut targets: Vec<TokenId> =
            self.grammar.tokens.iter().filter_map(|token| token.fallback).collect();
        targets.sort_unstable();
        targets.dedup();
        let arms = targets.into_iter().filter_map(|target| {
            let lexeme = self.lexemes().find(|lexeme| lexeme.token == Some(target))?;
            let resume = quote!(__lexer.resume_after(__keyword, __span););
            let fail = quote!(return __rt::Err(__rt::error::Fault::user(__error, __span)));
            let value = self.token_value(lexeme, &resume, &fail);
            let (kind, token) = (number(target.index()), self.carrying(lexeme, target));
            Some(quote!(#kind => { #value #token }))
        });
        let receiver = self.lexer_receiver();
        self.has_soft_keywords().then(|| {
            quote! {
                fn __msta_fall_back<#input_lifetime>(
                    #receiver
                    &mut ref mut __lexer: &mut __rt::input::Lexer<'input, #input>,
                    __kind: __Kind,
                    __keyword: __rt::Span,
                ) -> __rt::Result<__rt::token::Token<#carried>, __rt::error::Fault<#error>> {
                    #[allow(unused_mut)]
                    let (__input, mut __span) = (__lexer.input, __keyword);
                    __rt::Ok(match __kind.0 {
                        #(#arms)*
                        _ => __rt::token::Token::plain(__kind, __span),
                    })
                }
            }
        })
    }
}
