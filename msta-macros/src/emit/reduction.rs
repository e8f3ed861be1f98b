//! Writes the body of a routine: it pops the values, runs the actions, and yields the result.

use msta_core::semantics::{Call, Extent, Routine, TypeId, Value};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::calls::{Surroundings, span_in_frame};
use super::emitter::{Emitter, number, numbered};
use super::handover::{Handover, appended};
use super::storage::{pop, push, stack_field};

pub(super) struct RoutineWriter<'a> {
    pub emitter: &'a Emitter<'a>,
    pub routine: &'a Routine,
    pub handover: Handover,
}

impl RoutineWriter<'_> {
    pub(super) fn body(&self) -> TokenStream {
        let Routine { build, push: pushed, .. } = self.routine;
        let appended = appended(self.routine);
        let mut body = self.pops();
        for (index, call) in build.calls.iter().enumerate() {
            let (name, run) = (numbered("__returned", index), self.run(call));
            body.extend(quote!(let #name = { #run };));
        }
        if let Some(ty) = pushed.filter(|&ty| !self.emitter.is_unknown(ty)) {
            let at = self.emitter.located(self.routine.origin);
            let value = self.value(appended.unwrap_or(&build.result), at);
            let is_given = self.handover.gives.is_some();
            body.extend(match (appended, &build.result) {
                (Some(_), _) => {
                    let stack = stack_field(ty);
                    quote!(__rt::values::extend(&mut __values.#stack, #value);)
                }
                (_, Value::Returned(_)) if !is_given => push(ty, &value),
                _ => {
                    let store = (!is_given).then(|| push(ty, &quote!(__value)));
                    let ty = self.emitter.ty(ty);
                    quote!(let __value: #ty = #value; #store)
                }
            });
        }
        body.extend(match (self.handover.gives, build.is_fallible()) {
            _ if build.controls_parser() => quote!(__frame.finish()),
            (Some(_), true) => quote!(__rt::Ok((__value,))),
            (Some(_), false) => quote!((__value,)),
            (None, true) => quote!(__rt::Ok(())),
            (None, false) => quote!(),
        });
        body
    }

    /// Takes the values off their stacks, from the top down. `msta_runtime::values` says why all
    /// but the last wait in a `ManuallyDrop`.
    fn pops(&self) -> TokenStream {
        let pops = &self.routine.pops[usize::from(appended(self.routine).is_some())..];
        let (mut taking, mut releasing) = (TokenStream::new(), TokenStream::new());
        for (index, &(position, ty)) in pops.iter().enumerate().rev() {
            let name = numbered("__popped", position as usize);
            let is_handed_over = self.handover.takes == Some((position, ty));
            let value = if is_handed_over { quote!(#name) } else { pop(ty) };
            if index > 0 {
                taking.extend(quote!(let #name = __rt::values::ManuallyDrop::new(#value);));
                releasing
                    .extend(quote!(let #name = __rt::values::ManuallyDrop::into_inner(#name);));
            } else if !is_handed_over {
                taking.extend(quote!(let #name = #value;));
            }
        }
        quote!(#taking #releasing)
    }

    /// A block that runs one action and yields its value, or else interrupts the parser.
    fn run(&self, call: &Call) -> TokenStream {
        let emitter = self.emitter;
        let (bindings, body) = (emitter.bindings(call, self), emitter.body(call));
        if !call.is_fallible() {
            return quote!(#bindings #body);
        }
        let span = self.span(call.extent);
        let yy = emitter.yy(call).map(|yy| {
            let accepted = emitter.annotation(call.accepted);
            quote! {
                let __span = #span;
                let mut __accepted: __rt::Option<#accepted> = __rt::None;
                #[allow(unused_mut, unused_variables)]
                let mut #yy =
                    __frame.yy(__values.input, __span, &mut __values.output, &mut __accepted);
            }
        });
        let succeed = call.traits.controls_parser.then(|| quote!(__frame.succeed();));
        let accept = (yy.is_some() && call.traits.accepts).then(|| {
            let store = Some(call.accepted)
                .filter(|ty| !matches!(*ty, TypeId::UNIT | TypeId::UNKNOWN))
                .map(|ty| push(ty, &quote!(__accepted)));
            quote! {
                if let __rt::Some(__accepted) = __accepted {
                    #store
                    return __rt::Err(__frame.accept());
                }
            }
        });
        quote! {
            #bindings
            #yy
            let __outcome = #body;
            match __outcome {
                __rt::Ok(__value) => { #succeed #accept __value }
                __rt::Err(__error) => {
                    let __span = #span;
                    return __rt::Err(__frame.fail(__error, __span));
                }
            }
        }
    }
}

/// Gives `span` to the outermost tokens.
fn with_span(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(moved).collect()
}

impl Surroundings for RoutineWriter<'_> {
    fn value(&self, value: &Value, at: Span) -> TokenStream {
        let emitter = self.emitter;
        let is_unknown = |position: i32| {
            self.routine
                .pops
                .iter()
                .any(|&(popped, ty)| popped == position && emitter.is_unknown(ty))
        };
        let variable = |prefix: &str, index: usize| Ident::new(&format!("{prefix}{index}"), at);
        match value {
            Value::Popped(position) if is_unknown(*position) => emitter.unknown_value(),
            Value::Left(_, ty) if emitter.is_unknown(*ty) => emitter.unknown_value(),
            Value::Unit => quote_spanned!(at=> ()),
            Value::Unknown | Value::Unresolved(..) | Value::Misfit(_) => emitter.unknown_value(),
            Value::Popped(position) => variable("__popped", *position as usize).into_token_stream(),
            Value::Returned(call) => variable("__returned", *call).into_token_stream(),
            Value::Left(position, ty) => {
                let length = Literal::isize_unsuffixed(self.routine.length as isize);
                let (stack, position, number) = (
                    stack_field(*ty),
                    Literal::isize_unsuffixed(*position as isize),
                    number(ty.stack().index()),
                );
                let id = quote!(__rt::ids::StackId(#number));
                let above = quote!(__frame.values_between(__TABLES, #position, #length, #id));
                quote_spanned!(at=> __rt::values::peek(&__values.#stack, #above))
            }
            Value::Text(_) | Value::Character(_) => {
                self.cut_from_input(value, at).into_token_stream()
            }
            Value::Borrow(inner) => {
                let inner = self.value(inner, at);
                quote_spanned!(at=> &#inner)
            }
            Value::Checked(inner, ty) => {
                let borrow =
                    matches!(**inner, Value::Left(..) | Value::Borrow(_)).then(|| quote!(&));
                let (inner, ty) = (self.value(inner, at), emitter.annotation(*ty));
                quote_spanned!(at=> ::core::convert::identity::<#borrow #ty>(#inner))
            }
            // With the user's own span, rustc does not add that the error comes from a macro.
            Value::Placed(inner, site) => {
                let written = emitter.source.spans(site.0).0;
                let value = self.value(inner, emitter.located(site.0));
                match **inner {
                    Value::Unit | Value::Tuple(_) => with_span(value, written),
                    _ => {
                        let part = Ident::new("__part", written);
                        quote!({ let #part = #value; #part })
                    }
                }
            }
            Value::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.value(part, at));
                quote_spanned!(at=> (#(#parts),*))
            }
            Value::Some(inner) => {
                let inner = self.value(inner, at);
                quote_spanned!(at=> __rt::Some(#inner))
            }
            Value::None => quote!(__rt::None),
            Value::EmptyVec => quote!(__rt::Vec::new()),
            Value::Push(parts) => {
                let (list, item) = (self.value(&parts[0], at), self.value(&parts[1], at));
                quote_spanned!(at=> __rt::values::pushed(#list, #item))
            }
        }
    }

    fn span(&self, extent: Extent) -> TokenStream {
        span_in_frame(extent, self.routine.length)
    }

    fn repairable_length(&self) -> Option<i32> {
        self.emitter.grammar.repairs().then_some(self.routine.length)
    }
}
