//! Groups conflicts by their cause. One slip in a grammar shows in many states and on many tokens.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId};

use crate::automaton::StateId;
use crate::resolve::{Analysis, Choice, Conflict, Contest, apply_precedence, reductions};

use super::fix::{can_be_marked, last_token};
use super::forms::endings;

/// Conflicts that are reported together, because one change to the grammar should remove them all.
pub(super) struct Cause<'a> {
    /// Its conflicts. The best one to show comes first.
    pub members: Vec<Member<'a>>,
    /// The rule whose operators lack precedence, if that is the cause.
    pub operand: Option<RuleId>,
    /// The rule with operators that also has a dangling tail such as `else`, if that is the cause.
    pub dangling: Option<RuleId>,
}

/// One conflict of a cause.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub contest: &'a Contest,
    pub conflict: &'a Conflict,
}

/// What the conflicts of one cause have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// The operators on this rule lack precedence.
    Operators(RuleId),
    /// Like the dangling `else`: an optional tail that starts with this token, and can belong to an
    /// inner or an outer use of the rule.
    Dangling(RuleId, TokenId),
    Choices(Vec<ChoiceKey>),
}

/// A choice as far as it matters to the cause. Conflicts with the same keys are reported together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ChoiceKey {
    Shift,
    Production(ProductionId),
    /// Any production of this rule. All the ways to end a pattern are one cause, and so are all the
    /// single tokens of a list such as `name : "get" | "set"`.
    Rule(RuleId),
}

/// The causes of all conflicts, in the order of the source.
pub(super) fn group<'a>(grammar: &Grammar, analysis: &'a Analysis) -> Vec<Cause<'a>> {
    let mut groups: BTreeMap<Key, Vec<Member>> = BTreeMap::new();
    let mut keys = Keys::new(grammar, analysis);
    for (contest, conflict) in analysis.conflicts() {
        let member = Member { contest, conflict };
        groups.entry(keys.key(member)).or_default().push(member);
    }
    let mut causes = Vec::new();
    for (key, mut members) in groups {
        let best = (0..members.len()).min_by_key(|&index| members[index].rank(grammar));
        members[..=best.expect("a group has a member")].rotate_right(1);
        let operand = if let Key::Operators(rule) = key { Some(rule) } else { None };
        let dangling = if let Key::Dangling(rule, _) = key { Some(rule) } else { None };
        causes.push(Cause { members, operand, dangling });
    }
    causes.sort_by_key(|cause| cause.members[0].reduced());
    causes
}

/// The rule that `state` has just read, if that can be the start of something longer.
fn left_operand(analysis: &Analysis, state: StateId) -> Option<RuleId> {
    let (state, items) = (&analysis.automaton.states[state], &analysis.automaton.items);
    let Some(Symbol::Rule(rule)) = state.symbol else { return None };
    state
        .kernel
        .iter()
        .any(|&item| items.dot(item) == 1 && items.next(item).is_some())
        .then_some(rule)
}

/// Tells which cause a conflict has.
pub(super) struct Keys<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    /// For each operand so far, the rules that it can end in.
    endings: BTreeMap<RuleId, Vec<bool>>,
}

impl<'a> Keys<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Keys { grammar, analysis, endings: BTreeMap::new() }
    }

    /// Whether `contest` is a conflict because operators lack precedence.
    pub fn is_among_operators(&mut self, contest: &Contest) -> bool {
        let key = contest.conflict.as_ref().map(|conflict| self.key(Member { contest, conflict }));
        matches!(key, Some(Key::Operators(_)))
    }

    fn key(&mut self, member: Member) -> Key {
        let Keys { grammar, analysis, .. } = *self;
        if let [Choice::Shift, Choice::Reduce(id)] = member.conflict.choices[..]
            && let Some(operand) = left_operand(analysis, member.contest.state)
            && grammar.rules[operand].kind != RuleKind::Helper
            && self.is_operation(id, operand)
        {
            let is_dangling = continues(analysis, member.contest);
            return if is_dangling {
                Key::Dangling(operand, member.contest.token)
            } else {
                Key::Operators(operand)
            };
        }
        let choice_key = |choice: &Choice| {
            let Choice::Reduce(id) = *choice else { return ChoiceKey::Shift };
            let production = &grammar.productions[id];
            let is_pattern = grammar.rules[production.rule].kind == RuleKind::Helper;
            match is_pattern || matches!(production.written(), [Symbol::Token(_)]) {
                true => ChoiceKey::Rule(production.rule),
                false => ChoiceKey::Production(grammar.first_case(id)),
            }
        };
        Key::Choices(member.conflict.choices.iter().map(choice_key).collect())
    }

    /// Returns true if the production is an operation on `operand` that can be given a precedence.
    /// It may belong to `operand` itself, as `e : e '+' e` does, or to a rule that `operand` can
    /// end in, as `arm : pattern "->" e` does with `e : "match" arm`.
    fn is_operation(&mut self, id: ProductionId, operand: RuleId) -> bool {
        let (grammar, production) = (self.grammar, &self.grammar.productions[id]);
        let is_ending = self.endings.entry(operand).or_insert_with(|| endings(grammar, operand));
        !production.symbols.is_empty()
            && is_ending[production.rule.index()]
            && (can_be_marked(grammar, id) || last_token(&production.symbols).is_some())
    }
}

