//! Runs the automata of token patterns: an interpreter for large ones, and the loops over runs of
//! bytes that small ones call from their generated code.

use crate::classes::Classes;
use crate::ids::LexerState;

/// A packed automaton. State 0 is dead and state 1 is the start. Numbers are little-endian `u16`s.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    pub classes: Classes<'t>,
    pub class_count: usize,
    /// A row for each state, with its successor on each class.
    pub next: &'t [u8],
    /// The states from this one on end a match.
    pub first_accepting: usize,
    /// An outcome for each state that ends a match.
    pub outcomes: &'t [u8],
    pub no_match: u16,
}

impl Tables<'_> {
    /// The outcome of the longest match at `start` and its end, or else `(no_match, start)`.
    #[inline]
    pub fn longest_match(&self, input: &[u8], start: usize) -> (u16, usize) {
        self.longest_match_noting(input, start, |_| {})
    }

    /// The same, and calls `note_cut_off` with the state if the input ends inside a pattern.
    #[inline]
    pub fn longest_match_noting(
        &self,
        input: &[u8],
        start: usize,
        note_cut_off: impl FnOnce(u16),
    ) -> (u16, usize) {
        let (mut state, mut position) = (1, start);
        let (mut accepted, mut end) = (0, start);
        while let Some((class, width)) = self.classes.at(input, position) {
            state = self.next(state, class);
            if state == 0 {
                break;
            }
            position = self.end_of_run(state, input, position + width);
            if state >= self.first_accepting {
                (accepted, end) = (state, position);
            }
        }
        // The loop leaves a live state only at the end of the input.
        if (LexerState::START.index() + 1..self.first_accepting).contains(&state) {
            note_cut_off(state as u16);
        }
        (self.outcome(accepted).unwrap_or(self.no_match), end)
    }

    #[inline(always)]
    pub(crate) fn next(&self, state: usize, class: u16) -> usize {
        entry(self.next, state * self.class_count + class as usize) as usize
    }

    /// Passes over the characters on which `state` stays the same. No look-up in such a run has to
    /// wait for the one before it.
    #[inline(always)]
    pub(crate) fn end_of_run(&self, state: usize, input: &[u8], mut position: usize) -> usize {
        while let Some((class, width)) = self.classes.at(input, position)
            && self.next(state, class) == state
        {
            position += width;
        }
        position
    }

    /// The outcome of a match that ends in `state`, if one can.
    #[inline(always)]
    pub(crate) fn outcome(&self, state: usize) -> Option<u16> {
        state.checked_sub(self.first_accepting).map(|index| entry(self.outcomes, index))
    }
}

#[inline(always)]
pub(crate) fn entry(table: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(table.as_chunks().0[index])
}

/// Passes over the bytes whose entry in `sets` has `bit` set, and returns the position after them.
#[inline(always)]
pub fn skip_while(input: &[u8], mut position: usize, sets: &[u8; 256], bit: u8) -> usize {
    // One bounds check serves four bytes.
    while let Some(&[a, b, c, d]) = input.get(position..position + 4) {
        if sets[a as usize] & bit == 0 {
            return position;
        }
        if sets[b as usize] & bit == 0 {
            return position + 1;
        }
        if sets[c as usize] & bit == 0 {
            return position + 2;
        }
        if sets[d as usize] & bit == 0 {
            return position + 3;
        }
        position += 4;
    }
    while position < input.len() && sets[input[position] as usize] & bit != 0 {
        position += 1;
    }
    position
}

/// The position of the next byte that is one of `stops` or is less than `below`, or else the end of
/// the input. `below` is at most 128.
#[inline(always)]
pub fn skip_until(input: &[u8], mut position: usize, below: u8, stops: [u8; 3]) -> usize {
    let [a, b, c] = stops;
    while let Some(&[b0, b1, b2, b3, b4, b5, b6, b7]) = input.get(position..position + 8) {
        let word = u64::from_le_bytes([b0, b1, b2, b3, b4, b5, b6, b7]);
        let found = less(word, below) | equal(word, a) | equal(word, b) | equal(word, c);
        if found != 0 {
            return position + found.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    while position < input.len() {
        let byte = input[position];
        if byte < below || byte == a || byte == b || byte == c {
            break;
        }
        position += 1;
    }
    position
}

const ONES: u64 = u64::from_le_bytes([1; 8]);

/// Sets the top bit of the lowest byte of `word` that is less than `bound`, and no bit below it.
/// The subtraction's borrow may also mark higher bytes.
#[inline(always)]
fn less(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(ONES * bound as u64) & !word & (ONES << 7)
}

#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    less(word ^ (ONES * byte as u64), 1)
}
