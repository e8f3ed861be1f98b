//! Any token stream gives a parser or a diagnostic, and the parser ends on any input.
//!
//! The bytes steer a writer that knows the notation, so that most cases reach the tables. Some of
//! them put a stray word in, or take one out. With `MSTA_FUZZ_SHOW` set, each grammar is printed.

#![no_main]

use std::collections::HashSet;

use msta_core::grammar::{ProductionId, TokenId};
use msta_core::interpreter::Interpreter;
use msta_core::pipeline::{self, Compiled};
use msta_core::resolve::Analysis;
use msta_core::syntax;
use msta_core::tree::{Form, TreePlan};
use proc_macro2::{Ident, Span};

/// Each begins a grammar in which `A`, `B` and `C` are defined.
const OPENINGS: &[&str] = &[
    r#"struct P; %token A = r"[a-c]+" %token <u8> B "b" = r"\d" => { |t| 1 } %token C = "c!""#,
    "pub struct P<'a, T: X> where T: Y { f: &'a T } %input enum Token %token A <u8> B C",
    "struct P(u8); %input <T<'input>> %token A = T::A %token <u8> B = T::B(n) => {n} %token C = _",
    r#"struct P; %input bytes %token A = r"(?-u)\xff+" %token B = b"b" %token C = b'c'"#,
    "struct P; %scanner <T>",
    "struct P; %scanner <T> %input bytes",
    "",
];

#[rustfmt::skip]
const DECLARATIONS: &[&str] = &[
    "%la 2", "%la 3", "%la *", "%lr", "%yacc", "%trace", "%expect 1", "%expect 2", "%expect-rr 1",
    "%left '+' 'a'", "%right A \"ab\"", "%nonassoc B 'b'", "%precedence P", "%left <u8> C",
    "%type <u8> a", "%type <Vec<u8>> b c", "%start s a", "%start b", "%inline a", "%inline b c",
    "%inline list", "%inline pair", "%recovery local", "%recovery minimal(matches = 1)",
    "%recovery local(increment = 0, discarded = 0, popped_states = 0)", "%recovery yacc",
    "%max_depth 3", "%max_depth 40", "%error <E>", "%allow unused_rules", "%skip r\"\\s+\"",
    "%fallback A \"ab\"", "%fallback A B C", "%fallback B A", "%token D 7 \"d\" E 300",
    "%skip \"/*\" %push m", "%mode m { %skip \"*/\" %pop %token D = r\"(?s).\" %push m }",
    "%token '+' = \"plus\"", "%{ use x; %}", "%local { fn f() {} }", "%union { }",
    "%tree syntax", "%tree syntax", "%tree self", "%skip A = ' '", "%skip SPACE = r\"\\t\"",
    "%recovery repair",
];

#[rustfmt::skip]
const SYMBOLS: &[&str] = &[
    "'a'", "'b'", "'+'", "\"ab\"", "a", "b", "c", "s", "A", "B", "C", "error", "X", "D", "\"b\"",
    "'é'", "b'a'", "\"\"", "'a'-'z'", "'a'..='c'", "'a' <- 'c'", "'\\0' -> '\\u{10ffff}'",
    "A <-> C", "A-C", "%empty",
];

#[rustfmt::skip]
const ACTIONS: &[&str] = &[
    "{ }", "{ x }", "{ |x| x }", "{ |y, mut x: u8| 1 }", "{ $1 }", "{ $$ = $2 + $1; }", "{ $0 }",
    "{ $-1 }", "{ $<u8>0 }", "{ $<u8>$ = $x; }", "{ (@1, @$) }", "{ @x; @3 }", "{ @0 }",
    "{ yy.emit(yy.text()) }", "{ yy.errok(); yy.clearin() }", "{ return yy.error(f()?) }",
    "{ yy.accept(self.f) }", "{ $99999999999 }", "{ match x { y @ 1 => m!($y) } }",
];

#[rustfmt::skip]
const ENDINGS: &[&str] = &[
    "%prec P", "%prec '+'", "%prec A", "%la 2", "%la *", "%la 1", "%if { true }",
    "%if { yy.peek(1) == token!(A) }", "%if { matches!(yy.peek(0), token!($end) | token!('a')) }",
    "%if { *x > 0 }", "%as X", "%as A", "%as Kind", "%as Self", "%as _1", "%as é_名",
];

#[rustfmt::skip]
const STRAYS: &[&str] = &[
    "%", "%%", ":", ";", "|", "<", ">", "->", "<-", "-", "=", "=>", "/", ",", "@", "$", "*", "?",
    "..=", "#", "::", "!", "&", "'input", "0", "17", "4294967296", "1.5", "1u8", "r#type", "_",
    "()", "[]", "{}", "<u8>", "r\"(\"", "c\"a\"", "br\"a\"", "b'\\xff'", "\"a\"x", "struct", "enum",
    "%token", "%type", "%left", "%start", "%mode", "%push", "%pop", "%skip", "%fallback", "%prec",
    "%la", "%if", "%inline", "%input", "%expect", "%recovery", "list", "#[a]", "%tree", "%as",
    "tree", "as",
];

const TYPES: &[&str] = &["", "", "", "-> u8", "-> Vec<u8>", "-> &'input str", "-> Option<X>"];

struct Writer<'b> {
    bytes: &'b [u8],
    words: Vec<&'static str>,
}

