//! `is_incomplete`: whether more input could have avoided an error.

use msta::{Error, ErrorKind};

/// Checks that each text fails, and that just those of `incomplete` could be mended by more.
#[track_caller]
fn check<E>(parse: impl Fn(&str) -> Option<Error<E>>, incomplete: &[&str], wrong: &[&str]) {
    let verdict = |text| parse(text).map(|error| error.is_incomplete());
    for text in incomplete {
        assert_eq!(verdict(text), Some(true), "{text:?}");
    }
    for text in wrong {
        assert_eq!(verdict(text), Some(false), "{text:?}");
    }
}

#[test]
fn a_rule_or_a_string_may_be_open() {
    msta::grammar! {
        struct Lisp;
        %token ATOM = r"[a-z]+"
        %token STRING = r#""[^"]*""#
        %skip r"\s+"
        %%
        value : ATOM | STRING | '(' value* ')' ;
    }
    let incomplete = ["", "(a", "(a \"two\n", "\"", "\u{feff}(\"é"];
    check(|text| Lisp.parse(text).err(), &incomplete, &["(a §", "a)", "a \"two", ") \"two"]);
    let error = Lisp.parse("(a \"two\n").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken { .. }));
    assert_eq!(error.span(), (3..4).into());
}

msta::grammar! {
    struct Code;
    %token ID = r"[a-z]+"
    %token <u8> INT = r"[0-9]+" => { |text| text.parse()? }
    %token FLOAT = r"[0-9]+\.[0-9]+"
    %token RAW = r"r'[^']*'"
    %skip ' '
    %skip r"/\*([^*]|\*+[^*/])*\*+/"
    %%
    s : "do" e "while" e | "at" INT | "let" ID ID ID | "say" RAW ;
    e : e '/' term | e "<=>" term | term ;
    term : ID | INT | FLOAT | '*' term ;
}

#[test]
fn an_open_comment_may_have_been_scanned_as_operators() {
    let incomplete = ["do a /* b c", "do a /* §", "do /* b", "at 1 /", "do a /* 999 "];
    check(|text| Code.parse(text).err(), &incomplete, &["do a / * b c", "do a b /* c", "at 1 *"]);
}

#[test]
fn the_last_token_may_grow_into_an_expected_one() {
    let incomplete = ["do a whi", "d", "do a <=", "let a do", "say r"];
    let wrong = ["do a whi ", "do a whx", "at whi", "at 1 <=", "at 999"];
    check(|text| Code.parse(text).err(), &incomplete, &wrong);
}

#[test]
fn a_token_whose_start_was_shifted_is_judged_where_it_began() {
    let incomplete = ["do 1.", "do a / 1.", "do 999.", "say r'a b"];
    check(|text| Code.parse(text).err(), &incomplete, &["at 1.", "at 999.", "let r'a b"]);
}

/// Every completion that the grammar needs here is among the endings, so they are an oracle.
#[test]
fn it_agrees_with_trying_every_ending() {
    msta::grammar! {
        struct Small;
        %token LONG = r"ab*c"
        %token DOUBLE = "bbd"
        %%
        s : 'a' 'b' 'd' | LONG 'a' ['b'] | 'd' DOUBLE | 'd' 'b' LONG | 'b' 'a' 'd' ;
    }
    let mut texts = vec![String::new()];
    for index in 0.. {
        if texts[index].len() == 5 {
            break;
        }
        texts.extend(['a', 'b', 'c', 'd'].map(|letter| format!("{}{letter}", texts[index])));
    }
    let endings = || texts.iter().filter(|ending| ending.len() <= 3);
    for text in &texts {
        let Err(error) = Small.parse(text) else { continue };
        let can_end = endings().any(|ending| Small.parse(&format!("{text}{ending}")).is_ok());
        assert_eq!(error.is_incomplete(), can_end, "{text:?}");
    }
}

#[test]
fn a_keyword_counts_as_its_fallback() {
    msta::grammar! {
        struct Soft;
        %token ID = r"[a-z]+"
        %fallback ID "a-b"
        %%
        s : '1' ID | '2' "a-b" | '3' 'a' ;
    }
    check(|text| Soft.parse(text).err(), &["1a-", "2a-"], &["3a-", "a-"]);
}

