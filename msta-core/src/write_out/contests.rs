//! Tells what the choices of a contest have to do with options and with their copies.

use crate::automaton::ItemId;
use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol};
use crate::lower::Use;
use crate::resolve::{Analysis, Choice, Contest, reductions};

/// Returns true if `choices` are to end an operation, or to take its last operand as the first of a
/// copy.
pub(super) fn is_on_operator(
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
    choices: &[Choice],
) -> bool {
    let (state, items) = (&analysis.automaton.states[contest.state], &analysis.automaton.items);
    let goes_on_in_copy = |&item: &ItemId| {
        let production = &grammar.productions[items.production(item)];
        production.case.is_some() && items.dot(item) == 1 && items.next(item).is_some()
    };
    let is_operation =
        |id: ProductionId| matches!(grammar.productions[id].symbols[..], [_, .., Symbol::Rule(_)]);
    choices[0] == Choice::Shift
        && reductions(choices).all(is_operation)
        && state.kernel.iter().any(goes_on_in_copy)
}

/// Returns true if `choices` are to end a copy, or to read on in another of the same alternative.
pub(super) fn is_dangling(
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
    choices: &[Choice],
) -> bool {
    let [Choice::Shift, Choice::Reduce(id)] = *choices else { return false };
    let (automaton, reduced) = (&analysis.automaton, &grammar.productions[id]);
    let is_sibling = |&item: &ItemId| {
        let production = &grammar.productions[automaton.items.production(item)];
        production.origin == reduced.origin && automaton.items.dot(item) > reduced.symbols.len()
    };
    let target = automaton.states[contest.state].shift(contest.token);
    reduced.case.is_some()
        && target.is_some_and(|target| automaton.states[target].kernel.iter().any(is_sibling))
}

pub(super) fn is_empty_case(grammar: &Grammar, id: ProductionId) -> bool {
    grammar.kind_of(id) == RuleKind::Helper && grammar.productions[id].symbols.is_empty()
}

/// The uses for whose sake the state of `contest` reduces the empty cases among `choices`, each
/// with its helper.
pub(super) fn uses_of_empty_cases(
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
    choices: &[Choice],
) -> Vec<(Use, RuleId)> {
    let (automaton, items) = (&analysis.automaton, &analysis.automaton.items);
    let mut uses = Vec::new();
    for id in reductions(choices).filter(|&id| is_empty_case(grammar, id)) {
        let helper = grammar.productions[id].rule;
        let Some(after) = automaton.states[contest.state].goto(helper) else { continue };
        for item in automaton.states[after].kernel.iter().map(|item| item.retreated()) {
            if items.rule(item) != helper {
                let position = items.dot(item);
                uses.push((Use { production: items.production(item), position }, helper));
            }
        }
    }
    uses
}

/// Returns true if the shift competes in `contest`, in a state that is inside a copy or starts one.
pub(super) fn is_shifted_by_a_copy(
    grammar: &Grammar,
    analysis: &Analysis,
    contest: &Contest,
) -> bool {
    let (automaton, items) = (&analysis.automaton, &analysis.automaton.items);
    let state = &automaton.states[contest.state];
    let is_of_copy = |&item: &ItemId| grammar.productions[items.production(item)].case.is_some();
    let has_copy = |symbol: Symbol| {
        let target = state.transition(symbol);
        target.is_some_and(|target| automaton.states[target].kernel.iter().any(is_of_copy))
    };
    matches!(contest.survivors[..], [Choice::Shift, _, ..])
        && (has_copy(Symbol::Token(contest.token))
            || state.gotos.iter().any(|&(rule, _)| has_copy(Symbol::Rule(rule))))
}
