//! Finds the states and tokens with several choices, and applies precedence to them.

use std::cmp::Ordering;

use crate::ast::Associativity;
use crate::grammar::{Grammar, TokenId};

use super::analysis::{Analysis, Branch, Choice, Contest, Decision};
use crate::automaton::{Automaton, Lookaheads};
use crate::bits;

/// Finds the contests of `automaton`. For now, the first survivor of each is its decision.
pub(super) fn find(grammar: &Grammar, automaton: Automaton) -> Analysis {
    let lookaheads = Lookaheads::new(grammar, &automaton);
    let is_reachable = vec![true; automaton.states.len()];
    let mut analysis =
        Analysis { automaton, lookaheads, is_reachable, contests: Vec::new(), trie: Vec::new() };
    for state in analysis.automaton.state_ids() {
        if !analysis.automaton.states[state].has_choice() {
            continue;
        }
        let mut seen = analysis.lookaheads.shifted(state).to_vec();
        let mut twice = vec![0; seen.len()];
        for index in 0..analysis.automaton.states[state].reductions.len() {
            bits::tally(&mut seen, &mut twice, analysis.lookaheads.reducing(state, index));
        }
        for &token in &bits::members(&twice) {
            let token = TokenId(token);
            let contenders = analysis.contenders(state, token);
            let survivors = apply_precedence(grammar, token, &contenders);
            let decision = survivors
                .first()
                .map_or(Decision::Reject, |&first| Decision::Branch(Branch::Take(first)));
            analysis.contests.push(Contest {
                state,
                token,
                contenders,
                survivors,
                guards: Vec::new(),
                decision,
                conflict: None,
                goes_to_longer_match: false,
            });
        }
    }
    analysis
}

/// Returns the choices that precedence leaves of `contenders`, which must be sorted.
///
/// As in Bison, each reduction in turn is compared with the shift, until one of them beats it.
pub fn apply_precedence(grammar: &Grammar, token: TokenId, contenders: &[Choice]) -> Vec<Choice> {
    let mut survivors = Vec::with_capacity(contenders.len());
    for &choice in contenders {
        let meeting = match (survivors.first(), choice) {
            (Some(Choice::Shift), Choice::Reduce(production)) => {
                grammar.precedence_of(production).zip(grammar.tokens[token].precedence)
            }
            _ => None,
        };
        match meeting.map(|(reduced, next)| (reduced.level.cmp(&next.level), next.associativity)) {
            None | Some((Ordering::Equal, Associativity::Unspecified)) => survivors.push(choice),
            Some((Ordering::Less, _) | (Ordering::Equal, Associativity::Right)) => {}
            Some((Ordering::Equal, Associativity::Nonassoc)) => return Vec::new(),
            Some((Ordering::Greater, _) | (Ordering::Equal, Associativity::Left)) => {
                survivors.remove(0);
                survivors.push(choice);
            }
        }
    }
    survivors
}
