//! The regular optimisation against the general driver, and how much of the stack it saves.

use fastrand::Rng;
use msta_core::interpreter::{Interpreter, Scanned};
use msta_core::tables::ScannerAutomaton;
use msta_runtime::ErrorKind;

use crate::plain::{Plain, Symbol};
use crate::product::Product;
use crate::written::Written;
use crate::{for_seeds, random};

/// How a token is written, and some texts that it matches.
const TERMINALS: &[(&str, &[&str])] = &[
    ("'a'", &["a"]),
    ("'b'", &["b"]),
    ("'é'", &["é"]),
    ("'😀'", &["😀"]),
    ("'.'", &["."]),
    ("('0'-'9')", &["0", "7"]),
    ("('a'-'€')", &["a", "b", "z", "é", "€"]),
    ("(\"ab\")", &["ab"]),
    ("(\"..\")", &[".."]),
    ("('\\0'-'\\u{10ffff}')", &["a", "?", ".", "😀"]),
];

struct Scanner {
    product: Product,
    plain: Plain,
    /// For each token of the written grammar, its index in [`TERMINALS`].
    terminals: Vec<usize>,
}

impl Scanner {
    fn new(rng: &mut Rng, written: &Written, settings: &str) -> Option<Scanner> {
        let mut terminals: Vec<usize> = (0..TERMINALS.len()).collect();
        rng.shuffle(&mut terminals);
        let plain = Plain::new(written);
        let repeats = if plain.is_nullable(Symbol::Rule(0)) { "" } else { "*" };
        let rules = written.rules_text(&|token| TERMINALS[terminals[token]].0.to_owned());
        let text = format!("struct S; %scanner <T> {settings} %%\nfile : r0{repeats} ;\n{rules}");
        Some(Scanner { product: Product::unless_endless(&text, &plain)?, plain, terminals })
    }

    fn text(&self, rng: &mut Rng, is_damaged: bool) -> String {
        let mut text = String::new();
        for _ in 0..rng.u8(..4) {
            for token in random::sentence(rng, &self.plain, 0) {
                let is_wrong = is_damaged && rng.u8(..8) == 0;
                let terminal =
                    if is_wrong { rng.usize(..TERMINALS.len()) } else { self.terminals[token] };
                text += rng.choice(TERMINALS[terminal].1).unwrap();
            }
        }
        text
    }
}

/// The automaton, and none.
fn automata(product: &Product, interpreter: &Interpreter) -> [ScannerAutomaton; 2] {
    let alphabet = product.alphabet.as_ref().unwrap();
    [interpreter.optimise(alphabet), ScannerAutomaton::unoptimised(alphabet)]
}

#[test]
fn the_optimisation_changes_nothing() {
    for_seeds(150, |rng, tally| {
        let mut written = random::grammar(rng);
        if rng.u8(..3) == 0 {
            written = random::proper(rng, |rng| random::with_errors(rng, written.clone()));
        }
        let depth = rng.choice(["1", "1", "2", "2", "3", "*"]).unwrap();
        let method = rng.choice(["yacc", "yacc(matches = 1)", "local", "minimal"]).unwrap();
        let most = rng.choice([4, 33, 36, 40, 300, 300]).unwrap();
        let settings = format!("%la {depth} %recovery {method} %max_depth {most}");
        let Some(scanner) = Scanner::new(rng, &written, &settings) else { return };
        let (interpreter, acts) = scanner.product.fused(rng);
        let automata = automata(&scanner.product, &interpreter);
        for index in 0..12 {
            let text = scanner.text(rng, index % 2 == 1);
            let context = format!("{}on {text:?} with {acts:?}", scanner.product.text);
            let [fast, slow] = automata.each_ref().map(|regular| interpreter.scan(regular, &text));
            let is_too_deep = matches!(slow.items.last(), Some(Err(error))
                if matches!(error.kind, ErrorKind::TooDeep { .. }));
            if is_too_deep && scanner.plain.has_right_recursion() {
                assert!(fast.items.starts_with(&slow.items[..slow.items.len() - 1]), "{context}");
            } else {
                assert_eq!(fast.items, slow.items, "{context}");
            }
            tally.note("too deep", is_too_deep);
            tally.note("errors", fast.items.iter().any(Result::is_err));
            tally.note("saves some pushes", 0 < fast.pushes && fast.pushes < slow.pushes);
        }
    });
}

