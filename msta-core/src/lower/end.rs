//! Checks the uses of `$end` in rules.
//!
//! `$end` takes no input, so it can match any number of times in a row. After these checks, and
//! that for rules which derive themselves, no parse can go on matching it for ever.

use super::Lowerer;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{ProductionId, RuleKind, Symbol, TokenId};
use crate::graph::Graph;

const END: Symbol = Symbol::Token(TokenId::END);

impl Lowerer<'_> {
    pub(super) fn check_ends(&mut self) {
        let grammar = &self.grammar;
        let has_end = |&id: &ProductionId| {
            let production = &grammar.productions[id];
            grammar.rules[production.rule].kind != RuleKind::Accept
                && production.symbols.contains(&END)
        };
        let users: Vec<ProductionId> = grammar.production_ids().filter(has_end).collect();
        if users.is_empty() {
            return;
        }
        let empty_at_end = grammar.rules_deriving(&|token| token == TokenId::END);
        let matches_at_end = |symbol: &Symbol| match *symbol {
            Symbol::Rule(rule) => empty_at_end[rule.index()],
            token => token == END || token == Symbol::Token(TokenId::ERROR),
        };
        for id in users {
            let production = &self.grammar.productions[id];
            let mut rest = production.symbols.iter().skip_while(|&&symbol| symbol != END);
            if let Some(&needy) = rest.find(|symbol| !matches_at_end(symbol)) {
                let note = format!("`{}` needs input after `$end`", self.grammar.name(needy));
                let lint = Lint::UnreachableAlternatives;
                let warning = Diagnostic::warning(lint, production.origin, "this can never match");
                self.report(warning.note(note));
            }
        }
        self.check_recursion_after_end(&empty_at_end);
    }

    /// Reports a rule such as `s : $end s ')'`, which the parser could enter again and again at the
    /// end of the input.
    fn check_recursion_after_end(&mut self, empty_at_end: &[bool]) {
        let nullable = self.grammar.nullable_rules();
        // An edge leads to each rule that can come first. Some come first only after a `$end`.
        let (mut edges, mut after_end) = (Vec::new(), Vec::new());
        for (id, production) in self.grammar.production_ids().zip(&self.grammar.productions) {
            let mut is_past_end = false;
            for &symbol in &production.symbols {
                match symbol {
                    END => is_past_end = true,
                    Symbol::Token(_) => break,
                    Symbol::Rule(used) => {
                        edges.push((production.rule.0, used.0));
                        after_end.extend(is_past_end.then_some((id, production.rule.0, used.0)));
                        if !empty_at_end[used.index()] {
                            break;
                        }
                        is_past_end |= !nullable[used.index()];
                    }
                }
            }
        }
        for cycle in Graph::new(self.grammar.rules.len(), &edges).cycles() {
            let is_inside = |rule: &u32| cycle.binary_search(rule).is_ok();
            if let Some(&(id, ..)) =
                after_end.iter().find(|(_, from, to)| is_inside(from) && is_inside(to))
            {
                self.report_endless_end(id);
            }
        }
    }

    pub(super) fn report_endless_end(&mut self, production: ProductionId) {
        let origin = self.grammar.productions[production].origin;
        let error = Diagnostic::error(origin, "this could repeat for ever at the end of the input")
            .note("`$end` takes no input, so it matches there again and again")
            .help("let each repetition take a token before `$end`, as in `WORD+ ('\\n' | $end)`");
        self.report(error);
    }
}
