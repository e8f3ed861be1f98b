//! Makes whole derivations of what a search has found, and checks a claimed ambiguity on tokens.
//!
//! The search leaves rules unexpanded and stops halfway through the input, so it cannot see all
//! that precedence forbids. Nothing is called ambiguous before [`witness`] has found a sentence.

use std::collections::HashSet;

use crate::grammar::{RuleId, Symbol, TokenId};

use super::atlas::Atlas;
use super::example::{Proof, Reading, Step};
use super::queue::Queue;
use crate::automaton::{ItemId, StateId};
use crate::bits;
use crate::resolve::Choice;

/// How many first tokens are tried for one leaf.
const ATTEMPTS: usize = 12;

/// Makes `step` on `stack`, and returns the state that did so with its choice.
fn advance(atlas: &Atlas, stack: &mut Vec<StateId>, step: Step) -> (StateId, Choice) {
    let state = stack[stack.len() - 1];
    let (symbol, choice) = match step {
        Step::Leaf(symbol) => (symbol, Choice::Shift),
        Step::Node(id) => {
            let production = &atlas.grammar.productions[id];
            stack.truncate(stack.len() - production.symbols.len());
            (Symbol::Rule(production.rule), Choice::Reduce(id))
        }
    };
    // `$accept` has no goto.
    if let Some(target) = atlas.analysis.automaton.states[stack[stack.len() - 1]].transition(symbol)
    {
        stack.push(target);
    }
    (state, choice)
}

/// The step that leads into `state`, which is no start state.
fn leaf_into(atlas: &Atlas, state: StateId) -> Step {
    Step::Leaf(atlas.analysis.automaton.states[state].symbol.expect("a transition leads here"))
}

/// The reading that builds `stack`, makes `steps`, and is not finished. Also returns its last
/// stack.
pub(super) fn begin(
    atlas: &Atlas,
    stack: &[StateId],
    choice: Choice,
    steps: &[Step],
) -> (Reading, Vec<StateId>) {
    let mut all = Vec::new();
    for &state in &stack[1..] {
        all.push(leaf_into(atlas, state));
    }
    all.extend_from_slice(steps);
    let mut last = stack.to_vec();
    for &step in steps {
        advance(atlas, &mut last, step);
    }
    (Reading { choice, steps: all, dot: stack.len() - 1 }, last)
}

/// A state on the lower part of a stack, on the way to the end of the input.
#[derive(Clone, Copy)]
struct Stage {
    height: usize,
    state: StateId,
    /// The stage before, and the item that was finished there.
    from: Option<(usize, ItemId)>,
}

/// The shortest steps from `stack` to the end. They start with one of `first`, unless it is empty.
pub(super) fn finish(
    atlas: &Atlas,
    stack: &[StateId],
    first: &[TokenId],
    steps: &mut usize,
) -> Option<Vec<Step>> {
    let (states, items) = (&atlas.analysis.automaton.states, &atlas.analysis.automaton.items);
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
                return Some(trace(atlas, &stages, from, !first.is_empty()));
            };
            queue.push(cost + atlas.owed(item), stages.len() as u32);
            stages.push(Stage { height: under + 1, state, from });
        }
    }
    None
}

fn trace(
    atlas: &Atlas,
    stages: &[Stage],
    mut from: Option<(usize, ItemId)>,
    has_shifted: bool,
) -> Vec<Step> {
    let automaton = &atlas.analysis.automaton;
    let mut steps = Vec::new();
    while let Some((index, item)) = from {
        let production = automaton.items.production(item);
        let rest = &atlas.grammar.productions[production].symbols[automaton.items.dot(item)..];
        steps.push(Step::Node(production));
        for &symbol in rest.iter().rev() {
            steps.push(Step::Leaf(symbol));
        }
        from = stages[index].from;
        if from.is_none() && has_shifted {
            steps.push(leaf_into(atlas, stages[index].state));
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

/// Tokens for the leaves of `readings`, on which the parser is free to make every step of both.
pub(super) fn witness(
    atlas: &Atlas,
    start: StateId,
    readings: &[Reading; 2],
    steps: &mut usize,
) -> Option<Proof> {
    let leaves = readings[0].leaves();
    let mut gaps = vec![Gap::default(); leaves.len() + 1];
    for reading in readings {
        let (mut stack, mut at) = (vec![start], 0);
        *steps += reading.steps.len();
        for &step in &reading.steps {
            match advance(atlas, &mut stack, step) {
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
        let mut attempt = |derivation: Vec<Step>| {
            *steps += 10 + 2 * derivation.len();
            Some((first_if_allowed(atlas, gap, &derivation, next)?, derivation))
        };
        let (first, derivation) = match leaf {
            Symbol::Token(_) => attempt(vec![Step::Leaf(leaf)]),
            Symbol::Rule(rule) => {
                let mut starting = |first| attempt(atlas.yields.derive(rule, first)?);
                starting(None).or_else(|| {
                    first_tokens(atlas, gap, rule)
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
fn first_tokens(atlas: &Atlas, gap: &Gap, rule: RuleId) -> Vec<u32> {
    let mut first = atlas.yields.first.row(rule.index()).to_vec();
    for &(state, choice) in &gap.reductions {
        bits::intersect(&mut first, atlas.permits(state).row(atlas.row_of(state, choice)));
    }
    let mut tokens = bits::members(&first);
    tokens.truncate(ATTEMPTS);
    tokens
}

/// The first token after `gap`, if both parsers can cross it and make `derivation` when `next`
/// follows.
fn first_if_allowed(
    atlas: &Atlas,
    gap: &Gap,
    derivation: &[Step],
    next: TokenId,
) -> Option<TokenId> {
    let mut tokens = Vec::new();
    for step in derivation {
        if let Step::Leaf(Symbol::Token(token)) = *step {
            tokens.push(token);
        }
    }
    let ahead = |at: usize| tokens.get(at).copied().unwrap_or(next);
    let can_make = |&reader: &StateId| {
        let (mut stack, mut at) = (vec![reader], 0);
        derivation.iter().all(|&step| {
            let (state, choice) = advance(atlas, &mut stack, step);
            let token = ahead(at);
            at += usize::from(choice == Choice::Shift);
            atlas.allows(state, token, choice)
        })
    };
    let can_cross =
        gap.reductions.iter().all(|&(state, choice)| atlas.allows(state, ahead(0), choice));
    (can_cross && gap.readers.iter().all(can_make)).then_some(ahead(0))
}
