//! The sentence of `msta try`: `words` turns the arguments into tokens, while `modes` follows the
//! lexer. After the parse `outcome` prints the errors, and `tree` draws the result. `text` does the
//! same for a file, which the lexer itself reads.

mod caveats;
mod modes;
mod outcome;
mod reader;
mod spellings;
mod text;
mod tree;
mod words;

use std::convert::Infallible;
use std::io::{self, Write};

use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::{Interpreter, Node, Parsed, Wording};
use msta_runtime::driver::OnError;
use msta_runtime::error::expected_as_shown;
use msta_runtime::{Error, ErrorKind, Span};

use crate::message::Message;
use crate::origins::Origins;
use crate::output::{self, WrongCall};
use crate::source::{SourceText, printable};
pub use caveats::caveats;
pub use outcome::{Outcome, inserted_without_value};
pub use text::InputFile;

pub struct Sentence {
    /// The words joined into one line, which an error can quote and point into.
    source: SourceText,
    /// Each token, and where it is in `source`.
    words: Vec<(TokenId, Span)>,
    /// The first place where the generated lexer would give no token.
    flaw: Option<Flaw>,
}

struct Flaw {
    /// The index of the word in whose place the lexer gives an invalid token.
    at: usize,
    /// The index of the word to point at.
    blamed: usize,
    message: String,
}

impl Sentence {
    /// Parses the sentence, and prints its errors.
    pub fn parse(
        &self,
        interpreter: &Interpreter,
        grammar: &Grammar,
        start: usize,
        on_error: OnError,
    ) -> Outcome {
        let text = &self.source.text;
        if on_error == OnError::Recover {
            // An edit may change the mode of the words after it, so a flaw counts only if there is
            // no edit.
            let Parsed { tree, errors } =
                interpreter.parse_words(&Wording::new(grammar), start, text, &self.words, on_error);
            if !errors.is_empty() || self.flaw.is_none() {
                outcome::print_errors(&errors, text.as_bytes(), &self.source.path);
                return Outcome { tree, is_faulty: !errors.is_empty() };
            }
        }
        let mut words = self.words.clone();
        if let Some(flaw) = &self.flaw {
            // The kind after the last of the grammar's is that of an invalid token.
            words.truncate(flaw.at);
            words.push((TokenId::new(grammar.tokens.len()), self.span(flaw.at)));
        }
        // These are the names to write in a sentence.
        let wording = Wording::with_names(grammar, |token| match token.name.as_str() {
            "$end" => &token.shown,
            name => name,
        });
        let Parsed { tree, errors } =
            interpreter.parse_words(&wording, start, text, &words, OnError::Stop);
        let messages: Vec<Message> = errors.iter().map(|error| self.explain(error)).collect();
        output::messages(&messages, &self.source);
        Outcome { tree, is_faulty: !errors.is_empty() }
    }

    /// The span of the word with this index, or else the end of the sentence.
    fn span(&self, index: usize) -> Span {
        let end = self.source.text.len();
        self.words.get(index).map_or(Span { start: end, end }, |word| word.1)
    }

    fn text(&self, span: Span) -> &str {
        &self.source.text[span.start..span.end]
    }

    pub fn write_tree(
        &self,
        out: &mut dyn Write,
        grammar: &Grammar,
        tree: &[Node],
    ) -> io::Result<()> {
        tree::write_tree(out, grammar, tree, &|token, span| {
            let word = self.text(span);
            (word != printable(&grammar.tokens[token].name)).then(|| word.to_owned())
        })
    }

    fn explain(&self, error: &Error<Infallible>) -> Message {
        let at = self.words.partition_point(|word| word.1.start < error.span().start);
        let flaw = self.flaw.as_ref().filter(|flaw| flaw.at == at);
        let origins = Origins::Table(vec![self.span(flaw.map_or(at, |flaw| flaw.blamed)).into()]);
        let text = match (error.kind(), flaw) {
            (ErrorKind::TooDeep { .. }, _) => {
                "this is nested deeper than `%max_depth` allows".to_owned()
            }
            (ErrorKind::Ambiguous { .. }, _) => {
                "the sentence can be read in two ways from here".to_owned()
            }
            (_, Some(flaw)) => flaw.message.clone(),
            _ if at < self.words.len() => format!("unexpected `{}`", self.text(self.span(at))),
            _ => "unexpected end of input".to_owned(),
        };
        let expected = expected_as_shown(error);
        let error = Diagnostic::error(Origin(0), text);
        let error = match expected {
            [] => error,
            [only] => error.note(format!("expected {only}")),
            _ => error.note(format!("expected one of {}", expected.join(", "))),
        };
        Message::new(&error, &origins)
    }
}

/// Returns the index of the start symbol with this name. Without a name, it is the first one.
pub fn start_index(grammar: &Grammar, name: Option<&str>) -> Result<usize, WrongCall> {
    let Some(name) = name else { return Ok(0) };
    let names: Vec<&str> =
        grammar.starts.iter().map(|start| &*grammar.rules[start.rule].name).collect();
    names.iter().position(|known| *known == name).ok_or_else(|| {
        WrongCall(format!("`{name}` is not a start symbol; there are: {}", names.join(", ")))
    })
}
