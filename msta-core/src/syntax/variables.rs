//! Finds the names that a guard uses as variables.
//!
//! A guard is given only those values of its alternative. So a field, a path or a called function
//! that happens to have the name of an attribute keeps its meaning.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::MAX_NESTING;
use super::fragments::mark;

/// The words after which a pattern can declare a variable.
const BEFORE_PATTERNS: &[&str] = &["let", "for", "match", "matches", "fn"];

#[derive(Default)]
pub(super) struct Variables {
    pub names: Vec<String>,
    /// Whether there is a pattern or a closure, which may declare some of them.
    pub may_be_declared: bool,
}

impl Variables {
    pub fn of(code: TokenStream) -> Variables {
        let mut variables = Variables::default();
        variables.walk(code, 0);
        variables
    }

    fn walk(&mut self, code: TokenStream, depth: usize) {
        let trees: Vec<TokenTree> = code.into_iter().collect();
        for (at, tree) in trees.iter().enumerate() {
            let (before, after) = (&trees[..at], &trees[at + 1..]);
            match tree {
                TokenTree::Group(group) if depth < MAX_NESTING => {
                    self.walk(group.stream(), depth + 1)
                }
                TokenTree::Group(_) => {}
                TokenTree::Punct(punct) => {
                    let is_or = [before.last(), after.first()].map(mark).contains(&Some('|'));
                    self.may_be_declared |= punct.as_char() == '|' && !is_or;
                }
                TokenTree::Literal(literal) => self.note_placeholders(&literal.to_string()),
                TokenTree::Ident(word) => {
                    let word = word.to_string();
                    self.may_be_declared |= BEFORE_PATTERNS.contains(&word.as_str());
                    if is_variable(before, after) {
                        self.names.push(word.trim_start_matches("r#").to_owned());
                    }
                }
            }
        }
    }

    /// A string may be that of `format!("{name:width$}")`.
    fn note_placeholders(&mut self, literal: &str) {
        let placeholders = literal.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
        for (inside, _) in placeholders {
            let words = inside.split(|mark: char| !mark.is_alphanumeric() && mark != '_');
            self.names.extend(words.map(str::to_owned));
        }
    }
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
