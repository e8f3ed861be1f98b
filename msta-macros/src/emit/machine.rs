//! Writes the generated side of `msta_runtime::machine::Machine`, and of a scanner's trait.

use msta_core::grammar::TokenId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::storage::{carried_variant, stack_field};
use super::types::Signatures;
use super::{Emitter, number};

impl Emitter<'_> {
    pub(super) fn machine(&self, has_moves: bool) -> TokenStream {
        let Signatures {
            parameters, arguments, where_clause, input, token, error, carried, ..
        } = &self.signatures;
        let (items, source) = match self.reads_source() {
            true => (None, quote!(__rt::input::Lexer<'input, #input>)),
            false => (
                Some(quote! {
                    __Items: ::core::iter::Iterator<Item: __rt::input::Item<#token, #error>>
                }),
                quote!(__rt::input::TokenStream<__Items>),
            ),
        };
        let described = if self.reads_source() {
            quote!(__rt::input::Slice::source(self.values.input))
        } else {
            quote!(__rt::error::Source::Tokens)
        };
        let (structs, scan) = (self.structs(), self.scan_call());
        let optional = [
            self.advance(),
            self.shift(),
            self.cause(),
            self.recovery_methods(),
            self.guard_dispatch(),
            self.fall_back(),
            self.trace(),
        ];
        let head = quote!(impl<'__parser, #parameters #items>);
        let machine = quote!(__Machine<'__parser, #arguments #source> #where_clause);
        let scanner = self.scanner(&head, &machine, has_moves);
        quote! {
            #structs
            #scanner
            #head __rt::machine::Machine<'input> for #machine {
                type Value = #carried;
                type Error = #error;

                #[inline(always)]
                fn tables(&self) -> &'input __rt::tables::Tables<'input> {
                    __TABLES
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn scan(
                    &mut self,
                    __faults: &mut __rt::machine::Faults<#error>,
                ) -> __rt::machine::Token<#carried> {
                    #scan
                }

                #[inline(always)]
                fn reduce(
                    &mut self,
                    __index: __rt::u16,
                    __frame: &mut __rt::action::Frame<'_, #error>,
                ) -> __rt::Result<__rt::u64, __rt::action::Interrupt> {
                    self.parser.__msta_reduce(__index, &mut self.values, __frame)
                }

                #[inline]
                fn source(&self) -> __rt::error::Source<'_> {
                    #described
                }

                #(#optional)*
            }
        }
    }

    /// Calls a method that takes the struct only if scanning needs it.
    fn lexer_call(&self, name: &str, arguments: &TokenStream) -> TokenStream {
        let (name, parser) = (Ident::new(name, Span::call_site()), &self.signatures.parser);
        if self.lexer_self.is_some() {
            quote!(self.parser.#name(#arguments))
        } else {
            quote!(<#parser>::#name(#arguments))
        }
    }

    /// An expression for the next token, in a method of the machine that has `__faults`.
    pub(super) fn scan_call(&self) -> TokenStream {
        match (self.grammar.is_scanner(), self.product) {
            (true, Some(_)) => quote!(self.source.character(&__REGULAR.classes)),
            (true, None) => quote!(__rt::values::never()),
            (false, _) => self.lexer_call("__msta_scan", &quote!(&mut self.source, __faults)),
        }
    }

    fn advance(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        self.values_are_small().map(|are_small| {
            quote! {
                const IS_DIRECT: __rt::bool = #are_small;

                #[inline(always)]
                fn advance(
                    &mut self,
                    __cursor: &mut __rt::driver::Cursor<'_, #error>,
                    __token: &mut __rt::machine::Token<#carried>,
                ) -> __rt::machine::Exit {
                    self.parser.__msta_advance(&mut self.values, __cursor, __token)
                }
            }
        })
    }

    fn shift(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        let stacks = self.carried_stacks();
        let (variants, fields) =
            (stacks.iter().copied().map(carried_variant), stacks.iter().copied().map(stack_field));
        let body = match self.holds_tokens {
            true => self.lexer_call("__msta_store", &quote!(__value, __span, &mut self.values)),
            false => quote! {
                match __value {
                    #(__Carried::#variants(__value) => {
                        __rt::values::push(&mut self.values.#fields, __value)
                    })*
                    __Carried::Never(..) => {}
                }
                __rt::Ok(())
            },
        };
        (!self.grammar.is_scanner() && (self.holds_tokens || !stacks.is_empty())).then(|| {
            quote! {
                #[inline(always)]
                fn shift(
                    &mut self,
                    __value: #carried,
                    __span: __rt::Span,
                ) -> __rt::Result<(), #error> { #body }
            }
        })
    }

    /// A source must be `'static`, and only the type's words can tell whether it is.
    fn cause(&self) -> Option<TokenStream> {
        let error = &self.signatures.error;
        let is_static = !self.mentions_generics(error);
        is_static.then(|| {
            quote! {
                fn cause(__error: &#error) -> __rt::Option<&(dyn ::core::error::Error + 'static)> {
                    use __rt::error::cause::*;
                    (&&&Cause(__error)).cause()
                }
            }
        })
    }

    fn recovery_methods(&self) -> Option<TokenStream> {
        let error = &self.signatures.error;
        let stacks = self.stacks();
        let (numbers, fields) =
            (stacks.iter().map(|ty| number(ty.index())), stacks.iter().copied().map(stack_field));
        let errors =
            self.semantics.token_stacks[TokenId::ERROR.index()].map(stack_field).into_iter();
        (self.grammar.uses_error() || self.grammar.is_scanner()).then(|| {
            quote! {
                fn discard(&mut self, __stack: __rt::u16) {
                    match __stack {
                        #(#numbers => { self.values.#fields.pop(); })*
                        _ => {}
                    }
                }

                #(fn shift_error(&mut self, __error: &__rt::Error<#error>) {
                    self.values.#errors.push(::core::clone::Clone::clone(__error));
                })*
            }
        })
    }

    fn fall_back(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        let call = self.lexer_call("__msta_fall_back", &quote!(self.values.input, __kind, __span));
        (self.has_fallbacks() && !self.grammar.is_scanner()).then(|| {
            quote! {
                fn fall_back(
                    &mut self,
                    __kind: __rt::u16,
                    __span: __rt::Span,
                ) -> __rt::Result<__rt::machine::Token<#carried>, #error> {
                    #call
                }
            }
        })
    }

    fn trace(&self) -> Option<TokenStream> {
        let product = self.product.filter(|_| self.grammar.settings.trace)?;
        let tokens = self.grammar.tokens.iter().map(|token| &token.name);
        let reductions = product.productions.iter().map(|&id| self.grammar.spell_production(id));
        Some(quote! {
            const TRACES: __rt::bool = true;

            fn trace(&self, __step: __rt::machine::Step) {
                if self.traces {
                    ::std::eprintln!("{}", __rt::machine::TraceLine {
                        step: __step,
                        tokens: &[#(#tokens),*],
                        reductions: &[#(#reductions),*],
                    });
                }
            }
        })
    }

    fn scanner(
        &self,
        head: &TokenStream,
        machine: &TokenStream,
        has_moves: bool,
    ) -> Option<TokenStream> {
        let Signatures { token, error, .. } = &self.signatures;
        let make_moves = has_moves.then(|| {
            quote! {
                #[inline(always)]
                fn make_moves(
                    &mut self,
                    __head: &mut __rt::scanner::regular::Head<'_, #error>,
                ) -> __rt::scanner::regular::Stop {
                    self.parser.__msta_moves(&mut self.values, __head)
                }
            }
        });
        let regular =
            if self.product.is_some() { quote!(__REGULAR) } else { quote!(__rt::values::never()) };
        self.grammar.is_scanner().then(|| {
            quote! {
                #head __rt::scanner::Scanner<'input> for #machine {
                    type Token = #token;

                    #[inline(always)]
                    fn regular(&self) -> &'input __rt::scanner::regular::Regular<'input> {
                        #regular
                    }

                    #[inline(always)]
                    fn bytes(&self) -> &'input [::core::primitive::u8] {
                        __rt::input::Slice::bytes(self.values.input)
                    }

                    #[inline(always)]
                    fn position(&mut self) -> &mut __rt::usize {
                        &mut self.source.position
                    }

                    #[inline(always)]
                    fn emitted(&mut self) -> &mut __rt::VecDeque<(#token, __rt::Span)> {
                        &mut self.values.emitted
                    }

                    #make_moves
                }
            }
        })
    }
}
