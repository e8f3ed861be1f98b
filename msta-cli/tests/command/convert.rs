//! `msta convert`.

use crate::*;

/// Converts, and checks that the macro has nothing to say about the result.
pub fn converted(grammar: &Path, options: &[&str]) -> (String, PathBuf) {
    let rust = msta("convert", grammar, options).output();
    let path = file("converted.rs", &rust);
    assert_eq!(json(&path, &[])["diagnostics"], Value::Array(Vec::new()), "{rust}");
    (rust, path)
}

#[test]
fn the_parser_stays_the_same() {
    for name in ["posix.y", "bison.y", "patterns.y", "scanner.y"] {
        assert_eq!(
            counts(&converted(&sample(name), &[]).1, &[]),
            counts(&sample(name), &[]),
            "{name}"
        );
    }
}

#[test]
fn an_optional_action_stays_in_mid_rule() {
    let grammar = yacc("%% s : { x }? 'a' { x }? 'b' ;");
    assert_eq!(counts(&converted(&grammar, &[]).1, &[]), counts(&grammar, &[]));
}

#[test]
fn a_string_stays_out_of_ranges() {
    let (_, path) = converted(&yacc("%token LAST 300 %% s : 'a' - LAST \"word\" ;"), &[]);
    msta("try", &path, &["a", "word"]).output();
    msta("try", &path, &["word", "word"]).fails(1, "unexpected `word`");
}

#[test]
fn directives_are_set_as_needed() {
    let (rust, _) =
        converted(&yacc(&format!("%token SPARE %left SPARE %expect 7 {AMBIGUOUS}")), &[]);
    assert_has(&rust, "    %yacc\n    %expect 1\n    %allow unused_tokens\n");
    assert_has(&converted(&yacc(NEEDS_LR), &[]).0, "%expect-rr 2");
    let (rust, _) = converted(&yacc(NEEDS_LR), &["--lr", "--la", "3"]);
    assert_has(&rust, "    %lr\n    %la 3\n\n");
}

#[test]
fn a_glr_grammar_follows_every_choice() {
    let (rust, path) = converted(&yacc(&format!("%glr-parser %expect-rr 1 {NEEDS_TWO}")), &[]);
    assert_has(&rust, "%la *");
    msta("try", &path, &["A B D"]).output();
    let ambiguous = yacc(&format!("%glr-parser {AMBIGUOUS}"));
    msta("convert", &ambiguous, &[]).warns("`%la *` leaves conflicts");
}

#[test]
fn awkward_tokens_stay_apart() {
    let text = r#"%token PLUS a.b a_b crate _ X "x" %token X "ex" %token '-' "minus" %token error
        %% s : PLUS '+' "+" a.b a_b crate _ "x" "ex" '-' "minus" '\0' "1" "" '\377' "\"" ;"#;
    let (rust, _) = converted(&yacc(text), &[]);
    assert_has(
        &rust,
        r#": PLUS PLUS_2 "+" a_b_2 a_b crate_2 __2 "x" X MINUS "minus" '\0' "1" "" 'ÿ' "\"""#,
    );
}

#[test]
fn no_action_breaks_out_of_its_comment() {
    let text = "%% s : 'a' { f(\"*/ }\"); } | 'b' { g(\"/*\"); } | 'c' { x /} \
                | 'd' {\n\t/// \u{202e}\n} | 'e' { } ;";
    let (rust, path) = converted(&yacc(text), &[]);
    assert_has(&rust, "// f(\"*/ }\");\n");
    assert!(rust.is_ascii(), "{rust}");
    assert_eq!(counts(&path, &[])[0], 5);
}

#[test]
fn a_faulty_grammar_writes_nothing() {
    let grammar = yacc("%% s : t ;");
    let target = grammar.with_extension("rs");
    msta("convert", &grammar, &["-o", target.to_str().unwrap()])
        .fails(1, "no token or rule named `t`");
    assert!(!target.exists());
}
