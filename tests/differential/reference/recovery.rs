//! Where each method of recovery goes on after an error: which `error` rule, and which token.

use std::ops::RangeInclusive;

use super::automaton::StateId;
use super::plain::Terminal;
use super::readings::Reader;
use super::token::Token;
use crate::grammar::{Method, Recovery};

#[derive(Clone, Copy)]
pub struct Plan {
    /// The number of symbols that stay on the stack.
    pub depth: usize,
    /// The number of tokens that are skipped.
    pub skipped: usize,
}

pub struct Search<'a> {
    pub reader: &'a Reader<'a>,
    pub options: Recovery,
    pub stack: &'a [StateId],
    /// The depths at which `error` may be shifted, innermost first. There is at least one.
    pub depths: Vec<usize>,
    /// The rest of the input, up to and with its end.
    pub tokens: &'a [Token],
    /// The number of tokens that are skipped in any case.
    pub forced: usize,
}

impl Search<'_> {
    /// How many tokens fit after `error`, up to `matches`.
    fn reach(&self, Plan { depth, skipped }: Plan) -> usize {
        let under = &self.stack[..=depth];
        let after_error = self.reader.reference.automaton.top(under).shift(Terminal::Error);
        let stack = [under, after_error.as_slice()].concat();
        self.reader.reach(&stack, &self.tokens[skipped..], self.options.matches)
    }

    /// How many of the tokens may have been scanned by the time that `plan` is chosen.
    pub fn scanned(&self, plan: Plan) -> RangeInclusive<usize> {
        let all = self.tokens.len();
        let peeked = self.reader.reference.grammar.longest_peek();
        match self.options.method {
            Method::Yacc => plan.skipped..=all.min(peeked.max(plan.skipped + 1)),
            _ => all.min(plan.skipped + self.reach(plan))..=all,
        }
    }

    fn end(&self) -> usize {
        self.tokens.len() - 1
    }

    /// The innermost rule. Tokens that do not fit it are skipped, either now or one by one as each
    /// causes the next error, so there are several plans.
    pub fn yacc(&self) -> Vec<Plan> {
        let plan = |skipped: usize| Plan { depth: self.depths[0], skipped };
        let first_fit = (self.forced..self.end()).find(|&skipped| self.reach(plan(skipped)) > 0);
        (self.forced..=first_fit.unwrap_or(self.end())).rev().map(plan).collect()
    }

    /// The nearest token that fits any rule, and the innermost of the rules that it fits best.
    /// `steps` counts the steps since a token was last shifted.
    pub fn local(&self, steps: &mut usize) -> Option<Plan> {
        let Recovery { increment, max_lookahead, popped_states, discarded, .. } = self.options;
        let (mut dropped, mut untried) = (self.forced, self.forced);
        loop {
            *steps += 1;
            if steps.is_multiple_of(popped_states) {
                dropped = self.end().min(dropped + discarded);
            }
            let window = max_lookahead.min(*steps * increment);
            if window == max_lookahead && untried > dropped + window {
                dropped += 1;
            }
            for skipped in untried.max(dropped)..=dropped + window {
                let plans = self.depths.iter().map(|&depth| Plan { depth, skipped });
                let best = plans.max_by_key(|&plan| (self.reach(plan), plan.depth));
                match best.filter(|&plan| self.reach(plan) > 0) {
                    None if skipped < self.end() => untried = skipped + 1,
                    best => return best,
                }
            }
        }
    }

    /// The plan that loses the fewest tokens, of those after which `matches` tokens parse. Among
    /// equals it pops the fewest. `popped` is the number of tokens above a depth.
    pub fn minimal(&self, popped: impl Fn(usize) -> usize) -> Option<Plan> {
        let first_fit = |&depth: &usize| {
            let mut plans = (self.forced..=self.end()).map(|skipped| Plan { depth, skipped });
            plans.find(|&plan| self.reach(plan) == self.options.matches)
        };
        self.depths
            .iter()
            .filter_map(first_fit)
            .min_by_key(|plan| popped(plan.depth) + plan.skipped)
    }
}
