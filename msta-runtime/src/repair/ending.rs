//! Inserts what the input lacks at its end.
//!
//! The shortest completion is worked out from the rules. Where precedence or `%expect` has settled
//! a conflict against it, the tables refuse one of its tokens. The search then takes a detour by
//! some other token, and completes the input from there.

use alloc::vec::Vec;

use super::search::{Candidate, MAX_READINGS, Search};
use crate::ids::Kind;
use crate::lookahead::Sketch;
use crate::source::editing::Step;

/// After a detour, a completion is for this many slots at a time. One for the whole stack would
/// take quadratic time if each level needed a detour.
const LEVELS_AFTER_A_DETOUR: usize = 16;
/// The most tries in a row that may leave the stack no shallower than it has been.
const MAX_TRIES: usize = 16;

impl Search<'_> {
    /// Returns `None` if what is lacking cannot be inserted.
    pub fn finish_input(&mut self, mut repair: Candidate) -> Option<Candidate> {
        let mut sketches = alloc::vec![repair.sketch.clone()];
        let (mut kinds, mut tries) = (self.completion(&repair.sketch, usize::MAX), 0);
        let mut lowest = repair.sketch.depth();
        while tries < MAX_TRIES {
            for &kind in &kinds {
                let after = sketches.iter().flat_map(|sketch| self.insert(sketch, kind));
                let after: Vec<Sketch> = after.take(MAX_READINGS).collect();
                if after.is_empty() {
                    break;
                }
                // Nothing is left to scan, so it does not matter whether the mode has this token.
                repair.spot = self.input.insert(repair.spot, kind).unwrap_or(repair.spot);
                repair.steps.push(Step::Insert(kind));
                sketches = after;
            }
            if let Some(done) = sketches.iter().find(|it| !self.insert(it, Kind::END).is_empty()) {
                return Some(Candidate { sketch: done.clone(), ..repair });
            }
            tries = if sketches[0].depth() < lowest { 0 } else { tries + 1 };
            lowest = lowest.min(sketches[0].depth());
            kinds = self.best_way_on(&sketches[0])?;
        }
        None
    }

    /// Of the ways that start with any one token and go on by the completion, the one that can end
    /// the input, or else makes the stack shallowest.
    fn best_way_on(&mut self, sketch: &Sketch) -> Option<Vec<Kind>> {
        let mut best = None;
        for first in self.tables.insertable_kinds() {
            let Some(mut after) = self.insert(sketch, first).pop() else { continue };
            let mut kinds = alloc::vec![first];
            for kind in self.completion(&after, LEVELS_AFTER_A_DETOUR) {
                let Some(next) = self.insert(&after, kind).pop() else { break };
                after = next;
                kinds.push(kind);
            }
            let rank = (self.insert(&after, Kind::END).is_empty(), after.depth(), kinds.len());
            if best.as_ref().is_none_or(|(known, _)| rank < *known) {
                best = Some((rank, kinds));
            }
        }
        best.map(|(_, kinds)| kinds)
    }
}
