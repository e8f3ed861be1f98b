//! Writes the sets by which an error decides whether a `%describe` applies.

use crate::automaton::StateId;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::resolve::Analysis;

/// `states` are those of the tables, in order.
pub(super) fn encode(grammar: &Grammar, analysis: &Analysis, states: &[StateId]) -> Vec<u8> {
    let mut bytes = Vec::new();
    if grammar.descriptions.is_empty() {
        return bytes;
    }
    let firsts = analysis.automaton.items.first_tokens(grammar);
    for &(symbol, _) in &grammar.descriptions {
        let leaders = leaders(grammar, &analysis.automaton.items.nullable, symbol);
        let can_be_first = |index: usize| {
            leaders.iter().any(|&leader| match leader {
                Symbol::Token(token) => token.index() == index && token != TokenId::ERROR,
                Symbol::Rule(rule) => {
                    index > TokenId::ERROR.index() && firsts.contains(rule.index(), index)
                }
            })
        };
        let can_start_in = |at: usize| {
            let state = &analysis.automaton.states[states[at]];
            leaders.iter().any(|&leader| state.transition(leader).is_some())
        };
        add_set(&mut bytes, grammar.tokens.len(), &can_be_first);
        add_set(&mut bytes, states.len(), &can_start_in);
    }
    bytes
}

/// `symbol` itself, or if it has been inlined, the symbols that its alternatives can start with.
fn leaders(grammar: &Grammar, nullable: &[bool], symbol: Symbol) -> Vec<Symbol> {
    let can_be_empty = |it: &&Symbol| matches!(it, Symbol::Rule(rule) if nullable[rule.index()]);
    let bodies = grammar.inlined_bodies.iter().filter(|(rule, _)| Symbol::Rule(*rule) == symbol);
    let leading = bodies
        .flat_map(|(_, body)| body.iter().take(body.iter().take_while(can_be_empty).count() + 1));
    leading.copied().chain([symbol]).collect()
}

fn add_set(bytes: &mut Vec<u8>, size: usize, has: &dyn Fn(usize) -> bool) {
    const BITS: usize = u8::BITS as usize;
    let start = bytes.len();
    bytes.resize(start + size.div_ceil(BITS), 0);
    for member in (0..size).filter(|&member| has(member)) {
        bytes[start + member / BITS] |= 1 << (member % BITS);
    }
}
