//! Emits the function that finds the longest match of a mode's patterns.
//!
//! A small automaton becomes code, which is the fastest form to run. A large one would take rustc
//! too long, and becomes tables for the interpreter in the runtime.

mod code;

mod states;
#[cfg(test)]
mod tests;

use msta_core::alphabet::PackedClasses;
use msta_core::lexer::{Dfa, DfaState, PackedDfa};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::layout::{Layout, Vertex};
use states::State;

/// The most states, branches and labelled blocks that an automaton may have as code.
const MAX_STATES: usize = 400;
const MAX_BRANCHES: usize = 800;
const MAX_BLOCKS: usize = 64;

impl Vertex for DfaState {
    const START: Self = DfaState::START;

    fn index(self) -> usize {
        DfaState::index(self)
    }
}

/// Emits `fn name(input: &[u8], start: usize) -> (u16, usize)`, which gives the outcome of the
/// longest match at `start` and its end, or else `(no_match, start)`. `outcomes[i]` is the outcome
/// of pattern `i`, and `runtime` is a path to the root of the runtime crate.
pub fn emit(
    name: &Ident,
    dfa: &Dfa,
    outcomes: &[u16],
    no_match: u16,
    runtime: &TokenStream,
) -> TokenStream {
    let body = as_code(dfa, outcomes, no_match, runtime)
        .unwrap_or_else(|| as_tables(&dfa.pack(outcomes, no_match), runtime));
    function(name, &body)
}

fn function(name: &Ident, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(always)]
        fn #name(
            __input: &[::core::primitive::u8],
            __start: ::core::primitive::usize,
        ) -> (::core::primitive::u16, ::core::primitive::usize) {
            #body
        }
    }
}

fn as_code(
    dfa: &Dfa,
    outcomes: &[u16],
    no_match: u16,
    runtime: &TokenStream,
) -> Option<TokenStream> {
    if dfa.state_count() > MAX_STATES {
        return None;
    }
    let states = states::describe(dfa, outcomes);
    if states.iter().map(|state| state.targets().len()).sum::<usize>() > MAX_BRANCHES {
        return None;
    }
    let layout = Layout::new(
        states.iter().map(State::targets).collect(),
        states.iter().map(State::only_stops).collect(),
    );
    (layout.blocks.len() <= MAX_BLOCKS)
        .then(|| code::body(dfa.alphabet(), &states, &layout, no_match, runtime))
}

fn as_tables(packed: &PackedDfa, runtime: &TokenStream) -> TokenStream {
    let PackedDfa { class_count, first_accepting, no_match, .. } = packed;
    let classes = classes(&packed.classes, runtime);
    let next = Literal::byte_string(&packed.next);
    let outcomes = Literal::byte_string(&packed.outcomes);
    quote! {
        static __TABLES: #runtime::dfa::Tables<'static> = #runtime::dfa::Tables {
            classes: #classes,
            class_count: #class_count,
            next: #next,
            first_accepting: #first_accepting,
            outcomes: #outcomes,
            no_match: #no_match,
        };
        __TABLES.longest_match(__input, __start)
    }
}

fn classes(packed: &PackedClasses, runtime: &TokenStream) -> TokenStream {
    let low = Literal::byte_string(&packed.low);
    let high = Literal::byte_string(&packed.high);
    quote!(#runtime::classes::Classes { low: #low, high: #high })
}
