//! The notation of trees in the subcommands.

use crate::*;

const GRAMMAR: &str = r#"msta::grammar! {
    struct Sums;
    %tree syntax
    %token NUM = r"[0-9]+"
    %skip SPACE = r"\s+"
    %left '+'
    %%
    sum : sum@left '+' sum@right %as Add | NUM %as Number ;
}"#;

#[test]
fn each_subcommand_reads_a_grammar_with_a_tree() {
    let path = file("sums.rs", GRAMMAR);
    assert_has(&msta("check", &path, &[]).output(), "no conflicts");
    assert_has(&msta("report", &path, &[]).output(), "sum '+' sum");
    let input = file("input.txt", "1 + 23");
    assert_has(&msta("try", &path, &["--file", input.to_str().unwrap()]).output(), "23");
}

#[test]
fn check_refuses_a_kind_without_a_tree() {
    let path = file("sums.rs", GRAMMAR.replace("%tree syntax", ""));
    msta("check", &path, &[]).fails(1, "this grammar has no `%tree`");
}
