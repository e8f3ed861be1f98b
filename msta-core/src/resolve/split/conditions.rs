//! Works out on what condition a context brings in each contender of a question.
//!
//! It does so if certain *facts* hold there, each of the form "the rest of the string can follow
//! this kernel item". Going back over a transition turns facts about a state's kernel into facts
//! about its predecessor's, or settles them.

use crate::grammar::{Grammar, Symbol, TokenId};

use super::certain::Certain;
use super::prefixes::Prefixes;
use super::question::{Mask, Question};
use crate::automaton::{Automaton, ItemId, Lookaheads, StateId};
use crate::bits;
use crate::resolve::analysis::Choice;

/// The contender is brought in if the string from `offset` on can follow the rule of `item`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    contender: u8,
    offset: u8,
    item: ItemId,
}

/// What is known of a question's contenders in one state.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Condition {
    /// The contenders that every context brings in.
    pub always: Mask,
    /// The conditions for the other contenders. Each is about an item of the kernel.
    facts: Vec<Fact>,
}

impl Condition {
    /// The contenders that only some contexts may bring in.
    pub fn open(&self) -> Mask {
        let (facts, mut open, mut at) = (self.facts.as_slice(), 0, 0);
        while at < facts.len() {
            open |= 1 << facts[at].contender;
            at += 1;
        }
        open & !self.always
    }

    /// Sorts the facts and drops the needless ones, so that conditions that mean the same are
    /// equal.
    pub fn tidy(&mut self) {
        let (facts, mut kept, mut at) = (self.facts.as_mut_slice(), 0, 0);
        while at < facts.len() {
            facts[kept] = facts[at];
            kept += (self.always >> facts[at].contender & 1 == 0) as usize;
            at += 1;
        }
        self.facts.truncate(kept);
        if kept > 1 {
            self.facts.sort_unstable();
            self.facts.dedup();
        }
    }
}

pub(super) struct Conditions<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    prefixes: Prefixes<'a>,
    certain: Certain,
    /// The string of the current question.
    string: &'a [TokenId],
    /// A cache of the conditions on which the rest of the string follows a goto, each with its key
    /// in `by_goto`.
    followers: Vec<(usize, Condition)>,
    /// For each offset and goto, an index into `followers`. It is stale unless the keys match.
    by_goto: Vec<usize>,
    pub steps: usize,
}

impl<'a> Conditions<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, lookaheads: &'a Lookaheads) -> Self {
        Conditions {
            grammar,
            automaton,
            lookaheads,
            prefixes: Prefixes::new(grammar, &automaton.items),
            certain: Certain::new(grammar, automaton, lookaheads),
            string: &[],
            followers: Vec::new(),
            by_goto: Vec::new(),
            steps: 0,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps + self.prefixes.steps
    }

    /// Makes `question` the current one, and returns its condition in its own state.
    pub fn ask(&mut self, question: &'a Question) -> Condition {
        if self.string != question.string {
            self.string = &question.string;
            self.followers.clear();
            let keys = self.string.len() * self.lookaheads.goto_count();
            self.by_goto.resize(keys.max(self.by_goto.len()), 0);
        }
        let mut condition = Condition::default();
        for (contender, choice) in question.contenders.iter().enumerate() {
            let (mut pending, place) = (Vec::new(), (contender as u8, 1));
            let is_certain = match *choice {
                Choice::Shift if self.string.len() == 1 => true,
                Choice::Shift => {
                    let symbol = Symbol::Token(self.string[0]);
                    self.go_on_after(question.state, symbol, place, &mut pending)
                }
                Choice::Reduce(production) => {
                    let length = self.grammar.productions[production].symbols.len();
                    let item = ItemId::new(self.automaton.items.first(production).index() + length);
                    pending.push(Fact { contender: contender as u8, offset: 0, item });
                    false
                }
            };
            condition.always |= Mask::from(is_certain) << contender;
            for &fact in &pending {
                condition.always |= Mask::from(self.always_follows(fact)) << contender;
                self.settle(question.state, fact, &mut condition);
            }
        }
        condition
    }

