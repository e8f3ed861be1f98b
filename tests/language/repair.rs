//! `%recovery repair` and `%missing`.

use msta::{Error, ErrorKind, Recovered};

/// The edits of an error, as in `2..2+,` for an insertion and `2..3` for a deletion.
pub fn edits<E>(error: &Error<E>) -> String {
    let show = |edit: &msta::Edit| {
        let inserted = edit.inserted().map(|it| format!("+{}", it.text().unwrap_or(it.name())));
        format!("{}..{}{}", edit.span().start, edit.span().end, inserted.unwrap_or_default())
    };
    error.repair().iter().map(show).collect::<Vec<_>>().join(" ")
}

/// The value, and the edits of each error.
pub fn repaired<T, E>(parsed: Recovered<T, E>) -> (T, Vec<String>) {
    (parsed.value.expect("a repair gives a value"), parsed.errors.iter().map(edits).collect())
}

msta::grammar! {
    struct Json;
    %recovery repair
    %token <u8> NUM "a number" = r"[0-9]+" => { |text| text.parse()? }
    %token STRING "a string" = r#""[^"]*""#
    %skip r"\s+"
    %missing NUM => { 0 }
    %missing value => { "?".to_owned() }
    %describe value "a value"
    %%
    value -> String
        : NUM@number                      { number.to_string() }
        | (STRING | "true")@text          { text.to_owned() }
        | '[' [value / ',']@items ']'     { format!("[{}]", items.unwrap_or_default().join(",")) }
        | '{' [member / ',']@items '}'    { format!("{{{}}}", items.unwrap_or_default().join(",")) }
        ;
    member -> String : STRING@key ':' value@value { format!("{key}:{value}") } ;
}

fn json(text: &str) -> String {
    let (value, edits) = repaired(Json.parse_recovering(text));
    format!("{value} by {}", edits.join("; "))
}

