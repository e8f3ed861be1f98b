//! `msta try --file`.

use std::io::Write;
use std::process::Stdio;

use crate::lexers::{self, Headers, Lets, Outline, Words};
use crate::*;

fn try_file(grammar: &Path, input: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let input = file("input.txt", input);
    msta("try", grammar, &[&["--file", input.to_str().unwrap()], options].concat())
}

fn rust(declarations: &str) -> PathBuf {
    file("grammar.rs", format!("grammar! {{ struct P; {declarations} }}"))
}

/// Asserts that the command accepts `input` if there is no `error`, and otherwise prints just that.
#[track_caller]
fn assert_agrees(name: &str, input: &[u8], error: Option<msta::Error>) {
    let path = file("input.txt", input);
    let run = msta("try", &lexers::path(), &["--grammar", name, "--file", path.to_str().unwrap()]);
    let expected = error.map(|error| error.render(input, path.display()) + "\n");
    let expected = (i32::from(expected.is_some()), expected.unwrap_or_default());
    assert_eq!((run.status, run.err), expected, "{}", input.escape_ascii());
}

#[test]
fn contextual_tokens_agree_with_the_macro() {
    for input in [
        "",
        "LET as: a<b<c>> = to >> as as to to 1;",
        "\u{feff}let x: a = 1;\r\nlet y: a = d > > e;\r\n",
        "let x: a >> b",
        "let x: a = \"never closed",
        "let x: a = é;",
        "let x: a =",
    ] {
        assert_agrees("Lets", input.as_bytes(), Lets.parse_bindings(input).err());
    }
}

#[test]
fn indentation_and_modes_agree_with_the_macro() {
    for input in [
        "a:\n  b  # one\n\n  (\nc)\nd",
        "\u{feff}a:\r\n\tb:\r\n\t\t<c>\r\n",
        "",
        "a\n  b\n",
        "a:\nb\n",
        "a:",
        "a:\n    b\n  c\n",
        "a:\n\tb\n        c\n",
        "a:\n  ?",
        "<a",
        "<a:",
        "(a>",
    ] {
        assert_agrees("Outline", input.as_bytes(), Outline.parse(input).err());
    }
}

#[test]
fn bytes_and_scanners_agree_with_the_macro() {
    for input in [&b"To: a, \xff; Cc: b"[..], b"a~,", b"a,", b"a: !", b"a: b\0", b"\xef\xbb\xbf!!"]
    {
        assert_agrees("Headers", input, Headers.parse(input).err());
    }
    for input in ["", "\u{feff}ab (é)", "ab\n", "(e)", "a (é"] {
        assert_agrees("Words", input.as_bytes(), Words.scan(input).find_map(Result::err));
    }
}

#[test]
fn the_tree_has_the_text_of_each_token() {
    let grammar = rust(
        r#"%token INT = r"[A-Z]+" %token TEXT = r"=[^\n]*" %token NL = "\n" %skip ' '
        %ignore_case "if" %indent NL INDENT DEDENT
        %% s : "if" "if" INT INT NL INDENT TEXT NL DEDENT $end ;"#,
    );
    let expected = "\
s (rule 1)
├─ \"if\"
├─ \"if\" iF
├─ INT N
├─ INT INT
├─ NL
├─ INDENT
├─ TEXT `=\\u{1b}é `
├─ NL
├─ DEDENT
└─ $end
";
    assert_eq!(try_file(&grammar, "if iF N INT\n =\x1bé ", &[]).output(), expected);
    let bytes = try_file(&lexers::path(), b"a: \xff\xc3\xa9", &["--grammar", "Headers"]);
    assert_has(&bytes.output(), "WORD \\xffé\n");
    assert_has(&try_file(&sample("scanner.y"), "a1", &[]).output(), "'0'-'9' 1");
}

#[test]
fn a_dash_is_standard_input() {
    let mut command = command("try", &rust("%% s : 'a' ;"), &["--file", "-"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"aa").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_has(&String::from_utf8(output.stderr).unwrap(), "--> <stdin>:1:2\n");
}

#[test]
fn the_other_options_hold() {
    let tree = try_file(&lexers::path(), "a<b>", &["--grammar", "Lets", "--start", "ty"]).output();
    assert!(tree.starts_with("ty (rule"), "{tree}");
    let grammar = rust("%% s : x 'b' 'c' | y 'b' 'd' ; x : 'a' ; y : 'a' ;");
    try_file(&grammar, "abd", &[]).fails(1, "this grammar has conflicts");
    assert_has(&try_file(&grammar, "abd", &["--la", "2"]).output(), "y (rule 4)");
    try_file(&grammar, "abd", &["a"]).fails(2, "cannot be used with");
}

#[test]
fn the_parser_stands_in_for_a_guard() {
    let grammar = rust(
        r##"%token TYPE = r"[a-z]+" %if { self.has(yy.text()) } %token ID = r"[a-z]+" %skip ' '
        %skip "#" %if { false } %% s : TYPE ID ;"##,
    );
    assert_eq!(try_file(&grammar, "a #b", &[]).output(), "s (rule 1)\n├─ TYPE a\n└─ ID b\n");
    let note = "note: no Rust is run here, so a token with a guard counts as contextual, \
                and the guard of a `%skip` counts as true; this may be why";
    try_file(&grammar, "a", &[]).fails(1, note);
}

#[test]
fn a_failure_names_the_rust_that_did_not_run() {
    let advance = rust("%token <()> A = 'a' => { yy.advance(1) } %% s : A ;");
    try_file(&advance, "ab", &[]).fails(1, "`yy.advance` lengthens no token; this may be why");
    let guard = rust("%% s : x 'b' 'c' | y 'b' 'd' ; x : 'a' %if { true } ; y : 'a' ;");
    try_file(&guard, "abc", &[]).fails(1, "every `%if` counts as false; this may be why");
    try_file(&guard, "abd", &[]).warns("every `%if` counts as false");
}

#[test]
fn what_cannot_be_scanned_is_a_wrong_call() {
    try_file(&yacc(AMBIGUOUS), "N", &[]).fails(2, "a yacc file has none");
    try_file(&rust("%input enum T %token A %% s : A ;"), "A", &[]).fails(2, "`%input` is tokens");
    let grammar = rust("%% s : 'a' ;");
    msta("try", &grammar, &["--file", "absent.txt"]).fails(2, "cannot read absent.txt");
    try_file(&grammar, b"a\nb\xe9", &[]).fails(2, "it is not UTF-8 (line 2 has the byte 0xE9)");
    try_file(&grammar, b"\xff\xfea\0", &[]).fails(2, "byte-order mark of UTF-16");
}

#[test]
fn the_lines_of_a_deep_tree_stay_short() {
    let tree = try_file(&rust("%% s : s 'a' | 'b' ;"), format!("b{}", "a".repeat(50_000)), &[]);
    let tree = tree.output();
    assert_eq!(tree.lines().count(), 100_002);
    assert_has(&tree, "│  ├─ s (rule 1)\n+40 ├─ s (rule 1)\n+40 │  ├─ s (rule 1)\n");
    assert_has(&tree, "\n+50000 └─ 'b'\n");
    assert!(tree.lines().all(|line| line.chars().count() < 140));
    let nested = rust("%% s : '(' s ')' | 'b' ;");
    try_file(&nested, "(".repeat(20_000), &[]).fails(1, "nested too deeply");
}
