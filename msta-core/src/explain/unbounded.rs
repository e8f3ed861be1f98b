//! Keeps `%la *` from hiding an ambiguity until run time.

use crate::grammar::{Grammar, Symbol, TokenId};

use super::example::{DerivationStep, Example};
use super::finder::Finder;
use crate::automaton::StateId;
use crate::resolve::{Analysis, Decision};

/// The steps for one contest in each round. Short searches go first, so that one hard contest
/// cannot keep the others from being searched.
pub(super) const ROUNDS: [usize; 2] = [3_000, 30_000];
/// The steps for all contests. A sound grammar may spend them on every build.
const TOTAL_STEPS: usize = 300_000;

/// The proofs that contests under `%la *` are ambiguous.
pub struct Ambiguities {
    pub(super) proofs: Vec<Example>,
}

impl Ambiguities {
    /// Searches each contest that the parser would follow at run time.
    pub fn find(grammar: &Grammar, analysis: &Analysis) -> Ambiguities {
        let mut unproved = Vec::new();
        for contest in &analysis.contests {
            if let Decision::Follow(choices) = &contest.decision {
                unproved.push((contest, choices));
            }
        }
        let mut proofs = Vec::new();
        if !unproved.is_empty() {
            let mut finder = Finder::new(grammar, analysis);
            for budget in ROUNDS {
                unproved.retain(|(contest, choices)| {
                    if finder.steps < TOTAL_STEPS
                        && let Some(proof) =
                            finder.ambiguity(contest, choices, budget).filter(is_input)
                    {
                        proofs.push(proof);
                        return false;
                    }
                    true
                });
            }
        }
        Ambiguities { proofs }
    }

    /// The state and token of each contest that was proved ambiguous.
    pub fn contests(&self) -> Vec<(StateId, TokenId)> {
        self.proofs.iter().map(Example::contest).collect()
    }
}

/// Whether the sentence of a proof can be typed: `error` is not input.
fn is_input(example: &Example) -> bool {
    let has_error = |steps: &Vec<DerivationStep>| {
        steps.contains(&DerivationStep::Leaf(Symbol::Token(TokenId::ERROR)))
    };
    example.proof.as_ref().is_none_or(|proof| !proof.iter().any(has_error))
}
