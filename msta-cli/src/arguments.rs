//! The command line. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser};
use msta_core::ast::Lookahead;

const MORE: &str = "\
FILE is a grammar for yacc, Bison or MSTA, or a .rs file with `grammar!` in it.

Examples:
  msta check parse.y
  msta check src/parser.rs --la 2
  msta report parse.y --html -o parse.html
  msta try parse.y NUM + NUM
  msta try src/parser.rs --file input.txt
  msta try src/parser.rs --file input.txt --repair
  msta convert parse.y -o src/parser.rs

Exit status:
  0  all is well
  1  a faulty grammar, or a sentence or a file that has an error
  2  a wrong call, or a file that cannot be read or written";

/// Checks, describes and converts grammars for yacc and for msta's `grammar!`
#[derive(Parser)]
#[command(name = "msta", version, after_help = MORE)]
pub enum Command {
    /// Show a grammar's errors, conflicts and warnings
    Check(Check),
    /// Describe the parser: its rules and states, and how each conflict is settled
    Report(Report),
    /// Show the parse tree of a sentence or a file, or its error
    Try(Try),
    /// Turn a yacc file into a `grammar!` that accepts the same sentences
    Convert(Convert),
}

#[derive(Args)]
pub struct GrammarFile {
    /// A grammar for yacc, Bison or MSTA, or a .rs file with `grammar!` in it
    pub file: PathBuf,
    /// Allow N tokens of lookahead, or with '*' any number, in place of the grammar's %la
    #[arg(long, value_name = "N", value_parser = lookahead)]
    pub la: Option<Lookahead>,
    /// Build an LR parser and not an LALR one, as %lr does
    #[arg(long)]
    pub lr: bool,
    /// Refuse all that is not POSIX yacc
    #[arg(long)]
    pub posix: bool,
}

#[derive(Args)]
pub struct Selection {
    /// Of several grammars in a .rs file, take the one whose struct has this name
    #[arg(long, value_name = "NAME")]
    pub grammar: Option<String>,
}

#[derive(Args)]
pub struct Destination {
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub input: GrammarFile,
    #[command(flatten)]
    pub selection: Selection,
    /// Print the counts and the diagnostics as JSON: one line for each grammar
    #[arg(long)]
    pub json: bool,
    /// List the stages with their times, on standard error
    #[arg(long)]
    pub time: bool,
}

#[derive(Args)]
pub struct Report {
    #[command(flatten)]
    pub input: GrammarFile,
    #[command(flatten)]
    pub selection: Selection,
    /// Add the closure items of each state, and the tokens that can follow each item
    #[arg(long)]
    pub full: bool,
    /// Write one self-contained web page, with railroad diagrams and linked states
    #[arg(long, conflicts_with = "dot")]
    pub html: bool,
    /// Write the graph of states, for Graphviz
    #[arg(long)]
    pub dot: bool,
    #[command(flatten)]
    pub destination: Destination,
}

#[derive(Args)]
pub struct Try {
    #[command(flatten)]
    pub input: GrammarFile,
    /// The sentence: tokens by name, by alias, as literals with or without their quotes, or as text
    /// that their pattern matches. For a scanner grammar, its input. Put `--` before any that start
    /// with a dash
    #[arg(value_name = "TOKEN")]
    pub tokens: Vec<String>,
    /// Run this file through the grammar's lexer, in place of a sentence. `-` is standard input
    #[arg(long = "file", value_name = "PATH", conflicts_with = "tokens")]
    pub text: Option<PathBuf>,
    #[command(flatten)]
    pub selection: Selection,
    /// Of several start symbols, parse from this one and not from the first
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
    /// Go on after errors as `%recovery repair` does: show each with its fix, and then the repaired
    /// tree
    #[arg(long)]
    pub repair: bool,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub input: GrammarFile,
    #[command(flatten)]
    pub destination: Destination,
}

fn lookahead(text: &str) -> Result<Lookahead, String> {
    match text.parse() {
        Ok(depth @ 1..=Lookahead::MAX) => Ok(Lookahead::Tokens(depth)),
        _ if text == "*" => Ok(Lookahead::Unbounded),
        _ => Err(format!("expected 1 to {}, or '*'", Lookahead::MAX)),
    }
}
