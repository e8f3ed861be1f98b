//! Compiles random grammars through `msta::grammar!`, and compares what their parsers do with a
//! plain reference, on valid and damaged input.
//!
//! [`generate`] makes a [`grammar`] from a seed, and [`cases`] makes input for it. [`write`] spells
//! the grammar out, and [`program`] compiles it with the [`harness`], with direct code and
//! without. [`check`] holds the two logs against each other and against the [`reference`].
//! [`repairs`] checks what needs no reference in a log that has edits.
//! [`features`] lists what is in the mix, and says how to add to it.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `MSTA_DIFF_SEED` | The seed of the first grammar. The others follow it. |
//! | `MSTA_DIFF_GRAMMARS` | The number of grammars. To repeat a failure, give its seed and 1. |
//! | `MSTA_DIFF_TRANSCRIPT` | A file that gets every grammar, input and log. |
//! | `MSTA_DIFF_CRATE` | The folder of another version of msta, to test in place of this one. |
//! | `MSTA_DIFF_WITHOUT` | The features to leave out, with commas. |
//! | `MSTA_DIFF_REPAIR` | If it is set, seeds without `%recovery repair` are passed over. |
//! | `MSTA_DIFF_TREE` | The same for seeds without `%tree`. |
//!
//! Only a feature that the generator asks for by name, with `tries`, can be left out, or a sort of
//! input, whose seeds are then passed over. `TokenInput,EnumInput,Scanner` leaves the grammars that
//! have a lexer.

mod cases;
mod check;
mod features;
mod generate;
mod grammar;
#[allow(dead_code, reason = "most of it is for the generated program")]
mod harness;
mod program;
mod reference;
mod repairs;
mod write;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use check::Findings;
use features::{Feature, Features};
use program::Package;

/// The number of grammars that are compiled together, and the number in a run by default.
const BATCH: usize = 54;
/// So many grammars exercise every feature, whatever the seed.
const LARGE_RUN: u64 = 500;

fn variable(name: &str) -> Option<String> {
    std::env::var(format!("MSTA_DIFF_{name}")).ok()
}

#[test]
fn generated_parsers_agree_with_the_reference() {
    // The reference recurses at each error of an input.
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn run() {
    let number = |name: &str| variable(name).map(|text| text.parse::<u64>().expect("a number"));
    let (first, count) = (number("SEED").unwrap_or(0), number("GRAMMARS").unwrap_or(BATCH as u64));
    let without = variable("WITHOUT").unwrap_or_default();
    let left_out: Features = without.split_terminator(',').map(Feature::named).collect();
    let transcript: Box<dyn Write> = match variable("TRANSCRIPT") {
        Some(path) => {
            Box::new(BufWriter::new(File::create(path).expect("a file for the transcript")))
        }
        None => Box::new(io::sink()),
    };
    let msta = variable("CRATE").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let package = Package::new(&std::path::absolute(Path::new(&msta)).unwrap());

    let mut findings = Findings {
        transcript,
        parses: 0,
        undecided: 0,
        repaired_apart: 0,
        uses: BTreeMap::new(),
        failures: Vec::new(),
    };
    let only_repair = variable("REPAIR").is_some();
    let only_trees = variable("TREE").is_some();
    let is_wanted = |&seed: &u64| {
        !left_out.contains(&generate::input_of(seed))
            && (!only_repair || generate::repairs(seed))
            && (!only_trees || generate::has_tree(seed))
    };
    assert!((0..BATCH as u64).any(|seed| is_wanted(&seed)), "every sort of input is left out");
    for seeds in Vec::from_iter((first..).filter(is_wanted).take(count as usize)).chunks(BATCH) {
        let grammars: Vec<_> =
            seeds.iter().map(|&seed| (seed, generate::grammar(seed, &left_out))).collect();
        package.build(&grammars);
        for (index, (seed, grammar)) in grammars.iter().enumerate() {
            findings.check(&package, index, *seed, grammar);
        }
    }

    let Findings { mut transcript, parses, undecided, repaired_apart, uses, failures } = findings;
    transcript.flush().unwrap();
    println!(
        "{count} grammars, {parses} parses, {undecided} undecided, \
         {repaired_apart} repaired apart. Parses by feature: {uses:?}"
    );
    assert!(
        failures.is_empty(),
        "{}\n{} of {count} grammars fail",
        failures.join("\n"),
        failures.len()
    );
    assert!(undecided * 100 <= parses, "the reference gave up on {undecided} of {parses} parses");
    assert!(repaired_apart * 100 <= parses, "the engines differ on {repaired_apart} repairs");
    // Some features are rare. The default grammars have them all, and so has any large run. A
    // feature that is left out takes others with it.
    let has_all = left_out.is_empty() && !only_repair && !only_trees;
    if has_all && ((first, count) == (0, BATCH as u64) || count >= LARGE_RUN) {
        let is_missing = |feature: &&Feature| !uses.contains_key(feature);
        let missing: Vec<&Feature> = Feature::ALL.iter().filter(is_missing).collect();
        assert!(missing.is_empty(), "no parse exercised {missing:?}");
    }
}
