//! Finds the next token: passes over skipped text, runs the winner's action, and changes the mode.

use msta::Span;

use super::contest::{Judge, Outcome};
use super::plain::Terminal;
use super::token::{Fault, Place, Token, Unsettled};
use crate::features::Feature;
use crate::grammar::{Grammar, INITIAL, Input, Matcher, Switch, TokenId};
use crate::harness::{BAD_WORD, Show, starts_with};

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a [u8],
}

impl Lexer<'_> {
    /// Where the input starts: in text, after a byte-order mark.
    pub fn start(&self) -> usize {
        let mark = "\u{feff}".as_bytes();
        if self.grammar.input == Input::Text && self.input.starts_with(mark) {
            mark.len()
        } else {
            0
        }
    }

    /// After the end comes the end again.
    pub fn next(&self, place: &Place, judge: Judge) -> Token {
        let token =
            if self.grammar.has_text() { self.scan(place, judge) } else { self.read_word(place) };
        if token.kind != Terminal::Skipped {
            return Token { before: place.clone(), ..token };
        }
        let next = self.next(&token.after, judge).using(token.features);
        let depends_on_parser = token.depends_on_parser || next.depends_on_parser;
        Token { before: place.clone(), depends_on_parser, ..next }
    }

    /// The tokens from `place` on, without end, and with no parser to judge them.
    pub fn from(&self, place: &Place) -> impl Iterator<Item = Token> {
        let first = self.next(place, None);
        std::iter::successors(Some(first), |token| Some(self.next(&token.after, None)))
    }

    pub fn text(&self, span: Span) -> &[u8] {
        &self.input[span.start..span.end]
    }

    /// What the parser gets for a match of the lexeme `id`.
    pub fn kind_of(&self, id: TokenId) -> Terminal {
        let lexeme = &self.grammar[id];
        if lexeme.is_skipped { Terminal::Skipped } else { Terminal::Token(self.grammar.token(id)) }
    }

    pub(super) fn is_line_end(&self, id: TokenId) -> bool {
        self.grammar.layout.as_ref().is_some_and(|it| it.line_end == self.grammar.token(id))
    }

    /// The soft keyword `keyword`, read as the token `fallback`.
    pub fn fall_back(&self, keyword: &Token, fallback: TokenId) -> Token {
        let token = self.act(fallback, keyword.clone());
        let is_longer = token.span != keyword.span;
        let feature = if is_longer { Feature::AdvanceOnFallback } else { Feature::SoftKeyword };
        Token { depends_on_parser: true, features: keyword.features.clone(), ..token }
            .using([feature])
    }

    pub(super) fn scan(&self, place: &Place, judge: Judge) -> Token {
        if let Some(token) = self.owed(place) {
            return token;
        }
        if place.position == self.input.len() {
            let mut end = Token::blank(place, place.position);
            return match std::mem::take(&mut end.after.pushes).pop() {
                Some((_, opener)) => end.spoiled(Fault::Unclosed(opener)),
                None => self.lay_out(end),
            };
        }
        let outcome = self.contest(place, judge);
        let depends_on_parser = outcome.as_ref().is_some_and(|it| it.depends_on_parser);
        let winner = outcome.as_ref().and_then(|outcome| outcome.winner);
        let is_blank = winner.is_some_and(|id| self.grammar[id].is_skipped || self.is_line_end(id));
        let begins_unsettled_line = judge.is_none()
            && winner.is_some_and(|id| !is_blank && self.grammar.is_contextual(id))
            && self.begin_line(place) != *place;
        let mut rivals = outcome.iter().flat_map(|outcome| &outcome.rivals);
        let has_skipped_rival = rivals.any(|&id| self.grammar[id].is_skipped);
        let place = if is_blank { place } else { &self.begin_line(place) };
        // A token that has to wait for indents or dedents is judged afresh after them.
        let token = self.owed(place).unwrap_or_else(|| match outcome {
            Some(outcome) => self.conclude(place, outcome),
            None => Token::blank(place, self.boundary(place.position + 1)).spoiled(Fault::NoMatch),
        });
        Token { depends_on_parser, begins_unsettled_line, has_skipped_rival, ..token }
    }

    fn conclude(&self, place: &Place, outcome: Outcome) -> Token {
        let Outcome { end, winner, rivals, features, .. } = outcome;
        let token = match winner {
            Some(id) => self.matched(id, place, end).using(features),
            None => {
                let switch = rivals.first().and_then(|&id| self.grammar[id].switch);
                self.switch(switch, Token::blank(place, end).spoiled(Fault::Unwanted))
            }
        };
        let unsettled = (!rivals.is_empty())
            .then(|| Box::new(Unsettled { place: place.clone(), end, standing: winner, rivals }));
        Token { unsettled, ..token }
    }

    /// The input from `place` up to `end`, as a match of the lexeme `id`.
    pub fn matched(&self, id: TokenId, place: &Place, end: usize) -> Token {
        let (lexeme, token) = (&self.grammar[id], Token::blank(place, end));
        let typed = self.text(token.span);
        let spelling = match &lexeme.matcher {
            Matcher::Literal(text) if text.as_bytes() != typed => Some(Feature::IgnoreCase),
            Matcher::Finite(..) if typed[0] > 0x7F => Some(Feature::UnicodeAmongBytes),
            _ => lexeme.has_named_part.then_some(Feature::NamedPart),
        };
        let is_shared = lexeme.modes.len() > 1 && place.mode != INITIAL;
        let token = token
            .using(spelling)
            .using(is_shared.then_some(Feature::SharedMode))
            .using(lexeme.repeats.map(|_| Feature::TokenInSecondMode));
        self.lay_out(self.switch(lexeme.switch, self.act(id, token)))
    }

    pub(super) fn switch(&self, switch: Option<Switch>, mut token: Token) -> Token {
        let Place { mode, pushes, .. } = &mut token.after;
        match switch {
            Some(Switch::Push(_)) if Some(pushes.len()) == self.grammar.max_depth => {
                return token.spoiled(Fault::TooManyModes);
            }
            Some(Switch::Push(inner)) => pushes.push((std::mem::replace(mode, inner), token.span)),
            Some(Switch::Pop) => {
                token.features.extend(pushes.last().map(|_| Feature::Modes));
                *mode = pushes.pop().map_or(INITIAL, |(outer, _)| outer);
            }
            Some(Switch::Begin(other)) => {
                token.features.push(Feature::Begin);
                *mode = other;
            }
            None => {}
        }
        token
    }

    /// The next item of [`crate::harness::Log::words`].
    fn read_word(&self, place: &Place) -> Token {
        let blanks = self.input[place.position..].iter().take_while(|&&byte| byte == b' ');
        let start = place.position + blanks.count();
        let end = start + self.input[start..].iter().take_while(|&&byte| byte != b' ').count();
        let word = Token::blank(&Place { position: start, ..place.clone() }, end);
        // The end, and an error of the lexer, are where the last token ended.
        let unplaced = |mut word: Token| {
            word.after.last_end = place.last_end;
            Token { span: Span { start: place.last_end, end: place.last_end }, ..word }
        };
        if start == end {
            return unplaced(word);
        }
        if self.text(word.span) == BAD_WORD.as_bytes() {
            let value = format!("<{}>", BAD_WORD.show());
            return Token { value, ..unplaced(word) }.spoiled(Fault::User);
        }
        let mut lexemes = self.grammar.lexemes.iter();
        match lexemes.position(|lexeme| self.match_at(lexeme, start) == Some(end)) {
            Some(id) => self.act(TokenId(id), word),
            None => word.spoiled(Fault::NoMatch),
        }
    }

    /// Makes `token` an `id`, and runs the action of that.
    fn act(&self, id: TokenId, mut token: Token) -> Token {
        token.kind = self.kind_of(id);
        let Some(action) = self.grammar[id].action else {
            token.value =
                if self.grammar.has_text() { self.text(token.span).show() } else { ().show() };
            return token;
        };
        if action.advances_at.is_some_and(|byte| starts_with(&self.input[token.span.end..], byte)) {
            token.span.end = self.boundary(token.span.end + 2);
            token.after.position = token.span.end;
            token.features.push(Feature::Advance);
        }
        token.value = format!("<{}>", self.text(token.span).show());
        match action.fails_at.is_some_and(|byte| starts_with(self.text(token.span), byte)) {
            true if self.grammar.peeks_tokens() => Token { fault: Some(Fault::User), ..token },
            true => token.spoiled(Fault::User),
            false => token,
        }
    }
}
