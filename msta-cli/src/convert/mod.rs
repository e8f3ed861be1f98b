//! Turns a yacc file into a `grammar!` that accepts the same sentences.
//!
//! What is written is read back and checked as the macro would check it. That tells which
//! `%expect` and `%allow` it needs, and nothing is handed over that the macro would refuse.

mod declarations;
mod names;
mod rules;

use msta_core::ast::{Document, Expect, Lookahead};
use msta_core::diagnostic::{Diagnostic, Lint, Severity};
use msta_core::lower::lower;

use crate::message::Message;
use crate::reading::{Findings, Reading};
use crate::rust;
use crate::source::Source;
use crate::yacc::Extras;
use names::Names;

pub struct Converted {
    pub rust: String,
    pub warning: Option<&'static str>,
}

/// The directives that depend on what checking finds.
struct Tuning {
    lookahead: Lookahead,
    shift_reduce: usize,
    reduce_reduce: usize,
    allowed: Vec<Lint>,
}

struct Writer<'w> {
    file_name: &'w str,
    document: &'w Document,
    extras: &'w Extras,
    names: Names<'w>,
}

/// Fails with the messages that say why the grammar makes no parser.
pub fn convert(source: &Source, reading: &Reading) -> Result<Converted, Vec<Message>> {
    let refusal = || reading.check(&mut |_| {}).messages;
    let document = reading.document.as_ref().ok_or_else(refusal)?;
    let lowered = lower(document);
    if lowered.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(refusal());
    }
    let names = Names::new(document, &lowered.grammar);
    let writer = Writer { file_name: source.file_name(), document, extras: &reading.extras, names };
    let (rust, tuning) = writer.tuned(document.settings.lookahead).map_err(|reason| {
        let error = Diagnostic::error(document.origin, "this grammar cannot be made a `grammar!`");
        let mut messages = refusal();
        messages.push(Message::new(&error.note(reason), &reading.origins));
        messages
    })?;
    if !reading.extras.is_glr || !tuning.has_conflicts() {
        return Ok(Converted { rust, warning: None });
    }
    // A GLR parser takes every choice of a conflict, and `%la *` comes nearest to that.
    let (rust, tuning) = writer.tuned(Lookahead::Unbounded).unwrap_or((rust, tuning));
    let warning = "`%la *` leaves conflicts in this GLR grammar, which are settled as in yacc: \
                   a sentence that needs the other choice is rejected";
    Ok(Converted { rust, warning: tuning.has_conflicts().then_some(warning) })
}

impl Tuning {
    fn has_conflicts(&self) -> bool {
        self.shift_reduce + self.reduce_reduce > 0
    }
}

impl Writer<'_> {
    /// The macro with the directives that make it compile silently, or else its first error.
    fn tuned(&self, lookahead: Lookahead) -> Result<(String, Tuning), String> {
        let expected = |expect: Option<Expect>| expect.map_or(0, |each| each.count);
        let mut tuning = Tuning {
            lookahead,
            shift_reduce: expected(self.document.settings.expect),
            reduce_reduce: expected(self.document.settings.expect_rr),
            allowed: Vec::new(),
        };
        let mut findings = self.check(&tuning);
        if let Some((_, analysis)) = findings.parser().filter(|_| findings.is_faulty()) {
            (tuning.shift_reduce, tuning.reduce_reduce) = analysis.conflict_counts();
            findings = self.check(&tuning);
        }
        let Some(checked) = findings.checked else {
            return Err("its patterns are nested too deeply".to_owned());
        };
        if let Some(error) = checked.diagnostics.iter().find(|each| each.is_error()) {
            return Err(error.message.clone());
        }
        let is_raised = |&lint: &Lint| {
            checked.diagnostics.iter().any(|each| each.severity == Severity::Warning(lint))
        };
        tuning.allowed = Lint::ALL.into_iter().filter(is_raised).collect();
        Ok((self.write(&tuning), tuning))
    }

    fn check(&self, tuning: &Tuning) -> Findings {
        let reading = rust::read(&self.write(tuning)).into_iter().next();
        reading.map_or_else(Findings::default, |reading| reading.check(&mut |_| {}))
    }

    fn write(&self, tuning: &Tuning) -> String {
        let body =
            [self.header(), self.settings(tuning), self.symbols(), "%%\n".to_owned(), self.rules()];
        let body = body.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n");
        format!("msta::grammar! {{\n{}}}\n", indented(&body))
    }
}

/// Each line a level deeper, and ended.
fn indented(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    text.lines().map(line).collect()
}
