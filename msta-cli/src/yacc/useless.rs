//! Leaves out the rules that match no input. The macro refuses them; Bison warns and goes on.

use std::collections::{HashMap, HashSet};

use msta_core::ast::{Alternative, Declaration, Document, Pattern, SymbolRef};

use super::Reader;
use super::bison::defined_symbols;
use crate::message::Message;

impl Reader<'_> {
    /// Files that Bison would not take are left as they are, for core to say what is wrong.
    pub(super) fn leave_out_useless_rules(&mut self) {
        let useless = useless_rules(&self.document);
        if useless.is_empty()
            || !self.document.settings.yacc
            || !can_spare(&self.document, &useless)
        {
            return;
        }
        let mut reported = HashSet::new();
        for rule in &mut self.document.rules {
            let name = &rule.name;
            if useless.contains(&name.text) && reported.insert(name.text.clone()) {
                self.caveats.push(Message::caveat(
                    self.spans[name.origin.index()].clone(),
                    &format!("`{}` matches no input: its recursion never ends", name.text),
                    "as in Bison, it is left out, with the alternatives that use it",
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
        // Other rules stay even with no alternative left: the first says where parsing starts.
        self.document.rules.retain(|rule| !useless.contains(&rule.name.text));
    }
}

fn names(alternative: &Alternative) -> impl Iterator<Item = &str> {
    alternative.elements.iter().filter_map(|element| match &element.pattern {
        Pattern::Symbol(SymbolRef::Name(name)) => Some(name.text.as_str()),
        _ => None,
    })
}

fn useless_rules(document: &Document) -> HashSet<String> {
    let mut useless: HashSet<&str> = document.rules.iter().map(|rule| &*rule.name.text).collect();
    // For each alternative, its rule and the number of its symbols not yet known to match anything.
    let mut missing: Vec<(&str, usize)> = Vec::new();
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
        missing.iter().filter(|each| each.1 == 0).map(|each| each.0).collect();
    while let Some(rule) = ready.pop() {
        useless.remove(rule);
        for user in users.remove(rule).unwrap_or_default() {
            missing[user].1 -= 1;
            ready.extend((missing[user].1 == 0).then_some(missing[user].0));
        }
    }
    useless.into_iter().map(str::to_owned).collect()
}

/// Whether no start symbol is among the `useless`, and leaving them out hides no undefined name.
fn can_spare(document: &Document, useless: &HashSet<String>) -> bool {
    let declared = document.declarations.iter().flat_map(|declaration| match declaration {
        Declaration::Start(names) => &names[..],
        _ => &[],
    });
    let mut starts: Vec<_> = declared.collect();
    if starts.is_empty() {
        starts.extend(document.rules.first().map(|rule| &rule.name));
    }
    let defined = defined_symbols(document);
    let mut used = document.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(names);
    starts.iter().all(|start| !useless.contains(&start.text))
        && used.all(|name| defined.contains(name))
}
