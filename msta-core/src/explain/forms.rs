//! Ranks the operations on one rule by their form: infix, prefix, postfix or application.
//!
//! Precedence compares an alternative that ends in the operand with a token that continues the
//! operand. The two are ranked apart, since one token can serve both: `'-'` continues an operand as
//! a sum, while `'-' e` binds tighter than a product.

use std::collections::BTreeMap;

use crate::bits::{self, BitMatrix};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::resolve::Analysis;

use super::spelling::{Rank, Spellings};

pub(super) struct Forms<'a> {
    grammar: &'a Grammar,
    operand: RuleId,
    first: BitMatrix,
    spellings: Spellings<'a>,
    /// The alternatives of the operand, and of the rules that it can end in.
    pub operations: Vec<ProductionId>,
    /// The tokens that continue the operand.
    pub continuations: BTreeMap<TokenId, Rank>,
}

/// How an alternative that starts with the operand goes on. If a token has several of these uses,
/// the first decides its rank.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Infix,
    Postfix,
    Application,
}

/// For each rule, whether `operand` is that rule or can end in it.
pub(super) fn endings(grammar: &Grammar, operand: RuleId) -> Vec<bool> {
    let (mut is_ending, mut work) = (vec![false; grammar.rules.len()], vec![operand]);
    while let Some(rule) = work.pop() {
        if !std::mem::replace(&mut is_ending[rule.index()], true) {
            for &id in &grammar.rules[rule].productions {
                if let Some(&Symbol::Rule(last)) = grammar.productions[id].symbols.last() {
                    work.push(last);
                }
            }
        }
    }
    is_ending
}

