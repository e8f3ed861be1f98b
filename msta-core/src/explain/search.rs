//! Runs two parsers from a conflict, one for each choice, over the same symbols.
//!
//! If their stacks ever become equal, what they have read has two derivations. The idea is that of
//! Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015), and as there
//! the input is made up along the way, with rules left unexpanded. It departs from theirs in that
//! the stacks hold states and not items, so that no production is guessed before it ends, and in
//! that it obeys precedence. The search is best-first, by the length that the example will have.

use std::collections::{HashMap, HashSet};

use crate::grammar::{ProductionId, Symbol, TokenId};

use super::cells::{Cells, FIRST_CELL, Stack, UNMOVED};
use super::contexts::{ContextId, Contexts};
use super::example::DerivationStep;
use super::lookups::{FIRST_REDUCTION_ROW, Lookups, SHIFT_ROW};
use super::queue::Queue;
use super::yields::ERROR_COST;
use crate::automaton::StateId;
use crate::bits;
use crate::resolve::Choice;

/// What a symbol of the example costs. An empty reduction costs 1.
const SYMBOL_COST: u32 = 4;
/// What starting a search is charged, so that many tiny searches still use up a budget.
const SETUP_STEPS: usize = 20;

/// The two parsers at one point of the search. Between two symbols, the first makes all its
/// reductions, and then the second.
#[derive(Clone, Copy, Default)]
struct Pair {
    context: ContextId,
    stacks: [Stack; 2],
    /// The parser that moves next.
    turn: usize,
    /// The offset in `sets` of the tokens that may come next, given the moves since the last
    /// symbol.
    next: usize,
    /// The number of symbols after the dot.
    read: usize,
    cost: u32,
    /// The pair that this one came from, and the step between them.
    parent: usize,
    step: Option<DerivationStep>,
    was_delayed: bool,
    task: Task,
}

/// What to do with a pair when it leaves the queue. Moves with hundreds of outcomes are queued as
/// tasks of their own, so that they are made only if nothing cheaper is left.
#[derive(Clone, Copy, Default)]
enum Task {
    #[default]
    Move,
    /// Read the symbols that neither parser is known to need.
    ReadAnything,
    /// Make a reduction that uncovers more of the context.
    Uncover(ProductionId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Both parsers have read the string.
    Tie,
    /// Their stacks are equal.
    Merge,
}

/// What the parsers did to reach the goal.
pub(super) struct Run {
    /// Some stacks that they can have started from.
    pub stacks: Vec<Vec<StateId>>,
    pub steps: [Vec<DerivationStep>; 2],
    /// After a merge, the tokens that can be shifted next.
    pub next: Vec<TokenId>,
}

pub(super) struct Search<'s> {
    lookups: &'s Lookups<'s>,
    choices: [Choice; 2],
    /// The input starts with these tokens.
    string: &'s [TokenId],
    goal: Goal,
    contexts: Contexts,
    cells: Cells<'s>,
    pairs: Vec<Pair>,
    /// The pairs that were queued after reading a symbol, each as its context, its two stacks and
    /// its position in `string`.
    seen: HashSet<[u32; 4]>,
    queue: Queue,
    /// How many pairs of each kind have come up. See [`Self::delay`].
    visits: HashMap<[u32; 4], u32>,
    /// Sets of tokens, `width` words each: first each token of the string, and then all tokens.
    sets: Vec<u64>,
    width: usize,
    steps: usize,
}

impl<'s> Search<'s> {
    pub fn new(
        lookups: &'s Lookups<'s>,
        state: StateId,
        choices: [Choice; 2],
        string: &'s [TokenId],
        goal: Goal,
    ) -> Self {
        let width = lookups.grammar.tokens.len().div_ceil(64);
        let mut sets = vec![0; string.len() * width];
        for (at, token) in string.iter().enumerate() {
            sets[at * width + token.index() / 64] = 1 << (token.0 % 64);
        }
        sets.resize(sets.len() + width, u64::MAX);
        let shifted = lookups.analysis.automaton.states[state].shift(string[0]);
        let mut search = Search {
            lookups,
            choices,
            string,
            goal,
            contexts: Contexts::new(state),
            cells: Cells::new(lookups, state, shifted.filter(|_| choices[0] == Choice::Shift)),
            pairs: Vec::new(),
            seen: HashSet::new(),
            queue: Queue::default(),
            visits: HashMap::new(),
            sets,
            width,
            steps: SETUP_STEPS,
        };
        search.add(Pair::default());
        search
    }

    pub fn steps(&self) -> usize {
        self.steps + self.cells.steps + self.contexts.steps
    }

    /// The next way to the goal, unless there is none or it takes more than `limit` steps in all.
    pub fn next(&mut self, limit: usize) -> Option<Run> {
        while self.steps() < limit {
            let (priority, entry) = self.queue.pop()?;
            let index = entry as usize;
            if self.has_arrived(&self.pairs[index]) {
                return Some(self.run(index));
            }
            match self.delay(index) {
                0 => self.expand(index),
                delay => self.queue.push(priority + delay, entry),
            }
        }
        None
    }

