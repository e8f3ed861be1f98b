//! The kind of `grammar!` that a yacc file becomes.

use msta_core::ast::{Document, Input};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Target {
    /// It reads tokens, and so declares an enum with a variant for each.
    #[default]
    Parser,
    TextScanner,
    /// Its literals beyond ASCII are written as byte literals.
    ByteScanner,
}

impl Target {
    pub fn of(document: &Document) -> Target {
        match document.settings.input {
            Input::Text => Target::TextScanner,
            Input::Bytes => Target::ByteScanner,
            _ => Target::Parser,
        }
    }

    /// The struct, and the directives that say what it reads.
    pub fn header(self) -> &'static str {
        match self {
            Target::Parser => concat!(
                "pub struct Parser;\n\n%input\n",
                "    /// What the lexer yields.\n",
                "    #[derive(Clone, Copy, Debug, PartialEq, Eq)]\n",
                "    #[allow(non_camel_case_types, clippy::upper_case_acronyms)]\n",
                "    enum Token\n",
            ),
            Target::TextScanner => "pub struct Scanner;\n\n%scanner <i32>\n",
            Target::ByteScanner => "pub struct Scanner;\n\n%input bytes\n%scanner <i32>\n",
        }
    }
}
