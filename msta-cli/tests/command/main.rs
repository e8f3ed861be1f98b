//! Runs the `msta` binary as its users do.

mod agreement;
mod check;
mod compiled;
mod convert;
mod corpus;
mod dialects;
mod lexers;
mod repair;
mod report;
mod rust_files;
mod scanning;
mod sentences;
mod text_files;
mod trees;
mod yacc_files;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    /// The output of a run that must have succeeded.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn warns(self, message: &str) {
        assert_has(&self.err, message);
        self.output();
    }

    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert_eq!(self.status, status, "{}", self.err);
        assert_has(&self.err, message);
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

fn command(subcommand: &str, file: &Path, options: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_msta"));
    command.arg(subcommand).arg(file).args(options);
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

fn msta(subcommand: &str, file: &Path, options: &[&str]) -> Run {
    let output = command(subcommand, file, options).output().unwrap();
    Run {
        status: output.status.code().expect("it was not killed"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A new file with this name, in a folder of its own.
fn file(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    // The thread has the name of the test, which keeps apart processes that run side by side.
    let test = std::thread::current().name().unwrap_or_default().replace("::", "-");
    let folder = format!("command/{test}-{}", COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), content).unwrap();
    folder.join(name)
}

fn yacc(text: &str) -> PathBuf {
    file("grammar.y", text)
}

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grammars").join(name)
}

fn json(file: &Path, options: &[&str]) -> Value {
    let run = msta("check", file, &[options, &["--json"]].concat());
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

/// The numbers of rules, states, shift/reduce conflicts and reduce/reduce conflicts.
fn counts(file: &Path, options: &[&str]) -> [u64; 4] {
    let json = json(file, options);
    ["rules", "states", "shift_reduce", "reduce_reduce"]
        .map(|key| json[key].as_u64().unwrap_or_else(|| panic!("{json}")))
}

const AMBIGUOUS: &str = "%token N\n%%\ne : e '+' e\n  | N ;\n";
const NEEDS_TWO: &str = "%token A B C D\n%%\ns : x B C | y B D ; x : A ; y : A ;\n";
const NEEDS_LR: &str =
    "%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd' ; x : 'e' ; y : 'e' ;\n";
