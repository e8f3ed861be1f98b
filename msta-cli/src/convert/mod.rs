//! Turns a yacc file into a `grammar!` that accepts the same sentences.
//!
//! The result is read back and compiled as the macro would compile it. That shows which `%expect`
//! and `%allow` lines it needs, and ensures that nothing is written that the macro would refuse.

mod declarations;
mod names;
mod rules;
mod target;

use msta_core::ast::{Document, Expect, Lookahead};
use msta_core::diagnostic::{Diagnostic, Lint, Severity};
use msta_core::lower::lower;

use crate::message::Message;
use crate::reading::{Extras, Findings, Reading};
use crate::rust;
use crate::source::SourceText;
use names::Names;

pub struct Converted {
    pub rust: String,
    pub warning: Option<&'static str>,
}

/// The values for `%la`, `%expect`, `%expect-rr` and `%allow`, which are found by compiling.
struct Directives {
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
pub fn convert(source: &SourceText, reading: &Reading) -> Result<Converted, Vec<Message>> {
    let refusal = || reading.check(&mut |_| {}).messages;
    let document = reading.document.as_ref().ok_or_else(refusal)?;
    let lowered = lower(document);
    if lowered.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(refusal());
    }
    let names = Names::new(document, &lowered.grammar);
    let writer = Writer { file_name: source.file_name(), document, extras: &reading.extras, names };
    let (rust, directives) =
        writer.write_checked(document.settings.lookahead).map_err(|reason| {
            let error =
                Diagnostic::error(document.origin, "this grammar cannot be made a `grammar!`");
            let mut messages = refusal();
            messages.push(Message::new(&error.note(reason), &reading.origins));
            messages
        })?;
    if !reading.extras.is_glr || !directives.has_conflicts() {
        return Ok(Converted { rust, warning: None });
    }
    // A GLR parser takes every choice of a conflict, and `%la *` comes nearest to that.
    let (rust, directives) =
        writer.write_checked(Lookahead::Unbounded).unwrap_or((rust, directives));
    let warning = "`%la *` leaves conflicts in this GLR grammar, which are settled as in yacc: \
                   a sentence that needs the other choice is rejected";
    Ok(Converted { rust, warning: directives.has_conflicts().then_some(warning) })
}

impl Directives {
    fn has_conflicts(&self) -> bool {
        self.shift_reduce + self.reduce_reduce > 0
    }
}

impl Writer<'_> {
    /// Writes the macro with the directives that make it compile without a warning. If no
    /// directives can do that, it fails with the text of the first error.
    fn write_checked(&self, lookahead: Lookahead) -> Result<(String, Directives), String> {
        let expected = |expect: Option<Expect>| expect.map_or(0, |each| each.count);
        let mut directives = Directives {
            lookahead,
            shift_reduce: expected(self.document.settings.expect),
            reduce_reduce: expected(self.document.settings.expect_rr),
            allowed: Vec::new(),
        };
        let mut findings = self.check(&directives);
        if let Some((_, analysis)) = findings.parser().filter(|_| findings.is_faulty()) {
            (directives.shift_reduce, directives.reduce_reduce) = analysis.conflict_counts();
            findings = self.check(&directives);
        }
        let Some(compiled) = findings.compiled else {
            return Err("its patterns are nested too deeply".to_owned());
        };
        if let Some(error) = compiled.diagnostics.iter().find(|each| each.is_error()) {
            return Err(error.message.clone());
        }
        let is_raised = |&lint: &Lint| {
            compiled.diagnostics.iter().any(|each| each.severity == Severity::Warning(lint))
        };
        directives.allowed = Lint::ALL.into_iter().filter(is_raised).collect();
        Ok((self.write(&directives), directives))
    }

    fn check(&self, directives: &Directives) -> Findings {
        let reading = rust::read(&self.write(directives)).readings.into_iter().next();
        reading.map_or_else(Findings::default, |reading| reading.check(&mut |_| {}))
    }

    fn write(&self, directives: &Directives) -> String {
        let body = [
            self.header(),
            self.settings(directives),
            self.symbols(),
            "%%\n".to_owned(),
            self.rules(),
        ];
        let body = body.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n");
        format!("msta::grammar! {{\n{}}}\n", indented(&body))
    }
}

/// Indents each line by one level, and ends the last with a line break.
fn indented(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    text.lines().map(line).collect()
}
