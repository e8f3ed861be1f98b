//! Holds what a report says about a parser, and spells its symbols, rules and states.
//!
//! `states` and `decisions` add the methods that describe one state. States that no input reaches
//! are left out, and the rest are numbered without gaps.

use msta_core::ast::Document;
use msta_core::automaton::StateId;
use msta_core::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TokenId};
use msta_core::pipeline::Compiled;
use msta_core::resolve::Analysis;

use super::line::{Line, Piece, number};
use super::scanning::scanning_lines;
use crate::source::printable;
use crate::summary::Summary;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Brief,
    /// Each state also shows its closure items, and the tokens that can follow each item.
    Full,
}

pub struct Description<'a> {
    pub(super) title: String,
    pub(super) summary: Summary,
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) detail: Detail,
    /// What the built-in lexer does. It is empty if there is none.
    pub(super) scanning: Vec<Line<'static>>,
    token_names: Vec<String>,
    rule_names: Vec<String>,
    /// The states that can be reached. The index of each is the number that is shown.
    pub(super) states: Vec<StateId>,
    /// The number that is shown for each state, by its id.
    pub(super) state_numbers: Vec<usize>,
}

/// Returns a name for each rule. Core calls every mid-rule action `{…}`, so these get numbers.
pub fn rule_names(grammar: &Grammar) -> Vec<String> {
    let mut actions = 0;
    let names = grammar.rules.iter().map(|rule| match rule.kind {
        RuleKind::Action => {
            actions += 1;
            format!("{{action {actions}}}")
        }
        _ => printable(&rule.name),
    });
    names.collect()
}

impl<'a> Description<'a> {
    pub fn new(
        title: String,
        summary: Summary,
        document: &Document,
        compiled: &'a Compiled,
        analysis: &'a Analysis,
        detail: Detail,
    ) -> Self {
        let grammar = &compiled.grammar;
        let states: Vec<StateId> = analysis.reachable_states();
        let mut state_numbers = vec![0; analysis.is_reachable.len()];
        for (number, state) in states.iter().enumerate() {
            state_numbers[state.index()] = number;
        }
        Description {
            title,
            summary,
            grammar,
            analysis,
            detail,
            scanning: scanning_lines(document, compiled),
            token_names: grammar.tokens.iter().map(|token| printable(&token.name)).collect(),
            rule_names: rule_names(grammar),
            states,
            state_numbers,
        }
    }

    pub(super) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.token_names[token.index()],
            Symbol::Rule(rule) => &self.rule_names[rule.index()],
        }
    }

    pub(super) fn state(&self, state: StateId) -> Piece<'static> {
        Piece::State(self.state_numbers[state.index()])
    }

    pub(super) fn is_accept(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule].kind == RuleKind::Accept
    }

    /// Spells a production as `rule : symbols`, with a dot before the symbol at the index `dot`.
    pub(super) fn spell(&self, id: ProductionId, dot: Option<usize>) -> String {
        let production = &self.grammar.productions[id];
        let mut words: Vec<&str> = production.symbols.iter().map(|&each| self.name(each)).collect();
        match dot {
            Some(dot) => words.insert(dot, "•"),
            None if words.is_empty() => words.push("%empty"),
            None => {}
        }
        format!("{} : {}", self.name(Symbol::Rule(production.rule)), words.join(" "))
    }

    /// Spells a production for the list of rules, with its number and its `%prec`.
    pub(super) fn numbered(&self, id: ProductionId) -> String {
        let production = &self.grammar.productions[id];
        let mut line = format!("{:5}  {}", number(id), self.spell(id, None));
        if let Some(token) = production.prec_origin.and(production.precedence) {
            line += &format!(" %prec {}", self.name(Symbol::Token(token)));
        }
        line
    }

    pub(super) fn reduction(&self, production: ProductionId) -> Line<'_> {
        let rule = self.grammar.productions[production].rule;
        if self.is_accept(rule) {
            return Line::new("accept");
        }
        let name = self.name(Symbol::Rule(rule));
        Line::new("reduce by ").with(Piece::Production(production)).text(format!(" ({name})"))
    }

    pub(super) fn token_list(&self, tokens: &[TokenId]) -> String {
        tokens.iter().map(|&token| self.name(Symbol::Token(token))).collect::<Vec<_>>().join(", ")
    }
}
