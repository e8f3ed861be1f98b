//! What only one of Bison, byacc and MSTA accepts, through every subcommand.
//!
//! The counts are those of Bison 3.8 where it reads the file. Otherwise they are byacc's, without
//! its rule for `$accept` and with the state after the end of input.

use crate::convert::converted;
use crate::yacc_files::{assert_refused, rules};
use crate::*;

/// Checks the numbers of rules and states, and that the file and its conversion take `sentence`.
/// Returns the messages of `check`.
#[track_caller]
fn accepted(text: &str, size: [u64; 2], sentence: &str) -> String {
    let grammar = yacc(text);
    let run = msta("check", &grammar, &[]);
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(counts(&grammar, &[])[..2], size, "{text}");
    msta("report", &grammar, &["--full"]).output();
    msta("report", &grammar, &["--html"]).output();
    let (_, conversion) = converted(&grammar, &[]);
    assert_eq!(counts(&conversion, &[])[1..], counts(&grammar, &[])[1..], "{text}");
    for path in [grammar, conversion] {
        msta("try", &path, &["--", sentence]).output();
    }
    run.err
}

#[track_caller]
fn assert_silent(text: &str, size: [u64; 2], sentence: &str) {
    assert_eq!(accepted(text, size, sentence), "");
}

#[track_caller]
fn assert_warned(text: &str, size: [u64; 2], sentence: &str, warning: &str) {
    assert_has(&accepted(text, size, sentence), warning);
}

#[test]
fn a_scanner_may_expect_its_longer_matches() {
    let words = |directives: &str, letter: &str| {
        format!("%scanner {directives} %% s : | s id ; id : l | id l ; l : {letter} ;")
    };
    for directives in ["", "%expect 0", "%expect 1", "%expect 1 %la 2", "%expect 1 %la *"] {
        assert_silent(&words(directives, "'a'"), [5, 7], "aa");
    }
    // MSTA has a token for each character, where msta has one for the whole class.
    assert_silent(&words("%expect 26", "'a'-'z'"), [6, 8], "xy");
    assert_refused(&words("%expect 1", "'a'-'z'"), "declare `%expect 26`, or remove it");
    assert_refused("%scanner %expect 1 %% s : 'a' ;", "has 0 shift/reduce conflicts");
    // A tie that lookahead decides is no conflict.
    let dots = "%% s : | s t ; t : '1' | '1' '.' '2' | '.' '.' ;";
    msta("check", &yacc(&format!("%scanner %expect 1 {dots}")), &[]).output();
    assert_refused(&format!("%scanner %expect 1 %la 2 {dots}"), "has 0 shift/reduce conflicts");
}

#[test]
fn the_macro_counts_longer_matches_too() {
    msta::grammar! {
        struct Words;
        %scanner <&'input str>
        %expect 26
        %%
        s : %empty | s word { yy.emit(yy.slice(@2)) } | s ' ' ;
        word : 'a'-'z' {} | word 'a'-'z' {} ;
    }
    let words: Vec<&str> = Words.scan("ab c").map(|item| item.unwrap().0).collect();
    assert_eq!(words, ["ab", "c"]);
}

