//! A crate such as a user would write, and the commands that build it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

#[derive(Clone, Copy, PartialEq)]
pub enum Tool {
    Msta,
    /// Without the features that only its lexer needs.
    Lalrpop,
    LalrpopLexing,
}

pub struct Package {
    name: String,
    root: PathBuf,
    target: PathBuf,
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn head() -> String {
    output(Command::new("git").args(["rev-parse", "HEAD"]).current_dir(checkout()))
        .trim()
        .to_owned()
}

pub fn folder() -> PathBuf {
    checkout().join("benches/target/builds")
}

impl Package {
    pub fn new(subject: &str, tool: Tool) -> Package {
        let lalrpop = |features: &str| {
            format!(
                "lalrpop-util = {{ version = \"0.23\", {features} }}\n[build-dependencies]\n\
                     lalrpop = {{ version = \"0.23\", {features} }}"
            )
        };
        let (user, dependencies) = match tool {
            // As a user gets it. Cargo builds a dependency by path incrementally, which is slower
            // the first time.
            Tool::Msta => (
                "msta",
                format!(
                    "msta = {{ git = \"file://{}\", rev = {:?} }}",
                    checkout().display(),
                    head()
                ),
            ),
            Tool::Lalrpop => ("lalrpop", lalrpop("default-features = false")),
            Tool::LalrpopLexing => ("lalrpop", lalrpop(r#"features = ["lexer", "unicode"]"#)),
        };
        let name = format!("{subject}-{user}");
        // The crates of one tool share what they can of their dependencies.
        let target = folder().join(format!("target-{user}"));
        let package = Package { root: folder().join(&name), target, name };
        std::fs::create_dir_all(package.root.join("src")).unwrap();
        let header =
            format!("[package]\nname = \"{}\"\nedition = \"2024\"\n[workspace]", package.name);
        package.write("Cargo.toml", &format!("{header}\n[dependencies]\n{dependencies}\n"));
        if tool != Tool::Msta {
            package.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }\n");
        }
        package
    }

    pub fn write(&self, path: &str, text: &str) {
        std::fs::write(self.root.join(path), text).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    pub fn build(&self, profile: &str) -> f64 {
        eprintln!("building {} ({profile})", self.name);
        seconds(&mut self.cargo(&["build", "--profile", profile]))
    }

    /// Downloads are done before the clock starts.
    pub fn clean_build(&self) -> f64 {
        output(&mut self.cargo(&["fetch"]));
        output(&mut self.cargo(&["clean"]));
        self.build("dev")
    }

    pub fn executable(&self, profile_folder: &str) -> PathBuf {
        self.target.join(profile_folder).join(&self.name)
    }

    /// What the debug build prints.
    pub fn run(&self) -> String {
        output(&mut Command::new(self.executable("debug")))
    }
}

/// Builds the `msta` command as `cargo install` would, and returns its path.
pub fn build_command() -> PathBuf {
    eprintln!("building the msta command");
    let target = folder().join("target-command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package", "msta-cli"]);
    output(cargo.current_dir(checkout()).env("CARGO_TARGET_DIR", &target));
    target.join("release/msta")
}

pub fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    output(command);
    start.elapsed().as_secs_f64()
}

/// What a command prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let done = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let complaint = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "{command:?} failed:\n{complaint:.5000}");
    String::from_utf8_lossy(&done.stdout).into_owned()
}
