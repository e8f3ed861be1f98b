//! Writes an automaton as tables, which `msta_runtime::dfa` runs.

use msta_core::alphabet::PackedClasses;
use msta_core::lexer::PackedDfa;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Writes the body of a function of `__input`, `__start` and `__note_cut_off`.
pub fn body(packed: &PackedDfa, runtime: &TokenStream) -> TokenStream {
    let tables = automaton(packed, runtime);
    quote! {
        static __TABLES: #runtime::dfa::Tables<'static> = #tables;
        __TABLES.longest_match_noting(__input, __start, __note_cut_off)
    }
}

/// Writes an expression for the tables.
pub fn automaton(packed: &PackedDfa, runtime: &TokenStream) -> TokenStream {
    let PackedDfa { class_count, first_accepting, no_match, .. } = packed;
    let classes = classes(&packed.classes, runtime);
    let next = Literal::byte_string(&packed.next);
    let outcomes = Literal::byte_string(&packed.outcomes);
    quote! {
        #runtime::dfa::Tables {
            classes: #classes,
            class_count: #class_count,
            next: #next,
            first_accepting: #first_accepting,
            outcomes: #outcomes,
            no_match: #no_match,
        }
    }
}

/// Writes the table that gives the class of each character.
pub fn classes(packed: &PackedClasses, runtime: &TokenStream) -> TokenStream {
    let low = Literal::byte_string(&packed.low);
    let high = Literal::byte_string(&packed.high);
    quote!(#runtime::classes::Classes { low: #low, high: #high })
}
