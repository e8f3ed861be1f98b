//! `$end` in a rule.

use std::ops::Range;

use crate::support::{failure, spans};

macro_rules! lines {
    ($name:ident: $($declarations:tt)*) => {
        msta::grammar! {
            struct $name;
            %token WORD = r"[a-z]+"
            %skip ' '
            $($declarations)*
            %%
            file -> Vec<Vec<&'input str>> : line+ ;
            line -> Vec<&'input str> : WORD+ ('\n' | $end) | error ('\n' | $end) { Vec::new() } ;
        }
    };
}

#[test]
fn the_last_line_needs_no_line_end() {
    macro_rules! check {
        ($($name:ident { $($declarations:tt)* })*) => {$(
            lines!($name: $($declarations)*);
            assert_eq!($name.parse("a b").unwrap(), [["a", "b"]]);
            assert_eq!($name.parse("a b\n").unwrap(), [["a", "b"]]);
            assert_eq!($name.parse("a\nb ").unwrap(), [["a"], ["b"]]);
            assert_eq!(failure($name.parse("a ?")), (2..3, vec!["WORD", "'\\n'", "end of input"]));
            assert_eq!(failure($name.parse("")), (0..0, vec!["WORD"]));
            let recovered = $name.parse_recovering("a\nb ? c");
            assert_eq!(recovered.value.unwrap(), [vec!["a"], vec![]]);
            assert_eq!(spans(&recovered.errors), Vec::from([4..5]));
        )*};
    }
    check!(Direct {} Traced { %trace } Split { %lr %la 2 } Minimal { %recovery minimal });
}

#[test]
fn it_has_no_text_and_does_not_widen_a_span() {
    msta::grammar! {
        struct Spans;
        %skip ' '
        %%
        s -> (&'input str, Range<usize>) : 'a' (';' | $end)@mark { (mark, @$.into()) } ;
    }
    assert_eq!(Spans.parse(" a ; ").unwrap(), (";", 1..4));
    assert_eq!(Spans.parse(" a  ").unwrap(), ("", 1..2));
}

#[test]
fn it_closes_every_open_block() {
    msta::grammar! {
        struct Blocks;
        %input <char>
        %token '(' = '('
        %token ')' = ')'
        %%
        block -> usize : '(' closing<block>@inner { inner + 1 } | '(' (')' | $end) { 1 } ;
        closing<X> -> X : X (')' | $end) ;
    }
    assert_eq!(["((()))", "((()", "((("].map(|text| Blocks.parse(text.chars()).unwrap()), [3; 3]);
}

#[test]
fn lookahead_and_guards_can_choose_it() {
    macro_rules! check {
        ($($name:ident $depth:tt)*) => {$(
            msta::grammar! {
                struct $name(bool);
                %la $depth
                %%
                s -> u8 : one 'x' $end { 1 } | two 'x' 'y' { 2 } | 'z' $end { 3 } | asked { 4 } ;
                one : 'a' ;
                two : 'a' ;
                asked : 'z' %if { self.0 } ;
            }
            assert_eq!(["ax", "axy", "z"].map(|text| $name(false).parse(text).unwrap()), [1, 2, 3]);
            assert_eq!($name(true).parse("z").unwrap(), 4);
            assert_eq!(failure($name(true).parse("axx")), (2..3, vec!["'y'", "end of input"]));
        )*};
    }
    check!(Bounded 2 Unbounded *);
}

#[test]
fn a_scanner_can_end_a_token_with_it() {
    msta::grammar! {
        struct Comments;
        %scanner <&'input str>
        %%
        file : lexeme* ;
        lexeme : ' ' | '#' 'a'-'z'* ('\n' | $end)@mark { yy.emit(yy.text()); yy.emit(mark) } ;
    }
    let tokens: Vec<_> = Comments.scan("#a\n #bc").map(|item| item.unwrap().0).collect();
    assert_eq!(tokens, ["#a\n", "\n", "#bc", ""]);
}
