//! Writes an automaton as code, with its states nested and ordered as its [`Layout`] says.
//!
//! In that code `__at` is the position in the input. `__last` is the match to fall back on if the
//! automaton gets stuck, so it is set only on a step from a state that accepts to one that does
//! not. The code of each state ends in a jump or a `return`, and never falls through to the next.

use msta_core::alphabet::Alphabet;
use msta_core::lexer::DfaState;
use proc_macro2::TokenStream;
use quote::quote;

use super::states::{BeyondAscii, State};
use super::tables;
use crate::byte_sets::{BYTE_VALUES, ByteSets};
use crate::layout::{Jump, Layout, label};

/// The number of bytes from 128 to 255, which in UTF-8 are the parts of longer characters.
const NON_ASCII_BYTES: usize = 128;

/// rustc turns the bytes that a `match` lists one by one into a jump table, but tests ranges and
/// guards in turn. A jump table pays off in a state with at least this many branches.
const MIN_BRANCHES_FOR_JUMP_TABLE: usize = 4;
/// The most bytes that an arm lists one by one, in such a state and in any other.
const MAX_LISTED_FOR_JUMP_TABLE: usize = 64;
const MAX_LISTED_OTHERWISE: usize = 2;

/// Writes the body of a function of `__input`, `__start` and `__note_cut_off`.
pub fn body(
    alphabet: &Alphabet,
    states: &[State],
    layout: &Layout<DfaState>,
    no_match: u16,
    runtime: &TokenStream,
) -> TokenStream {
    if states[DfaState::START.index()].only_stops() {
        return quote!((#no_match, __start));
    }
    let mut writer = Writer {
        states,
        layout,
        runtime,
        sets: ByteSets::default(),
        uses_classes: false,
        sets_last: false,
        can_be_cut_off: false,
    };
    let mut code = writer.all_states();
    if writer.can_be_cut_off {
        code = quote!(let __state = '__cut_off: { #code }; __note_cut_off(__state); __last);
    }
    let sets = writer.sets.tables();
    let classes = writer.uses_classes.then(|| {
        let classes = tables::classes(&alphabet.pack(&|class| class as u16), runtime);
        quote!(static __CLASSES: #runtime::classes::Classes<'static> = #classes;)
    });
    let mutable = writer.sets_last.then(|| quote!(mut));
    quote! {
        #sets
        #classes
        let __end = __input.len();
        let mut __at = __start;
        let #mutable __last = (#no_match, __start);
        #code
    }
}

struct Writer<'a> {
    states: &'a [State],
    layout: &'a Layout<DfaState>,
    runtime: &'a TokenStream,
    sets: ByteSets,
    /// Whether the code so far reads `__CLASSES`.
    uses_classes: bool,
    /// Whether the code so far sets `__last`.
    sets_last: bool,
    /// Whether the code so far can meet the end of the input inside a pattern.
    can_be_cut_off: bool,
}

impl Writer<'_> {
    fn all_states(&mut self) -> TokenStream {
        let Layout { blocks, reentered, .. } = self.layout;
        let mut code = self.state(DfaState::START);
        if !reentered.is_empty() {
            let numbers = reentered.iter().map(|state| state.0);
            let labels = reentered.iter().map(|&state| label("before", state));
            code = quote!(match __resume { #(#numbers => break #labels,)* _ => {} } #code);
        }
        for &state in blocks {
            let (label, next) = (label("before", state), self.state(state));
            code = quote!(#label: { #code } #next);
        }
        if reentered.is_empty() {
            code
        } else {
            quote!(let mut __resume = 0u32; '__outer: loop { #code })
        }
    }

    fn state(&mut self, id: DfaState) -> TokenStream {
        let state = &self.states[id.index()];
        let mut code = self.sets.skip(&state.run, self.runtime);
        // The optimiser merges this test with the next, so it costs other input nothing.
        if state.outcome.is_none() && id != DfaState::START {
            self.can_be_cut_off = true;
            let number = id.0 as u16;
            code.extend(quote!(if __at >= __end { break '__cut_off #number; }));
        }
        if state.has_branches() {
            let arms = self.arms(id);
            code.extend(quote!(if __at < __end { match __input[__at] { #arms } }));
        }
        code.extend(match (state.fallback, state.outcome) {
            (Some(fallback), _) => self.jump(id, fallback),
            (None, Some(outcome)) => quote!(return (#outcome, __at);),
            (None, None) => quote!(return __last;),
        });
        if self.layout.continued[id.index()] {
            let label = label("again", id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    /// Writes the arms of a state's `match` on the next byte.
    fn arms(&mut self, id: DfaState) -> TokenStream {
        let state = &self.states[id.index()];
        let most_listed = if state.branches.len() >= MIN_BRANCHES_FOR_JUMP_TABLE {
            MAX_LISTED_FOR_JUMP_TABLE
        } else {
            MAX_LISTED_OTHERWISE
        };
        let mut branches: Vec<&(DfaState, Vec<u8>)> = state.branches.iter().collect();
        // The largest set comes last, where it can often be written as `_`.
        branches.sort_by_key(|(_, bytes)| bytes.len());
        let mut untested = BYTE_VALUES - state.run.len();
        let mut arms = TokenStream::new();
        for (target, bytes) in branches {
            untested -= bytes.len();
            let pattern = if untested == 0 { quote!(_) } else { self.pattern(bytes, most_listed) };
            let step = self.step(id, *target, quote!(1));
            arms.extend(quote!(#pattern => { #step }));
        }
        if let Some(code) = self.beyond_ascii(id) {
            untested -= NON_ASCII_BYTES;
            let pattern = if untested == 0 { quote!(_) } else { quote!(128..=255) };
            arms.extend(quote!(#pattern => { #code }));
        }
        if untested > 0 {
            arms.extend(quote!(_ => {}));
        }
        arms
    }

    fn pattern(&mut self, bytes: &[u8], most_listed: usize) -> TokenStream {
        let (first, last) = (bytes[0], bytes[bytes.len() - 1]);
        if bytes.len() <= most_listed {
            quote!(#(#bytes)|*)
        } else if usize::from(last - first) + 1 == bytes.len() {
            quote!(#first..=#last)
        } else {
            let (table, bit) = self.sets.entry(bytes);
            quote!(__byte if #table[__byte as ::core::primitive::usize] & #bit != 0)
        }
    }

    fn beyond_ascii(&mut self, id: DfaState) -> Option<TokenStream> {
        match &self.states[id.index()].beyond_ascii {
            BeyondAscii::None => None,
            BeyondAscii::All(target) => {
                // The first byte of a UTF-8 character has a leading one for each of its bytes.
                let width = quote!(__input[__at].leading_ones() as ::core::primitive::usize);
                Some(self.step(id, *target, width))
            }
            BeyondAscii::ByClass(branches) => {
                self.uses_classes = true;
                let mut arms = TokenStream::new();
                for (target, classes) in branches {
                    let step = self.step(id, *target, quote!(__width));
                    arms.extend(
                        quote!(::core::option::Option::Some((#(#classes)|*, __width)) => { #step }),
                    );
                }
                Some(quote!(match __CLASSES.at(__input, __at) { #arms _ => {} }))
            }
        }
    }

    /// Writes the code that moves over `width` bytes and goes on in the state `target`.
    fn step(&mut self, source: DfaState, target: DfaState, width: TokenStream) -> TokenStream {
        let mut code = TokenStream::new();
        if let Some(outcome) = self.states[source.index()].outcome
            && self.states[target.index()].outcome.is_none()
        {
            self.sets_last = true;
            code.extend(quote!(__last = (#outcome, __at);));
        }
        let jump = self.jump(source, target);
        quote!(#code __at += #width; #jump)
    }

    fn jump(&mut self, source: DfaState, target: DfaState) -> TokenStream {
        let (before, again, number) = (label("before", target), label("again", target), target.0);
        match self.layout.jump(source, target) {
            Jump::Nest => self.state(target),
            Jump::Break => quote!(break #before;),
            Jump::Continue => quote!(continue #again;),
            Jump::Reenter => quote!(__resume = #number; continue '__outer;),
        }
    }
}
