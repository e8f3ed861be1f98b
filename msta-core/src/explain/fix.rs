//! A change of precedence that advice can offer, and the grammar that results from it.

use crate::ast::Associativity;
use crate::grammar::{Grammar, Precedence, ProductionId, RuleKind, TokenId};

/// Precedence that removes every conflict of a cause, and changes no other decision.
#[derive(Clone)]
pub(super) struct Fix {
    /// Loosest first.
    pub lines: Vec<Line>,
    /// The productions that need a `%prec`, and its token for each.
    pub marks: Vec<(ProductionId, TokenId)>,
    /// The lines are those that such operators usually have.
    pub is_usual: bool,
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
            let production = &mut trial.productions[id];
            (production.precedence, production.prec_origin) =
                (Some(token), Some(production.origin));
        }
        trial.assign_precedence();
        trial
    }
}
