//! Gives a finished grammar `%tree`, with `%as` on some alternatives and names for some skips.

use fastrand::Rng;

use super::{Generator, settings};
use crate::features::Feature;
use crate::grammar::Lookahead;

const SKIP_NAMES: [&str; 3] = ["GAP", "FILLER", "REMARK"];

/// Some of the parsers of text and bytes have a tree.
pub fn has_tree(seed: u64) -> bool {
    let grammar = settings(seed, &mut Rng::with_seed(seed));
    grammar.has_text() && !grammar.is_scanner && seed % 11 < 5
}

impl Generator<'_> {
    pub(super) fn add_tree(&mut self) {
        if !self.grammar.has_tree {
            return;
        }
        if self.tries(Feature::SingleRule, 40) && self.grammar.lookahead != Lookahead::Unbounded {
            let start = self.grammar.starts[0].0;
            let inner = self.rule_of(self.grammar.rules[start].alternatives.clone());
            self.grammar.rules[start].alternatives = vec![self.acting(vec![inner.named()])];
        }
        // With few kinds, alternatives of many rules share one.
        let (kinds, percent) = (self.pick(&[2, 6, 50]), self.pick(&[15, 50, 80]));
        let mut rules = std::mem::take(&mut self.grammar.rules);
        for rule in rules.iter_mut().filter(|rule| !rule.is_inline) {
            for alternative in &mut rule.alternatives {
                alternative.kind =
                    self.tries(Feature::TreeAs, percent).then(|| self.random.usize(..kinds));
            }
        }
        self.grammar.rules = rules;
        for id in 0..self.grammar.lexemes.len() {
            if self.grammar.lexemes[id].is_skipped && self.tries(Feature::NamedSkip, 50) {
                self.grammar.lexemes[id].skip_name = Some(self.pick(&SKIP_NAMES));
            }
        }
    }
}
