//! `%recovery minimal`: finds the way on that loses the fewest tokens, popped and skipped together.
//!
//! It tries the candidates in rounds of equal cost, and in each round the innermost rule first. So
//! among equals, it pops the fewest.

use super::trials::{Budget, Trials};
use crate::ids::Kind;
use crate::token::NotYet;

/// After this many candidates for one error, it starts no further round.
const MAX_TRIALS: usize = 20_000;

#[derive(Default)]
pub(super) struct MinimalSearch {
    /// The number of tokens that each candidate of this round loses.
    cost: usize,
    /// The rank of the rule to try next, counted from the innermost.
    rank: usize,
    /// The rules of lower rank have been tried at every token up to the end of the input.
    first_open: usize,
    tried: usize,
}

impl MinimalSearch {
    /// Returns the depth of the rule, and the tokens to skip are then owed. Returns `None` if there
    /// is no candidate that works, or none within its limits.
    pub fn run(
        &mut self,
        trials: &mut Trials,
        budget: &mut Budget,
    ) -> Result<Option<usize>, NotYet> {
        let stack = trials.stack;
        while trials.can_afford(budget) {
            let affordable = |&depth: &usize| stack.tokens_above(depth) <= self.cost;
            let Some(depth) = trials.depth(self.rank).filter(affordable) else {
                let innermost = trials.depth(self.first_open).filter(|_| self.tried < MAX_TRIALS);
                let Some(innermost) = innermost else { break };
                self.cost = stack.tokens_above(innermost).max(self.cost + 1);
                self.rank = self.first_open;
                continue;
            };
            let ahead = self.cost - stack.tokens_above(depth);
            if trials.resumes(depth, ahead, trials.options.matches, budget)? {
                trials.skips.owed = ahead;
                return Ok(Some(depth));
            }
            self.first_open += usize::from(trials.tokens.kind(ahead)? == Kind::END);
            self.rank += 1;
            self.tried += 1;
        }
        Ok(None)
    }
}
