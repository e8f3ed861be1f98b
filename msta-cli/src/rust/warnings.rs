//! Warns where rustc would not hand the macro the tokens that the command sees in the file.

use proc_macro2::{Group, TokenTree};

use super::trees::sequences;
use crate::message::Message;
use crate::source::Span;

/// The warning for a grammar that can be checked although it uses the variable `name`.
pub fn macro_variable(span: Span, name: &str) -> Message {
    Message::warning(
        span,
        &format!("`${name}` belongs to a `macro_rules!`, which this command does not expand"),
        "the grammar is checked as it is written, so it may compile in spite of errors here",
    )
}

/// Warns of each name that touches the literal after it, as in `ID'+'`. That is an error in Rust
/// 2021 and later. It is only a warning here, because the file does not say what its edition is.
pub fn reserved_prefixes(body: &Group) -> Vec<Message> {
    let prefix = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(name), TokenTree::Literal(literal)] => {
            let span = name.span().byte_range();
            (span.end == literal.span().byte_range().start).then(|| (span, name.to_string()))
        }
        _ => None,
    };
    let sequences = sequences(body.stream());
    let pairs = sequences.iter().flat_map(|trees| trees.windows(2));
    let mut prefixes: Vec<_> = pairs.filter_map(prefix).collect();
    prefixes.sort_by_key(|(span, _)| span.start);
    let warning = |(span, name)| {
        Message::warning(
            span,
            &format!("Rust 2021 and later refuse `{name}` as a prefix of the literal after it"),
            "a blank between the two makes them separate symbols",
        )
    };
    prefixes.into_iter().map(warning).collect()
}
