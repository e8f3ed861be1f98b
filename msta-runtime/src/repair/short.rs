//! Looks for the fewest edits at the error that let the parser go furthest.
//!
//! It races all single edits. If none gets clear of errors, it adds one more edit to each, the most
//! promising first, and races those. It goes on so for as long as it has steps to spend.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::race::{Outcome, Reach};
use super::search::{Candidate, MAX_READINGS, Search};
use crate::error::Symbol;
use crate::ids::Kind;
use crate::source::editing::Step;
use crate::token::NotYet;

const MAX_EDITS: usize = 4;
/// A repair that works gives way to one that goes further with this many more edits at most.
const MAX_EXTRA_EDITS: usize = 2;
/// Each of those has to put off the next error by this many tokens.
const TOKENS_FOR_AN_EDIT: usize = 4;
/// If the next error comes within this many tokens, the parser may be inside something that should
/// have been closed. It would then find errors all the way to the end.
const CLOSE_BEHIND: usize = 40;
/// The longest part of the shortest completion that counts as a short edit.
const MAX_FINISHING: usize = 12;
/// The steps for each round after the first, and the share of what is left that it may take.
const STEPS_FOR_A_ROUND: usize = 16_000;
const SHARE_FOR_A_ROUND: usize = 8;
/// The most candidates of one round that get another edit, and how many get it at a time.
const MAX_PARENTS: usize = 48;
const PARENTS_IN_A_HEAT: usize = 3;

type Ranked = (Candidate, Outcome);

/// Whether a candidate that works is better than `best`, which has no more edits.
fn beats(candidate: &Candidate, outcome: Outcome, best: Option<&Ranked>) -> bool {
    let Some((rival, known)) = best else { return true };
    let extra = candidate.cost.saturating_sub(rival.cost);
    let pays = extra == 0 || outcome.kept >= known.kept + extra * TOKENS_FOR_AN_EDIT;
    outcome.reach > known.reach && (pays || outcome.reach == Reach::Clear)
}

impl Search<'_> {
    /// `roots` are the ways in which the parser can be at the error. Returns a repair that works.
    pub fn short_repair(
        &mut self,
        roots: &[Candidate],
        symbols: &[Symbol],
    ) -> Result<Option<Candidate>, NotYet> {
        let (mut parents, mut best) = (roots.to_vec(), None::<Ranked>);
        let is_at_end = self.peek(&roots[0].sketch, roots[0].spot)?.kind == Kind::END;
        let most_edits = |best: &Option<Ranked>| match best {
            Some((_, outcome)) if outcome.reach == Reach::Clear => 0,
            Some((candidate, _)) => candidate.cost + MAX_EXTRA_EDITS,
            None => MAX_FINISHING,
        };
        // At the end, the shortest completion does what further rounds would.
        for cost in 1..=if is_at_end { 1 } else { MAX_EDITS } {
            if cost > most_edits(&best) || self.is_spent() {
                break;
            }
            let (until, mut losers) = (self.end_of_round(), Vec::new());
            // The roots race together, and later parents a few at a time, since the first mostly
            // win.
            for heat in parents.chunks(if cost == 1 { roots.len() } else { PARENTS_IN_A_HEAT }) {
                let mut candidates = Vec::with_capacity(64);
                for parent in heat {
                    self.add_edits(parent, symbols, &mut candidates)?;
                }
                if cost == 1 {
                    candidates.extend(self.stray_run(&roots[0])?);
                }
                losers.extend(self.improve(&mut best, candidates)?);
                if most_edits(&best) == 0 || self.steps() >= until {
                    break;
                }
            }
            if let Some((certain, _)) = best.take_if(|(it, _)| self.is_certain(it)) {
                return Ok(Some(certain));
            }
            if cost == 1 && most_edits(&best) > 1 && self.tables.layout.is_some() {
                let blocks = self.missing_blocks(&roots[0]);
                self.improve(&mut best, blocks)?;
            }
            if cost < most_edits(&best) {
                // The deletion of a run is long enough as it is.
                losers.retain(|(loser, _)| loser.cost == cost);
                parents = self.parents(losers)?;
            }
        }
        if most_edits(&best) > 1 && !self.is_spent() {
            let is_shaky = best.as_ref().is_none_or(|(_, outcome)| outcome.kept < CLOSE_BEHIND);
            let most = if is_shaky { MAX_FINISHING } else { most_edits(&best) };
            let finishing = self.finishing(&roots[0], most);
            self.improve(&mut best, finishing)?;
        }
        let is_shaky = |it: &Outcome| it.reach != Reach::Clear && it.kept < CLOSE_BEHIND;
        if best.as_ref().is_some_and(|(_, outcome)| is_shaky(outcome)) && !self.is_spent() {
            let openings = self.openings(&roots[0], self.end_of_round());
            self.improve(&mut best, openings)?;
        }
        Ok(best.map(|(candidate, _)| candidate))
    }

    /// The number of steps at which a round that starts now has to stop.
    fn end_of_round(&self) -> usize {
        let share = self.limit.saturating_sub(self.steps()) / SHARE_FOR_A_ROUND;
        self.steps() + share.min(STEPS_FOR_A_ROUND)
    }

    /// Races `candidates` against the `best` so far. Returns them with their outcomes, unless one
    /// is clear of errors.
    fn improve(
        &mut self,
        best: &mut Option<Ranked>,
        mut candidates: Vec<Candidate>,
    ) -> Result<Vec<Ranked>, NotYet> {
        candidates.sort_by_cached_key(|candidate| (candidate.cost, candidate.oddness));
        let known = best.as_ref().map(|(_, outcome)| *outcome);
        let entrants = best.iter().map(|(candidate, _)| candidate).chain(&candidates);
        let outcomes = self.race(entrants, known)?.into_iter().skip(usize::from(known.is_some()));
        for (candidate, outcome) in candidates.iter().zip(outcomes.clone()) {
            if outcome.reach >= Reach::Works(0) && beats(candidate, outcome, best.as_ref()) {
                *best = Some((candidate.clone(), outcome));
            }
        }
        let is_settled = best.as_ref().is_some_and(|(_, outcome)| outcome.reach == Reach::Clear);
        Ok(if is_settled { Vec::new() } else { candidates.into_iter().zip(outcomes).collect() })
    }

    /// The candidates to add an edit to, the most promising first. One that stumbles after a token
    /// or two can also get its next edit there.
    fn parents(&mut self, mut ranked: Vec<Ranked>) -> Result<Vec<Candidate>, NotYet> {
        ranked.retain(|(_, outcome)| outcome.reach != Reach::Merged);
        ranked.sort_by_cached_key(|(_, outcome)| Reverse(outcome.reach));
        ranked.truncate(MAX_PARENTS);
        let mut parents = Vec::new();
        for (candidate, outcome) in ranked {
            if matches!(outcome.reach, Reach::Stumbles(_)) && outcome.kept > 0 {
                let mut further = alloc::vec![candidate.clone()];
                for _ in 0..outcome.kept {
                    for earlier in core::mem::take(&mut further) {
                        let (seen, sketches) = self.read(&earlier.sketch, earlier.spot)?;
                        let kept = |sketch| earlier.then(Step::Keep(seen), 0, sketch, seen.next);
                        further.extend(sketches.into_iter().map(kept));
                    }
                    further.truncate(MAX_READINGS);
                }
                parents.extend(further);
            }
            parents.push(candidate);
        }
        Ok(parents)
    }
}
