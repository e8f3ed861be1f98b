//! Lexer modes and soft keywords.

use msta::ErrorKind;

use crate::support::failure;

#[test]
fn a_soft_keyword_is_its_fallback_where_it_cannot_go() {
    msta::grammar! {
        struct Commands;
        %token <String> ID = r"[a-z]+" => { |text| text.to_uppercase() }
        %skip ' '
        %fallback ID "set" "to"
        %%
        cmd -> (String, String) : "set" ID "to" ID ;
    }
    assert_eq!(Commands.parse("set to to set").unwrap(), ("TO".to_owned(), "SET".to_owned()));
    assert_eq!(failure(Commands.parse("set a tob")), (6..9, vec!["\"to\""]));
    assert_eq!(failure(Commands.parse("set")), (3..3, vec!["ID"]));
}

#[test]
fn a_soft_keyword_is_judged_on_the_real_stack() {
    msta::grammar! {
        struct Contexts;
        %token ID = r"[a-z]+"
        %skip ' '
        %fallback ID "end"
        %%
        s -> Vec<&'input str> : '(' words "end" | '[' words ']' ;
        words -> Vec<&'input str> : ID+ ;
    }
    assert_eq!(Contexts.parse("( end a end").unwrap(), ["end", "a"]);
    assert_eq!(Contexts.parse("[ a end ]").unwrap(), ["a", "end"]);
}

#[test]
fn lookahead_is_scanned_in_the_right_mode() {
    msta::grammar! {
        struct Raw;
        %la 2
        %token ID = r"[a-z]+"
        %token OPEN = "<<" %push raw
        %skip ' '
        %mode raw {
            %token RAW = r"[^>]+"
            %token CLOSE = ">>" %pop
        }
        %%
        s -> &'input str : head OPEN RAW@raw CLOSE | ID OPEN CLOSE { "nothing" } ;
        head : ID ;
    }
    assert_eq!(Raw.parse("x <<a b>>").unwrap(), "a b");
    assert_eq!(Raw.parse("x <<>>").unwrap(), "nothing");
}

msta::grammar! {
    struct Comments;
    %max_depth 4
    %token NUM = r"[0-9]+"
    %skip ' '
    %skip "(*" %push comment
    %mode comment {
        %skip "(*" %push comment
        %skip "*)" %pop
        %skip r"(?s)."
    }
    %%
    numbers -> Vec<&'input str> : NUM* ;
}

#[test]
fn comments_nest_by_modes() {
    assert_eq!(Comments.parse("1 (* a (* b **) c *) 2").unwrap(), ["1", "2"]);
    let error = Comments.parse("1 (* a (* b *)").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd { .. }));
    assert_eq!(error.to_string(), "line 1, column 3: the input ends before this `(*` is closed");
}

#[test]
fn the_mode_stack_obeys_max_depth() {
    Comments.parse("(*(*(*(* *)*)*)*)").unwrap();
    assert!(matches!(
        Comments.parse("(*(*(*(*(* *)*)*)*)*)").unwrap_err().kind(),
        ErrorKind::TooDeep { .. }
    ));
}

#[test]
fn a_mode_can_push_the_initial_one() {
    msta::grammar! {
        struct Strings;
        %token NUM = r"[0-9]+"
        %token '"' %push string
        %token '}' %pop
        %mode string {
            %token TEXT = r#"[^"{]+"#
            %token '{' %push initial
            %token '"' %pop
        }
        %%
        value -> String : NUM@n { format!("#{n}") } | '"' part*@parts '"' { parts.concat() } ;
        part -> String : TEXT@text { text.to_owned() } | '{' value '}' ;
    }
    assert_eq!(Strings.parse(r#""1 {"2 {3}"} }""#).unwrap(), "1 2 #3 }");
    assert_eq!(failure(Strings.parse("1}")), (1..2, vec!["end of input"]));
}

#[test]
fn input_may_end_in_a_mode_that_was_begun() {
    msta::grammar! {
        struct Headers;
        %token NAME = r"[A-Z]+"
        %token ':' %begin value
        %mode value {
            %token VALUE = r"[^\n]+"
            %token '\n' %begin initial
        }
        %%
        headers -> Vec<(&'input str, &'input str)> : (NAME ':' VALUE) / '\n' ;
    }
    assert_eq!(Headers.parse("TO:a b\nCC:c").unwrap(), [("TO", "a b"), ("CC", "c")]);
}

#[test]
fn begin_replaces_only_the_innermost_mode() {
    msta::grammar! {
        struct Pairs;
        %token '(' %push first
        %token OUT = "x"
        %mode first { %token FIRST = "x" %begin second }
        %mode second { %token SECOND = "x" %token ')' %pop }
        %%
        all : OUT '(' FIRST SECOND [')' OUT] ;
    }
    assert!(Pairs.parse("x(xx)x").is_ok());
    let error = Pairs.parse("x(xx").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 2: the input ends before this `(` is closed");
}

#[test]
fn modes_share_patterns_and_their_actions() {
    msta::grammar! {
        struct Shared;
        %pattern DIGIT = r"[0-9]"
        %token <u32> NUMBER = r"(?&DIGIT)+" => { |text| text.parse()? }
        %token <u32> "ten" => { 10 }
        %token BAR = "|" %push inner
        %mode inner {
            %token "ten"
            %token NUMBER
            %token BAR %pop
            %token SPACE = " "
        }
        %mode initial, inner {
            %token PLUS = "+"
            %skip r" "
        }
        %%
        sum -> u32 : (term / "+")@terms { terms.iter().sum() } ;
        term -> u32 : NUMBER | BAR NUMBER@a SPACE "+" "ten"@b BAR { a * b } ;
    }
    assert_eq!(Shared.parse("1 + |2 +ten| + 4").unwrap(), 25);
}
