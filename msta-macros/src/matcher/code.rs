//! Writes an automaton as code, in the arrangement that its layout gives.
//!
//! `__at` is the position. `__last` is the last complete match, and is set only on a step from a
//! state that accepts to one that does not. No state's code runs on past its end.

use msta_core::alphabet::Alphabet;
use msta_core::lexer::DfaState;
use proc_macro2::TokenStream;
use quote::quote;

use super::states::{BeyondAscii, State};
use crate::byte_sets::ByteSets;
use crate::layout::{Jump, Layout, label};

/// The body of a function of `__input` and `__start`.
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
        decodes: false,
        records: false,
    };
    let code = writer.all_states();
    let sets = writer.sets.tables();
    let classes = writer.decodes.then(|| {
        let classes = super::classes(&alphabet.pack(&|class| class as u16), runtime);
        quote!(static __CLASSES: #runtime::classes::Classes<'static> = #classes;)
    });
    let mutable = writer.records.then(|| quote!(mut));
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
    decodes: bool,
    /// Whether the code so far sets `__last`.
    records: bool,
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

    /// The arms of a state's `match` on the next byte.
    fn arms(&mut self, id: DfaState) -> TokenStream {
        let state = &self.states[id.index()];
        // rustc makes a jump table of listed values, but tests ranges and guards one by one.
        let most_listed = if state.branches.len() > 3 { 64 } else { 2 };
        let mut branches: Vec<&(DfaState, Vec<u8>)> = state.branches.iter().collect();
        branches.sort_by_key(|(_, bytes)| bytes.len());
        let mut untested = 256 - state.run.len();
        let mut arms = TokenStream::new();
        for (target, bytes) in branches {
            untested -= bytes.len();
            let pattern = if untested == 0 { quote!(_) } else { self.pattern(bytes, most_listed) };
            let step = self.step(id, *target, quote!(1));
            arms.extend(quote!(#pattern => { #step }));
        }
        if let Some(code) = self.beyond_ascii(id) {
            untested -= 128;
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
                let width = quote!(__input[__at].leading_ones() as ::core::primitive::usize);
                Some(self.step(id, *target, width))
            }
            BeyondAscii::ByClass(branches) => {
                self.decodes = true;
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

    /// Reads `width` bytes and goes on in `target`.
    fn step(&mut self, source: DfaState, target: DfaState, width: TokenStream) -> TokenStream {
        let mut code = TokenStream::new();
        if let Some(outcome) = self.states[source.index()].outcome
            && self.states[target.index()].outcome.is_none()
        {
            self.records = true;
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