#[test]
fn a_scanner_without_recursion_pushes_nothing() {
    for_seeds(150, |rng, tally| {
        let written = std::iter::repeat_with(|| random::proper(rng, random::fresh))
            .find(Written::is_regular)
            .unwrap();
        let depth = rng.u8(1..3);
        let Some(scanner) = Scanner::new(rng, &written, &format!("%la {depth}")) else { return };
        let (interpreter, _) = scanner.product.fused(rng);
        let [regular, _] = automata(&scanner.product, &interpreter);
        for _ in 0..10 {
            let text = scanner.text(rng, false);
            let scanned = interpreter.scan(&regular, &text);
            if scanned.items.iter().all(Result::is_ok) {
                assert_eq!(scanned.pushes, 0, "{}on {text:?}", scanner.product.text);
                tally.note("deep", !scanner.product.analysis.trie.is_empty());
            }
        }
    });
}

/// The second error is too soon to be reported. Its recovery skips some characters, and then fails.
#[test]
fn scanning_ends_after_a_recovery_that_fails() {
    let rules = "file : ('a' 'b' | 'a' error 'c')*";
    let product = Product::new(&format!("struct S; %scanner <T> %recovery local %% {rules}"));
    let interpreter = product.interpreter();
    for regular in automata(&product, &interpreter) {
        let items = interpreter.scan(&regular, "a?ca?????").items;
        let errors: Vec<usize> =
            items.into_iter().filter_map(|item| Some(item.err()?.at)).collect();
        assert_eq!(errors, [1]);
    }
}

/// Scans with an action on each alternative of `token`. Returns their texts, and the pushes.
fn scan<'t>(settings: &str, rules: &str, text: &'t str) -> (Vec<&'t str>, usize) {
    let product = Product::new(&format!(
        "struct S; %scanner <T> {settings} %% file : (token | ' ')* ; {rules}"
    ));
    assert!(!product.has_conflicts());
    let grammar = &product.grammar;
    let is_token = |id| grammar.spell_production(id).starts_with("token :");
    let interpreter = Interpreter::with_actions(grammar, &product.analysis, &is_token).unwrap();
    let Scanned { items, pushes } = interpreter.scan(&automata(&product, &interpreter)[0], text);
    let spans = items.into_iter().map(|item| item.unwrap().1);
    (spans.map(|span| &text[span.start..span.end]).collect(), pushes)
}

#[test]
fn deep_lookahead_needs_no_stack() {
    let rules = r#"token : digits | digits '.' digits | ".." ; digits : ('0'-'9')+"#;
    assert_eq!(
        scan("%la 2", rules, "1..2 1.2 34.56..7"),
        (vec!["1", "..", "2", "1.2", "34.56", "..", "7"], 0)
    );
}

#[test]
fn right_recursion_without_actions_needs_no_stack() {
    let word = "ab1".repeat(5000);
    for rules in [
        "id : any id | any",
        "id : any [id]",
        "id : 'a'-'z' rest ; rest : 'a'-'z' rest | '0'-'9' rest | %empty",
        r#"id : "ab1" id | "ab1""#,
        "id : any odd | any ; odd : any id | any",
    ] {
        let rules = format!("token : id | '+' ; {rules} ; any : 'a'-'z' | '0'-'9'");
        assert_eq!(
            scan("", &rules, &format!("{word}+ab1 ab1")),
            (vec![&*word, "+", "ab1", "ab1"], 0),
            "{rules}"
        );
    }
}

#[test]
fn nested_comments_push_only_for_their_nesting() {
    let rules =
        r#"token : ('0'-'9')+ | comment ; comment : "(*" (comment | '\0'-'\u{10ffff}')* "*)""#;
    for settings in ["", "%la 2"] {
        let pushes = |nesting: usize, filling: usize| {
            let filling = "a * (b) é".repeat(filling);
            let comment =
                format!("(*{filling}").repeat(nesting) + &format!("{filling}**)").repeat(nesting);
            let text = format!("1 {comment} 23");
            let (tokens, pushes) = scan(settings, rules, &text);
            assert_eq!(tokens, ["1", &comment, "23"]);
            pushes
        };
        assert_eq!(pushes(1, 50), 0, "{settings}");
        assert_eq!(pushes(5, 50), pushes(5, 1), "{settings}");
        assert!((1..=20 * 50).contains(&pushes(50, 1)), "{settings}");
    }
}
