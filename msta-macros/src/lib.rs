//! The procedural macro behind `msta::grammar!`. Use it through the `msta` crate.
//!
//! `msta-core` reads and compiles the grammar. This crate writes the Rust (`emit`) and reports what
//! is wrong (`report`). A faulty grammar still gets its struct, its methods and its actions, so
//! that one mistake is one error and editors go on working.

mod byte_sets;
mod emit;
mod groups;
mod layout;
mod matcher;
mod report;

use msta_core::pipeline::compile;
use msta_core::syntax::{Parsed, parse};
use proc_macro2::TokenStream;

/// Takes the path of the `msta` crate as one token, and then the grammar.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = input.into_iter();
    let msta: proc_macro::TokenStream = tokens.next().into_iter().collect();
    expand(&msta.into(), tokens.collect::<proc_macro::TokenStream>().into()).into()
}

fn expand(msta: &TokenStream, input: TokenStream) -> TokenStream {
    let Parsed { document, source, diagnostics } = parse(input);
    let compiled = compile(&document, diagnostics, &mut |_| ());
    let mut output = report::all(&compiled.diagnostics, &source);
    output.extend(emit::emit(msta, &source, &compiled));
    output
}

#[cfg(test)]
mod tests;
