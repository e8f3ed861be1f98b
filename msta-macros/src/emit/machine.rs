//! Writes the three traits of `msta_runtime::machine` for the generated machine: its reader, its
//! sink, and what joins them to the tables.

use msta_core::grammar::TokenId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::emitter::{Emitter, Goal, Signatures, number};
use super::storage::{carried_variant, stack_field};
use super::tables::tables_of;

impl Emitter<'_> {
    pub(super) fn machine(&self) -> TokenStream {
        let (structs, reader, sink) =
            (self.structs(), self.reader_impl(Goal::Value), self.sink_impl());
        let (spellings, joint) = (self.spellings(), self.joint_impl(Goal::Value, &self.advance()));
        quote!(#spellings #structs #reader #sink #joint)
    }

    /// The `impl` of `Machine`, with the `extra` items in it.
    pub(super) fn joint_impl(&self, goal: Goal, extra: &Option<TokenStream>) -> TokenStream {
        let head = self.machine_impl(goal, &quote!(__rt::machine::Machine<'input>));
        let names = self.grammar.tokens.iter().map(|token| &token.shown);
        let (tables, cause, wording) = (tables_of(goal), self.cause(), self.wording_methods(goal));
        quote! {
            #head {
                #[inline(always)]
                fn tables(&self) -> &'input __rt::tables::Tables<'input> {
                    #tables
                }

                fn names(&self) -> &'input [&'static ::core::primitive::str] {
                    &[#(#names),*]
                }

                #wording
                #cause
                #extra
            }
        }
    }

    /// The head of an `impl` of the trait `implemented` for the machine.
    pub(super) fn machine_impl(&self, goal: Goal, implemented: &TokenStream) -> TokenStream {
        let Signatures { parameters, arguments, where_clause, reader, .. } = &self.signatures;
        let items = self.reader_parameter();
        let machine = if goal == Goal::Tree { quote!(__TreeMachine) } else { quote!(__Machine) };
        quote! {
            impl<'__parser, #parameters #items> #implemented
                for #machine<'__parser, #arguments #reader> #where_clause
        }
    }

    pub(super) fn reader_impl(&self, goal: Goal) -> TokenStream {
        let Signatures { error, carried, .. } = &self.signatures;
        let head = self.machine_impl(goal, &quote!(__rt::machine::Reader));
        let (scan, quotable, lexer) = (self.scan_call(goal), self.quotable(), self.lexer_view());
        let (guard, fall_back) = (self.guard_dispatch(goal), self.fall_back());
        let (recounting, rewind) = (self.recounting_methods(), self.rewind_method(goal));
        quote! {
            #head {
                type Value = #carried;
                type Error = #error;

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn scan(
                    &mut self,
                    __faults: &mut __rt::token::Faults<#error>,
                    __judge: &mut __rt::source::judge::Judge<'_>,
                ) -> __rt::Result<__rt::token::Token<#carried>, __rt::token::NotYet> {
                    #scan
                }

                #[inline]
                fn quotable(&self) -> __rt::error::Quotable<'_> {
                    #quotable
                }

                #lexer
                #guard
                #fall_back
                #recounting
                #rewind
            }
        }
    }

    fn sink_impl(&self) -> TokenStream {
        let Signatures { error, carried, .. } = &self.signatures;
        let head = self.machine_impl(Goal::Value, &quote!(__rt::machine::Sink<#carried, #error>));
        let (shift, insert, stacks) = (self.shift(), self.insert_method(), self.stacks());
        let numbers = stacks.iter().map(|ty| number(ty.stack().index()));
        let fields = stacks.iter().copied().map(stack_field);
        let errors =
            self.semantics.token_stacks[TokenId::ERROR.index()].map(stack_field).into_iter();
        quote! {
            #head {
                #shift
                #insert

                #[inline(always)]
                fn reduce(
                    &mut self,
                    __id: __rt::ids::ReductionId,
                    __frame: &mut __rt::action::Frame<'_, #error>,
                ) -> __rt::Result<__rt::tables::Reduction, __rt::action::Interrupt> {
                    let __encoded = self.parser.__msta_reduce(__id.0, &mut self.values, __frame)?;
                    __rt::Ok(__rt::tables::Reduction::decode(__encoded))
                }

                fn pop(&mut self, __stack: __rt::ids::StackId) {
                    match __stack.0 {
                        #(#numbers => { self.values.#fields.pop(); })*
                        _ => {}
                    }
                }

                #(fn shift_error(
                    &mut self,
                    __error: __rt::Option<&__rt::Error<#error>>,
                    _: __rt::Span,
                ) {
                    ::core::iter::Extend::extend(&mut self.values.#errors, __error.cloned());
                })*
            }
        }
    }

    /// Calls a method that takes the user's struct only if scanning needs it.
    pub(super) fn lexer_call(&self, name: &str, arguments: &TokenStream) -> TokenStream {
        self.call_in_lexer(&Ident::new(name, Span::call_site()), arguments)
    }

    pub(super) fn call_in_lexer(
        &self,
        name: &dyn ToTokens,
        arguments: &TokenStream,
    ) -> TokenStream {
        let parser = &self.signatures.parser;
        if self.lexer_self.is_some() {
            quote!(self.parser.#name(#arguments))
        } else {
            quote!(<#parser>::#name(#arguments))
        }
    }

    fn advance(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        self.values_are_small().map(|are_small| {
            quote! {
                const HAS_DIRECT_CODE: __rt::bool = #are_small;

                #[inline(always)]
                fn advance(
                    &mut self,
                    __cursor: &mut __rt::cursor::Cursor<'_, #error>,
                    __token: &mut __rt::token::Token<#carried>,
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
            true => {
                self.lexer_call("__msta_store", &quote!(__value, __token.span, &mut self.values))
            }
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
        (self.holds_tokens || !stacks.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn shift(
                    &mut self,
                    __token: &mut __rt::token::Token<#carried>,
                ) -> __rt::Result<(), #error> {
                    let __rt::Some(__value) = __token.value.take() else { return __rt::Ok(()) };
                    #body
                }
            }
        })
    }

    /// The source of an error must be `'static`. A bound cannot test for that, so it is taken to
    /// hold if the type names no lifetime or parameter of the grammar.
    fn cause(&self) -> Option<TokenStream> {
        let error = &self.signatures.error;
        (!self.mentions_generics(error)).then(|| {
            quote! {
                fn cause<'__error>(
                    __error: &'__error #error,
                ) -> __rt::error::cause::UserTraits<'__error> {
                    use __rt::error::cause::*;
                    let __cause = &&&Cause(__error);
                    UserTraits { error: __cause.cause(), diagnostic: __cause.diagnostic() }
                }
            }
        })
    }

    fn fall_back(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        self.fall_back_call().map(|call| {
            quote! {
                fn fall_back(
                    &mut self,
                    __keyword: __rt::token::Token<#carried>,
                    __fallback: __Kind,
                ) -> __rt::Result<__rt::token::Token<#carried>, __rt::error::Fault<#error>> {
                    #call
                }
            }
        })
    }
}
