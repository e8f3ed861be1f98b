//! Writes a method for each `%if` guard, and the way that each gets to peek.

use msta_core::semantics::Call;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Signatures, number, numbered};

impl Emitter<'_> {
    /// A guard has the number of its production.
    fn numbered_guards(&self) -> impl Iterator<Item = (usize, &Call)> {
        self.semantics
            .guards
            .iter()
            .enumerate()
            .filter_map(|(index, guard)| Some((index, guard.as_ref()?)))
    }

    pub(super) fn guards(&self) -> TokenStream {
        let Signatures { input_lifetime, input, carried, .. } = &self.signatures;
        let methods = self.numbered_guards().map(|(index, guard)| {
            let self_span = self.source.actions[guard.action.index()].self_span;
            let receiver = self_span.map(|span| Ident::new("self", span)).into_iter();
            let yy = self.yy(guard).unwrap_or_else(|| Ident::new("__yy", Span::call_site()));
            let (name, body) = (numbered("__msta_guard", index), self.statements(guard));
            quote! {
                fn #name<#input_lifetime>(
                    #(&#receiver,)*
                    #yy: &__rt::source::guard::Peek<'_, 'input, #input, #carried>,
                ) -> __rt::bool {
                    #body
                }
            }
        });
        methods.collect()
    }

    /// `Reader::guard`, if the grammar has guards.
    pub(super) fn guard_dispatch(&self) -> Option<TokenStream> {
        let Signatures { parser, carried, error, .. } = &self.signatures;
        // A lexer that does not need the struct leaves it free for a guard to borrow.
        let scan = match self.lexer_self {
            Some(_) => quote!(__rt::machine::Reader::scan_ahead(self, __faults)),
            None => self.scan_call(),
        };
        let arms: Vec<TokenStream> = self
            .numbered_guards()
            .map(|(index, guard)| {
                let (key, name) = (number(index), numbered("__msta_guard", index));
                let ask = |test: TokenStream| {
                    quote!(__rt::source::guard::with_peek(__queue, __input, __scan, |__yy| #test))
                };
                let run = match (guard.traits.uses_self, self.lexer_self) {
                    (false, _) => ask(quote!(<#parser>::#name(__yy))),
                    (true, None) => ask(quote!(self.parser.#name(__yy))),
                    (true, Some(_)) => quote! {
                        __rt::source::guard::with_restarts(
                            __queue,
                            __input,
                            self,
                            __rt::machine::Reader::scan_ahead,
                            |__machine, __yy| __machine.parser.#name(__yy),
                        )
                    },
                };
                quote!(#key => #run,)
            })
            .collect();
        (!arms.is_empty()).then(|| {
            quote! {
                fn guard(
                    &mut self,
                    __guard: __rt::ids::GuardId,
                    __queue: &mut __rt::source::queue::TokenQueue<#carried, #error>,
                ) -> __rt::Result<__rt::bool, __rt::token::NotYet> {
                    let __input = self.values.input;
                    let __scan = &mut |__faults: &mut __rt::token::Faults<#error>| #scan;
                    match __guard.0 { #(#arms)* _ => __rt::Ok(false) }
                }
            }
        })
    }
}
