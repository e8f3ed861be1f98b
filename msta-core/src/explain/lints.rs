//! Warns of what precedence makes unreachable, and of each `%prec` and guard that decides nothing.
//!
//! Patterns, parameters and `%inline` make several productions of one alternative. A warning is
//! given only if it holds for all of them.

use crate::diagnostic::{Diagnostic, Lint, Origin};
use crate::grammar::{Grammar, Production, ProductionId, RuleKind};

use super::wording::{place, quote};
use crate::bits;
use crate::resolve::{Analysis, Choice, Contest, reductions};

pub(super) fn warnings(grammar: &Grammar, analysis: &Analysis) -> Vec<Diagnostic> {
    let is_reduced = reduced_productions(grammar, analysis);
    let mut warnings = unreachable_alternatives(grammar, analysis, &is_reduced);
    let (mut is_compared, mut is_asked) =
        (vec![false; is_reduced.len()], vec![false; is_reduced.len()]);
    for contest in &analysis.contests {
        if contest.contenders[0] == Choice::Shift
            && grammar.tokens[contest.token].precedence.is_some()
        {
            for id in reductions(&contest.contenders) {
                is_compared[id.index()] = true;
            }
        }
        for id in &contest.guards {
            is_asked[id.index()] = true;
        }
    }
    for (origin, _) in
        unused_origins(grammar, &is_reduced, &is_compared, |production| production.prec_origin)
    {
        let warning =
            Diagnostic::warning(Lint::UselessPrec, origin, "this `%prec` decides nothing");
        warnings.push(
            warning.note(
                "the end of this alternative never competes with a token that has a precedence",
            ),
        );
    }
    for (origin, _) in
        unused_origins(grammar, &is_reduced, &is_asked, |production| production.guard)
    {
        let warning = Diagnostic::warning(Lint::UselessGuards, origin, "this guard is never asked");
        let note = "a guard only decides a conflict that precedence and lookahead leave, and this \
                    alternative is in none";
        warnings.push(
            warning.note(note).help("to reject some inputs, return an error from the action"),
        );
    }
    warnings
}

/// Groups the productions by `origin_of`, and returns the groups in which some production is
/// `eligible` and none is `active`. Each is given as its origin and its first production.
fn unused_origins(
    grammar: &Grammar,
    eligible: &[bool],
    active: &[bool],
    origin_of: fn(&Production) -> Option<Origin>,
) -> Vec<(Origin, ProductionId)> {
    let mut marked = Vec::new();
    for id in grammar.production_ids() {
        if let Some(origin) = origin_of(&grammar.productions[id])
            && (active[id.index()] || eligible[id.index()])
        {
            marked.push((origin, id));
        }
    }
    marked.sort_by_key(|(origin, _)| origin.0);
    let alternatives = marked.chunk_by(|one, other| one.0 == other.0);
    alternatives
        .filter(|copies| !copies.iter().any(|(_, id)| active[id.index()]))
        .map(|copies| copies[0])
        .collect()
}

/// For each production, whether precedence leaves a state and a token that reduce it.
fn reduced_productions(grammar: &Grammar, analysis: &Analysis) -> Vec<bool> {
    let mut is_reduced = vec![false; grammar.productions.len()];
    for id in analysis.reachable_states() {
        let state = &analysis.automaton.states[id];
        for (index, &production) in state.reductions.iter().enumerate() {
            let choice = Choice::Reduce(production);
            let is_lost = |contest: &&Contest| {
                contest.contenders.contains(&choice) && !contest.survivors.contains(&choice)
            };
            is_reduced[production.index()] = is_reduced[production.index()]
                || !state.has_choice()
                || bits::count(analysis.lookaheads.reducing(id, index))
                    > analysis.contests_in(id).iter().filter(is_lost).count();
        }
    }
    is_reduced
}

fn unreachable_alternatives(
    grammar: &Grammar,
    analysis: &Analysis,
    is_reduced: &[bool],
) -> Vec<Diagnostic> {
    if is_reduced.iter().all(|&is_reduced| is_reduced) {
        return Vec::new();
    }
    // A rule that only unreachable alternatives use is not reported again.
    let mut is_expected = vec![false; grammar.rules.len()];
    for id in analysis.reachable_states() {
        for (rule, _) in &analysis.automaton.states[id].gotos {
            is_expected[rule.index()] = true;
        }
    }
    let is_eligible = |production: &Production| {
        is_expected[production.rule.index()]
            && grammar.rules[production.rule].kind != RuleKind::Action
    };
    let eligible: Vec<bool> = grammar.productions.iter().map(is_eligible).collect();
    let mut warnings = Vec::new();
    for (origin, production) in
        unused_origins(grammar, &eligible, is_reduced, |production| Some(production.origin))
    {
        let message = "precedence makes this alternative unreachable";
        let mut warning = Diagnostic::warning(Lint::UnreachableAlternatives, origin, message);
        let mut contests = analysis.contests.iter();
        if let Some(note) =
            contests.find_map(|contest| describe_defeat(grammar, analysis, contest, production))
        {
            warning = warning.note(note);
        }
        warnings.push(warning.help("change the precedence lines, or remove the alternative"));
    }
    warnings
}

/// How `contest` rules out `production`, if it does.
fn describe_defeat(
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
    production: ProductionId,
) -> Option<String> {
    let automaton = &analysis.automaton;
    let belongs = |choice: &&Choice| match **choice {
        Choice::Reduce(id) => id == production,
        Choice::Shift => {
            automaton.states[contest.state].shift(contest.token).is_some_and(|target| {
                automaton.states[target]
                    .kernel
                    .iter()
                    .any(|&item| automaton.items.production(item) == production)
            })
        }
    };
    contest
        .contenders
        .iter()
        .find(|choice| !contest.survivors.contains(choice) && belongs(choice))?;
    let outcome = match contest.survivors.first() {
        None => "`%nonassoc` makes the parser report an error".to_owned(),
        Some(Choice::Shift) => "the parser always reads on".to_owned(),
        Some(&Choice::Reduce(winner)) => {
            format!("the parser always finishes {}", quote(grammar, winner))
        }
    };
    Some(format!("{}, {outcome} instead", place(grammar, contest.token)))
}
