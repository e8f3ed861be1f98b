//! Substitutes the rules named by `%inline` where they are used.
//!
//! An alternative that uses such a rule is copied once for each alternative of that rule. When the
//! copy is reduced, the inlined actions run first, from left to right, and then its own.

use super::{Draft, Lowerer, MAX_LENGTH, MAX_PRODUCTIONS};
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, RuleKind, Symbol};
use crate::semantics::{Binder, Build, Call, Extent, Referent, TypeId, Value};

/// How deep inlined rules may use each other. It bounds the nesting of values.
const MAX_DEPTH: usize = 100;

impl Lowerer<'_> {
    /// Works from the inside out: a rule is inlined once it uses no other that is still to be.
    pub(super) fn inline_rules(&mut self) {
        let mut waiting = self.rules_where(|facts| facts.is_inlined);
        for _ in 0..MAX_DEPTH {
            let count = waiting.len();
            if count == 0 {
                return;
            }
            let is_blocked = self.users_of(&waiting);
            for rule in std::mem::take(&mut waiting) {
                if is_blocked[rule.index()] {
                    waiting.push(rule);
                } else if !self.inline_rule(rule) {
                    return;
                }
            }
            if waiting.len() == count {
                break;
            }
        }
        self.report_recursion(&waiting);
    }

    /// For each rule, whether it has one of `rules` among its symbols.
    fn users_of(&self, rules: &[RuleId]) -> Vec<bool> {
        let mut is_user = vec![false; self.grammar.rules.len()];
        for Draft { production, .. } in &self.drafts {
            is_user[production.rule.index()] |=
                rules.iter().any(|&rule| production.symbols.contains(&Symbol::Rule(rule)));
        }
        is_user
    }

    fn report_recursion(&mut self, blocked: &[RuleId]) {
        if let Some(&rule) = blocked.first() {
            let rule = &self.grammar.rules[rule];
            let error =
                Diagnostic::error(rule.origin, format!("`{}` cannot be inlined", rule.name));
            self.report(error.note(format!(
                "inlined rules must not use themselves, nor each other more than {MAX_DEPTH} deep"
            )));
        }
    }

    /// Returns whether the grammar stayed within its limits.
    fn inline_rule(&mut self, rule: RuleId) -> bool {
        let is_start = self.grammar.starts.iter().any(|start| start.rule == rule);
        let ty = self.rules.facts[rule.index()].storage.ty();
        // Both lists are in reverse order, so popping from `work` restores the order of the source.
        let (mut bodies, mut work) = (Vec::new(), Vec::new());
        while let Some(draft) = self.drafts.pop() {
            if draft.production.rule == rule {
                bodies.push(draft.clone());
            }
            if is_start || draft.production.rule != rule {
                work.push(draft);
            }
        }
        let symbols = bodies.iter().map(|body| (rule, body.production.symbols.clone()));
        self.grammar.inlined_bodies.extend(symbols);
        let mut fits = true;
        while let Some(draft) = work.pop() {
            let is_accept = self.grammar.rules[draft.production.rule].kind == RuleKind::Accept;
            let position =
                draft.production.symbols.iter().position(|&symbol| symbol == Symbol::Rule(rule));
            match position.filter(|_| fits && !is_accept) {
                None => self.drafts.push(draft),
                Some(position) => {
                    for body in &bodies {
                        work.push(self.substitute(&draft, position, body, ty));
                    }
                    let length = draft.production.symbols.len().max(draft.build.calls.len());
                    fits =
                        work.len() + self.drafts.len() <= MAX_PRODUCTIONS && length <= MAX_LENGTH;
                }
            }
        }
        if !fits {
            let rule = &self.grammar.rules[rule];
            let error = Diagnostic::error(
                rule.origin,
                format!("inlining `{}` makes the grammar too large", rule.name),
            );
            self.report(error.note(format!(
                "the limits are {MAX_PRODUCTIONS} alternatives, and {MAX_LENGTH} symbols or \
                 actions in each"
            )));
            self.in_doubt = true;
        }
        fits
    }

    /// A copy of `outer` in which `body`, whose value is a `ty`, replaces the symbol at `position`.
    fn substitute(&mut self, outer: &Draft, position: usize, body: &Draft, ty: TypeId) -> Draft {
        let mut draft = outer.clone();
        draft.guard = draft.guard.map(|guard| self.guard_around(guard, position as i32, body));
        let (production, inner) = (&mut draft.production, &body.production);
        if let Some(origin) = inner.guard {
            if production.guard.is_some() || position + 1 != production.symbols.len() {
                self.error(
                    origin,
                    "a rule with a guard can be inlined only at the end of an alternative that \
                     has none",
                );
            }
            let shifted = |guard| relocated_guard(guard, &|at| at + position as i32);
            (production.guard, draft.guard) = (inner.guard, body.guard.clone().map(shifted));
        }
        let (before, after) = production.symbols.split_at(position);
        production.symbols = [before, &inner.symbols, &after[1..]].concat();
        production.shape.splice(position, &inner.shape);
        production.lookahead = production.lookahead.max(inner.lookahead);
        if production.prec_origin.is_none() {
            (production.precedence, production.prec_origin) = (inner.precedence, inner.prec_origin);
        }
        draft.build = splice(
            draft.build,
            position as i32,
            body.build.clone(),
            inner.symbols.len() as i32,
            ty,
        );
        draft
    }

    /// The guard of an alternative in which `body` replaces the symbol at `position`.
    ///
    /// The actions of `body` run only once the guard has held. So the guard can borrow the value of
    /// that symbol only if it is the value or the text of one of the symbols of `body`.
    fn guard_around(&mut self, guard: Call, position: i32, body: &Draft) -> Call {
        let borrowed = Value::Borrow(Box::new(Value::Popped(position)));
        let takers: Vec<bool> =
            guard.arguments.iter().map(|it| it.value.has_part(&borrowed)).collect();
        let length = body.production.symbols.len() as i32;
        let mut guard =
            relocated_guard(guard, &|at| if at > position { at + length - 1 } else { at });
        let mut inner = body.build.clone();
        relocate(&mut inner, &|at| at + position, &|call| call);
        while let Value::Checked(value, _) = inner.result {
            inner.result = *value;
        }
        for index in (0..takers.len()).filter(|&index| takers[index]) {
            let is_referred_to = guard.referents.iter().any(|it| it.0 == Referent::Argument(index));
            let may_be_local = guard.traits.declares_names && !is_referred_to;
            let argument = &mut guard.arguments[index];
            argument.value = match inner.result {
                Value::Popped(_) | Value::Text(_) | Value::Character(_) => {
                    Value::Borrow(Box::new(inner.result.clone()))
                }
                // The name may be a variable of the guard's own. If it is not, rustc says so.
                _ if may_be_local && matches!(argument.binder, Binder::Named { .. }) => {
                    argument.binder = Binder::Hidden;
                    Value::Unit
                }
                _ => self.refuse_borrow(&argument.binder, body),
            };
        }
        guard
    }

    fn refuse_borrow(&mut self, binder: &Binder, body: &Draft) -> Value {
        let rule = &self.grammar.rules[body.production.rule];
        let origin = match binder {
            Binder::Pick(_, name) | Binder::Named { name, .. } => name.origin,
            Binder::Hidden => rule.origin,
        };
        let name = &rule.name;
        let message = format!("a guard cannot borrow the value of `{name}`");
        let note =
            format!("`{name}` is `%inline`, so its value is made only after the guard has held");
        let help = format!("take `{name}` out of `%inline`");
        self.report(Diagnostic::error(origin, message).note(note).help(help));
        Value::Unknown
    }
}

