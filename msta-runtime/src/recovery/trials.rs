//! What the methods of recovery share: trying an `error` rule, skipping tokens, and the budget.

use alloc::vec::Vec;

use crate::ids::{Code, Kind};
use crate::lookahead::{Place, Stepper};
use crate::source::upcoming::{Judged, Upcoming};
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Recovery, Tables};
use crate::token::NotYet;

/// The steps of lookahead that a method may spend in one parse: so many in any case, and so many
/// for each token that has been read.
const FREE_STEPS: usize = 1_000_000;
const STEPS_FOR_A_TOKEN: usize = 50;

/// The steps that one method has spent in this parse.
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

/// The tokens that recovery passes over.
#[derive(Default)]
pub(super) struct Skips {
    /// How many are to be skipped before anything else is tried.
    pub owed: usize,
    /// Whether any have been skipped for the error in hand, and the span of those that have one.
    pub any: bool,
    pub span: Option<Span>,
    /// How many have been skipped in the whole parse.
    pub total: usize,
}

pub(super) struct Trials<'a> {
    pub tables: &'a Tables<'a>,
    pub options: Recovery,
    pub stack: &'a Stack,
    /// The depths at which `error` may be shifted, from the outermost to the innermost.
    pub depths: &'a [usize],
    pub tokens: &'a mut dyn Upcoming,
    pub stepper: &'a mut Stepper,
    pub skips: &'a mut Skips,
    pub string: &'a mut Vec<Kind>,
}

impl Trials<'_> {
    /// The depth of the `error` rule that has `rank` others inside it.
    pub fn depth(&self, rank: usize) -> Option<usize> {
        self.depths.iter().nth_back(rank).copied()
    }

    pub fn can_afford(&self, budget: &Budget) -> bool {
        let read = self.stack.shifted() + self.skips.total + self.tokens.queued();
        budget.spent < read.saturating_mul(STEPS_FOR_A_TOKEN).saturating_add(FREE_STEPS)
    }

    /// Skips the next token. Returns false at the end of the input.
    pub fn skip(&mut self) -> Result<bool, NotYet> {
        let kind = self.tokens.kind(0)?;
        if kind == Kind::END {
            return Ok(false);
        }
        let Span { start, end } = self.tokens.skip();
        if !self.tables.is_layout(kind) {
            let start = self.skips.span.map_or(start, |earlier| earlier.start);
            self.skips.span = Some(Span { start, end });
        }
        self.skips.any = true;
        self.skips.total += 1;
        Ok(true)
    }

    /// Skips the tokens that are owed, or all that are left.
    pub fn skip_owed(&mut self) -> Result<(), NotYet> {
        while self.skips.owed > 0 {
            self.skips.owed = if self.skip()? { self.skips.owed - 1 } else { 0 };
        }
        Ok(())
    }

    /// Whether `error` at `depth` can be followed by `length` tokens from the one `ahead` on, or by
    /// fewer and the end.
    pub fn resumes(
        &mut self,
        depth: usize,
        ahead: usize,
        length: usize,
        budget: &mut Budget,
    ) -> Result<bool, NotYet> {
        let (state, before) = ([self.stack.state_at(depth)], self.stepper.steps());
        let place = after_error(self.tables, &self.stack.under()[..depth], &state);
        self.string.clear();
        let mut at = ahead;
        while self.string.len() < length && self.string.last() != Some(&Kind::END) {
            let judged = self.tokens.kind_for(at, &mut |kind| {
                self.string.push(kind);
                let is_viable = self.stepper.is_viable(place, self.string);
                self.string.pop();
                is_viable
            })?;
            // The indents, the dedents and the end of such a line may all be false.
            let line_end = self.tables.layout.map(|layout| layout.line_end);
            let follows_line_end = self.string.last().is_some_and(|&last| Some(last) == line_end);
            if follows_line_end && self.tokens.starts_doubtful_line(at) {
                break;
            }
            match judged {
                Judged::Token(kind) => self.string.push(kind),
                Judged::SkippedText if at > ahead => {}
                // A trial cannot start with either of these. Further on, a misread token hides what
                // follows, and the trial gets the benefit of the doubt.
                Judged::SkippedText | Judged::Misread(_) => break,
            }
            at += 1;
        }
        let is_viable = !self.string.is_empty() && self.stepper.is_viable(place, self.string);
        budget.spent += 1 + self.stepper.steps() - before;
        Ok(is_viable)
    }

    /// Whether the next token would only bring recovery back to the `error` rule at `depth`.
    pub fn fails_back_to(&mut self, depth: usize) -> Result<bool, NotYet> {
        let state = [self.stack.state_at(depth)];
        let place = after_error(self.tables, &self.stack.under()[..depth], &state);
        let judged = self.tokens.kind_for(0, &mut |kind| self.stepper.expects(place, kind))?;
        let (Judged::Token(kind) | Judged::Misread(kind)) = judged else { return Ok(false) };
        Ok(self.stepper.fails_back_to(place, kind)
            && (self.tables.fallback(kind).is_none() || !self.stepper.is_viable(place, &[kind])))
    }
}

/// The place after `state`, on top of `under`, has shifted `error`.
fn after_error<'a>(tables: &'a Tables<'a>, under: &'a [Code], state: &'a [Code; 1]) -> Place<'a> {
    let top = tables.error_shift(state[0]).expect("only states that shift `error` are tried");
    Place::new(tables, under, top).above(state)
}
