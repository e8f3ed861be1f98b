//! Finds the sites that each `@name` of an alternative stands for, and how many children it gives.
//!
//! It walks the written elements beside the drafts that were made of them. A name on a pattern
//! stands for the symbols that would make the pattern's value.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::Outline;
use super::sites::Sites;
use crate::ast::{Element, Pattern, SymbolRef};
use crate::grammar::{RuleId, Symbol, TokenId};

/// `%inline` rules cannot use each other more deeply than this, and that is reported later.
const MAX_DEPTH: usize = 200;
/// A count of children that stands for any number above one.
pub(super) const SEVERAL: u8 = 2;

/// Some of the children of a node.
#[derive(Clone, Default)]
pub(super) struct Children {
    pub sites: BTreeSet<usize>,
    pub symbols: BTreeSet<Symbol>,
    /// How few and how many there can be.
    pub least: u8,
    pub most: u8,
}

/// Of the elements of a sequence, those with the greatest claim make its value.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// An action in mid-rule.
    #[default]
    None,
    Literal,
    /// A pattern of nothing but literals.
    Literals,
    Symbol,
    Named,
}

/// The children that a part of an alternative gives.
#[derive(Default)]
pub(super) struct Fields<'a> {
    pub named: IndexMap<&'a str, Children>,
    value: Children,
    claim: Claim,
}

impl Children {
    /// Adds those that come after these.
    fn and(&mut self, other: &Children) {
        self.sites.extend(&other.sites);
        self.symbols.extend(&other.symbols);
        self.least = (self.least + other.least).min(SEVERAL);
        self.most = (self.most + other.most).min(SEVERAL);
    }

    /// Adds those that come in the place of these.
    fn or(&mut self, other: &Children) {
        let counts = (self.least.min(other.least), self.most.max(other.most));
        self.and(other);
        (self.least, self.most) = counts;
    }
}

impl<'a> Fields<'a> {
    /// Those of a choice between the two.
    pub fn or(mut self, other: Fields<'a>) -> Fields<'a> {
        for (name, children) in &mut self.named {
            children.least = if other.named.contains_key(name) { children.least } else { 0 };
        }
        for (name, children) in &other.named {
            self.named.entry(name).or_default().or(children);
        }
        self.value.or(&other.value);
        Fields { claim: self.claim.max(other.claim), ..self }
    }

    fn repeated(mut self) -> Fields<'a> {
        for children in self.named.values_mut().chain([&mut self.value]) {
            children.most = (children.most * SEVERAL).min(SEVERAL);
        }
        self
    }
}

/// The element that each symbol of a draft was written as, where that is known.
type Written<'a> = Vec<Option<&'a Element>>;

pub(super) struct Walker<'a> {
    pub outline: &'a Outline<'a>,
    pub sites: &'a Sites,
}

