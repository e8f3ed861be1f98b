//! Runs an automaton on tokens to see whether it accepts them, with no tables and no actions.
//!
//! It follows every choice that precedence leaves. That stands for whatever lookahead, a guard or a
//! later fix may decide, so what it rejects, the finished parser rejects too.

use crate::automaton::StateId;
use crate::grammar::{Grammar, RuleKind, TokenId};
use crate::ids::id;
use crate::resolve::{Analysis, Branch, Choice, Decision, apply_precedence};

/// A whole input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Sentence {
    /// The index of its start symbol.
    pub start: usize,
    pub tokens: Vec<TokenId>,
}

id! {
    /// Equal stacks have the same id.
    StackId => Top
}

/// The top of a stack.
pub(super) struct Top {
    state: StateId,
    under: Option<StackId>,
    /// The stacks that are one state higher.
    above: Vec<(StateId, StackId)>,
    /// The last round of reductions that came to this stack.
    round: usize,
}

/// All the stacks of one search, and its budget.
pub(super) struct Stacks {
    tops: Vec<Top>,
    rounds: usize,
    pub steps: usize,
    limit: usize,
}

impl Stacks {
    pub fn new(grammar: &Grammar, limit: usize) -> Stacks {
        let start =
            |index| Top { state: StateId::new(index), under: None, above: Vec::new(), round: 0 };
        Stacks { tops: (0..grammar.starts.len()).map(start).collect(), rounds: 0, steps: 0, limit }
    }

    /// The stack on which the start symbol with this index begins.
    pub fn start(index: usize) -> StackId {
        StackId::new(index)
    }

    pub fn has_steps_left(&self) -> bool {
        self.steps < self.limit
    }

    /// The states of `stack`, from the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let (mut states, mut next) = (Vec::new(), Some(stack));
        while let Some(stack) = next {
            states.push(self.tops[stack].state);
            next = self.tops[stack].under;
        }
        states.reverse();
        states
    }

    fn push(&mut self, under: StackId, state: StateId) -> StackId {
        for &(known, stack) in &self.tops[under].above {
            if known.0 == state.0 {
                return stack;
            }
        }
        let stack = StackId::new(self.tops.len());
        self.tops[under].above.push((state, stack));
        self.tops.push(Top { state, under: Some(under), above: Vec::new(), round: 0 });
        stack
    }

    fn pop(&self, mut stack: StackId, mut count: usize) -> StackId {
        while count > 0 {
            stack = self.tops[stack].under.expect("a reduction pops only its own symbols");
            count -= 1;
        }
        stack
    }

    /// How often the state on top occurs among the top `count` states.
    fn repeats(&self, stack: StackId, count: usize) -> usize {
        let states = self.states(stack);
        states.iter().rev().take(count).filter(|&&state| state == self.tops[stack].state).count()
    }
}

/// What a recogniser does at a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtConflict {
    FollowAll,
    /// As under `%expect`: the decision of the analysis holds, which needs complete tries.
    TakeFirst,
}

#[derive(Clone, Copy)]
pub(super) struct Recogniser<'a> {
    /// Its precedence may differ from that with which `analysis` was made.
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub at_conflict: AtConflict,
}

