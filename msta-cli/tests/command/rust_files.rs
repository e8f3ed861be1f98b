//! Grammars in Rust files.

use crate::*;

const TWO: &str = r#"#!/usr/bin/env cargo
// grammar! { in a comment }
const TEXT: &str = "größe grammar! { in a string }";
msta::grammar! { struct First; %% s : 'a' ; }
mod inner {
    fn function() {
        grammar!(struct Second; %% s : 'a' 'b' | "é" missing ;);
    }
}
"#;

#[test]
fn every_call_is_checked() {
    let run = msta("check", &file("two.rs", TWO), &["--json"]);
    let found: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((run.status, found.len()), (1, 2));
    assert_eq!((&found[0]["grammar"], &found[0]["rules"]), (&"First".into(), &1.into()));
    let span = &found[1]["diagnostics"][0]["span"];
    assert_eq!(
        ["line", "column", "end_column"].map(|key| span[key].as_u64().unwrap()),
        [7, 54, 61]
    );
}

#[test]
fn one_of_several_is_chosen_by_name() {
    let two = file("two.rs", TWO);
    msta("report", &two, &[]).fails(2, "choose with `--grammar`: First, Second");
    msta("check", &two, &["--grammar", "Third"]).fails(2, "there are: First, Second");
    assert_has(&msta("report", &two, &["--grammar", "First"]).output(), "First in two.rs: 1 rule");
}

#[test]
fn files_without_a_sound_call_are_refused() {
    msta("check", &file("none.rs", "fn main() {}"), &[]).fails(2, "there is no `grammar!`");
    msta("check", &file("open.rs", "\ngrammar! { ( }"), &[]).fails(1, "open.rs:2:14");
    msta("check", &file("empty.rs", "\n  grammar! {}"), &[]).fails(1, "empty.rs:2:3");
    msta("convert", &file("two.rs", TWO), &[]).fails(2, "takes a yacc file");
}

#[test]
fn deep_nesting_is_refused() {
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    for body in [format!("{open} 'a' {close}"), format!("'a' {{ {open} {close} }}")] {
        let deep = file("deep.rs", format!("grammar! {{ struct P; %% s : {body} ; }}"));
        msta("check", &deep, &[]).fails(1, "levels deep");
    }
}

const SOUND: &str = "msta::grammar! { struct Sound; %% s : 'a' ; }";

#[test]
fn templates_and_other_macros_are_passed_over() {
    let template = |body: &str| {
        format!("macro_rules! make {{ ($k:tt $($all:tt)*) => {{ msta::grammar! {{ {body} }} }} }}")
    };
    let calls = [
        (template("struct $k; %% s : 'a' ;"), "`$k` belongs to a `macro_rules!`"),
        (template("struct P; %% s -> u8 : 'a' { $k } ;"), "`$k` belongs"),
        (template("struct P; %% s : $k ;"), "`$k` belongs"),
        (template("$($all)*"), "`$all` belongs"),
        (template("struct P; %% s : 'a' { $crate::f() } ;"), "`$crate` belongs"),
        ("other::grammar! { rule = a | b }".to_owned(), "it is `other::grammar!`"),
        ("::a::other::grammar! { struct P; }".to_owned(), "it is `other::grammar!`"),
        ("other::grammar!(%token A %% s : A);".to_owned(), "it is `other::grammar!`"),
        ("use other::grammar; grammar! { a = b }".to_owned(), "it is `other::grammar!`"),
        ("use other::{grammar, x}; grammar! { a = b }".to_owned(), "it is `other::grammar!`"),
    ];
    for (call, reason) in calls {
        let both = file("both.rs", format!("{SOUND}\n{call}"));
        let run = msta("check", &both, &[]);
        assert_has(&run.err, "note: the call at ");
        assert_has(&run.err, "both.rs:2:");
        assert_has(&run.err, reason);
        assert_eq!(run.err.lines().count(), 1, "{}", run.err);
        assert_eq!(run.output().lines().count(), 1);
        assert_eq!(json(&both, &[])["grammar"], "Sound");
        assert_eq!(msta("check", &both, &["--grammar", "Sound"]).err, "");
        msta("try", &both, &["a"]).output();
        let alone = file("alone.rs", call);
        msta("check", &alone, &[]).warns(reason);
        msta("report", &alone, &[]).fails(2, "no grammar that this command can read");
        msta("check", &alone, &["--grammar", "Q"]).fails(2, "no grammar is named `Q`\n");
    }
}

#[test]
fn a_call_that_is_surely_ours_is_not_passed_over() {
    let calls = [
        "renamed::grammar! { struct P; %% s : missing ; }",
        "macro_rules! make { ($k:tt) => { msta::grammar! { struct P; %% s : missing ; } } }",
        "use other::grammar; msta::grammar! { s : missing ; }",
        "mod a { use other::grammar; } use msta::grammar; grammar! { s : missing ; }",
    ];
    for call in calls {
        msta("check", &file("ours.rs", call), &[]).fails(1, "error: ");
    }
}

#[test]
fn a_file_that_rustc_would_read_otherwise_gets_a_warning() {
    let text = format!("// é\n{SOUND}\n");
    let check = |bytes: Vec<u8>| msta("check", &file("saved.rs", bytes), &[]);
    check(text.chars().map(|each| each as u8).collect()).warns("is not in UTF-8");
    check(text.encode_utf16().flat_map(u16::to_le_bytes).collect()).warns("is not in UTF-8");
    check(text.replace('\n', "\r").into()).warns("has a lone CR");
    assert_eq!(check(format!("\u{feff}{}", text.replace('\n', "\r\n")).into()).err, "");
}
