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
use crate::source::rehearsal::Seen;
use crate::tables::repairs::Role;
use crate::token::NotYet;

const MAX_EDITS: usize = 4;
/// A repair that works gives way to one that goes further with this many more edits at most.
const MAX_EXTRA_EDITS: usize = 2;
/// The longest part of the shortest completion that counts as a short edit.
const MAX_FINISHING: usize = 12;
/// The steps for each round after the first, and the share of what is left that it may take.
const STEPS_FOR_A_ROUND: usize = 16_000;
const SHARE_FOR_A_ROUND: usize = 8;
/// The most candidates of one round that get another edit, and how many get it at a time.
const MAX_PARENTS: usize = 48;
const PARENTS_IN_A_HEAT: usize = 3;
/// What it costs to make and keep the two candidates for one inserted token.
const STEPS_FOR_A_CANDIDATE: usize = 8;

/// The edits, from the likeliest to the oddest. This is the order that people's own fixes favour.
#[derive(Clone, Copy)]
enum Oddness {
    /// A word that is nearly a keyword becomes that keyword, or a token whose action has failed
    /// becomes a valid one of its kind.
    Respell,
    InsertCloser,
    InsertSeparator,
    /// One closer takes the place of another.
    MatchCloser,
    Delete,
    ReplaceByPunctuation,
    /// A whole rule commits to less than any one of the tokens that it could be.
    InsertRule,
    InsertOperand,
    InsertOther,
    ReplaceByRule,
    ReplaceByOperand,
    ReplaceByOther,
    /// A line end or an indent is inserted or deleted.
    Relayout,
}

type Ranked = (Candidate, Outcome);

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
            let share = self.limit.saturating_sub(self.steps()) / SHARE_FOR_A_ROUND;
            let (until, mut losers) = (self.steps() + share.min(STEPS_FOR_A_ROUND), Vec::new());
            // The roots race together, and later parents a few at a time, since the first mostly win.
            for heat in parents.chunks(if cost == 1 { roots.len() } else { PARENTS_IN_A_HEAT }) {
                let mut candidates = Vec::with_capacity(64);
                for parent in heat {
                    self.add_edits(parent, symbols, &mut candidates)?;
                }
                losers.extend(self.improve(&mut best, candidates)?);
                if most_edits(&best) == 0 || self.steps() >= until {
                    break;
                }
            }
            if cost < most_edits(&best) {
                parents = self.parents(losers)?;
            }
        }
        if most_edits(&best) > 1 && !self.is_spent() {
            let finishing = self.finishing(&roots[0], most_edits(&best).min(MAX_FINISHING));
            self.improve(&mut best, finishing)?;
        }
        Ok(best.map(|(candidate, _)| candidate))
    }

    /// Races `candidates` against the `best` so far. Returns them with their outcomes, unless one is
    /// clear of errors.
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
            let is_better = best.as_ref().is_none_or(|(_, best)| outcome.reach > best.reach);
            if outcome.reach >= Reach::Works(0) && is_better {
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

    /// Adds each way to give `parent` one more edit. In one place, insertions come first, then
    /// replacements, and then deletions, since any other order gives the same tokens.
    fn add_edits(
        &mut self,
        parent: &Candidate,
        symbols: &[Symbol],
        candidates: &mut Vec<Candidate>,
    ) -> Result<(), NotYet> {
        let (tables, last) = (self.tables, parent.steps.last());
        let seen = self.input.delete(parent.spot, parent.sketch.place(self.base))?;
        let is_layout = tables.is_layout(seen.kind);
        // What has no text cannot be deleted, apart from the error of a mode that is never closed.
        let has_text = !is_layout || seen.span.start < seen.span.end;
        let can_delete = has_text && seen.kind != Kind::END && seen.kind != tables.unread();
        if can_delete && !matches!(last, Some(Step::Insert(_))) {
            let oddness = if is_layout { Oddness::Relayout } else { Oddness::Delete };
            let sketch = parent.sketch.clone();
            candidates.push(parent.then(Step::Delete(seen), oddness as usize, sketch, seen.next));
        }
        if matches!(last, Some(Step::Delete(_))) {
            return Ok(());
        }
        let may_insert = !matches!(last, Some(Step::Replace(..)));
        for kind in tables.insertable_kinds() {
            if last.is_none() && self.refused.contains(&kind) {
                continue;
            }
            for sketch in self.insert(&parent.sketch, kind) {
                self.own_steps += STEPS_FOR_A_CANDIDATE;
                let (inserting, replacing) = self.oddness(seen, kind, symbols);
                if may_insert && let Some(spot) = self.input.insert(parent.spot, kind) {
                    let step = Step::Insert(kind);
                    candidates.push(parent.then(step, inserting as usize, sketch.clone(), spot));
                }
                if can_delete
                    && !is_layout
                    && kind != seen.kind
                    && let Some(spot) = self.input.insert(seen.next, kind)
                {
                    let step = Step::Replace(seen, kind);
                    candidates.push(parent.then(step, replacing as usize, sketch, spot));
                }
            }
        }
        Ok(())
    }

    /// How odd it is to insert `kind` before the token that was `seen`, and to put it in its place.
    fn oddness(&self, seen: Seen, kind: Kind, symbols: &[Symbol]) -> (Oddness, Oddness) {
        let (inserting, replacing) = match self.tables.role(kind) {
            _ if self.tables.is_layout(kind) => (Oddness::Relayout, Oddness::Relayout),
            _ if self.tables.is_rule(kind) => (Oddness::InsertRule, Oddness::ReplaceByRule),
            Role::Closer if self.tables.role(seen.kind) == Role::Closer => {
                (Oddness::InsertCloser, Oddness::MatchCloser)
            }
            Role::Closer => (Oddness::InsertCloser, Oddness::ReplaceByPunctuation),
            Role::Separator => (Oddness::InsertSeparator, Oddness::ReplaceByPunctuation),
            Role::Operand => (Oddness::InsertOperand, Oddness::ReplaceByOperand),
            Role::Other | Role::Uninsertable => (Oddness::InsertOther, Oddness::ReplaceByOther),
        };
        let symbol = symbols.get(kind.index());
        let is_misspelt = symbol.is_some_and(|it| it.is_nearly(self.input.text(seen.span)));
        (inserting, if is_misspelt || kind == seen.meant { Oddness::Respell } else { replacing })
    }
}