impl Recogniser<'_> {
    /// Whether `tokens` are a sentence of the start symbol with this index. Returns `None` if the
    /// steps run out.
    pub fn accepts(&self, stacks: &mut Stacks, start: usize, tokens: &[TokenId]) -> Option<bool> {
        let input = [tokens, &[TokenId::END]].concat();
        let (mut alive, mut at) = (vec![Stacks::start(start)], 0);
        while !alive.is_empty() {
            alive = self.read(stacks, &alive, &input[at..])?;
            if at < tokens.len() {
                at += 1;
            } else if alive.iter().any(|&stack| self.is_final(stacks.tops[stack].state)) {
                return Some(true);
            }
        }
        Some(false)
    }

    fn is_final(&self, state: StateId) -> bool {
        let reductions = &self.analysis.automaton.states[state].reductions;
        reductions.iter().any(|&id| self.grammar.kind_of(id) == RuleKind::Accept)
    }

    /// The stacks that `from` become by reading the first token of `input`, in ascending order. The
    /// rest is lookahead. Returns `None` if the steps run out.
    pub fn read(
        &self,
        stacks: &mut Stacks,
        from: &[StackId],
        input: &[TokenId],
    ) -> Option<Vec<StackId>> {
        let shifted = self.shift(stacks, from, input)?;
        match self.grammar.tokens[input[0]].fallback {
            Some(name) if shifted.is_empty() => {
                self.shift(stacks, from, &[&[name], &input[1..]].concat())
            }
            _ => Some(shifted),
        }
    }

    /// Like [`Self::read`], but a soft keyword stays a keyword.
    fn shift(
        &self,
        stacks: &mut Stacks,
        from: &[StackId],
        input: &[TokenId],
    ) -> Option<Vec<StackId>> {
        stacks.rounds += 1;
        let round = stacks.rounds;
        // Each stack comes with the number of its states that this round has pushed.
        let (mut shifted, mut work) = (Vec::new(), Vec::new());
        for &stack in from {
            work.push((stack, 0_usize));
        }
        while let Some((stack, pushed)) = work.pop() {
            stacks.steps += 1;
            if !stacks.has_steps_left() {
                return None;
            }
            // Empty rules can pile up for ever, but each lap needs a later token to end it.
            let is_endless =
                pushed > input.len() && stacks.repeats(stack, pushed) > input.len() + 1;
            if std::mem::replace(&mut stacks.tops[stack].round, round) == round || is_endless {
                continue;
            }
            for choice in self.choices(stacks, stack, input)? {
                let Some(next) = self.make(stacks, stack, choice, input[0]) else { continue };
                match choice {
                    Choice::Shift => shifted.push(next),
                    Choice::Reduce(id) => {
                        let popped = self.grammar.productions[id].symbols.len();
                        work.push((next, pushed.saturating_sub(popped) + 1));
                    }
                }
            }
        }
        if shifted.len() > 1 {
            shifted.sort_unstable_by_key(|stack| stack.0);
            shifted.dedup();
        }
        Some(shifted)
    }

    /// The stack after `choice`. There is none after the reduction that accepts the input.
    fn make(
        &self,
        stacks: &mut Stacks,
        stack: StackId,
        choice: Choice,
        token: TokenId,
    ) -> Option<StackId> {
        let states = &self.analysis.automaton.states;
        let Choice::Reduce(id) = choice else {
            return Some(stacks.push(stack, states[stacks.tops[stack].state].shift(token)?));
        };
        let production = &self.grammar.productions[id];
        let under = stacks.pop(stack, production.symbols.len());
        Some(stacks.push(under, states[stacks.tops[under].state].goto(production.rule)?))
    }

    /// The choices to follow from `stack`.
    fn choices(
        &self,
        stacks: &mut Stacks,
        stack: StackId,
        input: &[TokenId],
    ) -> Option<Vec<Choice>> {
        let (state, token) = (stacks.tops[stack].state, input[0]);
        let Some(contest) = self.analysis.contest(state, token) else {
            return Some(self.analysis.choices(state, token));
        };
        let survivors = apply_precedence(self.grammar, token, &contest.contenders);
        let is_expected = self.at_conflict == AtConflict::TakeFirst && contest.conflict.is_some();
        let is_longest_match =
            self.grammar.is_scanner() && survivors.first() == Some(&Choice::Shift);
        let is_decided = (is_expected || is_longest_match) && survivors == contest.survivors;
        let (Decision::Branch(root), true) = (&contest.decision, is_decided) else {
            return Some(survivors);
        };
        // As at run time, what a trie picks is checked on the real stack.
        let (choice, peeked) = self.walk(*root, input);
        if peeked.len() > 1 && !self.can_read(stacks, stack, choice, peeked)? {
            return Some(survivors);
        }
        Some(contest.guards.iter().map(|&id| Choice::Reduce(id)).chain([choice]).collect())
    }

    /// The choice that a trie makes, and the tokens that it has looked at. If it needs more than
    /// `input`, the first choice that is left wins.
    fn walk<'i>(&self, mut branch: Branch, input: &'i [TokenId]) -> (Choice, &'i [TokenId]) {
        let mut peeked = 1;
        loop {
            let node = match branch {
                Branch::Take(choice) => return (choice, &input[..peeked]),
                Branch::Peek(node) => &self.analysis.trie[node],
            };
            let Some(&next) = input.get(peeked) else { return (node.choices[0], input) };
            let edge = node.edges.iter().find(|&&(token, _)| token == next);
            (branch, peeked) = (edge.map_or(node.otherwise, |&(_, branch)| branch), peeked + 1);
        }
    }

    /// Whether `tokens` can be read in some way that starts with `choice`.
    fn can_read(
        &self,
        stacks: &mut Stacks,
        stack: StackId,
        choice: Choice,
        tokens: &[TokenId],
    ) -> Option<bool> {
        let any_way = Recogniser { at_conflict: AtConflict::FollowAll, ..*self };
        let mut alive = Vec::from_iter(self.make(stacks, stack, choice, tokens[0]));
        for &token in &tokens[usize::from(choice == Choice::Shift)..] {
            alive = any_way.read(stacks, &alive, &[token])?;
        }
        Some(!alive.is_empty())
    }
}
