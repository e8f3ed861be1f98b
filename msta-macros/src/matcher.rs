//! Emits the function that finds the longest match of a mode's patterns.
//!
//! A small automaton becomes code, which is the fastest form to run. A large one would take rustc
//! too long, and becomes tables for the interpreter in the runtime.

mod code;
mod states;
mod tables;
#[cfg(test)]
mod tests;

use msta_core::lexer::{Dfa, DfaState};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::layout::{Layout, Vertex};
use states::State;
pub use tables::{automaton, classes};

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

/// Emits `fn name(input: &[u8], start: usize, note_cut_off: impl FnOnce(u16)) -> (u16, usize)`.
///
/// That function finds the longest match at `start`, and returns its *outcome* and its end. The
/// outcome of pattern `i` is `outcomes[i]`, a number of the caller's choice. If nothing matches, it
/// returns `(no_match, start)`. If it has read to the end of the input and is inside a pattern, it
/// first calls `note_cut_off` with its state. `runtime` is a path to the root of the runtime crate.
pub fn emit(
    name: &Ident,
    dfa: &Dfa,
    outcomes: &[u16],
    no_match: u16,
    runtime: &TokenStream,
) -> TokenStream {
    let body = as_code(dfa, outcomes, no_match, runtime)
        .unwrap_or_else(|| tables::body(&dfa.pack(outcomes, no_match), runtime));
    function(name, &body)
}

fn function(name: &Ident, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(always)]
        fn #name(
            __input: &[::core::primitive::u8],
            __start: ::core::primitive::usize,
            __note_cut_off: impl ::core::ops::FnOnce(::core::primitive::u16),
        ) -> (::core::primitive::u16, ::core::primitive::usize) {
            #body
        }
    }
}

/// Returns `None` if the automaton is too large to be written as code.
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
