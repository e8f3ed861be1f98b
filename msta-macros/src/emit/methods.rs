//! Writes the methods that users call: `parse` and its kin, or `scan`.

use msta_core::grammar::Symbol;
use msta_core::semantics::TypeId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::storage::stack_field;
use super::types::Signatures;

impl Emitter<'_> {
    pub(super) fn entry_points(&self) -> TokenStream {
        if self.grammar.is_scanner() {
            return self.scan_method();
        }
        let mut methods = self.parse_methods("parse", 0);
        if self.grammar.starts.len() > 1 {
            for (index, start) in self.grammar.starts.iter().enumerate() {
                // A clash has been reported, and rustc need not do so again.
                if !self.grammar.entry_point_clashes(start.rule) {
                    let name = format!("parse_{}", self.grammar.rules[start.rule].name);
                    methods.extend(self.parse_methods(&name, index));
                }
            }
        }
        methods
    }

    fn scan_method(&self) -> TokenStream {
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

    fn parse_methods(&self, name: &str, index: usize) -> TokenStream {
        let Signatures { input_lifetime, input: text, token, error, .. } = &self.signatures;
        let start = self.grammar.starts.get(index).map(|start| start.rule);
        let stack = start.and_then(|rule| self.semantics.stack_of(Symbol::Rule(rule)));
        let ty =
            self.ty(if start.is_some() { stack.unwrap_or(TypeId::UNIT) } else { TypeId::UNKNOWN });
        let value = stack.map(stack_field).map_or_else(
            || quote!(()),
            |stack| quote!(__rt::values::pop(&mut __machine.values.#stack)),
        );
        let input = Ident::new("__input", Span::call_site());
        let parameters = match self.reads_source() {
            true => quote!(<#input_lifetime>(&mut self, #input: &'input #text)),
            false => {
                let items =
                    quote!(::core::iter::IntoIterator<Item: __rt::input::Item<#token, #error>>);
                quote!(<#input_lifetime>(&mut self, #input: impl #items))
            }
        };
        let (visibility, machine) = (&self.header.visibility, self.new_machine(&input));
        let allow = (name.contains(char::is_uppercase) || name.contains("__"))
            .then(|| quote!(#[allow(non_snake_case)]));
        let doc = format!(
            " Parses all of the input as `{}`.",
            start.map_or("", |rule| &self.grammar.rules[rule].name)
        );
        let (plain, recovering) = (
            Ident::new(name, Span::call_site()),
            Ident::new(&format!("{name}_recovering"), Span::call_site()),
        );
        let recovering = self.grammar.uses_error().then(|| {
            quote! {
                #[doc = #doc]
                ///
                /// It goes on after errors, by the grammar's `error` rules, and returns them all.
                #allow
                #[must_use]
                #visibility fn #recovering #parameters -> __rt::Recovered<#ty, #error> {
                    let mut __machine = #machine;
                    let (__is_complete, __errors) =
                        __rt::driver::parse_recovering(&mut __machine, #index);
                    __rt::Recovered { value: __is_complete.then(|| #value), errors: __errors }
                }
            }
        });
        quote! {
            #[doc = #doc]
            ///
            /// # Errors
            ///
            /// Stops at the first error, be it of syntax or of an action.
            #allow
            #visibility fn #plain #parameters -> __rt::Result<#ty, __rt::Error<#error>> {
                let mut __machine = #machine;
                __rt::driver::parse(&mut __machine, #index).map(|()| #value)
            }

            #recovering
        }
    }
}
