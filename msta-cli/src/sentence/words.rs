//! Turns the words of the command line into tokens.

use std::collections::HashMap;

use msta_core::alphabet::{Alphabet, Unit};
use msta_core::diagnostic::nearest;
use msta_core::grammar::{Grammar, Token, TokenId};
use msta_core::lexer::DfaState;
use msta_core::lower::FIRST_CLASS;
use msta_core::pipeline::Compiled;

use super::Sentence;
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

    /// Takes each argument as one token if it can, and otherwise splits it at its blanks.
    fn of_words(compiled: &Compiled, arguments: &[String]) -> Result<Sentence, WrongCall> {
        let spellings = spellings(compiled);
        let find = |word: &str| {
            let spelled = spellings.get(word).or_else(|| spellings.get(unquoted(word)));
            spelled.copied().or_else(|| matching_token(compiled, word))
        };
        let mut words = Vec::new();
        for argument in arguments {
            if let Some(token) = find(argument) {
                words.push((token, printable(argument)));
                continue;
            }
            for word in argument.split_whitespace() {
                let token = find(word).ok_or_else(|| unknown_word(&compiled.grammar, word))?;
                words.push((token, printable(word)));
            }
        }
        Ok(Sentence::joined(words, " "))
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
        Sentence { source: SourceText::of_text("the sentence", text), tokens, spans }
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

/// Returns the token whose pattern matches all of `word`, from the first mode that has one.
fn matching_token(compiled: &Compiled, word: &str) -> Option<TokenId> {
    compiled.lexers.iter().zip(&compiled.semantics.modes).find_map(|(lexer, mode)| {
        let step = |state, code| lexer.row(state)[class_of(lexer.alphabet(), code)];
        let end = units(lexer.alphabet(), word).into_iter().fold(DfaState::START, step);
        mode.lexemes[lexer.winner(end)?].token
    })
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
