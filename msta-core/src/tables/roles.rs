//! Reads off a grammar which tokens are closers and separators, and what each closer closes.
//!
//! People leave those out more often than other tokens, so a repair tries them first. A wrong guess
//! here makes no repair invalid: it only changes which of two equally good ones is chosen.

use std::collections::BTreeSet;

use msta_runtime::tables::TablesIn;
use msta_runtime::tables::repairs::Role;

use super::demands::Demands;
use super::encode::halves;
use crate::ast::Input;
use crate::automaton::StateId;
use crate::grammar::{Bracket, Grammar, Production, RuleId, Symbol, TokenId};
use crate::resolve::Analysis;

const SEPARATORS: [&[u8]; 3] = [b",", b";", b":"];
const BRACKETS: [(&[u8], &[u8]); 3] = [(b"(", b")"), (b"[", b"]"), (b"{", b"}")];

pub(super) struct Roles {
    /// For each kind.
    roles: Vec<Role>,
    /// Each closer, with a token that it can close.
    pairs: BTreeSet<(TokenId, TokenId)>,
}

struct Shapes<'g> {
    grammar: &'g Grammar,
    /// For each token, whether it is the first symbol of some production.
    starts_one: Vec<bool>,
}

impl Roles {
    pub fn new(grammar: &Grammar) -> Roles {
        let shapes = Shapes::new(grammar);
        let mut pairs = BTreeSet::new();
        for production in &grammar.productions {
            pairs.extend(shapes.brackets_in(production));
            pairs.extend(shapes.enclosure(production));
        }
        let separators: BTreeSet<_> =
            grammar.productions.iter().filter_map(|it| shapes.separator(it)).collect();
        let mut roles = vec![Role::Uninsertable; super::rows::kind_count(grammar)];
        for (kind, symbol) in grammar.repair_symbols() {
            roles[kind.index()] = match symbol {
                Symbol::Rule(_) => Role::Operand,
                Symbol::Token(token) if !grammar.tokens[token].is_insertable => Role::Uninsertable,
                _ if shapes.is_spelled_separator(kind) || separators.contains(&kind) => {
                    Role::Separator
                }
                _ if pairs.iter().any(|&(closer, _)| closer == kind) => Role::Closer,
                _ if grammar.tokens[kind].spelling.is_none() => Role::Operand,
                _ => Role::Other,
            };
        }
        Roles { roles, pairs }
    }

    pub fn of(&self, kind: TokenId) -> Role {
        self.roles[kind.index()]
    }

    /// `states` are those of the tables, in order.
    pub fn encode(
        &self,
        analysis: &Analysis,
        demands: &Demands,
        states: &[StateId],
        tables: &mut TablesIn<Vec<u8>>,
    ) {
        tables.roles = self.roles.iter().map(|&role| role as u8).collect();
        tables.openers =
            halves(self.pairs.iter().flat_map(|pair| [pair.0.kind().0, pair.1.kind().0]));
        tables.accessing_kinds =
            halves(states.iter().map(|&state| match analysis.automaton.states[state].symbol {
                Some(Symbol::Token(token)) => token.kind().0,
                _ => TokenId::END.kind().0,
            }));
        let triples = demands.token_modes.iter();
        tables.insertion_modes =
            halves(triples.flat_map(|it| [it.0.kind().0, it.1.0 as u16, it.2.encode()]));
    }
}

impl<'g> Shapes<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let mut starts_one = vec![false; grammar.tokens.len()];
        for production in &grammar.productions {
            if let Some(Symbol::Token(first)) = production.symbols.first() {
                starts_one[first.index()] = true;
            }
        }
        Shapes { grammar, starts_one }
    }

    fn spelling(&self, token: TokenId) -> &[u8] {
        self.grammar.tokens[token].spelling.as_deref().unwrap_or_default()
    }

    /// The token, if `symbol` is one that says nothing but that it is there.
    fn mark(&self, symbol: Symbol) -> Option<TokenId> {
        let Symbol::Token(id) = symbol else { return None };
        let token = &self.grammar.tokens[id];
        let has_text = matches!(self.grammar.settings.input, Input::Text | Input::Bytes);
        let is_mark = token.spelling.is_some() || self.grammar.is_layout(id) || !has_text;
        (is_mark && token.is_insertable).then_some(id)
    }

    fn is_spelled_separator(&self, token: TokenId) -> bool {
        SEPARATORS.contains(&self.spelling(token))
    }

    /// The token in `list : list COMMA item`. Operators have that shape too, so this is for tokens
    /// whose spelling does not tell.
    fn separator(&self, production: &Production) -> Option<TokenId> {
        let [first, middle, last] = production.symbols[..] else { return None };
        let own = Symbol::Rule(production.rule);
        self.mark(middle)
            .filter(|&it| (first == own) != (last == own) && self.spelling(it).is_empty())
    }

    /// The pairs that their spelling or `%brackets` shows to be brackets.
    fn brackets_in(&self, production: &Production) -> Vec<(TokenId, TokenId)> {
        let marks: Vec<TokenId> =
            production.symbols.iter().filter_map(|&it| self.mark(it)).collect();
        let is_pair = |opener: TokenId, closer: TokenId| {
            let tokens = &self.grammar.tokens;
            BRACKETS.contains(&(self.spelling(opener), self.spelling(closer)))
                || (tokens[opener].bracket, tokens[closer].bracket)
                    == (Some(Bracket::Opener), Some(Bracket::Closer))
        };
        let pair = |at: usize| {
            Some((marks[at], *marks[..at].iter().rfind(|&&it| is_pair(it, marks[at]))?))
        };
        (0..marks.len()).filter_map(pair).collect()
    }

    /// For `"while" test "do" block "end"`, the pair of `"end"` and `"while"`.
    fn enclosure(&self, production: &Production) -> Vec<(TokenId, TokenId)> {
        let [ref before @ .., last] = production.symbols[..] else { return Vec::new() };
        let has_inside = before.iter().any(|&symbol| self.mark(symbol).is_none());
        let Some(closer) = self.mark(last).filter(|_| has_inside) else { return Vec::new() };
        let brackets = self.brackets_in(production);
        if self.is_spelled_separator(closer) || brackets.iter().any(|pair| pair.0 == closer) {
            return Vec::new();
        }
        let opener = self.leading_mark(production);
        if self.starts_one[closer.index()] && opener != Some(closer) {
            return Vec::new();
        }
        // In `body : '(' names ')' block "end"`, the opener is in the productions that end in
        // `body`.
        let openers = match opener {
            Some(opener) if brackets.iter().any(|it| it.0 == opener || it.1 == opener) => {
                self.outer_marks(production.rule)
            }
            _ => Vec::from_iter(opener),
        };
        openers.into_iter().map(|opener| (closer, opener)).collect()
    }

    /// The last of the marks that `production` starts with.
    fn leading_mark(&self, production: &Production) -> Option<TokenId> {
        production.symbols.iter().map_while(|&symbol| self.mark(symbol)).last()
    }

    fn outer_marks(&self, rule: RuleId) -> Vec<TokenId> {
        let users = self
            .grammar
            .productions
            .iter()
            .filter(|it| it.symbols.last() == Some(&Symbol::Rule(rule)));
        users.filter_map(|production| self.leading_mark(production)).collect()
    }
}
