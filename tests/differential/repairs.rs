//! Reads the edits in a log, and checks what can be seen of a repair without parsing the input.

use msta::Span;

use crate::check::lines_of;
use crate::harness::{ACTION, RESULT};
use crate::reference::plain::Terminal;
use crate::reference::{Edit, Reference};

/// Each of `lines` has the number of an error, a start, an end, and the name of what is inserted.
pub fn edits(reference: &Reference, lines: &[&str]) -> Vec<Edit> {
    let grammar = reference.grammar;
    let symbol = |name: &str| {
        let token = grammar.token_ids().find(|&id| grammar.name_in_messages(id) == name);
        let rule = reference.plain.missing.iter().find(|(id, _)| format!("r{}", id.0) == name);
        let found = token.map(Terminal::Token).or(rule.map(|&(_, rule)| Terminal::Missing(rule)));
        found.unwrap_or(Terminal::Invalid)
    };
    let edit = |line: &&str| {
        let words: Vec<&str> = line.splitn(4, ' ').collect();
        let [error, start, end] = [0, 1, 2].map(|at| words[at].parse().expect("a number"));
        let inserted = (!words[3].is_empty()).then(|| symbol(words[3]));
        Edit { error, span: Span { start, end }, inserted }
    };
    lines.iter().map(edit).collect()
}

/// `log` is that of `parse_recovering`, and `plain_log` that of `parse` for the same input.
pub fn check(edits: &[Edit], log: &str, plain_log: &str) -> Result<(), &'static str> {
    if edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
        return Err("the edits should be in order, and should not overlap");
    }
    let (results, plain_results) = (lines_of(log, RESULT), lines_of(plain_log, RESULT));
    let is_syntax_error =
        ["Unexpected", "Invalid"].iter().any(|it| plain_results[0].starts_with(it));
    if is_syntax_error && results[0] != plain_results[0] {
        return Err("the first error should be that of `parse`");
    }
    // The reference checks that valid input has no error. A value from `parse` does not prove it
    // valid, since an action may have accepted in a reduction on a token that does not fit.
    if results.len() == 1 {
        let is_same =
            results == plain_results && lines_of(log, ACTION) == lines_of(plain_log, ACTION);
        return is_same.then_some(()).ok_or("valid input should be parsed as by `parse`");
    }
    Ok(())
}
