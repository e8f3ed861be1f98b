//! Counts the steps that recovery and lookahead take on input that is built to be slow.

use msta_core::grammar::TokenId;
use msta_core::interpreter::Recovered;

use crate::product::Product;

/// Parses the characters of `text`, each of which is a token of `rules`.
fn recover(declarations: &str, rules: &str, text: &str) -> Recovered {
    let product = Product::new(&format!("struct P; %max_depth 1000000 {declarations} %% {rules}"));
    let token = |character: char| {
        let name = format!("'{character}'");
        TokenId::new(product.grammar.tokens.iter().position(|it| it.name == name).expect(&name))
    };
    product.interpreter().parse_recovering(0, &text.chars().map(token).collect::<Vec<_>>())
}

/// Four times the input may take at most five times the steps, where quadratic work would take
/// sixteen. Returns the parse of the longer input.
#[track_caller]
fn assert_linear(
    declarations: &str,
    rules: &str,
    size: usize,
    input: fn(usize) -> String,
) -> Recovered {
    let [short, long] = [size, 4 * size].map(|size| recover(declarations, rules, &input(size)));
    let (few, many) = (short.lookahead_steps, long.lookahead_steps);
    assert!(0 < few && many <= 5 * few, "{declarations}: {few} steps, and then {many}");
    let allowed = 2_000_000 + 150 * input(4 * size).len();
    assert!(many <= allowed, "{declarations}: {many} steps");
    long
}

const METHODS: [&str; 3] = ["%recovery yacc", "%recovery local", "%recovery minimal"];
const SIGNS: &str = "e : 'a' | '-' e | '(' e ')' | error ;";

#[test]
fn an_error_rule_at_every_depth() {
    for method in METHODS {
        let few = assert_linear(method, SIGNS, 2_000, |n| "-".repeat(n) + &")".repeat(10));
        assert!(few.is_complete && few.errors.len() == 1, "{method}");
        let many = assert_linear(method, SIGNS, 2_000, |n| "-".repeat(n) + &")".repeat(n));
        assert!(many.is_complete, "{method}");
    }
}

#[test]
fn errors_that_are_never_three_tokens_apart() {
    let rules = "all : stmt* ; stmt : 'a' '=' 'a' ';' | error ';' ;";
    for method in METHODS {
        assert!(assert_linear(method, rules, 10_800, |n| "a;".repeat(n)).is_complete, "{method}");
    }
}

#[test]
fn many_errors_on_a_stack_that_keeps_growing() {
    let rules = "all : stmt all | %empty ; stmt : 'a' '=' 'a' ';' | error ';' ;";
    for method in METHODS {
        let parsed = assert_linear(method, rules, 1_000, |n| "a=a;=;".repeat(n));
        assert!(parsed.is_complete && parsed.errors.len() == 4_000, "{method}");
    }
}

#[test]
fn a_soft_keyword_that_only_the_bottom_of_the_stack_could_refuse() {
    let rules = "s : list | '(' list 'k' ; list : 'a' list | 'a' ;";
    let parsed = assert_linear("%fallback 'a' 'k'", rules, 2_000, |n| "k".repeat(n));
    assert!(parsed.is_complete && parsed.errors.is_empty());
}

/// What is remembered about a deep stack must be forgotten when the states under it change.
#[test]
fn the_expected_tokens_follow_the_bottom_of_a_deep_stack() {
    let rules = "all : item* ; item : '(' e ')' | '[' e ']' | error '.' ; e : 'a' | 'a' e ;";
    let (mut rng, mut text, mut alone) = (fastrand::Rng::with_seed(1), String::new(), Vec::new());
    for _ in 0..50 {
        let item = format!("{}{}.", rng.choice(['(', '[']).unwrap(), "a".repeat(rng.usize(60..70)));
        alone.push(recover("", rules, &item).errors.remove(0).expected);
        text += &item;
    }
    let together = recover("", rules, &text).errors.into_iter().map(|error| error.expected);
    assert_eq!(together.collect::<Vec<_>>(), alone);
    assert!(alone.iter().any(|expected| *expected != alone[0]));
}
