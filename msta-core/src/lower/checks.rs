//! Reports what is unused or too large, and the rules that match no input or derive themselves.

use super::{Lowerer, MAX_LENGTH, MAX_PRODUCTIONS, MAX_TOKENS};
use crate::diagnostic::{Diagnostic, Lint, Origin};
use crate::grammar::{ProductionId, Rule, RuleId, RuleKind, Symbol, TokenId};
use crate::graph::Graph;

/// Says that rule `from` can derive rule `to` and nothing else, `by` one of its productions.
#[derive(Clone, Copy)]
struct Edge {
    from: RuleId,
    to: RuleId,
    by: ProductionId,
}

impl Lowerer<'_> {
    /// Reports a start symbol whose method would have the name of another method.
    pub(super) fn check_entry_points(&mut self) {
        for start in &self.grammar.starts {
            if self.grammar.entry_point_clashes(start.rule) {
                let Rule { name, origin, .. } = &self.grammar.rules[start.rule];
                let message = format!("this start symbol cannot have the method `parse_{name}`");
                let how = if name.ends_with("tree") { "to a tree" } else { "with recovery" };
                let error = Diagnostic::error(*origin, message)
                    .note(format!("that method parses another start symbol, {how}"))
                    .help("give this rule another name");
                self.diagnostics.push(error);
            }
        }
    }

    /// Warns of rules and tokens that are never used.
    pub(super) fn check_use(&mut self) {
        let reached = self.reachable_from(&self.grammar.starts);
        let mut unused = |name: &str, origin: Origin| {
            let message = format!("the rule `{name}` is never used");
            let warning = Diagnostic::warning(Lint::UnusedRules, origin, message);
            self.diagnostics.push(warning.note("no start symbol leads to it"));
        };
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            if rule.kind == RuleKind::Written && !reached[index] {
                unused(&rule.name, rule.origin);
            }
        }
        for (name, template) in &self.rules.templates {
            if !template.is_used {
                unused(name, self.document.rules[template.definitions[0]].name.origin);
            }
        }
        for (index, token) in self.grammar.tokens.iter().enumerate() {
            let facts = &self.tokens.facts[index];
            let is_declared = facts.is_declared || token.precedence.is_some();
            if is_declared
                && facts.symbol.is_some()
                && facts.first_use.is_none()
                && !facts.is_mentioned
            {
                let message = format!("the token `{}` is never used", token.name);
                self.diagnostics.push(Diagnostic::warning(
                    Lint::UnusedTokens,
                    token.origin,
                    message,
                ));
            }
        }
    }

    pub(super) fn check_sizes(&mut self) {
        if let Some(token) = self.grammar.tokens.get(MAX_TOKENS) {
            self.error(token.origin, format!("a grammar has {MAX_TOKENS} tokens at the most"));
        }
        if let Some(production) =
            self.grammar.productions.get(MAX_PRODUCTIONS).filter(|_| !self.in_doubt)
        {
            let error = Diagnostic::error(
                production.origin,
                format!("a grammar has {MAX_PRODUCTIONS} alternatives at the most"),
            );
            self.report(error.note("those that patterns and `%inline` expand to are counted too"));
        }
        if let Some(long) = self
            .grammar
            .productions
            .iter()
            .find(|production| production.symbols.len() > MAX_LENGTH && !self.in_doubt)
        {
            self.too_long(long.origin);
        }
        if let Some(rule) = self.types.overflowed.filter(|_| !self.in_doubt) {
            self.error(
                self.grammar.rules.get(rule).map_or(self.grammar.origin, |rule| rule.origin),
                "the type of a pattern or of a rule with parameters is too large",
            );
        }
    }

    pub(super) fn check_derivations(&mut self) {
        if !self.in_doubt {
            self.check_productive();
            self.check_cycles();
            self.check_ends();
            self.check_last_lines();
        }
    }

    /// Reports the rules that match no input. A rule that only uses such a rule matches none
    /// either, so just the root causes are reported: the cycles of them that lead to no further
    /// one.
    fn check_productive(&mut self) {
        let productive = self.grammar.rules_deriving(&|_| true);
        let mut edges = Vec::new();
        for production in &self.grammar.productions {
            for symbol in &production.symbols {
                if let Symbol::Rule(used) = symbol
                    && !productive[production.rule.index()]
                    && !productive[used.index()]
                {
                    edges.push((production.rule.0, used.0));
                }
            }
        }
        let graph = Graph::new(self.grammar.rules.len(), &edges);
        for group in graph.cycles() {
            let is_inside = |used: &u32| group.binary_search(used).is_ok();
            if group.iter().all(|&rule| graph.successors(rule).iter().all(is_inside)) {
                let rule = &self.grammar.rules[RuleId(group[0])];
                let error = Diagnostic::error(
                    rule.origin,
                    format!("`{}` matches no input: its recursion never ends", rule.name),
                );
                self.report(error.help(format!(
                    "give it an alternative that does not lead back to `{}`",
                    rule.name
                )));
            }
        }
    }

    /// Reports the rules that derive themselves. That takes a cycle of productions in each of which
    /// all symbols but one can be empty. `$end` counts as empty, since it takes no input.
    /// A cycle that no start symbol leads to does no harm.
    fn check_cycles(&mut self) {
        let reached = self.reachable_from(&self.grammar.starts);
        let nullable = self.grammar.rules_deriving(&|token| token == TokenId::END);
        let is_never_empty = |symbol: &&Symbol| match **symbol {
            Symbol::Rule(rule) => !nullable[rule.index()],
            Symbol::Token(token) => token != TokenId::END,
        };
        let (mut edges, mut productions) = (Vec::new(), Vec::new());
        for id in self.grammar.production_ids() {
            let production = &self.grammar.productions[id];
            let mut never_empty = production.symbols.iter().filter(is_never_empty);
            let candidates = match (never_empty.next(), never_empty.next()) {
                _ if !reached[production.rule.index()] => continue,
                (None, _) => &production.symbols[..],
                (Some(only), None) => std::slice::from_ref(only),
                _ => continue,
            };
            for symbol in candidates {
                if let Symbol::Rule(used) = symbol {
                    edges.push((production.rule.0, used.0));
                    productions.push(id);
                }
            }
        }
        for group in Graph::new(self.grammar.rules.len(), &edges).cycles() {
            let mut inside = Vec::new();
            for (index, &(from, to)) in edges.iter().enumerate() {
                if group.binary_search(&from).is_ok() && group.binary_search(&to).is_ok() {
                    inside.push(Edge {
                        from: RuleId(from),
                        to: RuleId(to),
                        by: productions[index],
                    });
                }
            }
            let cycle = find_cycle(&inside);
            match self.end_in(&cycle) {
                Some(production) => self.report_endless_end(production),
                None => self.report_cycle(&cycle),
            }
        }
    }

    /// A production of `cycle` that can go round without input only by matching `$end`.
    fn end_in(&self, cycle: &[Edge]) -> Option<ProductionId> {
        let nullable = self.grammar.nullable_rules();
        let is_empty = |symbol| matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()]);
        let needs_end = |edge: &&Edge| {
            let symbols = self.grammar.productions[edge.by].symbols.iter();
            symbols.filter(|&&symbol| !is_empty(symbol)).count()
                > usize::from(!nullable[edge.to.index()])
        };
        cycle.iter().find(needs_end).map(|edge| edge.by)
    }

    fn report_cycle(&mut self, cycle: &[Edge]) {
        const SHOWN: usize = 8;
        let grammar = &self.grammar;
        let first = &grammar.productions[cycle[0].by];
        let name = &grammar.rules[first.rule].name;
        let message = format!(
            "`{name}` can derive itself and nothing more, so an input would have endless parses"
        );
        let shown = &cycle[..cycle.len().min(SHOWN)];
        let path: Vec<&str> =
            shown.iter().map(|edge| grammar.rules[edge.to].name.as_str()).collect();
        let more = if cycle.len() > SHOWN { " → …" } else { "" };
        let mut error = Diagnostic::error(first.origin, message)
            .detail(format!("cycle: {name} → {}{more}", path.join(" → ")));
        let mut vanishing = None;
        for &Edge { to: next, by: id, .. } in shown {
            let mut others = grammar.productions[id].symbols.clone();
            others.remove(
                others.iter().position(|&symbol| symbol == Symbol::Rule(next)).unwrap_or(0),
            );
            if !others.is_empty() {
                let others = grammar.spell(&others);
                error = error.note(format!(
                    "in `{}`, `{others}` can match nothing",
                    grammar.spell(&grammar.productions[id].symbols)
                ));
                vanishing.get_or_insert(others);
            }
        }
        self.report(error.help(match vanishing {
            Some(others) => format!("make `{others}` match at least one token"),
            None => "remove one of the alternatives on the cycle".to_owned(),
        }));
    }
}

/// Follows the edges of a strongly connected group until a rule comes up again.
fn find_cycle(edges: &[Edge]) -> Vec<Edge> {
    let mut path = vec![edges[0]];
    loop {
        let reached = path[path.len() - 1].to;
        let goes_on = |edge: &Edge| edge.from == reached;
        if let Some(start) = path.iter().position(goes_on) {
            return path.split_off(start);
        }
        path.push(edges[edges.iter().position(goes_on).expect("the group is strongly connected")]);
    }
}
