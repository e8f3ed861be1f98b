//! Makes whole derivations of what a search has found, and checks a claimed ambiguity on tokens.
//!
//! The search leaves rules unexpanded and stops halfway through the input, so it cannot see all
//! that precedence forbids. Nothing is called ambiguous before [`find_sentence`] has found a
//! sentence.

use std::collections::HashSet;

use crate::grammar::{RuleId, Symbol, TokenId};

use super::example::{DerivationStep, Proof, Reading};
use super::lookups::Lookups;
use super::queue::Queue;
use crate::automaton::{ItemId, StateId};
use crate::bits;
use crate::resolve::Choice;

/// How many first tokens are tried for one leaf.
const ATTEMPTS: usize = 12;

/// Applies `step` to `stack`. Returns the state that was on top, and the choice that it made.
fn advance(lookups: &Lookups, stack: &mut Vec<StateId>, step: DerivationStep) -> (StateId, Choice) {
    let state = stack[stack.len() - 1];
    let (symbol, choice) = match step {
        DerivationStep::Leaf(symbol) => (symbol, Choice::Shift),
        DerivationStep::Node(id) => {
            let production = &lookups.grammar.productions[id];
            stack.truncate(stack.len() - production.symbols.len());
            (Symbol::Rule(production.rule), Choice::Reduce(id))
        }
    };
    // `$accept` has no goto.
    if let Some(target) =
        lookups.analysis.automaton.states[stack[stack.len() - 1]].transition(symbol)
    {
        stack.push(target);
    }
    (state, choice)
}

/// The step that leads into `state`, which is no start state.
fn leaf_into(lookups: &Lookups, state: StateId) -> DerivationStep {
    DerivationStep::Leaf(
        lookups.analysis.automaton.states[state].symbol.expect("a transition leads here"),
    )
}

/// Returns the unfinished reading that builds `stack` and then makes `steps`, and the stack after
/// it.
pub(super) fn begin(
    lookups: &Lookups,
    stack: &[StateId],
    choice: Choice,
    steps: &[DerivationStep],
) -> (Reading, Vec<StateId>) {
    let mut all = Vec::new();
    for &state in &stack[1..] {
        all.push(leaf_into(lookups, state));
    }
    all.extend_from_slice(steps);
    let mut last = stack.to_vec();
    for &step in steps {
        advance(lookups, &mut last, step);
    }
    (Reading { choice, steps: all, dot: stack.len() - 1 }, last)
}

/// A point on the way to the end of the input: the first `height` states of the stack, with `state`
/// on top of them.
#[derive(Clone, Copy)]
struct Stage {
    height: usize,
    state: StateId,
    /// The stage before, and the item that was finished there.
    from: Option<(usize, ItemId)>,
}

/// The shortest steps from `stack` to the end. They start with one of `first`, unless it is empty.
pub(super) fn finish(
    lookups: &Lookups,
    stack: &[StateId],
    first: &[TokenId],
    steps: &mut usize,
) -> Option<Vec<DerivationStep>> {
    let (states, items) = (&lookups.analysis.automaton.states, &lookups.analysis.automaton.items);
    let top = stack[stack.len() - 1];
    let mut stages = Vec::new();
    for &token in first.iter().rev() {
        if let Some(state) = states[top].shift(token) {
            stages.push(Stage { height: stack.len(), state, from: None });
        }
    }
    if first.is_empty() {
        stages.push(Stage { height: stack.len() - 1, state: top, from: None });
    }
    let (mut queue, mut seen) = (Queue::default(), HashSet::new());
    for index in 0..stages.len() {
        queue.push(0, index as u32);
    }
    while let Some((cost, index)) = queue.pop() {
        let Stage { height, state, .. } = stages[index as usize];
        if !seen.insert([height as u32, state.0]) {
            continue;
        }
        for &item in states[state].kernel.iter().rev() {
            *steps += 1;
            let (under, from) = (height - items.dot(item), Some((index as usize, item)));
            let Some(state) = states[stack[under]].goto(items.rule(item)) else {
                return Some(trace(lookups, &stages, from, stack.len()));
            };
            queue.push(cost + lookups.remaining(item), stages.len() as u32);
            stages.push(Stage { height: under + 1, state, from });
        }
    }
    None
}

