//! msta beside its peers. `README.md` says how to run it, and `docs/performance.md` what it
//! measures.

mod builds;
mod chart;
#[cfg(corpus)]
mod corpus;
#[cfg(any(feature = "recovery", feature = "trees", all(corpus, feature = "repair")))]
mod examples;
mod inputs;
mod json;
mod lexing;
mod memory;
mod race;
#[cfg(feature = "recovery")]
mod recovery;
#[cfg(all(corpus, feature = "repair"))]
mod repair;
mod report;
mod scaling;
#[cfg(corpus)]
mod streams;
mod tree;
#[cfg(feature = "trees")]
mod trees;
mod yacc;

use std::process::ExitCode;

type Benchmark = fn() -> report::Outcome;

#[cfg(not(corpus))]
const STREAMS: Benchmark = || Err(inputs::NO_CORPUS);
#[cfg(corpus)]
const STREAMS: Benchmark = streams::run;

#[cfg(not(feature = "recovery"))]
const RECOVERY: [Benchmark; 4] = [|| Err("it needs the feature `recovery`"); 4];
#[cfg(feature = "recovery")]
const RECOVERY: [Benchmark; 4] =
    [recovery::mistakes, recovery::garbage, recovery::cost, recovery::beside_bison];

#[cfg(not(all(corpus, feature = "repair")))]
const REPAIR: [Benchmark; 2] = [|| Err("it needs the corpus and the feature `repair`"); 2];
#[cfg(all(corpus, feature = "repair"))]
const REPAIR: [Benchmark; 2] = [repair::mistakes, repair::cost];

#[cfg(not(feature = "trees"))]
const TREES: [Benchmark; 2] = [|| Err("it needs the feature `trees`"); 2];
#[cfg(all(not(corpus), feature = "trees"))]
const TREES: [Benchmark; 2] = [trees::run, || Err(inputs::NO_CORPUS)];
#[cfg(all(corpus, feature = "trees"))]
const TREES: [Benchmark; 2] = [trees::run, trees::repair::run];

const BENCHMARKS: [(&str, Benchmark); 15] = [
    ("streams", STREAMS),
    ("tree", tree::run),
    ("json", json::run),
    ("lexing", lexing::run),
    ("memory", memory::run),
    ("scaling", scaling::run),
    ("repair", REPAIR[0]),
    ("repair-cost", REPAIR[1]),
    ("trees", TREES[0]),
    ("tree-repair", TREES[1]),
    ("mistakes", RECOVERY[0]),
    ("garbage", RECOVERY[1]),
    ("error-rules", RECOVERY[2]),
    ("bison-recovery", RECOVERY[3]),
    (SLOW, builds::run),
];

/// It runs only when it is named.
const SLOW: &str = "builds";

fn main() -> ExitCode {
    let (options, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument == "--write");
    let known = BENCHMARKS.map(|(name, _)| name);
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        eprintln!("error: unknown argument `{unknown}`");
        eprintln!("usage: cargo run --release -- [--write] [{}]...", known.join(" | "));
        return ExitCode::from(2);
    }
    if cfg!(debug_assertions) {
        eprintln!("error: a debug build would measure nothing of use; add --release");
        return ExitCode::from(2);
    }
    let mut sections = Vec::new();
    for (name, run) in BENCHMARKS {
        if names.iter().any(|wanted| wanted == name) || (names.is_empty() && name != SLOW) {
            println!("## {name}\n");
            match run() {
                Ok(section) => {
                    println!("{}", section.markdown);
                    sections.push((name, section));
                }
                Err(reason) => println!("Skipped: {reason}.\n"),
            }
        }
    }
    if !options.is_empty() {
        report::write_docs(&sections);
    }
    ExitCode::SUCCESS
}
