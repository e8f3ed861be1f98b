//! The values of alternatives that have no action, in rules and groups that have a type.

use std::fmt::Display;

use msta::grammar;

#[test]
fn a_choice_of_literals_has_its_text_in_a_rule_as_in_a_group() {
    grammar! {
        struct Operators;
        %token ID = r"[a-z]+"
        %skip ' '
        %inline inlined
        %%
        s -> (&'input str, &'input str, &'input str, &'input str)
            : op inlined silent <&'input str>('!' | '?') ('+' | '-')@last { ($1, $2, $4, last) } ;
        op -> &'input str : '+' | "**" | ID ;
        inlined -> &'input str : '+' | '-' ;
        silent : '+' | '-' ;
    }
    assert_eq!(Operators.parse("** - + ? +").unwrap(), ("**", "-", "?", "+"));
    assert_eq!(Operators.parse("mod + - ! -").unwrap(), ("mod", "+", "!", "-"));
}

#[test]
fn a_choice_of_characters_has_its_text_or_its_character() {
    grammar! {
        struct Marks;
        %scanner <(char, &'input str)>
        %%
        all : (sign@sign word@word { yy.emit((sign, word)) })* ;
        sign -> char : '+' | '−' ;
        word -> &'input str : "ab" | '*' | '0'-'9' ;
    }
    grammar! { struct Bytes; %input bytes %% op -> &'input [u8] : '+' | "--" ; }
    let pairs: Vec<_> = Marks.scan("+ab−*+7").map(|item| item.unwrap().0).collect();
    assert_eq!(pairs, [('+', "ab"), ('−', "*"), ('+', "7")]);
    assert_eq!(Bytes.parse(b"--").unwrap(), b"--");
}

#[test]
fn aliases_and_coercions_are_left_to_rustc() {
    type Nothing = ();
    type Pair = (u8, u8);
    grammar! {
        #[allow(clippy::type_complexity)]
        struct Aliases;
        %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
        %%
        s -> (Nothing, Pair, (Box<dyn Display>, u8), Box<dyn Display>) : nothing pair mixed shown ;
        nothing -> Nothing : '+' | '-' ;
        pair -> Pair : NUM NUM ;
        mixed -> (Box<dyn Display>, u8,) : boxed NUM ;
        shown -> Box<dyn Display> : boxed ;
        boxed -> Box<u8> : NUM@n { Box::new(n) } ;
    }
    let ((), pair, (third, fourth), fifth) = Aliases.parse("+12345").unwrap();
    assert_eq!(format!("{pair:?} {third} {fourth} {fifth}"), "(1, 2) 3 4 5");
}

#[test]
fn the_value_of_an_inline_rule_may_be_wrong_if_nothing_reads_it() {
    grammar! {
        struct Unread;
        %token ID = r"[a-z]"
        %inline pair
        %%
        s : pair '!' pair* ;
        pair -> (u8, u8) : ID ID ID ;
    }
    assert!(Unread.parse("abc!def").is_ok());
}

#[test]
fn a_literal_that_stands_for_a_regular_expression_carries_its_text() {
    grammar! {
        struct Select;
        %token "select" = r"(?i)select"
        %token '+' = "plus"
        %token ID = r"[a-z]+"
        %skip ' '
        %%
        s -> (&'input str, &'input str) : "select" '+' ID ;
    }
    assert_eq!(Select.parse("SELECT plus a").unwrap(), ("SELECT", "a"));
}

#[test]
fn with_token_input_a_choice_has_only_the_value_that_its_tokens_have() {
    grammar! {
        struct Choice;
        %input enum Token
        %token Plus "+" Minus "-" <u8> Small Large
        %%
        s -> ((), u8) : ('+' | '-')@sign (Small | Large)@size ;
    }
    assert_eq!(Choice.parse([Token::Minus, Token::Large(9)]).unwrap(), ((), 9));
    assert_eq!(Choice.parse([Token::Plus, Token::Small(1)]).unwrap(), ((), 1));
}

#[test]
fn the_span_of_an_action_in_mid_rule_covers_all_to_its_left() {
    grammar! { struct Left; %skip ' ' %% s -> msta::Span : 'a' 'b' <msta::Span>{ @$ } 'c' ; }
    assert_eq!(Left.parse(" a b c").unwrap(), (1..4).into());
}

#[test]
fn advance_stops_at_the_end_of_a_character_and_of_the_input() {
    grammar! {
        struct Longer;
        %token ONE = '1' => { yy.advance(1) }
        %token ALL = '*' => { yy.advance(usize::MAX) }
        %%
        s -> (&'input str, &'input str) : ONE ALL ;
    }
    assert_eq!(Longer.parse("1é*ab").unwrap(), ("1é", "*ab"));
}

#[test]
fn a_pattern_of_symbols_without_values_counts_only_if_it_is_alone() {
    grammar! {
        struct Quiet;
        %input enum Token
        %token Word Dot <u8> Num
        %start beside alone grouped
        %%
        beside -> Option<u8> : [Word* Num [dot]] ;
        alone -> Vec<()> : Word* dot ;
        grouped -> Option<u8> : [(Word@word dot) Num] ;
        dot : Dot ;
    }
    use Token::{Dot, Num, Word};
    assert_eq!(Quiet.parse_beside([Word, Num(9), Dot]).unwrap(), Some(9));
    assert_eq!(Quiet.parse_alone([Word, Word, Dot]).unwrap(), [(), ()]);
    assert_eq!(Quiet.parse_grouped([Word, Dot, Num(9)]).unwrap(), Some(9));
}
