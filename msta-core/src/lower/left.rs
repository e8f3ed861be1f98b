//! Checks the values that actions borrow from the left of their production: `$0`, `$-1`, and the
//! symbols before an action in mid-rule.
//!
//! With `decl : type names` and `names : ID { $0 }`, the `$0` is the `type`. That works only if a
//! symbol of the same type comes before `names` wherever it is used. So every use is followed
//! through the grammar, which finds exactly the symbols that can lie there on the parser's stack.
//! Afterwards each such value is known to exist and to have one type.

use std::collections::HashSet;

use super::{Lowerer, Storage};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{RuleId, RuleKind, Symbol};
use crate::semantics::{Extent, Value};

/// For each rule, the places where it is used: the index of a draft, and a position in its symbols.
type Uses = Vec<Vec<(usize, usize)>>;

impl Lowerer<'_> {
    pub(super) fn resolve_left_references(&mut self) {
        let mut uses = None;
        for index in 0..self.drafts.len() {
            let mut build = std::mem::take(&mut self.drafts[index].build);
            let (rule, origin) =
                (self.drafts[index].production.rule, self.drafts[index].production.origin);
            build.walk_mut(&mut |value| match *value {
                Value::Unresolved(position, origin) => {
                    let symbols = self.symbols_at(&mut uses, rule, position, origin);
                    *value = self.left_value(&symbols, position, origin);
                }
                Value::Left(position, _) => {
                    let symbols = self.symbols_at(&mut uses, rule, position, origin);
                    self.keep(&symbols);
                }
                _ => {}
            });
            if let Some(farthest) = build
                .spans_needed()
                .iter()
                .map(|extent| extent.start)
                .min()
                .filter(|&start| start < 0)
            {
                self.symbols_at(&mut uses, rule, farthest, origin);
            }
            self.drafts[index].build = build;
        }
    }

    fn uses(&self) -> Uses {
        let mut uses = vec![Vec::new(); self.grammar.rules.len()];
        for (index, draft) in self.drafts.iter().enumerate() {
            for (position, symbol) in draft.production.symbols.iter().enumerate() {
                if let Symbol::Rule(rule) = symbol {
                    uses[rule.index()].push((index, position));
                }
            }
        }
        uses
    }

    /// The symbols that can stand at the negative `position` of a production of `rule`. After an
    /// error the list is empty.
    fn symbols_at(
        &mut self,
        uses: &mut Option<Uses>,
        rule: RuleId,
        position: i32,
        origin: Origin,
    ) -> Vec<Symbol> {
        let uses = uses.get_or_insert_with(|| self.uses());
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        let mut work = vec![(rule, position.unsigned_abs() as usize)];
        if self.rules.facts[rule.index()].is_inlined {
            return self.crosses_inlined(rule, origin);
        }
        while let Some((rule, distance)) = work.pop() {
            if self.grammar.rules[rule].kind == RuleKind::Accept {
                let error = Diagnostic::error(
                    origin,
                    "this reaches left of the rule, where there may be nothing",
                );
                self.report(error.note("the rule can stand that close to the start of the input"));
                return Vec::new();
            }
            for &(draft, at) in &uses[rule.index()] {
                let user = &self.drafts[draft].production;
                for symbol in &user.symbols[at.saturating_sub(distance)..at] {
                    if let Symbol::Rule(passed) = *symbol
                        && self.rules.facts[passed.index()].is_inlined
                    {
                        return self.crosses_inlined(passed, origin);
                    }
                }
                match at.checked_sub(distance) {
                    Some(index) => found.push(user.symbols[index]),
                    None if seen.insert((user.rule, distance - at)) => {
                        work.push((user.rule, distance - at))
                    }
                    None => {}
                }
            }
        }
        found
    }

    fn crosses_inlined(&mut self, rule: RuleId, origin: Origin) -> Vec<Symbol> {
        let name = &self.grammar.rules[rule].name;
        let error = Diagnostic::error(
            origin,
            format!("this looks back at `{name}`, which `%inline` leaves no trace of"),
        );
        self.report(error.help(format!(
            "take `{name}` out of `%inline`, or do this in the last action of the alternative \
             that uses it"
        )));
        Vec::new()
    }

    fn left_value(&mut self, symbols: &[Symbol], position: i32, origin: Origin) -> Value {
        let Some(&first) = symbols.first() else { return Value::Unknown };
        let storage = self.storage(first);
        if let Some(&other) = symbols.iter().find(|&&symbol| self.storage(symbol) != storage) {
            let describe = |symbol: Symbol| match self.storage(symbol) {
                Storage::Text => format!("the text of `{}`", self.grammar.name(symbol)),
                storage => format!(
                    "`{}`, of type `{}`",
                    self.grammar.name(symbol),
                    self.spell_type(storage.ty())
                ),
            };
            let note = format!(
                "it is {} in one place, and {} in another",
                describe(first),
                describe(other)
            );
            self.report(
                Diagnostic::error(
                    origin,
                    "this value does not have one type wherever the rule is used",
                )
                .note(note),
            );
            return Value::Unknown;
        }
        self.keep(symbols);
        storage.value(Extent { start: position, end: position + 1 })
    }

    /// Notes that the values of `symbols` are read, and so must be on their stacks.
    fn keep(&mut self, symbols: &[Symbol]) {
        for symbol in symbols {
            match symbol {
                Symbol::Token(token) => self.tokens.facts[token.index()].is_kept = true,
                Symbol::Rule(rule) => self.rules.facts[rule.index()].is_kept = true,
            }
        }
    }
}
