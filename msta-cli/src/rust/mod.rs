//! Finds the `grammar!` calls anywhere in a Rust file, and reads them as the macro does.

mod warnings;

use std::rc::Rc;

use msta_core::diagnostic::Diagnostic;
use msta_core::syntax::{self, MAX_NESTING, Parsed};
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::origins::Origins;
use crate::reading::{Extras, Reading};
use crate::source::Span;
use warnings::MacroVariables;

/// The deepest nesting of brackets in a file: that of a grammar, and as much again around it.
const MAX_DEPTH: usize = 2 * MAX_NESTING;

struct Call {
    /// The word `grammar`.
    name: Span,
    body: Group,
    /// The variables of the `macro_rules!` that the call stands in, if it stands in one.
    variables: Option<Rc<MacroVariables>>,
}

/// Returns one reading for each call, in the order of the file.
pub fn read(text: &str) -> Vec<Reading> {
    let tokens = match without_shebang(text).parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => {
            let message = "this is not Rust: a bracket, a literal or a comment is malformed";
            let span = error.span().byte_range();
            return vec![Reading::refused(span, |origin| Diagnostic::error(origin, message))];
        }
    };
    match find_calls(tokens) {
        Ok(calls) => calls.into_iter().map(read_call).collect(),
        Err(span) => {
            let message = format!("this is nested more than {MAX_DEPTH} levels deep");
            vec![Reading::refused(span, |origin| Diagnostic::error(origin, message))]
        }
    }
}

/// Turns `#!/usr/bin/env …` into a comment of the same length, so that no offset changes.
fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!").filter(|rest| !rest.trim_start().starts_with('[')) {
        Some(rest) => format!("//{rest}"),
        None => text.to_owned(),
    }
}

/// Fails with the span of a bracket that opens too deep. It does not recurse, so any file is safe.
fn find_calls(tokens: TokenStream) -> Result<Vec<Call>, Span> {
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
                    [.., name, mark] if is_macro_name(name, mark, "grammar") => {
                        let (name, body) = (name.span().byte_range(), group.clone());
                        calls.push(Call { name, body, variables: variables.clone() });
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
    matches!((name, mark), (TokenTree::Ident(name), TokenTree::Punct(mark))
        if name == wanted && mark.as_char() == '!')
}

fn read_call(Call { name, body, variables }: Call) -> Reading {
    let Parsed { document, source, diagnostics } = syntax::parse(body.stream());
    let mut warnings = warnings::reserved_prefixes(&body);
    warnings.extend(variables.and_then(|variables| variables.warning(&body)));
    Reading {
        name: source.header.as_ref().map(|header| header.name.to_string()),
        document: Some(document),
        origins: Origins::Macro { source: Box::new(source), call: name },
        errors: diagnostics,
        warnings,
        extras: Extras::default(),
    }
}
