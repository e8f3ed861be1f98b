//! Finds the calls of any macro named `grammar` in the tokens of a Rust file.

use std::rc::Rc;

use msta_core::syntax::MAX_NESTING;
use proc_macro2::{Group, TokenStream, TokenTree};

use super::trees::{is_mark, sequences};
use super::variables::MacroVariables;
use crate::source::Span;

/// The deepest nesting of brackets in a file: that of a grammar, and as much again around it.
pub const MAX_DEPTH: usize = 2 * MAX_NESTING;

pub struct Call {
    /// The word `grammar`.
    pub name: Span,
    pub body: Group,
    /// The `other` of `other::grammar!`, or of a `use other::grammar` in the file. It is `None` for
    /// `msta`. It may still be msta under another name.
    pub other_crate: Option<String>,
    /// The variables of the `macro_rules!` that the call stands in, if it stands in one.
    pub variables: Option<Rc<MacroVariables>>,
}

/// Fails with the span of a bracket that opens too deep. It does not recurse, so any file is safe.
pub fn find(tokens: TokenStream) -> Result<Vec<Call>, Span> {
    let imported = imported_from(tokens.clone());
    let mut calls = Vec::new();
    // For each open bracket, the tokens that are left in it and the variables that hold there.
    let mut open = vec![(tokens.into_iter(), None)];
    // The tokens since the last bracket.
    let mut before: Vec<TokenTree> = Vec::new();
    while let Some((trees, variables)) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => {
                let mut variables = variables.clone();
                if open.len() > MAX_DEPTH {
                    return Err(group.span_open().byte_range());
                }
                match &before[..] {
                    [path @ .., name, mark] if is_macro_name(name, mark, "grammar") => {
                        let prefix = last_segment(path).or_else(|| imported.clone());
                        calls.push(Call {
                            name: name.span().byte_range(),
                            body: group.clone(),
                            other_crate: prefix.filter(|prefix| prefix != "msta"),
                            variables: variables.clone(),
                        });
                    }
                    // The variables of the outermost definition include those of any inner one.
                    [.., name, mark, _] if is_macro_name(name, mark, "macro_rules") => {
                        variables.get_or_insert_with(|| Rc::new(MacroVariables::new(&group)));
                    }
                    _ => {}
                }
                open.push((group.stream().into_iter(), variables));
                before.clear();
            }
            Some(tree) => before.push(tree),
            None => {
                open.pop();
                before.clear();
            }
        }
    }
    Ok(calls)
}

/// Returns true if `name` and `mark` spell `wanted!`.
fn is_macro_name(name: &TokenTree, mark: &TokenTree, wanted: &str) -> bool {
    is_word(name, wanted) && is_mark(mark, '!')
}

fn is_word(tree: &TokenTree, wanted: &str) -> bool {
    matches!(tree, TokenTree::Ident(word) if word == wanted)
}

/// Returns `name` if the tokens end in `name::`.
fn last_segment(trees: &[TokenTree]) -> Option<String> {
    match trees {
        [.., TokenTree::Ident(name), one, other] if is_mark(one, ':') && is_mark(other, ':') => {
            Some(name.to_string())
        }
        _ => None,
    }
}

/// Returns the `name` of a `use name::grammar;` or `use name::{grammar, …};` in the file. If
/// there are several and one is `msta`, it is that one.
fn imported_from(tokens: TokenStream) -> Option<String> {
    let is_macro = |tree: &TokenTree| is_word(tree, "grammar");
    let mut names = Vec::new();
    for trees in sequences(tokens) {
        for statement in trees.split(|tree| is_mark(tree, ';')) {
            let Some((last, path)) = statement.split_last() else { continue };
            let imports_macro = match last {
                TokenTree::Group(list) => list.stream().into_iter().any(|tree| is_macro(&tree)),
                other => is_macro(other),
            };
            if imports_macro && path.iter().any(|tree| is_word(tree, "use")) {
                names.extend(last_segment(path));
            }
        }
    }
    names.into_iter().max_by_key(|name| name == "msta")
}
