//! Builds the examples once, and runs them.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The executable of each example, by name. Cargo does not tell a test where these are, and builds
/// them only when it runs every test, so they are built here.
static EXECUTABLES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--workspace", "--examples", "--message-format=json-render-diagnostics"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let executable = |message: serde_json::Value| {
        let name = message["target"]["name"].as_str()?;
        Some((name.to_owned(), PathBuf::from(message["executable"].as_str()?)))
    };
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter();
    messages.map(Result::unwrap).filter_map(executable).collect()
});

/// Returns the example's standard output if it succeeds, and its standard error if it exits with 1.
/// Any other ending, such as a panic or a stack overflow, fails the test. Options may follow the
/// name in `example`, as in `"python --tree"`.
pub fn run(example: &str, argument: impl AsRef<OsStr>) -> Result<String, String> {
    let mut words = example.split(' ');
    let executable = &EXECUTABLES[words.next().unwrap()];
    let output = Command::new(executable).args(words).arg(argument).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) if output.stderr.is_empty() => Ok(text(output.stdout)),
        Some(1) if output.stdout.is_empty() => Err(text(output.stderr)),
        _ => panic!("{example} ended with {}: {}", output.status, text(output.stderr)),
    }
}

/// Runs the example on a file with this content. In errors, `FILE` replaces the file's path.
pub fn run_on(example: &str, content: impl AsRef<[u8]>) -> Result<String, String> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("example-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    let result = run(example, &path);
    std::fs::remove_file(&path).unwrap();
    result.map_err(|report| report.replace(path.to_str().unwrap(), "FILE"))
}

/// Each error that the example reports for this content, as `line:column problem`.
#[track_caller]
pub fn errors(example: &str, content: &str) -> Vec<String> {
    let report = run_on(example, content).expect_err("the content should be refused");
    let summary = |(first, second): (&str, &str)| {
        Some(format!("{} {}", second.split_once("--> FILE:")?.1, first.strip_prefix("error: ")?))
    };
    report.lines().zip(report.lines().skip(1)).filter_map(summary).collect()
}

pub fn sample(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/samples");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

/// The files of a folder, in order. It panics if there are none, so that a loop over them cannot
/// pass by doing nothing.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder:?}: {error}"));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty(), "{folder:?} is empty");
    paths.sort();
    paths
}