impl<'a> Forms<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &Analysis, operand: RuleId) -> Self {
        let is_ending = endings(grammar, operand);
        let is_operation = |&id: &ProductionId| is_ending[grammar.productions[id].rule.index()];
        let mut forms = Forms {
            grammar,
            operand,
            first: analysis.automaton.items.first_tokens(grammar),
            spellings: Spellings::new(grammar, &[]),
            operations: grammar.production_ids().filter(is_operation).collect(),
            continuations: BTreeMap::new(),
        };
        let mut uses = Vec::new();
        for &id in &forms.operations {
            if let Some((shape, rest)) = forms.shape(id) {
                uses.extend(forms.first_of(rest[0]).into_iter().map(|token| (shape, token, rest)));
            }
        }
        uses.sort_by_key(|&(shape, ..)| shape);
        let operators = uses.iter().filter(|(shape, ..)| *shape != Shape::Application);
        let operators: Vec<TokenId> = operators.map(|&(_, token, _)| token).collect();
        forms.spellings = Spellings::new(grammar, &operators);
        for (shape, token, rest) in uses {
            let rank = forms.rank_after_operand(shape, token, rest);
            forms.continuations.entry(token).or_insert(rank);
        }
        forms
    }

    /// The rank of a token that follows the operand in a conflict.
    pub fn rank_of_token(&self, token: TokenId) -> Rank {
        let listed = self.continuations.get(&token).copied();
        listed.or_else(|| self.spellings.infix(token)).unwrap_or(Rank::Unknown)
    }

    /// The rank of an alternative that ends in the operand.
    pub fn rank_of(&self, id: ProductionId) -> Rank {
        match self.shape(id) {
            Some((Shape::Application, _)) => Rank::Application,
            Some((_, rest)) => {
                self.first_of(rest[0]).first().map_or(Rank::Unknown, |&it| self.rank_of_token(it))
            }
            None => self.rank_of_prefix(&self.grammar.productions[id].symbols),
        }
    }

    /// Whether the operator of an alternative is a rule that stands for tokens of different ranks.
    pub fn has_several_ranks(&self, id: ProductionId) -> bool {
        let ranks = match (self.shape(id), &self.grammar.productions[id].symbols[..]) {
            (Some((Shape::Infix, rest)), _) => {
                Vec::from_iter(self.first_of(rest[0]).into_iter().map(|it| self.rank_of_token(it)))
            }
            (None, &[sign, operand]) => {
                let rank = |token| self.rank_of_prefix(&[Symbol::Token(token), operand]);
                self.first_of(sign).into_iter().map(rank).collect()
            }
            _ => return false,
        };
        ranks.iter().any(|&rank| rank != ranks[0])
    }

    pub fn ends_in_operand(&self, id: ProductionId) -> bool {
        self.grammar.productions[id].symbols.last() == Some(&Symbol::Rule(self.operand))
    }

    /// If the alternative starts with the operand and goes on, its shape and the other symbols.
    fn shape(&self, id: ProductionId) -> Option<(Shape, &'a [Symbol])> {
        let operand = Symbol::Rule(self.operand);
        let rest = self.grammar.productions[id].symbols.strip_prefix(&[operand])?;
        let starts_as_operand =
            |&token: &TokenId| self.first.contains(self.operand.index(), token.index());
        let shape = match *rest {
            [] => return None,
            [only @ Symbol::Rule(_)] if self.first_of(only).iter().all(starts_as_operand) => {
                Shape::Application
            }
            [.., last] if last == operand => Shape::Infix,
            _ => Shape::Postfix,
        };
        Some((shape, rest))
    }

    fn first_of(&self, symbol: Symbol) -> Vec<TokenId> {
        match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Rule(rule) => {
                bits::members(self.first.row(rule.index())).into_iter().map(TokenId).collect()
            }
        }
    }

    /// The rank of `token`, with which `rest` starts.
    fn rank_after_operand(&self, shape: Shape, token: TokenId, rest: &[Symbol]) -> Rank {
        let listed = self.spellings.infix(token);
        match (shape, listed) {
            (Shape::Application, _) => Rank::Application,
            (Shape::Infix, _) => listed.unwrap_or(Rank::Unknown),
            (Shape::Postfix, Some(rank @ (Rank::Sequence | Rank::Comma))) => rank,
            // `p -> field` is no function type.
            (Shape::Postfix, Some(Rank::Arrow | Rank::Concatenation))
                if self.spellings.is_one_of(token, "-> :: arrow") =>
            {
                Rank::Postfix
            }
            // `e "is" "null"` is a comparison with a fixed right side, but `e '*'` is no product.
            (Shape::Postfix, Some(rank)) if rest.len() > 1 => rank,
            // A cast takes in a sign, as in `-x as T`.
            (Shape::Postfix, None) if self.spellings.is_one_of(token, "as") => Rank::Unknown,
            (Shape::Postfix, None) if self.spellings.is_one_of(token, "where") => Rank::Terminator,
            // `t "join" t "on" c` is an infix operator with a tail.
            (Shape::Postfix, None)
                if self.spellings.is_word(token) && rest.contains(&Symbol::Rule(self.operand)) =>
            {
                Rank::Unknown
            }
            (Shape::Postfix, _) => Rank::Postfix,
        }
    }

    /// The rank of an alternative that ends in the operand and starts with something else.
    fn rank_of_prefix(&self, symbols: &[Symbol]) -> Rank {
        let spellings = &self.spellings;
        match *symbols {
            [sign, _] => {
                let Some(&token) = self.first_of(sign).first() else { return Rank::Binder };
                // A name that is an infix operator as well stands for a sign, and is no keyword.
                let is_sign = self.continuations.get(&token).is_some_and(|&it| it < Rank::Prefix);
                match spellings.prefix(token) {
                    Some(rank) => rank,
                    None if spellings.is_word(token) && !is_sign => Rank::Statement,
                    None => Rank::Prefix,
                }
            }
            // A cast.
            [Symbol::Token(open), _, Symbol::Token(close), _]
                if spellings.is_one_of(open, "( lparen")
                    && spellings.is_one_of(close, ") rparen") =>
            {
                Rank::Prefix
            }
            [.., Symbol::Token(last), _] => match spellings.prefix(last) {
                Some(rank @ (Rank::Statement | Rank::Assignment)) => rank,
                _ => Rank::Binder,
            },
            [Symbol::Token(first), ..] if spellings.is_one_of(first, "if while for") => {
                Rank::Statement
            }
            _ => Rank::Binder,
        }
    }
}
