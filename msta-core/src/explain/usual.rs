//! Works out the precedence lines and `%prec` marks that give operations their usual ranks.

use std::collections::BTreeMap;

use crate::ast::Associativity;
use crate::grammar::{Grammar, Precedence, ProductionId, TokenId};

use super::causes::Cause;
use super::fix::{Fix, Line, Place, Purpose, can_be_marked, copies, last_token};
use super::forms::Forms;
use super::spelling::Rank;

/// What to do with an alternative that already takes a level from one of its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inherited {
    /// Give it a `%prec` if that level does not suit it.
    Correct,
    Keep,
}

/// The usual precedence for the conflicts of `cause`, which has not been tried yet. `terminator` is
/// a token that is to bind loosest, whatever its form.
pub(super) fn fix(
    grammar: &Grammar,
    forms: &Forms,
    cause: &Cause,
    inherited: Inherited,
    terminator: Option<TokenId>,
) -> Option<Fix> {
    let mut plan = Plan::new(grammar, forms);
    plan.ranks.extend(terminator.map(|token| (token, Rank::Terminator)));
    for member in &cause.members {
        let token = member.contest.token;
        // A dangling `else` goes on the line of its `then`.
        let rank = match cause.dangling {
            Some(_) => forms.rank_of(member.reduced()),
            None => forms.rank_of_token(token),
        };
        plan.ranks.entry(token).or_insert(rank);
        plan.declare(token);
    }
    let mut unsuited = Vec::new();
    for id in cause.productions() {
        let is_kept = grammar.productions[id].prec_origin.is_some() || inherited == Inherited::Keep;
        if !(is_kept && grammar.precedence_of(id).is_some() || plan.rank_by_own_token(id)) {
            unsuited.push(id);
        }
    }
    for id in unsuited {
        plan.mark(id);
    }
    plan.finish(terminator)
}

struct Plan<'p> {
    grammar: &'p Grammar,
    forms: &'p Forms<'p>,
    /// The rank of each token that has a level, or would get one from this fix or a later one.
    ranks: BTreeMap<TokenId, Rank>,
    /// The tokens that the fix gives a level.
    declared: Vec<TokenId>,
    fix: Fix,
}

impl<'p> Plan<'p> {
    fn new(grammar: &'p Grammar, forms: &'p Forms<'p>) -> Self {
        let mut ranks = forms.continuations.clone();
        for &id in &forms.operations {
            if let Some(token) = grammar.productions[id].precedence
                && grammar.precedence_of(id).is_some()
                && forms.ends_in_operand(id)
            {
                ranks.entry(token).or_insert_with(|| forms.rank_of(id));
            }
        }
        Plan { grammar, forms, ranks, declared: Vec::new(), fix: Fix::new(Purpose::Usual) }
    }

    fn level(&self, token: TokenId) -> Option<Precedence> {
        self.grammar.tokens.get(token.index())?.precedence
    }

    fn declare(&mut self, token: TokenId) {
        if self.level(token).is_none() && !self.declared.contains(&token) {
            self.declared.push(token);
        }
    }

    /// Whether alternatives of the two ranks would end before the same tokens.
    fn is_alike(&self, one: Rank, other: Rank) -> bool {
        let mut next = self.forms.continuations.values();
        next.all(|&next| one.ends_before(next) == other.ends_before(next))
    }

    /// Lets the alternative take its rank from its last token, or from its `%prec`. Returns false
    /// if it has no token, or if that token needs another rank.
    fn rank_by_own_token(&mut self, id: ProductionId) -> bool {
        let production = &self.grammar.productions[id];
        let named = production.precedence.filter(|_| production.prec_origin.is_some());
        let Some(token) = named.or(last_token(&production.symbols)) else { return false };
        let wanted = self.forms.rank_of(id);
        let rank = *self.ranks.entry(token).or_insert(wanted);
        let is_suited = self.is_alike(rank, wanted) || named.is_some() || !self.can_mark(id);
        if is_suited {
            self.declare(token);
        }
        is_suited
    }

