//! Finds the examples for conflicts, within a budget of steps.

use crate::grammar::{Grammar, Symbol, TokenId};

use super::example::{DerivationStep, Example, Proof, Reading};
use super::lookups::Lookups;
use super::recogniser::Sentence;
use super::search::{Goal, Run, Search};
use super::sentence::{begin, find_sentence, finish};
use crate::automaton::StateId;
use crate::resolve::{Analysis, Choice, Contest};

/// The most pairs of one contest's choices that are searched.
const MAX_PAIRS: usize = 6;
/// The budget for finding a way to read a few given tokens, which is usually found at once.
const TIE_STEPS: usize = 30_000;

pub(super) struct Finder<'a> {
    pub lookups: Lookups<'a>,
    /// All the steps so far.
    pub steps: usize,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Finder { lookups: Lookups::new(grammar, analysis), steps: 0 }
    }

    /// Proves that two of `choices` can parse one sentence, in about `budget` steps.
    pub fn ambiguity(
        &mut self,
        contest: &Contest,
        choices: &[Choice],
        budget: usize,
    ) -> Option<Example> {
        if !contest.guards.is_empty() {
            return None;
        }
        let count = choices.len();
        let pairs = MAX_PAIRS.min(count * (count - 1) / 2);
        let (mut one, mut other) = (0, 1);
        for _ in 0..pairs {
            let example = self.merge(contest, [choices[one], choices[other]], budget / pairs);
            if example.is_some() {
                return example;
            }
            (one, other) = if other + 1 < count { (one, other + 1) } else { (one + 1, one + 2) };
        }
        None
    }

    /// Searches for a sentence that both `choices` can parse.
    fn merge(&mut self, contest: &Contest, choices: [Choice; 2], budget: usize) -> Option<Example> {
        let (state, string) = (contest.state, [contest.token]);
        let mut search = Search::new(&self.lookups, state, choices, &string, Goal::Merge);
        let (mut checking, mut proof) = (0, None);
        while proof.is_none()
            && let Some(run) = search.next(budget.saturating_sub(checking))
        {
            proof =
                run.stacks.iter().find_map(|stack| self.prove(&run, stack, choices, &mut checking));
        }
        self.steps += search.steps() + checking;
        proof.map(|(readings, proof)| Example {
            state,
            string: string.to_vec(),
            readings,
            proof: Some(proof),
        })
    }

    /// Completes a run whose stacks have merged to two derivations of one sentence. It tries a few
    /// ways to end the input, since precedence may forbid some.
    fn prove(
        &self,
        run: &Run,
        stack: &[StateId],
        choices: [Choice; 2],
        steps: &mut usize,
    ) -> Option<([Reading; 2], Proof)> {
        const ENDINGS: usize = 3;
        const FIRST_TOKENS: usize = 40;
        let (one, merged) = begin(&self.lookups, stack, choices[0], &run.steps[0]);
        let (other, _) = begin(&self.lookups, stack, choices[1], &run.steps[1]);
        let mut next = run.next[..run.next.len().min(FIRST_TOKENS)].to_vec();
        if next.len() > 1 {
            next.retain(|&token| token != TokenId::ERROR);
        }
        for _ in 0..ENDINGS.min(next.len()) {
            let ending = finish(&self.lookups, &merged, &next, steps)?;
            let mut readings = [one.clone(), other.clone()];
            for reading in &mut readings {
                reading.steps.extend_from_slice(&ending);
            }
            if let Some(proof) = find_sentence(&self.lookups, stack[0], &readings, steps) {
                return Some((readings, proof));
            }
            next.retain(|&token| ending[0] != DerivationStep::Leaf(Symbol::Token(token)));
        }
        None
    }

    /// Two inputs that are the same up to the end of `string`, and need different choices.
    pub fn tie(
        &mut self,
        state: StateId,
        choices: [Choice; 2],
        string: &[TokenId],
    ) -> Option<Example> {
        let mut search = Search::new(&self.lookups, state, choices, string, Goal::Tie);
        let run = search.next(TIE_STEPS);
        self.steps += search.steps();
        let run = run?;
        let mut reading = |side: usize| {
            let (mut reading, stack) =
                begin(&self.lookups, run.stacks.first()?, choices[side], &run.steps[side]);
            reading.steps.extend_from_slice(&finish(&self.lookups, &stack, &[], &mut self.steps)?);
            Some(reading)
        };
        Some(Example {
            state,
            string: string.to_vec(),
            readings: [reading(0)?, reading(1)?],
            proof: None,
        })
    }

    /// A short sentence that can be parsed with `choice` at `contest`, and the number of its tokens
    /// before that point. The work is added to `steps`.
    pub fn sentence(
        &self,
        contest: &Contest,
        choice: Choice,
        steps: &mut usize,
    ) -> Option<(Sentence, usize)> {
        const SEARCH_STEPS: usize = 3_000;
        let string = [contest.token];
        let mut search = Search::new(&self.lookups, contest.state, [choice; 2], &string, Goal::Tie);
        let run = search.next(SEARCH_STEPS);
        *steps += search.steps();
        let run = run?;
        let stack = run.stacks.first()?;
        let (mut reading, after) = begin(&self.lookups, stack, choice, &run.steps[0]);
        reading.steps.extend(finish(&self.lookups, &after, &[], steps)?);
        let dot = reading.dot;
        let leaves = find_sentence(&self.lookups, stack[0], &[reading], steps)?;
        let tokens_of = |leaves: &[Vec<DerivationStep>]| -> Vec<TokenId> {
            leaves.iter().flatten().filter_map(DerivationStep::token).collect()
        };
        let sentence = Sentence { start: stack[0].index(), tokens: tokens_of(&leaves) };
        Some((sentence, tokens_of(&leaves[..dot]).len()))
    }

    /// For each choice, an input that needs it before `string`. They may start differently.
    pub fn apart(
        &mut self,
        state: StateId,
        choices: [Choice; 2],
        string: &[TokenId],
    ) -> Option<Example> {
        let mut example = self.tie(state, [choices[0]; 2], string)?;
        let [reading, _] = self.tie(state, [choices[1]; 2], string)?.readings;
        example.readings[1] = reading;
        Some(example)
    }
}
