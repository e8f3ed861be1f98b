//! What each subcommand does, from its arguments to its exit status.

use std::io::{self, Write};
use std::time::Instant;

use msta_core::ast::Lookahead;
use msta_core::grammar::Grammar;
use msta_core::interpreter::{Interpreter, Node};
use msta_runtime::driver::OnError;
use serde_json::{Value, json};

use crate::arguments::{Check, Command, Convert, Report, Selection, Try};
use crate::convert;
use crate::files::{destination, is_rust, read, read_one};
use crate::message::Message;
use crate::output::{self, WrongCall};
use crate::reading::{Findings, Reading};
use crate::report::{self, Description, Detail};
use crate::sentence::{self, InputFile, Outcome, Sentence};
use crate::source::SourceText;
use crate::summary::Summary;

/// Whether the grammar, and the sentence if there is one, turned out to be right.
pub enum Verdict {
    Clean,
    Faulty,
}

pub fn run(command: Command) -> Result<Verdict, WrongCall> {
    match command {
        Command::Check(arguments) => check(&arguments),
        Command::Report(arguments) => report(&arguments),
        Command::Try(arguments) => try_sentence(&arguments),
        Command::Convert(arguments) => convert(&arguments),
    }
}

fn check(arguments: &Check) -> Result<Verdict, WrongCall> {
    let start = Instant::now();
    let mut last = start;
    let mut times = String::new();
    let mut finished = |stage: &str| {
        let since = std::mem::replace(&mut last, Instant::now());
        times += &time_line(stage, since);
    };
    let (source, readings) = read(&arguments.input, arguments.selection.grammar.as_deref())?;
    finished("reading");
    let mut verdict = Verdict::Clean;
    for reading in &readings {
        let findings = reading.check(&mut finished);
        let summary = summarize(reading, &findings);
        let line = if arguments.json {
            Some(to_json(&source, reading, &findings, summary.as_ref()).to_string())
        } else {
            output::messages(&findings.messages, &source);
            summary.map(|summary| format!("{}: {summary}", title(&source.path, reading)))
        };
        output::result(None, |out| line.map_or(Ok(()), |line| writeln!(out, "{line}")))?;
        finished("messages");
        if findings.is_faulty() {
            verdict = Verdict::Faulty;
        }
    }
    if arguments.time {
        output::to_stderr(&(times + &time_line("in all", start)));
    }
    Ok(verdict)
}

fn time_line(stage: &str, since: Instant) -> String {
    format!("{:9.1} ms  {stage}\n", since.elapsed().as_secs_f64() * 1e3)
}

fn to_json(
    source: &SourceText,
    reading: &Reading,
    findings: &Findings,
    summary: Option<&Summary>,
) -> Value {
    json!({
        "file": source.path,
        "grammar": reading.name,
        "rules": summary.map(|summary| summary.rules),
        "states": summary.map(|summary| summary.states),
        "lookahead": summary.map(|summary| match summary.lookahead {
            Lookahead::Tokens(depth) => json!(depth),
            Lookahead::Unbounded => json!("*"),
        }),
        "shift_reduce": summary.map(|summary| summary.shift_reduce),
        "reduce_reduce": summary.map(|summary| summary.reduce_reduce),
        "diagnostics": findings.messages.iter().map(|each| each.to_json(source)).collect::<Value>(),
    })
}

fn report(arguments: &Report) -> Result<Verdict, WrongCall> {
    let (source, reading) = read_one(&arguments.input, &arguments.selection)?;
    let path = destination(arguments.destination.output.as_deref(), &arguments.input.file)?;
    let findings = reading.check(&mut |_| {});
    let accepted = reading.check_accepting_conflicts(&findings);
    let usable = accepted.as_ref().unwrap_or(&findings);
    let (Some(document), Some(compiled), Some((_, analysis))) =
        (&reading.document, &usable.compiled, usable.parser())
    else {
        return Ok(faulty(&findings.messages, &source));
    };
    warn_of_errors(&findings);
    let summary = Summary::new(&reading, compiled, analysis);
    let title = title(source.file_name(), &reading);
    let detail = if arguments.full { Detail::Full } else { Detail::Brief };
    let description = Description::new(title, summary, document, compiled, analysis, detail);
    output::result(path, |out| match (arguments.html, arguments.dot) {
        (true, _) => report::write_html(out, &description, document, &source, &findings.messages),
        (_, true) => report::write_dot(out, &description),
        _ => report::write_text(out, &description),
    })?;
    Ok(Verdict::Clean)
}

