//! The steps of lowering that depend on what the grammar's terminals are.
//!
//! In an ordinary grammar they are [`Tokens`]. In a scanner grammar they are classes of characters,
//! and the module `scanner` has its version of each step. The choice is made once, and no other
//! part of lowering asks which kind of grammar it has.

use super::Lowerer;
use super::pieces::{Contribution, Piece};
use crate::alphabet::Unit;
use crate::ast::{Literal, Pattern, Range, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::TokenId;

pub(super) trait Terminals {
    /// Adds every terminal other than `$end` and `error` to the grammar.
    fn declare(&self, lowerer: &mut Lowerer);

    /// The one terminal that `literal` stands for, if there is one.
    fn find_literal(&self, lowerer: &Lowerer, literal: &Literal) -> Option<TokenId>;

    /// What `literal` becomes in a rule.
    fn literal_piece(&self, lowerer: &mut Lowerer, literal: &Literal) -> Piece;

    /// Whether the ends of `range` stand for characters, and not for the codes of tokens.
    fn is_character_range(&self, lowerer: &Lowerer, range: &Range) -> bool;

    /// The terminals for the characters from `low` to `high`, both included, or an error message.
    fn characters_between(
        &self,
        lowerer: &mut Lowerer,
        low: u32,
        high: u32,
        origin: Origin,
    ) -> Result<Vec<TokenId>, &'static str>;

    /// Whether the user can choose the type of a terminal.
    fn can_have_types(&self) -> bool;

    /// The error message for a second start symbol, if that is an error.
    fn second_start_error(&self) -> Option<&'static str>;

    /// Settles how the input is turned into terminals, and reports those that it could never yield.
    fn plan_recognition(&self, lowerer: &mut Lowerer);
}

/// The terminals of an ordinary grammar, which come from its lexer or from the user's.
pub(super) struct Tokens;

/// The most characters in a range. Each of them becomes a token.
const MAX_CHARACTERS_IN_RANGE: u32 = 256;

impl Terminals for Tokens {
    fn declare(&self, lowerer: &mut Lowerer) {
        lowerer.declare_written_tokens();
        // A range or a guard can name a literal that only a later rule uses.
        lowerer.document.visit_patterns(&mut |pattern| {
            if let Pattern::Symbol(SymbolRef::Literal(literal)) = pattern {
                lowerer.literal_token(literal);
            }
        });
    }

    fn find_literal(&self, lowerer: &Lowerer, literal: &Literal) -> Option<TokenId> {
        lowerer.find_literal_token(literal)
    }

    fn literal_piece(&self, lowerer: &mut Lowerer, literal: &Literal) -> Piece {
        let token = lowerer.literal_token(literal);
        let facts = &lowerer.tokens.facts[token.index()];
        // The literal may be only the alias of a token that has more to tell than that it was
        // there.
        let has_value = facts.has_type || facts.has_regex;
        let contribution = if has_value { Contribution::Always } else { Contribution::IfNamed };
        lowerer.token_piece(token, literal.origin, contribution)
    }

    fn is_character_range(&self, lowerer: &Lowerer, range: &Range) -> bool {
        lowerer.reads_source()
            && matches!(range.low, SymbolRef::Literal(Literal { character: Some(_), .. }))
    }

    fn characters_between(
        &self,
        lowerer: &mut Lowerer,
        low: u32,
        high: u32,
        origin: Origin,
    ) -> Result<Vec<TokenId>, &'static str> {
        if high - low >= MAX_CHARACTERS_IN_RANGE {
            return Err("outside of a `%scanner`, each character of a range is a token, and a \
                        range holds 256 at the most");
        }
        let unit = Unit::of(&lowerer.document.settings.input);
        let token_of = |character: char| {
            let code = u32::from(character);
            let (bytes, written) = (unit.encode(character), unit.spell(code));
            lowerer.literal_token(&Literal { bytes, character: Some(code), written, origin })
        };
        Ok((low..=high).filter_map(char::from_u32).map(token_of).collect())
    }

    fn can_have_types(&self) -> bool {
        true
    }

    fn second_start_error(&self) -> Option<&'static str> {
        None
    }

    fn plan_recognition(&self, lowerer: &mut Lowerer) {
        lowerer.build_lexicon();
    }
}
