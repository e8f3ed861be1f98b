//! Parses that are cut short or turned aside: by a panic, by a restart of a scanner, by a token's
//! action that fails late, or by a soft keyword that grows.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::support::{Census, Counted, spans};

#[test]
fn the_value_of_error_outlasts_a_restart_of_the_scanner() {
    msta::grammar! {
        struct Angles;
        %scanner <Range<usize>>
        %%
        file : lexeme* ;
        lexeme : 'a' { yy.emit(@$.into()) }
               | '<' 'b'
               | '<' error@e { yy.emit(e.span().into()) }
               | '!' { return yy.error("bang") } ;
    }
    let scanned = |text| {
        Angles
            .scan(text)
            .map(|item| item.map(|it| it.0).map_err(|it| it.span().start))
            .collect::<Vec<_>>()
    };
    // The second `#` is too close to the first to be reported.
    assert_eq!(scanned("<#<#a"), [Err(1), Ok(1..2), Ok(1..2), Ok(4..5)]);
    // An action's error has gone to the caller, so the next one is reported however close it is.
    assert_eq!(scanned("<!<#"), [Err(1), Ok(1..2), Err(1), Err(3), Ok(3..4)]);
    // That is needed only for an error that an `error` rule takes.
    assert_eq!(scanned("<!#a"), [Err(1), Ok(1..2), Err(1), Ok(3..4)]);
}

#[test]
fn a_scan_has_ended_once_an_action_has_panicked() {
    msta::grammar! {
        struct Fragile(Census);
        %scanner <char>
        %%
        file : pair* ;
        pair : half@a half@b {
            yy.emit('?');
            drop((a, b));
            assert!(yy.text() == "aa", "a test of panics");
        } ;
        half -> Counted : 'a'-'b' { self.0.make() } ;
    }
    let census = Census::default();
    let mut fragile = Fragile(census.clone());
    let mut scan = fragile.scan("aaabaa");
    assert_eq!(scan.next().unwrap().unwrap().0, '?');
    assert!(catch_unwind(AssertUnwindSafe(|| scan.next())).is_err());
    assert!(scan.next().is_none() && scan.next().is_none());
    assert_eq!(census.made_and_dropped(), (4, 4));
}

#[test]
fn a_panic_in_a_parser_unwinds_and_drops_each_value() {
    msta::grammar! {
        struct Fragile(Census);
        %token <Counted> ID = r"[a-z]" => { self.0.make() }
        %%
        list -> Vec<Counted> : item* ;
        item -> Counted
            : ID
            | '(' ID@a list@b '!' { let _kept = (a, b); panic!("a test of panics") } ;
    }
    let census = Census::default();
    let mut fragile = Fragile(census.clone());
    assert!(catch_unwind(AssertUnwindSafe(|| fragile.parse("ab(cde!").is_ok())).is_err());
    assert_eq!(census.made_and_dropped(), (5, 5));
    assert_eq!(fragile.parse("ab").unwrap().len(), 2);
}

#[test]
fn the_items_are_not_read_again_after_their_end() {
    msta::grammar! {
        struct Clears;
        %input <char>
        %token 'a' = 'a'
        %%
        all -> usize : some ;
        some -> usize : 'a'+@items { yy.clearin(); items.len() } ;
    }
    let mut items = [Some('a'), None, Some('a')].into_iter();
    assert_eq!(Clears.parse(std::iter::from_fn(|| items.next().flatten())).unwrap(), 1);
    assert_eq!(items.len(), 1);
}

macro_rules! numbers {
    ($name:ident: $($guard:tt)*) => {
        msta::grammar! {
            struct $name;
            %input <&'input str>
            %token ';' = ";"
            %token '!' = "!"
            %token <u8> N = digits => { digits.parse()? }
            %%
            all -> Vec<u8> : s* ;
            s -> u8 : N ';' | error ';' { 0 } | mark '!' { 1 } | '!' '!' { 2 } ;
            mark : %empty %if { $($guard)* } ;
        }
    };
}

#[test]
fn a_token_whose_action_fails_at_the_shift_is_recovered_from() {
    numbers!(Plain: false);
    numbers!(Peeking: yy.peek_token(0).is_none());
    let input = ["7", ";", "999", ";", "8", ";", "9", ";", "x", "y", ";"];
    for recovered in [Plain.parse_recovering(input), Peeking.parse_recovering(input)] {
        assert_eq!(recovered.value.unwrap(), [7, 0, 8, 9, 0]);
        assert_eq!(spans(&recovered.errors), [2..3, 8..9]);
        assert!(matches!(recovered.errors[0].kind(), msta::ErrorKind::User(_)));
    }
}

