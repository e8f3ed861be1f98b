//! Warns where rustc would not hand the macro the tokens that the command sees in the file.

use std::collections::HashSet;

use proc_macro2::{Group, TokenTree};

use crate::message::Message;

/// The names that a `macro_rules!` binds, such as `k` in `$k:expr`.
pub struct MacroVariables(HashSet<String>);

impl MacroVariables {
    pub fn new(definition: &Group) -> Self {
        let bound = |trees: &[TokenTree]| match trees {
            [dollar, TokenTree::Ident(name), colon, TokenTree::Ident(_)]
                if is_mark(dollar, '$') && is_mark(colon, ':') =>
            {
                Some(name.to_string())
            }
            _ => None,
        };
        let sequences = sequences(definition);
        let windows = sequences.iter().flat_map(|trees| trees.windows(4));
        MacroVariables(windows.filter_map(bound).collect())
    }

    /// Returns a warning at the first use of a variable in the `body` of a `grammar!` call.
    pub fn warning(&self, body: &Group) -> Option<Message> {
        let used = |pair: &[TokenTree]| match pair {
            [dollar, TokenTree::Ident(name)] if is_mark(dollar, '$') => {
                let span = dollar.span().byte_range().start..name.span().byte_range().end;
                self.0.get(&name.to_string()).map(|name| (span, name))
            }
            _ => None,
        };
        let sequences = sequences(body);
        let uses = sequences.iter().flat_map(|trees| trees.windows(2)).filter_map(used);
        let (span, name) = uses.min_by_key(|(span, _)| span.start)?;
        Some(Message::warning(
            span,
            &format!("`${name}` belongs to a `macro_rules!`, which this command does not expand"),
            "the grammar is checked as it is written, so it may compile in spite of errors here",
        ))
    }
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
    let sequences = sequences(body);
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

/// The tokens directly inside `group`, and those inside each group that is nested in it.
fn sequences(group: &Group) -> Vec<Vec<TokenTree>> {
    let mut sequences = Vec::new();
    let mut unread = vec![group.stream()];
    while let Some(stream) = unread.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for tree in &trees {
            if let TokenTree::Group(inner) = tree {
                unread.push(inner.stream());
            }
        }
        sequences.push(trees);
    }
    sequences
}

fn is_mark(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.as_char() == wanted)
}
