//! Writes a method for each `%if` guard, with the values that it borrows and its way to peek.

use msta_core::grammar::{ProductionId, Symbol};
use msta_core::semantics::{Call, Extent, Value};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::calls::{Surroundings, span_in_frame};
use super::emitter::{Emitter, Signatures, number, numbered};
use super::storage::stack_field;

/// A guard is asked with the symbols of its production on top of the stack, and their values on top
/// of theirs.
struct Guarded<'a> {
    emitter: &'a Emitter<'a>,
    symbols: &'a [Symbol],
}

impl Guarded<'_> {
    /// A borrow of the value at `position`.
    fn stacked(&self, position: usize, at: Span) -> Option<TokenStream> {
        let stack_of = |&symbol: &Symbol| self.emitter.semantics.stack_of(symbol);
        let ty =
            stack_of(self.symbols.get(position)?).filter(|&ty| !self.emitter.is_unknown(ty))?;
        let later = self.symbols[position + 1..].iter().filter(|it| stack_of(it) == Some(ty));
        let (stack, above) = (stack_field(ty), number(later.count()));
        Some(quote_spanned!(at=> __rt::values::peek(&__values.#stack, #above)))
    }
}

impl Surroundings for Guarded<'_> {
    fn value(&self, value: &Value, at: Span) -> TokenStream {
        let found = match value {
            Value::Unit => Some(quote_spanned!(at=> ())),
            Value::Text(_) | Value::Character(_) => self.cut_from_input(value, at),
            Value::Borrow(inner) => match **inner {
                Value::Popped(position) => self.stacked(position as usize, at),
                _ => Some(self.value(inner, at)).map(|inner| quote_spanned!(at=> &#inner)),
            },
            // The empty case of a pattern that has been written out.
            Value::Checked(inner, ty) => {
                let (inner, ty) = (self.value(inner, at), self.emitter.annotation(*ty));
                Some(quote_spanned!(at=> ::core::convert::identity::<#ty>(#inner)))
            }
            Value::None => Some(quote!(__rt::None)),
            Value::EmptyVec => Some(quote!(__rt::Vec::new())),
            _ => None,
        };
        found.unwrap_or_else(|| self.emitter.unknown_value())
    }

    fn span(&self, extent: Extent) -> TokenStream {
        span_in_frame(extent, self.symbols.len() as i32)
    }

    fn repairable_length(&self) -> Option<i32> {
        self.emitter.grammar.repairs().then_some(self.symbols.len() as i32)
    }
}

impl Emitter<'_> {
    /// A guard has the number of its production.
    fn numbered_guards(&self) -> impl Iterator<Item = (ProductionId, &Call)> {
        let guards = self.grammar.production_ids().zip(&self.semantics.guards);
        guards.filter_map(|(id, guard)| Some((id, guard.as_ref()?)))
    }

    pub(super) fn guards(&self) -> TokenStream {
        let Signatures { input_lifetime, input, carried, values, error, .. } = &self.signatures;
        let methods = self.numbered_guards().map(|(id, guard)| {
            let self_span = self.source.actions[guard.action.index()].self_span;
            let receiver = self_span.map(|span| Ident::new("self", span)).into_iter();
            let yy = self.yy(guard).unwrap_or_else(|| Ident::new("__yy", Span::call_site()));
            let (name, body) = (numbered("__msta_guard", id.index()), self.statements(guard));
            let symbols = &self.grammar.productions[id].symbols;
            let bindings = self.bindings(guard, &Guarded { emitter: self, symbols });
            quote! {
                fn #name<#input_lifetime>(
                    #(&#receiver,)*
                    #yy: &__rt::source::guard::Peek<'_, 'input, #input, #carried>,
                    __values: &#values,
                    __frame: &__rt::action::Frame<'_, #error>,
                ) -> __rt::bool {
                    #bindings
                    #body
                }
            }
        });
        methods.collect()
    }

    /// `Reader::guard`, if the grammar has guards.
    pub(super) fn guard_dispatch(&self) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        let arms: Vec<TokenStream> =
            self.numbered_guards().map(|(id, guard)| self.guard_arm(id, guard)).collect();
        (!arms.is_empty()).then(|| {
            let scan = self.scan_call();
            let spellings =
                if self.has_spellings() { quote!(__SPELLINGS) } else { quote!(&[][..]) };
            quote! {
                fn guard(
                    &mut self,
                    __guard: __rt::ids::GuardId,
                    __frame: &__rt::action::Frame<'_, #error>,
                    __ahead: __rt::source::guard::Ahead<'_, #carried, #error>,
                ) -> __rt::Result<__rt::source::guard::Answer, __rt::token::NotYet> {
                    let __texts = (self.values.input, #spellings);
                    let __scan: &mut __rt::source::guard::ScanFn<'_, #carried, #error> =
                        &mut |__faults, __judge| #scan;
                    match __guard.0 {
                        #(#arms)*
                        _ => __rt::Ok(__rt::source::guard::Answer::Is(false)),
                    }
                }
            }
        })
    }

    /// A guard can scan as it peeks, unless both it and the lexer need the user's struct.
    fn guard_arm(&self, id: ProductionId, guard: &Call) -> TokenStream {
        let (key, name) = (number(id.index()), numbered("__msta_guard", id.index()));
        let parser = &self.signatures.parser;
        let method = match guard.traits.uses_self {
            true => quote!(self.parser.#name),
            false => quote!(<#parser>::#name),
        };
        let run = quote!(|__yy| #method(__yy, &self.values, __frame));
        if guard.traits.uses_self && self.lexer_self.is_some() {
            quote!(#key => __rt::Ok(__rt::source::guard::without_scanning(__ahead, __texts, #run)),)
        } else {
            quote!(#key => __rt::source::guard::with_peek(__ahead, __texts, __scan, #run),)
        }
    }
}
