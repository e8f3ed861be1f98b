//! Declares the written rules and the start symbols, and lowers each body in turn.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::pieces::{Piece, Scope};
use super::{Draft, Lowerer, Storage};
use crate::ast::{self, Declaration, Name, RustType, SymbolRef};
use crate::diagnostic::{Diagnostic, Lint, Origin};
use crate::grammar::{Production, ProductionId, Rule, RuleId, RuleKind, Start, Symbol, TokenId};
use crate::semantics::{Build, Value};

/// Longer names of helpers and instances are cut.
const MAX_NAME: usize = 120;

#[derive(Default)]
pub(super) struct RuleTable<'d> {
    pub by_name: HashMap<&'d str, RuleId>,
    pub templates: IndexMap<&'d str, Template<'d>>,
    pub instances: IndexMap<(&'d str, Vec<Piece>), RuleId>,
    pub facts: Vec<RuleFacts>,
    /// The bodies that are still to be lowered.
    pub pending: Vec<(RuleId, Scope)>,
    /// The index that each alternative's draft has until rules are inlined.
    pub written: Vec<(usize, &'d ast::Alternative)>,
    /// The symbol of each argument that is more than a name, and how that was first written.
    pub arguments: HashMap<Symbol, &'d ast::Element>,
}

/// A rule with parameters. Each list of arguments makes an *instance* of it, which is a plain rule.
pub(super) struct Template<'d> {
    /// The indices of its definitions among the document's rules. A name can be defined in parts.
    pub definitions: Vec<usize>,
    /// Its type, and the definition that states it. Each definition has its own names for the
    /// parameters.
    pub ty: Option<(&'d RustType, usize)>,
    pub is_used: bool,
}

/// What lowering knows of a rule beyond what the grammar keeps.
pub(super) struct RuleFacts {
    pub storage: Storage,
    /// Whether its value is built. That of a helper is built only if something reads it or if the
    /// user gave it a type.
    pub is_kept: bool,
    pub is_inlined: bool,
    /// If its alternatives do not agree on a type, the error to report should its value be read.
    pub if_read: Option<Diagnostic>,
    /// For the helper of `p*` or `p+`, the symbols of `p` and its value.
    pub repeats: Option<(Vec<Symbol>, Value)>,
}

impl<'d> Lowerer<'d> {
    pub(super) fn add_rule(
        &mut self,
        mut name: String,
        origin: Origin,
        kind: RuleKind,
        storage: Storage,
    ) -> RuleId {
        if let Some((cut, _)) =
            name.char_indices().nth(MAX_NAME).filter(|_| kind != RuleKind::Written)
        {
            name.replace_range(cut.., "…");
        }
        self.grammar.rules.push(Rule { name, origin, kind, productions: Vec::new() });
        self.rules.facts.push(RuleFacts {
            storage,
            is_kept: kind != RuleKind::Helper,
            is_inlined: false,
            if_read: None,
            repeats: None,
        });
        RuleId::new(self.grammar.rules.len() - 1)
    }

    pub(super) fn rules_where(&self, holds: fn(&RuleFacts) -> bool) -> Vec<RuleId> {
        let all = (0..self.rules.facts.len()).map(RuleId::new);
        all.filter(|rule| holds(&self.rules.facts[rule.index()])).collect()
    }

    pub(super) fn declare_rules(&mut self) {
        for (definition, rule) in self.document.rules.iter().enumerate() {
            self.declare_rule(definition, rule);
        }
        for declaration in &self.document.declarations {
            match declaration {
                Declaration::Type(ty, symbols) => {
                    symbols.iter().for_each(|symbol| self.declare_type(symbol, ty))
                }
                Declaration::Allow(names) => names.iter().for_each(|name| self.allow(name)),
                _ => {}
            }
        }
    }

    fn declare_rule(&mut self, definition: usize, rule: &'d ast::Rule) {
        let Name { text: name, origin } = &rule.name;
        if self.tokens.by_name.contains_key(name.as_str()) {
            self.in_doubt = true;
            self.error(*origin, format!("`{name}` is a token, so it cannot be a rule as well"));
        }
        let earlier = self
            .rules
            .templates
            .get(name.as_str())
            .map(|template| self.document.rules[template.definitions[0]].parameters.len());
        let earlier = earlier.or(self.rules.by_name.get(name.as_str()).map(|_| 0));
        if earlier.is_some_and(|count| count != rule.parameters.len()) {
            self.in_doubt = true;
            return self.error(
                *origin,
                format!("`{name}` is already defined with another number of parameters"),
            );
        }
        if !rule.parameters.is_empty() {
            let template = self.rules.templates.entry(name).or_insert(Template {
                definitions: Vec::new(),
                ty: None,
                is_used: false,
            });
            template.definitions.push(definition);
            template.ty = template.ty.or(rule.ty.as_ref().map(|ty| (ty, definition)));
            return;
        }
        let id = self.rules.by_name.get(name.as_str()).copied();
        let id = id.unwrap_or_else(|| {
            self.add_rule(name.clone(), *origin, RuleKind::Written, Storage::Nowhere)
        });
        self.rules.by_name.insert(name, id);
        if let Some(ty) = &rule.ty {
            self.set_rule_type(id, ty);
        }
        self.rules.pending.push((id, Scope { definition, ..Scope::default() }));
    }

    fn set_rule_type(&mut self, rule: RuleId, written: &RustType) {
        let storage = Storage::for_type(self.written_type(written, &[]));
        let earlier = std::mem::replace(&mut self.rules.facts[rule.index()].storage, storage);
        if earlier != Storage::Nowhere && earlier != storage {
            let (name, earlier) = (&self.grammar.rules[rule].name, self.spell_type(earlier.ty()));
            self.error(written.origin, format!("`{name}` already has the type `{earlier}`"));
        }
    }

    fn declare_type(&mut self, symbol: &'d SymbolRef, ty: &'d RustType) {
        if let Some(&rule) = self.rules.by_name.get(symbol.written()) {
            self.set_rule_type(rule, ty);
        } else if let Some(template) = self.rules.templates.get_mut(symbol.written()) {
            template.ty = template.ty.or(Some((ty, template.definitions[0])));
        } else if let Some(token) = self.find_token(symbol) {
            self.set_token_type(token, ty);
        } else {
            self.undefined(symbol.written(), symbol.origin());
        }
    }

    fn allow(&mut self, name: &Name) {
        let known = Lint::ALL.map(Lint::name);
        match Lint::ALL.into_iter().find(|lint| lint.name() == name.text) {
            Some(lint) => self.grammar.allowed.push(lint),
            None => {
                let error =
                    Diagnostic::error(name.origin, format!("unknown warning `{}`", name.text));
                self.report(
                    error
                        .note(format!("the warnings are {}", known.join(", ")))
                        .suggest(&name.text, &known),
                );
            }
        }
    }

    pub(super) fn undefined(&mut self, name: &str, origin: Origin) {
        /// Each suggestion looks at every name, so none is made after this many diagnostics.
        const MAX_SUGGESTIONS: usize = 50;
        self.in_doubt = true;
        if self.rules.templates.contains_key(name) {
            return self.error(
                origin,
                format!("`{name}` has parameters: give their values, as in `{name}<…>`"),
            );
        }
        let mut error =
            Diagnostic::error(origin, format!("there is no token or rule named `{name}`"));
        if self.diagnostics.len() < MAX_SUGGESTIONS {
            if names_skip(&self.document.declarations, name) {
                error = error.note(format!("the parser never sees the text of `%skip {name}`"));
            }
            let mut known: Vec<&str> =
                self.document.rules.iter().map(|rule| rule.name.text.as_str()).collect();
            known.append(&mut self.token_names());
            error = error.suggest(name, &known);
        }
        self.report_unless_excused(name, error);
    }

    pub(super) fn lower_rules(&mut self) {
        // Lowering a body can add instances, whose bodies make the next round.
        while !self.rules.pending.is_empty() {
            for (rule, scope) in std::mem::take(&mut self.rules.pending) {
                self.lower_body(rule, &scope);
            }
        }
        for declaration in &self.document.declarations {
            if let Declaration::Inline(names) = declaration {
                names.iter().for_each(|name| self.mark_inlined(name));
            }
        }
    }

    fn lower_body(&mut self, rule: RuleId, scope: &Scope) {
        let ty = self.rules.facts[rule.index()].storage.ty();
        for alternative in &self.document.rules[scope.definition].alternatives {
            let mut draft = self.alternative(alternative, scope, Some(ty)).draft;
            draft.production.rule = rule;
            self.rules.written.push((self.drafts.len(), alternative));
            self.drafts.push(draft);
        }
    }

    fn mark_inlined(&mut self, name: &Name) {
        for ((template, _), rule) in &self.rules.instances {
            self.rules.facts[rule.index()].is_inlined |= *template == name.text;
        }
        if !self.rules.templates.contains_key(name.text.as_str())
            && let Some(rule) = self.named_rule(name)
        {
            self.rules.facts[rule.index()].is_inlined = true;
        }
    }

    pub(super) fn named_rule(&mut self, name: &Name) -> Option<RuleId> {
        let rule = self.rules.by_name.get(name.text.as_str()).copied();
        if rule.is_none() && self.tokens.by_name.contains_key(name.text.as_str()) {
            self.error(
                name.origin,
                format!("`{}` is a token, and a rule is needed here", name.text),
            );
        } else if rule.is_none() {
            self.undefined(&name.text, name.origin);
        }
        rule
    }

    pub(super) fn declare_starts(&mut self) {
        let mut names: Vec<&Name> = Vec::new();
        for declaration in &self.document.declarations {
            if let Declaration::Start(more) = declaration {
                names.extend(more);
            }
        }
        if names.is_empty() {
            names.extend(
                self.document
                    .rules
                    .iter()
                    .find(|rule| rule.parameters.is_empty())
                    .map(|rule| &rule.name),
            );
        }
        if names.is_empty() && self.document.unread_words.is_empty() {
            self.error(self.document.origin, "this grammar has no rule to start from");
        }
        for name in names {
            match self.named_rule(name) {
                Some(rule) if self.grammar.starts.iter().any(|start| start.rule == rule) => {
                    self.error(name.origin, format!("`{}` is a start symbol already", name.text));
                }
                Some(rule) => match self.terminals.second_start_error() {
                    Some(message) if !self.grammar.starts.is_empty() => {
                        self.error(name.origin, message)
                    }
                    _ => self.add_start(rule),
                },
                None => self.in_doubt = true,
            }
        }
    }

    /// Adds the production `$accept : start $end`. These productions come last.
    fn add_start(&mut self, start: RuleId) {
        let origin = self.grammar.rules[start].origin;
        let rule = self.add_rule("$accept".to_owned(), origin, RuleKind::Accept, Storage::Nowhere);
        let symbols = vec![Symbol::Rule(start), Symbol::Token(TokenId::END)];
        let production = Production { rule, symbols, origin, ..Production::default() };
        self.drafts.push(Draft {
            production,
            build: Build::default(),
            guard: None,
            definition: usize::MAX,
        });
        self.grammar.starts.push(Start { rule: start, accept: ProductionId::default() });
    }
}

fn names_skip(declarations: &[Declaration], name: &str) -> bool {
    declarations.iter().any(|declaration| match declaration {
        Declaration::Skip(lexeme) => lexeme.skip_name.as_ref().is_some_and(|it| it.text == name),
        Declaration::Mode(_, inner) => names_skip(inner, name),
        _ => false,
    })
}
