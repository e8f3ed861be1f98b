//! Writes the tests of a byte against a set, and the loops over runs of such bytes.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The sets that are tested by look-up, eight to a table. The bytes of each are ascending.
#[derive(Default)]
pub struct ByteSets(Vec<Vec<u8>>);

impl ByteSets {
    /// Moves `__at` over any number of `bytes` in `__input`.
    pub fn skip(&mut self, bytes: &[u8], runtime: &TokenStream) -> TokenStream {
        if bytes.is_empty() {
            TokenStream::new()
        } else if bytes.len() == 256 {
            quote!(__at = __input.len();)
        } else if let Some((below, [a, b, c])) = few_stops(bytes) {
            quote!(__at = #runtime::dfa::skip_until(__input, __at, #below, [#a, #b, #c]);)
        } else {
            let (table, bit) = self.entry(bytes);
            quote!(__at = #runtime::dfa::skip_while(__input, __at, #table, #bit);)
        }
    }

    /// The table and the bit of its entries that tell whether a byte is one of `bytes`.
    pub fn entry(&mut self, bytes: &[u8]) -> (Ident, u8) {
        let index = self.0.iter().position(|set| set == bytes).unwrap_or_else(|| {
            self.0.push(bytes.to_vec());
            self.0.len() - 1
        });
        (table_name(index / 8), 1 << (index % 8))
    }

    /// The items that the code so far refers to.
    pub fn tables(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, sets) in self.0.chunks(8).enumerate() {
            let mut entries = [0u8; 256];
            for (bit, set) in sets.iter().enumerate() {
                for &byte in set {
                    entries[usize::from(byte)] |= 1 << bit;
                }
            }
            let (name, entries) = (table_name(index), Literal::byte_string(&entries));
            items.extend(quote!(const #name: &[::core::primitive::u8; 256] = #entries;));
        }
        items
    }
}

fn table_name(index: usize) -> Ident {
    format_ident!("__SETS_{index}")
}

/// The arguments of `skip_until`, if it can pass over just the ascending `run`, which lacks some
/// byte.
fn few_stops(run: &[u8]) -> Option<(u8, [u8; 3])> {
    let below = run[0];
    let stops: Vec<u8> =
        (below..=255).filter(|byte| run.binary_search(byte).is_err()).take(4).collect();
    // The compiler drops the tests that are repeated.
    let stops = match stops[..] {
        [] => [0; 3],
        [a] => [a; 3],
        [a, b] => [a, b, b],
        [a, b, c] => [a, b, c],
        _ => return None,
    };
    (below <= 128).then_some((below, stops))
}