/// The steps that led to `from`. `first_height` is the size of the stack before them, so a first
/// stage at that height was reached by a shift.
fn trace(
    lookups: &Lookups,
    stages: &[Stage],
    mut from: Option<(usize, ItemId)>,
    first_height: usize,
) -> Vec<DerivationStep> {
    let automaton = &lookups.analysis.automaton;
    let mut steps = Vec::new();
    while let Some((index, item)) = from {
        let production = automaton.items.production(item);
        let rest = &lookups.grammar.productions[production].symbols[automaton.items.dot(item)..];
        steps.push(DerivationStep::Node(production));
        for &symbol in rest.iter().rev() {
            steps.push(DerivationStep::Leaf(symbol));
        }
        from = stages[index].from;
        if from.is_none() && stages[index].height == first_height {
            steps.push(leaf_into(lookups, stages[index].state));
        }
    }
    steps.reverse();
    steps
}

/// What the two parsers do between one leaf and the next.
#[derive(Clone, Default)]
struct Gap {
    reductions: Vec<(StateId, Choice)>,
    /// The states in which they then read the leaf.
    readers: Vec<StateId>,
}

/// Finds tokens for each leaf of `readings`, such that precedence and guards allow every step of
/// each. They must all have the same leaves.
pub(super) fn find_sentence(
    lookups: &Lookups,
    start: StateId,
    readings: &[Reading],
    steps: &mut usize,
) -> Option<Proof> {
    let leaves = readings[0].leaves();
    let mut gaps = vec![Gap::default(); leaves.len() + 1];
    for reading in readings {
        let (mut stack, mut at) = (vec![start], 0);
        *steps += reading.steps.len();
        for &step in &reading.steps {
            match advance(lookups, &mut stack, step) {
                (state, Choice::Shift) => {
                    gaps[at].readers.push(state);
                    at += 1;
                }
                reduction => gaps[at].reductions.push(reduction),
            }
        }
    }
    // From the right, because what is allowed depends on the next token.
    let (mut proof, mut next) = (Vec::new(), TokenId::END);
    for at in (0..leaves.len()).rev() {
        let (leaf, gap) = (leaves[at], &gaps[at]);
        let mut attempt = |derivation: Vec<DerivationStep>| {
            *steps += 10 + 2 * derivation.len();
            Some((first_if_allowed(lookups, gap, &derivation, next)?, derivation))
        };
        let (first, derivation) = match leaf {
            Symbol::Token(_) => attempt(vec![DerivationStep::Leaf(leaf)]),
            Symbol::Rule(rule) => {
                let mut starting = |first| attempt(lookups.yields.derive(rule, first)?);
                starting(None).or_else(|| {
                    first_tokens(lookups, gap, rule)
                        .iter()
                        .find_map(|&first| starting(Some(TokenId(first))))
                })
            }
        }?;
        next = first;
        proof.push(derivation);
    }
    proof.reverse();
    Some(proof)
}

/// Some tokens that `rule` can start with after the reductions of `gap`.
fn first_tokens(lookups: &Lookups, gap: &Gap, rule: RuleId) -> Vec<u32> {
    let mut first = lookups.yields.first.row(rule.index()).to_vec();
    for &(state, choice) in &gap.reductions {
        bits::intersect(
            &mut first,
            lookups.allowed_tokens(state).row(lookups.row_of(state, choice)),
        );
    }
    let mut tokens = bits::members(&first);
    tokens.truncate(ATTEMPTS);
    tokens
}

/// Checks that both parsers may make the reductions of `gap` and then `derivation`, when `next`
/// follows it. If so, returns the token that comes straight after the gap.
fn first_if_allowed(
    lookups: &Lookups,
    gap: &Gap,
    derivation: &[DerivationStep],
    next: TokenId,
) -> Option<TokenId> {
    let tokens: Vec<TokenId> = derivation.iter().filter_map(DerivationStep::token).collect();
    let ahead = |at: usize| tokens.get(at).copied().unwrap_or(next);
    let can_make = |&reader: &StateId| {
        let (mut stack, mut at) = (vec![reader], 0);
        derivation.iter().all(|&step| {
            let (state, choice) = advance(lookups, &mut stack, step);
            let token = ahead(at);
            at += usize::from(choice == Choice::Shift);
            lookups.allows(state, token, choice)
        })
    };
    let can_cross =
        gap.reductions.iter().all(|&(state, choice)| lookups.allows(state, ahead(0), choice));
    (can_cross && gap.readers.iter().all(can_make)).then_some(ahead(0))
}
