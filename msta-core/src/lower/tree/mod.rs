//! Plans the trees of `%tree`. Afterwards each draft has its `Shape`, and the semantics have the
//! `TreePlan`.
//!
//! This comes before inlining, while the drafts still match the written alternatives symbol for
//! symbol. `sites` numbers the symbols, `kinds` names what a tree can hold, `fields` finds the
//! sites of each `@name`, and `views` makes the types of them, which `docs` describes.

mod docs;
mod fields;
mod kinds;
mod names;
mod sites;
mod views;

use std::collections::HashMap;

use super::{Draft, Lowerer};
use crate::ast::{Alternative, Document, Element, Name, Pattern};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TokenId};
use crate::semantics::{Binder, Value};
use crate::tree::TreePlan;

/// The greatest site is kept for trivia.
const MAX_SITES: usize = u16::MAX as usize;
/// The two greatest numbers stand for no kind.
const MAX_KINDS: usize = u16::MAX as usize - 1;

/// The drafts, with what the planning needs to know of them.
struct Outline<'a> {
    document: &'a Document,
    grammar: &'a Grammar,
    drafts: &'a [Draft],
    /// For each rule, the indices of its drafts.
    bodies: Vec<Vec<usize>>,
    /// For each draft, the alternative of a rule that it comes from.
    written: Vec<Option<&'a Alternative>>,
    /// What the parameters among those stand for.
    arguments: &'a HashMap<Symbol, &'a Element>,
    is_inlined: Vec<bool>,
    /// For each draft, whether it can match without `error`, which no tree has.
    is_live: Vec<bool>,
    /// Whether some symbol could not be lowered. A `$end` stands in its place.
    in_doubt: bool,
}

/// What an alternative of a rule leaves in the tree.
#[derive(Clone, Copy)]
enum Yield<'a> {
    /// A node, of the kind that its `%as` names or else of its rule's.
    Node(Option<&'a Name>),
    /// The node of this rule, which is all that it has.
    Rule(RuleId),
}

