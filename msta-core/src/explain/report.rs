//! Puts what was found about one cause into words, as one diagnostic.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleKind};

use super::advice;
use super::causes::Cause;

use super::diagnosis::{Finding, Verdict};
use super::render;
use super::sides::{Side, blamed, sides, takers};
use super::wording::{counted, names, place, quote};
use crate::resolve::Choice;

/// The most tokens that a note lists.
const MAX_LISTED: usize = 10;

pub(super) fn diagnostic(grammar: &Grammar, cause: &Cause, finding: &Finding) -> Diagnostic {
    let sides = sides(grammar, finding);
    let blamed = blamed(grammar, finding);
    let origin = grammar.productions[blamed].origin;
    let mut error = Diagnostic::error(origin, headline(grammar, finding));
    if let Some(example) = &finding.example {
        error.details = render::lines(grammar, example);
    }
    if let [one, other] = sides[..] {
        let place = if finding.example.is_some() { "at •" } else { "here" };
        let (one, other) = (describe_choice(grammar, one), describe_choice(grammar, other));
        error = error.note(format!("{place} the parser can {one} or {other}"));
    }
    for side in &sides {
        let other = grammar.productions[side.alternative].origin;
        let is_operator = cause.operand.is_some() && cause.productions().contains(&side.production);
        if other != origin && !is_operator && is_written(grammar, side.alternative) {
            let rival = match grammar.kind_of(blamed) {
                RuleKind::Action => "an action in mid-rule".to_owned(),
                _ => quote(grammar, blamed),
            };
            let place = place(grammar, finding.member.contest.token);
            error =
                error.label(other, format!("this alternative is in conflict with {rival} {place}"));
        }
    }
    for taker in takers(grammar, finding) {
        let other = grammar.productions[taker].origin;
        let is_marked = other == origin || error.labels.iter().any(|label| label.origin == other);
        if !is_marked && cause.operand.is_none() && is_written(grammar, taker) {
            let token = names(grammar, &[finding.member.contest.token]);
            let text = format!(
                "this alternative makes the grammar ambiguous: it takes the {token} in one of the \
                 two readings"
            );
            error = error.label(other, text);
        }
    }
    if sides.iter().any(|side| grammar.kind_of(side.production) == RuleKind::Action) {
        error = error.note(
            "`{…}` is an action in mid-rule: to run it, the parser must already know which \
             alternative it is in, which an action at the end does not need",
        );
    }
    if cause.count() > 1 {
        error = error.note(describe_extent(grammar, cause));
    }
    advice::add(error, grammar, cause, finding, &sides)
}

pub(super) fn headline(grammar: &Grammar, finding: &Finding) -> String {
    let first = match &finding.example {
        Some(example) => example.readings[0].choice,
        None => finding.member.pair()[0],
    };
    let kind = if first == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
    let verdict = if matches!(finding.verdict, Verdict::Ambiguous { .. }) {
        "ambiguous grammar: "
    } else {
        ""
    };
    format!("{verdict}{kind} conflict {}", place(grammar, finding.member.contest.token))
}

fn is_written(grammar: &Grammar, production: ProductionId) -> bool {
    grammar.kind_of(production) != RuleKind::Accept
}

fn describe_choice(grammar: &Grammar, side: Side) -> String {
    let production = &grammar.productions[side.production];
    let quoted = quote(grammar, side.production);
    match (side.choice, grammar.kind_of(side.production)) {
        (_, RuleKind::Accept) => "accept the input (shift)".to_owned(),
        (Choice::Shift, _) => format!("read on in {quoted} (shift)"),
        (_, RuleKind::Action) => format!("run {quoted} (reduce)"),
        (_, RuleKind::Helper) if production.symbols.is_empty() => {
            format!("take {quoted} as empty (reduce)")
        }
        _ => format!("finish {quoted} (reduce)"),
    }
}

/// The note that counts the conflicts of `cause` and lists their tokens.
fn describe_extent(grammar: &Grammar, cause: &Cause) -> String {
    let tokens = cause.tokens();
    let mut names = names(grammar, &tokens[..tokens.len().min(MAX_LISTED)]);
    if tokens.len() > MAX_LISTED {
        names += &format!(" and {}", counted(tokens.len() - MAX_LISTED, "other token"));
    }
    format!("{} conflicts have this cause, on {names}", cause.count())
}

/// Counts the causes that are not shown, if there are any.
pub(super) fn note_unshown(error: &mut Diagnostic, unshown: &[Cause]) {
    if !unshown.is_empty() {
        let conflicts = counted(unshown.iter().map(Cause::count).sum(), "more conflict");
        let causes = counted(unshown.len(), "other cause");
        error.notes.push(format!("not shown: {conflicts}, with {causes}"));
    }
}
