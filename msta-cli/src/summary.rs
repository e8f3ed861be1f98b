//! A parser in a few numbers, counted as Bison counts them.

use std::fmt;

use msta_core::ast::Lookahead;
use msta_core::grammar::Grammar;
use msta_core::resolve::Analysis;

use crate::reading::Reading;

pub struct Summary {
    /// Alternatives, with those of patterns and mid-rule actions, and without `$accept`.
    pub rules: usize,
    pub states: usize,
    pub is_lr: bool,
    /// The depth that is really used.
    pub lookahead: Lookahead,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Summary {
    pub fn new(reading: &Reading, grammar: &Grammar, analysis: &Analysis) -> Summary {
        let (shift_reduce, reduce_reduce) = analysis.conflict_counts();
        Summary {
            rules: grammar.productions.len() - grammar.starts.len() + reading.extras.rules_left_out,
            states: analysis.state_count(),
            is_lr: grammar.settings.lr,
            lookahead: analysis.lookahead_used(),
            shift_reduce,
            reduce_reduce,
        }
    }

    pub fn conflicts(&self) -> String {
        match (self.shift_reduce, self.reduce_reduce) {
            (0, 0) => "no conflicts".to_owned(),
            (count, 0) => counted(count, "shift/reduce conflict"),
            (0, count) => counted(count, "reduce/reduce conflict"),
            (first, second) => format!("{first} shift/reduce and {second} reduce/reduce conflicts"),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (rules, states) = (counted(self.rules, "rule"), counted(self.states, "state"));
        let method = if self.is_lr { "LR" } else { "LALR" };
        write!(out, "{rules}, {states}, {method}({}), {}", depth(self.lookahead), self.conflicts())
    }
}

/// As `%la` takes it.
pub fn depth(lookahead: Lookahead) -> String {
    match lookahead {
        Lookahead::Tokens(depth) => depth.to_string(),
        Lookahead::Unbounded => "*".to_owned(),
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
