//! Checks every sentence of the chosen grammars against the corpus's answers.

use serde_json::Value;

/// Parses a sentence, and gives the numbers of the rules in the order in which their actions ran.
type Run = fn(&str) -> Result<Vec<u64>, msta::Error>;

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

fn main() {
    let mut sentences = 0;
    for &(path, lr, run) in GRAMMARS {
        let facts: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let cases = facts["cases"].as_array().unwrap();
        assert!(!cases.is_empty(), "{path} has no sentence to check");
        for case in cases {
            let (sentence, right) = (
                case["tokens"].as_str().unwrap(),
                case.get("lr").filter(|_| lr).unwrap_or(&case["lalr"]),
            );
            check(run(sentence), right, &format!("{path}: {sentence}"));
            sentences += 1;
        }
    }
    assert!(sentences > 0, "no sentence was checked");
    println!("{sentences} sentences of {} grammars agree with the corpus", GRAMMARS.len());
}

fn check(outcome: Result<Vec<u64>, msta::Error>, right: &Value, context: &str) {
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
