//! Decides whether the grammar's tokens and values suit direct code.

use msta_core::semantics::TypeId;
use msta_core::syntax::find_word;
use proc_macro2::TokenStream;
use quote::quote;

use super::graph::Work;
use super::plan::DirectPlan;
use crate::emit::emitter::{Emitter, number};

/// The most bytes that the values which pass through the steps may have together. A debug build
/// has room for a few copies of each in one frame of the stack.
const MAX_VALUE_BYTES: usize = 32 * 1024;

impl Emitter<'_> {
    /// `None` if the parser is too large, or has to do more in a step than direct code does.
    pub(in crate::emit) fn plan_direct(&self) -> Option<DirectPlan> {
        let is_plain = self.suits_direct_code() && !self.grammar.settings.trace;
        // Direct code repeats types, and would repeat rustc's error for one that cannot be stored.
        let is_inferred =
            |ty: TypeId| ["_", "impl"].iter().any(|word| find_word(&self.ty(ty), word).is_some());
        let packed =
            self.packed.filter(|_| is_plain && !self.stacks().into_iter().any(is_inferred))?;
        DirectPlan::new(packed, self.semantics)
    }

    /// If there is direct code, a constant expression for whether to use it. Only rustc knows the
    /// sizes of the values.
    pub(in crate::emit) fn values_are_small(&self) -> Option<TokenStream> {
        let steps = &self.direct.as_ref()?.graph.steps;
        let bytes = |ty: &TokenStream, count: usize| {
            let count = number(count);
            quote!(.saturating_add(::core::mem::size_of::<#ty>().saturating_mul(#count)))
        };
        // Each shift moves what a token carries, which is as large as the largest value of any.
        let shifts = steps.iter().filter(|step| matches!(step.work, Work::Shift(..))).count();
        let mut sizes = bytes(&self.signatures.carried, shifts);
        for ty in self.stacks() {
            sizes.extend(bytes(&self.ty(ty), steps.iter().map(|step| step.uses(ty)).sum()));
        }
        Some(quote!(0_usize #sizes <= #MAX_VALUE_BYTES))
    }
}
