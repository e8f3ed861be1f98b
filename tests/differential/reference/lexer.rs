//! Finds each token by trying every pattern.
//!
//! A token carries all that is needed to find the next one. So the reference can look ahead, go
//! back, or read a soft keyword again, and has no buffer to keep right.

use msta::Span;

use super::plain::Terminal;
use crate::features::Feature;
use crate::grammar::{Grammar, INITIAL, Input, Matcher, Mode, Switch, TokenId};
use crate::harness::{BAD_WORD, Show, starts_with};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Token {
    pub kind: Terminal,
    pub span: Span,
    pub value: String,
    /// Why it is invalid. If it is valid, its action is still to run, and will fail.
    pub fault: Option<Fault>,
    /// What shifting it has exercised.
    pub feature: Option<Feature>,
    /// Where the search for the next token starts.
    position: usize,
    /// The modes that have been pushed, each with the token that pushed it.
    modes: Vec<(Mode, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Fault {
    NoMatch,
    /// The token's action failed, or the user's lexer did.
    User,
    /// The input ends in the mode that the token at this span pushed.
    Unclosed(Span),
    TooManyModes,
}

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

    pub fn first(&self) -> Token {
        let start = self.start();
        self.after(&blank(Span { start, end: start }, Vec::new()))
    }

    /// After the end comes the end again.
    pub fn after(&self, previous: &Token) -> Token {
        let token =
            if self.grammar.has_text() { self.scan(previous) } else { self.read_word(previous) };
        match token.kind {
            Terminal::Token(id) if self.grammar[id].is_skipped => self.after(&token),
            _ => token,
        }
    }

    /// `first`, and all that follow it, without end.
    pub fn from(&self, first: &Token) -> impl Iterator<Item = Token> {
        std::iter::successors(Some(first.clone()), |token| Some(self.after(token)))
    }

    pub fn text(&self, span: Span) -> &[u8] {
        &self.input[span.start..span.end]
    }

    /// The soft keyword `keyword`, read as the token `fallback`.
    pub fn fall_back(&self, keyword: &Token, fallback: TokenId) -> Token {
        let token = self.act(fallback, keyword.clone());
        let is_longer = token.span != keyword.span;
        let feature = if is_longer { Feature::AdvanceOnFallback } else { Feature::SoftKeyword };
        Token { feature: Some(feature), ..token }
    }

    fn scan(&self, previous: &Token) -> Token {
        let (start, mut modes) = (previous.position, previous.modes.clone());
        if start == self.input.len() {
            let end = blank(Span { start, end: start }, Vec::new());
            return match modes.pop() {
                Some((_, opener)) => end.spoiled(Fault::Unclosed(opener)),
                None => end,
            };
        }
        let mode = modes.last().map_or(INITIAL, |(mode, _)| mode);
        // The longest match wins, then a literal, then the earlier pattern.
        let lexemes = self.grammar.lexemes.iter().enumerate().filter(|(_, each)| each.mode == mode);
        let matches = lexemes.filter_map(|(id, lexeme)| {
            let is_literal = matches!(lexeme.matcher, Matcher::Literal(_));
            Some((self.match_at(&lexeme.matcher, start)?, is_literal, std::cmp::Reverse(id)))
        });
        let Some((end, _, std::cmp::Reverse(id))) = matches.max() else {
            return blank(Span { start, end: self.boundary(start + 1) }, modes)
                .spoiled(Fault::NoMatch);
        };
        let mut token = self.act(TokenId(id), blank(Span { start, end }, modes));
        match self.grammar.lexemes[id].switch {
            Some(Switch::Push(_)) if Some(token.modes.len()) == self.grammar.max_depth => {
                return token.spoiled(Fault::TooManyModes);
            }
            Some(Switch::Push(mode)) => token.modes.push((mode, token.span)),
            Some(Switch::Pop) => token.feature = token.modes.pop().map(|_| Feature::Modes),
            None => {}
        }
        token
    }

    /// The next item of [`crate::harness::Log::words`].
    fn read_word(&self, previous: &Token) -> Token {
        let blanks = self.input[previous.position..].iter().take_while(|&&byte| byte == b' ');
        let start = previous.position + blanks.count();
        let end = start + self.input[start..].iter().take_while(|&&byte| byte != b' ').count();
        // The end, and an error of the lexer, are where the last token ended.
        let unplaced = Span { start: previous.span.end, end: previous.span.end };
        if start == end {
            return Token { position: end, ..blank(unplaced, Vec::new()) };
        }
        let word = blank(Span { start, end }, Vec::new());
        if self.text(word.span) == BAD_WORD.as_bytes() {
            let value = format!("<{}>", BAD_WORD.show());
            return Token { span: unplaced, value, ..word }.spoiled(Fault::User);
        }
        let mut lexemes = self.grammar.lexemes.iter();
        match lexemes.position(|lexeme| self.match_at(&lexeme.matcher, start) == Some(end)) {
            Some(id) => self.act(TokenId(id), word),
            None => word.spoiled(Fault::NoMatch),
        }
    }

    /// Where the longest match from `start` ends.
    fn match_at(&self, matcher: &Matcher, start: usize) -> Option<usize> {
        let rest = &self.input[start..];
        let exactly = |string: &[u8]| rest.starts_with(string).then_some(start + string.len());
        match matcher {
            Matcher::Literal(text) => exactly(text.as_bytes()),
            Matcher::Finite(_, strings) => {
                strings.iter().filter_map(|string| exactly(string)).max()
            }
            Matcher::Any => Some(self.boundary(start + 1)),
            Matcher::Run(bytes) => {
                let length = rest.iter().take_while(|byte| bytes.contains(byte)).count();
                (length > 0).then_some(start + length)
            }
        }
    }

    /// Makes `token` an `id`, and runs the action of that.
    fn act(&self, id: TokenId, mut token: Token) -> Token {
        let lexeme = &self.grammar[id];
        token.kind = Terminal::Token(id);
        if let Matcher::Finite(..) = lexeme.matcher {
            token.feature = Some(Feature::UnicodeAmongBytes);
        }
        let Some(action) = lexeme.action else {
            token.value =
                if self.grammar.has_text() { self.text(token.span).show() } else { ().show() };
            return token;
        };
        if action.advances_at.is_some_and(|byte| starts_with(&self.input[token.span.end..], byte)) {
            token.span.end = self.boundary(token.span.end + 2);
            (token.position, token.feature) = (token.span.end, Some(Feature::Advance));
        }
        token.value = format!("<{}>", self.text(token.span).show());
        match action.fails_at.is_some_and(|byte| starts_with(self.text(token.span), byte)) {
            true if self.grammar.peeks_tokens() => Token { fault: Some(Fault::User), ..token },
            true => token.spoiled(Fault::User),
            false => token,
        }
    }

    /// The first position from `at` on that is not inside a character, or else the end.
    fn boundary(&self, at: usize) -> usize {
        let is_inside =
            |at: usize| self.grammar.input == Input::Text && self.input[at] & 0xC0 == 0x80;
        (at..self.input.len()).find(|&at| !is_inside(at)).unwrap_or(self.input.len())
    }
}

/// The end of the input, until it is given another kind.
fn blank(span: Span, modes: Vec<(Mode, Span)>) -> Token {
    let (value, position) = (String::new(), span.end);
    Token { kind: Terminal::End, span, value, fault: None, feature: None, position, modes }
}

impl Token {
    pub fn spoiled(self, fault: Fault) -> Token {
        Token { kind: Terminal::Invalid, fault: Some(fault), ..self }
    }
}
