//! Writes the code that tests whether a byte is in a set, and that skips a run of such bytes.
//!
//! A set is always given as its bytes in ascending order.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

pub const BYTE_VALUES: usize = 256;

/// A table has one byte for each byte value, and each set takes one bit of those.
const SETS_PER_TABLE: usize = u8::BITS as usize;

/// `skip_until` tests several bytes at once, in a way that needs its bound to be at most this.
const MAX_BOUND: u8 = 128;

/// The sets that the code written so far looks up in tables.
#[derive(Default)]
pub struct ByteSets(Vec<Vec<u8>>);

impl ByteSets {
    /// Writes the code that moves `__at` over any number of these `bytes` in `__input`.
    pub fn skip(&mut self, bytes: &[u8], runtime: &TokenStream) -> TokenStream {
        if bytes.is_empty() {
            TokenStream::new()
        } else if bytes.len() == BYTE_VALUES {
            quote!(__at = __input.len();)
        } else if let Some((below, [a, b, c])) = few_stops(bytes) {
            quote!(__at = #runtime::dfa::skip_until(__input, __at, #below, [#a, #b, #c]);)
        } else {
            let (table, bit) = self.entry(bytes);
            quote!(__at = #runtime::dfa::skip_while(__input, __at, #table, #bit);)
        }
    }

    /// Returns a table and a mask, such that `table[byte] & mask` is not zero for just these
    /// `bytes`.
    pub fn entry(&mut self, bytes: &[u8]) -> (Ident, u8) {
        let index = self.0.iter().position(|set| set == bytes).unwrap_or_else(|| {
            self.0.push(bytes.to_vec());
            self.0.len() - 1
        });
        (table_name(index / SETS_PER_TABLE), 1 << (index % SETS_PER_TABLE))
    }

    /// Writes the constants for all the tables that have been handed out.
    pub fn tables(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, sets) in self.0.chunks(SETS_PER_TABLE).enumerate() {
            let mut entries = [0u8; BYTE_VALUES];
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

/// `skip_until` stops at any byte below a bound, and at three more bytes. Returns that bound and
/// those bytes, if they can describe all that is not in `run`. At least one byte must not be in it.
fn few_stops(run: &[u8]) -> Option<(u8, [u8; 3])> {
    let below = run[0];
    let stops: Vec<u8> =
        (below..=255).filter(|byte| run.binary_search(byte).is_err()).take(4).collect();
    // Fewer than three stops are padded with bytes that stop the run anyway. The optimiser removes
    // the repeated tests.
    let stops = match stops[..] {
        [] => [0; 3],
        [a] => [a; 3],
        [a, b] => [a, b, b],
        [a, b, c] => [a, b, c],
        _ => return None,
    };
    (below <= MAX_BOUND).then_some((below, stops))
}
