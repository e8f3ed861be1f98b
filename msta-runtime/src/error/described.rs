//! Lets a message say "an expression" in the place of all the tokens that can start one.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::ids::{Code, Kind};
use crate::tables::Tables;

/// The texts of the `%describe`s that apply, and the expected tokens that they stand for.
#[derive(Default)]
pub(crate) struct Described {
    pub(super) texts: Vec<&'static str>,
    pub(super) covered: Vec<Kind>,
}

fn has(bits: &[u8], index: usize) -> bool {
    bits[index / u8::BITS as usize] >> (index % u8::BITS as usize) & 1 != 0
}

impl Described {
    /// A description applies if every token that can start its symbol is `expected`, and one of
    /// them is not covered by a description of more tokens.
    ///
    /// Two symbols may start with the same tokens, as a type and a variable do. The one wins that
    /// can start in the state which would shift them, as far as `shifting_state` can tell.
    pub fn new(
        tables: &Tables,
        texts: &[&'static str],
        expected: &[Kind],
        shifting_state: &mut dyn FnMut(Kind) -> Option<Code>,
    ) -> Described {
        let [kind_bytes, state_bytes] =
            [tables.tokens, tables.states].map(|it| it.div_ceil(u8::BITS as usize));
        let mut fitting = Vec::new();
        for (&text, sets) in texts.iter().zip(tables.descriptions.chunks(kind_bytes + state_bytes))
        {
            let (kinds, states) = sets.split_at(kind_bytes);
            let own: Vec<Kind> =
                expected.iter().copied().filter(|kind| has(kinds, kind.index())).collect();
            if own.len() == kinds.iter().map(|byte| byte.count_ones() as usize).sum()
                && let Some(&first) = own.first()
            {
                let can_start =
                    shifting_state(first).is_none_or(|state| has(states, state.index()));
                fitting.push((text, own, can_start));
            }
        }
        fitting.sort_by_key(|(_, own, can_start)| Reverse((own.len(), *can_start)));
        let mut described = Described::default();
        for (text, own, _) in fitting {
            if own.iter().any(|kind| !described.covered.contains(kind)) {
                described.covered.extend(own);
                described.texts.extend((!described.texts.contains(&text)).then_some(text));
            }
        }
        described
    }
}