fn relocated_guard(guard: Call, position: &dyn Fn(i32) -> i32) -> Call {
    let mut build = Build { calls: vec![guard], result: Value::Unit };
    relocate(&mut build, position, &|call| call);
    build.calls.remove(0)
}

/// Puts `inner`, which has `length` symbols and yields a `ty`, in the place of the symbol at
/// `position`.
pub(super) fn splice(
    mut outer: Build,
    position: i32,
    mut inner: Build,
    length: i32,
    ty: TypeId,
) -> Build {
    // Calls are in the order in which their symbols end.
    let before = outer.calls.iter().filter(|call| call.extent.end <= position).count();
    let added = inner.calls.len();
    relocate(&mut inner, &|at| at + position, &|call| call + before);
    let inlined = Value::Checked(Box::new(inner.result), ty);
    // The uses of the replaced symbol are marked first. If `inner` is empty, relocation moves the
    // next symbol to the same position, and the two could no longer be told apart.
    const HOLE: Value = Value::Popped(i32::MIN);
    outer.walk_mut(&mut |value| {
        if *value == Value::Popped(position) {
            *value = HOLE;
        }
    });
    let moved = |at: i32| if at > position { at + length - 1 } else { at };
    relocate(&mut outer, &moved, &|call| if call < before { call } else { call + added });
    outer.walk_mut(&mut |value| {
        if *value == HOLE {
            *value = inlined.clone();
        }
    });
    let mut later = outer.calls.split_off(before);
    outer.calls.append(&mut inner.calls);
    outer.calls.append(&mut later);
    outer
}

/// Renumbers the positions and the calls that `build` refers to.
pub(super) fn relocate(
    build: &mut Build,
    position: &dyn Fn(i32) -> i32,
    call: &dyn Fn(usize) -> usize,
) {
    let relocated = |extent: &mut Extent| {
        *extent = Extent { start: position(extent.start), end: position(extent.end) }
    };
    build.walk_mut(&mut |value| match value {
        Value::Popped(at) => *at = position(*at),
        Value::Text(extent) | Value::Character(extent) => relocated(extent),
        Value::Returned(index) => *index = call(*index),
        _ => {}
    });
    for call in &mut build.calls {
        relocated(&mut call.extent);
        for (referent, _) in &mut call.referents {
            if let Referent::Span(extent) = referent {
                relocated(extent);
            }
        }
    }
}
