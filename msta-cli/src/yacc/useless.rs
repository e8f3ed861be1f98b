//! Leaves out the rules that match no input. The macro refuses them; Bison warns and goes on.

use std::collections::{HashMap, HashSet};

use msta_core::ast::{Alternative, Declaration, Document, Name, Pattern, SymbolRef};

use super::Reader;
use super::bison::defined_symbols;
use crate::message::Message;

const LEFT_OUT: &str = "as in Bison, it is left out, with the alternatives that use it";

impl Reader<'_> {
    /// Does nothing to a file that Bison would refuse, so that core can report what is wrong.
    pub(super) fn leave_out_useless_rules(&mut self) {
        let mut defined = defined_symbols(&self.document);
        let mut without_rules = std::mem::take(&mut self.nonterminals);
        without_rules.retain(|name| defined.insert(name.text.clone()));
        let useless = useless_rules(&self.document, &without_rules);
        if useless.is_empty()
            || !self.document.settings.yacc
            || !can_leave_out(&self.document, &useless, &defined)
        {
            return;
        }
        for name in &without_rules {
            let text = format!("`{}` matches no input: it has no rules", name.text);
            self.warn(name.origin, &text, LEFT_OUT);
        }
        let cause = match without_rules[..] {
            [] => "its recursion never ends",
            _ => "each of its alternatives needs a rule that matches none",
        };
        let mut reported = HashSet::new();
        for rule in &mut self.document.rules {
            let name = &rule.name;
            if useless.contains(&name.text) && reported.insert(name.text.clone()) {
                self.warnings.push(Message::warning(
                    self.spans[name.origin.index()].clone(),
                    &format!("`{}` matches no input: {cause}", name.text),
                    LEFT_OUT,
                ));
            }
            let is_useless =
                |each: &mut Alternative| names(each).any(|name| useless.contains(name));
            for alternative in rule.alternatives.extract_if(.., is_useless) {
                let elements = alternative.elements.iter();
                let actions = elements.filter(|each| matches!(each.pattern, Pattern::Action(..)));
                self.extras.rules_left_out += 1 + actions.count();
            }
        }
        // A definition of a useful name stays even if it has lost all its alternatives, because the
        // first definition in the file gives the start symbol.
        self.document.rules.retain(|rule| !useless.contains(&rule.name.text));
        self.document.declarations.retain_mut(|declaration| {
            let Declaration::Inline(names) = declaration else { return true };
            names.retain(|name| !useless.contains(&name.text));
            !names.is_empty()
        });
    }
}

fn names(alternative: &Alternative) -> impl Iterator<Item = &str> {
    alternative.elements.iter().filter_map(|element| match &element.pattern {
        Pattern::Symbol(SymbolRef::Name(name)) => Some(name.text.as_str()),
        _ => None,
    })
}

/// Starts by taking every rule to be useless. A rule is useful once one of its alternatives has
/// only tokens and useful rules. The nonterminals `without_rules` never are.
fn useless_rules(document: &Document, without_rules: &[Name]) -> HashSet<String> {
    let all = document.rules.iter().map(|rule| &rule.name).chain(without_rules);
    let mut useless: HashSet<&str> = all.map(|name| &*name.text).collect();
    // For each alternative, its rule and the number of its symbols not yet known to match anything.
    let mut missing: Vec<(&str, usize)> = Vec::new();
    // For each rule, the indices in `missing` of the alternatives that use it.
    let mut users: HashMap<&str, Vec<usize>> = HashMap::new();
    for rule in &document.rules {
        for alternative in &rule.alternatives {
            let mut count = 0;
            for name in names(alternative).filter(|name| useless.contains(name)) {
                users.entry(name).or_default().push(missing.len());
                count += 1;
            }
            missing.push((&rule.name.text, count));
        }
    }
    let mut ready: Vec<&str> =
        missing.iter().filter(|&&(_, count)| count == 0).map(|&(rule, _)| rule).collect();
    while let Some(rule) = ready.pop() {
        useless.remove(rule);
        for user in users.remove(rule).unwrap_or_default() {
            let (rule, count) = &mut missing[user];
            *count -= 1;
            ready.extend((*count == 0).then_some(*rule));
        }
    }
    useless.into_iter().map(str::to_owned).collect()
}

/// Returns true if no start symbol is among the `useless`, and if every name in the rules is
/// defined. Otherwise leaving rules out could hide an error.
fn can_leave_out(
    document: &Document,
    useless: &HashSet<String>,
    defined: &HashSet<String>,
) -> bool {
    let declared = document.declarations.iter().flat_map(|declaration| match declaration {
        Declaration::Start(names) => &names[..],
        _ => &[],
    });
    let mut starts: Vec<_> = declared.collect();
    if starts.is_empty() {
        starts.extend(document.rules.first().map(|rule| &rule.name));
    }
    let mut used = document.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(names);
    starts.iter().all(|start| !useless.contains(&start.text))
        && used.all(|name| defined.contains(name))
}
