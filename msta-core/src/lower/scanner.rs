//! All that lowering does differently for a scanner grammar.
//!
//! Its terminals are the classes of characters that no rule tells apart. With `'a'-'z'` and `"if"`
//! in the rules there are four: `'f'`, `'i'`, the other letters, and all the rest. A range becomes
//! a choice among classes, and a string becomes a sequence of them.

use indexmap::IndexSet;

use super::pieces::{Contribution, Piece};
use super::terminals::Terminals;
use super::{Lowerer, Storage};
use crate::alphabet::{Alphabet, Unit};
use crate::ast::{Declaration, Document, Literal, Pattern, Range, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::{Symbol, TokenId};

/// The id of the terminal for the first class. `$end` and `error` come before it.
pub const FIRST_CLASS: usize = 2;

/// The terminals of a scanner grammar.
pub(super) struct CharacterClasses {
    alphabet: Alphabet,
    /// Each range of characters that the grammar mentions, at the index of its set in `alphabet`.
    ranges: IndexSet<(u32, u32)>,
}

impl CharacterClasses {
    pub fn new(document: &Document, unit: Unit) -> CharacterClasses {
        let singles = |symbol: &SymbolRef| match symbol {
            SymbolRef::Literal(literal) => unit.decode(&literal.bytes),
            SymbolRef::Name(_) => Vec::new(),
        };
        let mut ranges = IndexSet::new();
        document.visit_patterns(&mut |pattern| match pattern {
            Pattern::Symbol(symbol) => ranges.extend(singles(symbol).into_iter().map(only)),
            Pattern::Range(range) => ranges.extend(range.character_bounds(unit).ok()),
            _ => {}
        });
        for declaration in &document.declarations {
            if let Declaration::Precedence(_, tokens) = declaration {
                ranges.extend(tokens.iter().flat_map(|token| singles(&token.symbol)).map(only));
            }
        }
        let sets: Vec<Vec<(u32, u32)>> = ranges.iter().map(|&range| vec![range]).collect();
        CharacterClasses { alphabet: Alphabet::new(unit, &sets), ranges }
    }

    /// The classes that make up `range`. There are none if no rule mentions it.
    fn classes_of(&self, range: (u32, u32)) -> Vec<TokenId> {
        let Some(set) = self.ranges.get_index_of(&range) else { return Vec::new() };
        let classes = self.alphabet.classes_of_set(set);
        classes.iter().map(|&class| TokenId::new(FIRST_CLASS + class as usize)).collect()
    }

    /// The class of each character of `literal`, in order.
    fn classes_in(&self, literal: &Literal) -> Vec<TokenId> {
        let codes = self.alphabet.unit().decode(&literal.bytes);
        codes.into_iter().flat_map(|code| self.classes_of(only(code))).collect()
    }
}

impl Terminals for CharacterClasses {
    fn declare(&self, lowerer: &mut Lowerer) {
        for class in 0..self.alphabet.class_count() {
            let name = spell_class(self.alphabet.ranges(class), self.alphabet.unit());
            let token = lowerer.add_token(name, lowerer.document.origin, None);
            lowerer.tokens.facts[token.index()].storage = Storage::Character;
            let ranges = self.alphabet.ranges(class).iter();
            lowerer.grammar.tokens[token].width =
                ranges.map(|(low, high)| (high - low + 1) as usize).sum();
        }
        lowerer.semantics.alphabet = Some(self.alphabet.clone());
        // Precedence lines can still declare names, for `%prec` to use.
        lowerer.declare_written_tokens();
    }

    fn find_literal(&self, _: &Lowerer, literal: &Literal) -> Option<TokenId> {
        match self.classes_in(literal)[..] {
            [class] => Some(class),
            _ => None,
        }
    }

    fn literal_piece(&self, _: &mut Lowerer, literal: &Literal) -> Piece {
        let symbols: Vec<Symbol> =
            self.classes_in(literal).into_iter().map(Symbol::Token).collect();
        let is_one_character = literal.character.is_some() && symbols.len() == 1;
        let storage = if is_one_character { Storage::Character } else { Storage::Text };
        Piece { symbols, storage, contribution: Contribution::IfNamed }
    }

    fn is_character_range(&self, _: &Lowerer, _: &Range) -> bool {
        true
    }

    fn characters_between(
        &self,
        _: &mut Lowerer,
        low: u32,
        high: u32,
        _: Origin,
    ) -> Result<Vec<TokenId>, &'static str> {
        Ok(self.classes_of((low, high)))
    }

    fn can_have_types(&self) -> bool {
        false
    }

    fn second_start_error(&self) -> Option<&'static str> {
        Some("a scanner grammar has one start symbol")
    }

    /// There is no lexer, so every declaration that is meant for one is an error.
    fn plan_recognition(&self, lowerer: &mut Lowerer) {
        if let (Some(ty), false) = (&lowerer.document.settings.scanner, lowerer.reads_source()) {
            lowerer.error(ty.origin, "a scanner grammar reads text or bytes, not tokens");
        }
        for declaration in &lowerer.document.declarations {
            let origin = match declaration {
                Declaration::Token(token) => token.symbol.origin(),
                Declaration::Skip(lexeme) => lexeme.origin,
                Declaration::Mode(names, _) => names[0].origin,
                Declaration::Fallback(target, _) => target.origin(),
                _ => continue,
            };
            let message = "the terminals of a scanner grammar are characters: write this as a rule";
            lowerer.error(origin, message);
        }
        lowerer.refuse_scanning_directives();
        for index in 0..lowerer.tokens.facts.len() {
            let facts = &lowerer.tokens.facts[index];
            let is_only_a_level = facts.symbol.is_some() && !facts.is_declared;
            if let Some(origin) = facts.first_use.filter(|_| is_only_a_level) {
                let message = "this name stands for a precedence, and no character matches it";
                lowerer.error(origin, message);
            }
        }
    }
}

/// The range that holds only `code`.
fn only(code: u32) -> (u32, u32) {
    (code, code)
}

/// The name of a class in messages, such as `('a'-'e' | 'g'-'h')`.
fn spell_class(ranges: &[(u32, u32)], unit: Unit) -> String {
    const SHOWN: usize = 4;
    let spell = |&(low, high): &(u32, u32)| match low == high {
        true => unit.spell(low),
        false => format!("{}-{}", unit.spell(low), unit.spell(high)),
    };
    let mut parts: Vec<String> = ranges[..ranges.len().min(SHOWN)].iter().map(spell).collect();
    if ranges.len() > SHOWN {
        parts.push("…".to_owned());
    }
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(" | ")) }
}
