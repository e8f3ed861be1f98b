//! Turns conflicts into diagnostics.

use crate::ast::Document;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::resolve::{Analysis, Choice, reductions, too_much_lookahead};

/// Reports the conflicts that `%expect` does not accept, and what precedence and guards leave useless.
pub fn review(_document: &Document, grammar: &Grammar, analysis: &mut Analysis) -> Vec<Diagnostic> {
    let settings = &grammar.settings;
    let expected =
        [settings.expect, settings.expect_rr].map(|expect| expect.map_or(0, |expect| expect.count));
    if let Some((contest, _)) = analysis.conflicts().find(|(_, conflict)| conflict.gave_up) {
        return vec![too_much_lookahead(grammar, &contest.survivors)];
    }
    let (shift_reduce, reduce_reduce) = analysis.conflict_counts();
    if expected == [shift_reduce, reduce_reduce] {
        return Vec::new();
    }
    let mut diagnostics = Vec::new();
    for (contest, conflict) in analysis.conflicts().take(10) {
        let kind =
            if conflict.choices[0] == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
        let origin = reductions(&conflict.choices)
            .next()
            .map_or(grammar.origin, |id| grammar.productions[id].origin);
        diagnostics.push(Diagnostic::error(
            origin,
            format!("{kind} conflict on {}", grammar.tokens[contest.token].name),
        ));
    }
    if diagnostics.is_empty() {
        diagnostics
            .push(Diagnostic::error(grammar.origin, "conflicts are expected, and there are none"));
    }
    diagnostics
}
