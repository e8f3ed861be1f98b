//! `%recovery local`: finds the nearest token with which some `error` rule on the stack can go on.
//!
//! It looks in a window of tokens that grows with each step. Once its budget is spent, it tries a
//! token only on as many of the innermost rules as it can pay for, and always on one.

use alloc::vec::Vec;

use super::trials::{Budget, Trials};
use crate::ids::Kind;
use crate::token::NotYet;

/// What lasts from one error to the next.
#[derive(Default)]
pub(super) struct LocalHistory {
    /// The steps that it has made since a token was last shifted.
    pub steps: usize,
    budget: Budget,
}

#[derive(Default)]
pub(super) struct LocalSearch {
    /// The furthest token that the current step may look at. `None` before the first step.
    window: Option<usize>,
    /// The number of tokens at the front that are of no use. The one after them is being tried.
    refused: usize,
    /// The kinds that no rule can go on with.
    useless: Vec<Kind>,
    contest: Contest,
}

/// The search for the rule that gets furthest after one token.
#[derive(Default)]
struct Contest {
    /// The rank of the rule to try next, counted from the innermost.
    rank: usize,
    /// The depth of the best rule so far, and how many tokens it takes.
    best: Option<usize>,
    reach: usize,
}

impl LocalSearch {
    /// Returns the depth of the rule, or `None` if the input ends first. The tokens before the one
    /// that it found are then owed.
    pub fn run(
        &mut self,
        trials: &mut Trials,
        history: &mut LocalHistory,
    ) -> Result<Option<usize>, NotYet> {
        loop {
            trials.skip_owed()?;
            if self.window.is_none_or(|window| self.refused > window) {
                self.start_step(trials, history);
                continue;
            }
            let kind = trials.tokens.kind(self.refused)?;
            if let Some(depth) = self.best_rule(kind, trials, &mut history.budget)? {
                trials.skips.owed = self.refused;
                return Ok(Some(depth));
            }
            if kind == Kind::END {
                return Ok(None);
            }
            self.refused += 1;
        }
    }

    fn start_step(&mut self, trials: &mut Trials, history: &mut LocalHistory) {
        let options = trials.options;
        history.steps += 1;
        if options.popped_states > 0 && history.steps.is_multiple_of(options.popped_states) {
            trials.skips.owed = options.discarded;
            self.refused = self.refused.saturating_sub(options.discarded);
        }
        let window = history.steps.saturating_mul(options.increment).min(options.max_lookahead);
        let can_grow = options.increment > 0 && window < options.max_lookahead;
        if self.refused > window && !can_grow {
            trials.skips.owed += 1;
            self.refused -= 1;
        }
        self.window = Some(window);
    }

    /// Of the rules that can go on with the token being tried, which is a `kind`, returns the
    /// innermost of those that get furthest after it.
    fn best_rule(
        &mut self,
        kind: Kind,
        trials: &mut Trials,
        budget: &mut Budget,
    ) -> Result<Option<usize>, NotYet> {
        let is_settled = trials.tokens.is_settled(self.refused);
        if is_settled && self.useless.contains(&kind) {
            return Ok(None);
        }
        let contest = &mut self.contest;
        while let Some(depth) = trials.depth(contest.rank) {
            // The end is tried in full whatever that costs, since the parse is lost without it.
            let may_try = contest.rank == 0 || kind == Kind::END || trials.can_afford(budget);
            if contest.reach == trials.options.matches || !may_try {
                break;
            }
            if trials.resumes(depth, self.refused, contest.reach + 1, budget)? {
                (contest.best, contest.reach) = (Some(depth), contest.reach + 1);
            } else {
                contest.rank += 1;
            }
        }
        let Contest { rank, best, .. } = core::mem::take(contest);
        if is_settled && best.is_none() && trials.depth(rank).is_none() {
            self.useless.push(kind);
        }
        Ok(best)
    }
}
