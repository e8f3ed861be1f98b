//! Writes out the cases of an option or a repetition in the alternative that uses it.
//!
//! `s : ID ['!'] ':'` becomes `s : ID '!' ':' | ID ':'`, and `s : '.'* ID` becomes
//! `s : '.'+ ID | ID`. The parser then has no empty helper to reduce. Each copy computes the values
//! and the spans of the original, and runs the same actions in the same order.
//!
//! This module only carries out what it is given. `crate::write_out` chooses the uses.

use std::collections::{BTreeMap, HashMap};

use super::inline::{relocate, splice};
use super::{Draft, Lowerer};
use crate::diagnostic::Origin;
use crate::grammar::{Case, Production, ProductionId, RuleId, RuleKind, Symbol};
use crate::semantics::{Build, TypeId, Value};

/// An alternative that has this many copies is not written out any further.
const MAX_CASES: usize = 64;
/// A helper with more productions than this, besides the empty one, is not substituted.
const MAX_SUBSTITUTED: usize = 8;

/// The place where a production has a helper that can be empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    pub production: ProductionId,
    pub position: usize,
}

/// Uses that are written out together, at most one in each production. The ids are those of the
/// grammar that the earlier rounds have made.
pub(crate) type Round = Vec<Use>;

/// The drafts as they were at the start of a round.
struct Survey {
    /// For each rule, its drafts.
    bodies: Vec<Vec<Draft>>,
    /// For each rule, how many symbols to its left are seen by the actions in it and below it.
    reach: Vec<usize>,
}

