//! Tells apart actions that are spelled alike, but whose names refer to different variables.
//!
//! Inside a `macro_rules!`, an `x` that the macro wrote and an `x` that its caller passed in are
//! two variables. Equal patterns share one helper rule, so the comparison of their actions must see
//! that difference.

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream, TokenTree};

use super::Reader;
use crate::ast::{Action, Element};

impl Reader {
    /// Fills in [`Action::hygiene`], for an action or a guard that follows `elements`.
    pub(super) fn note_hygiene(&self, elements: &[Element], action: &mut Action) {
        let code = &self.source.actions[action.id.index()];
        let attributes = elements.iter().filter_map(|element| element.name.as_ref());
        let mut names: Vec<(String, Span)> = attributes
            .chain(action.picks.iter().flatten())
            .map(|name| (name.text.clone(), self.source.spans(name.origin).0))
            .collect();
        collect_names(code.body.clone(), &mut names);
        let mut contexts_by_name: HashMap<String, Vec<String>> = HashMap::new();
        for (name, span) in names {
            let (seen, context) = (contexts_by_name.entry(name).or_default(), context_of(span));
            let index = seen.iter().position(|known| *known == context).unwrap_or(seen.len());
            if index == seen.len() {
                seen.push(context);
            }
            action.hygiene.push(index);
        }
    }
}

/// It recurses, which is safe because an action that is nested too deeply has no body.
fn collect_names(tokens: TokenStream, names: &mut Vec<(String, Span)>) {
    for tree in tokens {
        match tree {
            TokenTree::Ident(name) => names.push((name.to_string(), name.span())),
            TokenTree::Group(group) => collect_names(group.stream(), names),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

/// A text that is equal for spans of equal hygiene.
///
/// Stable Rust cannot compare spans, but it can print them. With their locations made the same,
/// only their hygiene can still differ, whatever the format is.
fn context_of(span: Span) -> String {
    format!("{:?}", Span::call_site().resolved_at(span))
}
