//! `msta check` refuses what the macro refuses, and warns where it cannot see what the macro sees.

use crate::*;

/// The errors of a Rust file, over all its grammars.
fn errors(path: &Path) -> Vec<String> {
    let run = msta("check", path, &["--json"]);
    let mut errors = Vec::new();
    for line in run.out.lines() {
        let grammar: Value = serde_json::from_str(line).unwrap();
        let diagnostics = grammar["diagnostics"].as_array().unwrap().iter();
        let found = diagnostics.filter(|each| each["severity"] == "error");
        errors.extend(found.map(|each| each["message"].as_str().unwrap().to_owned()));
    }
    assert_eq!(run.status, i32::from(!errors.is_empty()), "{path:?}: {}", run.err);
    errors
}

/// Each file in `ui-tests` has what rustc prints for it in a `.stderr` file.
#[test]
fn the_errors_are_those_of_the_macro() {
    let ui_tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ui-tests");
    let mut compared = 0;
    for folder in ui_tests.read_dir().unwrap() {
        for entry in folder.unwrap().path().read_dir().unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|end| end == "rs") {
                let of_macro = std::fs::read_to_string(path.with_extension("stderr")).unwrap();
                for error in errors(&path) {
                    // What cannot be cut into tokens is rustc's to report, in its own words.
                    let is_lexical = error.starts_with("this is not Rust");
                    let words = if is_lexical { "unknown character escape" } else { &error };
                    assert_has(&of_macro, &format!("error: {words}"));
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 50, "only {compared} errors were compared");
}

/// The grammar has no conflict. But after each of its 260 first tokens, each of the 260 next ones
/// needs a lookahead decision of its own, and the tables cannot number them all.
#[test]
fn a_parser_that_is_too_large_for_the_tables_is_refused() {
    let tokens: Vec<String> = (0..260).map(|index| format!("T{index}")).collect();
    let uses: Vec<String> =
        tokens.iter().map(|token| format!("{token} (x t B | y t C | D {token})")).collect();
    let text = format!(
        "%la 3 %token B C D {} %%\ns : {} ;\nx : ; y : ; t : {} ;",
        tokens.join(" "),
        uses.join(" | "),
        tokens.join(" | ")
    );
    let rust = file("large.rs", format!("grammar! {{ struct P; %input enum Token {text} }}"));
    for grammar in [rust, yacc(&text)] {
        let run = msta("check", &grammar, &[]);
        assert_has(&run.out, "no conflicts");
        assert_has(&run.err, "65,534 codes");
        run.fails(1, "too large");
    }
}

#[test]
fn a_variable_of_macro_rules_is_pointed_out() {
    let text = "macro_rules! make { ($k:expr) => {
        msta::grammar! { struct Plain; %% s -> &'input str : 'a'@own { $own } ; }
        msta::grammar! { struct Template([u8; $k], [u8; $k]); %% s : 'a' ; }
    } }
    msta::grammar! { struct Outside; %% s -> &'input str : 'a'@k { $k } ; }";
    let path = file("template.rs", text);
    let run = msta("check", &path, &["--grammar", "Template"]);
    assert_has(&run.err, "warning: `$k` belongs to a `macro_rules!`");
    assert_eq!(run.err.matches("belongs to").count(), 1);
    assert_has(&run.output(), "1 rule, 4 states");
    for name in ["Plain", "Outside"] {
        let run = msta("check", &path, &["--grammar", name]);
        assert_eq!((run.status, &*run.err), (0, ""));
    }
}

#[test]
fn a_name_that_touches_a_literal_is_pointed_out() {
    let grammar = |rule| format!("grammar! {{ struct P; %token ID = r\"x\" %% s : {rule} ; }}");
    for rule in ["ID'+'", "(ID\"+\")*"] {
        msta("check", &file("prefix.rs", grammar(rule)), &[]).warns("refuse `ID` as a prefix");
    }
    assert_eq!(msta("check", &file("apart.rs", grammar("ID '+' b'-'")), &[]).err, "");
}
