//! Turns conflicts into diagnostics: one for each cause, with an example and a fix that was tried.
//!
//! This stage only reads the analysis. A grammar is called ambiguous only when a sentence with two
//! derivations has been found. All searches count steps, so the result is the same on every
//! machine.
//!
//! | Job | Modules |
//! |---|---|
//! | Group the conflicts by cause. | `causes` |
//! | Reach a verdict on each cause. | `diagnosis` |
//! | Find examples. | `finder`, on top of `search` and `sentence` |
//! | Try out fixes. | `precedence`, `inlining` |
//! | Guess the usual precedence. | `usual`, on top of `forms` and `spelling` |
//! | Find a sentence that a fix loses. | `losses`, on top of `recogniser` |
//! | Put the result into words. | `report`, `render`, `advice`, `wording` |
//! | Check `%expect` and `%la *`, and warn. | `expect`, `unbounded`, `lints` |
//!
//! A new kind of fix needs a module that tries it, a `Verdict` that `diagnosis` returns when it
//! works, and the text for that verdict in `advice`.

mod advice;
mod causes;
mod cells;
mod contexts;
mod diagnosis;
mod example;
mod expect;
mod finder;
mod fix;
mod forms;
mod inlining;
mod lints;
mod lookups;
mod losses;
mod precedence;
mod queue;
mod recogniser;
mod render;
mod report;
mod search;
mod sentence;
mod sides;
mod spelling;
mod unbounded;
mod usual;
mod wording;
mod yields;

use crate::ast::Document;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use crate::resolve::{Analysis, Choice, Contest, expects_conflicts, too_much_lookahead};
use causes::Cause;
use diagnosis::{Diagnoser, Finding, Verdict};
pub use example::{DerivationStep, Example, Proof, Reading};
use expect::Unexpected;
use fix::Fix;
pub use unbounded::Ambiguities;

/// The most causes that are explained.
const MAX_SHOWN: usize = 10;

/// Reports the conflicts that `%expect` does not accept, and what precedence and guards leave
/// useless.
///
/// `known` are the ambiguities that were proved earlier, which need not be searched for again.
pub fn review(
    document: &Document,
    grammar: &Grammar,
    analysis: &Analysis,
    known: &Ambiguities,
) -> Vec<Diagnostic> {
    let unexpected = Unexpected::new(grammar, analysis);
    // A conflict whose search gave up may not be real, so `%expect` can neither count nor accept
    // it.
    if let Some((contest, _)) = analysis.conflicts().find(|(_, conflict)| conflict.gave_up)
        && (expects_conflicts(grammar) || unexpected.is_none())
    {
        return vec![uncounted(document, grammar, analysis, contest)];
    }
    if unexpected.is_none() {
        return lints::warnings(grammar, analysis);
    }
    let mut causes = causes::group(grammar, analysis);
    let total = causes.len();
    causes.retain(|cause| unexpected.includes(cause));
    let (findings, diagnoser) =
        diagnose(document, grammar, analysis, &causes, total, &known.proofs);
    match unexpected.wrong_count(grammar, &causes, &findings, &diagnoser) {
        Some(error) => vec![error],
        None => explain(grammar, &unexpected, &causes, &findings, &diagnoser),
    }
}

/// The examples that [`review`] shows if no conflict is expected.
pub fn examples(document: &Document, grammar: &Grammar, analysis: &Analysis) -> Vec<Example> {
    let causes = causes::group(grammar, analysis);
    let (findings, _) = diagnose(document, grammar, analysis, &causes, causes.len(), &[]);
    let mut examples = Vec::new();
    for finding in &findings {
        if let Some(example) = &finding.example {
            examples.push(example.clone());
        }
    }
    examples
}

