//! Decides which values are built at all, and plans the work of each reduction.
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
        let mut shared = HashMap::new();
        for (index, build) in builds.into_iter().enumerate() {
            let routine = self.routine(ProductionId::new(index), build).map(|routine| {
                let mut id = RoutineId::new(self.semantics.routines.len());
                if routine.build.calls.is_empty() && routine.build.observed().is_empty() {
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

    fn keep_what_is_read(&mut self, builds: &[Build]) {
        let mut work = self.rules_where(|facts| facts.is_kept);
        for id in self.grammar.production_ids() {
            for call in &builds[id.index()].calls {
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

    fn type_accepts(&mut self, builds: &mut [Build]) {
        let mut reached = Vec::new();
        for id in self.grammar.production_ids() {
            for call in &mut builds[id.index()].calls {
                if call.traits.accepts {
                    for start in &self.grammar.starts[reached.len()..] {
                        reached.push(self.reachable_from(&[*start]));
                    }
                    call.accepted = self.accepted_type(id, &reached);
                }
            }
        }
    }

    /// `yy.accept` takes the type of the start symbols that lead to its rule, or else of the first.
    /// `reached` has the rules that each of them leads to.
    fn accepted_type(&mut self, id: ProductionId, reached: &[Vec<bool>]) -> TypeId {
        let Production { rule, origin, .. } = self.grammar.productions[id];
        let type_of = |start: &Start| self.rules.facts[start.rule.index()].storage.ty();
        let mut accepted = None;
        for (index, start) in self.grammar.starts.iter().enumerate() {
            if reached[index][rule.index()]
                && *accepted.get_or_insert(type_of(start)) != type_of(start)
            {
                let message = "`yy.accept` does not know the type of the result here";
                let note = "start symbols of different types lead to this rule";
                self.report(Diagnostic::error(origin, message).note(note));
                return TypeId::UNKNOWN;
            }
        }
        accepted.or(self.grammar.starts.first().map(type_of)).unwrap_or(TypeId::UNKNOWN)
    }
}
