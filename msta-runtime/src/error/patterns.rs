//! The automaton of a lexer's mode, in the form that errors consult.
//!
//! The lexer itself is usually code, which can only find the longest match. An error also asks what
//! a piece of text could still become, and what it would be in another mode. Valid input never
//! reads these tables, so they are packed to be small and not to be fast.

use alloc::vec::Vec;

use crate::classes::Classes;
use crate::ids::{Kind, LexerState};
use crate::input::{Matched, ModeChange};

/// All numbers are little-endian.
#[derive(Clone, Copy)]
pub struct Patterns<'t> {
    pub mode_name: &'t str,
    pub classes: Classes<'t>,
    /// An encoded [`Row`] for each state.
    pub rows: &'t [u8],
    /// The edges of each state in turn, by ascending class: a `u16` class and a `u16` target.
    pub edges: &'t [u8],
    /// What else a match can be, where the first choice has a condition: a `u16` state and a `u16`
    /// kind as in a [`Row`], by ascending state.
    pub rivals: &'t [u8],
}

/// What is known of a state, apart from its edges.
#[derive(Clone, Copy)]
pub struct Row {
    /// The index after its last edge. Its first edge follows those of the state before it.
    pub edges_end: u32,
    /// The state whose edges serve for the classes that this one has no edge for. So a state in a
    /// keyword has one edge, and leaves the rest to the state that reads identifiers. A model's own
    /// model is the dead state.
    pub model: LexerState,
    /// What a match that ends here is.
    pub matched: Option<Matched>,
}

type EncodedRow = [u8; 10];
type Edge = [u8; 4];

impl Row {
    /// No pattern yields these two kinds, so they are free to stand for something else.
    const NO_MATCH: Kind = Kind::END;
    pub const SKIP: Kind = Kind::ERROR;

    pub fn encode(self) -> EncodedRow {
        let kind = self.matched.map_or(Self::NO_MATCH, |it| it.kind.unwrap_or(Self::SKIP));
        let change = self.matched.map_or(ModeChange::Stay, |it| it.change).encode();
        let [a, b, c, d] = self.edges_end.to_le_bytes();
        let [[e, f], [g, h], [i, j]] = [self.model.0, kind.0, change].map(u16::to_le_bytes);
        [a, b, c, d, e, f, g, h, i, j]
    }

    fn decode([a, b, c, d, e, f, g, h, i, j]: EncodedRow) -> Row {
        let [model, kind, change] = [[e, f], [g, h], [i, j]].map(u16::from_le_bytes);
        let change = ModeChange::decode(change);
        let matched = match Kind(kind) {
            Self::NO_MATCH => None,
            Self::SKIP => Some(Matched { kind: None, change }),
            kind => Some(Matched { kind: Some(kind), change }),
        };
        Row { edges_end: u32::from_le_bytes([a, b, c, d]), model: LexerState(model), matched }
    }
}

fn class_of(&[a, b, ..]: &Edge) -> u16 {
    u16::from_le_bytes([a, b])
}

fn target_of(&[.., a, b]: &Edge) -> LexerState {
    LexerState(u16::from_le_bytes([a, b]))
}

impl Patterns<'_> {
    fn encoded_rows(&self) -> &[EncodedRow] {
        self.rows.as_chunks().0
    }

    fn row(&self, state: LexerState) -> Row {
        Row::decode(self.encoded_rows()[state.index()])
    }

    fn own_edges(&self, state: LexerState) -> &[Edge] {
        let before = state.0.checked_sub(1).map(|before| self.row(LexerState(before)));
        let start = before.map_or(0, |row| row.edges_end);
        &self.edges.as_chunks().0[start as usize..self.row(state).edges_end as usize]
    }

    fn next(&self, state: LexerState, class: u16) -> LexerState {
        let look_up = |state| {
            let edges = self.own_edges(state);
            edges.binary_search_by_key(&class, class_of).ok().map(|at| target_of(&edges[at]))
        };
        look_up(state).or_else(|| look_up(self.row(state).model)).unwrap_or(LexerState::DEAD)
    }

    /// The live states that reading from `start` passes, each with the position after it.
    fn walk(&self, input: &[u8], start: usize) -> impl Iterator<Item = (LexerState, usize)> {
        core::iter::successors(Some((LexerState::START, start)), |&(state, position)| {
            let (class, width) = self.classes.at(input, position)?;
            Some((self.next(state, class), position + width)).filter(|it| it.0 != LexerState::DEAD)
        })
    }

    /// The longest match at `start`, and its end.
    pub fn longest_match(&self, input: &[u8], start: usize) -> Option<(Matched, usize)> {
        let matches = |(state, end)| Some((self.row(state).matched?, end));
        self.walk(input, start).filter_map(matches).last()
    }

    /// The state after all the input from `start` on, unless that is the dead one.
    pub(super) fn state_at_end(&self, input: &[u8], start: usize) -> Option<LexerState> {
        self.walk(input, start).find(|&(_, end)| end == input.len()).map(|(state, _)| state)
    }

    /// The kinds that one or more further characters can lead to from `state`, in ascending order.
    /// `None` is skipped text.
    pub(super) fn continuations(&self, state: LexerState) -> Vec<Option<Kind>> {
        let mut is_reached = alloc::vec![false; self.encoded_rows().len()];
        let (mut pending, mut kinds) = (alloc::vec![state], Vec::new());
        while let Some(state) = pending.pop() {
            for edge in self.own_edges(state).iter().chain(self.own_edges(self.row(state).model)) {
                let target = self.next(state, class_of(edge));
                if !core::mem::replace(&mut is_reached[target.index()], true) {
                    pending.push(target);
                    kinds.extend(self.kinds_at(target));
                }
            }
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// All that a match which ends in `state` can be. `None` is skipped text.
    fn kinds_at(&self, state: LexerState) -> impl Iterator<Item = Option<Kind>> {
        let state_of = |&[a, b, ..]: &[u8; 4]| u16::from_le_bytes([a, b]);
        let kind_of = |&[.., a, b]: &[u8; 4]| {
            Some(Kind(u16::from_le_bytes([a, b]))).filter(|&kind| kind != Row::SKIP)
        };
        let all = self.rivals.as_chunks().0;
        let from_first = all[all.partition_point(|rival| state_of(rival) < state.0)..].iter();
        let rivals = from_first.take_while(move |rival| state_of(rival) == state.0);
        let first = self.row(state).matched.map(|matched| matched.kind);
        first.into_iter().chain(rivals.map(kind_of))
    }

    /// Whether some pattern of this mode yields `kind`.
    pub(super) fn yields(&self, kind: Kind) -> bool {
        let states = (0..self.encoded_rows().len()).map(LexerState::new);
        states.flat_map(|state| self.kinds_at(state)).any(|yielded| yielded == Some(kind))
    }
}
