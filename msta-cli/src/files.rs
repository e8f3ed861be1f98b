//! From the arguments to the grammars that they name, with the options applied.

use std::path::Path;

use crate::arguments::{Choice, Subject};
use crate::output::{self, WrongCall};
use crate::reading::Reading;
use crate::source::Source;
use crate::{rust, yacc};

pub fn is_rust(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

pub fn destination<'p>(
    output: Option<&'p Path>,
    input: &Path,
) -> Result<Option<&'p Path>, WrongCall> {
    let existing = output.and_then(|path| path.canonicalize().ok());
    if existing.is_some() && existing == input.canonicalize().ok() {
        return Err(WrongCall("the output would overwrite the grammar".to_owned()));
    }
    Ok(output)
}

/// Reads the grammars of a file, or those with this `name`, and applies the options. There is at
/// least one.
pub fn read(subject: &Subject, name: Option<&str>) -> Result<(Source, Vec<Reading>), WrongCall> {
    let source = Source::open(&subject.file)
        .map_err(|error| WrongCall(format!("cannot read {}: {error}", subject.file.display())))?;
    let mut readings = match (is_rust(&subject.file), subject.posix, name) {
        (true, false, _) => rust::read(&source.text),
        (false, posix, None) => vec![yacc::read(&source.text, posix)],
        (true, true, _) => return Err(WrongCall("`--posix` is for yacc files".to_owned())),
        (false, _, Some(_)) => return Err(WrongCall("`--grammar` is for .rs files".to_owned())),
    };
    if readings.is_empty() {
        return Err(WrongCall(format!("there is no `grammar!` in {}", source.path)));
    }
    if let Some(name) = name.filter(|_| readings[0].document.is_some()) {
        let known = names(&readings);
        readings.retain(|reading| reading.name.as_deref() == Some(name));
        if readings.is_empty() {
            return Err(WrongCall(format!("no grammar is named `{name}`; there are: {known}")));
        }
    }
    for document in readings.iter_mut().flat_map(|reading| &mut reading.document) {
        document.settings.lookahead = subject.la.unwrap_or(document.settings.lookahead);
        document.settings.lr |= subject.lr;
    }
    Ok((source, readings))
}

pub fn read_one(subject: &Subject, choice: &Choice) -> Result<(Source, Reading), WrongCall> {
    let (source, mut readings) = read(subject, choice.grammar.as_deref())?;
    match &choice.grammar {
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
