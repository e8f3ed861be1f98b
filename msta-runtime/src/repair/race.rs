//! Parses on after several candidates side by side, to see how far each gets.
//!
//! Two that come to the same stack at the same spot will fare alike, so only the better one goes
//! on. Most candidates are out within a few tokens in that way.

use alloc::vec::Vec;

use super::search::{Candidate, MAX_READINGS, Search};
use crate::lookahead::Sketch;
use crate::source::rehearsal::{Seen, Spot};
use crate::token::NotYet;

/// The most tokens that a race reads.
const HORIZON: usize = 20_000;
/// Pairs of a number of tokens, and how many of the best runners go on after so many.
const CUTS: [(usize, usize); 3] = [(256, 4), (64, 8), (12, 16)];
/// After the first few tokens, runners are compared only once in this many.
const STRIDE: usize = 4;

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
    spot: Spot,
    sketch: Sketch,
    candidate: usize,
    kept: usize,
}

impl Search<'_> {
    /// The better of `candidates` come first. If the outcome of the very first is `known`, the race
    /// is over when only that one is left.
    pub fn race<'c>(
        &mut self,
        candidates: impl Iterator<Item = &'c Candidate>,
        known: Option<Outcome>,
    ) -> Result<Vec<Outcome>, NotYet> {
        let start = |(candidate, it): (usize, &Candidate)| Runner {
            spot: it.spot,
            sketch: it.sketch.clone(),
            candidate,
            kept: 0,
        };
        let mut runners: Vec<_> = candidates.enumerate().map(start).collect();
        let mut outcomes = alloc::vec![Outcome { reach: Reach::Merged, kept: 0 }; runners.len()];
        let (mut readings, mut turns) = (Vec::new(), 0);
        while runners.iter().any(|runner| runner.candidate > 0 || known.is_none()) {
            let rear = runners.iter().map(|runner| runner.spot.progress).min();
            // Going backwards, each runner that is added or moved has had its turn.
            for index in (0..runners.len()).rev() {
                let runner = &mut runners[index];
                if Some(runner.spot.progress) != rear {
                    continue;
                }
                if let Some(reach) = self.run(runner, known.is_some(), &mut readings)? {
                    let Runner { candidate, kept, .. } = runners.swap_remove(index);
                    if reach > outcomes[candidate].reach {
                        outcomes[candidate] = Outcome { reach, kept };
                    }
                }
                while let Some(sketch) = readings.pop() {
                    runners.push(Runner { sketch, ..runners[index] });
                }
            }
            turns += 1;
            if runners.len() > 1 && (turns < 2 * STRIDE || turns % STRIDE == 0) {
                self.thin_out(&mut runners);
            }
        }
        Ok(outcomes)
    }

    /// Takes `runner` past one token, or returns how far it has got if its race is over. If the
    /// token has other `readings`, it adds their stacks.
    fn run(
        &mut self,
        runner: &mut Runner,
        is_challenger: bool,
        readings: &mut Vec<Sketch>,
    ) -> Result<Option<Reach>, NotYet> {
        let works = runner.kept >= self.matches;
        if works && (runner.kept >= HORIZON || self.is_spent()) {
            // A candidate that has only outlasted the budget does not beat a known one.
            let reach = Reach::Works(runner.spot.progress);
            return Ok(Some(if is_challenger { reach } else { Reach::Clear }));
        }
        let Seen { kind, next, .. } = self.peek(&runner.sketch, runner.spot)?;
        if kind == self.tables.unread() {
            return Ok(Some(Reach::Clear));
        }
        if !self.stepper.advance(&mut runner.sketch, self.base, kind, readings) {
            return Ok(Some(if works { Reach::Works } else { Reach::Stumbles }(next.progress)));
        }
        if runner.sketch.has_accepted() || readings.iter().any(Sketch::has_accepted) {
            readings.clear();
            return Ok(Some(Reach::Clear));
        }
        (runner.spot, runner.kept) =
            (next, runner.kept + usize::from(next.progress >= self.counts_from));
        Ok(None)
    }

    /// Drops each runner that is where a better one is, and the readings that one candidate has
    /// too many of.
    fn thin_out(&mut self, runners: &mut Vec<Runner>) {
        self.own_steps += runners.len();
        runners.iter_mut().for_each(|runner| runner.sketch.simplify(self.base));
        runners.sort_unstable_by(|one, other| {
            (&one.sketch, one.spot, one.candidate).cmp(&(
                &other.sketch,
                other.spot,
                other.candidate,
            ))
        });
        runners.dedup_by(|one, other| (&one.sketch, one.spot) == (&other.sketch, other.spot));
        let least = runners.iter().map(|runner| runner.kept).min().unwrap_or(0);
        let cut = CUTS.iter().find(|&&(tokens, most)| least >= tokens && runners.len() > most);
        if let Some(&(_, most)) = cut {
            runners.sort_by_key(|runner| runner.candidate);
            runners.truncate(most);
        }
        if !self.tables.decisions.is_empty() && runners.len() > MAX_READINGS {
            runners.sort_by_key(|runner| runner.candidate);
            let mut run = (usize::MAX, 0);
            runners.retain(|runner| {
                run = (runner.candidate, if run.0 == runner.candidate { run.1 + 1 } else { 1 });
                run.1 <= MAX_READINGS
            });
        }
    }
}
