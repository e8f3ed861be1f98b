//! Looks deeper than one token, for the contests that need it and only as far as each input needs.
//!
//! Each choice is followed over every token that two of them can take, and the result is a trie
//! of lookahead. These are the sets of LALR(k): precedence does not narrow them.

use crate::grammar::{Grammar, ProductionId, TokenId};

use super::analysis::{Branch, Choice, Conflict, TrieNode, reductions};
use super::stacks::{Frontier, Stacks};
use super::ties::TiePolicy;
use super::trie::Trie;
use crate::automaton::{Automaton, Lookaheads, StateId};
use crate::bits;
use std::collections::BTreeSet;

/// The budgets of one contest and of all of them. A step is about one link of the stack graph.
const CONTEST_STEPS: usize = 4_000_000;
pub(super) const TOTAL_STEPS: usize = 12_000_000;
/// Keeping a tied string costs as much as this many steps, which bounds the memory for them.
const STEPS_PER_KEPT_TIE: usize = 50;

/// How much of the lookahead a search has to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Stop at the first tie. If there is none, the trie is complete.
    FirstTie,
    /// Go on until the numbers of conflicts are known.
    Counts,
    /// Build a complete trie, even if there are ties.
    Trie,
    /// Also list every string on which choices tie.
    EveryTie,
}

/// What the search of one contest found.
pub struct Outcome {
    pub branch: Branch,
    pub conflict: Option<Conflict>,
    /// Under [`Aim::EveryTie`], each string with the choices that tie on it.
    pub ties: Vec<(Vec<TokenId>, Vec<Choice>)>,
}

impl Outcome {
    /// All of `choices` tie on `token`.
    fn tied(token: TokenId, choices: &[Choice]) -> Outcome {
        Outcome {
            branch: Branch::Take(choices[0]),
            conflict: Some(Conflict::among(choices, &[token])),
            ties: vec![(vec![token], choices.to_vec())],
        }
    }

    fn out_of_steps(token: TokenId, choices: &[Choice]) -> Outcome {
        let conflict = Conflict { gave_up: true, ..Conflict::among(choices, &[token]) };
        Outcome { conflict: Some(conflict), ..Outcome::tied(token, choices) }
    }
}

/// Searches the lookahead of one contest after another, on a budget that they share.
pub struct DeepSearcher<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    /// Built when the first contest needs it.
    stacks: Option<Stacks<'a>>,
    /// A cache of the stacks after each reduction of the latest state, which its contests share.
    reduced: (StateId, Vec<(ProductionId, Frontier)>),
    trie: Trie,
    /// The count of steps at which searches give up.
    budget: usize,
}

/// One search under way.
struct Descent<'s, 'a> {
    grammar: &'a Grammar,
    lookaheads: &'a Lookaheads,
    stacks: &'s mut Stacks<'a>,
    trie: &'s mut Trie,
    aim: Aim,
    depth: usize,
    last_step: usize,
    contenders: usize,
    string: Vec<TokenId>,
    conflict: Option<Conflict>,
    /// The reductions that lose a tie to an earlier one.
    losers: BTreeSet<ProductionId>,
    ties: Vec<(Vec<TokenId>, Vec<Choice>)>,
    is_done: bool,
}

impl<'a> DeepSearcher<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, lookaheads: &'a Lookaheads) -> Self {
        let reduced = (StateId(0), Vec::new());
        DeepSearcher {
            grammar,
            automaton,
            lookaheads,
            stacks: None,
            reduced,
            trie: Trie::default(),
            budget: TOTAL_STEPS,
        }
    }

    /// Lets the searches from now on take `steps` in all. One that runs out reports that it gave
    /// up.
    pub fn set_budget(&mut self, steps: usize) {
        self.budget = self.stacks.as_ref().map_or(0, |stacks| stacks.steps) + steps;
    }

    pub fn into_trie(self) -> Vec<TrieNode> {
        self.trie.into_nodes()
    }

    /// Tells apart `choices`, which `state` has for `token`, by up to `depth` tokens.
    pub fn search(
        &mut self,
        state: StateId,
        token: TokenId,
        choices: &[Choice],
        depth: usize,
        aim: Aim,
    ) -> Outcome {
        if depth == 1 {
            return Outcome::tied(token, choices);
        }
        let stacks = self
            .stacks
            .get_or_insert_with(|| Stacks::new(self.grammar, self.automaton, self.lookaheads));
        let last_step = self.budget.min(stacks.steps + CONTEST_STEPS);
        if stacks.steps >= last_step {
            return Outcome::out_of_steps(token, choices);
        }
        if self.reduced.0 != state {
            self.reduced = (state, Vec::new());
            stacks.forget(0);
        }
        let mut frontiers = Vec::new();
        for &choice in choices {
            let Choice::Reduce(production) = choice else {
                frontiers.push(vec![state.0]);
                continue;
            };
            let known = &mut self.reduced.1;
            let index = known.iter().position(|entry| entry.0 == production).unwrap_or(known.len());
            if index == known.len() {
                known.push((production, stacks.after_reducing(state, production)));
            }
            frontiers.push(known[index].1.clone());
        }
        let mut descent = Descent {
            grammar: self.grammar,
            lookaheads: self.lookaheads,
            stacks,
            trie: &mut self.trie,
            aim,
            depth,
            last_step,
            contenders: choices.len(),
            string: Vec::new(),
            conflict: None,
            losers: BTreeSet::new(),
            ties: Vec::new(),
            is_done: false,
        };
        let branch = descent.take(token, choices, &frontiers.iter().collect::<Vec<_>>());
        let is_enough = descent.conflict.is_some() && matches!(aim, Aim::FirstTie | Aim::Counts);
        if descent.stacks.steps > last_step && !is_enough {
            return Outcome::out_of_steps(token, choices);
        }
        Outcome { branch, conflict: descent.conflict, ties: descent.ties }
    }
}

