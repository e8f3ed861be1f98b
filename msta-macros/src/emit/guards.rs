//! Writes a method for each `%if` guard, with the values that it borrows and its way to peek.

use std::collections::BTreeSet;

use msta_core::grammar::{ProductionId, Symbol, TokenId};
use msta_core::semantics::{Call, Extent, TypeId, Value};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::calls::{Surroundings, span_in_frame};
use super::emitter::{Emitter, Goal, Signatures, number, numbered};
use super::storage::{carried_variant, stack_field};

/// A guard is asked with the symbols of its production on top of the stack, and their values on top
/// of theirs.
struct Guarded<'a> {
    emitter: &'a Emitter<'a>,
    symbols: &'a [Symbol],
}

impl Guarded<'_> {
    fn stack_at(&self, position: usize) -> Option<TypeId> {
        let stack = self.emitter.semantics.stack_of(*self.symbols.get(position)?);
        stack.filter(|&ty| !self.emitter.is_unknown(ty))
    }

    /// The positions whose values `guard` borrows, with their types. Its method takes each of them
    /// as a parameter, since the two machines keep them in different places.
    fn borrowed(&self, guard: &Call) -> Vec<(usize, TypeId)> {
        let is_borrowed = |position: &usize| {
            guard.arguments.iter().any(|it| it.value.has_part(&Value::Popped(*position as i32)))
        };
        let positions = (0..self.symbols.len()).filter(is_borrowed);
        positions.filter_map(|position| Some((position, self.stack_at(position)?))).collect()
    }

    /// A statement that binds the parameter for the value at `position`, in a method of a machine.
    fn lend(&self, goal: Goal, position: usize, ty: TypeId) -> TokenStream {
        let name = numbered("__borrowed", position);
        match (goal, self.symbols[position]) {
            (Goal::Value, _) => {
                let later = (position + 1..self.symbols.len()).map(|at| self.stack_at(at));
                let (stack, above) =
                    (stack_field(ty), number(later.filter(|&it| it == Some(ty)).count()));
                quote!(let #name = __rt::values::peek(&self.values.#stack, #above);)
            }
            // An inserted token has no value to ask about. The repair has assumed that the guard
            // holds.
            (Goal::Tree, Symbol::Token(_)) => {
                let span = self.span(Extent { start: position as i32, end: position as i32 + 1 });
                let variant = carried_variant(ty);
                quote! {
                    let __rt::Some(__Carried::#variant(#name)) = self.kept.get(#span) else {
                        return __rt::Ok(__rt::source::guard::Answer::Is(true));
                    };
                }
            }
            // This has been reported.
            (Goal::Tree, Symbol::Rule(_)) => {
                let unknown = self.emitter.unknown_value();
                quote!(let #name = #unknown;)
            }
        }
    }
}

impl Surroundings for Guarded<'_> {
    fn value(&self, value: &Value, at: Span) -> TokenStream {
        let found = match value {
            Value::Unit => Some(quote_spanned!(at=> ())),
            Value::Text(_) | Value::Character(_) => self.cut_from_input(value, at),
            Value::Borrow(inner) => match **inner {
                Value::Popped(position) => self
                    .stack_at(position as usize)
                    .map(|_| Ident::new(&format!("__borrowed{position}"), at).into_token_stream()),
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
        self.emitter.grammar.ever_repairs().then_some(self.symbols.len() as i32)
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
            let guarded = Guarded { emitter: self, symbols };
            let bindings = self.bindings(guard, &guarded);
            let borrowed = guarded.borrowed(guard).into_iter().map(|(position, ty)| {
                let (name, ty) = (numbered("__borrowed", position), self.ty(ty));
                quote!(#name: &#ty,)
            });
            quote! {
                fn #name<#input_lifetime>(
                    #(&#receiver,)*
                    #yy: &__rt::source::guard::Peek<'_, 'input, #input, #carried>,
                    __values: &#values,
                    __frame: &__rt::action::Frame<'_, #error>,
                    #(#borrowed)*
                ) -> __rt::bool {
                    #bindings
                    #body
                }
            }
        });
        methods.collect()
    }

    /// `Reader::guard`, if the grammar has guards.
    pub(super) fn guard_dispatch(&self, goal: Goal) -> Option<TokenStream> {
        let Signatures { carried, error, .. } = &self.signatures;
        let arms: Vec<TokenStream> =
            self.numbered_guards().map(|(id, guard)| self.guard_arm(goal, id, guard)).collect();
        (!arms.is_empty()).then(|| {
            let scan = self.scan_call(goal);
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
    fn guard_arm(&self, goal: Goal, id: ProductionId, guard: &Call) -> TokenStream {
        let (key, name) = (number(id.index()), numbered("__msta_guard", id.index()));
        let parser = &self.signatures.parser;
        let method = match guard.traits.uses_self {
            true => quote!(self.parser.#name),
            false => quote!(<#parser>::#name),
        };
        let guarded = Guarded { emitter: self, symbols: &self.grammar.productions[id].symbols };
        let borrowed = guarded.borrowed(guard);
        let loans = borrowed.iter().map(|&(position, ty)| guarded.lend(goal, position, ty));
        let names = borrowed.iter().map(|&(position, _)| numbered("__borrowed", position));
        let run = quote!(|__yy| #method(__yy, &self.values, __frame, #(#names),*));
        let answer = if guard.traits.uses_self && self.lexer_self.is_some() {
            quote!(__rt::Ok(__rt::source::guard::without_scanning(__ahead, __texts, #run)))
        } else {
            quote!(__rt::source::guard::with_peek(__ahead, __texts, __scan, #run))
        };
        quote!(#key => { #(#loans)* #answer })
    }

    /// The tokens whose values some guard borrows.
    pub(super) fn borrowed_tokens(&self) -> BTreeSet<TokenId> {
        let mut tokens = BTreeSet::new();
        for (id, guard) in self.numbered_guards() {
            let symbols = &self.grammar.productions[id].symbols;
            for (position, _) in (Guarded { emitter: self, symbols }).borrowed(guard) {
                if let Symbol::Token(token) = symbols[position] {
                    tokens.insert(token);
                }
            }
        }
        tokens
    }
}
