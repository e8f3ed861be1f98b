//! Runs the search for each error, and keeps what one repair leaves for the next.

use alloc::vec::Vec;

use super::opener::Opener;
use super::search::{Candidate, MAX_READINGS, Search};
use crate::error::Symbol;
use crate::ids::Kind;
use crate::lookahead::{Place, Sketch, Stepper};
use crate::source::editing::{Change, Step};
use crate::source::rehearsal::{Rehearsal, Spot};
use crate::span::Span;
use crate::token::NotYet;

/// The steps that repairs may take in one parse: so many in any case, and so many for each token.
const FREE_STEPS: usize = 2_000_000;
const STEPS_FOR_A_TOKEN: usize = 40;
/// After this many repairs in one place that guards or actions have undone, a token has to go.
const MAX_ATTEMPTS: usize = 6;
/// The most `error` rules that are tried, counted from the innermost.
const MAX_RULES: usize = 8;
/// An edit that lies more than one token before the error is odder than any nearer one.
const FAR_BACK: usize = 100;

/// The parser at an error.
pub(crate) struct Trouble<'a> {
    pub place: Place<'a>,
    pub matches: usize,
    pub symbols: &'a [Symbol],
    /// The tokens that lookahead has passed before it found the error.
    pub before: &'a [(Kind, Span)],
    /// Those after them, which may be edited.
    pub editable: &'a [(Kind, Span)],
    pub offender: Span,
    /// The depths at which `error` may be shifted, in ascending order.
    pub error_depths: &'a [usize],
    /// Whether an action has asked for recovery, so that the next token may well fit.
    pub is_raised: bool,
    pub shifted: usize,
}

pub(crate) enum Remedy {
    /// The steps start at the first editable token, and the last keeps a token. `opener` is a token
    /// that was never closed.
    Edit { steps: Vec<Step>, opener: Option<Opener> },
    /// Shift `error` at `depth`, after skipping so many tokens from the offending one on.
    Rule { depth: usize, skipped: usize },
}

#[derive(Default)]
pub(crate) struct Repairer {
    spent: usize,
    deleted: usize,
    /// The edits that have been made for the last error.
    pub changes: Vec<Change>,
    /// Where the input ends that was passed by earlier errors, or given up by `yy.error`.
    pub passed: usize,
    /// How often the parser has failed since it last passed a token of the input or got shallower.
    attempts: usize,
    last_depth: usize,
    /// The inserted kinds that guards have refused in those attempts.
    pub refused: Vec<Kind>,
    /// The number of tokens that the parser will have shifted when it comes to the first one after
    /// the edits. Until it has shifted that one too, a failure is a part of the last error.
    pub resumes_at: Option<usize>,
}

impl Repairer {
    /// Whether a failure after `shifted` tokens means that the last repair has not worked.
    pub fn is_unfinished(&self, shifted: usize) -> bool {
        self.resumes_at.is_some_and(|resumes_at| shifted <= resumes_at)
    }

    /// Notes a failure after `shifted` tokens, with `depth` symbols on the stack.
    pub fn start(&mut self, shifted: usize, depth: usize) {
        if self.is_unfinished(shifted) && depth >= self.last_depth {
            self.attempts += 1;
        } else {
            (self.attempts, self.last_depth) = (0, depth);
            self.refused.clear();
        }
    }

    /// Returns `None` if parsing cannot go on.
    pub fn find(
        &mut self,
        trouble: &Trouble,
        stepper: &mut Stepper,
        input: &mut dyn Rehearsal,
        start: Spot,
    ) -> Result<Option<Remedy>, NotYet> {
        let mut search = Search {
            tables: trouble.place.tables,
            base: trouble.place,
            stepper,
            input,
            matches: trouble.matches,
            counts_from: if trouble.editable.is_empty() { 0 } else { trouble.offender.end },
            refused: &self.refused,
            own_steps: 0,
            limit: 0,
        };
        let earned = (trouble.shifted + self.deleted).saturating_mul(STEPS_FOR_A_TOKEN);
        let before = search.steps();
        search.limit =
            before.saturating_add(earned.saturating_add(FREE_STEPS).saturating_sub(self.spent));
        let remedy = search.remedy(trouble, start, self.attempts >= MAX_ATTEMPTS)?;
        self.spent += search.steps() - before;
        self.deleted += match &remedy {
            Some(Remedy::Edit { steps, .. }) => {
                steps.iter().filter(|it| matches!(it, Step::Delete(_))).count()
            }
            Some(Remedy::Rule { skipped, .. }) => *skipped,
            None => 0,
        };
        Ok(remedy)
    }
}

