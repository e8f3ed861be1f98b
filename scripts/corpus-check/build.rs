//! Writes a module for each chosen grammar of `MSTA_CORPUS`, with two parsers. One reads tokens and
//! has an action on every rule. The other reads their names as text, and builds a tree.

use std::fmt::Write;
use std::path::Path;

/// Large and small, with conflicts and without, and of each depth. `true` adds `%lr`.
const CHOSEN: [(&str, bool); 20] = [
    ("real/postgres16", false),
    ("real/lua-5.3", false),
    ("real/java11", false),
    ("real/c11-ansi-c", false),
    ("real/c3lang", false),
    ("real/php-8.2", false),
    ("real/hare-lang", false),
    ("real/json", false),
    ("real/go-lexer", false),
    ("real/oberon", false),
    ("real/asn1p_y", false),
    ("real/clever-parser", true),
    ("real/futhark", true),
    ("real/ocaml5-parser", true),
    ("real/rust", true),
    ("lookahead/lalr2-04", false),
    ("lookahead/lalr3-16", false),
    ("lookahead/lalr4-02", false),
    ("lookahead/lr2-00", true),
    ("lookahead/lr4-00", true),
];

fn main() {
    println!("cargo::rerun-if-env-changed=MSTA_CORPUS");
    let corpus = std::env::var("MSTA_CORPUS").expect("MSTA_CORPUS names the corpus");
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, (name, lr)) in CHOSEN.into_iter().enumerate() {
        let (grammar, facts) = (format!("{corpus}/{name}.y"), format!("{corpus}/{name}.json"));
        let read = |path: &str| {
            std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"))
        };
        let module = module(&read(&grammar), &serde_json::from_str(&read(&facts)).unwrap(), lr);
        writeln!(modules, "mod grammar{index} {{ {module} }}").unwrap();
        let functions = format!("grammar{index}::run, grammar{index}::outline");
        writeln!(entries, "({grammar:?}, {facts:?}, {lr}, {functions}),").unwrap();
    }
    let code = format!("{modules} const GRAMMARS: &[Entry] = &[{entries}];");
    std::fs::write(Path::new(&std::env::var("OUT_DIR").unwrap()).join("grammars.rs"), code)
        .unwrap();
}

fn module(grammar: &str, facts: &serde_json::Value, lr: bool) -> String {
    let (declarations, rules) = grammar.split_once("%%\n").unwrap();
    let counts = &facts[if lr { "lr" } else { "lalr" }];
    let [sr, rr] = ["shift_reduce", "reduce_reduce"].map(|key| counts[key].as_u64().unwrap_or(0));
    let lr = if lr && !declarations.contains("%lr") { "%lr" } else { "" };
    let mut body = String::new();
    for (number, rule) in (1..).zip(rules.lines()) {
        writeln!(body, "{} {{ self.0.push({number}) }} ;", rule.trim_end_matches(';')).unwrap();
    }
    let names = declarations
        .lines()
        .filter_map(|line| line.strip_prefix("%token "))
        .flat_map(str::split_whitespace);
    let patterns: String = names.clone().map(|name| format!("%token {name} = {name:?} ")).collect();
    let arms: String = names.map(|name| format!("{name:?} => Token::r#{name},")).collect();
    let declarations = format!(
        "%expect {sr} %expect-rr {rr} {lr}
        %allow unused_tokens unused_rules unreachable_alternatives useless_prec\n{declarations}"
    );
    let others = declarations.lines().filter(|line| !line.starts_with("%token "));
    let others = others.collect::<Vec<_>>().join("\n");
    format!(
        "msta::grammar! {{ struct Parser(Vec<u64>); %input enum Token {declarations} %% {body} }}
        msta::grammar! {{ struct Text; %tree syntax %skip ' ' {patterns} {others} %% {rules} }}
        pub fn outline(sentence: &str) -> crate::trees::Outline {{
            crate::trees::outline(&Text.parse_tree(sentence))
        }}
        pub fn run(sentence: &str) -> Result<Vec<u64>, msta::Error> {{
            let mut parser = Parser(Vec::new());
            let token = |name| match name {{ {arms} _ => panic!(\"no token {{name}}\") }};
            parser.parse(sentence.split_whitespace().map(token))?;
            Ok(parser.0)
        }}"
    )
}
