//! Writes what a lexer needs for patterns that have conditions: the tables of the contests, a
//! method for each guard, and the call that decides a contest.

use msta_runtime::input::Rival;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Signatures, number, numbered};
use super::lexer::{CONTEST, Scanned, change};

impl Emitter<'_> {
    pub(super) fn contest_tables(&self) -> TokenStream {
        let tables = self.lexers.iter().enumerate().filter_map(|(mode, lexer)| {
            let contests = lexer.contests.as_ref()?;
            let dfa = crate::matcher::automaton(&contests.packed, &quote!(__rt));
            let (name, ahead) = (numbered("__RIVALS", mode), Literal::byte_string(&contests.ahead));
            let lists = contests.lists.iter().map(|list| {
                let rivals = list.iter().map(|&pattern| rival(lexer.rivals[pattern]));
                quote!(&[#(#rivals),*])
            });
            Some(quote! {
                static #name: __rt::input::Rivals<'static> =
                    __rt::input::Rivals { dfa: #dfa, ahead: #ahead, lists: &[#(#lists),*] };
            })
        });
        tables.collect()
    }

    /// Statements that replace `__outcome` and `__end` by those of the winner of a contest.
    pub(super) fn contest(&self) -> Option<TokenStream> {
        let modes = (0..self.lexers.len()).filter(|&mode| self.lexers[mode].contests.is_some());
        let mut modes: Vec<usize> = modes.collect();
        let last = numbered("__RIVALS", modes.pop()?);
        let keys = modes.iter().map(|&mode| number(mode));
        let tables = modes.iter().map(|&mode| numbered("__RIVALS", mode));
        let judge = match self.grammar.has_contextual_tokens() {
            true => quote!(__judge),
            false => quote!(&mut ::core::default::Default::default()),
        };
        let outcomes = self.semantics.lexeme_ids().map(|id| self.outcome(id));
        let (contest, guards) = (number(self.grammar.tokens.len() + CONTEST), self.guard_arms());
        let tables_in_use = self.lexer_tables();
        Some(quote! {
            let (__outcome, __end) = if __outcome == #contest {
                static __OUTCOMES: &[__rt::u16] = &[#(#outcomes),*];
                let __rivals = match __lexer.mode.0 { #(#keys => &#tables,)* _ => &#last };
                let __guard: &mut __rt::input::GuardFn<'_> =
                    &mut |__lexeme, __span| match __lexeme.0 { #guards _ => true };
                match __lexer.contest(#tables_in_use, __rivals, #judge, __guard, __faults) {
                    __rt::Ok((__lexeme, __end)) => (__OUTCOMES[__lexeme.index()], __end),
                    __rt::Err(__token) => return __token,
                }
            } else {
                (__outcome, __end)
            };
        })
    }

    fn guard_arms(&self) -> TokenStream {
        let arms = self.lexemes().enumerate().filter_map(|(index, lexeme)| {
            let guard = lexeme.guard.as_ref()?;
            let (key, name) = (number(index), numbered("__msta_pattern_guard", index));
            let self_span =
                self.source.actions[guard.action.index()].self_span.and(self.lexer_self);
            let receiver = self_span.map(|span| Ident::new("self", span)).into_iter();
            Some(quote!(#key => Self::#name(#(#receiver,)* __input, __span),))
        });
        arms.collect()
    }

    pub(super) fn pattern_guards(&self) -> TokenStream {
        let Signatures { input_lifetime, input, .. } = &self.signatures;
        let methods = self.lexemes().enumerate().filter_map(|(index, lexeme)| {
            let guard = lexeme.guard.as_ref()?;
            let self_span = self.source.actions[guard.action.index()].self_span;
            let receiver = self_span.map(|span| Ident::new("self", span)).into_iter();
            let yy = self.yy(guard).unwrap_or_else(|| Ident::new("__yy", Span::call_site()));
            let (name, body) = (numbered("__msta_pattern_guard", index), self.statements(guard));
            let bindings = self.bindings(guard, &Scanned(self));
            Some(quote! {
                fn #name<#input_lifetime>(
                    #(&#receiver,)*
                    __input: &'input #input,
                    __span: __rt::Span,
                ) -> __rt::bool {
                    #[allow(unused_variables)]
                    let #yy = &__rt::input::PatternYy::new(__input, __span);
                    #bindings
                    #body
                }
            })
        });
        methods.collect()
    }
}

fn rival(Rival { lexeme, matched, is_contextual, has_guard }: Rival) -> TokenStream {
    let (lexeme, change) = (lexeme.0, change(matched.change));
    let kind = match matched.kind.map(|kind| kind.0) {
        Some(kind) => quote!(__rt::Some(__Kind(#kind))),
        None => quote!(__rt::None),
    };
    quote! {
        __rt::input::Rival {
            lexeme: __rt::ids::LexemeId(#lexeme),
            matched: __rt::input::Matched { kind: #kind, change: #change },
            is_contextual: #is_contextual,
            has_guard: #has_guard,
        }
    }
}
