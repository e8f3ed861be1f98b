//! `msta check`: its output, its options and its exit status.

use std::process::Stdio;

use serde_json::json;

use crate::*;

#[test]
fn a_clean_grammar_gets_one_line() {
    let run = msta("check", &yacc("%%\ns : 'a' ;"), &[]);
    assert_eq!((run.status, &*run.err), (0, ""));
    assert!(
        run.out.ends_with("grammar.y: 1 rule, 4 states, LALR(1), no conflicts\n"),
        "{}",
        run.out
    );
}

#[test]
fn a_conflict_is_an_error_and_is_counted() {
    let grammar = yacc(AMBIGUOUS);
    msta("check", &grammar, &[]).fails(1, "e : e '+' e");
    assert_eq!(msta("check", &grammar, &["--json"]).status, 1);
    assert_eq!(counts(&grammar, &[]), [2, 6, 1, 0]);
    let diagnostic = &json(&grammar, &[])["diagnostics"][0];
    assert_eq!(diagnostic["severity"], "error");
    assert_eq!(
        diagnostic["span"],
        json!({"line": 3, "column": 5, "end_line": 3, "end_column": 12})
    );
    msta("check", &yacc(&format!("%expect 1\n{AMBIGUOUS}")), &[]).output();
}

#[test]
fn a_warning_does_not_fail() {
    msta("check", &yacc("%token SPARE\n%%\ns : 'a' ;"), &[]).warns("warning[unused_tokens]");
    assert_eq!(
        msta("check", &yacc("%token SPARE\n%allow unused_tokens\n%%\ns : 'a' ;"), &[]).err,
        ""
    );
}

#[test]
fn json_has_nulls_where_there_is_no_parser() {
    let found = json(&yacc("%%\ns : t ;"), &[]);
    assert_eq!(found.get("states"), Some(&Value::Null));
    assert_eq!(found["diagnostics"][0]["message"], "there is no token or rule named `t`");
}

#[test]
fn options_choose_the_construction() {
    let grammar = yacc(NEEDS_TWO);
    assert_eq!(counts(&grammar, &[])[3], 1);
    assert_eq!(counts(&grammar, &["--la", "5"])[3], 0);
    assert_eq!(json(&grammar, &["--la", "5"])["lookahead"], 2);
    assert_eq!(json(&grammar, &["--la", "*"])["lookahead"], "*");
    assert_eq!(counts(&yacc(NEEDS_LR), &[]), [6, 14, 0, 2]);
    assert_eq!(counts(&yacc(NEEDS_LR), &["--lr"]), [6, 15, 0, 0]);
}

/// The stages that `--time` lists for this grammar.
fn timed_stages(grammar: &str) -> Vec<String> {
    let run = msta("check", &yacc(grammar), &["--time", "--json"]);
    assert!(serde_json::from_str::<Value>(&run.out).is_ok());
    run.err.lines().map(|line| line.split_once(" ms  ").unwrap().1.to_owned()).collect()
}

#[test]
fn time_lists_the_stages_that_ran_beside_the_json() {
    assert_eq!(
        timed_stages("%%\ns : 'a' ;").join(", "),
        "reading, lowering, automaton and lookahead, conflicts, lexer, tables, messages, in all"
    );
    assert_eq!(
        timed_stages(AMBIGUOUS).join(", "),
        "reading, lowering, automaton and lookahead, conflicts, lexer, messages, in all"
    );
    assert_eq!(
        timed_stages("%%\ns : t ;").join(", "),
        "reading, lowering, lexer, messages, in all"
    );
}

#[test]
fn wrong_calls_end_with_2() {
    let grammar = yacc(AMBIGUOUS);
    msta("check", Path::new("missing.y"), &[]).fails(2, "cannot read missing.y");
    msta("check", grammar.parent().unwrap(), &[]).fails(2, "cannot read");
    msta("check", &grammar, &["--la", "0"]).fails(2, "expected 1 to 16");
    msta("report", &grammar, &["--html", "--dot"]).fails(2, "cannot be used with");
    msta("convert", &grammar, &["-o", grammar.to_str().unwrap()]).fails(2, "would overwrite");
    msta("check", &file("large.y", vec![b' '; (16 << 20) + 1]), &[]).fails(2, "larger than 16 MiB");
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let grammar = yacc("%%\ns : '\x1b' \"\x1b[2J\" t ;");
    assert!(!msta("check", &grammar, &[]).err.contains('\x1b'));
    let forced = command("check", &grammar, &[]).env("CLICOLOR_FORCE", "1").output().unwrap();
    let forced = String::from_utf8(forced.stderr).unwrap();
    assert!(forced.contains("\x1b[1m") && !forced.contains("\x1b[2J"), "{forced}");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let grammar = yacc("%%\ns : 'a' ;");
    let calls: [(&str, &[&str]); 5] = [
        ("check", &[]),
        ("check", &["--help"]),
        ("report", &["--html"]),
        ("try", &["a"]),
        ("convert", &[]),
    ];
    for (subcommand, options) in calls {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = command(subcommand, &grammar, options)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((run.status.code(), &run.stderr[..]), (Some(0), &[][..]), "{subcommand}");
    }
}