impl<'a> Walker<'a> {
    /// Those of an alternative of a rule, whose sites count from `first`.
    pub fn of_alternative(&self, draft: usize, first: usize) -> Fields<'a> {
        self.of_draft(draft, self.written(draft), first, 0)
    }

    fn written(&self, draft: usize) -> Written<'a> {
        self.outline.written[draft].iter().flat_map(|it| it.elements.iter().map(Some)).collect()
    }

    fn of_draft(
        &self,
        draft: usize,
        written: Written<'a>,
        first: usize,
        depth: usize,
    ) -> Fields<'a> {
        self.of_sequence(draft, 0..self.outline.symbols(draft).len(), &written, first, depth)
    }

    /// Those of the symbols of `draft` at `positions`, which were `written` so.
    fn of_sequence(
        &self,
        draft: usize,
        positions: std::ops::Range<usize>,
        written: &[Option<&'a Element>],
        first: usize,
        depth: usize,
    ) -> Fields<'a> {
        let mut all = Fields::default();
        for (index, position) in positions.enumerate() {
            let symbol = self.outline.symbols(draft)[position];
            let site = first + self.sites.shapes[draft].sites[position];
            let part = self.of_element(written.get(index).copied().flatten(), symbol, site, depth);
            for (name, children) in &part.named {
                all.named.entry(name).or_default().and(children);
            }
            if part.claim > all.claim {
                (all.value, all.claim) = (part.value, part.claim);
            } else if part.claim == all.claim {
                all.value.and(&part.value);
            }
        }
        all
    }

    fn of_element(
        &self,
        element: Option<&'a Element>,
        symbol: Symbol,
        site: usize,
        depth: usize,
    ) -> Fields<'a> {
        let pattern = element.map(|element| &element.pattern);
        let is_parameter = matches!(pattern, Some(Pattern::Symbol(SymbolRef::Name(name)))
            if name.text != self.outline.grammar.name(symbol));
        let argument = self.outline.arguments.get(&symbol).filter(|_| is_parameter);
        let mut fields =
            match (element.and_then(Element::in_parentheses), self.outline.transparent(symbol)) {
                (Some(inner), _) => self.of_element(Some(inner), symbol, site, depth),
                _ if argument.is_some() && depth < MAX_DEPTH => {
                    self.of_element(argument.copied(), symbol, site, depth + 1)
                }
                (None, Some(rule)) if depth < MAX_DEPTH => {
                    self.of_pattern(pattern, rule, site, depth + 1)
                }
                _ => {
                    let is_mark = |it| it == TokenId::END || self.outline.grammar.is_layout(it);
                    let is_literal =
                        matches!(pattern, Some(Pattern::Symbol(SymbolRef::Literal(_))))
                            || matches!(symbol, Symbol::Token(token) if is_mark(token));
                    let value = Children {
                        sites: [site].into(),
                        symbols: [symbol].into(),
                        least: 1,
                        most: 1,
                    };
                    let claim = if is_literal { Claim::Literal } else { Claim::Symbol };
                    Fields { named: IndexMap::new(), value, claim }
                }
            };
        if is_parameter {
            // Equal arguments share an instance, whatever names they have.
            fields.named.clear();
        }
        let name = element.and_then(|element| element.name.as_ref());
        if let Some(name) = name.filter(|_| fields.claim != Claim::None) {
            // In `(a@x)@x`, the two names stand for the same child.
            let children = fields.named.entry(&name.text).or_default();
            if children.sites.is_subset(&fields.value.sites) {
                *children = fields.value.clone();
            } else {
                children.and(&fields.value);
            }
            fields.claim = Claim::Named;
        }
        fields
    }

    /// `rule` is the helper of `pattern`, or an `%inline` rule.
    fn of_pattern(
        &self,
        pattern: Option<&'a Pattern>,
        rule: RuleId,
        first: usize,
        depth: usize,
    ) -> Fields<'a> {
        let (outline, bodies) = (self.outline, &self.outline.bodies[rule.index()]);
        let all = |elements: &'a [Element]| elements.iter().map(Some).collect::<Written>();
        let mut fields = match bodies[..] {
            [start, longer] if outline.symbols(longer).first() == Some(&Symbol::Rule(rule)) => {
                let (item, separator) = match pattern {
                    Some(Pattern::Star(item) | Pattern::Plus(item)) => {
                        (vec![Some(&**item)], vec![])
                    }
                    Some(Pattern::List(items, separator)) => (all(items), all(separator)),
                    _ => (vec![], vec![]),
                };
                self.of_list([start, longer], &item, &separator, first, depth)
            }
            _ => {
                let of_body = |draft: usize| {
                    let index = bodies.iter().position(|&body| body == draft).unwrap_or(0);
                    let written = match pattern {
                        Some(Pattern::Group(_, all_written)) => {
                            all_written.get(index).map_or(vec![], |it| all(&it.elements))
                        }
                        Some(Pattern::Optional(inner)) => {
                            all(inner.sequence_inside().unwrap_or(std::slice::from_ref(inner)))
                        }
                        _ => self.written(draft),
                    };
                    self.of_draft(draft, written, first, depth)
                };
                outline.live_bodies(rule).map(of_body).reduce(Fields::or).unwrap_or_default()
            }
        };
        fields.claim = match fields.claim {
            Claim::None => Claim::None,
            Claim::Literal | Claim::Literals if !outline.is_inlined[rule.index()] => {
                Claim::Literals
            }
            _ => Claim::Symbol,
        };
        fields
    }

    /// `start` is `list : item` or empty, and `longer` is `list : list separator item`.
    fn of_list(
        &self,
        [start, longer]: [usize; 2],
        item: &[Option<&'a Element>],
        separator: &[Option<&'a Element>],
        first: usize,
        depth: usize,
    ) -> Fields<'a> {
        let length = self.outline.symbols(longer).len();
        let (may_be_empty, item_start) = match self.outline.symbols(start).len() {
            0 => (true, 1),
            item_length => (false, length.saturating_sub(item_length).max(1)),
        };
        let mut items = self.of_sequence(longer, item_start..length, item, first, depth);
        let separators = self.of_sequence(longer, 1..item_start, separator, first, depth);
        for (name, children) in separators.named {
            items.named.entry(name).or_default().and(&Children { least: 0, ..children });
        }
        if may_be_empty { items.repeated().or(Fields::default()) } else { items.repeated() }
    }
}
