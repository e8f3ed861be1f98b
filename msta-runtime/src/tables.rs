//! The packed tables of a parser.

/// The end of the input.
pub const END: usize = 0;
/// The `error` token.
pub const ERROR: usize = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Yacc,
    Local,
    Minimal,
}

/// The method of `%recovery` and its options.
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
