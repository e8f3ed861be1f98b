//! Compiles the code of random automata, and runs it beside their tables.

use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use msta_core::alphabet::Unit;
use msta_core::diagnostic::Origin;
use msta_core::lexer::{Dfa, DfaState, Pattern, SparseDfa, Spelling, build};
use msta_runtime::ids::Kind;
use msta_runtime::input::{Matched, ModeChange};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{as_code, emit, function, tables};

const AUTOMATA: usize = 80;
const NO_MATCH: u16 = 99;

/// Builds the automaton of these regular expressions, without those that core refuses.
fn lexer(sources: &[String], unit: Unit) -> Dfa {
    let pattern = |(index, source): (usize, &String)| {
        Pattern::new(Spelling::Regex(source.clone()), Origin::new(index), source.clone())
    };
    let mut patterns: Vec<Pattern> = sources.iter().enumerate().map(pattern).collect();
    let errors = build(&patterns, unit).err().unwrap_or_default();
    patterns.retain(|pattern| errors.iter().all(|error| error.origin != pattern.origin));
    build(&patterns, unit).unwrap()
}

/// Picks one of the words of `choices`.
fn pick(rng: &mut Rng, choices: &str) -> String {
    let choices: Vec<&str> = choices.split(' ').collect();
    choices[rng.usize(..choices.len())].to_owned()
}

fn random_regex(rng: &mut Rng, depth: u32) -> String {
    const ATOMS: &str =
        r"a a b b c d é [a-d] [b-é] [ace]+ [^a] [^ac]* [^\x00-\x1fb-d]+ (?s:.) [^\x00-\x7f]";
    if depth == 0 {
        return pick(rng, ATOMS);
    }
    let (first, second) = (random_regex(rng, depth - 1), random_regex(rng, depth - 1));
    match rng.u8(..6) {
        0 => first,
        1 => format!("({first}|{second})"),
        2 => format!("({first}){}{second}", pick(rng, "* + ? {2}")),
        3 => format!("{first}({second}){}", pick(rng, "* + ? {2}")),
        _ => first + &second,
    }
}

fn random_lexer(rng: &mut Rng, unit: Unit) -> Dfa {
    let pattern = |_| match rng.u8(..8) {
        0 => pick(rng, "abc abd ba (?i:kab) (ab){12} e(?s:.)*"),
        1 => pick(rng, r"[a-k]+ [a-ké-ü€]+ [^\n]+"),
        _ => random_regex(rng, 2),
    };
    lexer(&(0..4).map(pattern).collect::<Vec<_>>(), unit)
}

/// Makes an input that mostly follows the automaton's transitions. Random bytes would seldom reach
/// its deep states or stay long in its loops.
fn random_walk(rng: &mut Rng, dfa: &Dfa) -> Vec<u8> {
    let (mut text, mut state) = (Vec::new(), DfaState::START);
    for _ in 0..rng.usize(..40) {
        let row = dfa.row(state);
        let live =
            (0..row.len()).filter(|&class| row[class] != DfaState::DEAD || rng.u8(..20) == 0);
        let live: Vec<usize> = live.collect();
        let class = rng.choice(live).unwrap_or(0);
        let &(first, last) = rng.choice(dfa.alphabet().ranges(class)).unwrap();
        let value = [first, last, rng.u32(first..=last)][rng.usize(..3)];
        match dfa.alphabet().unit() {
            Unit::Byte => text.push(value as u8),
            Unit::Char => text.extend(char::from_u32(value).unwrap().to_string().bytes()),
        }
        state = row[class].max(DfaState::START);
    }
    text
}

