//! What the examples share: reading the files on the command line, and printing what comes of each.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// The errors of one file. `?` makes it from a single error.
pub struct Errors(pub Vec<msta::Error>);

impl From<msta::Error> for Errors {
    fn from(error: msta::Error) -> Errors {
        Errors(vec![error])
    }
}

/// The value of a parse that has met no error, or else all of its errors, in the order of the text.
/// `failed_checks` are those that actions have noted, so that the parse could go on.
#[allow(dead_code, reason = "the small examples stop at the first error")]
pub fn value_or_errors<T>(
    parsed: msta::Recovered<T>,
    mut failed_checks: Vec<msta::Error>,
) -> Result<T, Errors> {
    let msta::Recovered { value, mut errors } = parsed;
    // Actions see the input as it was repaired. If a check fails on a part that was edited, it
    // finds fault with the parser's guess, and not with what was written.
    let edits: Vec<_> = errors.iter().flat_map(|error| error.repair()).map(|e| e.span()).collect();
    failed_checks.retain(|check| {
        let next = edits.partition_point(|edit| edit.end < check.span().start);
        edits.get(next).is_none_or(|edit| edit.start > check.span().end)
    });
    errors.extend(failed_checks);
    errors.sort_by_key(|error| error.span().start);
    value.filter(|_| errors.is_empty()).ok_or(Errors(errors))
}

/// Prints what `process` makes of the text of each file, or else its errors.
pub fn for_each_file(process: impl Fn(&str) -> Result<String, Errors>) -> ExitCode {
    let paths: Vec<OsString> = std::env::args_os().skip(1).collect();
    for_each_path("FILE...", &paths, process)
}

/// The same, for an example that has taken its options off the command line.
pub fn for_each_path(
    usage: &str,
    paths: &[OsString],
    process: impl Fn(&str) -> Result<String, Errors>,
) -> ExitCode {
    if paths.is_empty() {
        eprintln!("usage: cargo run --example {} -- {usage}", env!("CARGO_CRATE_NAME"));
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        if let Err(report) = process_file(Path::new(path), &process) {
            // With stderr closed there is nowhere left to complain, and the status still tells.
            let _ = writeln!(io::stderr(), "{report}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn process_file(
    path: &Path,
    process: impl Fn(&str) -> Result<String, Errors>,
) -> Result<(), String> {
    let unreadable = |cause: String| format!("error: cannot read {}: {cause}", path.display());
    let bytes = std::fs::read(path).map_err(|error| unreadable(error.to_string()))?;
    let text = decode(&bytes).map_err(unreadable)?;
    let output = process(text).map_err(|Errors(errors)| {
        let render = |error: &msta::Error| error.render(text, path.display());
        errors.iter().map(render).collect::<Vec<_>>().join("\n\n")
    })?;
    match io::stdout().write_all(output.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("error: cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// The text without its byte-order mark, or why it is not UTF-8.
fn decode(bytes: &[u8]) -> Result<&str, String> {
    // Without a mark, a wide encoding shows in the zero bytes of a first character that is ASCII.
    let problem = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "it is UTF-32".to_owned(),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => "it is UTF-16".to_owned(),
        [0, ..] | [_, 0, ..] => "its zero bytes suggest UTF-16 or UTF-32".to_owned(),
        _ => match str::from_utf8(bytes) {
            // If there are two marks, both stay, or a parser would skip the second as the first.
            Ok(text) if text.starts_with("\u{feff}\u{feff}") => return Ok(text),
            Ok(text) => return Ok(text.strip_prefix('\u{feff}').unwrap_or(text)),
            Err(error) => {
                let (valid, rest) = bytes.split_at(error.valid_up_to());
                format!("byte {:#04X} on line {} is not UTF-8", rest[0], last_line(valid))
            }
        },
    };
    Err(format!("{problem}; save the file as UTF-8"))
}

fn last_line(text: &[u8]) -> usize {
    let count = |end: &[u8]| text.windows(end.len()).filter(|&window| window == end).count();
    1 + count(b"\n") + count(b"\r") - count(b"\r\n")
}