impl Writer<'_> {
    /// Zero once the bytes run out, which ends every list.
    fn below(&mut self, bound: usize) -> usize {
        self.bytes.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }

    fn one_of(&mut self, words: &[&'static str]) {
        let word = words[self.below(words.len())];
        self.words.push(word);
    }

    fn grammar(&mut self) {
        self.one_of(OPENINGS);
        for _ in 0..self.below(6) {
            self.one_of(DECLARATIONS);
        }
        self.words.push("%%");
        for name in ["s", "a", "b", "c", "list<X>", "pair<X, D>"] {
            self.words.push(name);
            self.one_of(TYPES);
            self.words.push(":");
            self.alternatives(0);
            self.words.push(";");
        }
    }

    fn alternatives(&mut self, depth: usize) {
        for index in 0..=self.below(4) {
            self.words.extend((index > 0).then_some("|"));
            for _ in 0..self.below(5) {
                self.element(depth);
            }
            if self.below(6) == 1 {
                self.one_of(ENDINGS);
            }
            if self.below(3) == 1 {
                self.one_of(ACTIONS);
            }
        }
    }

    fn element(&mut self, depth: usize) {
        match if depth < 4 { self.below(24) } else { 0 } {
            1 => self.bracketed("(", ")", depth),
            2 => self.bracketed("<u8>(", ")", depth),
            3 => self.bracketed("[", "]", depth),
            4 => self.joined(&["(", "/", ")"], depth),
            5 => self.joined(&["list<", ">"], depth),
            6 => self.joined(&["pair<", ",", ">"], depth),
            7 => {
                self.one_of(&["", "<u8>"]);
                self.one_of(ACTIONS);
            }
            _ => self.one_of(SYMBOLS),
        }
        self.one_of(&["", "", "", "", "", "", "*", "+", "?", "@x", "@y", "*@x", "@node", "@type"]);
    }

    fn bracketed(&mut self, open: &'static str, close: &'static str, depth: usize) {
        self.words.push(open);
        self.alternatives(depth + 1);
        self.words.push(close);
    }

    /// Writes `marks` with an element between each two.
    fn joined(&mut self, marks: &[&'static str], depth: usize) {
        self.words.push(marks[0]);
        for mark in &marks[1..] {
            self.element(depth + 1);
            self.words.push(mark);
        }
    }

    fn damage(&mut self) {
        for _ in 0..self.below(8) {
            let at = (self.below(256) << 8 | self.below(256)) % self.words.len();
            let list = [STRAYS, STRAYS, STRAYS, SYMBOLS, ACTIONS, DECLARATIONS][self.below(6)];
            let word = list[self.below(list.len())];
            match self.below(3) {
                0 => self.words.insert(at, word),
                1 => self.words[at] = word,
                _ => self.words[at] = "",
            }
        }
    }
}

fn run(checked: &Compiled, analysis: &Analysis, input: &[u8]) {
    let Compiled { grammar, semantics, .. } = checked;
    let has_action = |id: ProductionId| semantics.reductions[id.index()].is_some();
    let Ok(interpreter) = Interpreter::with_actions(grammar, analysis, &has_action) else { return };
    if let Some(alphabet) = &semantics.alphabet {
        let letter = |byte: &u8| ['a', 'b', 'c', '+', '?'][usize::from(*byte) % 5];
        let text: String = input.iter().map(letter).collect();
        interpreter.scan(&interpreter.optimise(alphabet), &text);
    } else {
        // The number after the last token's is that of an invalid one.
        let token = |byte: &u8| TokenId::new(2 + usize::from(*byte) % (grammar.tokens.len() - 1));
        interpreter.parse_recovering(0, &input.iter().map(token).collect::<Vec<_>>());
    }
}

/// The macro makes identifiers of these names, and would panic on any that is none.
fn check_names(plan: &TreePlan) {
    let mut scopes: Vec<Vec<&str>> = vec![
        plan.kinds.iter().map(|kind| &*kind.name).collect(),
        plan.views.iter().map(|view| &*view.name).chain(["Kind"]).collect(),
    ];
    scopes.extend(plan.views.iter().map(|view| match &view.form {
        Form::Struct(_, fields) => fields.iter().map(|it| &*it.method).chain(["node"]).collect(),
        Form::Enum(variants) => variants.iter().map(|it| &*it.name).collect(),
    }));
    for names in scopes {
        assert_eq!(names.iter().collect::<HashSet<_>>().len(), names.len(), "{names:?}");
        for name in names {
            Ident::new(name.trim_start_matches("r#"), Span::call_site());
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut writer = Writer { bytes, words: Vec::new() };
    writer.grammar();
    writer.damage();
    let text = writer.words.join(" ");
    if std::env::var_os("MSTA_FUZZ_SHOW").is_some() {
        eprintln!("{text}");
    }
    let Ok(tokens) = text.parse() else { return };
    let parsed = syntax::parse(tokens);
    let checked = pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| {});
    checked.semantics.tree.iter().chain(&checked.semantics.tree_stand_in).for_each(check_names);
    // Conflicts do not stop the run: `%expect` could accept any of them.
    match &checked.analysis {
        Some(analysis) => run(&checked, analysis, writer.bytes),
        None => assert!(checked.diagnostics.iter().any(|each| each.is_error()), "{text}"),
    }
});
