//! What is said of notation that is wrong, or that does not mean what it seems to.

use msta_core::diagnostic::{Diagnostic, Lint, Severity};
use msta_core::{pipeline, syntax};

fn diagnostics(grammar: &str) -> Vec<Diagnostic> {
    let parsed = syntax::parse(format!("struct P; {grammar}").parse().unwrap());
    pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ()).diagnostics
}

#[track_caller]
fn only(grammar: &str) -> Diagnostic {
    let mut found = diagnostics(grammar);
    assert_eq!(found.len(), 1, "{grammar}: {found:#?}");
    found.remove(0)
}

#[track_caller]
fn assert_silent(grammar: &str) {
    assert_eq!(diagnostics(grammar), [], "{grammar}");
}

/// The grammar draws this one warning, and none with `%allow`.
#[track_caller]
fn assert_warns(grammar: &str, lint: Lint, message: &str) {
    let warning = only(grammar);
    assert_eq!((warning.severity, warning.message.as_str()), (Severity::Warning(lint), message));
    assert_silent(&format!("%allow {} {grammar}", lint.name()));
}

#[test]
fn recovery_needs_an_error_rule() {
    let message = "`%recovery` has no effect, because no rule has the token `error`";
    for method in ["yacc", "local", "minimal"] {
        assert_warns(&format!("%recovery {method} %% s : 'a'"), Lint::UselessRecovery, message);
        assert_silent(&format!("%recovery {method} %% s : ('a' | error ';')*"));
    }
}

