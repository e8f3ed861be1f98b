//! What an action does through a macro or another name counts as if it were written out.

use crate::support::{Census, Counted};

macro_rules! stop {
    ($control:ident, $value:expr) => {
        $control.accept($value)
    };
}

#[test]
fn accept_works_however_it_is_reached() {
    macro_rules! misleading {
        ($control:ident . text($value:expr)) => {
            $control.accept($value)
        };
    }
    msta::grammar! {
        struct Early;
        %%
        all -> u32 : step* '.' { 0 } ;
        step
            : 'm' { stop!(yy, 1) }
            | 'r' { let mut control = yy; control.accept(2) }
            | 'b' { let control = &mut yy; control.accept(3) }
            | 't' { misleading!(yy.text(4)) }
            | 'q' { r#yy.r#accept(5) }
            | 'd' {
                macro_rules! local { () => { yy.accept(6) } }
                local!()
            }
            | 'c' { yy.clearin() }
            | 'n' { let control = std::convert::identity(yy); assert_eq!(control.text(), "n") }
            ;
    }
    for (step, value) in "mrbtqd".chars().zip(1..) {
        assert_eq!(Early.parse(&format!("n{step}c.")).unwrap(), value, "{step}");
    }
    assert_eq!(Early.parse("nn.").unwrap(), 0);
}

#[test]
fn a_hidden_accept_drops_each_value_once() {
    msta::grammar! {
        struct Values(Census);
        %%
        all -> Counted : item@_first item@_second item@last { last } ;
        item -> Counted : 'a' { self.0.make() } | '!' { stop!(yy, self.0.make()); self.0.make() } ;
    }
    let mut values = Values(Census::default());
    let accepted = values.parse("a!a").unwrap();
    assert_eq!(values.0.made_and_dropped(), (3, 2));
    drop(accepted);
    assert_eq!(values.0.made_and_dropped(), (3, 3));
}

#[test]
fn a_macro_can_turn_a_passive_call_into_one_that_steers() {
    macro_rules! dbg {
        ($control:ident . text()) => {
            $control.clearin()
        };
    }
    msta::grammar! {
        struct Clearing;
        %%
        all : first 'c' | 'b' ;
        first : 'a' { dbg!(yy.text()) } | 'a' 'x' ;
    }
    // The first `c` is read to choose the reduction, and is then discarded.
    assert!(Clearing.parse("acc").is_ok());
    assert!(Clearing.parse("ac").is_err());
}

#[test]
fn yy_may_escape_where_the_start_symbols_differ_in_type() {
    macro_rules! text {
        ($control:ident) => {
            $control.text()
        };
    }
    msta::grammar! {
        struct Two;
        %start length copy
        %%
        length -> usize : word@word { word.len() } ;
        copy -> String : word@word { word.to_owned() } ;
        word -> &'input str : 'a'+ { text!(yy) } | 'b'+ { let moved = yy; moved.text() } ;
    }
    assert_eq!(Two.parse_length("aaa").unwrap(), 3);
    assert_eq!(Two.parse_copy("bb").unwrap(), "bb");
}

#[test]
fn yy_may_escape_in_a_scanner_and_in_a_token_action() {
    msta::grammar! {
        struct Words;
        %scanner <String>
        %%
        all : (word | ' ')* ;
        word : '<' 'a'-'z'+ '>' { let word = format!("{}!", yy.text()); yy.emit(word) } ;
    }
    msta::grammar! {
        struct Loud;
        %token <String> WORD = r"[a-z]+" => { format!("{}!", yy.text()) }
        %%
        all -> String : WORD ;
    }
    let words: Vec<String> = Words.scan("<a> <bc>").map(|item| item.unwrap().0).collect();
    assert_eq!(words, ["<a>!", "<bc>!"]);
    assert_eq!(Loud.parse("ab").unwrap(), "ab!");
}

#[test]
fn a_return_in_a_macro_with_a_standard_name_yields_the_value() {
    macro_rules! todo {
        ($value:expr) => {
            return Ok($value)
        };
    }
    msta::grammar! {
        struct Sum;
        %token <u32> ONE = "1" => { todo!(1) }
        %inline three
        %%
        sum -> u32 : ONE@a two@b three@c { a + b + c } ;
        two -> u32 : '2' { todo!(20) } ;
        three -> u32 : '3' { todo!(300) } ;
    }
    assert_eq!(Sum.parse("123").unwrap(), 321);
}

#[test]
fn a_macro_whose_name_is_a_fragment_can_fail_the_action() {
    macro_rules! refuse {
        () => {
            return Err("refused".into())
        };
    }
    macro_rules! define {
        ($leave:path) => {
            msta::grammar! {
                struct Strict;
                %%
                all -> u32 : 'a' { 1 } | 'b' { $leave!() } ;
            }
        };
    }
    define!(refuse);
    assert_eq!(Strict.parse("a").unwrap(), 1);
    assert!(Strict.parse("b").unwrap_err().to_string().contains("refused"));
}

#[test]
fn a_guard_can_reach_peek_token_through_a_macro() {
    macro_rules! second {
        ($control:ident) => {
            $control.peek_token(1)
        };
    }
    msta::grammar! {
        struct Peeking;
        %input #[derive(PartialEq)] enum Token
        %token A B C
        %%
        all -> bool : mark A (B | C) { true } | A (B | C) { false } ;
        mark : %empty %if { second!(yy) == Some(&Token::B) } ;
    }
    assert!(Peeking.parse([Token::A, Token::B]).unwrap());
    assert!(!Peeking.parse([Token::A, Token::C]).unwrap());
}
