//! Rust that stands next to the grammar's own notation, and could be taken for it.

use std::borrow::Cow;
use std::error::Error;

use msta::{ErrorKind, grammar};

#[test]
fn the_type_of_errors_may_have_a_lifetime() {
    grammar! { struct Borrowed; %error <&'static str> %% s : 'a' { Err("no")? } ; }
    grammar! { struct Either; %error <Cow<'static, str>> %% s : 'a' { Err("no")? } ; }
    grammar! { struct Boxed; %error <Box<dyn Error + 'static>> %% s : 'a' { Err("no")? } ; }
    assert!(matches!(Borrowed.parse("a").unwrap_err().kind(), ErrorKind::User("no")));
    assert!(matches!(Either.parse("a").unwrap_err().kind(), ErrorKind::User(Cow::Borrowed("no"))));
    assert!(Boxed.parse("a").unwrap_err().to_string().contains("no"));
}

#[test]
fn doc_comments_stand_between_rust_patterns() {
    grammar! {
        struct Signs;
        %input <i32>
        /// Nothing.
        %token ZERO = 0
        /// Below it.
        %token NEGATIVE = n if n < 0
        /// Above it.
        %token <i32> POSITIVE = n => { n }
        %%
        s -> i32 : ZERO NEGATIVE POSITIVE ;
    }
    grammar! {
        struct Listed;
        %input enum Token
        %token A
            /// The second of a list.
            B
        %%
        s : A B ;
    }
    assert_eq!(Signs.parse([0, -1, 7]).unwrap(), 7);
    assert!(Listed.parse([Token::A, Token::B]).is_ok());
}

#[test]
fn a_divisor_may_have_the_name_of_a_directive() {
    fn left() -> u32 {
        13
    }
    grammar! {
        struct Remainders;
        %token FIRST = (n, input) if n % input == 5
        %input <(u32, u32)>
        %token EQUAL = (n, start) if n % start == 0
        %token LAST = (n, token) if 1 == n % token
        %token <()> LESS = (n, error) if n % error < 3 => { }
        %token CAST = (n, mode) if n % mode as u8 as u32 == 3
        %token CALL = (n, _) if n % left() == 4
        %token <u32> OTHER = (n, skip) if 6 < n % skip => { n }
        %token as = (n, _) if n == SIX % { 7 }
        %{ const SIX: u32 = 6; %}
        %skip (_, 99)
        %start s
        %%
        s -> u32 : FIRST EQUAL LAST LESS CAST CALL OTHER as ;
    }
    let items = [(5, 9), (9, 9), (1, 9), (2, 9), (3, 9), (4, 9), (7, 9), (6, 9), (105, 99)];
    assert_eq!(Remainders.parse(items).unwrap(), 7);
}

#[test]
fn a_format_string_captures_self() {
    grammar! {
        #[derive(Debug)]
        #[allow(dead_code)]
        struct Shown(u8);
        %token <String> WORD = 'w' => { format!("{self:?}!") }
        %%
        s -> String : 'a' { format!("{{self}} {self:?}") } | WORD
            | (%empty %if { format!("{self:?}").contains('1') }) 'b' { "one".into() }
            | 'b' { "other".into() } ;
    }
    assert_eq!(Shown(1).parse("a").unwrap(), "{self} Shown(1)");
    assert_eq!(Shown(1).parse("w").unwrap(), "Shown(1)!");
    assert_eq!([1, 2].map(|n| Shown(n).parse("b").unwrap()), ["one", "other"]);
}

#[test]
fn a_macro_keeps_the_marks_that_name_no_attribute() {
    macro_rules! compute {
        (@twice $n:expr) => {
            2 * $n
        };
        ($sigil:tt half $n:expr) => {
            $n / 2
        };
    }
    grammar! {
        struct Marks;
        %token <usize> NUM = '1' => { compute!(@twice 1) }
        %%
        s -> usize : 'a' { compute!(@twice 2) }
            | 'b' NUM@n { compute!(@twice @n.end) + compute!($half $n) + 100 * @$.end } ;
    }
    assert_eq!(["a", "b1"].map(|text| Marks.parse(text).unwrap()), [4, 205]);
}

#[test]
fn a_span_follows_a_label() {
    grammar! {
        struct Labelled;
        %%
        s -> msta::Span : 'a' 'b' { 'found: { if @1.start == 0 { break 'found @2; } @$ } } ;
    }
    assert_eq!(Labelled.parse("ab").unwrap(), (1..2).into());
}

#[test]
#[deny(unused_variables)]
fn an_action_starts_with_an_inner_attribute() {
    grammar! {
        struct Inner;
        %token <u8> NUM = '1' => { #![allow(unused_variables)] let unused = 0; 1 }
        %%
        s -> u8 : NUM@n { #![allow(unused_variables)] let unused = 0; n + "1".parse::<u8>()? }
            | 'a' { #![allow(unused_variables)] let unused = 0; $$ = 3; }
            | (%empty %if { #![allow(unused_variables)] let unused = 0; true }) 'b' { 4 }
            | 'b' { 5 } ;
    }
    assert_eq!(["1", "a", "b"].map(|text| Inner.parse(text).unwrap()), [2, 3, 4]);
}

#[test]
fn parameters_and_arguments_may_end_in_a_comma() {
    grammar! {
        struct Commas;
        %token ID = r"[a-z]"
        %%
        s -> &'input str : inside<ID,> ;
        inside<X,> -> X : '(' X ')' ;
    }
    assert_eq!(Commas.parse("(a)").unwrap(), "a");
}

#[test]
fn a_variable_of_the_users_may_be_named_yy() {
    grammar! {
        struct Own { yy: Vec<u8> }
        %input <&'input str>
        %token <usize> WORD = yy if !yy.is_empty() => { yy.len() }
        %token EMPTY = _
        %%
        s -> usize : WORD@n { let yy = [n, n]; yy.len() * n }
            | EMPTY { self.yy.len() }
            | EMPTY EMPTY { ["abc"].map(|yy| yy.len())[0] }
            | EMPTY WORD { #[cfg(any())] yy.text(); stringify!(yy.rest()).matches("rest").count() } ;
    }
    let inputs: [&[&str]; 4] = [&["ab"], &[""], &["", ""], &["", "a"]];
    let parse = |words: &[&str]| Own { yy: vec![0; 7] }.parse(words.iter().copied()).unwrap();
    assert_eq!(inputs.map(parse), [4, 7, 3, 1]);
}

#[test]
fn a_number_in_braces_is_an_action_where_a_number_is_wanted() {
    type Count = u8;
    grammar! { struct Numbered; %% s -> Count : 'a'{6} | 'b' <u8>{2} 'c' ; }
    assert_eq!(["a", "bc"].map(|text| Numbered.parse(text).unwrap()), [6, 2]);
}

#[test]
fn an_unexpected_token_is_named_without_its_article() {
    grammar! {
        struct Pair;
        %input enum Token
        %token Number "a number" Name "an identifier" Letter "a"
        %%
        s : Number Name Letter ;
    }
    let message = |tokens: Vec<Token>| Pair.parse(tokens).unwrap_err().to_string();
    assert_eq!(message(vec![Token::Name]), "position 0: unexpected identifier; expected a number");
    assert_eq!(
        message(vec![Token::Number, Token::Number]),
        "position 1: unexpected number; expected an identifier"
    );
    assert_eq!(message(vec![Token::Letter]), "position 0: unexpected a; expected a number");
}

#[test]
fn the_items_of_a_lexer_for_lalrpop_are_taken() {
    /// Like many such types, this is no `std::error::Error`.
    #[derive(Debug, PartialEq)]
    struct LexicalError;
    grammar! { struct Sum; %input <u8> %error <LexicalError> %token ONE = 1 %% s : ONE+ ; }
    assert!(Sum.parse([(0, 1, 1)]).is_ok());
    assert!(Sum.parse([Ok::<u8, LexicalError>(1)]).is_ok());
    let error = Sum.parse([Ok((0, 1, 2)), Err(LexicalError)]).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::User(LexicalError)));
}

#[test]
fn the_struct_may_have_deeply_nested_types() {
    trait Depth<T> {
        const DEPTH: usize = 26;
    }
    impl<T> Depth<T> for u8 {}
    grammar! {
        #[allow(dead_code, unused_parens)]
        struct Deep<T: Copy + Depth<((((((((((((((((((((((((((u8))))))))))))))))))))))))))>,
            U = ((((((((((((((((((((((((((bool)))))))))))))))))))))))))), const N: usize = 2>
            (T, U, ((((((((((((((((((((((((((char)))))))))))))))))))))))))))
        where
            ((((((((((((((((((((((((((U)))))))))))))))))))))))))): Into<usize> + Copy;
        %%
        s -> usize : 'a' { T::DEPTH * N + self.1.into() } ;
    }
    let mut parser: Deep<u8> = Deep(0, true, 'a');
    assert_eq!(parser.parse("a").unwrap(), 53);
}