impl Lowerer<'_> {
    /// Writes out `rounds`, and returns the uses that a further round could have, in order.
    pub(super) fn write_out(&mut self, rounds: &[Round]) -> Vec<Use> {
        let mut nonempty = HashMap::new();
        // In this order, the index of a draft is the id that its production will get.
        self.drafts.sort_by_key(|draft| draft.definition);
        for round in rounds {
            let survey = self.survey();
            // If one use needs the helper to stay a symbol, all do. Otherwise one alternative would
            // have to reduce it where its rival reads on.
            let mut stand_ins = HashMap::new();
            for &Use { production, position } in round {
                let draft = &self.drafts[production.index()];
                if !can_substitute(draft, position, &survey) {
                    let helper = helper_at(draft, position);
                    let known = nonempty.get(&helper).copied().filter(|&it| self.has_drafts(it));
                    let rule = known.unwrap_or_else(|| self.nonempty_helper(helper, &survey));
                    nonempty.insert(helper, rule);
                    stand_ins.insert(helper, rule);
                }
            }
            let mut copies = Vec::new();
            for &Use { production, position } in round {
                let draft = self.drafts[production.index()].clone();
                let stand_in = stand_ins.get(&helper_at(&draft, position)).copied();
                copies.push((production, self.cases(&draft, position, stand_in, &survey)));
            }
            copies.sort_by_key(|&(production, _)| production);
            for (production, cases) in copies.into_iter().rev() {
                self.drafts.splice(production.index()..=production.index(), cases);
            }
            self.drop_unused_helpers();
            self.drafts.sort_by_key(|draft| draft.definition);
        }
        self.open_uses()
    }

    fn survey(&self) -> Survey {
        let mut bodies = vec![Vec::new(); self.grammar.rules.len()];
        let mut reach = vec![0; self.grammar.rules.len()];
        for draft in &self.drafts {
            let rule = draft.production.rule.index();
            reach[rule] = reach[rule].max(reach_of(&draft.build));
            bodies[rule].push(draft.clone());
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Draft { production, .. } in &self.drafts {
                for (at, used) in rules_in(production) {
                    let beyond = reach[used.index()].saturating_sub(at);
                    if beyond > reach[production.rule.index()] {
                        (reach[production.rule.index()], has_grown) = (beyond, true);
                    }
                }
            }
        }
        Survey { bodies, reach }
    }

    fn open_uses(&self) -> Vec<Use> {
        let survey = self.survey();
        let can_vanish: Vec<bool> =
            (0..survey.bodies.len()).map(|id| self.can_vanish(RuleId::new(id), &survey)).collect();
        let mut counts: BTreeMap<(RuleId, Origin), usize> = BTreeMap::new();
        for Draft { production, .. } in &self.drafts {
            let is_copy = production.case.is_some();
            *counts.entry((production.rule, production.origin)).or_default() += is_copy as usize;
        }
        let mut uses = Vec::new();
        for (index, draft @ Draft { production, .. }) in self.drafts.iter().enumerate() {
            for (position, used) in rules_in(production) {
                if can_vanish[used.index()]
                    && used != production.rule
                    && counts[&(production.rule, production.origin)] < MAX_CASES
                    && !self.is_pinned(production, position, &survey)
                    // A guard can be given `None` or an empty `Vec`, but no other made-up value.
                    && (is_option_or_star(survey.empty_case(used))
                        || !is_borrowed_by_guard(draft, position))
                {
                    uses.push(Use { production: ProductionId::new(index), position });
                }
            }
        }
        uses
    }

    /// Returns true if `rule` is a helper with one empty case, which runs no code of the user's.
    /// Options and `p*` have one, and so may a group or a list once its own options are written
    /// out.
    fn can_vanish(&self, rule: RuleId, survey: &Survey) -> bool {
        let bodies = &survey.bodies[rule.index()];
        let mut empties = bodies.iter().filter(|body| body.production.symbols.is_empty());
        let (Some(empty), None) = (empties.next(), empties.next()) else { return false };
        self.grammar.rules[rule].kind == RuleKind::Helper
            && (is_option_or_star(empty) || empty.production.case.is_some())
            && is_plain(empty)
            && !bodies
                .iter()
                .any(|body| is_recursive(body) && self.is_pinned(&body.production, 0, survey))
    }

    /// Returns true if a `$0` or a `$-1` in another rule counts on the symbol at `position` being
    /// on the stack. An action in mid-rule does not pin it, since that can be copied.
    fn is_pinned(&self, production: &Production, position: usize, survey: &Survey) -> bool {
        onlookers(production, position, survey)
            .any(|(_, rule)| self.grammar.rules[rule].kind != RuleKind::Action)
    }

    /// The copies of `draft` in which the helper at `position` matches something, and then the one
    /// in which it does not. The first have the helper's own symbols, unless it has a `stand_in`.
    fn cases(
        &mut self,
        draft: &Draft,
        position: usize,
        stand_in: Option<RuleId>,
        survey: &Survey,
    ) -> Vec<Draft> {
        let mut cases = Vec::new();
        if let Some(rule) = stand_in {
            let mut copy = as_case(draft);
            copy.production.symbols[position] = Symbol::Rule(rule);
            cases.push(copy);
        } else {
            let present = survey.present_cases(helper_at(draft, position));
            cases.extend(present.map(|body| self.with_body(draft, position, body)));
        }
        cases.push(self.without(draft, position, survey));
        cases
    }

    /// A copy of `draft` in which `body` replaces the helper at `position`.
    fn with_body(&self, draft: &Draft, position: usize, body: &Draft) -> Draft {
        let (mut copy, inner) = (as_case(draft), &body.production.symbols);
        let Production { symbols, case, shape, .. } = &mut copy.production;
        shape.splice(position, &body.production.shape);
        symbols.splice(position..=position, inner.iter().copied());
        if let Some(Case { is_optional, .. }) = case {
            is_optional.splice(position..=position, inner.iter().map(|_| true));
        }
        let ty = self.storage(Symbol::Rule(body.production.rule)).ty();
        let spliced =
            |outer| splice(outer, position as i32, body.build.clone(), inner.len() as i32, ty);
        copy.build = spliced(copy.build);
        copy.guard = copy.guard.and_then(|guard| {
            spliced(Build { calls: vec![guard], result: Value::Unit }).calls.pop()
        });
        copy
    }

    /// A copy of `draft` in which the helper at `position` matches nothing.
    fn without(&mut self, draft: &Draft, position: usize, survey: &Survey) -> Draft {
        let helper = helper_at(draft, position);
        let (empty, ty) = (survey.empty_case(helper), self.storage(Symbol::Rule(helper)).ty());
        let mut draft = as_case(draft);
        // An action in mid-rule counts its way back, so it needs a copy that counts one less.
        for (at, rule) in Vec::from_iter(onlookers(&draft.production, position, survey)) {
            let mut action = survey.bodies[rule.index()][0].clone();
            let gap = position as i32 - at as i32;
            close_gap(&mut action.build, gap, &empty.build.result, ty);
            action.production.rule = self.add_twin(rule);
            draft.production.symbols[at] = Symbol::Rule(action.production.rule);
            self.drafts.push(action);
        }
        self.with_body(&draft, position, empty)
    }

    /// The helper that matches what `helper` does, except for its empty case. For `p*` that is the
    /// `p+` of the grammar if there is one, so that the parser need not choose between the two.
    fn nonempty_helper(&mut self, helper: RuleId, survey: &Survey) -> RuleId {
        let repeats = |rule: RuleId| self.rules.facts[rule.index()].repeats.as_ref();
        let is_plus = |&rule: &RuleId| {
            rule != helper && repeats(rule).is_some() && repeats(rule) == repeats(helper)
        };
        let plus = (0..survey.bodies.len()).map(RuleId::new).find(is_plus);
        if let Some(plus) = plus.filter(|&plus| self.has_drafts(plus)) {
            self.rules.facts[plus.index()].is_kept |= self.rules.facts[helper.index()].is_kept;
            return plus;
        }
        let twin = self.add_twin(helper);
        for body in survey.present_cases(helper) {
            let mut copies = vec![body.clone()];
            if is_recursive(body) {
                copies[0].production.symbols[0] = Symbol::Rule(twin);
                copies.insert(0, self.without(body, 0, survey));
            }
            for mut copy in copies {
                copy.production.rule = twin;
                self.drafts.push(copy);
            }
        }
        twin
    }

    /// Adds a rule with the name and the type of `rule`, so that messages show what the user wrote.
    fn add_twin(&mut self, rule: RuleId) -> RuleId {
        let (original, facts) = (&self.grammar.rules[rule], &self.rules.facts[rule.index()]);
        let is_kept = facts.is_kept;
        let twin =
            self.add_rule(original.name.clone(), original.origin, original.kind, facts.storage);
        self.rules.facts[twin.index()].is_kept = is_kept;
        twin
    }

    fn has_drafts(&self, rule: RuleId) -> bool {
        self.drafts.iter().any(|draft| draft.production.rule == rule)
    }

    /// Removes the productions of each helper that no other rule uses any longer.
    fn drop_unused_helpers(&mut self) {
        let rules = &self.grammar.rules;
        let mut is_used: Vec<bool> =
            rules.iter().map(|rule| rule.kind != RuleKind::Helper).collect();
        for Draft { production, .. } in &self.drafts {
            for (_, used) in rules_in(production) {
                is_used[used.index()] |= used != production.rule;
            }
        }
        self.drafts.retain(|draft| is_used[draft.production.rule.index()]);
    }
}