/// Writes a block that runs a random lexer as code and as tables, from every offset of some random
/// inputs. It shadows names such as `Option` and `u8`, which the generated code must not rely on.
fn comparison(rng: &mut Rng, unit: Unit) -> Option<TokenStream> {
    let dfa = random_lexer(rng, unit);
    let outcomes = [0; 4].map(|_| rng.u16(..6));
    let runtime = quote!(crate);
    let code = function(&format_ident!("code"), &as_code(&dfa, &outcomes, NO_MATCH, &runtime)?);
    let tables = tables::body(&dfa.pack(&outcomes, NO_MATCH), &runtime);
    let tables = function(&format_ident!("tables"), &tables);
    let inputs = (0..60).map(|_| Literal::byte_string(&random_walk(rng, &dfa)));
    let is_text = unit == Unit::Char;
    Some(quote!({
        mod hostile {
            #[allow(dead_code, non_camel_case_types)]
            mod names { pub struct Some; pub struct Option; pub struct u8; pub struct usize; }
            #[allow(unused_imports)]
            use names::*;
            #code
            #tables
            pub fn check() {
                let code: crate::Matcher = |input, start, note| code(input, start, note);
                let tables: crate::Matcher = |input, start, note| tables(input, start, note);
                crate::compare(code, tables, #is_text, &[#(#inputs),*]);
            }
        }
        hostile::check();
    }))
}

fn compile_and_run(program: &TokenStream) {
    let directory = env::current_exe().unwrap().with_extension("matcher");
    fs::create_dir_all(&directory).unwrap();
    let source = directory.join("main.rs");
    fs::write(&source, program.to_string().replace("hostile", "\nhostile")).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "-Dwarnings", "--error-format=short", "--out-dir"]);
    assert!(rustc.arg(&directory).arg(source).status().unwrap().success());
    assert!(Command::new(directory.join("main")).status().unwrap().success());
    fs::remove_dir_all(directory).unwrap();
}

#[test]
fn code_agrees_with_tables() {
    let mut rng = Rng::with_seed(3);
    let units = [Unit::Char, Unit::Char, Unit::Byte].into_iter().cycle();
    let comparisons = units.filter_map(|unit| comparison(&mut rng, unit)).take(AUTOMATA);
    let runtime = |file| format!("{}/../msta-runtime/src/{file}", env!("CARGO_MANIFEST_DIR"));
    let [classes, dfa, ids] = ["classes.rs", "dfa.rs", "ids.rs"].map(runtime);
    let program = quote! {
        #[path = #classes] mod classes;
        #[allow(dead_code)] #[path = #dfa] mod dfa;
        #[allow(dead_code)] #[path = #ids] mod ids;
        type Matcher = fn(&[u8], usize, &mut dyn FnMut(u16)) -> (u16, usize);
        fn run(matcher: Matcher, input: &[u8], start: usize) -> ((u16, usize), Option<u16>) {
            let mut cut_off = None;
            (matcher(input, start, &mut |state| cut_off = Some(state)), cut_off)
        }
        #[track_caller]
        fn compare(code: Matcher, tables: Matcher, is_text: bool, inputs: &[&[u8]]) {
            for input in inputs {
                for start in 0..=input.len() {
                    if !is_text || str::from_utf8(&input[start..]).is_ok() {
                        let found = run(code, input, start);
                        assert_eq!(found, run(tables, input, start), "{input:?} {start}");
                    }
                }
            }
        }
        fn main() { #(#comparisons)* }
    };
    let text = program.to_string();
    for feature in
        ["continue '__outer", "continue '__again", "__CLASSES", "leading_ones", "skip_until"]
    {
        assert!(text.contains(feature), "no automaton needed `{feature}`");
    }
    compile_and_run(&program);
}

#[test]
fn the_tables_for_errors_agree_with_those_for_scanning() {
    let mut rng = Rng::with_seed(4);
    let kinds = [2, 3, 4, 5];
    let matches = kinds.map(|kind| Matched { kind: Some(Kind(kind)), change: ModeChange::Stay });
    for unit in [Unit::Char, Unit::Byte].into_iter().cycle().take(AUTOMATA) {
        let dfa = random_lexer(&mut rng, unit);
        let (dense, sparse) = (dfa.pack(&kinds, NO_MATCH), SparseDfa::new(&dfa, &matches));
        for input in (0..60).map(|_| random_walk(&mut rng, &dfa)) {
            let found = sparse.patterns("initial").longest_match(&input, 0);
            let found = found.map_or((NO_MATCH, 0), |(it, end)| (it.kind.unwrap().0, end));
            assert_eq!(found, dense.tables().longest_match(&input, 0), "{input:?}");
        }
    }
}

#[test]
fn only_large_automata_become_tables() {
    let is_tables = |source: &str| {
        let dfa = lexer(&[source.to_owned()], Unit::Char);
        let items = emit(&format_ident!("matcher"), &dfa, &[0], NO_MATCH, &quote!(crate));
        items.to_string().contains("__TABLES")
    };
    assert!(!is_tables("a{300}"));
    assert!(is_tables("a{500}"));
    assert!(is_tables("(a|b)*a(a|b){7}"));
}
