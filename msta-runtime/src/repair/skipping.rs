//! What a repair does when no short edit works: it passes over tokens until an `error` rule takes
//! one, or else until one fits after some of the open alternatives have been finished.

use super::search::{Candidate, Search};
use crate::ids::Kind;
use crate::lookahead::Sketch;
use crate::source::editing::Step;
use crate::source::rehearsal::Spot;
use crate::token::NotYet;

/// The most tokens that are inserted before one that fits, with steps to spend and without.
const MAX_CLOSING: usize = 24;
const MAX_CLOSING_WHEN_SPENT: usize = 2;
/// When the steps are spent, an `error` rule has to take one of this many tokens.
const MAX_SKIPS_WHEN_SPENT: usize = 8;

impl Search<'_> {
    /// Each of `rules` is a stack after `error`, the innermost first. Returns the index of the rule
    /// that can go on soonest, and the number of tokens to skip for it.
    pub fn error_rule(
        &mut self,
        rules: &[Sketch],
        mut spot: Spot,
        least_skipped: usize,
    ) -> Result<Option<(usize, usize)>, NotYet> {
        let mut skipped = 0;
        while !rules.is_empty() && (skipped < MAX_SKIPS_WHEN_SPENT || !self.is_spent()) {
            // Of the rules that take this token, the one that gets furthest wins.
            let mut best: Option<(usize, usize)> = None;
            for (index, rule) in rules.iter().enumerate().filter(|_| skipped >= least_skipped) {
                let mut reach = best.map_or(0, |(_, reach)| reach);
                while reach < self.matches && self.goes_on(rule, spot, reach + 1)? {
                    reach += 1;
                    best = Some((index, reach));
                }
            }
            if let Some((index, _)) = best {
                return Ok(Some((index, skipped)));
            }
            let seen = self.input.read(spot, None)?;
            if seen.kind == Kind::END || seen.kind == self.tables.unread() {
                break;
            }
            (spot, skipped) = (seen.next, skipped + 1);
        }
        Ok(None)
    }

    /// Deletes tokens, `least_deleted` at least, until the parser can go on after a part of the
    /// completion. With `closes_most` it prefers the longest part, to make the stack shallower.
    pub fn skip_and_finish(
        &mut self,
        root: &Candidate,
        least_deleted: usize,
        closes_most: bool,
    ) -> Result<Option<Candidate>, NotYet> {
        let is_rich = closes_most || !self.is_spent();
        let closing =
            self.closing(&root.sketch, if is_rich { MAX_CLOSING } else { MAX_CLOSING_WHEN_SPENT });
        let mut repair = root.clone();
        loop {
            let seen = self.input.delete(repair.spot, root.sketch.place(self.base))?;
            if seen.kind == Kind::END {
                return Ok(self.finish_input(repair));
            }
            // A dedent has no text, so to delete one would only cause a later error.
            let is_dedent = self.tables.layout.is_some_and(|layout| seen.kind == layout.dedent);
            let count = if is_dedent { 1 } else { self.matches };
            let is_rich = closes_most || is_dedent || !self.is_spent();
            let closing = if is_rich {
                &closing
            } else {
                &closing[..closing.len().min(MAX_CLOSING_WHEN_SPENT)]
            };
            let mut stops = alloc::vec![(0, &root.sketch, repair.spot)];
            for (kind, sketch) in closing {
                let Some(spot) = self.input.insert(stops[stops.len() - 1].2, *kind) else { break };
                stops.push((stops.len(), sketch, spot));
            }
            if closes_most {
                stops.drain(..stops.len() / 2);
            }
            // With nothing deleted and nothing inserted, the parser would be where it has failed.
            stops.retain(|stop| repair.cost >= least_deleted && repair.cost + stop.0 > 0);
            for (inserted, sketch, spot) in stops {
                if self.goes_on(sketch, spot, count)? {
                    repair.steps.extend(closing[..inserted].iter().map(|it| Step::Insert(it.0)));
                    return Ok(Some(Candidate { sketch: sketch.clone(), spot, ..repair }));
                }
            }
            repair.steps.push(Step::Delete(seen));
            (repair.spot, repair.cost) = (seen.next, repair.cost + 1);
        }
    }
}
