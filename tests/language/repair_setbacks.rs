//! Repairs that an action, a guard or the lexer upsets after the search has found them.

use crate::repair::repaired;

#[test]
fn edits_that_a_second_search_adds_come_after_those_of_the_first() {
    msta::grammar! {
        struct Pairs;
        %recovery repair
        %token <u8> NUM = r"[0-9]+" => { |text| text.parse()? }
        %skip ' '
        %missing NUM => { 0 }
        %%
        pair -> (u8, u8) : '(' NUM ',' NUM ',' '.' ')' ;
    }
    // The search takes `999` for a number, and edits what follows it before its action has failed.
    let parsed = Pairs.parse_recovering("(1 999 .)");
    assert_eq!((parsed.value, parsed.errors.len()), (Some((1, 0)), 1));
    let edits = parsed.errors[0].repair();
    assert_eq!(edits.len(), 3);
    assert!(edits.is_sorted_by(|one, next| one.span().end <= next.span().start), "{edits:?}");
}

msta::grammar! {
    struct Digits;
    %recovery repair
    %token OPEN = r"[(<]"
    %token DIGIT = r"[0-9]"
    %skip ' '
    %missing number => { "?" }
    %%
    pair -> String : OPEN@open number@one ',' number@other ')' { format!("{open}{one},{other}") } ;
    number -> &'input str : DIGIT@text ['%'] { if text == "0" { return yy.error("zero") } text } ;
}

#[test]
fn a_token_does_not_cover_what_an_action_has_given_up_after_it() {
    assert_eq!(repaired(Digits.parse_recovering("<0,1)")).0, "<?,1");
}

#[test]
fn an_error_loses_the_edits_that_a_raised_one_comes_before() {
    let (value, edits) = repaired(Digits.parse_recovering("<0 1)"));
    assert_eq!((&*value, edits), ("<?,1", vec![String::new(), "2..2+number 2..2+,".to_owned()]));
}

#[test]
fn an_error_that_is_a_value_leaves_later_edits_to_a_new_one() {
    msta::grammar! {
        struct Lines;
        %recovery repair
        %token WORD = r"[a-z]+"
        %skip ' '
        %%
        line -> usize : WORD '=' WORD '.' { 0 } | error@e ';' '!' '.' { e.span().start } ;
    }
    let (value, edits) = repaired(Lines.parse_recovering("a ? ? ? ? ? ? ; ."));
    assert_eq!((value, edits), (2, vec![String::new(), "15..15+!".to_owned()]));
}

#[test]
fn a_guard_sees_the_spelling_of_an_inserted_token() {
    msta::grammar! {
        struct Peeking;
        %recovery repair
        %%
        s -> bool : name '!' '.' ;
        name -> bool : 'a' %if { yy.peek_text(0) == "!" } { true } | 'a' { false } ;
    }
    assert!(repaired(Peeking.parse_recovering("a.")).0);
}

#[test]
fn a_guard_is_asked_before_an_inserted_rule() {
    msta::grammar! {
        struct Guarded;
        %recovery repair
        %token <u8> NUM = r"[0-9]" => { 1 }
        %missing number => { 0 }
        %%
        s -> (bool, u8) : name number ;
        name -> bool : 'a' %if { false } { true } | 'a' { false } ;
        number -> u8 : NUM ;
    }
    assert_eq!(repaired(Guarded.parse_recovering("a")).0, (false, 0));
}

#[test]
fn nothing_is_inserted_after_a_written_end() {
    msta::grammar! {
        struct Blocks;
        %recovery repair
        %%
        block : '{' statement+ '}' ;
        statement : 'a' (';' | $end) ;
    }
    assert_eq!(repaired(Blocks.parse_recovering("{")).1, ["1..1+a 1..1+; 1..1+}"]);
}

#[test]
fn an_error_rule_skips_the_contextual_tokens_that_the_search_has_counted() {
    msta::grammar! {
        struct Bars;
        %recovery repair
        %contextual "||"
        %%
        s -> &'input str : "||" '|' { "" } | 'a' 'b' { "" } | 'a' error@e ';' { yy.slice(@e) } ;
    }
    let (value, edits) = repaired(Bars.parse_recovering("a||??????;"));
    assert_eq!((value, edits), ("||??????", vec![String::new()]));
}

#[test]
fn no_edit_lies_in_a_soft_keyword_that_grows() {
    msta::grammar! {
        struct Tagged;
        %recovery repair
        %token <&'input str> WORD = r"[a-z]+" => {
            if yy.rest().starts_with('#') { yy.advance(1) }
            yy.text()
        }
        %skip ' '
        %fallback WORD "key"
        %%
        list -> Vec<&'input str> : '(' (WORD / ',') ')' | "key" WORD* ;
    }
    let (words, edits) = repaired(Tagged.parse_recovering("(a key#, b)"));
    assert_eq!((words, edits), (vec!["a", "key#", "b"], vec!["2..2+,".to_owned()]));
}

#[test]
fn a_dedent_is_not_taken_for_the_token_after_it() {
    msta::grammar! {
        #[derive(Default)]
        struct Blocks { numbers: usize }
        %recovery repair
        %token NUM = r"[0-9]" => { self.numbers += 1; yy.advance(0); }
        %token NEWLINE = "\n"
        %skip ' '
        %indent NEWLINE INDENT DEDENT
        %%
        s : 'a' NEWLINE INDENT 'b' NEWLINE 'c' 'd' 'e' 'f' 'g' NEWLINE DEDENT NUM NEWLINE ;
    }
    let mut blocks = Blocks::default();
    let (_, edits) = repaired(blocks.parse_recovering("a\n b\n7\n"));
    let inserted = "5..5+c 5..5+d 5..5+e 5..5+f 5..5+g 5..5+\n";
    assert_eq!((edits, blocks.numbers), (vec![inserted.to_owned()], 1));
}

#[test]
fn an_earlier_repair_does_not_hide_a_mode_that_is_never_closed() {
    msta::grammar! {
        struct Commented;
        %recovery repair
        %skip '{' %push comment
        %mode comment { %skip '}' %pop  %skip r"[^}]" }
        %%
        s : 'a' 'b' ;
    }
    assert_eq!(repaired(Commented.parse_recovering("?ab{")).1, ["0..1", ""]);
}

#[test]
fn a_line_that_loses_its_first_token_is_not_measured_again() {
    msta::grammar! {
        struct Blocks;
        %recovery repair
        %token NEWLINE = "\n"
        %skip ' '
        %indent NEWLINE INDENT DEDENT
        %%
        s : 'a' NEWLINE INDENT 'b' NEWLINE DEDENT ;
    }
    assert_eq!(repaired(Blocks.parse_recovering("a\n? ? b\n")).1, ["2..3+INDENT 4..5"]);
}

#[test]
fn an_open_choice_is_finished_by_the_reading_that_can_be() {
    msta::grammar! {
        struct Either;
        %recovery repair
        %la 2
        %token <u8> NUM = r"[0-9]" => { 1 }
        %%
        s -> u8 : a 'x' NUM@number { number } | b 'x' '.' '.' '.' { 0 }
                | c 'y' '.' '.' '.' { 0 } | d 'y' NUM@number { number } ;
        a : '#' ;
        b : '#' ;
        c : '#' ;
        d : '#' ;
    }
    for text in ["#x", "#y"] {
        assert_eq!(repaired(Either.parse_recovering(text)).1, ["2..2+. 2..2+. 2..2+."]);
    }
}
