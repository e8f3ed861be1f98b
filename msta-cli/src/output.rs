//! All that the command writes. Results go to standard output, and messages to standard error.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use annotate_snippets::{Group, Level, Renderer};

use crate::message::{self, Message};
use crate::source::SourceText;

const BUFFER_BYTES: usize = 64 * 1024;

/// Why the command cannot do what it was asked to.
pub struct WrongCall(pub String);

/// Writes to `path`, or else to standard output. A closed pipe, as after `| head`, is no error.
pub fn result(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WrongCall> {
    let attempt = || {
        let sink: Box<dyn Write> = match path {
            Some(path) => Box::new(File::create(path)?),
            None => Box::new(io::stdout().lock()),
        };
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
        write(&mut out)?;
        out.flush()
    };
    match attempt() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            let name = path.map_or("the output".into(), Path::to_string_lossy);
            Err(WrongCall(format!("cannot write {name}: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, and drops the colours unless it is a terminal or they are forced.
pub fn to_stderr(text: &str) {
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn messages(messages: &[Message], source: &SourceText) {
    to_stderr(&message::render(messages, source, &Renderer::styled()));
}

pub fn error(text: &str) {
    to_stderr_titled(Level::ERROR, text);
}

pub fn warning(text: &str) {
    to_stderr_titled(Level::WARNING, text);
}

pub fn note(text: &str) {
    to_stderr_titled(Level::NOTE, text);
}

fn to_stderr_titled(level: Level, text: &str) {
    to_stderr(&(Renderer::styled().render(&[Group::with_title(level.primary_title(text))]) + "\n"));
}
