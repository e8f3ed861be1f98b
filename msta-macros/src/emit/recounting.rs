//! Writes the code that makes scanned text count as another token: a soft keyword as its fallback,
//! or a token that was scanned past an error as one of its rivals. The text gets the value that it
//! would have had as that token.

use msta_core::grammar::TokenId;
use msta_core::semantics::LexemeId;
use proc_macro2::TokenStream;
use quote::quote;

use super::emitter::{Emitter, Signatures, TokenOrigin, number};

impl Emitter<'_> {
    /// Each token that soft keywords fall back to, with the lexeme whose action then runs.
    fn fallback_lexemes(&self) -> Vec<(TokenId, LexemeId)> {
        let mut targets: Vec<TokenId> =
            self.grammar.tokens.iter().filter_map(|token| token.fallback).collect();
        targets.sort_unstable();
        targets.dedup();
        let with_lexeme = |target| {
            let mut ids = self.semantics.modes.iter().flat_map(|mode| &mode.lexemes);
            ids.find(|&&id| self.semantics.lexemes[id].token == Some(target))
                .map(|&id| (target, id))
        };
        targets.into_iter().filter_map(with_lexeme).collect()
    }

    /// Whether recovery may leave tokens to be judged later.
    fn leaves_tokens_open(&self) -> bool {
        self.grammar.has_contextual_tokens() && self.grammar.uses_error() && !self.grammar.repairs()
    }

    /// The lexemes that can match the same text as a contextual one, and those themselves.
    fn rival_lexemes(&self) -> Vec<LexemeId> {
        let mut ids = Vec::new();
        for (mode, lexer) in self.semantics.modes.iter().zip(self.lexers) {
            for list in lexer.contests.iter().flat_map(|contests| &contests.lists) {
                let rivals = list.iter().skip_while(|&&it| !lexer.rivals[it].is_contextual);
                ids.extend(rivals.map(|&pattern| mode.lexemes[pattern]));
            }
        }
        ids
    }

    fn recounts_tokens(&self) -> bool {
        self.origin == TokenOrigin::Patterns
            && (self.has_soft_keywords() || self.leaves_tokens_open())
    }

    /// The method of the user's struct that runs a lexeme's action on text that has been scanned.
    pub(super) fn run_as_method(&self) -> Option<TokenStream> {
        let Signatures { input_lifetime, input, error, carried, .. } = &self.signatures;
        let mut ids = if self.leaves_tokens_open() { self.rival_lexemes() } else { Vec::new() };
        ids.extend(self.fallback_lexemes().into_iter().map(|(_, id)| id));
        ids.retain(|&id| !self.is_plain(&self.semantics.lexemes[id]));
        ids.sort_unstable();
        ids.dedup();
        let arms = ids.into_iter().map(|id| {
            let (key, lexeme) = (number(id.index()), &self.semantics.lexemes[id]);
            let resume = quote!(__lexer.resume_after(__scanned, __span););
            let fail = quote!(return __rt::Err(__rt::error::Fault::user(__error, __span)));
            let value = self.token_value(lexeme, &resume, &fail);
            let token = lexeme.token.map(|token| self.carrying(lexeme, token)).into_iter();
            quote!(#key => { #value #(return __rt::Ok(#token);)* })
        });
        let receiver = self.lexer_receiver();
        self.recounts_tokens().then(|| {
            quote! {
                fn __msta_run_as<#input_lifetime>(
                    #receiver
                    &mut ref mut __lexer: &mut __rt::input::Lexer<'input, #input>,
                    __kind: __Kind,
                    __lexeme: __rt::ids::LexemeId,
                    __scanned: __rt::Span,
                ) -> __rt::Result<__rt::token::Token<#carried>, __rt::error::Fault<#error>> {
                    #[allow(unused_mut)]
                    let (__input, mut __span) = (__lexer.input, __scanned);
                    match __lexeme.0 { #(#arms)* _ => {} }
                    __rt::Ok(__rt::token::Token::plain(__kind, __span))
                }
            }
        })
    }

    /// `Reader::count_as`, `Reader::go_back` and `Reader::unbegin_line`, if the grammar needs them.
    pub(super) fn recounting_methods(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        let call =
            self.lexer_call("__msta_run_as", &quote!(&mut self.reader, __kind, __lexeme, __span));
        self.recounts_tokens().then(|| {
            quote! {
                fn count_as(
                    &mut self,
                    __kind: __Kind,
                    __lexeme: __rt::ids::LexemeId,
                    __span: __rt::Span,
                ) -> __rt::Result<__rt::token::Token<#carried>, __rt::error::Fault<#error>> {
                    #call
                }

                fn go_back(&mut self, __position: __rt::usize) {
                    self.reader.go_back(__position);
                }

                fn unbegin_line(&mut self) {
                    self.reader.unbegin_line();
                }
            }
        })
    }

    /// The body of `Reader::fall_back`.
    pub(super) fn fall_back_by_patterns(&self) -> TokenStream {
        let arms = self.fallback_lexemes().into_iter().map(|(token, lexeme)| {
            let (kind, lexeme) = (number(token.index()), number(lexeme.index()));
            let lexeme = quote!(__rt::ids::LexemeId(#lexeme));
            quote!(#kind => self.count_as(__fallback, #lexeme, __keyword.span),)
        });
        quote! {
            match __fallback.0 {
                #(#arms)*
                _ => __rt::Ok(__rt::token::Token::plain(__fallback, __keyword.span)),
            }
        }
    }
}
