//! The tokens of a yacc file, and the error for text that cannot be cut into tokens.

use crate::source::Span;

/// The place at which no token can be read, and the message that says why.
pub type Fault = (Span, &'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Character,
    /// `"text"`, or `_("text")`
    String,
    /// `%word`, or an old short form such as `%<`
    Directive,
    /// `<type>`
    Tag,
    /// `{ … }`, or `%?{ … }`
    Code,
    /// `%{ … %}`
    Prologue,
    /// The name in Bison's `symbol[name]`. The lexer makes none: `dialect` finds them afterwards.
    Reference,
    /// Punctuation, or `%%`.
    Mark(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    pub fn text<'t>(&self, text: &'t str) -> &'t str {
        &text[self.span()]
    }

    /// Returns the usual spelling of a directive. Old files have `%pure_parser`, `%TOKEN`,
    /// `\token`, `%term` and `%0`.
    pub fn directive(&self, text: &str) -> String {
        let word = self.text(text)["%".len()..].to_ascii_lowercase().replace('_', "-");
        let usual = match word.as_str() {
            "0" | "term" => "token",
            "<" => "left",
            ">" => "right",
            "2" | "binary" => "nonassoc",
            "=" => "prec",
            other => other,
        };
        format!("%{usual}")
    }
}
