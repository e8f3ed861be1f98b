//! Which cases of `[p]` and `p*` are written out, and what is said of the conflicts that remain.

use msta_core::diagnostic::Diagnostic;
use msta_core::pipeline::{self, Compiled};
use msta_core::syntax;

/// An alternative of `s` with a conflict that writing out removes, and its rival.
const LABEL: &str = "ID ['!'] ':' ID | ID ':' ':'";

fn compile(grammar: &str) -> Compiled {
    let tokens = r#"%token ID = r"[a-z]+" %token NUM = r"[0-9]+" %allow unused_tokens"#;
    let parsed = syntax::parse(format!("struct P; {tokens} {grammar}").parse().unwrap());
    pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ())
}

/// The symbols of each copy in a grammar that has nothing to report.
#[track_caller]
fn cases(grammar: &str) -> Vec<String> {
    let Compiled { grammar, diagnostics, .. } = compile(grammar);
    assert_eq!(diagnostics, []);
    let copies = grammar.productions.iter().filter(|production| production.case.is_some());
    copies.map(|production| grammar.spell(&production.symbols)).collect()
}

#[track_caller]
fn only(grammar: &str) -> Diagnostic {
    let mut found = compile(grammar).diagnostics;
    assert_eq!(found.len(), 1, "{found:#?}");
    found.remove(0)
}

#[test]
fn only_the_uses_in_a_conflict_are_written_out() {
    let grammar = "%% s : ['-'] ['+'] ID ['-'] ';' | ID '?' | NUM ['-'] ';'";
    assert_eq!(cases(grammar), ["'-' ['+'] ID ['-'] ';'", "'+' ID ['-'] ';'", "ID ['-'] ';'"]);
}

#[test]
fn a_grammar_that_compiles_without_it_is_left_alone() {
    for declaration in ["%la 2", "%la *", "%expect 1"] {
        assert_eq!(cases(&format!("{declaration} %% s : {LABEL}")), [""; 0]);
    }
}

#[test]
fn the_dangling_else_gets_the_usual_advice() {
    let grammar = r#"%% stmt : "if" ID "then" stmt ["else" stmt] | ID"#;
    let error = only(grammar);
    assert!(error.helps[0].ends_with(r#"declare `%right "then" "else"`"#), "{error:#?}");
    assert!(error.notes[0].contains(r#"finish `stmt : "if" ID "then" stmt ["else" stmt]`"#));
    assert_eq!(cases(&format!(r#"%right "then" "else" {grammar}"#)).len(), 2);
}

#[test]
fn a_real_conflict_is_reported_alone_and_as_it_was_written() {
    for (real, quoted) in [("NUM* NUM*", "`NUM*`"), ("'(' [NUM] [NUM] ')'", "`[NUM]`")] {
        let error = only(&format!("%% s : {LABEL} | {real}"));
        assert_eq!(error.message, "ambiguous grammar: shift/reduce conflict on NUM");
        assert!(error.notes[0].contains(&format!("take {quoted} as empty")), "{error:#?}");
    }
}

#[test]
fn copies_do_not_repeat_an_error() {
    let error = only("%% s : t ',' | ID '?' | ['-'] ID NUM ',' ; t : ['-'] ID NUM");
    assert!(error.message.starts_with("ambiguous grammar"), "{error:#?}");
}

#[test]
fn expect_counts_what_is_left() {
    let grammar = format!("%% s : {LABEL} | e ; e : '-' e | '-' e '~' | NUM");
    assert!(only(&grammar).helps.last().unwrap().ends_with("`%expect 1`"));
    assert_eq!(cases(&format!("%expect 1 {grammar}")).len(), 2);
}

#[test]
fn inlining_is_tried_with_the_cases_written_out() {
    let grammar =
        format!("%% s : {LABEL} | '(' t ; t : a list '!' | ID list '?' ; a : ID ; list : NUM+");
    assert!(only(&grammar).helps[0].ends_with("declare `%inline a`"));
    assert_eq!(cases(&format!("%inline a {grammar}")).len(), 2);
}

#[test]
fn a_copy_draws_no_warning() {
    // The `%prec` and the guard decide nothing where the option is there.
    let marked = "%nonassoc LOW %nonassoc '!' %% s : '-' s ['!'] %prec LOW | ID";
    let guarded = "%% s : ID ['!'] %if { true } | ID";
    // Precedence never lets the parser take the option.
    let overruled = "%left '-' '!' %% s : t '!' | ID '?' ; t : '-' ID ['!']";
    for grammar in [marked, guarded, overruled] {
        assert_eq!(cases(grammar).len(), 2);
    }
}

#[test]
fn an_option_that_another_rule_looks_past_stays_on_the_stack() {
    let error = only("%% s : ID ['!'] ':' t | ID ':' ':' ; t : NUM { let _ = $-2; }");
    assert!(error.helps[0].ends_with("declare `%la 2`"), "{error:#?}");
}

#[test]
fn the_rounds_and_the_copies_are_bounded() {
    let chain = |count: usize| {
        let options: String = (0..count).map(|index| format!(r#"["o{index}"] "#)).collect();
        format!("%% s : {options} ID ';' | ID '?'")
    };
    assert_eq!(cases(&chain(24)).len(), 25);
    assert!(only(&chain(25)).helps[0].ends_with("declare `%la 2`"));
    // Here each option doubles the copies.
    let steps: String = (0..12).map(|index| format!(r#"["o{index}"] ID "#)).collect();
    let rival = steps.replace('[', "[NUM ");
    let compiled = compile(&format!("%% s : {steps} '!' | {steps} '?' | {rival} ';'"));
    assert!(compiled.grammar.productions.len() < 300);
}
