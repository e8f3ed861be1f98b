//! Writes what only a scanner grammar has: its automaton's tables, the `Scanner` trait and `scan`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Goal, Signatures};
use super::tables::constant;

impl Emitter<'_> {
    /// `moves` is the method with the automaton's direct code, if it has any.
    pub(super) fn scanner_items(&self, moves: Option<&TokenStream>) -> TokenStream {
        let Signatures { token, error, .. } = &self.signatures;
        let tables = self.automaton.map(|automaton| {
            constant(
                "__REGULAR",
                &quote!(__rt::tables::scanner::Regular),
                &automaton.encoded.fields(),
            )
        });
        let make_moves = moves.map(|_| {
            quote! {
                #[inline(always)]
                fn make_moves(
                    &mut self,
                    __head: &mut __rt::driver::Head<'_, #error>,
                ) -> __rt::scanner::Stop {
                    self.parser.__msta_moves(&mut self.values, __head)
                }
            }
        });
        let (head, regular) = (
            self.machine_impl(Goal::Value, &quote!(__rt::scanner::Scanner<'input>)),
            self.regular(),
        );
        quote! {
            #tables
            #head {
                type Token = #token;

                #[inline(always)]
                fn regular(&self) -> &'input __rt::tables::scanner::Regular<'input> {
                    #regular
                }

                #[inline(always)]
                fn bytes(&self) -> &'input [::core::primitive::u8] {
                    __rt::input::Slice::bytes(self.values.input)
                }

                #[inline(always)]
                fn position(&mut self) -> &mut __rt::usize {
                    &mut self.reader.position
                }

                #[inline(always)]
                fn emitted(&mut self) -> &mut __rt::VecDeque<(#token, __rt::Span)> {
                    &mut self.values.output
                }

                #make_moves
            }
        }
    }

    fn regular(&self) -> TokenStream {
        if self.automaton.is_some() { quote!(__REGULAR) } else { quote!(__rt::values::never()) }
    }

    /// An expression for the next character as a token, in a method of the machine.
    pub(super) fn scan_character(&self) -> TokenStream {
        let regular = self.regular();
        quote!(self.reader.character(#regular))
    }

    pub(super) fn scan_method(&self) -> TokenStream {
        let Signatures { input_lifetime, input, token, error, .. } = &self.signatures;
        let text = Ident::new("__text", Span::call_site());
        let (visibility, machine) = (&self.header.visibility, self.new_machine(&text));
        quote! {
            /// The tokens of the text, each with its span, scanned as they are asked for.
            ///
            /// A character that no rule can take is an `Err` item, and scanning goes on after it.
            #visibility fn scan<#input_lifetime>(&mut self, #text: &'input #input)
                -> impl ::core::iter::FusedIterator<
                    Item = __rt::Result<(#token, __rt::Span), __rt::Error<#error>>,
                >
            {
                __rt::scanner::Scan::new(#machine)
            }
        }
    }
}
