//! Compares the conflicts of a grammar with its `%expect` and `%expect-rr`.

use crate::ast::Expect;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use super::causes::Cause;
use super::diagnosis::{Diagnoser, Finding};
use super::recogniser::Sentence;
use super::render;
use super::report;
use super::sides::blamed;
use super::wording::{caveat, counted, quote};
use crate::resolve::Analysis;

struct Kind {
    noun: &'static str,
    directive: &'static str,
    winner: &'static str,
}

/// In the order of [`Cause::counts`].
const KINDS: [Kind; 2] = [
    Kind { noun: "shift/reduce conflict", directive: "%expect", winner: "the shift" },
    Kind {
        noun: "reduce/reduce conflict",
        directive: "%expect-rr",
        winner: "the earlier alternative",
    },
];

/// For each kind of conflict, how many there are, if that is not the number that is expected.
pub(super) struct Unexpected([Option<usize>; 2]);

impl Unexpected {
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Unexpected {
        let (mut shifts, reduces) = analysis.conflict_counts();
        // A scanner needs no `%expect`, so the count of 0 is always right for it.
        if grammar.settings.expect.is_some_and(|expect| expect.count > 0) {
            shifts += longer_matches(grammar, analysis);
        }
        let unless_expected = |count: usize, expect: Option<Expect>| {
            (count != expect.map_or(0, |expect| expect.count)).then_some(count)
        };
        Unexpected([
            unless_expected(shifts, grammar.settings.expect),
            unless_expected(reduces, grammar.settings.expect_rr),
        ])
    }

    pub fn is_none(&self) -> bool {
        matches!(self.0, [None, None])
    }

    /// Whether `cause` has a conflict of a kind whose number is wrong.
    pub fn includes(&self, cause: &Cause) -> bool {
        let [shifts, reduces] = cause.counts();
        let [wrong_shifts, wrong_reduces] = self.0;
        wrong_shifts.is_some() && shifts > 0 || wrong_reduces.is_some() && reduces > 0
    }

    /// The help that accepts all the grammar's conflicts, at the price of `loss`.
    pub fn accept(&self, grammar: &Grammar, loss: Option<&Sentence>) -> String {
        let (mut winners, mut declarations) = (Vec::new(), Vec::new());
        for (index, Kind { directive, winner, .. }) in KINDS.iter().enumerate() {
            if let Some(count) = self.0[index] {
                winners.push(*winner);
                declarations.push(format!("`{directive} {count}`"));
            }
        }
        let (winners, declarations) = (winners.join(", or else "), declarations.join(" and "));
        let caveat = caveat(grammar, loss);
        format!("to let {winners} win without a message, declare {declarations}{caveat}")
    }

    /// The error on a declaration whose number is wrong, if there is one. It lists the causes.
    pub fn wrong_count(
        &self,
        grammar: &Grammar,
        causes: &[Cause],
        findings: &[Finding],
        diagnoser: &Diagnoser,
    ) -> Option<Diagnostic> {
        let [shift_reduce, reduce_reduce] = &KINDS;
        let (Kind { noun, directive, .. }, expect, found) =
            match (self.0, grammar.settings.expect, grammar.settings.expect_rr) {
                ([Some(found), _], Some(expect), _) => (shift_reduce, expect, found),
                ([_, Some(found)], _, Some(expect)) => (reduce_reduce, expect, found),
                _ => return None,
            };
        let conflicts = counted(found, noun);
        let message =
            format!("`{directive} {}` is wrong: the grammar has {conflicts}", expect.count);
        let mut error = Diagnostic::error(expect.origin, message);
        for (cause, finding) in causes.iter().zip(findings.iter()) {
            list(grammar, cause, finding, &mut error.details);
        }
        report::note_unshown(&mut error, &causes[findings.len()..]);
        Some(match found {
            0 => error.help(format!("remove the `{directive}`")),
            _ if grammar.is_scanner() && *directive == shift_reduce.directive => error
                .note("each character on which the longer match wins counts as one, as in MSTA")
                .help(format!("declare `%expect {found}`, or remove it: a scanner needs none")),
            _ => error
                .help(self.accept(grammar, diagnoser.loss_if_expected().as_ref()))
                .help(format!("to see how to fix each, remove the `{directive}`")),
        })
    }
}

/// Counts the ties that a scanner gives to the longer match, as MSTA does. It has no classes of
/// characters, and so finds a conflict on each character.
fn longer_matches(grammar: &Grammar, analysis: &Analysis) -> usize {
    let ties = analysis.contests.iter().filter(|contest| contest.goes_to_longer_match);
    ties.map(|contest| grammar.tokens[contest.token].width).sum()
}

/// Adds a line on `cause` to `lines`, and its example.
fn list(grammar: &Grammar, cause: &Cause, finding: &Finding, lines: &mut Vec<String>) {
    let blamed = quote(grammar, blamed(grammar, finding));
    let count = cause.count();
    let times = if count > 1 { format!(" ({count} with this cause)") } else { String::new() };
    lines.push(format!("{}, in {blamed}{times}", report::headline(grammar, finding)));
    if let Some(example) = &finding.example {
        for line in &render::lines(grammar, example) {
            lines.push(format!("  {line}"));
        }
    }
}
