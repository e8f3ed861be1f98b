//! Turns the words of the command line into tokens.

use msta_core::alphabet::{Alphabet, Unit};
use msta_core::diagnostic::nearest;
use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::Interpreter;
use msta_core::lower::FIRST_CLASS;
use msta_core::pipeline::Compiled;
use msta_runtime::Span;

use super::reader::Reader;
use super::{Flaw, Sentence};
use crate::output::WrongCall;
use crate::source::{SourceText, printable};

impl Sentence {
    /// A scanner grammar reads characters, so its arguments are text. Any other reads tokens.
    pub fn new(
        interpreter: &Interpreter,
        compiled: &Compiled,
        start: usize,
        arguments: &[String],
    ) -> Result<Sentence, WrongCall> {
        if let Some(alphabet) = &compiled.semantics.alphabet {
            return Ok(Sentence::of_characters(alphabet, &arguments.join(" ")));
        }
        let mut reader = Reader::new(compiled, arguments);
        interpreter.gather_tokens(compiled, start, &mut |referee| reader.next_token(referee));
        let Reader { modes, words, flaw, unknown, .. } = reader;
        if let Some(word) = unknown {
            return Err(unknown_word(&compiled.grammar, word));
        }
        let unclosed = modes.unclosed().map(|opener| Flaw {
            at: words.len(),
            blamed: opener,
            message: format!("the input ends before this `{}` is closed", words[opener].1),
        });
        Ok(Sentence { flaw: flaw.or(unclosed), ..Sentence::joined(words, " ") })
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
        let mut placed = Vec::new();
        for (token, word) in words {
            text += if placed.is_empty() { "" } else { separator };
            placed.push((token, Span { start: text.len(), end: text.len() + word.len() }));
            text += &word;
        }
        Sentence { source: SourceText::of_text("the sentence", text), words: placed, flaw: None }
    }
}

/// The code points or the bytes of `text`, whichever the `alphabet` is made of.
pub(super) fn units(alphabet: &Alphabet, text: &str) -> Vec<u32> {
    match alphabet.unit() {
        Unit::Char => text.chars().map(u32::from).collect(),
        Unit::Byte => text.bytes().map(u32::from).collect(),
    }
}

pub(super) fn class_of(alphabet: &Alphabet, code: u32) -> usize {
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
