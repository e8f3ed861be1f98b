//! The choices that a grammar makes about how its tables are run.

use crate::ids::Kind;

/// What the parser's tokens are. Everything that the driver does differently for a scanner grammar
/// is listed here.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Terminals {
    #[default]
    Tokens,
    /// The characters or bytes of a scanner grammar.
    Characters,
}

impl Terminals {
    /// Whether each terminal starts where the last one ended. Every symbol then has a definite
    /// position, even an empty one.
    #[inline(always)]
    pub const fn leave_no_gaps(self) -> bool {
        matches!(self, Terminals::Characters)
    }

    /// Whether the shift wins where lookahead cannot choose between a shift and a reduction.
    pub(crate) const fn prefer_longer_match(self) -> bool {
        matches!(self, Terminals::Characters)
    }

    /// Whether a terminal that does not fit is reported as an invalid token, and not as an
    /// unexpected one.
    pub(crate) const fn are_invalid_if_unexpected(self) -> bool {
        matches!(self, Terminals::Characters)
    }

    /// Whether parsing starts afresh after an error that no `error` rule takes.
    #[inline(always)]
    pub const fn restart_after_errors(self) -> bool {
        matches!(self, Terminals::Characters)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Yacc,
    Local,
    Minimal,
    Repair,
}

/// The method of `%recovery`, and its options under the names that the manual gives them.
#[derive(Clone, Copy, Debug)]
pub struct Recovery {
    pub method: Method,
    pub matches: usize,
    pub max_lookahead: usize,
    pub increment: usize,
    pub popped_states: usize,
    pub discarded: usize,
}

impl Default for Recovery {
    fn default() -> Self {
        Recovery {
            method: Method::Yacc,
            matches: 3,
            max_lookahead: 7,
            increment: 3,
            popped_states: 2,
            discarded: 3,
        }
    }
}

/// The three tokens of `%indent`.
#[derive(Clone, Copy, Debug)]
pub struct LayoutKinds {
    pub line_end: Kind,
    pub indent: Kind,
    pub dedent: Kind,
}

impl LayoutKinds {
    /// What a message calls `kind`, if it is one of the three. Their text would say little.
    pub(crate) fn noun(self, kind: Kind) -> Option<&'static str> {
        let nouns =
            [(self.line_end, "end of line"), (self.indent, "indent"), (self.dedent, "dedent")];
        nouns.into_iter().find(|noun| noun.0 == kind).map(|noun| noun.1)
    }
}

/// What `%brackets` says of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Bracket {
    Opener = 1,
    Closer = 2,
}
