//! Generates the parsers that are compared, and compiles those in C.

mod c;
mod lua;
mod streams;
mod trees;
#[path = "../src/yacc.rs"]
mod yacc;

use std::path::PathBuf;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    println!("cargo::rerun-if-env-changed=MSTA_CORPUS");
    if let Ok(corpus) = std::env::var("MSTA_CORPUS") {
        println!("cargo::rustc-cfg=corpus");
        streams::generate(&corpus);
    }
    c::flex("json");
    c::flex("lua");
    lua::generate_variants();
    let json = read("src/json/by_msta.rs");
    let grammar = &json[json.find("msta::grammar!").expect("it has a grammar")..];
    write("json_repair.rs", &grammar.replacen("%%", "%recovery repair %%", 1));
    trees::generate();
    #[cfg(feature = "lalrpop")]
    generate_with_lalrpop();
}

/// Each grammar is written once, and lalrpop gets it in each of its set-ups.
#[cfg(feature = "lalrpop")]
fn generate_with_lalrpop() {
    let (tree, json) = (read("src/tree/grammar.lalrpop"), read("src/json/grammar.lalrpop"));
    let (json_rules, _) = json.split_once("\nmatch {").expect("the lexer comes last");
    let json_logos = json_rules.replace("grammar;", &read("src/json/logos.lalrpop"));
    let ascending = |text: &str| {
        let (head, rest) = text.split_once("\ngrammar").expect("a grammar says that it is one");
        format!("{head}\n#[recursive_ascent]\ngrammar{rest}")
    };
    for (name, text) in [
        ("tree_ascent", ascending(&tree)),
        ("tree_tables", tree),
        ("json_ascent", ascending(&json_logos)),
        ("json_logos", json_logos),
        ("json_regex", json),
    ] {
        let path = write(&format!("{name}.lalrpop"), &text);
        lalrpop::Configuration::new().process_file(path).unwrap();
    }
}

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
}

fn output(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join(name)
}

fn write(name: &str, text: &str) -> PathBuf {
    let path = output(name);
    std::fs::write(&path, text).unwrap();
    path
}
