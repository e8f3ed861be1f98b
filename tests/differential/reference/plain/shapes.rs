//! Says what nodes each rule can leave in a tree, and what children and names each can have.
//!
//! Equal patterns share a helper whatever names they have, so this reads the written grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::{Lowerer, NodeKind, Nonterminal, Piece, Symbol, Terminal};
use crate::grammar::*;

/// Each is the number in a name such as `v2`.
pub type Names = BTreeSet<usize>;

/// A regular expression over the children of a node.
#[derive(Clone)]
pub enum Shape {
    Child(Symbol, Names),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    /// Any number, or none.
    Repeated(Box<Shape>),
}

/// What an alternative leaves in a tree.
pub enum Yield {
    Node(NodeKind, Shape),
    /// The node of its only rule.
    Rule(Nonterminal),
}

pub type Yields = BTreeMap<Nonterminal, Vec<Yield>>;

/// A name on a pattern stands for those of its elements that have the greatest claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Action,
    Literal,
    /// A pattern of nothing but literals.
    Literals,
    Symbol,
    Named,
}

/// Where a pattern is written.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    /// What the parameter stands for, and where that is written.
    argument: Option<(&'a Piece, &'a Pattern, &'a Scope<'a>)>,
    /// A name inside an argument makes no method.
    is_in_argument: bool,
}

struct Shaper<'l, 'a> {
    lowerer: &'l mut Lowerer<'a>,
    yields: Yields,
}

pub(super) fn yields(lowerer: &mut Lowerer) -> Yields {
    let starts = &lowerer.grammar.starts;
    let mut shaper = Shaper { lowerer, yields: Yields::new() };
    for &start in starts {
        shaper.rule(start, Scope::default(), &Names::new());
    }
    shaper.yields
}

/// In each of these, `names` are those that stand for the value of the whole.
impl Shaper<'_, '_> {
    fn rule(&mut self, id: RuleId, scope: Scope, names: &Names) -> Shape {
        let Rule { is_inline, alternatives, .. } = &self.lowerer.grammar[id];
        if *is_inline {
            return self.choice(alternatives, scope, names);
        }
        let (scope, argument) =
            (Scope { is_in_argument: false, ..scope }, scope.argument.map(|it| it.0));
        let rule = self.lowerer.instance(id, argument.cloned());
        if !self.yields.contains_key(&rule) {
            self.yields.insert(rule, Vec::new());
            let yields = alternatives.iter().map(|alternative| {
                let shape = self.sequence(&alternative.elements, scope, &Names::new());
                let sequence = self.lowerer.sequence(&alternative.elements, argument);
                match self.lowerer.kind_of(alternative, &sequence, (id, rule)) {
                    Ok(kind) => Yield::Node(kind, shape),
                    Err(only) => Yield::Rule(only),
                }
            });
            let yields = yields.collect();
            self.yields.insert(rule, yields);
        }
        Shape::Child(Symbol::Rule(rule), names.clone())
    }

    fn choice(&mut self, alternatives: &[Alternative], scope: Scope, names: &Names) -> Shape {
        let each = alternatives.iter().map(|it| self.sequence(&it.elements, scope, names));
        Shape::Choice(each.collect())
    }

    fn sequence(&mut self, elements: &[Element], scope: Scope, names: &Names) -> Shape {
        let claims = Vec::from_iter(elements.iter().map(|it| self.claim_of_element(it, scope)));
        let parts = elements.iter().enumerate().map(|(index, element)| {
            let is_value = claims.iter().max() == Some(&claims[index]);
            let mut names = if is_value { names.clone() } else { Names::new() };
            names.extend((element.is_named && !scope.is_in_argument).then_some(index));
            self.pattern(&element.pattern, scope, &names)
        });
        Shape::Sequence(parts.collect())
    }

    fn pattern(&mut self, pattern: &Pattern, scope: Scope, names: &Names) -> Shape {
        let leaf = |kind| Shape::Child(Symbol::Token(kind), names.clone());
        let token = |&id: &TokenId| leaf(Terminal::Token(id));
        let repeated = |shape| Shape::Repeated(Box::new(shape));
        let nothing = Shape::Sequence(Vec::new());
        match pattern {
            Pattern::Token(id) => token(id),
            Pattern::End => leaf(Terminal::WrittenEnd),
            Pattern::Range(ids) | Pattern::Choice(ids) => {
                Shape::Choice(ids.iter().map(token).collect())
            }
            Pattern::Rule(id) => self.rule(*id, Scope { argument: None, ..scope }, names),
            Pattern::Instance(id, written) => {
                let piece = self.lowerer.argument(written, scope.argument.map(|it| it.0));
                self.rule(*id, Scope { argument: Some((&piece, written, &scope)), ..scope }, names)
            }
            Pattern::Parameter => {
                let (_, written, outer) = scope.argument.expect("the rule has a parameter");
                self.pattern(written, Scope { is_in_argument: true, ..*outer }, names)
            }
            Pattern::Optional(elements) => {
                Shape::Choice(vec![self.sequence(elements, scope, names), nothing])
            }
            Pattern::Star(item) => repeated(self.pattern(item, scope, names)),
            Pattern::Plus(item) => {
                let item = self.pattern(item, scope, names);
                Shape::Sequence(vec![item.clone(), repeated(item)])
            }
            Pattern::List(item, separator) => {
                let item = self.sequence(item, scope, names);
                let separator = self.pattern(&Pattern::Token(*separator), scope, &Names::new());
                let more = Shape::Sequence(vec![separator, item.clone()]);
                Shape::Sequence(vec![item, repeated(more)])
            }
            Pattern::WrittenOut(pattern) => self.pattern(pattern, scope, names),
            Pattern::Group(alternatives) => self.choice(alternatives, scope, names),
            Pattern::Action { .. } => nothing,
            Pattern::Error | Pattern::String(_) => Shape::Choice(Vec::new()),
        }
    }

    fn claim_of_element(&self, element: &Element, scope: Scope) -> Claim {
        match self.claim(&element.pattern, scope) {
            Claim::Action => Claim::Action,
            _ if element.is_named => Claim::Named,
            claim => claim,
        }
    }

    fn claim(&self, pattern: &Pattern, scope: Scope) -> Claim {
        let grammar = self.lowerer.grammar;
        let of_token = |&id: &TokenId| match grammar[id].name.is_none() || grammar.is_layout(id) {
            true => Claim::Literal,
            false => Claim::Symbol,
        };
        let of_element = |element| self.claim_of_element(element, scope);
        let inner = match pattern {
            Pattern::Token(id) => return of_token(id),
            Pattern::End => return Claim::Literal,
            Pattern::Action { .. } => return Claim::Action,
            Pattern::Parameter => {
                let (_, written, outer) = scope.argument.expect("the rule has a parameter");
                return self.claim(written, *outer);
            }
            Pattern::Choice(ids) => ids.iter().map(of_token).max(),
            Pattern::Optional(elements) | Pattern::List(elements, _) => {
                elements.iter().map(of_element).max()
            }
            Pattern::Star(item) | Pattern::Plus(item) | Pattern::WrittenOut(item) => {
                Some(self.claim(item, scope))
            }
            Pattern::Group(all) => all.iter().flat_map(|it| &it.elements).map(of_element).max(),
            _ => Some(Claim::Symbol),
        };
        inner.map_or(Claim::Action, |claim| claim.clamp(Claim::Literals, Claim::Symbol))
    }
}
