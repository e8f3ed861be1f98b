//! Plans a struct for each kind of node, and an enum for each rule that can be several kinds.

use std::collections::{BTreeMap, BTreeSet};

use super::docs;
use super::fields::{Children, Fields, SEVERAL, Walker};
use super::kinds::Kinds;
use super::names::Namespace;
use super::sites::Sites;
use super::{Outline, Yield};
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::graph::Graph;
use crate::tree::{Count, Field, Form, KindId, Variant, View, ViewId};

struct Planner<'a> {
    outline: &'a Outline<'a>,
    sites: &'a Sites,
    kinds: &'a Kinds,
    /// For each rule, the kinds that its node can be.
    possible: Vec<BTreeSet<KindId>>,
    /// The rules that can derive themselves and nothing more, which is reported later.
    cyclic: BTreeSet<RuleId>,
    /// The rules that have an enum, in the order of their ids.
    enums: Vec<RuleId>,
    /// The number of kinds of node. Those are the first kinds, and have the first views.
    structs: usize,
}

pub(super) fn plan(outline: &Outline, sites: &Sites, kinds: &Kinds) -> Vec<View> {
    let mut drafts_of: BTreeMap<KindId, Vec<usize>> = BTreeMap::new();
    for (draft, shape) in sites.shapes.iter().enumerate() {
        shape.node.iter().for_each(|&(kind, _)| drafts_of.entry(kind).or_default().push(draft));
    }
    let inherits = single_rules(outline);
    let possible = possible_kinds(outline, sites, &inherits);
    let cycles = Graph::new(outline.bodies.len(), &inherits).cycles();
    let cyclic = cycles.into_iter().flatten().map(RuleId).collect();
    let enums = outline.node_rules().filter(|rule| possible[rule.index()].len() > 1).collect();
    let planner =
        Planner { outline, sites, kinds, possible, cyclic, enums, structs: drafts_of.len() };
    // An enum keeps the name of its rule, and the struct for that rule's own kind gives way.
    let mut taken = Namespace::new(&["Kind"]);
    let enum_view = |&rule: &RuleId| View {
        name: taken.claim(&kinds.rule_names[rule.index()], "Node"),
        doc: format!(
            "The rule {}, by its kinds.\n\n{}",
            docs::code(&outline.grammar.rules[rule].name),
            docs::alternatives(outline, &Vec::from_iter(outline.live_bodies(rule))),
        ),
        form: Form::Enum(planner.variants(rule)),
    };
    let enums: Vec<View> = planner.enums.iter().map(enum_view).collect();
    let struct_view = |(kind, drafts): (KindId, Vec<usize>)| View {
        name: taken.claim(&kinds.all[kind].name, "Node"),
        doc: format!("{}\n\n{}", kinds.all[kind].doc, docs::alternatives(outline, &drafts)),
        form: Form::Struct(kind, planner.fields(&drafts)),
    };
    drafts_of.into_iter().map(struct_view).chain(enums).collect()
}

/// Pairs each rule with those that are all of one of its alternatives.
fn single_rules(outline: &Outline) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    for rule in outline.node_rules() {
        for draft in outline.live_bodies(rule) {
            if let Yield::Rule(inner) = outline.yield_of(draft) {
                pairs.push((rule.0, inner.0));
            }
        }
    }
    pairs
}

fn possible_kinds(
    outline: &Outline,
    sites: &Sites,
    inherits: &[(u32, u32)],
) -> Vec<BTreeSet<KindId>> {
    let mut possible = vec![BTreeSet::new(); outline.bodies.len()];
    for rule in outline.node_rules() {
        let nodes = outline.live_bodies(rule).filter_map(|draft| sites.shapes[draft].node);
        possible[rule.index()].extend(nodes.map(|(kind, _)| kind));
    }
    // Rules mostly use those that come after them, so going backwards takes few rounds.
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &(outer, inner) in inherits.iter().rev() {
            let (outer, inner) = (outer as usize, inner as usize);
            let new: Vec<KindId> = possible[inner].difference(&possible[outer]).copied().collect();
            has_grown |= !new.is_empty();
            possible[outer].extend(new);
        }
    }
    possible
}

impl Planner<'_> {
    fn view_of(&self, symbol: Symbol) -> Option<ViewId> {
        let Symbol::Rule(rule) = symbol else { return None };
        match self.enums.binary_search(&rule) {
            Ok(index) => Some(ViewId::new(self.structs + index)),
            Err(_) => self.possible[rule.index()].first().map(|kind| ViewId(kind.0)),
        }
    }

    fn variants(&self, rule: RuleId) -> Vec<Variant> {
        let (mut taken, mut covered) = (Namespace::new(&[]), BTreeSet::new());
        let variant = |draft: usize| {
            let (name, view, kinds) = match self.outline.yield_of(draft) {
                Yield::Rule(inner) => {
                    let kinds = Vec::from_iter(self.possible[inner.index()].iter().copied());
                    // An enum cannot hold itself, so in a cycle some struct stands in.
                    let view = match self.cyclic.contains(&inner) {
                        true => ViewId(kinds.first()?.0),
                        false => self.view_of(Symbol::Rule(inner))?,
                    };
                    (&self.kinds.rule_names[inner.index()], view, kinds)
                }
                Yield::Node(_) => {
                    let (kind, _) = self.sites.shapes[draft].node?;
                    (&self.kinds.all[kind].name, ViewId(kind.0), vec![kind])
                }
            };
            let kinds: Vec<KindId> = kinds.into_iter().filter(|&it| covered.insert(it)).collect();
            (!kinds.is_empty()).then(|| Variant { name: taken.claim(name, "Node"), view, kinds })
        };
        self.outline.live_bodies(rule).filter_map(variant).collect()
    }

    fn fields(&self, drafts: &[usize]) -> Vec<Field> {
        // Only the limit of sites bounds the work on them.
        if self.sites.overflow.is_some() {
            return Vec::new();
        }
        let walker = Walker { outline: self.outline, sites: self.sites };
        let of_draft = |&draft: &usize| {
            walker.of_alternative(draft, self.sites.shapes[draft].node.map_or(0, |node| node.1))
        };
        let mut taken = Namespace::new(&["cast", "node"]);
        let field = |(name, children): (&str, Children)| {
            let views: BTreeSet<_> = children.symbols.iter().map(|&it| self.view_of(it)).collect();
            Field {
                name: name.to_owned(),
                is_unknown: self.outline.in_doubt
                    && children.symbols.contains(&Symbol::Token(TokenId::END)),
                method: taken.claim(name, "_"),
                sites: children.sites.iter().map(|&site| site as u16).collect(),
                count: match (children.least, children.most) {
                    (_, SEVERAL) => Count::Many,
                    (0, _) => Count::Optional,
                    _ => Count::One,
                },
                view: views.first().copied().flatten().filter(|_| views.len() == 1),
            }
        };
        let all = drafts.iter().map(of_draft).reduce(Fields::or).unwrap_or_default();
        all.named.into_iter().map(field).collect()
    }
}
