//! Refuses `%la *` where the choices to follow would have no end.
//!
//! In `list : mark list 'x'` with an empty `mark`, the parser must reduce one `mark` for each `'x'`
//! before it shifts anything, so every number of them is a choice.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, Symbol};

use super::analysis::{Analysis, Decision, reductions};
use crate::automaton::{ItemId, StateId};

pub(super) fn check(grammar: &Grammar, analysis: &Analysis) -> Result<(), Diagnostic> {
    if !analysis.contests.iter().any(|contest| matches!(contest.decision, Decision::Follow(_))) {
        return Ok(());
    }
    let automaton = &analysis.automaton;
    let over_empty = automaton.empty_gotos();
    let mut is_seen = vec![false; automaton.states.len()];
    for cycle in &over_empty.cycles() {
        let mut work = cycle.clone();
        while let Some(state) = work.pop() {
            if !std::mem::replace(&mut is_seen[state as usize], true) {
                if follows_empty_reduction(analysis, StateId(state)) {
                    return Err(error(grammar, analysis, cycle));
                }
                work.extend_from_slice(over_empty.successors(state));
            }
        }
    }
    Ok(())
}

fn follows_empty_reduction(analysis: &Analysis, state: StateId) -> bool {
    let items = &analysis.automaton.items;
    let can_be_empty = |id: ProductionId| items.rest_is_nullable(items.first(id));
    analysis.contests_in(state).iter().any(|contest| {
        matches!(&contest.decision, Decision::Follow(choices)
            if reductions(choices).any(can_be_empty))
    })
}

/// The error for a `cycle` of gotos on empty rules. It points at an alternative in which a rule
/// follows symbols that can all be empty, such as `mark list`.
fn error(grammar: &Grammar, analysis: &Analysis, cycle: &[u32]) -> Diagnostic {
    let (automaton, items) = (&analysis.automaton, &analysis.automaton.items);
    let passed = |item| &grammar.productions[items.production(item)].symbols[..items.dot(item)];
    let is_empty =
        |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if items.nullable[rule.index()]);
    let recurs = |&&item: &&ItemId| {
        matches!(items.next(item), Some(Symbol::Rule(_))) && passed(item).iter().all(is_empty)
    };
    let mut kernels = Vec::new();
    for &state in cycle {
        kernels.extend_from_slice(&automaton.states[StateId(state)].kernel);
    }
    let item =
        *kernels.iter().find(recurs).expect("a cycle over empty rules comes from such an item");
    let (production, empty) =
        (&grammar.productions[items.production(item)], grammar.spell(passed(item)));
    Diagnostic::error(
        production.origin,
        format!("`%la *` cannot tell how often `{empty}` matches nothing here"),
    )
    .note(
        "a recursion starts after it, so the parser would have to know the depth before it reads \
         a token",
    )
    .help(format!("make `{empty}` match at least one token, and add an alternative without it"))
}
