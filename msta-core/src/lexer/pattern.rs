//! The input of the lexer stage: a literal or a regular expression for each token.

use crate::diagnostic::Origin;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    Literal(Vec<u8>),
    Regex(String),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub spelling: Spelling,
    pub origin: Origin,
    /// As messages show it, such as `NUM`, `"while"` or `%skip r"\s+"`.
    pub name: String,
}
