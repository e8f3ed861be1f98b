//! The input of `msta try --file`, which goes through the grammar's own lexer as it is.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use msta_core::ast::Input;
use msta_core::grammar::Grammar;
use msta_core::interpreter::{Interpreter, Node, Parsed};
use msta_core::pipeline::Compiled;
use msta_runtime::Span;
use msta_runtime::driver::OnError;

use super::outcome::{Outcome, print_errors};
use super::tree::write_tree;
use crate::output::WrongCall;
use crate::source::{printable, printable_bytes, read_limited};

pub struct InputFile {
    /// What messages call it.
    name: String,
    content: Content,
}

enum Content {
    Text(String),
    Bytes(Vec<u8>),
}

impl InputFile {
    /// Reads a file, or for `-` standard input, as the kind of input that `grammar` takes.
    pub fn read(path: &Path, grammar: &Grammar) -> Result<InputFile, WrongCall> {
        let takes_text = match grammar.settings.input {
            Input::Text => true,
            Input::Bytes => false,
            Input::Abstract => return Err(no_patterns("a yacc file has none")),
            Input::Tokens(_) | Input::Enum { .. } => {
                return Err(no_patterns("this grammar's `%input` is tokens"));
            }
        };
        let (name, bytes) = match path.to_string_lossy() {
            name if name == "-" => ("<stdin>".to_owned(), read_limited(io::stdin().lock())),
            name => (printable(&name), File::open(path).and_then(read_limited)),
        };
        let unreadable = |reason: String| WrongCall(format!("cannot read {name}: {reason}"));
        let bytes = bytes.map_err(|error| unreadable(error.to_string()))?;
        let content = match takes_text {
            true => Content::Text(into_text(bytes).map_err(unreadable)?),
            false => Content::Bytes(bytes),
        };
        Ok(InputFile { name, content })
    }

    fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Text(text) => text.as_bytes(),
            Content::Bytes(bytes) => bytes,
        }
    }

    /// Parses the file, and prints its errors.
    pub fn parse(
        &self,
        interpreter: &Interpreter,
        compiled: &Compiled,
        start: usize,
        on_error: OnError,
    ) -> Outcome {
        let Parsed { tree, errors } = match &self.content {
            Content::Text(text) => interpreter.parse_text(compiled, start, &text[..], on_error),
            Content::Bytes(bytes) => interpreter.parse_text(compiled, start, &bytes[..], on_error),
        };
        print_errors(&errors, self.bytes(), &self.name);
        Outcome { tree, is_faulty: !errors.is_empty() }
    }

    pub fn write_tree(
        &self,
        out: &mut dyn Write,
        grammar: &Grammar,
        tree: &[Node],
    ) -> io::Result<()> {
        write_tree(out, grammar, tree, &|token, Span { start, end }| {
            (!grammar.is_layout(token)).then(|| printable_bytes(&self.bytes()[start..end]))
        })
    }
}

fn no_patterns(reason: &str) -> WrongCall {
    WrongCall(format!(
        "`--file` needs patterns to scan by, and {reason}; give the tokens as arguments"
    ))
}

/// A parser of text takes a `&str`, so no other encoding is guessed at.
fn into_text(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        let evidence = match error.as_bytes() {
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..] => {
                "it starts with the byte-order mark of UTF-16 or UTF-32".to_owned()
            }
            _ => format!("line {line} has the byte {:#04X}", rest[0]),
        };
        format!("it is not UTF-8 ({evidence}); save it as UTF-8, or use `%input bytes`")
    })
}