macro_rules! growing_words {
    ($name:ident: $($rest:tt)*) => {
        msta::grammar! {
            struct $name;
            %token <&'input str> ID = r"[a-z]+" => {
                if yy.rest().starts_with(['-', '"']) { yy.advance(2) }
                if yy.text().ends_with('!') { Err("shouting")? }
                yy.text()
            }
            %skip ' '
            %fallback ID "set"
            $($rest)*
        }
    };
}

#[test]
fn a_soft_keyword_grows_with_the_action_of_its_fallback() {
    growing_words!(Words: %% words -> Vec<&'input str> : "set" ID* ;);
    assert_eq!(Words.parse("set set-x y").unwrap(), ["set-x", "y"]);
    assert_eq!(Range::from(Words.parse("set set-!").unwrap_err().span()), 4..9);
}

#[test]
fn lookahead_sees_what_follows_the_grown_keyword() {
    growing_words! { Ends: %la * %%
        s -> (u8, Vec<&'input str>) : "set" one@n ID+@ids '.' | "set" two@n ID+@ids '?' ;
        one -> u8 : { 1 } ;
        two -> u8 : { 2 } ;
    }
    assert_eq!(Ends.parse("set a set-. set-? ?").unwrap(), (2, vec!["a", "set-.", "set-?"]));
    assert_eq!(Ends.parse("set set-? .").unwrap(), (1, vec!["set-?"]));
}

#[test]
fn modes_that_were_entered_inside_the_grown_keyword_are_left_again() {
    growing_words! { Quotes:
        %token '"' %push quoted
        %mode quoted { %token TEXT = r#"[^"]+"# %token '"' %pop }
        %%
        s -> Vec<&'input str>
            : "set" item*
            | "set" far '.' '.' { Vec::new() }
            | "set" peeking '.' item* ;
        far : %empty %if { false } ;
        peeking : %empty %if { yy.peek(9) == token!($end) } ;
        item -> &'input str : ID | '"' TEXT '"' ;
    }
    // The guard scans to the end of the input, where the quote seems to be unclosed.
    assert_eq!(Quotes.parse(r#"set . set"x y "z""#).unwrap(), ["set\"x", "y", "z"]);
}

#[test]
fn a_guard_inside_the_lookahead_does_not_narrow_what_recovery_expects() {
    msta::grammar! {
        struct Late;
        %la *
        %%
        s : a 'x' g 'p' | b 'x' g 'q' | error ;
        a : %empty ;
        b : %empty ;
        g : 'g' m 'h' | 'g' 'h' ;
        m : %empty %if { true } ;
    }
    assert_eq!(Late.parse("xghx").unwrap_err().expected(), ["'p'", "'q'"]);
    assert_eq!(Late.parse_recovering("xghx").errors[0].expected(), ["'p'", "'q'"]);
}

#[test]
fn a_guard_sees_the_token_of_a_soft_keyword_that_has_fallen_back() {
    msta::grammar! {
        struct Soft;
        %input <&'input str>
        %token <u8> TO = "to" => { 7 }
        %token <u8> EQUALS = "=" => { 1 }
        %token ID = _
        %fallback ID TO
        %%
        s -> u8 : EQUALS@n seen ID | EQUALS ID { 0 } | TO ;
        seen : %empty %if { yy.peek_token(0) == Some(&"to") } ;
    }
    assert_eq!([["=", "to"], ["=", "x"]].map(|tokens| Soft.parse(tokens).unwrap()), [1, 0]);
}

#[test]
fn a_keyword_does_not_fall_back_where_its_fallback_cannot_go_either() {
    growing_words! { Resuming: %la * %recovery local %%
        all -> Vec<&'input str> : stmt* ;
        stmt -> &'input str
            : p '1'+ '!' { "p" } | q '1'+ '?' { "q" } | "set" ID ';' | error { "error" } ;
        p : '#' ;
        q : '#' ;
    }
    assert_eq!(Resuming.parse_recovering("# 1 1 set x;").value.unwrap(), ["error", "x"]);
}

#[test]
fn text_in_a_macro_changes_neither_recovery_nor_the_order_of_actions() {
    msta::grammar! {
        struct Log(Vec<String>);
        %token ID = r"[a-z]+" => { self.0.push(format!("id {}", yy.text())) }
        %skip ' '
        %fallback ID "set"
        %la 3
        %%
        all : s* ;
        s : p '1' ID '!' | q '1' ID '?' | "set"
          | error { self.0.push(format!("lost {}", yy.text())) } ;
        p : '#' { self.0.push("p".to_owned()) } ;
        q : '#' ;
    }
    let mut log = Log(Vec::new());
    assert!(log.parse_recovering("# 1 set ! 1 1 1 set").value.is_some());
    assert_eq!(log.0, ["p", "id set", "lost 1 1 1"]);
}
