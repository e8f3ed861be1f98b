//! Writes the methods that users call on a parser: `parse` and its kin.

use msta_core::grammar::Symbol;
use msta_core::semantics::TypeId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Signatures, number};
use super::storage::stack_field;

impl Emitter<'_> {
    pub(super) fn parse_methods(&self) -> TokenStream {
        let mut methods = self.methods_of_start("parse", 0);
        if self.grammar.starts.len() > 1 {
            for (index, start) in self.grammar.starts.iter().enumerate() {
                // A clash has been reported, and rustc need not do so again.
                if !self.grammar.entry_point_clashes(start.rule) {
                    let name = format!("parse_{}", self.grammar.rules[start.rule].name);
                    methods.extend(self.methods_of_start(&name, index));
                }
            }
        }
        methods
    }

    fn methods_of_start(&self, name: &str, index: usize) -> TokenStream {
        let Signatures { input_lifetime, error, .. } = &self.signatures;
        let start = self.grammar.starts.get(index).map(|start| start.rule);
        let stack = start.and_then(|rule| self.semantics.stack_of(Symbol::Rule(rule)));
        let ty =
            self.ty(if start.is_some() { stack.unwrap_or(TypeId::UNIT) } else { TypeId::UNKNOWN });
        let values = self.values_of(&quote!(__machine));
        let value = stack
            .map(stack_field)
            .map_or_else(|| quote!(()), |stack| quote!(__rt::values::pop(&mut #values.#stack)));
        let input = Ident::new("__input", Span::call_site());
        let (argument, start_id) = (self.argument_type(), number(index));
        let parameters = quote!(<#input_lifetime>(&mut self, #input: #argument));
        let start_id = quote!(__rt::ids::StartId(#start_id));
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
        let how = match self.grammar.repairs() {
            true => " It repairs each error and goes on, and returns them all.",
            false => {
                " It goes on after errors, by the grammar's `error` rules, and returns them all."
            }
        };
        let recovering = self.grammar.recovers().then(|| {
            quote! {
                #[doc = #doc]
                ///
                #[doc = #how]
                #allow
                #[must_use]
                #visibility fn #recovering #parameters -> __rt::Recovered<#ty, #error> {
                    let mut __machine = #machine;
                    let __outcome =
                        __rt::driver::parse_recovering(&mut __machine, #start_id);
                    __rt::Recovered {
                        value: __outcome.is_complete.then(|| #value),
                        errors: __outcome.errors,
                    }
                }
            }
        });
        let tree = self.tree_method(name, index, &quote!(#[doc = #doc] #allow));
        quote! {
            #[doc = #doc]
            ///
            /// # Errors
            ///
            /// Stops at the first error, be it of syntax or of an action.
            #allow
            #visibility fn #plain #parameters -> __rt::Result<#ty, __rt::Error<#error>> {
                let mut __machine = #machine;
                __rt::driver::parse(&mut __machine, #start_id).map(|()| #value)
            }

            #recovering
            #tree
        }
    }
}
