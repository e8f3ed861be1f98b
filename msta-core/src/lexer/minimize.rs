//! Merges the states that no input tells apart, by Hopcroft's algorithm (1971), on the refinable
//! partition of Valmari and Lehtinen (2008).
//!
//! States from which nothing can match merge with the dead state. The start stays on its own, so
//! that no transition leads to it.

use super::dfa::{Dfa, DfaState, Verdicts};
use crate::alphabet::Alphabet;

/// `winners` has an index into `verdicts` for each state that ends a match.
pub fn minimize(
    next: &[DfaState],
    winners: &[Option<usize>],
    verdicts: Verdicts,
    alphabet: Alphabet,
) -> Dfa {
    let width = alphabet.class_count();
    let partition = refine(next, winners, width);

    // One state stands for each block: the dead state, the start, the rest, and the accepting last.
    let mut numbers = vec![None; partition.blocks.len()];
    let mut kept = Vec::new();
    for accepting in [false, true] {
        for (state, winner) in winners.iter().enumerate() {
            let number = &mut numbers[partition.block_of[state]];
            if winner.is_some() == accepting && number.is_none() {
                *number = Some(DfaState::new(kept.len()));
                kept.push(state);
            }
        }
    }
    let renamed: Vec<DfaState> =
        partition.block_of.iter().filter_map(|&block| numbers[block]).collect();
    let renamed = renamed.as_slice();
    let mut rows = Vec::with_capacity(kept.len() * width);
    for &state in &kept {
        for target in &next[state * width..][..width] {
            rows.push(renamed[target.index()]);
        }
    }
    Dfa::new(alphabet, rows, kept.iter().map(|&state| winners[state]).collect(), verdicts)
}

fn refine(next: &[DfaState], winners: &[Option<usize>], width: usize) -> Partition {
    let mut partition = Partition::by_winner(winners);
    let mut arrivals: Vec<Vec<(u32, u32)>> = vec![Vec::new(); winners.len()];
    for (source, row) in next.chunks(width).enumerate() {
        for (class, target) in row.iter().enumerate() {
            arrivals[target.index()].push((class as u32, source as u32));
        }
    }
    let mut sources: Vec<Vec<u32>> = vec![Vec::new(); width];
    // Each block is used once to split the others. The first can be skipped, since the others imply
    // its splits. When a block is split, only its smaller part is appended as a new block, which is
    // what makes the algorithm fast.
    let mut splitter = 1;
    while let Some(&Block { start, end, .. }) = partition.blocks.get(splitter) {
        let mut classes = Vec::new();
        for &state in &partition.states[start..end] {
            for &(class, source) in &arrivals[state] {
                let sources = &mut sources[class as usize];
                if sources.is_empty() {
                    classes.push(class as usize);
                }
                sources.push(source);
            }
        }
        for class in classes {
            partition.split(&sources[class]);
            sources[class].clear();
        }
        splitter += 1;
    }
    partition
}

/// A stretch of [`Partition::states`], whose first `marked` are about to be split from the rest.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    /// The states, block by block.
    states: Vec<usize>,
    /// Where each state is in `states`.
    places: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    /// The states that accept nothing, then the start, then a block for each verdict.
    fn by_winner(winners: &[Option<usize>]) -> Partition {
        const REJECTING: usize = 0;
        const START: usize = 1;
        const FIRST_PATTERN: usize = 2;
        let mut groups = vec![Vec::new(); FIRST_PATTERN];
        for (state, winner) in winners.iter().enumerate() {
            let group = match winner {
                Some(pattern) => FIRST_PATTERN + pattern,
                None if state == DfaState::START.index() => START,
                None => REJECTING,
            };
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(state);
        }
        let (mut places, mut block_of) = (vec![0; winners.len()], vec![0; winners.len()]);
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        for group in groups {
            let start = states.len();
            for state in group {
                (places[state], block_of[state]) = (states.len(), blocks.len());
                states.push(state);
            }
            blocks.push(Block { start, end: states.len(), marked: 0 });
        }
        Partition { states, places, block_of, blocks, touched: Vec::new() }
    }

    /// Splits each block that has some of the distinct `chosen` states but is not all chosen.
    fn split(&mut self, chosen: &[u32]) {
        // Unoptimised, a slice is indexed in line and a `Vec` by several calls.
        let (states, places) = (self.states.as_mut_slice(), self.places.as_mut_slice());
        let (block_of, blocks) = (self.block_of.as_mut_slice(), self.blocks.as_mut_slice());
        for &state in chosen {
            let state = state as usize;
            let block = &mut blocks[block_of[state]];
            if block.marked == 0 {
                self.touched.push(block_of[state]);
            }
            let (from, to) = (places[state], block.start + block.marked);
            let displaced = states[to];
            (states[from], places[displaced]) = (displaced, from);
            (states[to], places[state]) = (state, to);
            block.marked += 1;
        }
        while let Some(index) = self.touched.pop() {
            let block = &mut self.blocks[index];
            let Block { start, end, marked } = *block;
            let middle = start + marked;
            block.marked = 0;
            if middle == end {
                continue;
            }
            let (smaller, larger) = if marked <= end - middle {
                ((start, middle), (middle, end))
            } else {
                ((middle, end), (start, middle))
            };
            (block.start, block.end) = larger;
            let (start, end) = smaller;
            for &state in &states[start..end] {
                block_of[state] = self.blocks.len();
            }
            self.blocks.push(Block { start, end, marked: 0 });
        }
    }
}
