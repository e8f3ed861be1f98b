//! Gives a finished grammar `%recovery repair`, and `%missing` for some of its symbols.

use fastrand::Rng;

use super::{Generator, settings};
use crate::features::Feature;
use crate::grammar::*;

/// Most parsers without `error` rules repair, and a few of those with them.
pub fn repairs(seed: u64) -> bool {
    let Grammar { is_scanner, recovery, .. } = settings(seed, &mut Rng::with_seed(seed));
    !is_scanner && if recovery.is_some() { seed % 7 == 3 } else { seed % 7 < 5 }
}

impl Generator<'_> {
    pub(super) fn add_repair(&mut self) {
        if !self.repairs {
            return;
        }
        self.grammar.recovery = Some(Recovery {
            method: Method::Repair,
            matches: self.random.usize(1..=4),
            increment: 0,
            max_lookahead: 0,
            popped_states: 0,
            discarded: 0,
        });
        let percent = self.pick(&[40, 100, 100]);
        for id in Vec::from_iter(self.grammar.token_ids()) {
            let Lexeme { matcher, action, .. } = &self.grammar[id];
            let is_typed = action.is_some();
            let has_text = self.grammar.has_text() && matches!(matcher, Matcher::Run(_));
            let percent = if is_typed { percent } else { 30 };
            if (is_typed || has_text) && self.tries(Feature::MissingToken, percent) {
                self.grammar.missing_tokens.push(id);
            }
        }
        let percent = self.pick(&[0, 30, 70]);
        for id in (0..self.grammar.rules.len()).map(RuleId) {
            let Rule { has_parameter, is_inline, .. } = self.grammar[id];
            if !has_parameter && !is_inline && self.tries(Feature::MissingRule, percent) {
                self.grammar.missing_rules.push(id);
            }
        }
    }
}
