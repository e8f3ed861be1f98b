//! Turns the words of the command line into tokens.

use std::collections::HashMap;

use msta_core::alphabet::{Alphabet, Unit};
use msta_core::diagnostic::nearest;
use msta_core::grammar::{Grammar, Token, TokenId};
use msta_core::lexer::DfaState;
use msta_core::lower::FIRST_CLASS;
use msta_core::pipeline::Compiled;
use msta_core::semantics::Lexeme;
use msta_runtime::error::only_in_modes;

use super::modes::Modes;
use super::{Flaw, Sentence};
use crate::output::WrongCall;
use crate::source::{SourceText, Span, printable};

impl Sentence {
    /// A scanner grammar reads characters, so its arguments are text. Any other reads tokens.
    pub fn new(compiled: &Compiled, arguments: &[String]) -> Result<Sentence, WrongCall> {
        match &compiled.semantics.alphabet {
            Some(alphabet) => Ok(Sentence::of_characters(alphabet, &arguments.join(" "))),
            None => Sentence::of_words(compiled, arguments),
        }
    }

    /// Takes each argument as one token if it can, and otherwise splits it at its blanks. A word
    /// that is still no token is scanned as text.
    fn of_words(compiled: &Compiled, arguments: &[String]) -> Result<Sentence, WrongCall> {
        let (spellings, modes) = (spellings(compiled), Modes::new(compiled));
        let mut reader = Reader { compiled, spellings, modes, words: Vec::new(), flaw: None };
        for argument in arguments {
            if reader.take_whole(argument) {
                continue;
            }
            for word in argument.split_whitespace() {
                if !reader.take_whole(word) && !reader.take_text(word) {
                    return Err(unknown_word(&compiled.grammar, word));
                }
            }
        }
        let Reader { modes, words, flaw, .. } = reader;
        let unclosed = modes.unclosed().map(|opener| Flaw {
            at: words.len(),
            blamed: opener,
            message: format!("the input ends before this `{}` is closed", words[opener].1),
        });
        let mut sentence = Sentence { flaw: flaw.or(unclosed), ..Sentence::joined(words, " ") };
        if let Some(flaw) = &sentence.flaw {
            // The kind after the last of the grammar's is that of an invalid token.
            sentence.tokens.truncate(flaw.at);
            sentence.tokens.push(TokenId::new(compiled.grammar.tokens.len()));
        }
        Ok(sentence)
    }

    /// Makes a token of each character. Its id is that of the character's class in the `alphabet`.
    fn of_characters(alphabet: &Alphabet, text: &str) -> Sentence {
        let word = |code: u32| {
            let shown = match char::from_u32(code) {
                Some(one) if one.is_ascii() || alphabet.unit() == Unit::Char => {
                    printable(&one.to_string())
                }
                _ => format!("\\x{code:02x}"),
            };
            (TokenId::new(FIRST_CLASS + class_of(alphabet, code)), shown)
        };
        Sentence::joined(units(alphabet, text).into_iter().map(word).collect(), "")
    }

    fn joined(words: Vec<(TokenId, String)>, separator: &str) -> Sentence {
        let mut text = String::new();
        let mut spans: Vec<Span> = Vec::new();
        for (_, word) in &words {
            text += if spans.is_empty() { "" } else { separator };
            spans.push(text.len()..text.len() + word.len());
            text += word;
        }
        let tokens = words.into_iter().map(|(token, _)| token).collect();
        Sentence { source: SourceText::of_text("the sentence", text), tokens, spans, flaw: None }
    }
}

/// The words so far, and the modes that they have led to.
struct Reader<'c> {
    compiled: &'c Compiled,
    spellings: HashMap<String, TokenId>,
    modes: Modes<'c>,
    words: Vec<(TokenId, String)>,
    flaw: Option<Flaw>,
}

