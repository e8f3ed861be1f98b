//! Writes the types that hold a parse's values, with a stack for each type of value.

use msta_core::semantics::TypeId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Signatures, numbered};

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
        let Signatures { parser, parameters, where_clause, input, output, values, .. } =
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
        quote! {
            #carried

            struct __Values<#parameters> #where_clause {
                #(#stacks)*
                output: #output,
                input: &'input #input,
                marker: #marker,
            }

            struct __Machine<'__parser, #parameters __Reader> #where_clause {
                parser: &'__parser mut #parser,
                values: #values,
                reader: __Reader,
            }
        }
    }

    /// An expression for a machine with empty stacks, in a method that has `self` and `input`.
    pub(super) fn new_machine(&self, input: &Ident) -> TokenStream {
        let arguments = &self.signatures.arguments;
        let (text, reader) = self.text_and_reader(input);
        let values = self.new_values(&text);
        let machine = quote! {{
            #values
            __Machine::<'_, #arguments _> { parser: self, values: __values, reader: #reader }
        }};
        if self.grammar.settings.trace { self.traced(&machine) } else { machine }
    }

    /// A statement that binds `__values` to empty stacks.
    pub(super) fn new_values(&self, text: &TokenStream) -> TokenStream {
        let (values, stacks) =
            (&self.signatures.values, self.stacks().into_iter().map(stack_field));
        quote! {
            let __values: #values = __Values {
                #(#stacks: __rt::Vec::new(),)*
                output: ::core::default::Default::default(),
                input: #text,
                marker: ::core::marker::PhantomData,
            };
        }
    }

    /// Wraps `machine` in one that prints its steps.
    fn traced(&self, machine: &TokenStream) -> TokenStream {
        let symbols = self.symbols_by_kind().into_iter();
        let tokens = symbols.map(|it| it.map_or("an invalid token", |it| self.grammar.name(it)));
        // There are no jumps under `%trace`, so only the step past `$end` has no production.
        let reductions = self.packed.iter().flat_map(|packed| &packed.reductions);
        let reductions = reductions.map(|it| {
            it.production.map_or("$end".to_owned(), |id| self.grammar.spell_production(id))
        });
        quote! {
            __rt::trace::Traced {
                machine: #machine,
                print: match ::std::env::var_os("MSTA_TRACE") {
                    __rt::Some(_) => __rt::Some(|__line| ::std::eprintln!("{}", __line)),
                    __rt::None => __rt::None,
                },
                tokens: &[#(#tokens),*],
                reductions: &[#(#reductions),*],
            }
        }
    }

    /// The value stacks of what `new_machine` has made.
    pub(super) fn values_of(&self, machine: &TokenStream) -> TokenStream {
        let inner = self.grammar.settings.trace.then(|| quote!(.machine));
        quote!(#machine #inner.values)
    }

    /// The types that have a stack, in order.
    pub(super) fn stacks(&self) -> Vec<TypeId> {
        let stacks = [&self.semantics.token_stacks[..], &self.semantics.rule_stacks].concat();
        sorted(stacks.iter().filter_map(|&stack| stack).collect())
    }

    /// The types of the stacks that tokens put their values on.
    pub(super) fn carried_stacks(&self) -> Vec<TypeId> {
        sorted(
            self.lexemes()
                .filter_map(|lexeme| self.semantics.token_stacks[lexeme.token?.index()])
                .collect(),
        )
    }
}

fn sorted(mut types: Vec<TypeId>) -> Vec<TypeId> {
    types.sort_unstable();
    types.dedup();
    types
}