fn try_sentence(arguments: &Try) -> Result<Verdict, WrongCall> {
    let (source, mut reading) = read_one(&arguments.input, &arguments.selection)?;
    let on_error = if arguments.repair { OnError::Recover } else { OnError::Stop };
    if arguments.repair {
        if reading.is_scanner() {
            let message = "`--repair` edits tokens, and a scanner grammar reads characters; \
                           without it, the first error is shown";
            return Err(WrongCall(message.to_owned()));
        }
        reading.ask_for_repair();
    }
    let findings = reading.check(&mut |_| {});
    let accepted = reading.check_accepting_conflicts(&findings);
    let usable = accepted.as_ref().unwrap_or(&findings);
    let (Some(compiled), Some((grammar, analysis)), false) =
        (&usable.compiled, usable.parser(), usable.is_faulty())
    else {
        return Ok(faulty(&findings.messages, &source));
    };
    let start = sentence::start_index(grammar, arguments.start.as_deref())?;
    let interpreter = match Interpreter::for_trees(grammar, &compiled.semantics, analysis) {
        Ok(interpreter) => interpreter,
        Err(error) => return Ok(faulty(&[Message::new(&error, &reading.origins)], &source)),
    };
    let verdict = match &arguments.text {
        Some(path) => {
            let input = InputFile::read(path, grammar)?;
            warn_of_errors(&findings);
            let outcome = input.parse(&interpreter, compiled, start, on_error);
            conclude(outcome, grammar, on_error, |out, tree| input.write_tree(out, grammar, tree))?
        }
        None => {
            let sentence = Sentence::new(&interpreter, compiled, start, &arguments.tokens)?;
            warn_of_errors(&findings);
            let outcome = sentence.parse(&interpreter, grammar, start, on_error);
            conclude(outcome, grammar, on_error, |out, tree| {
                sentence.write_tree(out, grammar, tree)
            })?
        }
    };
    match (sentence::caveats(compiled), &verdict) {
        (Some(caveats), Verdict::Clean) => output::warning(&caveats),
        (Some(caveats), Verdict::Faulty) => output::note(&format!("{caveats}; this may be why")),
        (None, _) => {}
    }
    Ok(verdict)
}

/// Prints the tree of `try`, if there is one.
fn conclude(
    Outcome { tree, is_faulty }: Outcome,
    grammar: &Grammar,
    on_error: OnError,
    write_tree: impl FnOnce(&mut dyn Write, &[Node]) -> io::Result<()>,
) -> Result<Verdict, WrongCall> {
    match tree {
        Some(tree) => {
            output::result(None, |out| write_tree(out, &tree))?;
            sentence::inserted_without_value(grammar, &tree).iter().for_each(|it| output::note(it));
        }
        None if on_error == OnError::Recover => {
            output::note("no repair leads to the end of the input, so there is no tree");
        }
        None => {}
    }
    Ok(if is_faulty { Verdict::Faulty } else { Verdict::Clean })
}

fn convert(arguments: &Convert) -> Result<Verdict, WrongCall> {
    let file = &arguments.input.file;
    if is_rust(file) {
        return Err(WrongCall("`msta convert` takes a yacc file, and this is Rust".to_owned()));
    }
    let (source, reading) = read_one(&arguments.input, &Selection { grammar: None })?;
    let path = destination(arguments.destination.output.as_deref(), file)?;
    let converted = match convert::convert(&source, &reading) {
        Ok(converted) => converted,
        Err(messages) => return Ok(faulty(&messages, &source)),
    };
    output::messages(&reading.warnings, &source);
    converted.warning.iter().for_each(|warning| output::warning(warning));
    output::result(path, |out| out.write_all(converted.rust.as_bytes()))?;
    Ok(Verdict::Clean)
}

fn faulty(messages: &[Message], source: &SourceText) -> Verdict {
    output::messages(messages, source);
    Verdict::Faulty
}

/// `report` and `try` go on with a parser that the macro would refuse, and say so.
fn warn_of_errors(findings: &Findings) {
    if findings.is_faulty() {
        output::warning("this grammar has conflicts or other errors, which `msta check` explains");
    }
}

fn summarize(reading: &Reading, findings: &Findings) -> Option<Summary> {
    let compiled = findings.compiled.as_ref()?;
    Some(Summary::new(reading, compiled, compiled.analysis.as_ref()?))
}

fn title(path: &str, reading: &Reading) -> String {
    reading.name.as_ref().map_or(path.to_owned(), |name| format!("{name} in {path}"))
}
