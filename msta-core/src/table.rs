//! Two small hash tables. `HashMap` is slow unoptimised, and is compiled anew for each type of key.

/// A map from a few small numbers to one, with open addressing.
pub struct Table {
    slots: Vec<(u128, u32)>,
    count: usize,
}

const FREE: u32 = u32::MAX;

impl Table {
    pub fn new() -> Table {
        Table { slots: vec![(0, FREE); 64], count: 0 }
    }

    /// Returns the value of `key`, or else gives it `value`.
    pub fn get_or_set(&mut self, [a, b, c, d]: [u32; 4], value: u32) -> Option<u32> {
        if self.count * 2 > self.slots.len() {
            let larger = vec![(0, FREE); self.slots.len() * 4];
            for slot in std::mem::replace(&mut self.slots, larger) {
                if slot.1 != FREE {
                    *self.slot(slot.0) = slot;
                }
            }
        }
        let key = (a as u128) << 96 | (b as u128) << 64 | (c as u128) << 32 | d as u128;
        let slot = self.slot(key);
        if slot.1 != FREE {
            return Some(slot.1);
        }
        *slot = (key, value);
        self.count += 1;
        None
    }

    fn slot(&mut self, key: u128) -> &mut (u128, u32) {
        const SCATTER: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
        let slots = self.slots.as_mut_slice();
        let mut at = (key.wrapping_mul(SCATTER) >> (128 - slots.len().trailing_zeros())) as usize;
        while slots[at].1 != FREE && slots[at].0 != key {
            at = (at + 1) & (slots.len() - 1);
        }
        &mut slots[at]
    }
}

/// Numbers sequences of words in the order in which they first come.
pub struct Numbering {
    /// The distinct sequences, and then the one that is being pushed.
    words: Vec<u32>,
    /// Where each of those starts.
    starts: Vec<usize>,
    hash: u64,
    by_hash: Table,
}

impl Numbering {
    pub fn new() -> Numbering {
        Numbering { words: Vec::new(), starts: vec![0], hash: 0, by_hash: Table::new() }
    }

    pub fn push(&mut self, word: u32) {
        self.words.push(word);
        self.hash =
            ((self.hash ^ self.hash >> 32) ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    /// Ends the sequence that was pushed, and returns its number.
    pub fn finish(&mut self) -> usize {
        let (starts, words) = (self.starts.as_slice(), self.words.as_slice());
        let fresh = starts.len() - 1;
        let (start, hash) = (starts[fresh], std::mem::take(&mut self.hash));
        // The last word counts the other sequences with this hash.
        let mut key = [hash as u32, (hash >> 32) as u32, (words.len() - start) as u32, 0];
        while let Some(known) = self.by_hash.get_or_set(key, fresh as u32) {
            let known = known as usize;
            if words[starts[known]..starts[known + 1]] == words[start..] {
                self.words.truncate(start);
                return known;
            }
            key[3] += 1;
        }
        self.starts.push(words.len());
        fresh
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sequences_with_one_hash_are_told_apart() {
        let mut numbering = super::Numbering::new();
        let numbers = [&[1, 2][..], &[2, 1], &[], &[2, 1], &[1, 2], &[]].map(|words| {
            words.iter().for_each(|&word| numbering.push(word));
            numbering.hash = 0;
            numbering.finish()
        });
        assert_eq!(numbers, [0, 1, 2, 1, 0, 2]);
    }
}
