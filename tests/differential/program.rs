//! Compiles grammars through `msta::grammar!`, in a package under Cargo's folder for tests, and
//! runs their parsers. Each is compiled twice: as it is, and as its twin that runs on tables.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cases::{Case, entries};
use crate::grammar::Grammar;
use crate::write;

/// Cargo compiles the programs of a batch side by side.
const GRAMMARS_IN_A_PROGRAM: usize = 9;

#[derive(Clone, Copy)]
pub enum Engine {
    Direct,
    Tables,
}

pub struct Package {
    folder: PathBuf,
}

/// What a parser printed.
pub struct Answers {
    /// The log of each case, up to the one at which the program died, if it did.
    pub logs: Vec<String>,
    pub last_words: String,
}

impl Package {
    /// `msta` is the folder of the crate to test.
    pub fn new(msta: &Path) -> Package {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
        fs::create_dir_all(&folder).unwrap();
        let manifest = format!(
            "[package]\nname = \"differential\"\nedition = \"2024\"\n\
             [dependencies]\nmsta = {{ path = {msta:?} }}\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [workspace]\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        // These versions are the ones that Cargo is sure to have without the network.
        fs::copy(msta.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Package { folder }
    }

    /// Replaces the programs by those for `grammars`, each of which comes with its seed.
    pub fn build(&self, grammars: &[(u64, Grammar)]) {
        let sources = self.folder.join("src/bin");
        if sources.exists() {
            fs::remove_dir_all(&sources).unwrap();
        }
        for (number, grammars) in grammars.chunks(GRAMMARS_IN_A_PROGRAM).enumerate() {
            write_program(&sources.join(format!("program{number}")), grammars);
        }
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--quiet", "--target-dir", "target"]);
        cargo.args((!cfg!(debug_assertions)).then_some("--release"));
        let output = cargo.current_dir(&self.folder).output().expect("Cargo should start");
        assert!(
            output.status.success(),
            "the grammars do not compile. Each is in a file in {}, named by its seed.\n{}",
            sources.display(),
            String::from_utf8_lossy(&output.stderr)
        );
    }

    /// Runs `cases` through `grammar`, which was at `index` in the last build.
    pub fn run(&self, index: usize, grammar: &Grammar, engine: Engine, cases: &[Case]) -> Answers {
        let entries = entries(grammar);
        let request = |case: &Case| {
            let entry = entries.iter().position(|&entry| entry == case.entry).unwrap();
            let digits: String = case.input.iter().map(|byte| format!("{byte:02x}")).collect();
            format!("{entry} {digits}\n")
        };
        let requests = self.folder.join("requests");
        fs::write(&requests, cases.iter().map(request).collect::<String>()).unwrap();
        let profile = if cfg!(debug_assertions) { "debug" } else { "release" };
        let program = format!("target/{profile}/program{}", index / GRAMMARS_IN_A_PROGRAM);
        let parser = index % GRAMMARS_IN_A_PROGRAM * 2 + engine as usize;
        let mut command = Command::new(self.folder.join(program));
        command
            .arg(parser.to_string())
            .env_remove("MSTA_TRACE")
            .env_remove("RUST_BACKTRACE")
            .stdin(File::open(requests).unwrap());
        let output = command.output().expect("the program should start");
        let stderr = String::from_utf8_lossy(&output.stderr);
        Answers {
            logs: String::from_utf8_lossy(&output.stdout)
                .split_terminator("\n\n")
                .map(String::from)
                .collect(),
            last_words: format!(
                "{}{}",
                output.status,
                stderr.split("stack backtrace:").next().unwrap()
            ),
        }
    }
}

fn write_program(folder: &Path, grammars: &[(u64, Grammar)]) {
    fs::create_dir_all(folder.join("harness")).unwrap();
    fs::write(folder.join("harness/tree.rs"), include_str!("harness/tree.rs")).unwrap();
    fs::write(folder.join("harness.rs"), include_str!("harness.rs")).unwrap();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (seed, grammar) in grammars {
        for (name, twin) in
            [(format!("seed{seed}"), None), (format!("seed{seed}_twin"), Some(grammar.twin))]
        {
            fs::write(folder.join(format!("{name}.rs")), write::module(grammar, twin)).unwrap();
            modules += &format!("mod {name};\n");
            calls += &format!("{name}::call, ");
        }
    }
    let main = format!(
        "#![allow(warnings)]\nmod harness;\n{modules}fn main() {{ harness::serve(&[{calls}]) }}\n"
    );
    fs::write(folder.join("main.rs"), main).unwrap();
}
