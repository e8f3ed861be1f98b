//! The `msta` command. This library is a part of it, and not an API of its own.
//!
//! A file becomes a `source`; `yacc` or `rust` makes a `reading` of each grammar in it; core checks
//! that; and `commands` hands the findings to `report`, `sentence` or `convert`.

#![doc(hidden)]

mod arguments;
mod commands;
mod convert;
mod files;
mod message;
mod output;
mod reading;
mod report;
mod rust;
mod sentence;
mod source;
mod summary;
mod walk;
mod yacc;

use std::process::ExitCode;

use annotate_snippets::Renderer;
use clap::Parser;

pub fn run() -> ExitCode {
    match commands::run(arguments::Command::parse()) {
        Ok(commands::Verdict::Clean) => ExitCode::SUCCESS,
        Ok(commands::Verdict::Faulty) => ExitCode::from(1),
        Err(output::WrongCall(message)) => {
            output::error(&message);
            ExitCode::from(2)
        }
    }
}

/// Reads a yacc file and lowers it, and returns the messages. The fuzzer calls this.
pub fn read_yacc(bytes: &[u8], posix: bool) -> String {
    let source = source::Source::new("grammar.y", bytes);
    let reading::Reading { document, origins, mut errors, mut caveats, .. } =
        yacc::read(&source.text, posix);
    errors.extend(document.iter().flat_map(|each| msta_core::lower::lower(each).diagnostics));
    caveats.extend(errors.iter().map(|error| message::Message::new(error, &origins)));
    message::render(&caveats, &source, &Renderer::plain())
}
