//! The sentence of `msta try`: `words` turns the arguments into tokens, while `modes` follows the
//! lexer. After the parse `tree` draws the result, or [`Sentence::explain`] says why there is none.
//! `text` does the same for a file, which the lexer itself reads.

mod caveats;
mod modes;
mod reader;
mod spellings;
mod text;
mod tree;
mod words;

use std::io::{self, Write};

use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::{ParseEvent, Rejection};
use msta_runtime::ErrorKind;

use crate::message::Message;
use crate::origins::Origins;
use crate::output::WrongCall;
use crate::source::{SourceText, Span, printable};
pub use caveats::caveats;
pub use text::InputFile;

pub struct Sentence {
    /// The words joined into one line, which an error can quote and point into.
    pub source: SourceText,
    pub tokens: Vec<TokenId>,
    /// Where each token is in `source`.
    spans: Vec<Span>,
    /// The first place where the generated lexer would give no token. `tokens` has an invalid one
    /// there.
    flaw: Option<Flaw>,
}

struct Flaw {
    /// The index of the invalid token.
    at: usize,
    /// The index of the word to point at.
    blamed: usize,
    message: String,
}

impl Sentence {
    fn word(&self, index: usize) -> &str {
        &self.source.text[self.spans[index].clone()]
    }

    /// Draws the tree of a parse of this sentence that succeeded.
    pub fn write_tree(
        &self,
        out: &mut dyn Write,
        grammar: &Grammar,
        steps: &[ParseEvent],
    ) -> io::Result<()> {
        tree::write_tree(out, grammar, steps, &|token, index| {
            let word = self.word(index);
            (word != printable(&grammar.tokens[token].name)).then(|| word.to_owned())
        })
    }

    pub fn explain(&self, grammar: &Grammar, rejection: &Rejection) -> Message {
        let end = self.source.text.len();
        let flaw = self.flaw.as_ref().filter(|flaw| flaw.at == rejection.at);
        let blamed = flaw.map_or(rejection.at, |flaw| flaw.blamed);
        let span = self.spans.get(blamed).cloned().unwrap_or(end..end);
        let origins = Origins::Table(vec![span]);
        let text = match (&rejection.kind, flaw) {
            (ErrorKind::TooDeep { .. }, _) => {
                "this is nested deeper than `%max_depth` allows".to_owned()
            }
            (ErrorKind::Ambiguous { .. }, _) => {
                "the sentence can be read in two ways from here".to_owned()
            }
            (_, Some(flaw)) => flaw.message.clone(),
            _ if rejection.at < self.tokens.len() => {
                format!("unexpected `{}`", self.word(rejection.at))
            }
            _ => "unexpected end of input".to_owned(),
        };
        let name = |&token: &TokenId| match token {
            TokenId::END => "end of input",
            _ => &grammar.tokens[token].name,
        };
        let expected: Vec<&str> = rejection.expected.iter().map(name).collect();
        let error = Diagnostic::error(Origin(0), text);
        let error = match expected[..] {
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
