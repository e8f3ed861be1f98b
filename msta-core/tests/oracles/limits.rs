//! Each stated limit gives an error in the right place, and nothing makes the driver loop.

use msta_core::interpreter::{Interpreter, Rejection};
use msta_core::{pipeline, syntax};
use msta_runtime::ErrorKind;

use crate::product::{Product, ids};

/// The first error in a grammar over tokens, with the line that it starts on.
fn first_error(body: &str) -> Option<(String, String)> {
    let opening = if body.starts_with("struct") {
        ""
    } else {
        "struct P; %input enum Token %token A B C D\n"
    };
    let text = format!("{opening}{body}");
    let parsed = syntax::parse(text.parse().unwrap());
    let checked = pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| {});
    let error = checked.diagnostics.iter().find(|diagnostic| diagnostic.is_error())?;
    let line = text.lines().nth(parsed.source.spans(error.origin).0.start().line - 1).unwrap();
    Some((format!("{} {}", error.message, error.notes.join(" ")), line.to_owned()))
}

/// The error must have `words` in it, and be on a line that starts with `blamed`.
#[track_caller]
fn refused(body: &str, words: &str, blamed: &str) {
    let (message, line) = first_error(body).expect("an error");
    assert!(message.contains(words) && line.starts_with(blamed), "{message}\non {line:.100}");
}

#[track_caller]
fn accepted(body: &str) {
    assert_eq!(first_error(body), None);
}

fn each(count: usize, joint: &str, spell: impl Fn(usize) -> String) -> String {
    (0..count).map(spell).collect::<Vec<_>>().join(joint)
}

#[test]
fn nesting() {
    let around =
        |open: &str, close: &str, depth| format!("{}A{}", open.repeat(depth), close.repeat(depth));
    let grammar = |pattern: String| format!("%% s : t ;\nt : {pattern} ;\nw<X> : X");
    accepted(&grammar(around("(B ", ")", 90)));
    for (open, close) in [("(B ", ")"), ("[B ", "]"), ("", "?"), ("w<", " >"), ("{", "}")] {
        refused(&grammar(around(open, close, 1000)), "100 levels", "t :");
    }
}

#[test]
fn long_types() {
    let ty = format!("{}u8{}", "Vec<".repeat(1000), " >".repeat(1000));
    refused(&format!("%type <{ty}> s %% s : A {{ }}"), "400 tokens", "%type");
    refused(&format!("struct P<T = {ty}>(T);\n%% s : 'a'"), "400 tokens", "struct");
    let doubled = format!("{}A{}", "two<".repeat(30), " >".repeat(30));
    refused(&format!("%% s : B\n| {doubled} ;\ntwo<X> -> (X, X) : X X"), "too large", "two<X>");
}

#[test]
fn numbers_in_settings() {
    accepted("%la 16 %recovery local(matches = 1000) %% s : A");
    refused("%la 17\n%% s : A", "16", "%la");
    refused("%recovery local(matches = 1001)\n%% s : A", "1000", "%recovery");
    refused("%max_depth 0\n%% s : A", "1", "%max_depth");
}

#[test]
fn sizes_of_the_grammar() {
    let tokens = each(10_000, " ", |index| format!("T{index}"));
    refused(&format!("%token {tokens}\n%% s : A"), "10000 tokens", "%token T0");
    refused(
        &format!("%% s : t ;\nt : {}", vec!["A"; 15_001].join("|")),
        "15000 alternatives",
        "t :",
    );
    accepted(&format!("%% s : t ;\nt : {}", "A ".repeat(250)));
    refused(&format!("%% s : t ;\nt : {}", "A ".repeat(251)), "250", "t :");
    refused("struct P; %% s : t ;\nt : 'a'-'€'", "256", "t :");
}

#[test]
fn expansions() {
    refused("%% s : w<A> ;\nw<X> : X | w<(X X)>", "does not end", "w<X>");
    refused(&format!("%inline t %% s : {} ;\nt : A | B", "t ".repeat(40)), "too large", "t :");
    let names = each(102, " ", |index| format!("t{index}"));
    let chain = each(101, "\n", |index| format!("t{index} : t{} ;", index + 1));
    refused(&format!("%inline {names} %% s : t0 ;\n{chain} t101 : A"), "100 deep", "t0 :");
}

/// Each `t` is alive until its own token comes, so every set of them is a state.
#[test]
fn states() {
    let (tokens, rules) =
        (each(16, " ", |index| format!("T{index}")), each(16, "|", |index| format!("t{index}")));
    let rule = |own: usize| {
        let others: String = (0..16)
            .filter(|&other| other != own)
            .map(|other| format!("| T{other} t{own} "))
            .collect();
        format!("t{own} : T{own} A {others};")
    };
    refused(
        &format!("%token {tokens} %% s : {rules} ;\n{}", each(16, "\n", rule)),
        "30000 states",
        "t",
    );
}

#[test]
fn transitions() {
    let tokens = each(3000, " ", |index| format!("T{index}"));
    let uses = each(3000, "|", |index| format!("T{index} t t t"));
    refused(
        &format!("%token {tokens} %%\ns : {uses} ;\nt : {}", tokens.replace(' ', "|")),
        "20000000 transitions",
        "s :",
    );
}

