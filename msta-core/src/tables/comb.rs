//! Lays sparse rows over each other in one array, so that no two entries collide (Tarjan and Yao,
//! 1979).

use std::cmp::Reverse;
use std::collections::HashMap;

/// How many words of 64 places are tried for one row, before it goes to the end.
const MAX_TRIES: usize = 600;
/// The end is this many places before the last one that is taken.
const LAST_PLACES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookup {
    /// Any key may be looked up, and is compared with the one stored. So offsets are distinct, and
    /// not negative.
    Checked,
    /// Only the keys of a row are looked up in it. An offset may be negative, and then wraps.
    Unchecked,
}

/// A growing set of places, in which all from some place on are free.
#[derive(Default)]
struct Taken(Vec<u64>);

impl Taken {
    /// The 64 places from `place` on.
    #[inline(always)]
    fn window(&self, place: usize) -> u64 {
        let (words, word) = (self.0.as_slice(), place / 64);
        let low = if word < words.len() { words[word] } else { 0 };
        let high = if word + 1 < words.len() { words[word + 1] } else { 0 };
        (((high as u128) << 64 | low as u128) >> (place % 64)) as u64
    }

    #[inline(always)]
    fn insert(&mut self, place: usize) {
        if place / 64 >= self.0.len() {
            self.0.resize(place / 64 + 1, 0);
        }
        self.0.as_mut_slice()[place / 64] |= 1 << (place % 64);
    }
}

/// Returns the offset of each row of keys and values, and the length of the array. Equal rows share
/// an offset.
pub(super) fn place(rows: &[Vec<(u16, u16)>], lookup: Lookup) -> (Vec<u32>, usize) {
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by_cached_key(|&index| Reverse(rows[index].len()));
    let mut offsets = vec![0; rows.len()];
    let mut by_digest: HashMap<u64, usize> = HashMap::new();
    let (mut cells, mut bases) = (Taken::default(), Taken::default());
    // A row starts its search where the last one fitted, if the two are of about the same size.
    let (mut length, mut cursor, mut size_class) = (0, 0, u32::MAX);
    for index in order {
        let row = rows[index].as_slice();
        let twin = *by_digest.entry(digest(row)).or_insert(index);
        if twin != index && rows[twin] == row {
            offsets[index] = offsets[twin];
            continue;
        }
        let lowest = row
            .iter()
            .map(|entry| entry.0 as usize)
            .min()
            .filter(|_| lookup == Lookup::Unchecked)
            .unwrap_or(0);
        if std::mem::replace(&mut size_class, row.len().leading_zeros()) != size_class {
            cursor = 0;
        }
        let mut tries = 0;
        let base = loop {
            let mut blocked = bases.window(cursor);
            let mut entry = 0;
            while blocked != u64::MAX && entry < row.len() {
                blocked |= cells.window(cursor + row[entry].0 as usize - lowest);
                entry += 1;
            }
            if blocked != u64::MAX {
                break cursor + blocked.trailing_ones() as usize;
            }
            tries += 1;
            cursor = if tries == MAX_TRIES {
                cursor.max(length - length.min(LAST_PLACES))
            } else {
                cursor + 64
            };
        };
        for entry in row {
            let place = base + entry.0 as usize - lowest;
            cells.insert(place);
            if place >= length {
                length = place + 1;
            }
        }
        if lookup == Lookup::Checked {
            bases.insert(base);
            length = length.max(base);
        }
        offsets[index] = (base as u32).wrapping_sub(lowest as u32);
    }
    (offsets, length)
}

/// A quick hash of a row. Unoptimised, the standard hasher makes several calls for each number, and
/// a large grammar has a million of them.
fn digest(row: &[(u16, u16)]) -> u64 {
    let (mut digest, mut index) = (0_u64, 0);
    while index < row.len() {
        digest = (digest ^ ((row[index].0 as u64) << 16 | row[index].1 as u64))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            ^ digest >> 29;
        index += 1;
    }
    digest
}
