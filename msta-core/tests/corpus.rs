//! Runs every grammar of the corpus on its packed tables, through the real driver.
//!
//! Beside each grammar is a JSON file of facts: its numbers of rules, states and conflicts, and
//! sample sentences with the right result for each.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use msta_core::ast::Lookahead;
use msta_core::grammar::{Grammar, ProductionId, Symbol, TokenId};
use msta_core::interpreter::{Interpreter, ParseEvent};
use msta_core::resolve::{Analysis, analyse};
use serde_json::Value;

struct Entry {
    name: String,
    grammar: Grammar,
    facts: Value,
}

fn entries(folder: &str) -> Vec<Entry> {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    let files =
        std::fs::read_dir(Path::new(&corpus).join(folder)).expect("the corpus has this folder");
    let mut paths: Vec<PathBuf> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "y"))
        .collect();
    paths.sort();
    assert!(!paths.is_empty(), "no grammars in {folder}");
    paths.iter().map(|path| entry(path)).collect()
}

fn entry(path: &Path) -> Entry {
    let source = format!("struct P; %input enum Token {}", std::fs::read_to_string(path).unwrap());
    let parsed = msta_core::syntax::parse(source.parse().unwrap());
    let lowered = msta_core::lower::lower(&parsed.document);
    let errors: Vec<_> = parsed
        .diagnostics
        .iter()
        .chain(&lowered.diagnostics)
        .filter(|each| each.is_error())
        .collect();
    assert!(errors.is_empty(), "{}: {errors:?}", path.display());
    let facts =
        serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
    Entry { name: path.display().to_string(), grammar: lowered.grammar, facts }
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Lalr,
    Lr,
}

fn analysed(entry: &Entry, method: Method, depth: u32) -> (Grammar, Analysis) {
    let mut grammar = entry.grammar.clone();
    grammar.settings.lr = method == Method::Lr;
    grammar.settings.lookahead = Lookahead::Tokens(depth);
    let analysis = analyse(&grammar).unwrap_or_else(|error| panic!("{}: {error:?}", entry.name));
    (grammar, analysis)
}

fn reductions(steps: Vec<ParseEvent>) -> Vec<ProductionId> {
    steps
        .into_iter()
        .filter_map(
            |step| if let ParseEvent::Reduce(production) = step { Some(production) } else { None },
        )
        .collect()
}

/// The corpus records a parse as the FNV-1a hash of its rule numbers, which count from 1.
fn hash(reduced: &[ProductionId]) -> String {
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let add = |hash: u64, id: &ProductionId| (hash ^ u64::from(id.0 + 1)).wrapping_mul(PRIME);
    format!("{:016x}", reduced.iter().fold(BASIS, add))
}

/// Parses each sample sentence twice. The first time every rule has an action. The second time most
/// rules of one symbol have none, so that packing is free to leave their reductions out.
fn check_sentences(entry: &Entry, grammar: &Grammar, analysis: &Analysis) {
    let has_action = |id: ProductionId| {
        grammar.productions[id].symbols.len() != 1
            || (id.0.is_multiple_of(2)
                && matches!(grammar.productions[id].symbols[0], Symbol::Token(_)))
    };
    let full = Interpreter::new(grammar, analysis).unwrap();
    let fused = Interpreter::with_actions(grammar, analysis, &has_action).unwrap();
    let ids: HashMap<&str, TokenId> =
        grammar.tokens.iter().map(|token| token.name.as_str()).zip((0..).map(TokenId)).collect();
    let tokens = |names: &Value| -> Vec<TokenId> {
        names.as_str().unwrap().split_whitespace().map(|name| ids[name]).collect()
    };
    let cases = entry.facts["cases"].as_array().unwrap();
    assert!(!cases.is_empty(), "{} has no sample sentences", entry.name);
    for case in cases {
        let (sentence, context) = (
            tokens(&case["tokens"]),
            format!("{} (lr: {}): {}", entry.name, grammar.settings.lr, case["tokens"]),
        );
        let right = case.get("lr").filter(|_| grammar.settings.lr).unwrap_or(&case["lalr"]);
        let found = full.parse(0, &sentence).map(reductions);
        match found.clone() {
            Ok(reduced) => {
                assert_eq!(right["reductions"], reduced.len(), "{context}");
                assert_eq!(right["hash"], hash(&reduced), "{context}");
            }
            Err(mut rejection) => {
                assert_eq!(right["error_at"], rejection.at, "{context}");
                let mut expected = tokens(&right["expected"]);
                expected.sort();
                rejection.expected.sort();
                assert_eq!(rejection.expected, expected, "{context}");
            }
        }
        let with_actions =
            found.map(|reduced| reduced.into_iter().filter(|&id| has_action(id)).collect());
        assert_eq!(fused.parse(0, &sentence).map(reductions), with_actions, "fused {context}");
    }
}

fn counts(facts: &Value) -> (usize, usize) {
    (
        facts["shift_reduce"].as_u64().unwrap() as usize,
        facts["reduce_reduce"].as_u64().unwrap() as usize,
    )
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn real_grammars_of_the_corpus_as_lalr() {
    for entry in entries("real") {
        let (grammar, analysis) = analysed(&entry, Method::Lalr, 1);
        assert_eq!(entry.facts["rules"], grammar.productions.len() - 1, "{}", entry.name);
        assert_eq!(entry.facts["lalr"]["states"], analysis.state_count(), "{}", entry.name);
        assert_eq!(analysis.conflict_counts(), counts(&entry.facts["lalr"]), "{}", entry.name);
        check_sentences(&entry, &grammar, &analysis);
        if let Some(depth) = entry.facts["resolved_by_lookahead"].as_u64() {
            assert_eq!(
                analysed(&entry, Method::Lalr, depth as u32).1.conflict_counts(),
                (0, 0),
                "{}",
                entry.name
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn real_grammars_of_the_corpus_as_lr() {
    for entry in entries("real") {
        let (grammar, analysis) = analysed(&entry, Method::Lr, 1);
        let (states, bisons) =
            (analysis.state_count(), entry.facts["lr"]["states"].as_u64().unwrap() as usize);
        assert!(
            states.abs_diff(bisons) * 10 <= bisons,
            "{}: {states} states, not {bisons}",
            entry.name
        );
        assert_eq!(analysis.conflict_counts(), counts(&entry.facts["lr"]), "{}", entry.name);
        check_sentences(&entry, &grammar, &analysis);
    }
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn grammars_of_the_corpus_that_need_deep_lookahead() {
    for entry in entries("lookahead") {
        let depth = entry.facts["lookahead"].as_u64().unwrap() as u32;
        let needed = if entry.grammar.settings.lr { Method::Lr } else { Method::Lalr };
        for method in [Method::Lalr, Method::Lr] {
            let (grammar, analysis) = analysed(&entry, method, depth);
            if (needed, method) == (Method::Lr, Method::Lalr) {
                assert_ne!(analysis.conflict_counts(), (0, 0), "{} needs %lr", entry.name);
                continue;
            }
            assert_eq!(analysis.conflict_counts(), (0, 0), "{}", entry.name);
            check_sentences(&entry, &grammar, &analysis);
            if method == needed {
                assert_ne!(
                    analysed(&entry, method, depth - 1).1.conflict_counts(),
                    (0, 0),
                    "{}",
                    entry.name
                );
            }
            if method == Method::Lalr {
                // More lookahead is allowed than the grammar needs, and the rest stays unused.
                assert_eq!(
                    analysed(&entry, method, depth + 3).1.lookahead_used(),
                    Lookahead::Tokens(depth),
                    "{}",
                    entry.name
                );
            }
        }
    }
}
