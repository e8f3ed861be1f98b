//! Checks that a tree is a derivation, and that the methods of its views return the children that
//! have their names in it, with the types that the manual gives.

use std::collections::{BTreeMap, BTreeSet};

use super::{Tree, leaf_kind};
use crate::features::{Feature, Features};
use crate::reference::Reference;
use crate::reference::plain::shapes::{Shape, Yield};
use crate::reference::plain::{NodeKind, Nonterminal, Symbol};

/// A way to match the first so many children of a node, with each name that they have then.
type Match = (usize, Vec<(usize, usize)>);

struct Checker<'a> {
    reference: &'a Reference<'a>,
    tree: &'a Tree<'a>,
    known: BTreeMap<(usize, Nonterminal), bool>,
    /// The first is of the innermost node that has failed.
    complaints: Vec<String>,
    features: Features,
}

pub(super) fn check(
    reference: &Reference,
    tree: &Tree,
    start: Nonterminal,
) -> Result<Features, String> {
    let (known, complaints, features) = Default::default();
    let mut checker = Checker { reference, tree, known, complaints, features };
    match checker.derives(start, 0) {
        true => Ok(checker.features),
        false if checker.complaints.is_empty() => Err("the tree is no derivation".into()),
        false => Err(checker.complaints.swap_remove(0)),
    }
}

/// How few and how many children can have `name`, where 2 is any number. Adds their `symbols`.
fn count(shape: &Shape, name: usize, symbols: &mut Vec<Symbol>) -> (usize, usize) {
    let mut of = |part| count(part, name, symbols);
    match shape {
        Shape::Child(_, names) if !names.contains(&name) => (0, 0),
        Shape::Child(symbol, _) => {
            symbols.push(*symbol);
            (1, 1)
        }
        Shape::Sequence(parts) => parts.iter().map(of).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1)),
        Shape::Choice(parts) => {
            parts.iter().map(of).fold((usize::MAX, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)))
        }
        Shape::Repeated(item) => (0, 2 * of(item).1),
    }
}

impl Checker<'_> {
    fn derives(&mut self, rule: Nonterminal, node: usize) -> bool {
        if let Some(&answer) = self.known.get(&(node, rule)) {
            return answer;
        }
        let answer = self.reference.plain.yields[&rule].iter().any(|each| match each {
            Yield::Rule(inner) => self.derives(*inner, node),
            Yield::Node(kind, shape) => self.is_node(*kind, shape, node),
        });
        self.known.insert((node, rule), answer);
        answer
    }

    fn is_node(&mut self, kind: NodeKind, shape: &Shape, node: usize) -> bool {
        let place = &self.tree.0[node];
        if place.sort != "node" || place.kind != kind.stem() {
            return false;
        }
        let matches = self.matches(shape, &place.children, [Match::default()].into());
        matches.iter().filter(|it| it.0 == place.children.len()).any(|(_, named)| {
            let wanted = self.methods(kind, named);
            if wanted != place.methods {
                let found = &place.methods;
                self.complaints.push(format!("place {node} should have {wanted:?}, not {found:?}"));
            }
            wanted == place.methods
        })
    }

    /// The ways to match `shape` after one of those `before`.
    fn matches(
        &mut self,
        shape: &Shape,
        children: &[usize],
        before: BTreeSet<Match>,
    ) -> BTreeSet<Match> {
        match shape {
            _ if before.is_empty() => before,
            Shape::Child(symbol, names) => {
                let step = |(at, mut named): Match| {
                    let &child = children.get(at).filter(|&&it| self.is_symbol(*symbol, it))?;
                    named.extend(names.iter().map(|&name| (name, child)));
                    Some((at + 1, named))
                };
                before.into_iter().filter_map(step).collect()
            }
            Shape::Sequence(parts) => {
                parts.iter().fold(before, |before, part| self.matches(part, children, before))
            }
            Shape::Choice(parts) => {
                parts.iter().flat_map(|it| self.matches(it, children, before.clone())).collect()
            }
            Shape::Repeated(item) => {
                let (mut all, mut new) = (before.clone(), before);
                while !new.is_empty() {
                    new = self.matches(item, children, new);
                    new.retain(|it| all.insert(it.clone()));
                }
                all
            }
        }
    }

    fn is_symbol(&mut self, symbol: Symbol, index: usize) -> bool {
        let place = &self.tree.0[index];
        match symbol {
            Symbol::Rule(rule) => self.derives(rule, index),
            Symbol::Token(kind) => place.kind == leaf_kind(self.reference.grammar, kind),
        }
    }

    /// The lines that a node of this `kind` should log if its children are `named` so.
    fn methods(&mut self, kind: NodeKind, named: &[(usize, usize)]) -> Vec<String> {
        /// More elements than any sequence has.
        const NAMES: usize = 10;
        let all = self.reference.plain.yields.values().flatten();
        let shapes = all.filter_map(|each| match each {
            Yield::Node(other, shape) if *other == kind => Some(shape.clone()),
            _ => None,
        });
        let shape = Shape::Choice(shapes.collect());
        let method = |name: usize| {
            let mut symbols = Vec::new();
            let (wrapper, feature) = match count(&shape, name, &mut symbols) {
                (_, 0) => return None,
                (1, 1) => ("", Feature::PlainMethod),
                (_, 1) => ("Option ", Feature::OptionalMethod),
                _ => ("Iterator ", Feature::IteratorMethod),
            };
            self.features.insert(feature);
            let views = BTreeSet::from_iter(symbols.into_iter().map(|it| self.view(it)));
            let item = views.first().copied().flatten().filter(|_| views.len() == 1);
            let item = item.map_or("Node".into(), |(kind, _)| kind.stem());
            let found = Vec::from_iter(named.iter().filter(|it| it.0 == name).map(|it| it.1));
            Some(format!("v{name} {wrapper}{item} = {found:?}"))
        };
        (0..NAMES).filter_map(method).collect()
    }

    /// The kind that the view of `symbol` is named for, and whether it is an enum.
    fn view(&self, symbol: Symbol) -> Option<(NodeKind, bool)> {
        let (Symbol::Rule(rule), plain) = (symbol, &self.reference.plain) else { return None };
        let (mut kinds, mut work) = (BTreeSet::new(), vec![rule]);
        while let Some(rule) = work.pop() {
            for each in &plain.yields[&rule] {
                match each {
                    Yield::Node(kind, _) => kinds.extend([*kind]),
                    Yield::Rule(inner) => work.push(*inner),
                }
            }
        }
        let &(id, _) = plain.instances.iter().find(|it| it.1 == rule)?;
        Some(if kinds.len() == 1 {
            (kinds.pop_first()?, false)
        } else {
            (NodeKind::Of(id, rule), true)
        })
    }
}