    /// The cost to add to a pair when it first leaves the queue. It grows with the number of
    /// earlier pairs that had the same states on top. Otherwise the many ways to chain thirty
    /// operators would crowd out all else.
    fn delay(&mut self, index: usize) -> u32 {
        let pair = self.pairs[index];
        if pair.was_delayed || !matches!(pair.task, Task::Move) {
            return 0;
        }
        let (one, other) = (self.cells.top(pair.stacks[0]), self.cells.top(pair.stacks[1]));
        let key = [one.0, other.0, pair.turn as u32, u32::from(pair.read > 0)];
        let visits = self.visits.entry(key).or_default();
        let earlier = std::mem::replace(visits, *visits + 1);
        self.pairs[index].was_delayed = true;
        earlier * 2 * SYMBOL_COST
    }

    fn has_arrived(&self, pair: &Pair) -> bool {
        match self.goal {
            Goal::Tie => pair.read == self.string.len(),
            Goal::Merge => {
                pair.turn == 1 && pair.stacks[0] == pair.stacks[1] && pair.stacks[0] >= FIRST_CELL
            }
        }
    }

    fn add(&mut self, pair: Pair) {
        self.add_later(pair, 0);
    }

    /// Queues `pair` by the length that its example will have at least, plus `wait`.
    fn add_later(&mut self, pair: Pair, wait: u32) {
        self.steps += 1;
        let (one, other) =
            (self.cells.remaining(pair.stacks[0]), self.cells.remaining(pair.stacks[1]));
        let remaining =
            if self.has_arrived(&pair) && self.goal == Goal::Merge { 0 } else { one.max(other) };
        let length = self.contexts.all[pair.context].depth + remaining;
        self.queue.push(pair.cost + length * SYMBOL_COST + wait, self.pairs.len() as u32);
        self.pairs.push(pair);
    }

    /// Queues every pair that one move leads to from this one.
    fn expand(&mut self, index: usize) {
        self.steps += 1;
        let known = self.pairs[index];
        let pair =
            Pair { parent: index, step: None, was_delayed: false, task: Task::Move, ..known };
        match known.task {
            Task::Move => {}
            Task::ReadAnything => return self.read_anything(pair),
            Task::Uncover(production) => return self.reduce(pair, production),
        }
        let state = self.cells.top(pair.stacks[pair.turn]);
        if pair.stacks[pair.turn] == UNMOVED {
            return match self.choices[pair.turn] {
                Choice::Shift => self.pass_turn(pair),
                Choice::Reduce(production) => self.reduce(pair, production),
            };
        }
        let allowed_tokens = self.lookups.allowed_tokens(state);
        let reductions = &self.lookups.analysis.automaton.states[state].reductions;
        for row in (0..reductions.len()).rev() {
            if let Some(next) =
                self.narrow(pair.next, allowed_tokens.row(FIRST_REDUCTION_ROW + row))
            {
                self.plan_reduction(Pair { next, ..pair }, reductions[row]);
            }
        }
        if let Some(next) = self.narrow(pair.next, allowed_tokens.row(SHIFT_ROW)) {
            self.pass_turn(Pair { next, ..pair });
        }
    }

    /// The tokens of a set that are in `other` too, if there are any.
    fn narrow(&mut self, set: usize, other: &[u64]) -> Option<usize> {
        let (words, mut at, mut kept, mut lost) = (&self.sets[set..], 0, 0, 0);
        while at < other.len() {
            kept |= words[at] & other[at];
            lost |= words[at] & !other[at];
            at += 1;
        }
        if kept == 0 || lost == 0 {
            return if kept == 0 { None } else { Some(set) };
        }
        let fresh = self.sets.len();
        self.sets.extend_from_within(set..set + self.width);
        bits::intersect(&mut self.sets[fresh..], other);
        Some(fresh)
    }

    /// Reduces at once, or later if the reduction pops into context that is not known yet.
    fn plan_reduction(&mut self, pair: Pair, production: ProductionId) {
        let length = self.lookups.grammar.productions[production].symbols.len();
        let under = self.cells.pop(pair.stacks[pair.turn], length);
        let known = self.contexts.all[pair.context].depth;
        if under >= FIRST_CELL || under <= known {
            return self.reduce(pair, production);
        }
        // Among equals, a pair that has got past the conflict goes first.
        let wait = (under - known) * SYMBOL_COST + u32::from(pair.read == 0);
        self.add_later(Pair { task: Task::Uncover(production), ..pair }, wait);
    }

