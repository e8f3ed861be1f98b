//! Finds the names that a guard uses as variables from outside itself.
//!
//! A guard is given only those values of its alternative. So a field, a function or a local variable
//! that happens to have the name of an attribute keeps its meaning.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::MAX_NESTING;
use super::fragments::mark;

/// The names in `code` that are used as variables before it has declared them.
pub(super) fn free_variables(code: TokenStream) -> Vec<String> {
    let mut names = Names::default();
    names.walk(code, 0);
    names.free
}

#[derive(Default)]
struct Names {
    free: Vec<String>,
    /// Those that a `let` or a closure's only parameter has declared, in the blocks that are open.
    declared: Vec<String>,
}

impl Names {
    fn walk(&mut self, code: TokenStream, depth: usize) {
        let trees: Vec<TokenTree> = code.into_iter().collect();
        let outer = self.declared.len();
        // A `let` takes effect only after its statement.
        let mut declaring = None;
        for (at, tree) in trees.iter().enumerate() {
            let (before, after) = (&trees[..at], &trees[at + 1..]);
            match tree {
                TokenTree::Group(group) if depth < MAX_NESTING => {
                    self.walk(group.stream(), depth + 1)
                }
                TokenTree::Punct(punct) if punct.as_char() == ';' => {
                    self.declared.extend(declaring.take())
                }
                TokenTree::Literal(literal) => self.note_placeholders(&literal.to_string()),
                TokenTree::Ident(word) => {
                    let name = word.to_string().trim_start_matches("r#").to_owned();
                    if matches!(before.last(), Some(TokenTree::Ident(it)) if it == "let" || it == "mut")
                    {
                        declaring = Some(name);
                    } else if is_closure_parameter(before, after) {
                        self.declared.push(name);
                    } else if is_variable(before, after) {
                        self.note(name);
                    }
                }
                _ => {}
            }
        }
        self.declared.truncate(outer);
    }

    fn note(&mut self, name: String) {
        if !self.declared.contains(&name) && !self.free.contains(&name) {
            self.free.push(name);
        }
    }

    /// A string may be that of `format!("{name}")`.
    fn note_placeholders(&mut self, literal: &str) {
        for placeholder in literal.split('{').skip(1) {
            if let Some((name, _)) = placeholder.split_once(['}', ':']) {
                self.note(name.to_owned());
            }
        }
    }
}

/// Whether the name between these tokens is the `x` of `f(|x| …)` or of `= |x| …`.
fn is_closure_parameter(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let previous = |back: usize| before.iter().nth_back(back);
    mark(previous(0)) == Some('|')
        && mark(after.first()) == Some('|')
        && (previous(1).is_none() || matches!(mark(previous(1)), Some(',' | '=')))
}

/// Whether the name between these tokens is no field, method, function, macro or part of a path.
fn is_variable(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let previous = |back: usize| mark(before.iter().nth_back(back));
    let is_member = match (previous(1), previous(0)) {
        (Some('.'), Some('.')) => false,
        (_, Some('.' | '\'')) | (Some(':'), Some(':')) => true,
        _ => false,
    };
    let is_item = match after {
        [TokenTree::Group(group), ..] => group.delimiter() == Delimiter::Parenthesis,
        [bang, TokenTree::Group(_), ..] if mark(Some(bang)) == Some('!') => true,
        _ => mark(after.first()) == Some(':'),
    };
    !is_member && !is_item
}
