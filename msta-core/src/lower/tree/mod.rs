//! Plans the trees of `%tree`. Afterwards each draft has its `Shape`, and the semantics have the
//! `TreePlan`.
//!
//! This comes before inlining, while the drafts still match the written alternatives symbol for
//! symbol. `sites` numbers the symbols, `kinds` names what a tree can hold, `fields` finds the sites
//! of each `@name`, and `views` makes the types of them.

mod fields;
mod kinds;
mod names;
mod sites;
mod views;

use super::{Draft, Lowerer};
use crate::ast::{Alternative, Input, Name, Pattern};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TokenId};
use crate::semantics::{Binder, Value};
use crate::tree::TreePlan;

/// The greatest site is kept for trivia.
const MAX_SITES: usize = u16::MAX as usize;

/// The drafts, with what the planning needs to know of them.
struct Outline<'a> {
    grammar: &'a Grammar,
    drafts: &'a [Draft],
    /// For each rule, the indices of its drafts.
    bodies: Vec<Vec<usize>>,
    /// For each draft, the alternative of a rule that it comes from.
    written: Vec<Option<&'a Alternative>>,
    is_inlined: Vec<bool>,
    /// For each draft, whether it can match without `error`, which no tree has.
    is_live: Vec<bool>,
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
        let Lowerer { grammar, drafts, rules, .. } = lowerer;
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
        Outline { grammar, drafts, bodies, written, is_inlined, is_live }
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

    /// The drafts of `rule` that a tree can have. If it can have none, they are all of them, so that
    /// the rule still gets its type.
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
        let Some(module) = self.document.settings.tree.clone() else { return };
        let is_text = matches!(self.document.settings.input, Input::Text | Input::Bytes);
        if !is_text || self.grammar.is_scanner() {
            let error = Diagnostic::error(module.origin, "`%tree` needs a parser of text or bytes");
            let note = "a tree holds every byte of the input, so it needs the built-in lexer";
            return self.report(error.note(note));
        }
        self.refuse_kinds_without_nodes();
        let outline = Outline::new(self);
        let Some(mut sites) = sites::Sites::new(&outline) else { return };
        let kinds = kinds::Kinds::new(self, &outline, &mut sites);
        if let Some(draft) = sites.overflow {
            let origin = self.drafts[draft].production.origin;
            let error = Diagnostic::error(origin, "this kind of node has too many symbols").note(
                format!("the limit is {MAX_SITES}, with patterns and `%inline` rules written out"),
            );
            return self.report(error);
        }
        let views = views::plan(&outline, &sites, &kinds);
        for (draft, shape) in self.drafts.iter_mut().zip(sites.shapes) {
            draft.production.shape = shape;
        }
        let kinds::Kinds { all: kinds, of_tokens, of_skips, skipped, .. } = kinds;
        let (token_kinds, skip_kinds) = (of_tokens, of_skips);
        self.semantics.tree =
            Some(TreePlan { module, kinds, token_kinds, skip_kinds, skipped, views });
    }

    fn refuse_kinds_without_nodes(&mut self) {
        let mut misplaced = Vec::new();
        self.document.visit_patterns(&mut |pattern| {
            if let Pattern::Group(_, alternatives) = pattern {
                let kinds = alternatives.iter().filter_map(|it| it.kind.as_ref());
                misplaced.extend(kinds.map(|kind| (kind.origin, "a group or an option")));
            }
        });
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
