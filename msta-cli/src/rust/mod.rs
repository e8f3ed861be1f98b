//! Finds the `grammar!` calls anywhere in a Rust file, and reads them as the macro does.
//!
//! A call is passed over if reading it would give errors that the macro never gives: it is a
//! template in a `macro_rules!`, or a call of another crate's macro.

mod calls;
mod trees;
mod variables;
mod warnings;

use msta_core::diagnostic::Diagnostic;
use msta_core::lower::lower;
use msta_core::syntax::{self, Parsed};
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::origins::Origins;
use crate::reading::{Extras, Reading};
use crate::source::Span;
use calls::{Call, MAX_DEPTH};
use trees::is_mark;

/// The calls of a file. Both lists are in the order of the file.
#[derive(Default)]
pub struct Grammars {
    pub readings: Vec<Reading>,
    pub passed_over: Vec<PassedOver>,
}

/// A call that is not checked.
pub struct PassedOver {
    /// The name of its struct, if that can be read.
    pub name: Option<String>,
    /// The word `grammar`.
    pub span: Span,
    pub reason: String,
}

pub fn read(text: &str) -> Grammars {
    let refused = |span: Span, message: &str| Grammars {
        readings: vec![Reading::refused(span, |origin| Diagnostic::error(origin, message))],
        passed_over: Vec::new(),
    };
    let tokens = match without_shebang(text).parse::<TokenStream>() {
        Ok(tokens) => tokens,
        Err(error) => {
            let message = "this is not Rust: a bracket, a literal or a comment is malformed";
            return refused(error.span().byte_range(), message);
        }
    };
    let calls = match calls::find(tokens) {
        Ok(calls) => calls,
        Err(span) => {
            return refused(span, &format!("this is nested more than {MAX_DEPTH} levels deep"));
        }
    };
    let mut grammars = Grammars::default();
    for call in calls {
        match read_call(call) {
            Ok(reading) => grammars.readings.push(reading),
            Err(call) => grammars.passed_over.push(call),
        }
    }
    grammars
}

/// Turns `#!/usr/bin/env …` into a comment of the same length, so that no offset changes.
fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!").filter(|rest| !rest.trim_start().starts_with('[')) {
        Some(rest) => format!("//{rest}"),
        None => text.to_owned(),
    }
}

fn read_call(call: Call) -> Result<Reading, PassedOver> {
    let Call { name: span, body, other_crate, variables } = call;
    let Parsed { document, source, diagnostics } = syntax::parse(body.stream());
    let name = source.header.as_ref().map(|header| header.name.to_string());
    let mut warnings = warnings::reserved_prefixes(&body);
    if let Some((place, variable)) = variables.as_ref().and_then(|all| all.first_use(&body)) {
        // If the variables cause no error, they stand only in Rust code that is passed through.
        let has_errors = |found: &[Diagnostic]| found.iter().any(Diagnostic::is_error);
        if has_errors(&diagnostics) || has_errors(&lower(&document).diagnostics) {
            let reason = format!(
                "`${variable}` belongs to a `macro_rules!`, which this command does not expand"
            );
            return Err(PassedOver { name, span, reason });
        }
        warnings.push(warnings::macro_variable(place, variable));
    }
    // msta may have been given another name, so a body that has its outline is checked anyway.
    if let Some(other) = other_crate.filter(|_| name.is_none() || !has_rules_section(&body)) {
        let reason =
            format!("it is `{other}::grammar!`, and lacks the `struct` or the `%%` of msta's");
        return Err(PassedOver { name, span, reason });
    }
    Ok(Reading {
        name,
        document: Some(document),
        origins: Origins::Macro { source: Box::new(source), call: span },
        errors: diagnostics,
        warnings,
        extras: Extras::default(),
    })
}

fn has_rules_section(body: &Group) -> bool {
    let trees: Vec<TokenTree> = body.stream().into_iter().collect();
    trees.windows(2).any(|pair| pair.iter().all(|tree| is_mark(tree, '%')))
}
