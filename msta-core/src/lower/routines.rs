//! Decides which values are built at all, and plans the *routine* of each reduction: what it pops,
//! which actions it runs, and what it pushes.
//!
//! A helper or a token gets a place on a stack only if something reads it. A reduction that would
//! leave the stacks as they are gets no routine.

use std::collections::HashMap;

use super::{Lowerer, Storage};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Production, ProductionId, RuleId, RuleKind, Start, Symbol};
use crate::semantics::{Build, Routine, RoutineId, TypeId, Value};

impl Lowerer<'_> {
    pub(super) fn plan_routines(&mut self, mut builds: Vec<Build>) {
        self.keep_what_is_read(&builds);
        let stack = |storage: Storage, is_kept: bool| match storage {
            Storage::Stack(ty) if is_kept => Some(ty),
            _ => None,
        };
        for facts in &self.tokens.facts {
            self.semantics.token_stacks.push(stack(facts.storage, facts.is_kept));
            self.semantics.token_types.push(facts.storage.ty());
        }
        for facts in &self.rules.facts {
            self.semantics.rule_stacks.push(stack(facts.storage, facts.is_kept));
        }
        self.type_accepts(&mut builds);
        // Reductions that only move values in the same way share one routine.
        let mut shared = HashMap::new();
        for (index, build) in builds.into_iter().enumerate() {
            let routine = self.routine(ProductionId::new(index), build).map(|routine| {
                let mut id = RoutineId::new(self.semantics.routines.len());
                if routine.build.calls.is_empty() && routine.build.spans_needed().is_empty() {
                    let work = (routine.pops.clone(), routine.build.result.clone(), routine.push);
                    id = *shared.entry(work).or_insert(id);
                }
                if id.index() == self.semantics.routines.len() {
                    self.semantics.routines.push(routine);
                }
                id
            });
            self.semantics.reductions.push(routine);
        }
    }

    /// Returns `None` if the reduction has nothing to do.
    fn routine(&self, id: ProductionId, mut build: Build) -> Option<Routine> {
        let production = &self.grammar.productions[id];
        let mut pops = Vec::new();
        for (at, &symbol) in production.symbols.iter().enumerate() {
            if let Some(stack) = self.semantics.stack_of(symbol) {
                pops.push((at as i32, stack));
            }
        }
        let push = self.semantics.stack_of(Symbol::Rule(production.rule));
        if push.is_none() {
            build.result = Value::Unit;
        }
        let changes_nothing = match (&pops[..], push) {
            ([], None) => true,
            (&[(at, popped)], Some(pushed)) => {
                popped == pushed && build.result == Value::Popped(at)
            }
            _ => self.grammar.rules[production.rule].kind == RuleKind::Accept,
        };
        (!changes_nothing || !build.calls.is_empty()).then_some(Routine {
            origin: production.origin,
            length: production.symbols.len() as i32,
            pops,
            build,
            push,
        })
    }

    /// Marks the symbols whose values are needed: those that an action takes, and those from which
    /// the value of a marked rule is made.
    fn keep_what_is_read(&mut self, builds: &[Build]) {
        let mut work = self.rules_where(|facts| facts.is_kept);
        for id in self.grammar.production_ids() {
            let guard = self.semantics.guards[id.index()].clone();
            for call in builds[id.index()].calls.iter().chain(&guard) {
                for argument in &call.arguments {
                    self.keep_popped(id, &argument.value, &mut work);
                }
            }
        }
        while let Some(rule) = work.pop() {
            if let Some(error) = self.rules.facts[rule.index()].if_read.take() {
                self.report(error);
            }
            if matches!(self.rules.facts[rule.index()].storage, Storage::Stack(_)) {
                for id in self.grammar.rules[rule].productions.clone() {
                    self.keep_popped(id, &builds[id.index()].result, &mut work);
                }
            }
        }
    }

    /// Marks the symbols of production `id` that `value` is made from. Newly marked rules are added
    /// to `work`.
    fn keep_popped(&mut self, id: ProductionId, value: &Value, work: &mut Vec<RuleId>) {
        value.walk(&mut |value| {
            if let Value::Popped(position) = value {
                match self.grammar.productions[id].symbols[*position as usize] {
                    Symbol::Token(token) => self.tokens.facts[token.index()].is_kept = true,
                    Symbol::Rule(rule) => {
                        let is_kept = &mut self.rules.facts[rule.index()].is_kept;
                        if !std::mem::replace(is_kept, true) {
                            work.push(rule);
                        }
                    }
                }
            }
        });
    }

    /// Gives `yy.accept` its type in each action that may call it.
    fn type_accepts(&mut self, builds: &mut [Build]) {
        let mut reached = None;
        for id in self.grammar.production_ids() {
            for call in builds[id.index()].calls.iter_mut().filter(|call| call.traits.accepts) {
                let reached: &Vec<Vec<bool>> = reached.get_or_insert_with(|| {
                    self.grammar.starts.iter().map(|&start| self.reachable_from(&[start])).collect()
                });
                let Production { rule, origin, .. } = self.grammar.productions[id];
                match self.accepted_type(rule, reached) {
                    Some(ty) => call.accepted = ty,
                    None if call.traits.names_accept => {
                        let message = "`yy.accept` does not know the type of the result here";
                        let note = "start symbols of different types lead to this rule";
                        self.report(Diagnostic::error(origin, message).note(note));
                        call.accepted = TypeId::UNKNOWN;
                    }
                    // `yy` escapes, but probably not in order to accept. `accept` goes on taking a
                    // type that has no values, so that a call of it does not compile.
                    None => call.traits.accepts = false,
                }
            }
        }
    }

    /// The type of the start symbols that lead to `rule`, or `None` if they differ in type. If none
    /// leads there, it is that of the first. `reached` has the rules that each start symbol leads
    /// to.
    fn accepted_type(&self, rule: RuleId, reached: &[Vec<bool>]) -> Option<TypeId> {
        let type_of = |start: &Start| self.rules.facts[start.rule.index()].storage.ty();
        let starts = &self.grammar.starts;
        let leading = starts.iter().zip(reached).filter(|(_, reached)| reached[rule.index()]);
        let types: Vec<TypeId> = leading.map(|(start, _)| type_of(start)).collect();
        match types.split_first() {
            Some((first, others)) => others.iter().all(|other| other == first).then_some(*first),
            None => Some(starts.first().map_or(TypeId::UNKNOWN, type_of)),
        }
    }
}
