//! Prints the errors of a parse, and says where a repair differs from the generated parser's.

use std::collections::BTreeSet;
use std::convert::Infallible;

use msta_core::grammar::{Grammar, Symbol};
use msta_core::interpreter::Node;
use msta_runtime::Error;

use crate::message::printable_lines;
use crate::output;
use crate::source::printable;

/// An excerpt takes a pass over the input, so the errors after this many get none.
const MAX_EXCERPTS: usize = 1000;

/// What is left to print once the errors have been.
pub struct Outcome {
    /// `None` if the parse did not reach its end.
    pub tree: Option<Vec<Node>>,
    pub is_faulty: bool,
}

/// Prints each error as `Error::render` gives it in the user's program.
pub(super) fn print_errors(errors: &[Error<Infallible>], input: &[u8], name: &str) {
    for (index, error) in errors.iter().enumerate() {
        let gap = if (1..=MAX_EXCERPTS).contains(&index) { "\n" } else { "" };
        let text = match index < MAX_EXCERPTS {
            true => error.render(input, name),
            false => format!("error: {name}: {error}"),
        };
        output::to_stderr(&format!("{gap}{}\n", printable_lines(&text)));
    }
}

/// Names the tokens in `tree` that were inserted although the generated parser has no value for
/// them. Returns `None` if there are none.
pub fn inserted_without_value(grammar: &Grammar, tree: &[Node]) -> Option<String> {
    let lacking = tree.iter().filter_map(|node| match *node {
        Node::Inserted(Symbol::Token(token)) if !grammar.tokens[token].is_insertable => Some(token),
        _ => None,
    });
    let names: Vec<String> = BTreeSet::from_iter(lacking)
        .into_iter()
        .map(|token| format!("`{}`", printable(&grammar.tokens[token].name)))
        .collect();
    (!names.is_empty()).then(|| {
        format!("your program needs a `%missing` with a value to insert {}", names.join(" or "))
    })
}