impl<'a> Outline<'a> {
    fn new(lowerer: &'a Lowerer) -> Self {
        let &Lowerer { document, ref grammar, ref drafts, ref rules, in_doubt, .. } = lowerer;
        let mut bodies = vec![Vec::new(); grammar.rules.len()];
        for (index, draft) in drafts.iter().enumerate() {
            bodies[draft.production.rule.index()].push(index);
        }
        let mut written = vec![None; drafts.len()];
        rules.written.iter().for_each(|&(draft, alternative)| written[draft] = Some(alternative));
        let is_inlined = rules.facts.iter().map(|facts| facts.is_inlined).collect();
        let productions = drafts.iter().map(|draft| draft.production.clone()).collect();
        let plain = Grammar { rules: grammar.rules.clone(), productions, ..Grammar::default() };
        let derives = plain.rules_deriving(&|token| token != TokenId::ERROR);
        let is_live = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => token != TokenId::ERROR,
            Symbol::Rule(rule) => derives[rule.index()],
        };
        let is_live = drafts.iter().map(|it| it.production.symbols.iter().all(is_live)).collect();
        let arguments = &rules.arguments;
        Outline {
            document,
            grammar,
            drafts,
            bodies,
            written,
            arguments,
            is_inlined,
            is_live,
            in_doubt,
        }
    }

    fn symbols(&self, draft: usize) -> &'a [Symbol] {
        &self.drafts[draft].production.symbols
    }

    /// The rule, if the symbols that it matches are children of the node around it.
    fn transparent(&self, symbol: Symbol) -> Option<RuleId> {
        let Symbol::Rule(rule) = symbol else { return None };
        let is_made = matches!(self.grammar.rules[rule].kind, RuleKind::Helper | RuleKind::Action);
        (is_made || self.is_inlined[rule.index()]).then_some(rule)
    }

    /// The rules that stand for a node. A start symbol does, even if it is `%inline` elsewhere.
    fn node_rules(&self) -> impl Iterator<Item = RuleId> {
        (0..self.bodies.len()).map(RuleId::new).filter(|&rule| {
            self.grammar.starts.iter().any(|start| start.rule == rule)
                || (self.grammar.rules[rule].kind != RuleKind::Accept
                    && self.transparent(Symbol::Rule(rule)).is_none())
        })
    }

    /// The drafts of `rule` that a tree can have. If it can have none, they are all of them, so
    /// that the rule still gets its type.
    fn live_bodies(&self, rule: RuleId) -> impl Iterator<Item = usize> {
        let bodies = &self.bodies[rule.index()];
        let is_dead = !bodies.iter().any(|&draft| self.is_live[draft]);
        bodies.iter().copied().filter(move |&draft| is_dead || self.is_live[draft])
    }

    fn yield_of(&self, draft: usize) -> Yield<'a> {
        let kind = self.written[draft].and_then(|alternative| alternative.kind.as_ref());
        let is_action = |symbol: Symbol| match symbol {
            Symbol::Rule(rule) => self.grammar.rules[rule].kind == RuleKind::Action,
            Symbol::Token(_) => false,
        };
        let mut symbols = self.symbols(draft).iter().copied().filter(|&it| !is_action(it));
        match (kind, symbols.next(), symbols.next()) {
            (None, Some(only @ Symbol::Rule(rule)), None) if self.transparent(only).is_none() => {
                Yield::Rule(rule)
            }
            _ => Yield::Node(kind),
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn plan_tree(&mut self) {
        let Some(module) = &self.document.settings.tree else {
            return self.refuse_kinds_without_tree();
        };
        if !self.reads_source() || self.grammar.is_scanner() {
            let what = if self.grammar.is_scanner() { "is a scanner" } else { "reads tokens" };
            let message =
                format!("`%tree` needs a parser of text or bytes, but this grammar {what}");
            let note = "a tree's leaves are the tokens and the skipped text of the built-in lexer";
            self.report(Diagnostic::error(module.origin, message).note(note));
            return self.plan_stand_in(module, true);
        }
        self.refuse_kinds_without_nodes();
        let Some((plan, sites)) = self.plan(module, &Outline::new(self)) else {
            return self.plan_stand_in(module, false);
        };
        if let Some(draft) = sites.overflow {
            let origin = self.drafts[draft].production.origin;
            self.report(Diagnostic::error(origin, "this kind of node has too many symbols").note(
                format!("the limit is {MAX_SITES}, with patterns and `%inline` rules written out"),
            ));
            return self.plan_stand_in(module, false);
        }
        if plan.kinds.len() > MAX_KINDS {
            let message = format!("a tree may have at most {MAX_KINDS} kinds of nodes and leaves");
            return self.error(module.origin, message);
        }
        for (draft, shape) in self.drafts.iter_mut().zip(sites.shapes) {
            draft.production.shape = shape;
        }
        self.semantics.tree = Some(plan);
    }

    /// Returns `None` if `%inline` rules use each other in a circle, which is reported later.
    fn plan(&self, module: &Name, outline: &Outline) -> Option<(TreePlan, sites::Sites)> {
        let mut sites = sites::Sites::new(outline)?;
        let kinds = kinds::Kinds::new(self, outline, &mut sites);
        let views = views::plan(outline, &sites, &kinds);
        let kinds::Kinds { all: kinds, of_tokens, of_skips, skipped, .. } = kinds;
        let (module, token_kinds, skip_kinds) = (module.clone(), of_tokens, of_skips);
        Some((TreePlan { module, kinds, token_kinds, skip_kinds, skipped, views }, sites))
    }

    /// Plans the module of a grammar that can have no tree, since the user's code names its items.
    fn plan_stand_in(&mut self, module: &Name, keeps_inline: bool) {
        let mut outline = Outline::new(self);
        outline.is_inlined.iter_mut().for_each(|is_inlined| *is_inlined &= keeps_inline);
        self.semantics.tree_stand_in = self.plan(module, &outline).map(|(plan, _)| plan);
    }

    /// The kinds that `%as` names inside of patterns.
    fn kinds_in_groups(&self) -> Vec<Origin> {
        let mut origins = Vec::new();
        self.document.visit_patterns(&mut |pattern| {
            if let Pattern::Group(_, alternatives) = pattern {
                origins.extend(alternatives.iter().filter_map(|it| Some(it.kind.as_ref()?.origin)));
            }
        });
        origins
    }

    /// One directive mends them all, so only the first is reported.
    fn refuse_kinds_without_tree(&mut self) {
        let mut alternatives = self.document.rules.iter().flat_map(|rule| &rule.alternatives);
        let first = alternatives.find_map(|it| Some(it.kind.as_ref()?.origin));
        if let Some(origin) = first.or_else(|| self.kinds_in_groups().first().copied()) {
            let message = "`%as` names a kind of node, but this grammar has no `%tree`";
            self.report(Diagnostic::error(origin, message).help("add `%tree syntax` before `%%`"));
        }
    }

    fn refuse_kinds_without_nodes(&mut self) {
        let in_groups = self.kinds_in_groups().into_iter();
        let mut misplaced: Vec<_> =
            in_groups.map(|origin| (origin, "a group, an option or an argument")).collect();
        for &(draft, alternative) in &self.rules.written {
            let rule = self.drafts[draft].production.rule;
            let is_start = self.grammar.starts.iter().any(|start| start.rule == rule);
            if self.rules.facts[rule.index()].is_inlined && !is_start {
                misplaced
                    .extend(alternative.kind.iter().map(|it| (it.origin, "an `%inline` rule")));
            }
        }
        for (origin, what) in misplaced {
            let error =
                Diagnostic::error(origin, format!("{what} makes no node for `%as` to name"));
            self.report(error.help("move this alternative into a rule that is not `%inline`"));
        }
    }

    /// Comes after the productions are numbered.
    pub(super) fn check_guards_of_tree(&mut self) {
        let mut errors = Vec::new();
        let guards = self.grammar.productions.iter().zip(&self.semantics.guards);
        for (production, guard) in guards.filter(|_| self.semantics.tree.is_some()) {
            for argument in guard.iter().flat_map(|guard| &guard.arguments) {
                argument.value.walk(&mut |part| {
                    if let Value::Popped(position) = *part
                        && let symbol @ Symbol::Rule(_) = production.symbols[position as usize]
                    {
                        let origin = match &argument.binder {
                            Binder::Pick(_, name) | Binder::Named { name, .. } => name.origin,
                            Binder::Hidden => production.guard.unwrap_or(production.origin),
                        };
                        errors.push((origin, self.grammar.name(symbol).to_owned()));
                    }
                });
            }
        }
        for (origin, name) in errors {
            let message = format!("under `%tree`, a guard cannot borrow the value of `{name}`");
            self.report(
                Diagnostic::error(origin, message)
                    .note("`parse_tree` runs no action of a rule, so only tokens have values there")
                    .help("a guard can use the span of any symbol, as in `yy.slice(@name)`"),
            );
        }
    }
}
