//! Parses on after several candidates side by side, to see how far each gets.
//!
//! Two that come to the same stack at the same spot will fare alike, so only the better one goes on.
//! Most candidates are out within a few tokens in that way.

use alloc::vec::Vec;

use super::search::{Candidate, MAX_READINGS, Search};
use crate::lookahead::Sketch;
use crate::source::rehearsal::Spot;
use crate::token::NotYet;

/// The most tokens that a race reads.
const HORIZON: usize = 20_000;

/// The better result is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// It came to the stack of a better candidate.
    Merged,
    /// It failed at the token that ends at this progress, before enough tokens had parsed.
    Stumbles(usize),
    /// It works, and the next error is at the token that ends at this progress.
    Works(usize),
    /// It has met no error.
    Clear,
}

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub reach: Reach,
    /// The number of tokens that parsed after it.
    pub kept: usize,
}

struct Runner {
    candidate: usize,
    sketch: Sketch,
    spot: Spot,
    kept: usize,
}

impl Search<'_> {
    /// The better of `candidates` come first. If the outcome of the very first is `known`, the race
    /// is over when only that one is left.
    pub fn race(
        &mut self,
        candidates: &[Candidate],
        known: Option<Outcome>,
    ) -> Result<Vec<Outcome>, NotYet> {
        let mut outcomes = alloc::vec![Outcome { reach: Reach::Merged, kept: 0 }; candidates.len()];
        let mut note = |runner: &Runner, reach: Reach| {
            if reach > outcomes[runner.candidate].reach {
                outcomes[runner.candidate] = Outcome { reach, kept: runner.kept };
            }
        };
        let start = |(candidate, it): (usize, &Candidate)| Runner {
            candidate,
            sketch: it.sketch.clone(),
            spot: it.spot,
            kept: 0,
        };
        let (mut runners, mut next): (Vec<_>, _) =
            (candidates.iter().enumerate().map(start).collect(), Vec::new());
        while runners.iter().any(|runner| runner.candidate > 0 || known.is_none()) {
            self.merge(&mut runners);
            let rear = runners.iter().map(|runner| runner.spot.progress).min();
            let is_spent = self.is_spent();
            for runner in runners.drain(..) {
                let works = runner.kept >= self.matches;
                if works && (is_spent || runner.kept >= HORIZON) {
                    // A candidate that has only outlasted the budget does not beat a known one.
                    note(
                        &runner,
                        if known.is_some() {
                            Reach::Works(runner.spot.progress)
                        } else {
                            Reach::Clear
                        },
                    );
                    continue;
                }
                if Some(runner.spot.progress) != rear {
                    next.push(runner);
                    continue;
                }
                let (seen, sketches) = self.read(&runner.sketch, runner.spot)?;
                if seen.kind == self.tables.unread() || sketches.iter().any(Sketch::has_accepted) {
                    note(&runner, Reach::Clear);
                } else if sketches.is_empty() {
                    note(
                        &runner,
                        if works { Reach::Works } else { Reach::Stumbles }(seen.next.progress),
                    );
                } else {
                    let (spot, kept) = (seen.next, runner.kept + 1);
                    next.extend(sketches.into_iter().map(|sketch| Runner {
                        sketch,
                        spot,
                        kept,
                        ..runner
                    }));
                }
            }
            core::mem::swap(&mut runners, &mut next);
        }
        outcomes.iter_mut().zip(known).for_each(|(first, known)| *first = known);
        Ok(outcomes)
    }

    /// Drops each runner that is where a better one is, and the readings that one candidate has
    /// too many of.
    fn merge(&mut self, runners: &mut Vec<Runner>) {
        if runners.len() < 2 {
            return;
        }
        self.own_steps += runners.len();
        let key = |runner: &Runner| (runner.spot, runner.sketch.top, runner.sketch.depth());
        runners.sort_unstable_by_key(|runner| (key(runner), runner.candidate));
        let mut kept = 0;
        for index in 0..runners.len() {
            let runner = &runners[index];
            let alike = runners[..kept].iter().rev().take_while(|it| key(it) == key(runner));
            let mut alike = alike.inspect(|_| self.own_steps += 1);
            if !alike.any(|other| other.sketch.is_same(&runner.sketch, self.base)) {
                runners.swap(kept, index);
                kept += 1;
            }
        }
        runners.truncate(kept);
        if !self.tables.decisions.is_empty() && kept > MAX_READINGS {
            runners.sort_by_key(|runner| runner.candidate);
            let mut run = (usize::MAX, 0);
            runners.retain(|runner| {
                run = (runner.candidate, if run.0 == runner.candidate { run.1 + 1 } else { 1 });
                run.1 <= MAX_READINGS
            });
        }
    }
}