    /// Translates `later`, a condition in some state, into the condition in its `predecessor`, and
    /// stores that in `earlier`.
    pub fn carry_back(&mut self, later: &Condition, predecessor: StateId, earlier: &mut Condition) {
        earlier.always = later.always;
        earlier.facts.truncate(0);
        let (facts, mut at) = (later.facts.as_slice(), 0);
        while at < facts.len() {
            let fact = Fact { item: facts[at].item.retreated(), ..facts[at] };
            self.settle(predecessor, fact, earlier);
            at += 1;
        }
    }

    /// Adds a fact about any item of `state`, as facts about its kernel.
    fn settle(&mut self, state: StateId, fact: Fact, condition: &mut Condition) {
        self.steps += 1;
        let (automaton, contender) = (self.automaton, fact.contender);
        let items = &*automaton.items;
        if condition.always >> contender & 1 != 0 {
            return;
        }
        if items.dot(fact.item) > 0 {
            return condition.facts.push(fact);
        }
        // `$accept` has no goto.
        let Some(index) = automaton.states[state].goto_index(items.rule(fact.item)) else { return };
        let goto = self.lookaheads.goto_number(state, index);
        let key = goto * self.string.len() + fact.offset as usize;
        let mut known = self.by_goto.as_slice()[key];
        if known >= self.followers.len() || self.followers.as_slice()[known].0 != key {
            let found = self.follower(state, Fact { contender: 0, ..fact });
            known = self.followers.len();
            self.by_goto[key] = known;
            self.followers.push((key, found));
        }
        let found = &self.followers.as_slice()[known].1;
        condition.always |= found.always << contender;
        let (facts, mut at) = (found.facts.as_slice(), 0);
        while at < facts.len() {
            condition.facts.push(Fact { contender, ..facts[at] });
            at += 1;
        }
    }

    fn always_follows(&self, Fact { offset, item, .. }: Fact) -> bool {
        let (rule, offset) = (self.automaton.items.rule(item), offset as usize);
        offset + 1 == self.string.len()
            && self.certain.by_rule.contains(rule.index(), self.string[offset].index())
    }

    /// Translates a fact about an item in the closure of `state` into a condition on its kernel.
    /// The result is written for contender 0, so that all contenders can share it.
    fn follower(&mut self, state: StateId, first: Fact) -> Condition {
        const ALWAYS: Condition = Condition { always: 1, facts: Vec::new() };
        let (automaton, mut condition) = (self.automaton, Condition::default());
        // For each goto of the state, a bit for each offset.
        let expanded = &mut vec![0_u32; automaton.states[state].gotos.len()][..];
        let mut pending = vec![first];
        while let Some(fact) = pending.pop() {
            self.steps += 1;
            let (rule, offset) = (automaton.items.rule(fact.item), fact.offset as usize);
            if self.always_follows(fact) {
                return ALWAYS;
            } else if automaton.items.dot(fact.item) > 0 {
                condition.facts.push(fact);
            } else if let Some(index) = automaton.states[state].goto_index(rule) {
                let (goto, token) =
                    (self.lookaheads.goto_number(state, index), self.string[offset]);
                if offset + 1 == self.string.len()
                    && self.certain.by_goto.contains(goto, token.index())
                {
                    return ALWAYS;
                }
                if bits::contains(self.lookaheads.follow(goto), token.index())
                    && expanded[index] >> offset & 1 == 0
                {
                    expanded[index] |= 1 << offset;
                    if self.go_on_after(state, Symbol::Rule(rule), (0, fact.offset), &mut pending) {
                        return ALWAYS;
                    }
                }
            }
        }
        condition.tidy();
        condition
    }

    /// Matches the string from `offset` on against what follows `symbol` in each item of `state`.
    /// Returns true if one item can derive all of it. For each way in which an item ends sooner, a
    /// fact about the rest is added to `pending`.
    fn go_on_after(
        &mut self,
        state: StateId,
        symbol: Symbol,
        (contender, offset): (u8, u8),
        pending: &mut Vec<Fact>,
    ) -> bool {
        let rest = &self.string[offset as usize..];
        let target =
            self.automaton.states[state].transition(symbol).expect("the state has this transition");
        for &item in &self.automaton.states[target].kernel {
            self.steps += 1;
            let mut reach = self.prefixes.reach(item, rest);
            if reach >> rest.len() != 0 {
                return true;
            }
            while reach != 0 {
                let offset = offset + reach.trailing_zeros() as u8;
                pending.push(Fact { contender, offset, item: item.retreated() });
                reach &= reach - 1;
            }
        }
        false
    }
}