    /// A `%prec` holds for all the productions of its alternative, so they must have one rank.
    fn can_mark(&self, id: ProductionId) -> bool {
        let is_alike = |copy| {
            !self.forms.ends_in_operand(copy)
                || self.is_alike(self.forms.rank_of(copy), self.forms.rank_of(id))
        };
        can_be_marked(self.grammar, id) && copies(self.grammar, id).all(is_alike)
    }

    /// Gives the alternative a `%prec`, with a token of its rank or else with a new name.
    fn mark(&mut self, id: ProductionId) {
        let is_marked = |copy| self.fix.marks.iter().any(|&(marked, _)| marked == copy);
        if !can_be_marked(self.grammar, id) || copies(self.grammar, id).any(is_marked) {
            return;
        }
        let wanted = self.forms.rank_of(id);
        let of_rank = |rank: Rank| {
            let has_level = |token| self.level(token).is_some() || self.declared.contains(&token);
            let mut tokens = self.ranks.iter().filter(|&(&token, _)| has_level(token));
            tokens.find(|&(_, &its)| its == rank).map(|(&token, _)| token)
        };
        let as_product = wanted == Rank::Prefix && self.is_alike(Rank::Prefix, Rank::Product);
        let known = of_rank(wanted).or(of_rank(Rank::Product).filter(|_| as_product));
        let token = known.unwrap_or_else(|| {
            let name = match wanted {
                Rank::Prefix | Rank::Not => "PREFIX",
                Rank::Assignment => "ASSIGNMENT",
                Rank::Binder | Rank::Statement => "BODY",
                _ => "OPERATION",
            };
            let token = self.fix.add_name(self.grammar, name);
            self.ranks.insert(token, wanted);
            self.declared.push(token);
            token
        });
        self.fix.marks.push((id, token));
    }

    fn finish(mut self, terminator: Option<TokenId>) -> Option<Fix> {
        if self.declared.contains(&TokenId::END) || self.declared.contains(&TokenId::ERROR) {
            return None;
        }
        let mut lines: BTreeMap<Rank, Vec<TokenId>> = BTreeMap::new();
        for &token in &self.declared {
            lines.entry(self.ranks[&token]).or_default().push(token);
        }
        if let Some(token) = terminator {
            self.fix.purpose = Purpose::UsualButLoosest(token);
        } else if lines.keys().all(|&rank| rank == Rank::Unknown) {
            self.fix.purpose = Purpose::Group;
        }
        for (rank, mut tokens) in lines {
            tokens.sort();
            let place = self.place(rank);
            self.fix.lines.push(Line { associativity: rank.associativity(), tokens, place });
        }
        Some(self.fix)
    }

    /// Where a line of this `rank` goes, among the operators that have a line already.
    fn place(&self, rank: Rank) -> Place {
        let (mut looser, mut tighter) = (None::<(u32, TokenId)>, None::<(u32, TokenId)>);
        for (&token, &other) in &self.ranks {
            let Some(Precedence { level, associativity }) = self.level(token) else { continue };
            let is_tighter = match associativity {
                _ if other != rank || rank == Rank::Unknown => other > rank,
                // This line cannot say how its operations group, but the order of two lines can.
                Associativity::Unspecified => rank.ends_before(rank),
                Associativity::Nonassoc if rank == Rank::Application => true,
                _ => return Place::Beside(token),
            };
            if is_tighter && tighter.is_none_or(|(known, _)| level < known) {
                tighter = Some((level, token));
            } else if !is_tighter && looser.is_none_or(|(known, _)| level > known) {
                looser = Some((level, token));
            }
        }
        match (looser, tighter) {
            (Some((_, token)), _) => Place::After(token),
            (_, Some((_, token))) => Place::Before(token),
            _ => Place::last(self.grammar),
        }
    }
}
