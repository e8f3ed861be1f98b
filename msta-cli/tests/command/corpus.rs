//! Reads every grammar of the corpus that `MSTA_CORPUS` names.

use crate::*;

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn counts_are_those_of_the_corpus() {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    let files =
        ["real", "lookahead"].map(|folder| Path::new(&corpus).join(folder).read_dir().unwrap());
    let paths = files.into_iter().flatten().map(|entry| entry.unwrap().path());
    let grammars: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "y")).collect();
    assert!(!grammars.is_empty());
    for path in grammars {
        let facts = std::fs::read(path.with_extension("json")).unwrap();
        let facts: Value = serde_json::from_slice(&facts).unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        let (found, wanted) = match facts.get("lalr") {
            // The conflicts are accepted with `%expect`, because explaining them would take long.
            Some(lalr) => {
                let expects = format!(
                    "%expect {} %expect-rr {}",
                    lalr["shift_reduce"], lalr["reduce_reduce"]
                );
                (json(&yacc(&format!("{expects}\n{text}")), &[]), lalr.clone())
            }
            None => {
                let depth = &facts["lookahead"];
                let wanted =
                    serde_json::json!({"lookahead": depth, "shift_reduce": 0, "reduce_reduce": 0});
                (json(&path, &[]), wanted)
            }
        };
        assert_eq!(found["rules"], facts["rules"], "{}", path.display());
        for (key, value) in wanted.as_object().unwrap() {
            assert_eq!(&found[key], value, "{key} of {}", path.display());
        }
    }
}