/// Every context needs its own copy of the long way to `x` and `y`.
#[test]
fn states_under_lr() {
    let (tokens, long) = (each(130, " ", |index| format!("T{index}")), "A ".repeat(240));
    let context = |own: usize| {
        each(8, "|", |bit| format!("T{own} {} U{bit}", if own >> bit & 1 == 0 { "x" } else { "y" }))
            + &format!("| T{own} x C | T{own} y D")
    };
    let bits = each(8, " ", |bit| format!("U{bit}"));
    let body = format!(
        "%lr %token {tokens} {bits} %% s : {} ;\nx : {long} ;\ny : {long}",
        each(130, "|", context)
    );
    refused(&body, "`%lr` makes several states", "x :");
}

#[test]
fn contenders_under_lr() {
    let grammar = |count| {
        let tokens = each(count, " ", |index| format!("T{index}"));
        let uses = each(count, "|", |index| format!("t{index} B T{index}"));
        let rules = each(count, "\n", |index| format!("t{index} : A ;"));
        format!("%lr %la 2 %token {tokens} %% s : {uses} ;\n{rules}")
    };
    accepted(&grammar(64));
    refused(&grammar(65), "64 alternatives", "t0 :");
}

#[test]
fn codes_in_the_tables() {
    let tokens = each(260, " ", |index| format!("T{index}"));
    let uses = each(260, "|", |index| format!("T{index} (x t B | y t C | T{index})"));
    let body = format!(
        "%la 3 %token {tokens} %% s : {uses} ;\nx : ; y : ; t : {}",
        tokens.replace(' ', "|")
    );
    refused(&body.replace("| T", "| D T"), "65,534 codes", "x :");
}

/// Ambiguous, with many ways to go on that all stay tied.
fn operators(settings: &str) -> String {
    let tokens = each(12, " ", |index| format!("T{index}"));
    let operations = each(12, "|", |index| format!("e T{index} e | T{index} e"));
    format!("%la 8 {settings} %token {tokens} %%\ne : {operations} | A | B e C | e B [e / D] C")
}

#[test]
fn deep_lookahead_on_ambiguous_grammars_ends() {
    for lr in ["", "%lr"] {
        let dangling = |expect| format!("%la 8 {lr} {expect} %%\ns : A s | A s B s | C");
        refused(&dangling(""), "conflict", "s :");
        accepted(&dangling("%expect 1"));
    }
    for lr in ["", "%lr"] {
        refused(&operators(lr), "ambiguous grammar", "e :");
        let (message, _) = first_error(&operators(&format!("{lr} %expect 1"))).unwrap();
        assert!(message.starts_with("ambiguous") && message.contains("too many ways"), "{message}");
    }
}

/// No sentence has two parses, so the limit is all that there is to report.
#[test]
fn deep_lookahead_under_lr_has_a_budget() {
    let tokens = each(12, " ", |index| format!("T{index}"));
    let rules = format!("s : x t B | y t C ;\nx : A ; y : A ; t : ({})*", tokens.replace(' ', "|"));
    refused(&format!("%la 8 %lr %token {tokens} %% {rules}"), "too many ways", "x :");
}

/// The tied strings are few enough to trace, and the contexts that they tell apart are not.
#[test]
fn splitting_states_has_a_budget() {
    let rules = "s : t | u A ; t : B t | C u | B ; u : C t | v | C t (s | t B) ; v : D [u]";
    refused(&format!("%la 4 %lr %expect 1 %%\n{rules}"), "too many ways", "s :");
}

/// Parses the tokens `A`, `B`, … that the letters of `input` stand for.
fn rejection(body: &str, input: &str) -> Rejection {
    let product = Product::new(&format!("struct P; %input enum Token %token A B C D {body}"));
    let tokens: Vec<usize> = input.bytes().map(|letter| usize::from(letter - b'A') + 2).collect();
    let parse = |interpreter: Interpreter| interpreter.parse(0, &ids(&tokens)).unwrap_err();
    let fused = Interpreter::with_actions(&product.grammar, &product.analysis, &|_| false).unwrap();
    let found = parse(product.interpreter());
    assert_eq!(parse(fused), found);
    found
}

#[test]
fn a_conflict_resolved_to_reduce_for_ever_is_an_error() {
    for settings in ["", "%lr", "%la 2", "%max_depth 4000000"] {
        let body = format!("%expect-rr 2 {settings} %start s %% x : ; y : ; s : x s A | y B B");
        assert_eq!(rejection(&body, "BBA").at, 0, "{settings}");
    }
}

#[test]
fn unbounded_lookahead_refuses_hidden_left_recursion() {
    refused("%la * %% s : B\n| x s A ;\nx : %empty", "how often `x` matches nothing", "| x s A");
    refused("%la * %% s : B | t A ;\nt : [C] [D] s", "matches nothing", "t :");
}

/// Any token could be the middle of the palindrome.
#[test]
fn too_many_live_choices_are_an_error() {
    let error = rejection("%la * %% s : A s A | B s B | %empty", &"A".repeat(5000));
    assert!(matches!(error.kind, ErrorKind::Ambiguous { .. }), "{error:?}");
    assert!(error.message.contains("too many ways"), "{error:?}");
}
