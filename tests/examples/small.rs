//! The values and the errors of the smaller examples.

use crate::program::{errors, run, run_on, sample};

#[track_caller]
fn assert_prints(example: &str, sample_name: &str, lines: &[&str]) {
    assert_eq!(run_on(example, sample(sample_name)).unwrap().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn calc() {
    assert_eq!(run("calc", "let x = 2; -x * 3 + 1").unwrap(), "2\n-5\n");
    assert_eq!(
        run("calc", "8 - 2 - 1; 2 ^ 3 ^ 2; -2 ^ 2; (1 + 2) / 4").unwrap(),
        "5\n512\n-4\n0.75\n"
    );
    let report = "error: division by zero\n --> input:1:5\n  |\n1 | 1 + 2 / 0\n  |     ^^^^^\n";
    assert_eq!(run("calc", "1 + 2 / 0").unwrap_err(), report);
    assert!(run("calc", "1 + y").unwrap_err().starts_with("error: unknown variable\n"));
    assert!(run("calc", "1 +").unwrap_err().starts_with("error: unexpected end of input\n"));
}

#[test]
fn bnf() {
    let lines = [
        "sum → sum \"+\" product",
        "sum → product",
        "product → product \"×\" factor",
        "product → factor",
        "factor → sign number",
        "sign → \"-\"",
        "sign → ε",
    ];
    assert_prints("bnf", "sums.bnf", &lines);
    assert_eq!(errors("bnf", "a ::= b \"c\" ::= d"), ["1:13 unexpected `::=`"]);
}

#[test]
fn statements() {
    let lines = [
        "declare d as a.b<c>",
        "evaluate a.b < c",
        "declare tables as map<key, list<a.b>>[]",
        "choose by d",
        "  when x or y",
        "    set a to b",
        "    set z.f[i] to c",
        "  when z.f[i]",
        "  when 1",
        "    declare e as a.b<c>",
    ];
    assert_prints("statements", "statements.txt", &lines);
    assert_eq!(errors("statements", "a.b<c> 1;"), ["1:8 unexpected `1`"]);
    assert_eq!(errors("statements", "case x of 1: z.f[i] end"), ["1:21 unexpected `end`"]);
}

#[test]
fn interpolation() {
    let lines = ["Hello, DEAR WÖRLD!", "\"wörld\" has 5 letters, and costs $5 or ${5}"];
    assert_prints("interpolation", "greeting.txt", &lines);
    assert_eq!(run_on("interpolation", r#"print " let } # ""#).unwrap(), " let } # \n");
    assert_eq!(errors("interpolation", r#"print "a ${"b ${c}"}""#), ["1:17 unknown variable"]);
    assert!(errors("interpolation", r#"print "a ${"b"} c"#)[0].starts_with("1:7 "));
    let doubling = format!(r#"let a = "a" {}"#, r#"let a = "${a}${a}" "#.repeat(64));
    assert!(errors("interpolation", &doubling)[0].ends_with("is longer than 16777216 bytes"));
}

#[test]
fn logos_lexer() {
    let lines = [
        "name = \"café\"",
        "server.ports = [80, 443]",
        "server.tls.enabled = true",
        "server.retries = -1",
        "verbose = false",
    ];
    assert_prints("logos_lexer", "server.conf", &lines);
    assert_eq!(errors("logos_lexer", "a = 1\nb = ?"), ["2:5 invalid token"]);
    assert_eq!(errors("logos_lexer", "a { b = }"), ["1:9 unexpected '}'"]);
    let too_large = errors("logos_lexer", "a = 9223372036854775808");
    assert_eq!(too_large, ["1:5 number too large to fit in target type"]);
}

#[test]
fn arena() {
    let lines = ["(- (- a b) c)", "(+ (- (^ x 2)) (max 1 (* y (+ z 0.5))))"];
    assert_prints("arena", "formulas.txt", &lines);
    assert_eq!(errors("arena", "f(1,);"), ["1:5 unexpected `)`"]);
}

#[test]
fn oberon() {
    let outline = r#"module Trees
  import Out
  import Strings
  const Limit* = Integer(255)
  const Tab = Character('\t')
  const Scale = Real(150.0)
  const Whole = Real(2.0)
  const Title = String("it's")
  const Digits
  type Tree*
  type Node*
    var key-
    var left
    var right
  type Visitor*
  var sizes
  forward Log
  procedure Tree.Insert*
    var at
    procedure Leaf
      var leaf
  procedure Log
"#;
    assert_eq!(run_on("oberon", sample("Trees.Mod")).unwrap(), outline);
    for (module, error) in [
        ("MODULE M; END N.", "1:1 `M` ends with `END N`"),
        ("MODULE M; BEGIN x := END M.", "1:22 unexpected \"END\""),
        ("MODULE M; ? END M.", "1:11 invalid token `?`"),
        ("MODULE M; (* (* *) END M.", "1:26 unexpected end of input"),
        ("MODULE M; CONST c = 0D800X; END M.", "1:21 no character has this code"),
    ] {
        assert_eq!(errors("oberon", module), [error]);
    }
}
