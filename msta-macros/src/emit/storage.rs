//! Writes the types that hold a parse's values, with a stack for each type of value.

use msta_core::semantics::TypeId;
use msta_core::sort::sort_and_dedup;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::types::Signatures;
use super::{Emitter, numbered};

pub(super) fn stack_field(ty: TypeId) -> Ident {
    numbered("stack", ty.index())
}

pub(super) fn carried_variant(ty: TypeId) -> Ident {
    numbered("Value", ty.index())
}

/// An expression that takes the top of the stack of `ty`.
pub(super) fn pop(ty: TypeId) -> TokenStream {
    let stack = stack_field(ty);
    quote!(__rt::values::pop(&mut __values.#stack))
}

/// A statement that puts `value` on the stack of `ty`.
pub(super) fn push(ty: TypeId, value: &TokenStream) -> TokenStream {
    let stack = stack_field(ty);
    quote!(__rt::values::push(&mut __values.#stack, #value);)
}

impl Emitter<'_> {
    pub(super) fn structs(&self) -> TokenStream {
        let Signatures { parser, parameters, where_clause, input, token, values, .. } =
            &self.signatures;
        let marker = quote!(::core::marker::PhantomData<(&'input (), fn(&#parser))>);
        let stacks = self.stacks().into_iter().map(|ty| {
            let (field, ty) = (stack_field(ty), self.ty(ty));
            quote!(#field: __rt::Vec<#ty>,)
        });
        let variants = self.carried_stacks().into_iter().map(|ty| {
            let (variant, ty) = (carried_variant(ty), self.ty(ty));
            quote!(#variant(#ty),)
        });
        let carried = (!self.holds_tokens).then(|| {
            quote! {
                enum __Carried<#parameters> #where_clause {
                    #(#variants)*
                    Never(::core::convert::Infallible, #marker),
                }
            }
        });
        let emitted = self
            .grammar
            .is_scanner()
            .then(|| quote!(emitted: __rt::VecDeque<(#token, __rt::Span)>,));
        let traces = self.grammar.settings.trace.then(|| quote!(traces: __rt::bool,));
        quote! {
            #carried

            struct __Values<#parameters> #where_clause {
                #(#stacks)*
                #emitted
                input: &'input #input,
                marker: #marker,
            }

            struct __Machine<'__parser, #parameters __Source> #where_clause {
                parser: &'__parser mut #parser,
                values: #values,
                source: __Source,
                #traces
            }
        }
    }

    /// An expression for a machine with empty stacks, in a method that has `self` and `input`.
    pub(super) fn new_machine(&self, input: &Ident) -> TokenStream {
        let Signatures { values, arguments, .. } = &self.signatures;
        let stacks = self.stacks().into_iter().map(stack_field);
        let emitted = self.grammar.is_scanner().then(|| quote!(emitted: __rt::VecDeque::new(),));
        let traces = self
            .grammar
            .settings
            .trace
            .then(|| quote!(traces: ::std::env::var_os("MSTA_TRACE").is_some(),));
        let (text, source) = match self.reads_source() {
            true => (quote!(#input), quote!(__rt::input::Lexer::new(#input))),
            false => (
                quote!(&()),
                quote! {
                    __rt::input::TokenStream::new(::core::iter::IntoIterator::into_iter(#input))
                },
            ),
        };
        quote! {{
            let __values: #values = __Values {
                #(#stacks: __rt::Vec::new(),)*
                #emitted
                input: #text,
                marker: ::core::marker::PhantomData,
            };
            __Machine::<'_, #arguments _> {
                parser: self, values: __values, source: #source, #traces
            }
        }}
    }

    /// The types that have a stack, in order.
    pub(super) fn stacks(&self) -> Vec<TypeId> {
        let stacks = [&self.semantics.token_stacks[..], &self.semantics.rule_stacks].concat();
        sorted(stacks.iter().filter_map(|&stack| stack).collect())
    }

    /// Those that scanned tokens put values on.
    pub(super) fn carried_stacks(&self) -> Vec<TypeId> {
        sorted(
            self.lexemes()
                .filter_map(|lexeme| self.semantics.token_stacks[lexeme.token?.index()])
                .collect(),
        )
    }
}

fn sorted(mut types: Vec<TypeId>) -> Vec<TypeId> {
    sort_and_dedup(&mut types);
    types
}
