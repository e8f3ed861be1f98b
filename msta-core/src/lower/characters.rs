//! Ranges, and the terminals of a scanner grammar: classes of characters that no rule tells apart.

use std::collections::hash_map::Entry;

use super::{Lowerer, Storage};
use crate::alphabet::{Alphabet, Unit};
use crate::ast::{Declaration, Input, Literal, Pattern, Range, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::TokenId;

/// Classes are numbered after `$end` and `error`.
pub const FIRST_CLASS: usize = 2;

/// The most characters in a range outside of a scanner grammar, where each is a token.
const MAX_LITERAL_RANGE: u32 = 256;

impl Lowerer<'_> {
    fn unit(&self) -> Unit {
        if matches!(self.document.settings.input, Input::Bytes) { Unit::Byte } else { Unit::Char }
    }

    pub(super) fn declare_characters(&mut self) {
        let mut ranges = Vec::new();
        self.document.visit_patterns(&mut |pattern| match pattern {
            Pattern::Symbol(symbol) => self.collect_symbol(symbol, &mut ranges),
            Pattern::Range(range) => ranges.extend(self.character_bounds(range).ok()),
            _ => {}
        });
        for declaration in &self.document.declarations {
            if let Declaration::Precedence(_, tokens) = declaration {
                tokens.iter().for_each(|token| self.collect_symbol(&token.symbol, &mut ranges));
            }
        }
        let mut sets = Vec::new();
        for range in ranges {
            if let Entry::Vacant(entry) = self.character_sets.entry(range) {
                entry.insert(sets.len());
                sets.push(vec![range]);
            }
        }
        let alphabet = Alphabet::new(self.unit(), &sets);
        for class in 0..alphabet.class_count() {
            let token = self.add_token(
                spell_class(alphabet.ranges(class), self.unit()),
                self.document.origin,
                None,
            );
            self.tokens.facts[token.index()].storage = Storage::Character;
        }
        self.semantics.alphabet = Some(alphabet);
    }

    fn collect_symbol(&self, symbol: &SymbolRef, ranges: &mut Vec<(u32, u32)>) {
        if let SymbolRef::Literal(literal) = symbol {
            ranges.extend(self.codes_of(literal).into_iter().map(|code| (code, code)));
        }
    }

    fn codes_of(&self, literal: &Literal) -> Vec<u32> {
        match self.unit() {
            Unit::Byte => literal.bytes.iter().map(|&byte| u32::from(byte)).collect(),
            Unit::Char => String::from_utf8_lossy(&literal.bytes).chars().map(u32::from).collect(),
        }
    }

    fn classes_of(&self, range: (u32, u32)) -> Vec<TokenId> {
        let (Some(alphabet), Some(&set)) =
            (&self.semantics.alphabet, self.character_sets.get(&range))
        else {
            return Vec::new();
        };
        alphabet
            .classes_of_set(set)
            .iter()
            .map(|&class| TokenId::new(FIRST_CLASS + class as usize))
            .collect()
    }

    /// The terminals that a literal stands for in a scanner grammar.
    pub(super) fn characters_of(&self, literal: &Literal) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        for code in self.codes_of(literal) {
            tokens.append(&mut self.classes_of((code, code)));
        }
        tokens
    }

    fn character_bounds(&self, range: &Range) -> Result<(u32, u32), &'static str> {
        let code = |end: &SymbolRef| match end {
            SymbolRef::Literal(Literal { character: Some(code), .. })
                if self.unit() == Unit::Byte && *code > 0xff =>
            {
                Err("a range over bytes ends at `b'\\xff'` at the most")
            }
            SymbolRef::Literal(Literal { character: Some(code), .. }) => Ok(*code),
            _ => Err("the ends of this range must be single characters, as in `'a'-'z'`"),
        };
        close(range, code(&range.low)?, code(&range.high)?)
    }

    /// The tokens in a range, and where its value is found.
    pub(super) fn range_tokens(
        &mut self,
        range: &Range,
        origin: Origin,
    ) -> Option<(Vec<TokenId>, Storage)> {
        let is_character =
            |end: &SymbolRef| matches!(end, SymbolRef::Literal(Literal { character: Some(_), .. }));
        let over_characters =
            self.grammar.is_scanner() || (self.reads_source() && is_character(&range.low));
        let found = if over_characters {
            self.character_bounds(range).and_then(|bounds| self.character_tokens(bounds, origin))
        } else {
            let (low, high) =
                (self.mentioned_token(&range.low)?, self.mentioned_token(&range.high)?);
            self.coded_tokens(range, low, high)
        };
        match found {
            Ok(tokens) if tokens.is_empty() => self.error(origin, "this range is empty"),
            Ok(tokens) if over_characters => return Some((tokens, Storage::Character)),
            Ok(tokens) => {
                let storage = self.tokens.facts[tokens[0].index()].storage;
                let alike =
                    tokens.iter().all(|token| self.tokens.facts[token.index()].storage == storage);
                return Some((tokens, if alike { storage } else { Storage::Nowhere }));
            }
            Err(message) => self.error(origin, message),
        }
        None
    }

    fn character_tokens(
        &mut self,
        (low, high): (u32, u32),
        origin: Origin,
    ) -> Result<Vec<TokenId>, &'static str> {
        if self.grammar.is_scanner() {
            return Ok(self.classes_of((low, high)));
        }
        if high - low >= MAX_LITERAL_RANGE {
            return Err("outside of a `%scanner`, each character of a range is a token, and a \
                        range holds 256 at the most");
        }
        let unit = self.unit();
        let mut tokens = Vec::new();
        for code in low..high + 1 {
            let Some(character) = char::from_u32(code) else { continue };
            let bytes = match unit {
                Unit::Byte => vec![code as u8],
                Unit::Char => character.to_string().into_bytes(),
            };
            let written = spell_character(code, unit);
            tokens.push(self.literal_token(&Literal {
                bytes,
                character: Some(code),
                written,
                origin,
            }));
        }
        Ok(tokens)
    }

    fn coded_tokens(
        &self,
        range: &Range,
        low: TokenId,
        high: TokenId,
    ) -> Result<Vec<TokenId>, &'static str> {
        let code = |token: TokenId| self.tokens.facts[token.index()].code;
        let (low, high) = code(low)
            .zip(code(high))
            .ok_or("the ends of this range must be names or single characters")?;
        let (low, high) = close(range, low, high)?;
        let mut tokens = Vec::new();
        for (index, facts) in self.tokens.facts.iter().enumerate() {
            // A name that only a precedence line declares stands for a level, and is never read.
            let is_read = facts.is_declared
                || matches!(facts.symbol, Some(SymbolRef::Literal(_)))
                || !self.reads_source();
            if is_read && facts.code.is_some_and(|code| low <= code && code <= high) {
                tokens.push(TokenId::new(index));
            }
        }
        Ok(tokens)
    }
}

/// The first and the last code that are in the range.
fn close(range: &Range, low: u32, high: u32) -> Result<(u32, u32), &'static str> {
    let bounds =
        low.checked_add(range.open_low.into()).zip(high.checked_sub(range.open_high.into()));
    bounds.filter(|(low, high)| low <= high).ok_or("this range is empty")
}

fn spell_character(code: u32, unit: Unit) -> String {
    match char::from_u32(code) {
        Some(character) if unit == Unit::Char || character.is_ascii() => format!("{character:?}"),
        _ => format!("b'\\x{code:02x}'"),
    }
}

fn spell_class(ranges: &[(u32, u32)], unit: Unit) -> String {
    const SHOWN: usize = 4;
    let spell = |&(low, high): &(u32, u32)| match low == high {
        true => spell_character(low, unit),
        false => format!("{}-{}", spell_character(low, unit), spell_character(high, unit)),
    };
    let mut parts: Vec<String> = ranges[..ranges.len().min(SHOWN)].iter().map(spell).collect();
    if ranges.len() > SHOWN {
        parts.push("…".to_owned());
    }
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(" | ")) }
}