impl Survey {
    fn present_cases(&self, helper: RuleId) -> impl Iterator<Item = &Draft> {
        self.bodies[helper.index()].iter().filter(|body| !body.production.symbols.is_empty())
    }

    fn empty_case(&self, helper: RuleId) -> &Draft {
        let empty = self.bodies[helper.index()].iter().find(|it| it.production.symbols.is_empty());
        empty.expect("only a helper with an empty case is written out")
    }
}

/// The rules among the symbols of `production`, each with its position.
fn rules_in(production: &Production) -> impl Iterator<Item = (usize, RuleId)> {
    production.symbols.iter().enumerate().filter_map(|(at, symbol)| match *symbol {
        Symbol::Rule(rule) => Some((at, rule)),
        Symbol::Token(_) => None,
    })
}

/// The rules after `position` that look back at it or past it, each with its own position.
fn onlookers(
    production: &Production,
    position: usize,
    survey: &Survey,
) -> impl Iterator<Item = (usize, RuleId)> {
    rules_in(production)
        .filter(move |&(at, rule)| at > position && survey.reach[rule.index()] >= at - position)
}

/// Returns false if the helper at `position` must stay a symbol where it matches something: if it
/// repeats, if it has an action to run before later symbols are read, or if an action or a guard
/// counts on its place on the stack.
fn can_substitute(draft: &Draft, position: usize, survey: &Survey) -> bool {
    let present = || survey.present_cases(helper_at(draft, position));
    present().count() <= MAX_SUBSTITUTED
        && present().all(|body| is_plain(body) && !is_recursive(body))
        && onlookers(&draft.production, position, survey).next().is_none()
        && !is_borrowed_by_guard(draft, position)
}

