//! Copies the grammar of the Lua example: for each recovery method, and without its `error` rules.

use crate::{read, write};

pub fn generate_variants() {
    let example = read("../examples/lua.rs");
    let start = example.find("msta::grammar! {").expect("the example has a grammar");
    let end = start + example[start..].find("\n}\n").expect("the grammar ends") + 3;
    let grammar =
        replace(&example[start..end], "struct Lua;", "pub struct Lua(pub Vec<msta::Span>);");
    let has_error = |line: &str| line.trim_start().starts_with('|') && line.contains(" error ");
    let plain: Vec<&str> = grammar.lines().filter(|line| !has_error(line)).collect();
    write("lua_plain.rs", &replace(&plain.join("\n"), "%recovery minimal", ""));

    // The struct collects the spans that recovery gives up.
    let noting = |line: &str| match has_error(line) {
        true => replace(&replace(line, " error ", " error@_e "), " { ", " { self.0.push(@_e); "),
        false => line.to_owned(),
    };
    let grammar = grammar.lines().map(noting).collect::<Vec<_>>().join("\n");
    for method in ["yacc", "local", "minimal"] {
        let text = replace(&grammar, "%recovery minimal", &format!("%recovery {method}"));
        write(&format!("lua_{method}.rs"), &text);
    }
}

fn replace(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "the Lua example no longer has `{old}` where it had");
    text.replacen(old, new, 1)
}
