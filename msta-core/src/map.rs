//! A hash map that only grows, and keeps its entries in the order of their insertion.
//!
//! Each type of `HashMap` is some twenty functions for every user's rustc to compile, and they then
//! run unoptimised. Here all but the entries is compiled once.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

pub struct Map<K, V> {
    entries: Vec<(K, V)>,
    chains: Chains,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map { entries: Vec::new(), chains: Chains::default() }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries[self.find(hash(key), key)?].1)
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let index = self.find(hash(key), key)?;
        Some(&mut self.entries[index].1)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(hash(key), key).is_some()
    }

    /// The value of `key`, which is `value` if it had none.
    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        let hash = hash(&key);
        let index = match self.find(hash, &key) {
            Some(index) => index,
            None => {
                self.entries.push((key, value));
                self.chains.push(hash)
            }
        };
        &mut self.entries[index].1
    }

    /// Adds the entry unless `key` has one, and returns whether it did.
    pub fn add(&mut self, key: K, value: V) -> bool {
        let before = self.entries.len();
        self.get_or_insert(key, value);
        self.entries.len() > before
    }

    fn find<Q: Eq + ?Sized>(&self, hash: u32, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.chains.find(hash, &|index| self.entries[index].0.borrow() == key)
    }
}

/// Ends a chain.
const NONE: u32 = u32::MAX;

/// The entries by their hashes.
#[derive(Default)]
struct Chains {
    /// The latest entry of each bucket. Their number is a power of two, and no less than that of
    /// the entries.
    heads: Vec<u32>,
    /// For each entry, its hash and the entry before it in its bucket.
    links: Vec<(u32, u32)>,
}

impl Chains {
    fn find(&self, hash: u32, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (heads, links) = (self.heads.as_slice(), self.links.as_slice());
        let mut index = if heads.is_empty() { NONE } else { heads[self.bucket(hash)] };
        while index != NONE {
            let (found, earlier) = links[index as usize];
            if found == hash && is_wanted(index as usize) {
                return Some(index as usize);
            }
            index = earlier;
        }
        None
    }

    /// Adds an entry, and returns its index.
    fn push(&mut self, hash: u32) -> usize {
        let added = self.links.len();
        self.links.push((hash, NONE));
        let mut unlinked = added;
        if added == self.heads.len() {
            self.heads = vec![NONE; (added * 4).max(16)];
            unlinked = 0;
        }
        for index in unlinked..added + 1 {
            let bucket = self.bucket(self.links[index].0);
            self.links[index].1 = std::mem::replace(&mut self.heads[bucket], index as u32);
        }
        added
    }

    fn bucket(&self, hash: u32) -> usize {
        hash as usize & (self.heads.len() - 1)
    }
}

fn hash<Q: Hash + ?Sized>(key: &Q) -> u32 {
    let mut mixer = Mixer(0);
    key.hash(&mut mixer);
    mixer.finish() as u32
}

/// Fibonacci hashing (Knuth, *The Art of Computer Programming*, 6.4), a word at a time.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ (product >> 32);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let &[a, b, c, d, e, f, g, h, ref rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([a, b, c, d, e, f, g, h]));
            bytes = rest;
        }
        let mut word = 1;
        while let &[byte, ref rest @ ..] = bytes {
            (word, bytes) = (word << 8 | byte as u64, rest);
        }
        self.write_u64(word);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