/// For each of the first `most` conflicts, the proof of an ambiguity that a search of `steps`
/// finds.
pub fn ambiguities(
    grammar: &Grammar,
    analysis: &Analysis,
    steps: usize,
    most: usize,
) -> Vec<Option<Example>> {
    let mut finder = finder::Finder::new(grammar, analysis);
    let mut proofs = Vec::new();
    for (contest, conflict) in analysis.conflicts().take(most) {
        proofs.push(finder.ambiguity(contest, &conflict.choices, steps));
    }
    proofs
}

/// Diagnoses as many of `causes` as are shown. The whole grammar has `total` causes.
fn diagnose<'a>(
    document: &'a Document,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    causes: &[Cause<'a>],
    total: usize,
    proofs: &[Example],
) -> (Vec<Finding<'a>>, Diagnoser<'a>) {
    let shown = &causes[..causes.len().min(MAX_SHOWN)];
    let mut diagnoser = Diagnoser::new(document, grammar, analysis, total, shown.len());
    (shown.iter().map(|cause| diagnoser.diagnose(cause, proofs)).collect(), diagnoser)
}

/// One error for each finding. The last also counts the causes that are not shown.
fn explain(
    grammar: &Grammar,
    unexpected: &Unexpected,
    causes: &[Cause],
    findings: &[Finding],
    diagnoser: &Diagnoser,
) -> Vec<Diagnostic> {
    let is_counted = causes.iter().all(Cause::is_counted);
    let mut errors = Vec::new();
    for (cause, finding) in causes.iter().zip(findings.iter()) {
        let is_ambiguous = matches!(finding.verdict, Verdict::Ambiguous { .. });
        if finding.member.conflict.gave_up && !is_ambiguous {
            errors.push(too_much_lookahead(grammar, &finding.member.contest.survivors));
            continue;
        }
        let mut error = report::diagnostic(grammar, cause, finding);
        // `%expect` is offered only for a true ambiguity, and only if it would not silence another
        // cause too.
        if is_ambiguous && is_counted && causes.len() == 1 {
            let may_be_better = loses_by_shifting(grammar, cause, finding);
            if may_be_better || cause.operand.is_none() {
                let loss = diagnoser.loss_if_expected();
                let help = unexpected.accept(grammar, loss.as_ref());
                if may_be_better && loss.is_none() {
                    error.helps.insert(0, help);
                } else {
                    error.helps.push(format!("or, {help}"));
                }
            }
        }
        errors.push(error);
    }
    if let Some(last) = errors.last_mut() {
        report::note_unshown(last, &causes[findings.len()..]);
    }
    errors
}

/// Whether a fix for `cause` lets the shift win everywhere, and loses a sentence by it. `%expect`
/// groups the input in the same way, but it lets the lookahead decide first.
fn loses_by_shifting(grammar: &Grammar, cause: &Cause, finding: &Finding) -> bool {
    let Verdict::Ambiguous { fixes, .. } = &finding.verdict else { return false };
    let always_shifts = |fix: &Fix| {
        cause.survivors(&fix.applied(grammar)).all(|choices| choices == [Choice::Shift])
    };
    fixes.iter().any(|fix| fix.loss.is_some() && always_shifts(fix))
}

/// The error for a `contest` whose search gave up, with an ambiguity if one is to blame.
fn uncounted(
    document: &Document,
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
) -> Diagnostic {
    let mut causes = causes::group(grammar, analysis);
    let total = causes.len();
    causes.retain(|cause| !cause.is_counted() && cause.count() > 0);
    let (findings, _) = diagnose(document, grammar, analysis, &causes, total, &[]);
    for (cause, finding) in causes.iter().zip(findings.iter()) {
        if matches!(finding.verdict, Verdict::Ambiguous { .. }) {
            return report::diagnostic(grammar, cause, finding)
                .note(
                    "`%expect` cannot accept this: with so much lookahead there are too many ways \
                     to go on to count the conflicts",
                )
                .help("or, to have them counted, use a smaller `%la`, such as `%la 1`");
        }
    }
    too_much_lookahead(grammar, &contest.survivors)
}
