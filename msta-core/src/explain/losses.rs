//! Searches for a sentence that a fix would turn into a syntax error.
//!
//! A fix takes choices away from the parser, and some sentence may need one of them. The search
//! first tries one short sentence for each such choice. Then it reads all short inputs with both
//! parsers, the one before the fix and the one after it, from the start and from each of those
//! choices. Wherever the two differ, it ends the input in the shortest way and tries that.
//!
//! A sentence that it returns is lost for certain. If it returns none, a longer one may still be.

use std::collections::{BTreeMap, HashSet};

use crate::grammar::{Symbol, TokenId};
use crate::resolve::{Choice, Contest, apply_precedence};

use super::example::DerivationStep;
use super::finder::Finder;
use super::lookups::Lookups;
use super::queue::Queue;
use super::recogniser::{AtConflict, Recogniser, Sentence, StackId, Stacks};
use super::sentence::finish;

/// The most steps for one fix.
pub(super) const MAX_STEPS: usize = 60_000;
/// A longer sentence is not tried, since nobody would read it.
const MAX_TOKENS: usize = 100;

/// A choice that the parser may no longer have after the fix.
pub(super) type Removed<'a> = (&'a Contest, Choice);

/// The choices that `fixed` takes away from the conflicts of its analysis, the likeliest to be
/// missed first.
pub(super) fn removed_choices<'a>(fixed: Recogniser<'a>) -> Vec<Removed<'a>> {
    let mut removed = Vec::new();
    for (contest, _) in fixed.analysis.conflicts() {
        let mut kept = apply_precedence(fixed.grammar, contest.token, &contest.contenders);
        if fixed.at_conflict == AtConflict::TakeFirst {
            kept.truncate(1);
        }
        let lost = contest.survivors.iter().filter(|choice| !kept.contains(choice));
        // Where `%nonassoc` leaves no choice a loss is all but certain, so those go first.
        removed.extend(lost.map(|&choice| (!kept.is_empty(), (contest, choice))));
    }
    // Next come the choices with a state or a token that has not had its turn.
    let (mut by_state, mut by_token) = (BTreeMap::new(), BTreeMap::new());
    let mut ordered = Vec::new();
    for (has_rival, (contest, choice)) in removed {
        let of_state: &mut usize = by_state.entry(contest.state.0).or_default();
        let of_token: &mut usize = by_token.entry(contest.token.0).or_default();
        ordered.push(((has_rival, *of_state.min(of_token)), (contest, choice)));
        (*of_state, *of_token) = (*of_state + 1, *of_token + 1);
    }
    ordered.sort_by_key(|&(order, _)| order);
    ordered.into_iter().map(|(_, choice)| choice).collect()
}

/// Returns a sentence that the grammar of `finder` allows and `fixed` rejects, if about `budget`
/// steps find one.
pub(super) fn find(
    finder: &Finder,
    fixed: Recogniser,
    removed: &[Removed],
    budget: usize,
) -> Option<Sentence> {
    let Lookups { grammar, analysis, .. } = finder.lookups;
    let mut search = Search {
        lookups: &finder.lookups,
        original: Recogniser { grammar, analysis, at_conflict: AtConflict::FollowAll },
        fixed,
        stacks: Stacks::new(grammar, budget),
        prefixes: Vec::new(),
        queue: Queue::default(),
        seen: HashSet::new(),
        tried: HashSet::new(),
    };
    let mut beginnings = Vec::new();
    for &(contest, choice) in removed {
        if search.stacks.steps > budget / 2 {
            break;
        }
        if let Some((mut sentence, dot)) =
            finder.sentence(contest, choice, &mut search.stacks.steps)
        {
            if let Some(lost) = search.try_sentence(sentence.clone()) {
                return Some(lost);
            }
            sentence.tokens.truncate(dot + 1);
            beginnings.push(sentence);
        }
    }
    for start in 0..grammar.starts.len() {
        search.begin_with(Sentence { start, tokens: Vec::new() });
    }
    for beginning in beginnings {
        if search.stacks.steps < budget / 4 * 3 {
            search.begin_with(beginning);
        }
    }
    search.run()
}