#[test]
fn a_second_string_is_no_part_of_a_pattern() {
    let message = "this string is not a part of the pattern of `FLOAT`";
    let float = r#"%token FLOAT = r"[0-9]+" r"\.[0-9]+""#;
    assert_warns(&format!("{float} %% s : FLOAT"), Lint::RawLiterals, message);
    let in_mode = format!("%token '<' %push m %mode m {{ {float} }} %% s : '<' FLOAT");
    assert_warns(&in_mode, Lint::RawLiterals, message);
    assert_silent(r#"%token ID = r"[a-z]+" r"\" %% s : ID r"\""#);
}

#[test]
fn a_raw_string_in_a_rule_is_no_regular_expression() {
    for pattern in [r#"r"[a-z]""#, r#"r"\d+""#, r#"r"[ab]*""#] {
        let message = format!("`{pattern}` is literal text here, and no regular expression");
        for setting in ["", "%scanner <u8>"] {
            assert_warns(&format!("{setting} %% s : {pattern}"), Lint::RawLiterals, &message);
        }
    }
    assert_silent(r##"%% s : r"\begin" r"\delta" r#"""# r"[]" "[a-z]+""##);
}

#[test]
fn parameters_have_different_names() {
    let grammar = "%% s : pair<'a', 'b'> pair<'b', 'a'> ; pair<X, X> : X X";
    assert_warns(grammar, Lint::DuplicateParameters, "`pair` has two parameters named `X`");
}

#[test]
fn a_keyword_in_any_case_keeps_its_usual_spellings() {
    for (grammar, message) in [
        (
            r#"%token ID = r"[A-Za-z]+" %token "select" = r"(?i)select" %% s : "select" ID"#,
            r#"the text `select` is read as `ID`, and not as `"select"`"#,
        ),
        (
            r#"%token SELECT = r"(?i)select" %% s : SELECT "select""#,
            r#"the text `select` is read as `"select"`, and not as `SELECT`"#,
        ),
        (
            r#"%input bytes %token ID = r"[A-Z]+" %token IF = r"[Ii][Ff]" %% s : IF ID"#,
            "the text `IF` is read as `ID`, and not as `IF`",
        ),
        (
            r#"%token FLAG = r"(?i)yes|no(ne)?" %% s : FLAG "none""#,
            r#"the text `none` is read as `"none"`, and not as `FLAG`"#,
        ),
    ] {
        assert_warns(grammar, Lint::ShadowedKeywords, message);
    }
    assert_silent(r#"%token IF = r"(?i)if" %token ID = r"(?i)[a-z]+" %% s : IF ID "a""#);
    assert_silent(r#"%token IF = "if" %token IF = r"(?i)if" %% s : IF"#);
}

#[test]
fn each_method_of_yy_is_refused_wherever_it_does_not_exist() {
    const CONTROLS: &str = "accept error errok clearin recovering error_count deeper_error_try";
    let all = format!("{CONTROLS} text slice emit rest advance peek peek_text peek_token missing");
    for (grammar, existing) in [
        ("%% s : 'a' { CALL }", format!("{CONTROLS} text slice")),
        ("%% s : 'a' { CALL } 'b'", format!("{CONTROLS} text slice")),
        ("%scanner <u8> %% s : 'a' { CALL }", format!("{CONTROLS} text slice emit")),
        ("%input enum T %token A %% s : A { CALL }", CONTROLS.to_owned()),
        ("%skip ' ' => { CALL } %% s : 'a'", "text slice rest advance".to_owned()),
        // There is no `yy` here, so an unknown method is taken to be that of something else.
        ("%input <u8> %token A = 1 => { CALL } %% s : A", "missing".to_owned()),
        ("%% s : 'a' %if { CALL } | 'a'", "peek peek_text".to_owned()),
        ("%input enum T %token A %% s : A %if { CALL } | A", "peek peek_token".to_owned()),
    ] {
        for method in all.split(' ') {
            let grammar = grammar.replace("CALL", &format!("println!(\"{{}}\", yy.{method}())"));
            if existing.split(' ').any(|name| name == method) {
                assert_silent(&grammar);
            } else {
                let error = only(&grammar);
                assert!(error.is_error() && error.message.contains(method), "{error:?}");
            }
        }
    }
}

#[test]
fn a_peeked_token_is_not_compared_with_a_bare_literal() {
    let grammar = |guard: &str| format!("%% s : 'a' %if {{ {guard} }} | 'a'");
    for guard in [
        "yy.peek(0) == 'a'",
        "true && yy.peek(0) != 'a'",
        "matches!(yy.peek(0), 'a' | 'b')",
        "match yy.peek(0) { 'a' => true, _ => false }",
    ] {
        assert_eq!(only(&grammar(guard)).helps, ["write `token!('a')`"], "{guard}");
    }
    assert_silent(&grammar("yy.peek(0) == token!('a') && test(yy.peek(0), 'a')"));
    assert_silent(&grammar("if token!('a') == yy.peek(0) { 1 } else { 2 } == 1"));
}

#[test]
fn a_count_in_braces_is_refused_where_no_number_is_wanted() {
    for rule in ["s : 'a'{6}", "s : 'a'{6} 'b'", "s -> Vec<u8> : 'a'{6}", "s -> u8 : 'a'{2,}"] {
        assert!(only(&format!("%% {rule}")).message.contains("not a count"), "{rule}");
    }
}

#[test]
fn a_value_is_refused_only_if_no_alias_could_make_it_fit() {
    let grammar = |rule: &str| format!(r#"%token A = r"a+" %% {rule}"#);
    for rule in [
        "s -> (K, V) : A A A",
        "s -> (Map<K, V>, fn(K, V) -> V, [u8; 1 << 2]) : A A",
        "s -> (K,) : A",
        "s -> &'input str : A A",
        "s -> [u8; 2] : A { [0; 2] } | '(' ')'",
        "s -> E : A s A | A",
        "s : <(K, V)>(A A A)",
    ] {
        assert!(only(&grammar(rule)).message.contains("must yield"), "{rule}");
    }
    for rule in ["s -> (K, V,) : A A", "s -> (K) : A A", "s -> Map<K, V> : A A A | '(' ')'"] {
        assert_silent(&grammar(rule));
    }
}
