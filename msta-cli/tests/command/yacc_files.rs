//! What is made of yacc, Bison and MSTA files. Counts for files that Bison reads are Bison 3.8's.

use crate::*;

/// The productions, as the report lists them.
pub fn rules(text: &str) -> Vec<String> {
    let report = msta("report", &yacc(text), &[]).output();
    let list = report.split_once("Rules\n\n").unwrap().1.split_once("\n\n").unwrap().0;
    list.lines().map(|line| line[7..].to_owned()).collect()
}

#[track_caller]
pub fn assert_refused(text: &str, message: &str) {
    msta("check", &yacc(text), &[]).fails(1, message);
}

#[test]
fn samples_are_read() {
    assert_eq!(counts(&sample("posix.y"), &["--posix"]), [13, 27, 1, 0]);
    assert_eq!(counts(&sample("bison.y"), &[]), [12, 23, 0, 0]);
    assert_eq!(json(&sample("patterns.y"), &[])["lookahead"], 2);
    for name in ["bison.y", "patterns.y", "scanner.y"] {
        assert_eq!(json(&sample(name), &[])["diagnostics"], Value::Array(Vec::new()));
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = std::fs::read_to_string(sample("bison.y")).unwrap();
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let variants: [Vec<u8>; 10] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("\n%", "\n\x0c\n%").into(),
        format!("{text}\x1a").into(),
        text.chars().map(|each| each as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        marked.chars().flat_map(|each| u32::from(each).to_le_bytes()).collect(),
    ];
    let clean = msta("convert", &sample("bison.y"), &[]).output();
    for bytes in variants {
        assert_eq!(msta("convert", &file("bison.y", bytes), &[]).output(), clean);
    }
}

#[test]
fn code_may_hide_braces() {
    let actions = [
        r#"R"x(" })x";"#,
        "n = 1'000; { c = 'x'; }",
        "\n#error can't\n",
        "// \\\n }\n",
        "\"\\\n}\"",
        "u8'}'",
    ];
    for action in actions {
        assert_eq!(rules(&format!("%%\ns : 'a' {{ {action} }} | 'b' ;")), ["s : 'a'", "s : 'b'"]);
    }
}

#[test]
fn the_last_section_is_not_read() {
    assert_eq!(rules("%% s : 'a' %% } ' \" /*"), ["s : 'a'"]);
}

#[test]
fn escapes_name_the_same_token() {
    assert_eq!(
        rules(r"%% s : 'A' '\101' '\x41' '\u0041' '\n' '\12' ;"),
        [r"s : 'A' 'A' 'A' 'A' '\n' '\n'"]
    );
}

#[test]
fn every_action_but_the_last_is_a_rule() {
    let expected = ["{action 1} : %empty", "{action 2} : %empty", "s : {action 1} 'a' {action 2}"];
    assert_eq!(rules("%% s : {x} 'a' {x} {x} ;"), expected);
}

#[test]
fn brackets_are_a_reference_or_an_option() {
    assert_eq!(rules("%token A B %% s : A[B] ;"), ["s : A"]);
    assert_eq!(rules("%token A %% s [whole] : A [first] { $first; } ;"), ["s : A"]);
    assert_eq!(rules("%token A B %% s : A [B] ;")[2], "s : A [B]");
    assert_eq!(rules("%token A B %% s : A[B] A+ ;")[4], "s : A [B] A+");
    assert_refused("%token A %% s : A [misspelt] A+ ;", "no token or rule named `misspelt`");
}

#[test]
fn a_dash_is_in_a_name_or_makes_a_range() {
    assert_eq!(rules("%token A B A-B %% s : A-B ;"), ["s : A-B"]);
    assert_eq!(rules("%token A B C %% s : A-C ;")[..3], ["A-C : A", "A-C : B", "A-C : C"]);
}

#[test]
fn a_range_holds_the_literals_of_later_rules() {
    let grammar = yacc("%token LAST 300 %% s : 'a' - LAST t ; t : 'z' ;");
    msta("try", &grammar, &["z", "z"]).output();
}

#[test]
fn precedence_follows_the_dialect() {
    // The last token of the first alternative has no precedence, and the one before it has.
    let shift_reduce = |directive: &str, last: &str| {
        counts(&yacc(&format!("{directive} %left '+' %% e : e '+' '!' e | {last} ;")), &[])[2]
    };
    assert_eq!(shift_reduce("", "'n'"), 1);
    assert_eq!(shift_reduce("%la 2 %lr", "'n'"), 1);
    assert_eq!(shift_reduce("", "'n'+"), 0);
    assert_eq!(shift_reduce("%local {}", "'n'"), 0);
    assert_eq!(shift_reduce("%yacc", "'n'+"), 1);
}

#[test]
fn bisons_directives_that_change_the_parser_are_followed() {
    let with = |directive: &str, text: &str| counts(&yacc(&format!("{directive}\n{text}")), &[]);
    assert_eq!(with("%define lr.type ielr", NEEDS_LR), [6, 15, 0, 0]);
    assert_eq!(with("%define lr.type \"canonical-lr\"", NEEDS_LR)[3], 0);
    assert_eq!(with("%define lr.type lalr", NEEDS_LR)[3], 2);
    let sums = "%left '+' '*' %% e : e '+' e %prec '+' | e '*' e | 'n' ;";
    assert_eq!(with("%no-default-prec", sums), [3, 8, 2, 0]);
    assert_eq!(with("%no-default-prec %default-prec", sums), [3, 8, 0, 0]);
    let glr = "%% e : e e %dprec 1 %merge <join> %expect 1 | 'n' %expect-rr 0 ;";
    assert_eq!(with("%glr-parser", glr), [2, 5, 1, 0]);
}

#[test]
fn what_bison_warns_of_is_a_warning() {
    let warned = |text: &str, message: &str| {
        msta("check", &yacc(text), &[]).warns(message);
        counts(&yacc(text), &[])
    };
    assert_eq!(warned("%% s : 'a' %prec NONE ;", "`NONE` is not declared"), [1, 4, 0, 0]);
    assert_eq!(warned("%% s : 'a' ; t : t t | 'b' ;", "`t` is never used"), [3, 4, 0, 0]);
    let endless = "%% s : t ; t : t {x} 'b' ; s : 'a' ;";
    assert_eq!(warned(endless, "`t` matches no input"), [4, 4, 0, 0]);
    assert_eq!(warned("%token END 0 \"eof\" %% s : 'a' \"eof\" ;", "end of input"), [1, 5, 0, 0]);
    assert_eq!(warned("%% s : 'a' YYEOF ;", "end of input"), [1, 5, 0, 0]);
    assert_refused("%% s : s 'a' ;", "`s` matches no input");
    assert_refused("%% s : 'a' | t ; t : t u ;", "no token or rule named `u`");
}

#[test]
fn posix_refuses_each_extension() {
    let cases = [
        ("%expect 0 %% s : 'a' ;", "`%expect`"),
        ("%% s : %empty ;", "`%empty`"),
        ("%% s : 'a' %la 2 ;", "`%la`"),
        ("%% s : \"a\" ;", "a string"),
        ("%% s : 'a'[x] ;", "a named reference"),
        ("%% a-b : 'a' ;", "a dash in a name"),
        ("%% s : <t>{} 'a' ;", "a type in a rule"),
        ("%% s : 'a' = { } ;", "`=` before an action"),
        ("%% s : 'a'* ;", "`*` in a rule"),
        ("%% s : ['a'] ;", "`[` in a rule"),
        ("%% s : 'a'@x ;", "`@` in a rule"),
        ("%% s : %?{ x } 'a' ;", "a predicate"),
        ("%% s : A ; %token A", "a declaration among the rules"),
        ("%% s : 'a' ; %{ %}", "a declaration among the rules"),
        ("%token A 0x101 %% s : A ;", "a hexadecimal number"),
        ("%left , %% s : 'a' ;", "a declaration with no symbol"),
        ("%< 'a' %% s : 'a' ;", "`%<`"),
        ("%TOKEN A %% s : A ;", "`%TOKEN`"),
        (r"\token A %% s : A ;", "a backslash in place of `%`"),
        (r"%\ s : 'a' ;", "a backslash in place of `%`"),
        ("%% a$ : 'a' ;", "a `$` in a name"),
        ("%% s : '<=' ;", "a literal of several characters"),
        ("%% s : 'a' {}; 'b' ;", "a `;` inside an alternative"),
        ("%start s t %% s : 'a' ; t : 'b' ;", "a second start symbol"),
        ("%start s %start t %% s : 'a' ; t : 'b' ;", "a second start symbol"),
    ];
    for (text, what) in cases {
        msta("check", &yacc(text), &[]).output();
        msta("check", &yacc(text), &["--posix"]).fails(1, &format!("{what} is not POSIX yacc"));
    }
    msta("check", &yacc("%start s %token A B 257; %% s : A B ;"), &["--posix"]).output();
}

#[test]
fn mistakes_are_named() {
    let cases = [
        ("", "expected `%%` before the rules"),
        ("s : 'a' ;", "expected `%%` before the rules"),
        ("%%", "no rule to start from"),
        ("%lefft 'a' %% s : 'a' ;", "did you mean `%left`?"),
        ("%% s : 'a' { ;", "this `{` is never closed"),
        ("%{ %% s : ;", "has no `%}`"),
        ("%% /* s : ;", "this comment is never closed"),
        ("%% s : 'a ;\n", "this quote is not closed"),
        ("%token <a X %% s : ;", "has no `>`"),
        ("%% s : '' ;", "holds one character"),
        ("%scanner %% s : 'ab' ;", "holds one character"),
        ("%token <a X\n%left '>' %% s : ;", "has no `>`"),
        ("%% s : %? 'a' ;", "expected `{` after this `%?`"),
        ("%% s : a- ;", "no token or rule named `a-`"),
        (r"%% s : '\q' ;", "an escape that C does not know"),
        ("%% s : 'a' %empty ;", "is not empty"),
        ("%% s : 'a' %prek X ;", "did you mean `%prec`?"),
        ("%% s : ('a' ;", "has no `)`"),
        ("%% s : 'a' / ;", "a separator after it"),
        ("%expect 99999999999 %% s : ;", "fits in 32 bits"),
        ("%% s : § ;", "has no meaning"),
    ];
    cases.iter().for_each(|(text, message)| assert_refused(text, message));
    let several = json(&yacc("%bogus 1\n%%\ns : ) ;\nt : 'a' %prec ;"), &[]);
    assert_eq!(several["diagnostics"].as_array().unwrap().len(), 3);
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |open: &str, close: &str, depth: usize| {
        format!("%% s : {} 'a' {} ;", open.repeat(depth), close.repeat(depth))
    };
    assert_refused(&nested("(", ")", 100_000), "nested more than 100 levels deep");
    assert_refused(&nested("['b' ", "]", 51), "nested more than 100 levels deep");
    let deepest = yacc(&nested("('b' ", ")", 100));
    msta("report", &deepest, &["--html"]).output();
    msta("convert", &deepest, &[]).output();
    // Code is only counted through.
    msta("check", &yacc(&nested("{", "}", 100_000)), &[]).output();
}
