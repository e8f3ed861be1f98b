//! Reads the arguments one token at a time, so that the parser can choose among the patterns that
//! have conditions.
//!
//! An argument is one token if it can be, and is otherwise split at its blanks. A word that is
//! still no token is scanned as text.

use std::collections::HashMap;

use msta_core::ast::Matcher;
use msta_core::grammar::{Token, TokenId};
use msta_core::interpreter::Referee;
use msta_core::lexer::DfaState;
use msta_core::pipeline::Compiled;
use msta_core::semantics::Lexeme;
use msta_runtime::error::only_in_modes;

use super::Flaw;
use super::modes::Modes;
use super::spellings::{spellings, unquoted};
use super::words::{class_of, units};
use crate::source::printable;

/// A part of the arguments that is still to be read.
enum Piece<'c> {
    Argument(&'c str),
    Word(&'c str),
    /// A word that is being scanned, and how many of its bytes have been.
    Text(&'c str, usize),
}

/// The words so far, and the modes that they have led to.
pub(super) struct Reader<'c> {
    compiled: &'c Compiled,
    spellings: HashMap<String, TokenId>,
    /// The next piece is the last.
    unread: Vec<Piece<'c>>,
    pub modes: Modes<'c>,
    pub words: Vec<(TokenId, String)>,
    pub flaw: Option<Flaw>,
    /// The word at which reading has stopped: a part of it is matched in no mode, or all of it is
    /// skipped.
    pub unknown: Option<&'c str>,
}

impl<'c> Reader<'c> {
    pub fn new(compiled: &'c Compiled, arguments: &'c [String]) -> Self {
        Reader {
            compiled,
            spellings: spellings(compiled),
            unread: arguments.iter().rev().map(|argument| Piece::Argument(argument)).collect(),
            modes: Modes::new(compiled),
            words: Vec::new(),
            flaw: None,
            unknown: None,
        }
    }

    pub fn next_token(&mut self, referee: &mut Referee) -> Option<TokenId> {
        let before = self.words.len();
        while self.words.len() == before && self.unknown.is_none() {
            match self.unread.pop()? {
                Piece::Argument(whole) | Piece::Word(whole) if self.take_whole(whole, referee) => {}
                Piece::Argument(argument) => {
                    self.unread.extend(argument.split_whitespace().rev().map(Piece::Word))
                }
                Piece::Word(word) => self.take_text(word, 0, referee),
                Piece::Text(word, done) => self.take_text(word, done, referee),
            }
        }
        self.words.get(before).map(|&(token, _)| token)
    }

    /// Returns false if `word` is not one token. A reading that the current mode allows comes
    /// first, and then a spelling comes before a pattern.
    fn take_whole(&mut self, word: &str, referee: &mut Referee) -> bool {
        let spelled = self.spellings.get(word).or_else(|| self.spellings.get(unquoted(word)));
        let spelled = spelled.copied().filter(|&token| !self.is_contested(token, word));
        let matching = self.modes.current_first().filter_map(|mode| {
            let (lexeme, length) = self.winner(mode, word, referee)?;
            lexeme.token.filter(|_| length == word.len())
        });
        let readings: Vec<TokenId> = spelled.into_iter().chain(matching).collect();
        let allowed = readings.iter().find(|&&token| self.modes.allows(token));
        let here = self.modes.current().and_then(|mode| self.winner(mode, word, referee));
        // A pattern of another mode, such as the text of a string, may match what is several tokens
        // in this one.
        let is_text = spelled.is_none() && here.is_some();
        let Some(&token) = allowed.or(readings.first().filter(|_| !is_text)) else { return false };
        self.add(token, word, here.filter(|&(_, length)| length == word.len()).map(|it| it.0));
        true
    }

    /// Whether `word` is the very text of `token`, in a pattern with a condition. It then stands
    /// for that text, which may go to another pattern. A regular expression that matches its
    /// token's name does so by chance.
    fn is_contested(&self, token: TokenId, word: &str) -> bool {
        let Token { name, is_contextual, .. } = &self.compiled.grammar.tokens[token];
        self.modes.current_first().any(|mode| {
            longest_match(self.compiled, mode, word).is_some_and(|(lexeme, length)| {
                (lexeme.token, length) == (Some(token), word.len())
                    && (*is_contextual || lexeme.guard.is_some())
                    && (name != word || matches!(lexeme.matcher, Matcher::Literal(_)))
            })
        })
    }

    /// Scans `word` from the byte `done` on, up to the end of the next token.
    fn take_text(&mut self, word: &'c str, mut done: usize, referee: &mut Referee) {
        let has_token = done > 0;
        while let Some((lexeme, length)) =
            self.modes.current_first().find_map(|mode| self.winner(mode, &word[done..], referee))
        {
            let text = &word[done..done + length];
            done += length;
            let Some(token) = lexeme.token else {
                self.modes.skip(lexeme);
                continue;
            };
            self.unread.push(Piece::Text(word, done));
            return self.add(token, text, Some(lexeme));
        }
        self.unknown = (done < word.len() || !has_token).then_some(word);
    }

    /// The lexeme that wins at the start of `text`, or else the one with the longest match, which
    /// the parser is going to refuse.
    fn winner(
        &self,
        mode: usize,
        text: &str,
        referee: &mut Referee,
    ) -> Option<(&'c Lexeme, usize)> {
        let longest = longest_match(self.compiled, mode, text)?;
        let winner = referee.winner(mode, text).filter(|&(_, end)| text.is_char_boundary(end));
        Some(winner.map_or(longest, |(id, end)| (&self.compiled.semantics.lexemes[id], end)))
    }

    fn add(&mut self, token: TokenId, word: &str, matched: Option<&Lexeme>) {
        let (at, shown) = (self.words.len(), printable(word));
        if self.flaw.is_none() && !self.modes.allows(token) {
            let only_in = only_in_modes(&self.modes.names_with(token));
            self.flaw =
                Some(Flaw { at, blamed: at, message: format!("`{shown}` is a token {only_in}") });
        }
        self.modes.take(token, matched, at);
        self.words.push((token, shown));
    }
}

/// The lexeme with the longest match at the start of `text`, and the length of that in bytes.
fn longest_match<'c>(
    compiled: &'c Compiled,
    mode: usize,
    text: &str,
) -> Option<(&'c Lexeme, usize)> {
    let lexer = &compiled.lexers.get(mode)?.dfa;
    let (mut state, mut longest) = (DfaState::START, None);
    for (start, character) in text.char_indices() {
        let end = start + character.len_utf8();
        let step = |state, code| lexer.row(state)[class_of(lexer.alphabet(), code)];
        state = units(lexer.alphabet(), &text[start..end]).into_iter().fold(state, step);
        if state == DfaState::DEAD {
            break;
        }
        longest = lexer.winner(state).map(|winner| (winner, end)).or(longest);
    }
    let semantics = &compiled.semantics;
    longest.map(|(winner, end)| (&semantics.lexemes[semantics.modes[mode].lexemes[winner]], end))
}
