//! The input of the lexer stage: a literal or a regular expression for each token.

use crate::diagnostic::Origin;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelling {
    Literal(Vec<u8>),
    /// A literal that matches in any case.
    CaselessText(String),
    /// The same for a byte string, in which only ASCII has cases.
    CaselessBytes(Vec<u8>),
    Regex(String),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub spelling: Spelling,
    pub origin: Origin,
    /// As messages show it, such as `NUM`, `"while"` or `%skip r"\s+"`.
    pub name: String,
    pub has_guard: bool,
    pub is_contextual: bool,
    /// Whether another mode has it too, so that it need not win in this one.
    pub is_shared: bool,
}

impl Pattern {
    /// A pattern of one mode, with no condition.
    pub fn new(spelling: Spelling, origin: Origin, name: String) -> Pattern {
        Pattern { spelling, origin, name, has_guard: false, is_contextual: false, is_shared: false }
    }

    /// Whether it may match and still not compete.
    pub(super) fn has_condition(&self) -> bool {
        self.has_guard || self.is_contextual
    }
}