/// Whether the token only goes on with something that began before the operand, as `else` does.
fn continues(analysis: &Analysis, contest: &Contest) -> bool {
    const OPERAND_AND_TOKEN: usize = 2;
    let automaton = &analysis.automaton;
    automaton.states[contest.state].shift(contest.token).is_some_and(|target| {
        automaton.states[target]
            .kernel
            .iter()
            .all(|&item| automaton.items.dot(item) > OPERAND_AND_TOKEN)
    })
}

impl Member<'_> {
    /// Its first reduction.
    pub fn reduced(&self) -> ProductionId {
        reductions(&self.conflict.choices).next().expect("a conflict has a reduction")
    }

    /// Orders the conflicts of a cause by how clear an example they make, the clearest first. That
    /// is a binary operator against itself. A conflict on `error` is the least clear.
    fn rank(&self, grammar: &Grammar) -> (bool, bool, usize, ProductionId) {
        const BINARY_LENGTH: usize = 3;
        let (token, reduced) = (self.contest.token, self.reduced());
        let symbols = &grammar.productions[reduced].symbols;
        (
            token == TokenId::ERROR,
            !symbols.contains(&Symbol::Token(token)),
            symbols.len().abs_diff(BINARY_LENGTH),
            reduced,
        )
    }

    /// The choices that are in conflict. In a scanner, the shift is not one of them.
    pub fn rivals(&self) -> &[Choice] {
        let Conflict { choices, shift_reduce, reduce_reduce, .. } = self.conflict;
        let is_excused = choices[0] == Choice::Shift && *shift_reduce == 0 && *reduce_reduce > 0;
        &choices[usize::from(is_excused)..]
    }

    /// The two choices to show.
    pub fn pair(&self) -> [Choice; 2] {
        [self.rivals()[0], self.rivals()[1]]
    }
}

impl Cause<'_> {
    /// The tokens of its conflicts, each once and in ascending order.
    pub fn tokens(&self) -> Vec<TokenId> {
        let tokens = self.members.iter().map(|member| member.contest.token);
        BTreeSet::from_iter(tokens).into_iter().collect()
    }

    /// The productions that its conflicts can reduce, each once and in ascending order.
    pub fn productions(&self) -> Vec<ProductionId> {
        let reduced = self.members.iter().flat_map(|member| reductions(&member.conflict.choices));
        BTreeSet::from_iter(reduced).into_iter().collect()
    }

    /// For each of its conflicts, the choices that the precedence of `trial` leaves.
    pub fn survivors(&self, trial: &Grammar) -> impl Iterator<Item = Vec<Choice>> {
        self.members.iter().map(|Member { contest, .. }| {
            apply_precedence(trial, contest.token, &contest.contenders)
        })
    }

    /// Whether no search gave up on it, so that its counts are sure.
    pub fn is_counted(&self) -> bool {
        self.members.iter().all(|member| !member.conflict.gave_up)
    }

    /// The numbers of shift/reduce and of reduce/reduce conflicts.
    pub fn counts(&self) -> [usize; 2] {
        let (mut shift_reduce, mut reduce_reduce) = (0, 0);
        for member in &self.members {
            shift_reduce += member.conflict.shift_reduce;
            reduce_reduce += member.conflict.reduce_reduce;
        }
        [shift_reduce, reduce_reduce]
    }

    pub fn count(&self) -> usize {
        let [shifts, reduces] = self.counts();
        shifts + reduces
    }
}
