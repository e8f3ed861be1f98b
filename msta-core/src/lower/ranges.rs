//! Finds the terminals that a range such as `'a'-'z'` or `FIRST-LAST` stands for.

use super::{Lowerer, Storage};
use crate::alphabet::Unit;
use crate::ast::{Literal, Range, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::TokenId;

impl Range {
    /// The codes of the first and the last character in the range, or an error message.
    pub(super) fn character_bounds(&self, unit: Unit) -> Result<(u32, u32), &'static str> {
        let code = |end: &SymbolRef| match end {
            SymbolRef::Literal(Literal { character: Some(code), .. })
                if unit == Unit::Byte && *code > 0xff =>
            {
                Err("a range over bytes ends at `b'\\xff'` at the most")
            }
            SymbolRef::Literal(Literal { character: Some(code), .. }) => Ok(*code),
            _ => Err("the ends of this range must be single characters, as in `'a'-'z'`"),
        };
        self.without_open_ends(code(&self.low)?, code(&self.high)?)
    }

    /// The first and the last code in the range, given the codes of its two ends.
    fn without_open_ends(&self, low: u32, high: u32) -> Result<(u32, u32), &'static str> {
        let bounds =
            low.checked_add(self.open_low.into()).zip(high.checked_sub(self.open_high.into()));
        bounds.filter(|(low, high)| low <= high).ok_or("this range is empty")
    }
}

impl Lowerer<'_> {
    /// The terminals in a range, and where its value is found. It is `None` after an error.
    pub(super) fn range_tokens(
        &mut self,
        range: &Range,
        origin: Origin,
    ) -> Option<(Vec<TokenId>, Storage)> {
        let terminals = self.terminals;
        let over_characters = terminals.is_character_range(self, range);
        let found = if over_characters {
            range
                .character_bounds(Unit::of(&self.document.settings.input))
                .and_then(|(low, high)| terminals.characters_between(self, low, high, origin))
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

    /// The tokens whose codes lie between those of `low` and `high`.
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
        let (low, high) = range.without_open_ends(low, high)?;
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
