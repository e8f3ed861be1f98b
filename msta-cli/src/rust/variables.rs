//! Finds where a grammar uses a variable of the `macro_rules!` around it.

use std::collections::HashSet;

use proc_macro2::{Group, TokenTree};

use super::trees::{is_mark, sequences};
use crate::source::Span;

/// The names that a `macro_rules!` binds, such as `k` in `$k:expr`, and the `crate` of `$crate`.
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
        let sequences = sequences(definition.stream());
        let windows = sequences.iter().flat_map(|trees| trees.windows(4));
        MacroVariables(windows.filter_map(bound).chain(["crate".to_owned()]).collect())
    }

    /// Returns the place and the name of the first variable in the `body` of a `grammar!` call.
    pub fn first_use(&self, body: &Group) -> Option<(Span, &str)> {
        let used = |pair: &[TokenTree]| match pair {
            [dollar, TokenTree::Ident(name)] if is_mark(dollar, '$') => {
                let span = dollar.span().byte_range().start..name.span().byte_range().end;
                self.0.get(&name.to_string()).map(|name| (span, name.as_str()))
            }
            _ => None,
        };
        let sequences = sequences(body.stream());
        let uses = sequences.iter().flat_map(|trees| trees.windows(2)).filter_map(used);
        uses.min_by_key(|(span, _)| span.start)
    }
}