#[test]
fn a_separator_is_inserted_or_deleted() {
    assert_eq!(json("[1 2]"), "[1,2] by 2..2+,");
    assert_eq!(json(r#"{"a" 1}"#), r#"{"a":1} by 4..4+:"#);
    assert_eq!(json("[1,,2]"), "[1,2] by 3..4");
}

#[test]
fn each_mistake_of_a_file_is_one_error() {
    let text = r#"[[1 2], [3, 4], {"a": }, [5, 6], [7, 8}, [9, 10], § 11, 12"#;
    let by = "3..3+,; 21..21+a value; 38..39+]; 50..52; 59..59+]";
    assert_eq!(json(text), format!(r#"[[1,2],[3,4],{{"a":?}},[5,6],[7,8],[9,10],11,12] by {by}"#));
}

#[test]
fn a_token_whose_action_fails_is_replaced() {
    let parsed = Json.parse_recovering("[1, 999, 3]");
    assert!(matches!(parsed.errors[0].kind(), ErrorKind::User(_)));
    assert_eq!(repaired(parsed), ("[1,0,3]".to_owned(), vec!["4..7+a number".to_owned()]));
}

#[test]
fn an_error_keeps_its_place_and_what_was_expected_there() {
    let text = "[[1,\n  2,\n  3\n";
    let (plain, parsed) = (Json.parse(text).unwrap_err(), Json.parse_recovering(text));
    let [error] = &parsed.errors[..] else { panic!("{:?}", parsed.errors) };
    assert_eq!((error.span(), error.expected()), (plain.span(), plain.expected()));
    assert!(plain.repair().is_empty());
    let rendered = "\
error: unexpected end of input
 --> a.json:4:1
  |
1 | [[1,
  |  - this is never closed
...
4 |
  | ^ expected ',' or ']'
  = help: insert `]` and `]` at line 3, column 4";
    assert_eq!(error.render(text, "a.json"), rendered);
}

#[test]
fn the_help_says_each_kind_of_edit() {
    let help = |text: &str| {
        let rendered = Json.parse_recovering(text).errors[0].render(text, "a");
        rendered.split_once("= help: ").unwrap().1.to_owned()
    };
    assert_eq!(help("[1, 2}"), "replace `}` with `]`");
    assert_eq!(help("[1] ]"), "remove `]`");
    assert_eq!(help("[1] 2 3 4 5 6 7 8"), "remove `2 3 4 5 6 7 8`");
    assert_eq!(help(r#"{"a":}"#), "insert a value");
    assert_eq!(help("[[[[[[[[1"), "insert `]`, `]`, `]`, `]`, `]`, `]` and 2 more");
}

#[test]
fn any_input_gives_a_value() {
    assert_eq!(json(""), "? by 0..0+a value");
    let (value, errors) = repaired(Json.parse_recovering(&"[".repeat(5_000)));
    assert_eq!((value, errors.len()), ("[".repeat(5_000) + &"]".repeat(5_000), 1));
}

/// This would take hours if it were quadratic.
#[test]
fn a_megabyte_of_random_tokens_gives_a_value() {
    msta::grammar! {
        struct Shapes;
        %recovery repair
        %token WORD = r"[a-z]+"
        %skip ' '
        %%
        value : WORD | '[' [value / ','] ']' | '{' [(WORD ':' value) / ','] '}' ;
    }
    let mut random = fastrand::Rng::with_seed(1);
    let tokens = ["word ", "[ ", "[ ", "[ ", "] ", "{ ", "} ", ", ", ": ", "? "];
    let text: String = (0..450_000).map(|_| tokens[random.usize(..tokens.len())]).collect();
    assert!(text.len() > 1_000_000);
    let parsed = Shapes.parse_recovering(&text);
    assert!(parsed.value.is_some(), "{:?}", parsed.errors.last());
}

#[test]
fn an_inserted_literal_has_its_spelling_and_an_empty_span() {
    msta::grammar! {
        struct Sums;
        %recovery repair
        %token NUM = r"[0-9]"
        %skip ' '
        %%
        pair -> String : NUM@l ('+' | '-')@op NUM@r 'a'-'c'@unit
            { format!("{l}{op}{r}{unit} {:?} {:?}", @op.start..@op.end, @$.start..@$.end) } ;
    }
    assert_eq!(repaired(Sums.parse_recovering("1 2a")).0, "1+2a 1..1 0..4");
    assert_eq!(repaired(Sums.parse_recovering(" - 2")).0, "-2a 1..2 1..4");
}

#[test]
fn no_action_runs_on_a_guess() {
    msta::grammar! {
        #[derive(Default)]
        struct Logged { log: Vec<String> }
        %recovery repair
        %token <()> WORD = r"[a-z]+" => { |text| self.log.push(text.into()) }
        %skip ' '
        %%
        file : statement* ;
        statement : call ';' { self.log.push("statement".into()) } ;
        call : WORD { self.log.push("bare".into()) }
             | WORD '(' WORD ')' { self.log.push("call".into()) } ;
    }
    let mut logged = Logged::default();
    assert_eq!(repaired(logged.parse_recovering("f x); g;")).1, ["1..1+("]);
    assert_eq!(logged.log, ["f", "x", "call", "statement", "g", "bare", "statement"]);
}

#[test]
fn a_keyword_that_is_misspelt_is_offered() {
    msta::grammar! {
        struct Blocks;
        %recovery repair
        %token NAME = r"[a-zA-Z]+"
        %skip r"\s+"
        %%
        block : statement* ;
        statement : "while" NAME "do" block "end" | "do" block "end" | "function" NAME body
                  | "if" NAME ("then" | ':') block "end" | NAME '=' NAME ;
        body : '(' ')' block "end" ;
    }
    let render = |text: &str| {
        let errors = Blocks.parse_recovering(text).errors;
        assert_eq!(errors.len(), 1, "{errors:?}");
        errors[0].render(text, "a")
    };
    for word in ["thne", "ten", "theen", "than", "THEN"] {
        assert!(render(&format!("if a {word} end")).ends_with("help: did you mean `then`?"));
    }
    assert!(render("if a other end").contains("help: replace `other` with `:`"));
    assert!(render("while a do\n  b = c\n").contains("1 | while a do\n  | ----- this is never"));
    let unclosed = render("function f() do end");
    assert!(unclosed.contains("  | -------- this is never closed"), "{unclosed}");
}

#[test]
fn an_error_rule_serves_where_no_short_edit_works() {
    msta::grammar! {
        struct Lines;
        %recovery repair
        %token WORD = r"[a-z]+"
        %skip ' '
        %%
        file -> Vec<&'input str> : line* ;
        line -> &'input str : WORD@name '=' WORD ';' { name }
                            | error@e ';' { assert!(e.repair().is_empty()); yy.slice(@e) } ;
    }
    let (lines, edits) = repaired(Lines.parse_recovering("a b; c = d; e = = = = = = =; f = g;"));
    assert_eq!(lines, ["a", "c", "e = = = = = = =", "f"]);
    assert_eq!(edits, ["1..1+=", ""]);
}

#[test]
fn there_is_no_value_if_it_needs_what_cannot_be_inserted_or_an_action_fails() {
    msta::grammar! {
        struct Pairs;
        %recovery repair
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %token <char> LETTER = r"[a-z]" => { 'x' }
        %missing LETTER => { Err(format!("no letter at {}", @$.start))? }
        %%
        pair -> u8 : '(' NUM ')' | '[' LETTER NUM@number ']' { number } ;
    }
    let parsed = Pairs.parse_recovering("(");
    assert_eq!((parsed.value, parsed.errors.len(), parsed.errors[0].repair()), (None, 1, &[][..]));
    let parsed = Pairs.parse_recovering("[1]");
    assert_eq!(parsed.value, None);
    assert_eq!(parsed.errors[1].to_string(), "line 1, column 2: no letter at 1");
}

#[test]
fn tokens_of_the_user_are_repaired() {
    msta::grammar! {
        #[derive(Default)]
        struct Sums { made: usize }
        %input enum Token
        %recovery repair
        %token <Box<u8>> Num
        %token Plus "+" Open "(" Close ")"
        %missing Num => { self.made += 1; Box::new(100) }
        %%
        sum -> u8 : (term / "+")@terms { terms.iter().sum() } ;
        term -> u8 : Num@number { *number } | "(" sum ")" ;
    }
    use Token::{Num, Open, Plus};
    let mut sums = Sums::default();
    let parsed = sums.parse_recovering([Open, Num(1.into()), Plus, Open]);
    assert_eq!(repaired(parsed), (101, vec!["4..4+Num 4..4+) 4..4+)".to_owned()]));
    assert_eq!(sums.made, 1);
}

#[test]
fn an_untyped_token_can_be_given_a_text() {
    msta::grammar! {
        struct Names;
        %input bytes
        %recovery repair
        %token NAME = r"[a-z]+"
        %token TYPE = r"[A-Z]+"
        %missing NAME => { b"unnamed" }
        %%
        field -> (&'input [u8], &'input [u8]) : NAME ':' TYPE ;
    }
    assert_eq!(repaired(Names.parse_recovering(b":")).0, (&b"unnamed"[..], &b""[..]));
    assert_eq!(repaired(Names.parse_recovering(b"a:B")).0, (&b"a"[..], &b"B"[..]));
}

/// The shortest completion reduces before `'<'`, which `%nonassoc` forbids.
#[test]
fn the_input_is_finished_where_precedence_refuses_the_shortest_way() {
    msta::grammar! {
        struct Chains;
        %recovery repair
        %nonassoc '<'
        %%
        chain : '[' test '<' ']' | '[' test '!' '!' '!' ']' ;
        test : 'a' | test '<' test ;
    }
    let (_, edits) = repaired(Chains.parse_recovering("[a<a"));
    assert_eq!(edits, ["4..4+! 4..4+! 4..4+! 4..4+]"]);
}

#[test]
fn what_follows_a_last_statement_does_not_flood_the_user_with_errors() {
    msta::grammar! {
        struct Chunk;
        %recovery repair
        %token NAME = r"[a-z]+"
        %skip ' '
        %%
        block : ("local" NAME '=' value | "do" block "end")* ["return" (value / ',')] ;
        value : NAME | "function" '(' ')' block "end" ;
    }
    let text = format!("return x {}", "local a = b do local c = d end ".repeat(50));
    assert!(repaired(Chunk.parse_recovering(&text)).1.len() <= 2);
}