#[test]
fn bytes_are_as_text_and_a_large_lexer_as_a_small_one() {
    msta::grammar! {
        struct Bytes;
        %input bytes
        %token BLOCK = r"\xFF.{500}"
        %%
        s : 'a' BLOCK | 'b' "end" ;
    }
    let verdict = |bytes: &[u8]| Bytes.parse(bytes).unwrap_err().is_incomplete();
    assert!(verdict(b"a\xff\x80\x81") && verdict(b"ben") && verdict(b"a"));
    assert!(!verdict(b"b\xff\x80\x81") && !verdict(b"aen"));
}

#[test]
fn each_mode_has_its_own_unfinished_tokens() {
    msta::grammar! {
        struct Tags;
        %trace
        %token '<' %push tag
        %token "<!" %push tag
        %mode tag {
            %token INT = r"[0-9]+"
            %token RANGE = r"[0-9]+\.\.[0-9]+"
            %token '>' %pop
            %token ">>" %pop
        }
        %%
        s : '<' INT ">>" "<!" RANGE '>' | '!' '<' INT '>' "end" ;
    }
    let incomplete = ["<", "<1>", "<1>><", "<1>><!2.", "!<1>e"];
    check(|text| Tags.parse(text).err(), &incomplete, &["<1.", "<e", "!<1>>", "!<1>2."]);
}

#[test]
fn an_error_inside_lookahead_is_judged_there() {
    msta::grammar! {
        struct Deep;
        %la 3
        %token INT = r"[0-9]+"
        %token FLOAT = r"[0-9]+\.[0-9]+"
        %%
        s : x ',' ',' "one" | y ',' ',' FLOAT | x ',' INT '!' | y ',' INT '?' | '!' FLOAT ;
        x : 'v' ;
        y : 'v' ;
    }
    check(|text| Deep.parse(text).err(), &["v,", "v,,on", "v,,1", "v,,1."], &["v,on", "v,1."]);
}

#[test]
fn text_that_an_action_took_does_not_hide_an_open_token() {
    msta::grammar! {
        struct Raw;
        %token RAW = "#" => { yy.advance(2) }
        %token INT = r"[0-9]+"
        %token FLOAT = r"[0-9]+\.[0-9]+"
        %%
        s : RAW (INT | FLOAT) ;
    }
    check(|text| Raw.parse(text).err(), &["#§1.", "#771."], &["#§1.."]);
}

#[test]
fn under_recovery_each_error_has_its_own_answer() {
    msta::grammar! {
        struct Statements;
        %token ID = r"[a-z]+"
        %token STRING = r#""[^"]*""#
        %skip ' '
        %%
        file : (ID '=' (ID | STRING) ';' | error ';')* ;
    }
    let verdicts = |text: &str| -> Vec<bool> {
        Statements.parse_recovering(text).errors.iter().map(Error::is_incomplete).collect()
    };
    assert_eq!(verdicts("a b; a = b; a ="), [false, true]);
    assert_eq!(verdicts("a b; a = \"x; a = b; c d;"), [false, true, true]);
    assert_eq!(verdicts("a \"x; a = b; c d;"), [false, false]);
    let many = verdicts(&("a = b c;".repeat(50_000) + "a = \"x"));
    assert_eq!((many.len(), many.iter().position(|&it| it)), (50_001, Some(50_000)));
}

#[test]
fn tokens_and_scanners_end_too_soon() {
    msta::grammar! {
        struct Lexer;
        %scanner <char>
        %la 2
        %%
        file : lexeme* ;
        lexeme : '<' 'a'-'z'* '>' { yy.emit('t') } | '1' ['.' '1'] { yy.emit('n') } | ' ' ;
    }
    msta::grammar! { struct Pair; %input <char> %token T = 't' %token N = 'n' %% pair : T N ; }
    check(|text| Lexer.scan(text).find_map(Result::err), &["<ab", "1."], &["<a1", "1.x", "?"]);
    check(|text| Pair.parse(text.chars()).err(), &["", "t"], &["n", "tnn", "t?"]);
    check(|text| Pair.parse(Lexer.scan(text)).err(), &["<a>", "<a", "<a> 1."], &["1 <a", "<a>?"]);
}