#[test]
fn an_alias_stays_with_its_first_token() {
    let text = r#"%token A "x" B "x" %% s : B | "x" 'c' ;"#;
    assert_warned(text, [2, 6], "A c", r#""x" already stands for `A`"#);
    assert_eq!(rules(text), ["s : B", "s : A 'c'"]);
    let twice = r#"%token A "x" %token A "y" %% s : "x" "y" ;"#;
    assert_warned(twice, [1, 5], "A A", "`A` has another spelling already");
    assert_silent(r#"%token 'A' "x" %token '\101' "x" %% s : "x" ;"#, [1, 4], "x");
}

#[test]
fn an_alias_of_error_is_converted() {
    for name in ["YYerror", "error"] {
        let text = format!(r#"%token {name} "oops" %left "oops" %% s : 'a' | "oops" ';' ;"#);
        assert_warned(&text, [2, 6], "a", "where Bison takes it for a token of its own");
        assert_has(&converted(&yacc(&text), &[]).0, "| error ';'");
    }
}

#[test]
fn a_start_symbol_may_be_named_twice() {
    for starts in ["%start e %start e", "%start e e", "%scanner %start e %start e"] {
        assert_warned(&format!("{starts} %% e : 'a' ;"), [1, 4], "a", "is a start symbol already");
    }
    let scanner = "%scanner %start e %start f %% f : 'b' ; e : 'a' f ;";
    assert_warned(scanner, [2, 6], "ab", "has one start symbol");
}

#[test]
fn a_tag_holds_any_type() {
    for tag in ["<[u8; 4]>", "<a%b>", "<Vec<[u8;\n4]>>"] {
        assert_silent(&format!("%token {tag} A %% s : A ;"), [1, 4], "A");
    }
}

#[test]
fn a_name_may_end_in_a_dash_or_hold_a_dollar() {
    assert_silent(r#"%token a- "x" %% s : a- ;"#, [1, 4], "x");
    assert_silent("%% s : a- 'x' a-- a ; a- : 'a' ; a-- : 'b' ; a : 'c' ;", [4, 10], "a x b c");
    assert_silent("%% s : a$b[$x] $ ; a$b : 'a' ; $ : 'b' ;", [3, 7], "a b");
    for (range, tokens) in [("A- C", 3), ("A->C", 2), ("A-C", 3)] {
        assert_eq!(rules(&format!("%token A B C %% s : {range} ;")).len(), tokens + 1, "{range}");
    }
}

#[test]
fn a_nonterminal_without_rules_is_left_out() {
    let warning = "`n` matches no input: it has no rules";
    assert_warned("%nterm n %% s : 'a' | n 'b' ;", [2, 4], "a", warning);
    assert_warned("%nterm n %% s : 'a' | t ; t : n ;", [3, 4], "a", "`t` matches no input: each");
    assert_warned("%nterm n %% s : 'a' ;", [1, 4], "a", warning);
    assert_warned("%type <x> n %% s : 'a' ;", [1, 4], "a", "is no token and has no rules");
    assert_refused("%nterm n %% s : n ;", "no token or rule named `n`");
    assert_refused("%type <x> n %% s : 'a' | n ;", "no token or rule named `n`");
}

#[test]
fn a_cycle_that_nothing_reaches_is_only_unused() {
    let warning = "`t` is never used";
    assert_warned("%% s : 'a' ; t : t | 'b' ;", [3, 4], "a", warning);
    assert_warned("%% s : 'a' ; t : u | 'b' ; u : t ;", [4, 4], "a", warning);
    assert_warned("%% s : 'a' ; t : t t | ;", [3, 4], "a", warning);
    assert_warned("%% s : 'a' | t v ; t : t | 'b' ; v : v 'c' ;", [5, 4], "a", warning);
    assert_warned("%scanner %% s : 'a' ; t : t | 'b' ;", [3, 4], "a", warning);
    assert_refused("%% s : t ; t : t | 'a' ;", "can derive itself");
    // The search for examples and fixes must not run round the cycle.
    assert_refused(&format!("{AMBIGUOUS} t : t | t t | e | ;"), "ambiguous grammar");
}

#[test]
fn digraphs_are_braces_in_code() {
    let actions =
        ["<% x; }", "{ x; %>", "<% x; %>", "x <<% y", "%>", "%> {", "\"<%\"", "<%>", "f <%> x"];
    for action in actions {
        assert_silent(&format!("%% s : 'a' {{ {action} }} 'b' ;"), [2, 6], "a b");
    }
    assert_silent("%% s : { { %> } 'a' { <% } } ;", [2, 5], "a");
}

#[test]
fn a_predicate_is_an_action_with_a_warning() {
    let text = "%% s : %?{ x } 'a' | %? /* c */\n{ y } 'b' | 'c' %?{ z } ;";
    assert_warned(text, [5, 8], "b", "msta does not test this predicate");
}

#[test]
fn brackets_are_read_as_in_bison_if_no_other_pattern_is_there() {
    assert_silent("%token A %% e : A [left] A [right] { $$ = $left; } ;", [1, 5], "A A");
    let warning = "`[unused]` is read as Bison's named reference";
    assert_warned("%token A %% e : A [unused] ;", [1, 4], "A", warning);
    for sign_of_msta in ["| B*", "| [A]", "| A [A B]", "| A-B", "; %local {}"] {
        let text = format!("%token A B %% e : A [unused] {sign_of_msta} ;");
        assert_refused(&text, "no token or rule named `unused`");
    }
}

#[test]
fn an_option_that_bison_would_read_otherwise_is_pointed_out() {
    let with = |option: &str| format!("%% e : '(' f {option} ')' g ; f : 'f' ; g : 'g' ;");
    assert_warned(&with("[g]"), [5, 11], "( f g ) g", "the dialects differ here");
    assert_silent(&with("g?"), [5, 11], "( f g ) g");
    assert_silent(&format!("%local {{}} {}", with("[g]")), [5, 11], "( f g ) g");
    assert_silent(&with("[g]").replace("f [", "f["), [3, 9], "( f ) g");
}

#[test]
fn a_declaration_may_name_no_symbol() {
    for empty in ["%left ,", "%token", "%type <x>", "%right ; %nonassoc <x>"] {
        assert_warned(&format!("{empty} %% s : 'a' ;"), [1, 4], "a", "names no symbol");
    }
}

#[test]
fn old_spellings_of_directives_mean_the_same() {
    let with = |[token, nonassoc, left, right, mark, prec]: [&str; 6]| {
        format!(
            "{token} N {nonassoc} '<' {left} '+' {right} '^' {mark}
             e : e '<' e | e '+' e | e '^' e | '-' e {prec} '+' | N ;"
        )
    };
    let conversion = |text: &str| converted(&yacc(text), &[]).0;
    let usual = conversion(&with(["%token", "%nonassoc", "%left", "%right", "%%", "%prec"]));
    for spellings in [
        ["%0", "%2", "%<", "%>", "%%", "%="],
        ["%TOKEN", "%Binary", "%LEFT", "%Right", "%%", "%PREC"],
        [r"\{ int x; \} \term", r"\2", r"\left", r"\>", r"\\", r"\prec"],
    ] {
        assert_silent(&with(spellings), [5, 12], "N + N");
        assert_eq!(conversion(&with(spellings)), usual);
    }
}

#[test]
fn a_literal_in_single_quotes_may_be_long() {
    assert_silent("%left '<=' %% e : e '<=' e | 'n' ;", [2, 6], "n <= n");
    assert_silent(r#"%% s : '<=' "<=" '<' ;"#, [1, 6], "<= <= <");
    assert_eq!(rules("%token LE '<=' %% s : LE '<=' ;"), ["s : LE '<='"]);
}

#[test]
fn an_alternative_may_go_on_after_a_semicolon() {
    let warning = "the alternative goes on after this `;`";
    assert_warned("%% s : 'a' {x;}; 'b' ;", [2, 6], "a b", warning);
    assert_warned("%% s : 'a' ;; 'b' ;", [1, 5], "a b", warning);
    assert_warned("%% s : 'a' {x;}; {y;} ;", [2, 5], "a", warning);
    assert_warned("%left 'a' %% s : s 'a' s ; %prec 'a' | 'b' ;", [2, 6], "b a b", warning);
    assert_silent("%% s : 'a' {x;}; ('b' | 'c') ;", [4, 8], "a c");
    assert_eq!(rules("%% s : 'a' {x;}; / ',' ;"), rules("%% s : 'a' {x;} / ',' ;"));
    assert_silent("%% s : 'a' t {x;}; %la 2 t : 'b' ;", [2, 6], "a b");
}

#[test]
fn an_optional_error_is_no_named_reference() {
    assert_warned("%token A %% s : A [error] ;", [3, 6], "A", "read as MSTA's optional `error`");
}

#[test]
fn an_inlined_rule_that_matches_no_input_is_left_out() {
    assert_warned("%token A %inline u %% s : A | u ; u : u ;", [3, 4], "A", "`u` matches no input");
}