fn is_borrowed_by_guard(draft: &Draft, position: usize) -> bool {
    let mut is_borrowed = false;
    for argument in draft.guard.iter().flat_map(|guard| &guard.arguments) {
        argument.value.walk(&mut |part| is_borrowed |= *part == Value::Popped(position as i32));
    }
    is_borrowed
}

fn helper_at(draft: &Draft, position: usize) -> RuleId {
    match draft.production.symbols[position] {
        Symbol::Rule(helper) => helper,
        Symbol::Token(_) => unreachable!("a use is that of a helper"),
    }
}

/// Whether it has no action, guard or `%prec`. In an option, an `%inline` rule may bring those.
fn is_plain(draft: &Draft) -> bool {
    let Production { guard, prec_origin, lookahead, .. } = &draft.production;
    draft.build.calls.is_empty() && guard.is_none() && prec_origin.is_none() && lookahead.is_none()
}

fn is_option_or_star(empty_case: &Draft) -> bool {
    matches!(empty_case.build.result, Value::None | Value::EmptyVec)
}

fn is_recursive(draft: &Draft) -> bool {
    draft.production.symbols.first() == Some(&Symbol::Rule(draft.production.rule))
}

/// A copy of `draft` that remembers how it was written.
fn as_case(draft: &Draft) -> Draft {
    let mut copy = draft.clone();
    let Production { symbols, case, .. } = &mut copy.production;
    case.get_or_insert_with(|| Case {
        written: symbols.clone(),
        is_optional: vec![false; symbols.len()],
    });
    copy
}

/// How many symbols left of its production `build` sees.
fn reach_of(build: &Build) -> usize {
    let mut farthest = build.spans_needed().iter().map(|extent| extent.start).fold(0, i32::min);
    build.walk(&mut |value| {
        if let Value::Left(position, _) = value {
            farthest = farthest.min(*position);
        }
    });
    farthest.unsigned_abs() as usize
}

/// Changes `build` for a stack that lacks the symbol at the negative position `gap`. Where the
/// value of that symbol was borrowed, `empty`, which is a `ty`, is borrowed instead.
fn close_gap(build: &mut Build, gap: i32, empty: &Value, ty: TypeId) {
    let moved = |at: i32| if at <= gap { at + 1 } else { at };
    let checked = |value: Value, ty: TypeId| Value::Checked(Box::new(value), ty);
    build.walk_mut(&mut |value| match value {
        Value::Left(at, _) if *at == gap => {
            *value = Value::Borrow(Box::new(checked(empty.clone(), ty)))
        }
        Value::Left(at, _) => *at = moved(*at),
        // The borrow must be outermost, or Rust would drop the value before the action runs.
        Value::Checked(inner, stated) => {
            if let Value::Borrow(borrowed) = &mut **inner {
                *value = Value::Borrow(Box::new(checked(std::mem::take(borrowed), *stated)))
            }
        }
        _ => {}
    });
    relocate(build, &moved, &|call| call);
}
