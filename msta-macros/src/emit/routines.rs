//! Writes a method for each routine, and the calls of those methods.
//!
//! A method takes only what it needs, since in a large grammar rustc checks thousands of them.

use msta_core::semantics::{Routine, RoutineId, TypeId};
use msta_runtime::ids::ReductionId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Signatures, number, numbered};
use super::handover::Handover;
use super::reduction::RoutineWriter;
use super::storage::{pop, push};

/// With more routines than this, only the simplest are inlined into the dispatch. One huge function
/// takes the optimiser far longer than many small ones.
const MAX_INLINED: usize = 400;

/// What the method of a routine has in its signature.
#[derive(Clone, Copy)]
struct Needs {
    values: bool,
    frame: bool,
    is_fallible: bool,
}

impl Needs {
    fn of(routine: &Routine) -> Needs {
        let calls = &routine.build.calls;
        let frame = !routine.build.spans_needed().is_empty() || routine.build.looks_left();
        let is_bare = routine.pops.is_empty()
            && routine.push.is_none()
            && calls.iter().all(|call| call.result == TypeId::UNIT);
        Needs { values: frame || !is_bare, frame, is_fallible: routine.build.is_fallible() }
    }
}

impl Emitter<'_> {
    pub(super) fn routines(&self) -> TokenStream {
        let Signatures { input_lifetime, values, error, .. } = &self.signatures;
        let values = quote!(__values: &mut #values,);
        let frame = quote!(__frame: &mut __rt::action::Frame<'_, #error>,);
        // The parameters are patterns. If they were plain names, rustc would show those names when
        // an action keeps a borrow for too long.
        let (unnamed_values, unnamed_frame) =
            (quote!(&mut ref mut #values), quote!(&mut ref mut #frame));
        let methods = self.semantics.routines.iter().enumerate().map(|(index, routine)| {
            let (name, needs) = (numbered("__msta_routine", index), Needs::of(routine));
            let mut codes =
                routine.build.calls.iter().map(|call| &self.source.actions[call.action.index()]);
            let self_span = codes.find_map(|code| code.self_span);
            let receiver = Ident::new("self", self_span.unwrap_or_else(Span::call_site));
            let (values, frame) =
                (needs.values.then_some(&unnamed_values), needs.frame.then_some(&unnamed_frame));
            // The user's types are wrapped in tuples, so that clippy has no advice on the
            // signature.
            let handover = self.handover(RoutineId::new(index));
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
            let body = RoutineWriter { emitter: self, routine, handover }.body();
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

    /// An arm for each reduction, which runs its routine and yields its entry in the tables. The
    /// arms are kept apart, or the optimiser would turn their constants into a table again.
    fn arms(&self) -> TokenStream {
        let arm = |index: usize, routine: Option<RoutineId>, encoded: u64| {
            let call = routine.map(|routine| self.routine_on_stacks(routine));
            let (key, encoded) = (number(index), Literal::u64_unsuffixed(encoded));
            quote!(#key => { #call __rt::hint::keep_apart(); #encoded })
        };
        let Some(packed) = self.packed else {
            // A faulty grammar has no reductions. Its routines are called all the same, so that
            // rustc does not warn that they are unused.
            let indices = 0..self.semantics.routines.len();
            return indices.map(|index| arm(index, Some(RoutineId::new(index)), 0)).collect();
        };
        let arms = packed.reductions.iter().enumerate().map(|(index, reduction)| {
            arm(index, reduction.routine, packed.placed(ReductionId::new(index)).encode())
        });
        arms.collect()
    }

    fn handover(&self, routine: RoutineId) -> Handover {
        match self.direct {
            Some(_) => Handover::of(&self.semantics.routines[routine]),
            None => Handover::default(),
        }
    }

    /// Statements that run a routine, with all values on their stacks before and after.
    fn routine_on_stacks(&self, id: RoutineId) -> TokenStream {
        let Handover { takes, gives } = self.handover(id);
        if takes.is_none() && gives.is_none() {
            let call = self.routine_call(id, &quote!(__frame), None, None);
            return quote!(#call;);
        }
        let taken = takes.map(|_| Ident::new("__taken", Span::call_site()));
        let call = self.routine_call(id, &quote!(__frame), taken.as_ref(), None);
        let take = takes.map(|(_, ty)| pop(ty)).map(|value| quote!(let #taken = #value;));
        let run = match gives.map(|ty| push(ty, &quote!(__given))) {
            Some(store) => quote!(let (__given,) = #call; #store),
            None => quote!(#call;),
        };
        // The closure has a frame of its own. Without it, a debug build would reserve room for the
        // values of all arms in one frame.
        quote! {
            __rt::action::attempt::<(), __rt::action::Interrupt>(|| { #take #run __rt::Ok(()) })?;
        }
    }

    /// An expression that calls a routine. If the routine hands its result over, that is the value,
    /// in a tuple. If it interrupts the parser, `exit` runs, or without that the interrupt is
    /// returned.
    pub(super) fn routine_call(
        &self,
        id: RoutineId,
        frame: &TokenStream,
        taken: Option<&Ident>,
        exit: Option<&TokenStream>,
    ) -> TokenStream {
        let name = numbered("__msta_routine", id.index());
        let needs = Needs::of(&self.semantics.routines[id]);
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
