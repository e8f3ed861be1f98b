//! Works out, for each state, the shortest tokens that finish each alternative that is open there.

use std::collections::HashMap;

use msta_runtime::tables::TablesIn;
use msta_runtime::tables::repairs::{Finish, Role};

use super::encode::{halves, words};
use super::roles::Roles;
use crate::automaton::StateId;
use crate::grammar::{Grammar, RuleKind, Symbol, TokenId};
use crate::resolve::Analysis;

/// An alternative that needs more tokens than this cannot be finished.
const MAX_TOKENS: usize = 1_000;
/// A token weighs this much, and a little more the less likely it is to be what was left out.
const TOKEN_WEIGHT: usize = 16;
/// A guard may refuse its alternative, so one without is better, unless it is much longer.
const GUARD_WEIGHT: usize = 4 * TOKEN_WEIGHT;
/// Nothing can be inserted after a `$end`, so a way with one serves only if there is no other.
const END_WEIGHT: usize = 32 * TOKEN_WEIGHT;

#[derive(Clone, Default)]
struct Phrase {
    weight: usize,
    kinds: Vec<TokenId>,
}

/// For each rule, its lightest phrase, if any can be inserted.
struct Shortest<'a> {
    roles: &'a Roles,
    phrases: Vec<Option<Phrase>>,
}

impl<'a> Shortest<'a> {
    fn new(grammar: &Grammar, roles: &'a Roles) -> Self {
        let mut shortest = Shortest { roles, phrases: vec![None; grammar.rules.len()] };
        for (index, rule) in grammar.missing_rules.iter().enumerate() {
            let kinds = vec![grammar.missing_kind(index)];
            shortest.phrases[rule.index()] = Some(Phrase { weight: TOKEN_WEIGHT, kinds });
        }
        // Rules mostly use those that come after them, so going backwards takes few rounds.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for production in grammar.productions.iter().rev() {
                let extra = production.guard.map_or(0, |_| GUARD_WEIGHT);
                let known = shortest.phrases[production.rule.index()].as_ref().map(|it| it.weight);
                if let Some(weight) = shortest.weight(&production.symbols).map(|it| it + extra)
                    && known.is_none_or(|known| weight < known)
                {
                    let kinds = shortest.kinds(&production.symbols);
                    shortest.phrases[production.rule.index()] = Some(Phrase { weight, kinds });
                    has_changed = true;
                }
            }
        }
        shortest
    }

    fn weight(&self, symbols: &[Symbol]) -> Option<usize> {
        let mut sum = 0;
        for &symbol in symbols {
            sum += match symbol {
                Symbol::Token(TokenId::END) => END_WEIGHT,
                Symbol::Token(token) if self.roles.of(token) == Role::Uninsertable => return None,
                Symbol::Token(token) => TOKEN_WEIGHT + self.roles.of(token) as usize,
                Symbol::Rule(rule) => self.phrases[rule.index()].as_ref()?.weight,
            };
        }
        (sum <= MAX_TOKENS * TOKEN_WEIGHT).then_some(sum)
    }

    /// `symbols` have a weight.
    fn kinds(&self, symbols: &[Symbol]) -> Vec<TokenId> {
        let mut kinds = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Token(TokenId::END) => {}
                Symbol::Token(token) => kinds.push(token),
                Symbol::Rule(rule) => {
                    kinds.extend(self.phrases[rule.index()].iter().flat_map(|it| &it.kinds))
                }
            }
        }
        kinds
    }
}

/// `states` are those of the tables, in order. `offsets` are those of the columns of gotos.
pub(super) fn encode(
    grammar: &Grammar,
    analysis: &Analysis,
    roles: &Roles,
    states: &[StateId],
    offsets: &[u32],
    tables: &mut TablesIn<Vec<u8>>,
) {
    let (shortest, items) = (Shortest::new(grammar, roles), &analysis.automaton.items);
    let (mut heads, mut finishes, mut kinds) = (vec![0], Vec::new(), Vec::new());
    let mut firsts: HashMap<Vec<TokenId>, u32> = HashMap::new();
    for &state in states {
        // Of the items that lead to the same stack, only the lightest is needed.
        let mut open = Vec::new();
        for &item in &analysis.automaton.states[state].kernel {
            let (production, dot) = (&grammar.productions[items.production(item)], items.dot(item));
            let leads_back = dot == 1 && production.symbols[0] == Symbol::Rule(production.rule);
            let rest = &production.symbols[dot..];
            let extra = production.guard.map_or(0, |_| GUARD_WEIGHT);
            if let Some(weight) = shortest.weight(rest).filter(|_| !leads_back) {
                open.push((production.rule, dot, weight + extra, rest));
            }
        }
        open.sort_by_key(|&(rule, dot, weight, _)| (rule, dot, weight));
        open.dedup_by_key(|&mut (rule, dot, ..)| (rule, dot));
        open.sort_by_key(|&(_, _, weight, _)| weight);
        for (rule, dot, _, rest) in open {
            let phrase = shortest.kinds(rest);
            let count = phrase.len() as u16;
            let first = *firsts.entry(phrase).or_insert_with_key(|phrase| {
                kinds.extend(phrase.iter().map(|token| token.kind().0));
                (kinds.len() - phrase.len()) as u32
            });
            let is_whole = grammar.rules[rule].kind == RuleKind::Accept;
            let column = if is_whole { Finish::ACCEPT } else { offsets[rule.index()] };
            finishes.extend(Finish { column, length: dot as u16, count, first }.encode());
        }
        heads.push((finishes.len() / Finish::WORDS) as u32);
    }
    tables.finishes = words(&[heads, finishes].concat());
    tables.finishing_kinds = halves(kinds.into_iter());
}