impl Reader<'_> {
    /// Returns false if `word` is not one token. A reading that the current mode allows comes
    /// first, and then a spelling comes before a pattern.
    fn take_whole(&mut self, word: &str) -> bool {
        let spelled = self.spellings.get(word).or_else(|| self.spellings.get(unquoted(word)));
        let matching = self.modes.current_first().filter_map(|mode| {
            let (lexeme, length) = longest_match(self.compiled, mode, word)?;
            lexeme.token.filter(|_| length == word.len())
        });
        let readings: Vec<TokenId> = spelled.copied().into_iter().chain(matching).collect();
        let allowed = readings.iter().find(|&&token| self.modes.allows(token));
        // A pattern of another mode, such as the text of a string, may match what is several tokens
        // in this one.
        let is_text = spelled.is_none()
            && self
                .modes
                .current()
                .is_some_and(|mode| longest_match(self.compiled, mode, word).is_some());
        let Some(&token) = allowed.or(readings.first().filter(|_| !is_text)) else { return false };
        self.add(token, word);
        true
    }

    /// Returns false if some part of `text` is matched in no mode, or all of it is skipped.
    fn take_text(&mut self, mut text: &str) -> bool {
        let before = self.words.len();
        while !text.is_empty() {
            let mut modes = self.modes.current_first();
            let found = modes.find_map(|mode| longest_match(self.compiled, mode, text));
            let Some((lexeme, length)) = found else { return false };
            match lexeme.token {
                Some(token) => self.add(token, &text[..length]),
                None => self.modes.skip(lexeme),
            }
            text = &text[length..];
        }
        self.words.len() > before
    }

    fn add(&mut self, token: TokenId, word: &str) {
        let (at, shown) = (self.words.len(), printable(word));
        if self.flaw.is_none() && !self.modes.allows(token) {
            let only_in = only_in_modes(&self.modes.names_with(token));
            self.flaw =
                Some(Flaw { at, blamed: at, message: format!("`{shown}` is a token {only_in}") });
        }
        let matched =
            self.modes.current().and_then(|mode| longest_match(self.compiled, mode, word));
        let lexeme = matched.filter(|&(_, length)| length == word.len()).map(|(lexeme, _)| lexeme);
        self.modes.take(token, lexeme, at);
        self.words.push((token, shown));
    }
}

/// The ways to write a token: without its quotes and escapes, as its alias, as its alias in quotes,
/// without its quotes, and by its name. If one word could mean two tokens, the later way wins.
const WAYS: [fn(&Token) -> Option<String>; 5] = [
    |token| unescaped(unquoted(&token.name)),
    |token| Some(token.shown.clone()),
    |token| (token.shown != token.name).then(|| format!("\"{}\"", token.shown)),
    |token| Some(unquoted(&token.name).to_owned()),
    |token| Some(token.name.clone()),
];

fn spellings(compiled: &Compiled) -> HashMap<String, TokenId> {
    let tokens = compiled.grammar.tokens.iter().zip((0..).map(TokenId));
    let tokens = tokens.filter(|&(_, id)| id != TokenId::END && id != TokenId::ERROR);
    let words = WAYS
        .into_iter()
        .flat_map(|way| tokens.clone().filter_map(move |(token, id)| Some((way(token)?, id))));
    words.collect()
}

/// Replaces `\\`, `\'` and `\"` by what they stand for. Returns `None` if there is another escape.
fn unescaped(text: &str) -> Option<String> {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        plain.push(match character {
            '\\' => characters.next().filter(|next| matches!(next, '\\' | '\'' | '"'))?,
            other => other,
        });
    }
    Some(plain)
}

fn unquoted(word: &str) -> &str {
    let within = |quote: char| word.strip_prefix(quote)?.strip_suffix(quote);
    within('\'').or(within('"')).unwrap_or(word)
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

/// The code points or the bytes of `text`, whichever the `alphabet` is made of.
fn units(alphabet: &Alphabet, text: &str) -> Vec<u32> {
    match alphabet.unit() {
        Unit::Char => text.chars().map(u32::from).collect(),
        Unit::Byte => text.bytes().map(u32::from).collect(),
    }
}

fn class_of(alphabet: &Alphabet, code: u32) -> usize {
    let holds = |&class: &usize| {
        alphabet.ranges(class).iter().any(|&(low, high)| (low..=high).contains(&code))
    };
    (0..alphabet.class_count()).find(holds).expect("the classes cover every character")
}

fn unknown_word(grammar: &Grammar, word: &str) -> WrongCall {
    let known: Vec<&str> = grammar.tokens.iter().map(|token| &*token.name).collect();
    let hint = nearest(word, &known).filter(|&name| name != word && word.len() > 1);
    let hint = hint.map_or_else(String::new, |name| format!("; did you mean `{name}`?"));
    WrongCall(format!("`{}` is not a token of this grammar's input{hint}", printable(word)))
}
