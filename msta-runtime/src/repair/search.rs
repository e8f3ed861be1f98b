//! What the parts of the search for one repair share.

use smallvec::SmallVec;

use crate::ids::Kind;
use crate::lookahead::{Place, Sketch, Sketches, Stepper};
use crate::source::editing::Step;
use crate::source::rehearsal::{Rehearsal, Seen, Spot};
use crate::tables::Tables;
use crate::token::NotYet;

pub(super) struct Search<'a> {
    pub tables: &'a Tables<'a>,
    /// The real stack.
    pub base: Place<'a>,
    pub stepper: &'a mut Stepper,
    pub input: &'a mut dyn Rehearsal,
    /// A repair works if this many tokens parse after it, or the end.
    pub matches: usize,
    /// Only the tokens that end here or later count towards that.
    pub counts_from: usize,
    /// The kinds that a guard has refused as the first insertion here.
    pub refused: &'a [Kind],
    /// The steps that the stepper and the input do not count themselves.
    pub own_steps: usize,
    /// The value of [`Search::steps`] at which the part that is running has to stop.
    pub limit: usize,
}

/// Some edits, and where the parser is after them.
#[derive(Clone)]
pub(super) struct Candidate {
    pub steps: SmallVec<[Step; 2]>,
    /// The number of edits.
    pub cost: usize,
    /// The sum of how unlikely each edit is.
    pub oddness: usize,
    pub sketch: Sketch,
    pub spot: Spot,
}

impl Candidate {
    pub fn then(&self, step: Step, oddness: usize, sketch: Sketch, spot: Spot) -> Candidate {
        let mut steps = SmallVec::from_slice(&self.steps);
        steps.push(step);
        let cost = self.cost + usize::from(!matches!(step, Step::Keep(_)));
        Candidate { steps, cost, oddness: self.oddness + oddness, sketch, spot }
    }
}

impl Search<'_> {
    pub fn steps(&self) -> usize {
        self.own_steps + self.stepper.steps() + self.input.steps()
    }

    pub fn is_spent(&self) -> bool {
        self.steps() >= self.limit
    }

    pub fn peek(&mut self, sketch: &Sketch, spot: Spot) -> Result<Seen, NotYet> {
        self.input.read(spot, Some(sketch.place(self.base)))
    }

    /// Reads the token at `spot`, and returns it with the stacks after it.
    pub fn read(&mut self, sketch: &Sketch, spot: Spot) -> Result<(Seen, Sketches), NotYet> {
        let seen = self.peek(sketch, spot)?;
        Ok((seen, self.stepper.after_real(sketch.place(self.base), seen.kind)))
    }

    pub fn insert(&mut self, sketch: &Sketch, kind: Kind) -> Sketches {
        self.stepper.after(sketch.place(self.base), kind)
    }

    /// Whether `count` tokens parse from `spot` on, or fewer and the end.
    pub fn goes_on(&mut self, sketch: &Sketch, spot: Spot, count: usize) -> Result<bool, NotYet> {
        let mut pending: SmallVec<[_; 2]> = smallvec::smallvec![(sketch.clone(), spot, count)];
        // Decisions could make the readings multiply.
        for _ in 0..count * MAX_READINGS {
            let Some((sketch, spot, count)) = pending.pop() else { break };
            let (seen, sketches) = self.read(&sketch, spot)?;
            let is_enough = |after: &Sketch| count == 1 || after.has_accepted();
            if seen.kind == self.tables.unread() || sketches.iter().any(is_enough) {
                return Ok(true);
            }
            pending.extend(sketches.into_iter().map(|after| (after, seen.next, count - 1)));
        }
        Ok(false)
    }
}

/// The most stacks that are followed for one candidate.
pub(super) const MAX_READINGS: usize = 16;
