//! The `msta` command. This library is a part of it, and not an API of its own.
//!
//! `commands` takes each subcommand through the same steps:
//!
//! 1. `source` decodes the file.
//! 2. `yacc` or `rust` reads each grammar in it, and returns a `Reading`.
//! 3. `reading` has core compile that grammar, and returns its `Findings`.
//! 4. `message`, `report`, `sentence` or `convert` turns those into what the user asked for.
//! 5. `output` writes it.

#![doc(hidden)]

mod arguments;
mod commands;
mod convert;
mod files;
mod message;
mod origins;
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

pub use yacc::Extensions;

const EXIT_FAULTY: u8 = 1;
/// clap ends with this status too, when it cannot read the arguments.
const EXIT_WRONG_CALL: u8 = 2;

pub fn run() -> ExitCode {
    match commands::run(arguments::Command::parse()) {
        Ok(commands::Verdict::Clean) => ExitCode::SUCCESS,
        Ok(commands::Verdict::Faulty) => ExitCode::from(EXIT_FAULTY),
        Err(output::WrongCall(message)) => {
            output::error(&message);
            ExitCode::from(EXIT_WRONG_CALL)
        }
    }
}

/// Reads a yacc file and lowers it, and returns the messages. The fuzzer calls this.
pub fn read_yacc(bytes: &[u8], extensions: Extensions) -> String {
    let source = source::SourceText::new("grammar.y", bytes);
    let reading::Reading { document, origins, mut errors, mut warnings, .. } =
        yacc::read(&source.text, extensions);
    errors.extend(document.iter().flat_map(|each| msta_core::lower::lower(each).diagnostics));
    warnings.extend(errors.iter().map(|error| message::Message::new(error, &origins)));
    message::render(&warnings, &source, &Renderer::plain())
}
