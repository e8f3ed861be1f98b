//! A token, and the state of the lexer between two.
//!
//! A token carries all that is needed to find it again, and to find the next one. So the reference
//! can look ahead, go back, or read a soft keyword again, and has nothing to undo.

use msta::Span;

use super::layout::Lines;
use super::plain::Terminal;
use crate::features::Feature;
use crate::grammar::{INITIAL, Mode, TokenId};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Token {
    pub kind: Terminal,
    pub span: Span,
    pub value: String,
    /// Why it is invalid. If it is valid, its action is still to run, and will fail.
    pub fault: Option<Fault>,
    /// What shifting it has exercised.
    pub features: Vec<Feature>,
    /// Whether the parser had a say in it, or in the skipped text before it.
    pub depends_on_parser: bool,
    /// Whether it is the first that a line yields, and an unjudged token has begun that line.
    pub begins_unsettled_line: bool,
    /// Whether that token has skipped text for a rival.
    pub has_skipped_rival: bool,
    pub unsettled: Option<Box<Unsettled>>,
    /// Where the edit is, if it was inserted. Its own span is then empty, and lies at the end of
    /// the last token that was not.
    pub inserted_at: Option<usize>,
    /// Where the search for it started, and where that for the next token starts.
    pub before: Place,
    pub after: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fault {
    NoMatch,
    /// Some pattern matches, but none competes.
    Unwanted,
    /// The token's action failed, or the user's lexer did.
    User,
    /// The input ends in the mode that the token at this span pushed.
    Unclosed(Span),
    TooManyModes,
    Indentation,
}

/// What a token may yet count as, if an error has kept the parser from judging it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Unsettled {
    /// Where the match starts, and where it ends without the help of an action.
    pub place: Place,
    pub end: usize,
    /// The lexeme that it is for now, if any competed.
    pub standing: Option<TokenId>,
    /// The lexemes that could win this text, in the order in which ties go.
    pub rivals: Vec<TokenId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub position: usize,
    /// Where the last item of token input ended.
    pub last_end: usize,
    pub mode: Mode,
    /// For each `%push` that is open, the mode under it and the token that did it.
    pub pushes: Vec<(Mode, Span)>,
    pub lines: Lines,
}

impl Place {
    pub fn new(start: usize) -> Place {
        let (pushes, lines) = (Vec::new(), Lines::new(start));
        Place { position: start, last_end: start, mode: INITIAL, pushes, lines }
    }
}

impl Token {
    /// The input from `place` up to `end`. It is the end of the input until it gets another kind.
    pub fn blank(place: &Place, end: usize) -> Token {
        Token {
            kind: Terminal::End,
            span: Span { start: place.position, end },
            value: String::new(),
            fault: None,
            features: Vec::new(),
            depends_on_parser: false,
            begins_unsettled_line: false,
            has_skipped_rival: false,
            unsettled: None,
            inserted_at: None,
            before: place.clone(),
            after: Place { position: end, last_end: end, ..place.clone() },
        }
    }

    pub fn is_inserted(&self) -> bool {
        self.inserted_at.is_some()
    }

    pub fn span_in_errors(&self) -> Span {
        self.inserted_at.map_or(self.span, |at| Span { start: at, end: at })
    }

    pub fn spoiled(self, fault: Fault) -> Token {
        Token { kind: Terminal::Invalid, fault: Some(fault), ..self }
    }

    pub fn using(mut self, features: impl IntoIterator<Item = Feature>) -> Token {
        self.features.extend(features);
        self
    }
}