/// The beginning of an input, and where it takes the two parsers.
#[derive(Clone)]
struct Prefix {
    read: Sentence,
    /// One of the stacks that the original parser can have.
    original: StackId,
    /// All that the fixed parser can have.
    fixed: Vec<StackId>,
}

struct Search<'s> {
    lookups: &'s Lookups<'s>,
    original: Recogniser<'s>,
    fixed: Recogniser<'s>,
    stacks: Stacks,
    prefixes: Vec<Prefix>,
    /// Indices of `prefixes`, by the number of tokens that the search has added.
    queue: Queue,
    seen: HashSet<(StackId, Vec<StackId>)>,
    tried: HashSet<Sentence>,
}

impl Search<'_> {
    /// Queues the ways to read `read`. Like the other methods, it returns `None` once the steps
    /// have run out.
    fn begin_with(&mut self, read: Sentence) -> Option<()> {
        let mut originals = vec![Stacks::start(read.start)];
        let mut fixed = originals.clone();
        for at in 0..read.tokens.len() {
            originals = self.original.read(&mut self.stacks, &originals, &read.tokens[at..])?;
            fixed = self.fixed.read(&mut self.stacks, &fixed, &read.tokens[at..])?;
        }
        for original in originals {
            self.add(0, Prefix { read: read.clone(), original, fixed: fixed.clone() });
        }
        Some(())
    }

    fn add(&mut self, cost: u32, prefix: Prefix) {
        const STEPS: usize = 3;
        self.stacks.steps += STEPS;
        if self.seen.insert((prefix.original, prefix.fixed.clone())) {
            self.queue.push(cost, self.prefixes.len() as u32);
            self.prefixes.push(prefix);
        }
    }

    fn run(&mut self) -> Option<Sentence> {
        while self.stacks.has_steps_left() {
            let (cost, index) = self.queue.pop()?;
            let prefix = self.prefixes[index as usize].clone();
            if !prefix.fixed.contains(&prefix.original)
                && let Some(sentence) = self.complete(&prefix)
                && let Some(lost) = self.try_sentence(sentence)
            {
                return Some(lost);
            }
            for token in (0..self.lookups.grammar.tokens.len()).map(TokenId::new) {
                let originals =
                    self.original.read(&mut self.stacks, &[prefix.original], &[token])?;
                if originals.is_empty() || token == TokenId::ERROR {
                    continue;
                }
                if token == TokenId::END {
                    match self.try_sentence(prefix.read.clone()) {
                        Some(lost) => return Some(lost),
                        None => continue,
                    }
                }
                let fixed = self.fixed.read(&mut self.stacks, &prefix.fixed, &[token])?;
                let mut read = prefix.read.clone();
                read.tokens.push(token);
                for original in originals {
                    self.add(
                        cost + 1,
                        Prefix { read: read.clone(), original, fixed: fixed.clone() },
                    );
                }
            }
        }
        None
    }

    /// Ends the input in the shortest way that the rules allow. Precedence may forbid it.
    fn complete(&mut self, prefix: &Prefix) -> Option<Sentence> {
        let states = self.stacks.states(prefix.original);
        let mut sentence = prefix.read.clone();
        for step in finish(self.lookups, &states, &[], &mut self.stacks.steps)? {
            let derivation = match step {
                DerivationStep::Leaf(Symbol::Rule(rule)) => {
                    self.lookups.yields.derive(rule, None)?
                }
                _ => vec![step],
            };
            self.stacks.steps += derivation.len();
            sentence.tokens.extend(derivation.iter().filter_map(DerivationStep::token));
        }
        Some(sentence)
    }

    /// Returns `sentence` if it is lost.
    fn try_sentence(&mut self, mut sentence: Sentence) -> Option<Sentence> {
        sentence.tokens.retain(|&token| token != TokenId::END);
        let Sentence { start, tokens } = &sentence;
        let is_lost = tokens.len() <= MAX_TOKENS
            && !tokens.contains(&TokenId::ERROR)
            && self.tried.insert(sentence.clone())
            && !self.fixed.accepts(&mut self.stacks, *start, tokens)?
            && self.original.accepts(&mut self.stacks, *start, tokens)?;
        is_lost.then_some(sentence)
    }
}