impl Descent<'_, '_> {
    /// Returns what to do if `token` is next. Each of `choices` can shift it from its own frontier.
    fn take(&mut self, token: TokenId, choices: &[Choice], frontiers: &[&Frontier]) -> Branch {
        self.is_done |= self.stacks.steps > self.last_step;
        if choices.len() == 1 || self.is_done {
            return Branch::Take(choices[0]);
        }
        self.string.push(token);
        let mark = self.stacks.mark();
        let branch = if self.string.len() == self.depth
            || token == TokenId::END
            || self.are_inseparable(token, frontiers)
        {
            self.tie(choices)
        } else {
            let mut shifted = Vec::new();
            for frontier in frontiers {
                shifted.push(self.stacks.after_shifting(frontier, token));
            }
            self.peek(choices, &shifted)
        };
        self.stacks.forget(mark);
        self.string.pop();
        branch
    }

    /// Returns true if, after `token`, the stacks of each choice include all those of the next
    /// choice. Then no depth of lookahead can tell them apart.
    fn are_inseparable(&mut self, token: TokenId, frontiers: &[&Frontier]) -> bool {
        // The stacks are those of merged contexts. `%lr` may still separate the contexts, and needs
        // the tied strings for that.
        if self.aim == Aim::EveryTie {
            return false;
        }
        let mut tops = Vec::new();
        for frontier in frontiers {
            tops.push(self.stacks.just_shifted(frontier, token));
        }
        (1..tops.len()).all(|at| self.stacks.covers(&tops[at - 1], &tops[at]))
    }

    /// Records that `choices` tie on the current string. The first of them wins.
    fn tie(&mut self, choices: &[Choice]) -> Branch {
        self.stacks.steps += 1;
        let tied = Conflict::among(choices, &self.string);
        let conflict = self.conflict.get_or_insert_with(|| tied.clone());
        self.losers.extend(reductions(choices).skip(1));
        for choice in choices {
            if let Err(at) = conflict.choices.binary_search(choice) {
                conflict.choices.insert(at, *choice);
            }
        }
        conflict.shift_reduce |= tied.shift_reduce;
        conflict.reduce_reduce = self.losers.len();
        match self.aim {
            Aim::FirstTie => self.is_done = true,
            Aim::Counts => self.is_done = choices.len() == self.contenders,
            Aim::Trie => {}
            Aim::EveryTie => {
                self.stacks.steps += STEPS_PER_KEPT_TIE;
                self.ties.push((self.string.clone(), choices.to_vec()));
            }
        }
        Branch::Take(choices[0])
    }

    /// Branches on the next token, among those that some choice can take.
    fn peek(&mut self, choices: &[Choice], frontiers: &[Frontier]) -> Branch {
        let (mut next, mut any) = (Vec::new(), vec![0; self.grammar.tokens.len().div_ceil(64)]);
        for (index, frontier) in frontiers.iter().enumerate() {
            next.push(self.next_tokens(frontier));
            bits::union(&mut any, &next[index]);
        }
        if TiePolicy::of(self.grammar).shifts_at_once(self.grammar, choices, &next) {
            return Branch::Take(Choice::Shift);
        }
        bits::remove(&mut any, TokenId::ERROR.index());
        let mut edges = Vec::new();
        for &token in &bits::members(&any) {
            self.stacks.steps += 2;
            let (mut takers, mut theirs) = (Vec::new(), Vec::new());
            for index in 0..choices.len() {
                if bits::contains(&next[index], token as usize) {
                    takers.push(choices[index]);
                    theirs.push(&frontiers[index]);
                }
            }
            edges.push((TokenId(token), self.take(TokenId(token), &takers, &theirs)));
        }
        self.trie.node(edges, choices)
    }

    fn next_tokens(&mut self, frontier: &Frontier) -> Vec<u64> {
        let mut tokens = vec![0; self.grammar.tokens.len().div_ceil(64)];
        self.stacks.steps += frontier.len();
        for &node in frontier {
            bits::union(&mut tokens, self.lookaheads.shifted(self.stacks.state(node)));
        }
        tokens
    }
}
