//! Keeps `%la *` from hiding an ambiguity until run time.

use crate::grammar::{Grammar, Symbol, TokenId};

use super::example::{Example, Step};
use super::finder::Finder;
use crate::resolve::{Analysis, Branch, Conflict, Decision};

/// The budgets of one contest in each round, and of all. A sound grammar pays them on every build.
pub(super) const ROUNDS: [usize; 2] = [3_000, 30_000];
const TOTAL_STEPS: usize = 300_000;

/// Turns each contest that would be followed at run time, and is proved ambiguous, into a conflict.
/// Returns the proofs.
pub(super) fn expose(grammar: &Grammar, analysis: &mut Analysis) -> Vec<Example> {
    let mut open = Vec::new();
    for (index, contest) in analysis.contests.iter().enumerate() {
        if let Decision::Follow(choices) = &contest.decision {
            open.push((index, choices.clone(), None));
        }
    }
    if open.is_empty() {
        return Vec::new();
    }
    let mut finder = Finder::new(grammar, analysis);
    for &budget in &ROUNDS {
        for (index, choices, proof) in &mut open {
            if proof.is_none() && finder.steps < TOTAL_STEPS {
                let example = finder.ambiguity(&analysis.contests[*index], choices, budget);
                *proof = example.filter(is_input);
            }
        }
    }
    let mut proofs = Vec::new();
    for (index, choices, proof) in open {
        let Some(proof) = proof else { continue };
        let contest = &mut analysis.contests[index];
        contest.conflict = Conflict::among(&choices, &[contest.token]).as_counted_in(grammar);
        contest.decision = Decision::Branch(Branch::Take(choices[0]));
        proofs.push(proof);
    }
    proofs
}

/// Whether the sentence of a proof can be typed: `error` is not input.
fn is_input(example: &Example) -> bool {
    let has_error = |steps: &Vec<Step>| steps.contains(&Step::Leaf(Symbol::Token(TokenId::ERROR)));
    example.proof.as_ref().is_none_or(|proof| !proof.iter().any(has_error))
}
