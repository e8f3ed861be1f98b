//! Counts the rules, states and conflicts of a parser, in the same way as Bison, and what its
//! lexer does beyond the longest match.

use std::fmt;

use msta_core::ast::Lookahead;
use msta_core::pipeline::Compiled;
use msta_core::resolve::Analysis;

use crate::reading::Reading;

pub struct Summary {
    /// The number of alternatives. It includes those made for patterns and mid-rule actions, but
    /// not those of `$accept`.
    pub rules: usize,
    pub states: usize,
    pub is_lr: bool,
    /// The deepest lookahead that the parser uses, which may be less than `%la` allows.
    pub lookahead: Lookahead,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Phrases such as `2 modes`.
    scanning: Vec<String>,
}

impl Summary {
    pub fn new(reading: &Reading, compiled: &Compiled, analysis: &Analysis) -> Summary {
        let grammar = &compiled.grammar;
        let (shift_reduce, reduce_reduce) = analysis.conflict_counts();
        Summary {
            rules: grammar.productions.len() - grammar.starts.len() + reading.extras.rules_left_out,
            states: analysis.state_count(),
            is_lr: grammar.settings.lr,
            lookahead: analysis.lookahead_used(),
            shift_reduce,
            reduce_reduce,
            scanning: scanning(compiled),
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
        write!(
            out,
            "{rules}, {states}, {method}({}), {}",
            depth(self.lookahead),
            self.conflicts()
        )?;
        if !self.scanning.is_empty() {
            write!(out, "; {}", self.scanning.join(", "))?;
        }
        Ok(())
    }
}

fn scanning(Compiled { grammar, semantics, .. }: &Compiled) -> Vec<String> {
    let (tokens, lexemes) = (&grammar.tokens, &semantics.lexemes);
    let counts = [
        (if semantics.modes.len() > 1 { semantics.modes.len() } else { 0 }, "mode"),
        (tokens.iter().filter(|it| it.is_contextual).count(), "contextual token"),
        (lexemes.iter().filter(|it| it.guard.is_some()).count(), "guarded pattern"),
    ];
    let used = counts.into_iter().filter(|&(count, _)| count > 0);
    let mut phrases: Vec<String> = used.map(|(count, noun)| counted(count, noun)).collect();
    phrases.extend(lexemes.iter().any(|it| it.ignores_case).then(|| "literals in any case".into()));
    phrases.extend(grammar.layout.map(|_| "indentation".into()));
    phrases.extend(tokens.iter().any(|it| it.bracket.is_some()).then(|| "brackets".into()));
    phrases
}

/// Spells a lookahead as it is written after `%la`.
pub fn depth(lookahead: Lookahead) -> String {
    match lookahead {
        Lookahead::Tokens(depth) => depth.to_string(),
        Lookahead::Unbounded => "*".to_owned(),
    }
}

/// Gives `1 rule` or `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
