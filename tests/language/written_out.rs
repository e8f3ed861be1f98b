//! Where reducing the empty case of `[p]` or `p*` would be a conflict, the cases are written out.
//! Each grammar here has such a conflict, and none of them needs a declaration for it.

use std::ops::Range;

use msta::Span;

use crate::support::{Census, Counted, failure, spans};

fn ranges<const N: usize>(spans: [Span; N]) -> [Range<usize>; N] {
    spans.map(Range::from)
}

type Spans = [Range<usize>; 3];

#[test]
fn a_repetition_may_start_as_one_that_cannot_be_empty() {
    msta::grammar! {
        struct Imports;
        %token NAME = r"[a-z]+"
        %%
        module -> (usize, Option<&'input str>)
            : '.'*@dots NAME@name { (dots.len(), Some(name)) }
            | '.'+@dots { (dots.len(), None) } ;
    }
    assert_eq!(Imports.parse("a").unwrap(), (0, Some("a")));
    assert_eq!(Imports.parse("...a").unwrap(), (3, Some("a")));
    assert_eq!(Imports.parse("..").unwrap(), (2, None));
    assert_eq!(failure(Imports.parse("")), (0..0, vec!["NAME", "'.'"]));
}

#[test]
fn an_option_keeps_its_value_its_span_and_its_number() {
    msta::grammar! {
        struct Labels;
        %token ID = r"[a-z]+"
        %skip ' '
        %%
        s -> Option<(Option<&'input str>, &'input str, Spans)>
            : ID ('!' ID)? ':' ID { Some(($2, $4, ranges([@2, @4, @$]))) }
            | ID ':' ':' { None } ;
    }
    assert_eq!(Labels.parse("a ! b : c").unwrap(), Some((Some("b"), "c", [2..5, 8..9, 0..9])));
    assert_eq!(Labels.parse("a : c").unwrap(), Some((None, "c", [1..1, 4..5, 0..5])));
    assert_eq!(Labels.parse("a : :").unwrap(), None);
}

#[test]
fn else_goes_to_the_nearest_if() {
    msta::grammar! {
        struct Ifs;
        %token ID = r"[a-z]"
        %skip ' '
        %right "then" "else"
        %%
        stmt -> String
            : "if" ID "then" stmt@yes ["else" stmt]@no
              { format!("({yes} {})", no.unwrap_or_default()) }
            | ID@name { name.to_owned() } ;
    }
    assert_eq!(Ifs.parse("if a then if b then x else y").unwrap(), "((x y) )");
    assert_eq!(Ifs.parse("if a then if b then x else y else z").unwrap(), "((x y) z)");
}

#[test]
fn prec_holds_for_each_case_and_an_ambiguity_is_found_under_any_lookahead() {
    msta::grammar! {
        struct Ifs;
        %token ID = r"[a-z]"
        %la *
        %nonassoc LOW
        %nonassoc ':'
        %%
        stmt -> String
            : '?' stmt@yes [':' stmt]@no %prec LOW { format!("({yes} {})", no.unwrap_or_default()) }
            | ID@name { name.to_owned() } ;
    }
    assert_eq!(Ifs.parse("??x:y").unwrap(), "((x y) )");
}

#[test]
fn a_token_in_an_option_does_not_take_the_precedence_from_the_operator() {
    msta::grammar! {
        struct Sums;
        %token ID = r"[a-z]"
        %left '~'
        %left '+'
        %left '*'
        %%
        e -> String
            : e@l '*' ['~'] e@r { format!("({l}*{r})") }
            | e@l '*' ID '!' { format!("{l}!") }
            | e@l '+' e@r { format!("({l}+{r})") }
            | ID@name { name.to_owned() } ;
    }
    assert_eq!(Sums.parse("a*~b+c").unwrap(), "((a*b)+c)");
    assert_eq!(Sums.parse("a*b!").unwrap(), "a!");
}

#[test]
fn a_scanner_takes_the_longest_match() {
    msta::grammar! {
        struct Numbers;
        %scanner <&'input str>
        %%
        all : (number | ' ')* ;
        number : '0'-'9' (['_'] '0'-'9')* { yy.emit(yy.text()) } ;
    }
    let numbers: Vec<&str> = Numbers.scan("1_000 23 4").map(|item| item.unwrap().0).collect();
    assert_eq!(numbers, ["1_000", "23", "4"]);
}

#[test]
fn a_scanner_loses_no_input_to_the_shift_of_a_copy() {
    msta::grammar! {
        struct Words;
        %scanner <u8>
        %%
        all : word* ;
        word : '<' ['a'] "xy" { yy.emit(1) } | '<' ['b'] ['c'] "xz" { yy.emit(2) } ;
    }
    let words: Vec<u8> = Words.scan("<xy<xz<bxz<cxz<axy").map(|item| item.unwrap().0).collect();
    assert_eq!(words, [1, 2, 2, 2, 1]);
}

#[test]
fn options_may_be_several_nested_or_in_a_group() {
    type Marks = (Option<()>, Option<()>);
    msta::grammar! {
        struct Heads;
        %token ID = r"[a-z]"
        %%
        s -> String
            : ['A']@a [['B'] ID '=']@b (['C'] ['D'])@c ID ';'
              { format!("{a:?} {b:?} {:?}", c as Marks) }
            | ID '!' { "other".to_owned() } ;
    }
    assert_eq!(Heads.parse("x;").unwrap(), "None None (None, None)");
    assert_eq!(Heads.parse("Ay=Dx;").unwrap(), r#"Some(()) Some("y") (None, Some(()))"#);
    assert_eq!(Heads.parse("By=Cx;").unwrap(), r#"None Some("y") (Some(()), None)"#);
    assert_eq!(Heads.parse("x!").unwrap(), "other");
}

#[test]
fn options_may_be_in_lists_and_in_rules_with_parameters() {
    msta::grammar! {
        struct Calls;
        %token ID = r"[a-z]"
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %%
        s -> String : '(' args<ID>@a ')' args<NUM>@b { format!("{a:?} {b:?}") } ;
        args<X> -> Vec<(Option<X>, X)> : [X '='] X / ',' ;
    }
    assert_eq!(
        Calls.parse("(a,b=c)1=2,3").unwrap(),
        r#"[(None, "a"), (Some("b"), "c")] [(Some(1), 2), (None, 3)]"#
    );
}

#[test]
fn actions_run_in_the_order_of_the_unexpanded_form() {
    msta::grammar! {
        #[derive(Default)]
        struct Order { log: String }
        %inline mark
        %%
        s : [mark] ('b' { self.log.push('b') })* [('c' { self.log.push('c') })] last
            { self.log.push('s') }
          | 'x' '!' ;
        mark : 'a' { self.log.push('a') } ;
        last : 'x' { self.log.push('x') } ;
    }
    for input in ["abbcx", "ax", "bx", "cx", "x"] {
        let mut parser = Order::default();
        parser.parse(input).unwrap();
        assert_eq!(parser.log, format!("{input}s"));
    }
}

#[test]
fn an_action_in_mid_rule_sees_the_option_and_what_is_before_it() {
    msta::grammar! {
        struct Middle;
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %skip ' '
        %%
        all -> String : NUM s@s ;
        s -> String
            : NUM@first ['!' NUM]@extra NUM*@more ':'
              <String>{
                  let spans = ranges([@extra, @$]);
                  format!("{} {first} {:?} {more:?} {spans:?}", $0, $<Option<u8>>2)
              }@seen
              NUM { |seen| seen }
            | NUM ':' ':' { String::new() } ;
    }
    assert_eq!(Middle.parse("9 1 : 0").unwrap(), "9 1 None [] [3..3, 2..5]");
    assert_eq!(Middle.parse("9 1 !2 : 0").unwrap(), "9 1 Some(2) [] [4..6, 2..8]");
    assert_eq!(Middle.parse("9 1 3 4 : 0").unwrap(), "9 1 None [3, 4] [3..3, 2..9]");
    assert_eq!(Middle.parse("9 1 : :").unwrap(), "");
}

#[test]
fn a_rule_inside_an_option_still_finds_what_is_left_of_it() {
    msta::grammar! {
        struct Back;
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %%
        s -> Option<u8> : NUM [twice]@twice ':' NUM { twice } | NUM ':' ':' { None } ;
        twice -> u8 : '!' { 2 * $0 } ;
    }
    assert_eq!(Back.parse("4!:1").unwrap(), Some(8));
    assert_eq!(Back.parse("4:1").unwrap(), None);
}

#[test]
fn a_guard_and_a_lookahead_hold_for_each_case() {
    msta::grammar! {
        struct Guarded { is_first: bool }
        %token ID = r"[a-z]"
        %%
        s -> u8 : ID ['!'] %if { self.is_first } { 1 } | ID { 2 }
                | '<' head ',' '>' { 3 } | '<' ID ',' ',' { 4 } ;
        head : ['-'] ID %la 2 ;
    }
    assert_eq!(Guarded { is_first: true }.parse("a").unwrap(), 1);
    let mut parser = Guarded { is_first: false };
    let results = ["a", "a!", "<a,>", "<-a,>", "<a,,"].map(|input| parser.parse(input).unwrap());
    assert_eq!(results, [2, 1, 3, 3, 4]);
}

#[test]
fn a_guard_borrows_the_option_and_what_follows_it() {
    msta::grammar! {
        struct Borrowing;
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %%
        s -> bool
            : ['-' NUM]@sign '.'*@dots NUM@n
              %if { *n == sign.unwrap_or(7) + dots.len() as u8 && @n.start == @dots.end } { true }
            | ['-' NUM] '.'* NUM { false }
            | NUM '!' { false } ;
    }
    let results =
        ["7", "6", ".8", "-11", "-17", "-1..3", "7!"].map(|it| Borrowing.parse(it).unwrap());
    assert_eq!(results, [true, false, true, true, false, true, false]);
}

#[test]
fn recovery_drops_each_value_once() {
    msta::grammar! {
        struct Lines { census: Census }
        %%
        all -> Vec<usize> : line* ;
        line -> usize
            : item*@items [item '=']@_key ':' item ';' { items.len() }
            | ':' ':' ';' { 100 }
            | error ';' { 200 } ;
        item -> Counted : 'x' { self.census.make() } ;
    }
    let census = Census::default();
    let recovered = Lines { census: census.clone() }.parse_recovering("xxx=:x;xx=x;:x;::;");
    assert_eq!(recovered.value.unwrap(), [2, 200, 0, 100]);
    assert_eq!(spans(&recovered.errors), [Range { start: 10, end: 11 }]);
    assert_eq!(census.made_and_dropped(), (7, 7));
}

#[test]
fn a_conflict_that_is_expected_stays_as_it_is() {
    msta::grammar! {
        struct Expecting;
        %token ID = r"[a-z]"
        %expect 1
        %%
        s : ID ['!'] ':' ID | ID ':' ':' ;
    }
    assert!(Expecting.parse("a::").is_ok());
    assert_eq!(failure(Expecting.parse("a:b")), (2..3, vec!["':'"]));
}
