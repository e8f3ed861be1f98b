//! A change of precedence that advice can offer, and the grammar that results from it.

use crate::ast::Associativity;
use crate::grammar::{Grammar, Precedence, ProductionId, RuleKind, Symbol, Token, TokenId};

use super::recogniser::Sentence;

/// Precedence that removes every conflict of a cause, and changes no other decision.
#[derive(Clone)]
pub(super) struct Fix {
    /// Loosest first.
    pub lines: Vec<Line>,
    /// The productions that need a `%prec`, and its token for each.
    pub marks: Vec<(ProductionId, TokenId)>,
    /// The names that it makes up for levels. Their ids follow those of the grammar's tokens.
    pub names: Vec<String>,
    pub purpose: Purpose,
    /// A sentence that the grammar allows now, and that the fix makes a syntax error.
    pub loss: Option<Sentence>,
}

/// What a fix achieves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Operators get the levels that such operators usually have.
    Usual,
    /// The same, except that this token binds loosest.
    UsualButLoosest(TokenId),
    /// Operators get one level, and group as its line says.
    Group,
    /// The shift wins every conflict.
    Shift,
    Reduce,
}

/// One `%left` or `%right` line.
#[derive(Clone)]
pub(super) struct Line {
    pub associativity: Associativity,
    pub tokens: Vec<TokenId>,
    pub place: Place,
}

/// Where a line goes among the other precedence lines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// The grammar has no others.
    Alone,
    First,
    Last,
    /// It takes the place of the `%precedence` that declares its tokens.
    Instead,
    /// Just before the line of this token.
    Before(TokenId),
    After(TokenId),
    /// Its tokens join that line.
    Beside(TokenId),
}

impl Place {
    /// After all the lines that `grammar` has.
    pub fn last(grammar: &Grammar) -> Place {
        let has_others = grammar.tokens.iter().any(|token| token.precedence.is_some());
        if has_others { Place::Last } else { Place::Alone }
    }
}

pub(super) fn last_token(symbols: &[Symbol]) -> Option<TokenId> {
    symbols.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Token(token) => Some(token),
        Symbol::Rule(_) => None,
    })
}

/// All the productions that parameters and `%inline` have made of the alternative of `id`.
pub(super) fn copies(grammar: &Grammar, id: ProductionId) -> impl Iterator<Item = ProductionId> {
    let is_written = |id| matches!(grammar.kind_of(id), RuleKind::Written | RuleKind::Instance);
    let origin = grammar.productions[id].origin;
    grammar.production_ids().filter(move |&other| {
        other == id
            || grammar.productions[other].origin == origin && is_written(id) && is_written(other)
    })
}

/// Whether a `%prec` can be written for it: in its alternative, or by spelling out `[ … ]`.
pub(super) fn can_be_marked(grammar: &Grammar, id: ProductionId) -> bool {
    let rule = &grammar.rules[grammar.productions[id].rule];
    matches!(rule.kind, RuleKind::Written | RuleKind::Instance) || is_absent_option(grammar, id)
}

/// Returns true if the production is the empty alternative of an option, `[ … ]`.
pub(super) fn is_absent_option(grammar: &Grammar, id: ProductionId) -> bool {
    let production = &grammar.productions[id];
    let rule = &grammar.rules[production.rule];
    let is_option = rule.name.starts_with('[') && rule.name.ends_with(']');
    rule.kind == RuleKind::Helper && is_option && production.symbols.is_empty()
}

impl Fix {
    /// A fix that changes nothing yet.
    pub fn new(purpose: Purpose) -> Fix {
        Fix { lines: Vec::new(), marks: Vec::new(), names: Vec::new(), purpose, loss: None }
    }

    /// The same fix, with another associativity on its first line.
    pub fn grouping(&self, associativity: Associativity) -> Fix {
        let mut fix = self.clone();
        fix.lines[0].associativity = associativity;
        fix
    }

    /// Makes up a name for a level. It is `stem`, with a number if that is taken.
    pub fn add_name(&mut self, grammar: &Grammar, stem: &str) -> TokenId {
        let (mut name, mut number) = (stem.to_owned(), 1);
        while self.names.contains(&name)
            || grammar.tokens.iter().any(|token| token.name == name)
            || grammar.rules.iter().any(|rule| rule.name == name)
        {
            number += 1;
            name = format!("{stem}{number}");
        }
        self.names.push(name);
        TokenId::new(grammar.tokens.len() + self.names.len() - 1)
    }

    /// What `grammar` would be with this fix.
    pub fn applied(&self, grammar: &Grammar) -> Grammar {
        /// Existing levels are spread this far apart. New lines after a level go in the lower half
        /// of the gap, and new lines before the next level in the upper half.
        const GAP: u32 = 64;
        let mut trial = grammar.clone();
        for token in &mut trial.tokens {
            if let Some(precedence) = &mut token.precedence {
                precedence.level = (precedence.level + 1) * GAP;
            }
        }
        for name in &self.names {
            trial
                .tokens
                .push(Token { name: name.clone(), ..grammar.tokens[TokenId::ERROR].clone() });
        }
        for (index, line) in self.lines.iter().enumerate() {
            let of = |token: TokenId| trial.tokens[token].precedence.expect("it has a line");
            let (index, associativity) = (index as u32, line.associativity);
            let at = |level: u32| Precedence { level, associativity };
            let precedence = match line.place {
                Place::Alone | Place::First => at(index),
                Place::Last => at(u32::MAX - GAP + index),
                Place::Instead => at(of(line.tokens[0]).level),
                Place::Before(token) => at(of(token).level - GAP / 2 + index),
                Place::After(token) => at(of(token).level + 1 + index),
                Place::Beside(token) => of(token),
            };
            for &token in &line.tokens {
                trial.tokens[token].precedence = Some(precedence);
            }
        }
        for &(id, token) in &self.marks {
            for copy in copies(grammar, id) {
                let production = &mut trial.productions[copy];
                (production.precedence, production.prec_origin) =
                    (Some(token), Some(production.origin));
            }
        }
        trial.assign_precedence();
        trial
    }
}
