//! Takes right recursion off the stack, as a compiler does a tail call.
//!
//! In `id : letter id | letter`, the inner `id` ends the outer one. If nothing runs at that end,
//! the inner one may as well stand where the outer one does, and so the stack does not grow. The
//! one difference is that such a token is never too deep.

use msta_runtime::ids::Code;

use crate::automaton::{Automaton, ItemId, State, StateId};
use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::tables::demands::Demands;

pub(super) struct Tails<'a> {
    automaton: &'a Automaton,
    state_ids: &'a [StateId],
    /// For each state of the automaton, a rule and a position of the dot. They are given only if
    /// all of the state's items have that rule and that dot, and none has an action or a span to
    /// note.
    silent: Vec<Option<(RuleId, usize)>>,
}

impl<'a> Tails<'a> {
    /// `is_observed` tells for each item whether a routine asks for the position at its dot.
    pub fn new(
        grammar: &Grammar,
        automaton: &'a Automaton,
        demands: &Demands,
        is_observed: &[bool],
        state_ids: &'a [StateId],
    ) -> Self {
        let items = &automaton.items;
        let is_silent = |id: ProductionId| {
            let dots =
                &is_observed[items.first(id).index()..][..=grammar.productions[id].symbols.len()];
            demands.routines[id.index()].is_none() && !dots.contains(&true)
        };
        let place = |item: ItemId| {
            let id = items.production(item);
            is_silent(id).then(|| (grammar.productions[id].rule, items.dot(item)))
        };
        let shared_place = |state: &State| {
            let first = place(state.kernel[0]).filter(|&(_, dot)| dot > 0);
            first.filter(|_| state.kernel.iter().all(|&item| place(item) == first))
        };
        Tails { automaton, state_ids, silent: automaton.states.iter().map(shared_place).collect() }
    }

    /// If the top of `stack` is in a rule that ends an outer use of itself, drops the outer one.
    pub fn shorten(&self, stack: &mut Vec<Code>) {
        if let Some((outer, inner)) = self.tail_call(stack) {
            stack.drain(outer + 1..=inner);
        }
    }

    /// Where the states lie that the outer and the inner use start from.
    fn tail_call(&self, stack: &[Code]) -> Option<(usize, usize)> {
        let top = stack.len() - 1;
        let (rule, dot) = self.silent[self.state_ids.get(stack[top].index())?.index()]?;
        let inner = top.checked_sub(dot)?;
        let (mut outer, mut reduced) = (inner, rule);
        while outer == inner || reduced != rule {
            let next = self.state(stack[outer]).goto(reduced)?;
            let state = &self.automaton.states[next];
            let can_only_reduce =
                state.kernel.len() == 1 && self.automaton.items.next(state.kernel[0]).is_none();
            let (result, length) = self.silent[next.index()].filter(|_| can_only_reduce)?;
            (outer, reduced) = (outer.checked_sub(length - 1)?, result);
        }
        let first = self.state_ids[stack[inner + 1].index()];
        let fits = self.state(stack[outer]).transition(self.automaton.states[first].symbol?)
            == Some(first);
        // Recovery could stop in a state that shifts `error`, and would ask where its symbol
        // starts.
        let recovers = stack[outer + 1..top]
            .iter()
            .any(|&code| self.state(code).shift(TokenId::ERROR).is_some());
        (fits && !recovers).then_some((outer, inner))
    }

    fn state(&self, code: Code) -> &State {
        &self.automaton.states[self.state_ids[code.index()]]
    }
}
