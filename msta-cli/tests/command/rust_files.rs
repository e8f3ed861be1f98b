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
