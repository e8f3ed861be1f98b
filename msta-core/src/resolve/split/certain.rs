//! The tokens that follow a goto in every context. Tracing a question back can stop at such a
//! token, since nothing deeper in the stack changes the answer.

use crate::grammar::Grammar;

use crate::automaton::{Automaton, ItemId, Lookaheads};
use crate::bits::{self, BitMatrix};

pub(super) struct Certain {
    pub by_goto: BitMatrix,
    /// For each rule, the tokens that are certain after every goto on it, such as the operators
    /// after an expression.
    pub by_rule: BitMatrix,
}

impl Certain {
    /// Starts from the tokens that follow in some context, and narrows them until nothing changes.
    pub fn new(grammar: &Grammar, automaton: &Automaton, lookaheads: &Lookaheads) -> Certain {
        let mut by_goto = BitMatrix::new(lookaheads.goto_count(), grammar.tokens.len());
        for goto in 0..lookaheads.goto_count() {
            by_goto.row_mut(goto).copy_from_slice(lookaheads.follow(goto));
        }
        let endings = endings(grammar, automaton, lookaheads);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (goto, endings) in endings.iter().enumerate() {
                let mut certain = lookaheads.read(goto).to_vec();
                for (_, outers) in endings {
                    let mut common = by_goto.row(outers[0]).to_vec();
                    for &outer in &outers[1..] {
                        bits::intersect(&mut common, by_goto.row(outer));
                    }
                    bits::union(&mut certain, &common);
                }
                changed |= by_goto.row(goto) != certain;
                by_goto.row_mut(goto).copy_from_slice(&certain);
            }
        }
        let mut by_rule = BitMatrix::new(grammar.rules.len(), grammar.tokens.len());
        for rule in 0..grammar.rules.len() {
            by_rule.row_mut(rule).fill(u64::MAX);
        }
        for state in automaton.state_ids() {
            for (index, (rule, _)) in automaton.states[state].gotos.iter().enumerate() {
                let certain = by_goto.row(lookaheads.goto_number(state, index));
                bits::intersect(by_rule.row_mut(rule.index()), certain);
            }
        }
        Certain { by_goto, by_rule }
    }
}

/// For each goto, the items that it can end, each with the gotos that the item's production may
/// have started from.
fn endings(
    grammar: &Grammar,
    automaton: &Automaton,
    lookaheads: &Lookaheads,
) -> Vec<Vec<(ItemId, Vec<usize>)>> {
    let mut endings: Vec<Vec<(ItemId, Vec<usize>)>> = vec![Vec::new(); lookaheads.goto_count()];
    lookaheads.relations(grammar, automaton, &mut |goto, item, outer| {
        let known = &mut endings[goto as usize];
        match known.iter_mut().find(|ending| ending.0.0 == item.0) {
            Some((_, outers)) => outers.push(outer as usize),
            None => known.push((item, vec![outer as usize])),
        }
    });
    endings
}
