//! Rows of bits in one flat array: the sets of tokens that the construction passes around.
//!
//! The loops are plain on purpose. Unoptimised, each iterator adapter is a call for every word.

use crate::graph::Graph;

#[derive(Clone)]
pub struct BitMatrix {
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        let width = columns.div_ceil(64);
        BitMatrix { width, words: vec![0; rows * width] }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words.as_slice()[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words.as_mut_slice()[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn insert(&mut self, row: usize, column: usize) {
        self.words.as_mut_slice()[row * self.width + column / 64] |= 1 << (column % 64);
    }

    #[inline(always)]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words.as_slice()[row * self.width + column / 64] >> (column % 64) & 1 != 0
    }

    /// Adds row `from` to row `to`.
    pub fn merge(&mut self, to: usize, from: usize) {
        let words = self.words.as_mut_slice();
        let mut word = 0;
        while word < self.width {
            words[to * self.width + word] |= words[from * self.width + word];
            word += 1;
        }
    }

    /// Adds to each row the rows that it reaches in `graph`.
    ///
    /// This is the procedure `Digraph` of DeRemer and Pennello, with the components found first.
    pub fn close_over(&mut self, graph: &Graph) {
        graph.components(&mut |members| {
            let leader = members[0] as usize;
            for &member in members {
                for &next in graph.successors(member) {
                    self.merge(leader, next as usize);
                }
            }
            for &member in &members[1..] {
                self.merge(member as usize, leader);
            }
        });
    }
}

pub fn union(target: &mut [u64], source: &[u64]) {
    let mut word = 0;
    while word < target.len() {
        target[word] |= source[word];
        word += 1;
    }
}

pub fn intersect(target: &mut [u64], source: &[u64]) {
    let mut word = 0;
    while word < target.len() {
        target[word] &= source[word];
        word += 1;
    }
}

pub fn overlap(one: &[u64], other: &[u64]) -> bool {
    let mut word = 0;
    while word < one.len() && one[word] & other[word] == 0 {
        word += 1;
    }
    word < one.len()
}

/// Adds `source` to `seen`, and to `twice` what was in `seen` already.
pub fn tally(seen: &mut [u64], twice: &mut [u64], source: &[u64]) {
    let mut word = 0;
    while word < seen.len() {
        twice[word] |= seen[word] & source[word];
        seen[word] |= source[word];
        word += 1;
    }
}

#[inline(always)]
pub fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline(always)]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

#[inline(always)]
pub fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 != 0
}

pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Returns the members of `set` in ascending order.
pub fn members(set: &[u64]) -> Vec<u32> {
    let mut members = Vec::new();
    let mut index = 0;
    while index < set.len() {
        let mut word = set[index];
        while word != 0 {
            members.push(index as u32 * 64 + word.trailing_zeros());
            word &= word - 1;
        }
        index += 1;
    }
    members
}
