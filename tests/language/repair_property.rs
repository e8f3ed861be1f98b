//! Damages valid texts at random, and makes the edits of their repairs in the text. `parse` has to
//! take the result, and give the value that `parse_recovering` gave.

use msta::{Error, Recovered};

const ROUNDS: u64 = 400;

msta::grammar! {
    struct Json;
    %recovery repair
    %token <u8> NUM = r"[0-9]+" => { |text| text.parse()? }
    %token STRING = r#""[a-z]*""#
    %skip r"\s+"
    %missing NUM => { 0 }
    %missing STRING => { r#""key""# }
    %missing value => { "null".to_owned() }
    %%
    value -> String
        : NUM@number                      { number.to_string() }
        | STRING@text                     { text.to_owned() }
        | ("true" | "null")@text          { text.to_owned() }
        | '[' [value / ',']@items ']'     { format!("[{}]", items.unwrap_or_default().join(",")) }
        | '{' [member / ',']@items '}'    { format!("{{{}}}", items.unwrap_or_default().join(",")) }
        ;
    member -> String : STRING@key ':' value@value { format!("{key}:{value}") } ;
}

msta::grammar! {
    struct Statements;
    %recovery repair
    %la 2
    %token NAME = r"[a-z]+"
    %token <u8> NUM = r"[0-9]+" => { |text| text.parse()? }
    %skip r"\s+"
    %missing NAME => { "name" }
    %missing NUM => { 0 }
    %nonassoc '<'
    %left '+' '-'
    %left '*'
    %inline operator
    %%
    block -> String : statement*@all { all.join(" ") } ;
    statement -> String
        : NAME@name '=' expr@value ';'               { format!("(set {name} {value})") }
        | label@name ':' ':'                         { format!("(label {name})") }
        | target@name ':' NAME@method ';'            { format!("(send {name} {method})") }
        | "while" expr@test "do" block@body "end"    { format!("(while {test} {body})") }
        | "if" expr@test "then" block@yes ["else" block]@no "end"
          { format!("(if {test} {yes} {no:?})") }
        ;
    label -> &'input str : NAME ;
    target -> &'input str : NAME ;
    expr -> String
        : NUM@number                                 { number.to_string() }
        | NAME@name                                  { name.to_owned() }
        | NAME@name '(' [expr / ',']@all ')'         { format!("({name} {all:?})") }
        | '(' expr ')'
        | expr@left operator@op expr@right           { format!("({op} {left} {right})") }
        ;
    operator -> &'input str : '<'@op { op } | '+'@op { op } | '-'@op { op } | '*'@op { op } ;
}

/// What stands in a text for each symbol that has a `%missing`.
fn spelling(symbol: msta::Symbol) -> &'static str {
    symbol.text().unwrap_or_else(|| match symbol.name() {
        "NUM" => "0",
        "NAME" => "name",
        "STRING" => r#""key""#,
        "value" => "null",
        other => panic!("{other} has no `%missing`"),
    })
}

/// `valid` with a few of its words deleted, repeated elsewhere, or replaced by what is no token.
fn damaged(valid: &str, random: &mut fastrand::Rng) -> String {
    let mut words: Vec<&str> = valid.split_whitespace().collect();
    for _ in 0..random.usize(1..=4) {
        let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
        match random.u8(..8) {
            0..=2 if words.len() > 1 => drop(words.remove(at)),
            3 => words.truncate(at + 1),
            4 => words[at] = ["§", "999"][random.usize(..2)],
            5 => words[at] = other,
            _ => words.insert(at, other),
        }
    }
    words.join(" ")
}

/// Edits that are out of order, or that overlap, make this panic.
fn edited(text: &str, errors: &[Error]) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for edit in errors.iter().flat_map(Error::repair) {
        result += &text[copied..edit.span().start];
        result += &format!(" {} ", edit.inserted().map_or("", spelling));
        copied = edit.span().end;
    }
    result + &text[copied..]
}

fn check(
    valid: &str,
    parse: fn(&str) -> Result<String, Error>,
    recover: fn(&str) -> Recovered<String>,
) {
    let mut repairs = 0;
    for seed in 0..ROUNDS {
        let text = damaged(valid, &mut fastrand::Rng::with_seed(seed));
        let Recovered { value, errors } = recover(&text);
        let place = |error: &Error| (error.span(), error.expected().to_vec());
        assert_eq!(errors.first().map(place), parse(&text).err().as_ref().map(place), "{text}");
        let mended = edited(&text, &errors);
        let wanted = parse(&mended).unwrap_or_else(|error| panic!("{text}\n{mended}\n{error}"));
        assert_eq!(value, Some(wanted), "{text}\n{mended}");
        repairs += u64::from(!errors.is_empty());
    }
    assert!(repairs > ROUNDS / 2, "only {repairs} texts needed a repair");
}

#[test]
fn repaired_json_parses_to_the_same_value() {
    let valid = r#"{ "a" : [ 1 , 2 , { "b" : true , "c" : [ ] } ] , "d" : { "e" : null } }"#;
    check(valid, |text| Json.parse(text), |text| Json.parse_recovering(text));
}

#[test]
fn repaired_statements_parse_to_the_same_value() {
    let valid = "top : : n = 1 + 2 * f ( a , b ) ; while n < ( 9 - a ) do \
                 if n then out : flush ; else n = n - 1 ; end end";
    check(valid, |text| Statements.parse(text), |text| Statements.parse_recovering(text));
}