impl Search<'_> {
    fn remedy(
        &mut self,
        trouble: &Trouble,
        start: Spot,
        must_delete: bool,
    ) -> Result<Option<Remedy>, NotYet> {
        let firsts = self.roots(trouble, start);
        let (roots, earlier) = self.pass_editable(trouble, firsts.clone())?;
        let Some(root) = roots.first() else { return Ok(None) };
        let start = root.spot;
        if must_delete && self.peek(&root.sketch, start)?.kind == Kind::END {
            return Ok(None);
        }
        // Repairs of garbage must not pile up open alternatives until the stack is full.
        let is_deep = root.sketch.depth() > self.tables.max_depth / 2 && self.is_spent();
        let least = usize::from(must_delete);
        if trouble.is_raised
            && let Some(rule) = self.by_rule(trouble, start, least)?
        {
            return Ok(Some(rule));
        }
        let mut repair = None;
        if trouble.is_raised && !must_delete && self.goes_on(&root.sketch, start, self.matches)? {
            repair = Some(root.clone());
        } else if !must_delete {
            repair = self.short_repair(&[&roots[..], &earlier].concat(), trouble.symbols)?;
        }
        if repair.is_none() {
            if !trouble.is_raised
                && let Some(rule) = self.by_rule(trouble, start, least)?
            {
                return Ok(Some(rule));
            }
            // One reading may need a symbol that cannot be inserted, where another does not.
            let mut tries = roots.iter().map(|root| self.skip_and_finish(root, least, is_deep));
            repair = tries.find_map(Result::transpose).transpose()?;
        }
        let Some(Candidate { steps, mut sketch, mut spot, .. }) = repair else { return Ok(None) };
        let mut steps = steps.into_vec();
        let opener = firsts.iter().find_map(|first| self.opener(&first.sketch, &steps));
        // The repair has not worked until the parser has passed the error.
        loop {
            let seen = self.peek(&sketch, spot)?;
            steps.push(Step::Keep(seen));
            spot = seen.next;
            if spot.progress >= self.counts_from
                || !self.stepper.advance(&mut sketch, self.base, seen.kind, &mut Vec::new())
            {
                return Ok(Some(Remedy::Edit { steps, opener }));
            }
        }
    }

    /// Takes `roots` past the editable tokens. Returns them, and those that stop before each of the
    /// tokens, the nearest first. There are none if the tokens do not read as they did.
    fn pass_editable(
        &mut self,
        trouble: &Trouble,
        mut roots: Vec<Candidate>,
    ) -> Result<(Vec<Candidate>, Vec<Candidate>), NotYet> {
        let mut earlier = Vec::new();
        for (index, &(_, span)) in trouble.editable.iter().enumerate() {
            let mut next = Vec::new();
            for root in &roots {
                let (seen, sketches) = self.read(&root.sketch, root.spot)?;
                let sketches = sketches.into_iter().filter(|_| seen.span == span);
                next.extend(sketches.map(|it| root.then(Step::Keep(seen), 0, it, seen.next)));
            }
            next.truncate(MAX_READINGS);
            let oddness = if index + 1 < trouble.editable.len() { FAR_BACK } else { 0 };
            let passed = core::mem::replace(&mut roots, next);
            earlier.splice(..0, passed.into_iter().map(|root| Candidate { oddness, ..root }));
        }
        Ok((roots, earlier))
    }

    /// A candidate with no edits for each way in which the parser can come to the error.
    fn roots(&mut self, trouble: &Trouble, spot: Spot) -> Vec<Candidate> {
        let mut sketches = alloc::vec![Sketch::of(self.base)];
        for &(kind, _) in trouble.before {
            let mut after: Vec<Sketch> = Vec::new();
            for sketch in &sketches {
                for mut new in self.stepper.after_real(sketch.place(self.base), kind) {
                    new.simplify(self.base);
                    let is_wanted = !after.contains(&new) && after.len() < MAX_READINGS;
                    after.extend(is_wanted.then_some(new));
                }
            }
            sketches = after;
        }
        let root =
            |sketch| Candidate { steps: Default::default(), cost: 0, oddness: 0, sketch, spot };
        sketches.into_iter().map(root).collect()
    }

    fn by_rule(
        &mut self,
        trouble: &Trouble,
        start: Spot,
        least_skipped: usize,
    ) -> Result<Option<Remedy>, NotYet> {
        let depths = trouble.error_depths.iter().rev().take(MAX_RULES);
        let rules: Vec<Sketch> =
            depths.clone().map(|&depth| Sketch::after_error(self.base, depth)).collect();
        let found = self.error_rule(&rules, start, least_skipped)?;
        Ok(found.and_then(|(index, skipped)| {
            Some(Remedy::Rule { depth: *depths.clone().nth(index)?, skipped })
        }))
    }
}
