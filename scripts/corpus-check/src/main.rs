//! Checks every sentence of the chosen grammars against the corpus's answers.

mod trees;

use serde_json::Value;

/// Parses a sentence, and gives the numbers of the rules in the order in which their actions ran.
type Run = fn(&str) -> Result<Vec<u64>, msta::Error>;

/// The paths of a grammar and its facts, whether it has `%lr`, and its two parsers.
type Entry = (&'static str, &'static str, bool, Run, fn(&str) -> trees::Outline);

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

fn main() {
    let mut sentences = 0;
    for &(grammar, path, lr, run, outline) in GRAMMARS {
        let grammar = std::fs::read_to_string(grammar).unwrap();
        let rules = trees::Rules::new(&grammar);
        let facts: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let cases = facts["cases"].as_array().unwrap();
        assert!(!cases.is_empty(), "{path} has no sentence to check");
        for case in cases {
            let (sentence, right) = (
                case["tokens"].as_str().unwrap(),
                case.get("lr").filter(|_| lr).unwrap_or(&case["lalr"]),
            );
            let (outcome, context) = (run(sentence), format!("{path}: {sentence}"));
            check(&outcome, right, &context);
            rules.check(sentence, &outline(sentence), &outcome, &context);
            sentences += 1;
        }
    }
    assert!(sentences > 0, "no sentence was checked");
    println!(
        "{sentences} sentences of {} grammars agree with the corpus, as do their trees",
        GRAMMARS.len()
    );
}

fn check(outcome: &Result<Vec<u64>, msta::Error>, right: &Value, context: &str) {
    match outcome {
        Ok(rules) => {
            let hash = rules.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, rule| {
                (hash ^ rule).wrapping_mul(0x100_0000_01b3)
            });
            assert_eq!(right["reductions"], rules.len(), "{context}");
            assert_eq!(right["hash"], format!("{hash:016x}"), "{context}");
        }
        Err(error) => {
            assert_eq!(right["error_at"], error.span().start, "{context}");
            let mut found: Vec<&str> = error
                .expected()
                .iter()
                .map(|&name| if name == "end of input" { "$end" } else { name })
                .collect();
            let mut expected: Vec<&str> =
                right["expected"].as_str().unwrap().split_whitespace().collect();
            found.sort_unstable();
            expected.sort_unstable();
            assert_eq!(found, expected, "{context}");
        }
    }
}
