//! Opens the file that the arguments name, reads its grammars, and applies the options to them.

use std::path::Path;

use crate::arguments::{GrammarFile, Selection};
use crate::message::Message;
use crate::output::{self, WrongCall};
use crate::reading::Reading;
use crate::rust::{self, Grammars, PassedOver};
use crate::source::SourceText;
use crate::yacc::{self, Extensions};

pub fn is_rust(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

/// Returns `output`, unless writing there would destroy the `grammar`.
pub fn destination<'p>(
    output: Option<&'p Path>,
    grammar: &Path,
) -> Result<Option<&'p Path>, WrongCall> {
    let existing = output.and_then(|path| path.canonicalize().ok());
    if existing.is_some() && existing == grammar.canonicalize().ok() {
        return Err(WrongCall("the output would overwrite the grammar".to_owned()));
    }
    Ok(output)
}

/// Reads the grammars of a file, or those with this `name`, and applies the options. It fails if
/// there is none. It prints a note for each that is passed over, so the list may still be empty.
pub fn read(
    input: &GrammarFile,
    name: Option<&str>,
) -> Result<(SourceText, Vec<Reading>), WrongCall> {
    let source = SourceText::open(&input.file)
        .map_err(|error| WrongCall(format!("cannot read {}: {error}", input.file.display())))?;
    let mut readings = match (is_rust(&input.file), input.posix, name) {
        (true, false, _) => read_rust(&source, name)?,
        (false, false, None) => vec![yacc::read(&source.text, Extensions::Allowed)],
        (false, true, None) => vec![yacc::read(&source.text, Extensions::Refused)],
        (true, true, _) => return Err(WrongCall("`--posix` is for yacc files".to_owned())),
        (false, _, Some(_)) => return Err(WrongCall("`--grammar` is for .rs files".to_owned())),
    };
    for document in readings.iter_mut().flat_map(|reading| &mut reading.document) {
        document.settings.lookahead = input.la.unwrap_or(document.settings.lookahead);
        document.settings.lr |= input.lr;
    }
    Ok((source, readings))
}

fn read_rust(source: &SourceText, name: Option<&str>) -> Result<Vec<Reading>, WrongCall> {
    let Grammars { mut readings, mut passed_over } = rust::read(&source.text);
    if readings.is_empty() && passed_over.is_empty() {
        return Err(WrongCall(format!("there is no `grammar!` in {}", source.path)));
    }
    // A file that is not Rust has one reading, which has no name and holds the error to show.
    if let Some(name) = name.filter(|_| readings.iter().all(|each| each.document.is_some())) {
        let known = names(&readings);
        readings.retain(|reading| reading.name.as_deref() == Some(name));
        let is_wanted = |call: &PassedOver| call.name.as_deref() == Some(name);
        if readings.is_empty() && !passed_over.iter().any(is_wanted) {
            // The name may be one that a `macro_rules!` fills in.
            note_passed_over(source, &passed_over);
            let known = if known.is_empty() { known } else { format!("; there are: {known}") };
            return Err(WrongCall(format!("no grammar is named `{name}`{known}")));
        }
        passed_over.retain(is_wanted);
    }
    note_passed_over(source, &passed_over);
    if let Some((text, first)) = source.unlike_rust.zip(readings.first_mut()) {
        let note = "save it as UTF-8, with LF or CRLF at the end of each line";
        first.warnings.push(Message::warning(0..0, text, note));
    }
    Ok(readings)
}

fn note_passed_over(source: &SourceText, calls: &[PassedOver]) {
    for PassedOver { span, reason, .. } in calls {
        let (path, line, column) =
            (&source.path, source.line(span.start), source.column(span.start));
        output::note(&format!("the call at {path}:{line}:{column} is passed over: {reason}"));
    }
}

/// Reads a file for the subcommands that work on a single grammar.
pub fn read_one(
    input: &GrammarFile,
    selection: &Selection,
) -> Result<(SourceText, Reading), WrongCall> {
    let (source, mut readings) = read(input, selection.grammar.as_deref())?;
    match &selection.grammar {
        _ if readings.is_empty() => {
            let message = format!("{} has no grammar that this command can read", source.path);
            return Err(WrongCall(message));
        }
        _ if readings.len() == 1 => {}
        Some(name) => {
            output::warning(&format!("of the grammars named `{name}`, this is the first"))
        }
        None => {
            let (path, known) = (&source.path, names(&readings));
            let message = format!("{path} has several grammars; choose with `--grammar`: {known}");
            return Err(WrongCall(message));
        }
    }
    Ok((source, readings.swap_remove(0)))
}

fn names(readings: &[Reading]) -> String {
    readings.iter().filter_map(|reading| reading.name.as_deref()).collect::<Vec<_>>().join(", ")
}
