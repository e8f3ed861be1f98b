//! The part of a grammar that its lexer is made of.

use std::ops::RangeInclusive;

use super::{Grammar, TokenId};

#[derive(Clone)]
pub struct Lexeme {
    /// `None` for a literal, which stands for itself, and for what is skipped.
    pub name: Option<&'static str>,
    pub matcher: Matcher,
    /// Whether its pattern, which is a `Run`, is written with a `%pattern`.
    pub has_named_part: bool,
    pub ignores_case: bool,
    pub is_skipped: bool,
    pub skip_name: Option<&'static str>,
    pub is_contextual: bool,
    pub guard: Option<PatternGuard>,
    pub modes: Vec<Mode>,
    /// The token whose pattern, guard and action it has, as `%token NAME` in another mode.
    pub repeats: Option<TokenId>,
    pub switch: Option<Switch>,
    /// With an action, the token has the type `Value`.
    pub action: Option<TokenAction>,
    pub fallback: Option<TokenId>,
}

#[derive(Clone, PartialEq)]
pub enum Matcher {
    Literal(String),
    /// One or more of these bytes.
    Run(RangeInclusive<u8>),
    /// Any one character, or over bytes any one byte.
    Any,
    /// A regular expression, and all the strings that it matches.
    Finite(&'static str, &'static [&'static [u8]]),
    /// The token is one that `%indent` declares.
    Nothing,
}

pub type Mode = &'static str;
pub const INITIAL: Mode = "initial";

#[derive(Clone, Copy, PartialEq)]
pub enum Switch {
    Push(Mode),
    Pop,
    Begin(Mode),
}

#[derive(Clone, Copy, Default)]
pub struct TokenAction {
    /// If this byte follows the match, the action takes it and one more with `yy.advance(2)`.
    pub advances_at: Option<u8>,
    /// The action fails if the match starts with this byte.
    pub fails_at: Option<u8>,
}

/// It holds if its measure [`crate::harness::is_allowed`].
#[derive(Clone, Copy)]
pub struct PatternGuard {
    pub measure: Measure,
    pub borrows_self: bool,
}

/// A number that a pattern's guard works out from what it can see.
#[derive(Clone, Copy)]
pub enum Measure {
    /// The sum of the bytes of the match.
    Text,
    /// The start of the match, and twice its end.
    Span,
    /// The length of the input after the match, or before it.
    Rest,
    Before,
}

/// `%indent` and `%brackets`.
#[derive(Clone)]
pub struct Layout {
    pub line_end: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    pub brackets: Vec<[TokenId; 2]>,
}

impl Lexeme {
    pub fn new(name: Option<&'static str>, matcher: Matcher) -> Lexeme {
        Lexeme {
            name,
            matcher,
            has_named_part: false,
            ignores_case: false,
            is_skipped: false,
            skip_name: None,
            is_contextual: false,
            guard: None,
            modes: vec![INITIAL],
            repeats: None,
            switch: None,
            action: None,
            fallback: None,
        }
    }

    pub fn literal(text: &str) -> Lexeme {
        Lexeme::new(None, Matcher::Literal(text.to_owned()))
    }
}

impl Grammar {
    pub fn token_ids(&self) -> impl Iterator<Item = TokenId> {
        let ids = (0..self.lexemes.len()).map(TokenId);
        ids.filter(|&id| !self[id].is_skipped && self[id].repeats.is_none())
    }

    /// The token that a match of the lexeme `id` is.
    pub fn token(&self, id: TokenId) -> TokenId {
        self[id].repeats.unwrap_or(id)
    }

    pub fn is_contextual(&self, id: TokenId) -> bool {
        self[self.token(id)].is_contextual
    }

    pub fn has_contextual_tokens(&self) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.is_contextual)
    }

    pub fn is_layout(&self, token: TokenId) -> bool {
        self.layout.as_ref().is_some_and(|it| [it.line_end, it.indent, it.dedent].contains(&token))
    }

    pub fn is_bracket(&self, token: TokenId) -> bool {
        self.layout.as_ref().is_some_and(|it| it.brackets.as_flattened().contains(&token))
    }

    /// Whether soft keywords fall back to a token whose action calls `yy.advance`.
    pub fn keywords_may_grow(&self) -> bool {
        let mut fallbacks = self.lexemes.iter().filter_map(|lexeme| lexeme.fallback);
        fallbacks.any(|id| self[id].action.is_some_and(|action| action.advances_at.is_some()))
    }
}