    fn reduce(&mut self, mut pair: Pair, production: ProductionId) {
        let body = &self.lookups.grammar.productions[production];
        let under = self.cells.pop(pair.stacks[pair.turn], body.symbols.len());
        pair.step = Some(DerivationStep::Node(production));
        pair.cost += u32::from(body.symbols.is_empty());
        if under < FIRST_CELL {
            for outcome in self.contexts.goto(self.lookups, pair.context, under, body.rule) {
                let (context, target) = self.contexts.outcomes[outcome];
                pair.stacks[pair.turn] = self.cells.push(under, target);
                self.add(Pair { context, ..pair });
            }
        } else if let Some(target) =
            self.lookups.analysis.automaton.states[self.cells.top(under)].goto(body.rule)
        {
            pair.stacks[pair.turn] = self.cells.push(under, target);
            self.add(pair);
        }
    }

    /// The parser whose turn it is waits for the next symbol. If both do, one is read.
    fn pass_turn(&mut self, pair: Pair) {
        if pair.turn == 0 {
            return self.add(Pair { turn: 1, ..pair });
        }
        if let Some(&token) = self.string.get(pair.read) {
            return self.read(pair, Symbol::Token(token));
        }
        self.add(Pair { task: Task::ReadAnything, cost: pair.cost + SYMBOL_COST, ..pair });
        let automaton = &self.lookups.analysis.automaton;
        for &stack in &pair.stacks {
            for &item in automaton.states[self.cells.top(stack)].kernel.iter().rev() {
                if let Some(symbol) = automaton.items.next(item) {
                    self.read(pair, symbol);
                }
            }
        }
    }

    fn read_anything(&mut self, pair: Pair) {
        let state = &self.lookups.analysis.automaton.states[self.cells.top(pair.stacks[0])];
        for &token in bits::members(&self.sets[pair.next..pair.next + self.width]).iter().rev() {
            self.read(pair, Symbol::Token(TokenId(token)));
        }
        for &(rule, _) in state.gotos.iter().rev() {
            self.read(pair, Symbol::Rule(rule));
        }
    }

    /// Both parsers shift `symbol`, if they can.
    fn read(&mut self, mut pair: Pair, symbol: Symbol) {
        self.steps += 1;
        let next = &self.sets[pair.next..pair.next + self.width];
        let can_come = match symbol {
            Symbol::Token(token) => bits::contains(next, token.index()),
            Symbol::Rule(rule) => bits::overlap(next, self.lookups.yields.first.row(rule.index())),
        };
        let states = &self.lookups.analysis.automaton.states;
        let target = |side: usize| states[self.cells.top(pair.stacks[side])].transition(symbol);
        let Some((one, other)) = can_come.then(|| target(0).zip(target(1))).flatten() else {
            return;
        };
        if pair.read >= self.string.len() {
            let Some(surcharge) = self.surcharge(symbol, one, other) else { return };
            pair.cost += surcharge;
        }
        let stacks = [self.cells.push(pair.stacks[0], one), self.cells.push(pair.stacks[1], other)];
        let (read, cost, step) =
            (pair.read + 1, pair.cost + SYMBOL_COST, Some(DerivationStep::Leaf(symbol)));
        let stage = read.min(self.string.len());
        if self.seen.insert([pair.context.0, stacks[0], stacks[1], stage as u32]) {
            self.add(Pair { stacks, turn: 0, next: stage * self.width, read, cost, step, ..pair });
        }
    }

    /// The extra cost of reading `symbol` into the states `one` and `other`.
    ///
    /// If it only begins a rule in both parsers, reading that rule as one symbol gives a shorter
    /// example. Returns `None` if there is just one such rule, so that the move is useless.
    fn surcharge(&self, symbol: Symbol, one: StateId, other: StateId) -> Option<u32> {
        let automaton = &self.lookups.analysis.automaton;
        let kernel = &automaton.states[one].kernel[..];
        if matches!(symbol, Symbol::Token(TokenId::ERROR)) {
            return Some(ERROR_COST);
        }
        if one.0 != other.0 || kernel.iter().any(|&item| automaton.items.dot(item) > 1) {
            return Some(0);
        }
        let rule = automaton.items.rule(kernel[0]);
        let is_one_rule = kernel.iter().all(|&item| automaton.items.rule(item) == rule);
        (!is_one_rule).then_some(SYMBOL_COST)
    }

    /// Follows the parents of a pair at the goal back to the conflict, and collects their steps.
    fn run(&mut self, mut index: usize) -> Run {
        const STACKS: usize = 3;
        let last = self.pairs[index];
        let mut steps = [Vec::new(), Vec::new()];
        while index > 0 {
            let pair = self.pairs[index];
            match pair.step {
                Some(step @ DerivationStep::Leaf(_)) => {
                    steps[0].push(step);
                    steps[1].push(step);
                }
                Some(step @ DerivationStep::Node(_)) => steps[pair.turn].push(step),
                None => {}
            }
            index = pair.parent;
        }
        steps[0].reverse();
        steps[1].reverse();
        let mut next = Vec::new();
        if self.goal == Goal::Merge {
            for &token in &bits::members(&self.sets[last.next..last.next + self.width]) {
                next.push(TokenId(token));
            }
        }
        let stacks = self.contexts.stacks(self.lookups, last.context, STACKS);
        Run { stacks, steps, next }
    }
}
