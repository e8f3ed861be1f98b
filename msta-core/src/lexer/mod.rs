//! Turns the token patterns of one mode into a minimal automaton for longest match.
//!
//! The stages are `expression` (a checked tree over sets of characters), `nfa`, `subsets` and
//! `minimize`. Transitions are on the classes of an [`Alphabet`] and not on bytes of UTF-8, so a
//! large Unicode class costs no more states than a single letter does. Before all that,
//! `parts` writes out named parts. After it, `contests` prepares for patterns that have conditions.

mod contests;
mod dfa;
mod errors;
mod expression;
mod keywords;
mod limits;
mod minimize;
mod nfa;
mod parts;
mod pattern;
mod sparse;
mod subsets;
mod unicode;

use crate::alphabet::{Alphabet, Unit};
use crate::diagnostic::Diagnostic;
pub use contests::Contests;
pub use dfa::{Dfa, DfaState, PackedDfa};
use errors::Fault;
use expression::Sets;
pub use keywords::lost_keywords;
use limits::Limit;
use nfa::Nfa;
pub use parts::Parts;
pub use pattern::{Pattern, Spelling};
pub use sparse::SparseDfa;
use subsets::{Blame, Subsets};

/// Builds the automaton, or reports the patterns that are at fault, in their order.
/// Of two patterns that match the same text, a literal wins, and then the earlier one.
pub fn build(patterns: &[Pattern], unit: Unit) -> Result<Dfa, Vec<Diagnostic>> {
    let mut faults = vec![None; patterns.len()];
    let mut sets = Sets::default();
    let mut nfa = Nfa::default();
    for (index, pattern) in patterns.iter().enumerate() {
        let read = expression::read(&pattern.spelling, unit, &mut sets);
        let added = read.and_then(|expression| nfa.add(index, &expression));
        faults[index] = added.err();
        if let Some(Fault::TooMuchInAll(_)) = faults[index] {
            // Every later pattern would draw the same error.
            return Err(errors::report(patterns, &faults, unit));
        }
    }
    let alphabet = Alphabet::new(unit, &sets.into_ranges());
    if alphabet.class_count() > limits::CLASSES {
        faults[patterns.len() - 1].get_or_insert(Fault::TooMuchInAll(Limit::Classes));
        return Err(errors::report(patterns, &faults, unit));
    }
    match determinize(patterns, &nfa, &alphabet, &mut faults) {
        Some(subsets) if faults.iter().all(Option::is_none) => {
            Ok(minimize::minimize(&subsets.next, &subsets.winners, subsets.verdicts, alphabet))
        }
        _ => Err(errors::report(patterns, &faults, unit)),
    }
}

/// Runs the subset construction on the patterns without a fault, and adds the faults that it finds.
/// A pattern that is too large is set aside while steps remain, so that the rest are still checked.
fn determinize(
    patterns: &[Pattern],
    nfa: &Nfa,
    alphabet: &Alphabet,
    faults: &mut [Option<Fault>],
) -> Option<Subsets> {
    let mut steps = 0;
    while steps < limits::STEPS / 2 {
        let sound: Vec<usize> =
            (0..patterns.len()).filter(|&index| faults[index].is_none()).collect();
        let mut subsets = Subsets::new(nfa, &sound);
        let Err(limit) = subsets.explore(patterns, nfa, alphabet) else {
            for (index, fault) in subsets.losers(&sound, alphabet) {
                let is_allowed = patterns[index].is_shared && matches!(fault, Fault::Shadowed(_));
                faults[index] = Some(fault).filter(|_| !is_allowed);
            }
            return Some(subsets);
        };
        let Blame { pattern: index, is_sole_cause } = subsets.blame(nfa, patterns.len());
        if !is_sole_cause {
            faults[index] = Some(Fault::TooMuchInAll(limit));
            break;
        }
        faults[index] = Some(Fault::TooLarge(limit));
        steps += subsets.steps;
    }
    None
}
