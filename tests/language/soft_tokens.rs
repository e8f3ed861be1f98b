//! Soft keywords among the tokens of the user's own lexer.

use std::ops::Range;

use msta::ErrorKind;

enum Tok {
    Word(String),
    Number(String),
    Let,
}

msta::grammar! {
    struct Commands { longest: usize }
    %input <Tok>
    %token "set" = Tok::Word(word) if word == "set"
    %token "unset" = Tok::Word(word) if word == "unset"
    %token "let" = Tok::Let
    %token "0" = Tok::Number(digits) if digits == "0"
    %token <String> ID = Tok::Word(word) => {
        if word.len() > self.longest { Err("too long")? }
        word.to_uppercase()
    }
    %token NUMBER = Tok::Number(_)
    %fallback ID "set" "unset" "let"
    %fallback NUMBER "0"
    %la 2
    %%
    all -> Vec<String> : command* ;
    command -> String
        : "set" ID NUMBER
        | "unset" ID
        | "let" one ID "0"
        | "let" other ID "let"
        | error "0" { "?".to_owned() } ;
    one : %empty ;
    other : %empty ;
}

fn tokens(text: &str) -> impl Iterator<Item = Tok> {
    text.split(' ').map(|word| match word {
        "let" => Tok::Let,
        "0" | "1" => Tok::Number(word.to_owned()),
        _ => Tok::Word(word.to_owned()),
    })
}

#[test]
fn the_pattern_and_the_action_of_the_fallback_run_on_the_keyword() {
    let parsed = Commands { longest: 9 }.parse(tokens("set set 0 unset unset set a 1 let set let"));
    assert_eq!(parsed.unwrap(), ["SET", "UNSET", "A", "SET"]);
}

#[test]
fn the_action_may_fail_and_the_pattern_may_not_match() {
    let recovered = Commands { longest: 3 }.parse_recovering(tokens("set unset 0 unset a"));
    assert_eq!(recovered.value.unwrap(), ["?", "A"]);
    assert_eq!(recovered.errors[0].to_string(), "position 1: too long");
    let error = Commands { longest: 3 }.parse(tokens("unset let")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken { .. }));
    assert_eq!((Range::from(error.span()), error.expected()), (1..2, &["ID"][..]));
}
