//! All that the command writes. Results go to standard output, and messages to standard error.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;

use annotate_snippets::{Group, Level, Renderer};

use crate::message::{self, Message};
use crate::source::Source;

/// Why the command cannot do what it was asked to.
pub struct WrongCall(pub String);

/// Writes to `path`, or else to standard output. A reader that has gone away is no error.
pub fn result(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WrongCall> {
    let attempt = || {
        let sink: Box<dyn Write> = match path {
            Some(path) => Box::new(File::create(path)?),
            None => Box::new(io::stdout().lock()),
        };
        let mut out = BufWriter::with_capacity(1 << 16, sink);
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

/// Writes to standard error, with colour only where it is wanted.
pub fn tell(text: &str) {
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn messages(messages: &[Message], source: &Source) {
    tell(&message::render(messages, source, &Renderer::styled()));
}

pub fn error(text: &str) {
    tell_titled(Level::ERROR, text);
}

pub fn warning(text: &str) {
    tell_titled(Level::WARNING, text);
}

fn tell_titled(level: Level, text: &str) {
    tell(&(Renderer::styled().render(&[Group::with_title(level.primary_title(text))]) + "\n"));
}
