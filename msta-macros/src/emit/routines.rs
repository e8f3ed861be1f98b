//! Writes a method for each routine, and the calls of those methods.
//!
//! A method takes only what it needs, since in a large grammar rustc checks thousands of them.

use msta_core::semantics::{Call, Routine, TypeId, Value};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::reduction::Reduction;
use super::storage::{pop, push};
use super::types::Signatures;
use super::{Emitter, number, numbered};

/// With more routines than this, only the simplest are inlined into the dispatch. One huge function
/// takes the optimiser far longer than many small ones.
const MAX_INLINED: usize = 400;

/// The values that pass between a routine and direct code, and not over their stacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Handover {
    /// Its topmost value, with that value's position.
    pub takes: Option<(i32, TypeId)>,
    pub gives: Option<TypeId>,
}

impl Handover {
    pub(super) fn of(routine: &Routine) -> Handover {
        let in_place = usize::from(appended(routine).is_some());
        Handover {
            takes: routine.pops[in_place..].last().copied(),
            // One that steers may interrupt the driver with its value made.
            gives: routine.push.filter(|_| in_place == 0 && !routine.build.steers()),
        }
    }
}

/// The item that the routine adds to a list, which grows where it lies. One that steers takes the
/// list off its stack like any other value, since recovery may follow.
pub(super) fn appended(routine: &Routine) -> Option<&Value> {
    match &routine.build.result {
        Value::Push(parts) if parts[0] == Value::Popped(0) && !routine.build.steers() => {
            Some(&parts[1])
        }
        _ => None,
    }
}

#[derive(Clone, Copy)]
struct Needs {
    values: bool,
    frame: bool,
    is_fallible: bool,
}

impl Needs {
    fn of(routine: &Routine) -> Needs {
        let calls = &routine.build.calls;
        let frame = !routine.build.observed().is_empty() || routine.build.looks_left();
        let is_bare = routine.pops.is_empty()
            && routine.push.is_none()
            && calls.iter().all(|call| call.result == TypeId::UNIT);
        Needs { values: frame || !is_bare, frame, is_fallible: calls.iter().any(Call::is_fallible) }
    }
}

impl Emitter<'_> {
    pub(super) fn routines(&self) -> TokenStream {
        let Signatures { input_lifetime, values, error, .. } = &self.signatures;
        let values = quote!(__values: &mut #values,);
        let frame = quote!(__frame: &mut __rt::action::Frame<'_, #error>,);
        let methods = self.semantics.routines.iter().enumerate().map(|(index, routine)| {
            let (name, needs) = (numbered("__msta_routine", index), Needs::of(routine));
            let mut codes =
                routine.build.calls.iter().map(|call| &self.source.actions[call.action.index()]);
            let self_span = codes.find_map(|code| code.self_span);
            let receiver = Ident::new("self", self_span.unwrap_or_else(Span::call_site));
            let (values, frame) = (needs.values.then_some(&values), needs.frame.then_some(&frame));
            // In tuples, the user's types draw none of clippy's advice about signatures.
            let handover = self.handover(index);
            let taken = handover.takes.map(|(position, ty)| {
                let (name, ty) = (numbered("__popped", position as usize), self.ty(ty));
                quote!((#name,): (#ty,))
            });
            let output = match (needs.is_fallible, handover.gives.map(|ty| self.ty(ty))) {
                (true, None) => quote!(-> __rt::Result<(), __rt::action::Interrupt>),
                (true, Some(ty)) => quote!(-> __rt::Result<(#ty,), __rt::action::Interrupt>),
                (false, Some(ty)) => quote!(-> (#ty,)),
                (false, None) => quote!(),
            };
            let body = Reduction { emitter: self, routine, handover }.body(needs.is_fallible);
            let is_apart = needs.values && self.semantics.routines.len() > MAX_INLINED;
            let inline = if is_apart { quote!(#[inline(never)]) } else { quote!(#[inline]) };
            quote! {
                #inline
                fn #name<#input_lifetime>(&mut #receiver, #values #frame #taken) #output { #body }
            }
        });
        let arms = self.arms();
        quote! {
            #(#methods)*

            #[inline(always)]
            fn __msta_reduce<#input_lifetime>(&mut self, __index: __rt::u16, #values #frame)
                -> __rt::Result<__rt::u64, __rt::action::Interrupt>
            {
                __rt::Ok(match __index {
                    #arms
                    _ => __rt::values::never(),
                })
            }
        }
    }

    /// An arm for each reduction, kept apart so that their constants do not become a table again.
    /// Without tables there is one for each routine, so that none counts as unused.
    fn arms(&self) -> TokenStream {
        let tables = self.product.map(|product| product.tables);
        let count = tables
            .map_or(self.semantics.routines.len(), |tables| tables.first_reduce() - tables.states);
        let arms = (0..count).map(|index| {
            let (routine, entry) = match tables {
                Some(tables) => {
                    (usize::from(tables.reduction(index).routine), tables.entry(index as u16))
                }
                None => (index + 1, 0),
            };
            let call = routine.checked_sub(1).map(|routine| self.routine_on_stacks(routine));
            let (key, entry) = (number(index), Literal::u64_unsuffixed(entry));
            quote!(#key => { #call __rt::hint::keep_apart(); #entry })
        });
        arms.collect()
    }

    pub(super) fn handover(&self, routine: usize) -> Handover {
        match self.direct {
            Some(_) => Handover::of(&self.semantics.routines[routine]),
            None => Handover::default(),
        }
    }

    /// Statements that run a routine, with all values on their stacks before and after.
    fn routine_on_stacks(&self, index: usize) -> TokenStream {
        let Handover { takes, gives } = self.handover(index);
        if takes.is_none() && gives.is_none() {
            let call = self.routine_call(index, &quote!(__frame), None, None);
            return quote!(#call;);
        }
        let taken = takes.map(|_| Ident::new("__taken", Span::call_site()));
        let call = self.routine_call(index, &quote!(__frame), taken.as_ref(), None);
        let take = takes.map(|(_, ty)| pop(ty)).map(|value| quote!(let #taken = #value;));
        let run = match gives.map(|ty| push(ty, &quote!(__given))) {
            Some(store) => quote!(let (__given,) = #call; #store),
            None => quote!(#call;),
        };
        // In a debug build, the values of all arms would add up in one frame of the stack.
        quote! {
            __rt::action::attempt::<(), __rt::action::Interrupt>(|| { #take #run __rt::Ok(()) })?;
        }
    }

    /// An expression that calls a routine, and has what it gives in a tuple. If that interrupts, it
    /// does `exit`, or else returns the interrupt.
    pub(super) fn routine_call(
        &self,
        index: usize,
        frame: &TokenStream,
        taken: Option<&Ident>,
        exit: Option<&TokenStream>,
    ) -> TokenStream {
        let name = numbered("__msta_routine", index);
        let needs = Needs::of(&self.semantics.routines[index]);
        let taken = taken.map(|value| quote!((#value,)));
        let call = match needs {
            Needs { frame: true, .. } => quote!(self.#name(__values, #frame, #taken)),
            Needs { values: true, .. } => quote!(self.#name(__values, #taken)),
            _ => quote!(self.#name()),
        };
        match exit {
            _ if !needs.is_fallible => call,
            None => quote!(#call?),
            Some(exit) => {
                quote!(match #call { __rt::Ok(__value) => __value, __rt::Err(_) => #exit })
            }
        }
    }
}
