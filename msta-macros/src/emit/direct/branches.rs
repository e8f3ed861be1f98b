//! Writes a choice among pieces of code, none of which runs on past its end.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::emitter::number;

/// Up to this many arms are tested in turn, which a processor predicts better than a jump table.
const MAX_TESTS: usize = 6;

pub struct Arm {
    pub keys: Vec<usize>,
    pub code: TokenStream,
}

/// The arm with the most keys takes all that the others do not.
pub fn choice(key: &TokenStream, mut arms: Vec<Arm>) -> TokenStream {
    let Some(widest) = (0..arms.len()).max_by_key(|&index| arms[index].keys.len()) else {
        return quote!(return __rt::values::never(););
    };
    let default = arms.remove(widest).code;
    switch(key, &arms, default)
}

pub fn switch(key: &TokenStream, arms: &[Arm], default: TokenStream) -> TokenStream {
    if arms.is_empty() {
        return default;
    }
    let patterns = arms.iter().map(|arm| {
        let keys = arm.keys.iter().copied().map(number);
        quote!(#(#keys)|*)
    });
    let codes = arms.iter().map(|arm| &arm.code);
    if arms.len() > MAX_TESTS {
        return quote!(match #key { #(#patterns => { #codes })* _ => { #default } });
    }
    quote! {
        let __key = #key;
        #(if let #patterns = __key { #codes } __rt::hint::keep_apart();)*
        #default
    }
}
