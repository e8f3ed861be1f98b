//! In a grammar that a `macro_rules!` writes, each fragment stays one operand.

#![deny(unused_parens)]

#[test]
fn an_expression_keeps_its_priority_in_actions() {
    macro_rules! define {
        ($k:expr) => {
            msta::grammar! {
                struct Times;
                %token <i32> N = r"[0-9]+" => { |text| text.parse()? }
                %token <i32> X = "x" => { |text| 10 * text.len() as i32 * $k }
                %%
                all -> i32
                    : 'a' N@n { n * $k }
                    | 'b' N@n { |n| n * $k }
                    | 'c' N@n { let _ = @n; n * $k }
                    | 'd' N@n { let _ = @n; [{ $k * n }][0] }
                    | 'e' N@n { yy.errok(); i32::abs(n * $k) }
                    | 'f' N@n { |n| let k = $k; n * k }
                    | 'g' N@n { |n| $k.pow(2) + n + 11 }
                    | 'h' <i32>{ || 10 * $k }@product N@_n { product }
                    | 'i' N@n { if n > 99 { return yy.error((n * $k).to_string().into()) } n * $k }
                    | X
                    ;
            }
        };
    }
    define!(1_i32 + 2);
    for alternative in 'a'..='i' {
        assert_eq!(Times.parse(&format!("{alternative}10")).unwrap(), 30, "{alternative}");
    }
    assert_eq!(Times.parse("x").unwrap(), 30);
    assert!(Times.parse("i100").unwrap_err().to_string().contains("300"));
}

#[test]
fn an_expression_keeps_its_priority_in_guards_and_items() {
    macro_rules! define {
        ($k:expr) => {
            msta::grammar! {
                struct Guarded;
                %token ID = r"[a-z]+"
                %{ const BEFORE: usize = 2 * $k; %}
                %%
                all -> bool : six ID { true } | ID { false } ;
                six : %empty %if { yy.peek(0) == token!(ID) && yy.peek_text(0).len() == 2 * $k } ;
                %%
                const AFTER: usize = $k * 2;
            }
        };
    }
    define!(1 + 2);
    assert!(Guarded.parse("abcdef").unwrap());
    assert!(!Guarded.parse("abcd").unwrap());
    assert_eq!((BEFORE, AFTER), (6, 6));
}

#[test]
fn fragments_keep_their_priority_in_the_patterns_of_tokens() {
    macro_rules! define {
        ($small:pat, $k:expr, $low:literal, $test:expr, $n:ident) => {
            msta::grammar! {
                struct Numbers;
                %input <i32>
                %token <i32> SMALL = n @ $small => { n }
                %token <i32> SIX = n if n == 2 * $k => { -n }
                %token <i32> NEGATIVE = $low..=-1 => { 0 }
                %token <i32> ROUND = $n if $test => { $n / 10 }
                %%
                all -> Vec<i32> : (SMALL | SIX | NEGATIVE | ROUND)* ;
            }
        };
    }
    #[allow(non_upper_case_globals)]
    const start: i32 = 10;
    define!(1 | 3, 1 + 2, -9, n % start == 0, n);
    assert_eq!(Numbers.parse([1, 3, 6, -9, 70]).unwrap(), [1, 3, -6, 0, 7]);
    assert!(Numbers.parse([4]).is_err());
}

#[test]
fn fragments_keep_their_priority_in_types() {
    use std::fmt::Display;
    macro_rules! define {
        ($k:expr, $t:ty) => {
            msta::grammar! {
                struct Typed<T: Into<[u8; $k * 2]> + Copy>(T) where &'static $t: Display;
                %type <Box<dyn Display + Sync>> boxed
                %%
                all -> ([u8; $k * 2], [u8; 1 + 2 * 2], [u8; $k * 2], &'static $t, Box<$t>)
                    : six five twice<byte> shown boxed ;
                six -> [u8; $k * 2] : '6' { self.0.into() } ;
                five -> [u8; 1 + 2 * 2] : '5' { [5; 5] } ;
                twice<X> -> [X; $k * 2] : X@x { |x| [x; $k * 2] } ;
                byte -> u8 : 'b' { 1 } ;
                shown -> &'static $t : text@text { |text: &'static $t| text } ;
                text -> &'static $t : 't' { &"text" } ;
                boxed -> Box<$t> : 'x' { Box::new(7) } ;
            }
        };
    }
    define!(1 + 2, dyn Display + Sync);
    let (six, five, twice, shown, boxed) = Typed([6; 6]).parse("65btx").unwrap();
    assert_eq!((six, five, twice), ([6; 6], [5; 5], [1; 6]));
    assert_eq!(format!("{shown} {boxed}"), "text 7");
}

#[test]
fn fragments_that_are_not_operands_get_no_parentheses() {
    struct Pair<T> {
        first: T,
    }
    macro_rules! define {
        (
            $vis:vis, $item:item, $statement:stmt, $block:block, $list:ty, $pair:path, $rest:pat,
            $life:lifetime, $meta:meta, $choice:expr, $negative:literal, $wide:ty, $total:ident
        ) => {
            msta::grammar! {
                #[$meta]
                $vis struct Kinds<$life>(&$life i32);
                %token <i32> N = r"[0-9]" => { |text| text.parse()? }
                %%
                all -> i32 : N@n {
                    |n|
                    $statement;
                    let sum = &mut $total;
                    $item
                    *sum += one();
                    if n > 0 $block else { *sum = 0 }
                    let mut list = $list::new();
                    list.extend([n, *self.0, 5]);
                    let [_, others @ $rest] = &list[..] else { unreachable!() };
                    let $pair { first } = $pair { first: others.len() as i32 };
                    *sum += 10 * $choice + $negative.abs();
                    *sum + first + i32::from((n as $wide << 1) == 2)
                } ;
            }
        };
    }
    define!(
        pub(crate),
        fn one() -> i32 { 1 },
        let mut total = 1000,
        { assert_eq!(one(), 1) },
        Vec<i32>,
        Pair<i32>,
        ..,
        'a,
        derive(Clone, Copy),
        if one() == 1 { 2 } else { 3 },
        -300_i32,
        u64,
        total
    );
    assert_eq!(Kinds(&0).parse("1").unwrap(), 1000 + 1 + 20 + 300 + 2 + 1);
}

#[test]
fn types_may_hold_any_expression() {
    const WIDE: bool = true;
    struct Flag<const ON: bool>;
    msta::grammar! {
        struct Any<T: Copy, const ON: bool = { matches!(1, 0..=2) }>(T)
        where
            T: Into<[u8; if WIDE { 2 } else { 1 }]>;
        %%
        all -> ([u8; match WIDE { true => 2, false => 1 }], Flag<{ let on = WIDE; !on }>)
            : 'a' { (self.0.into(), Flag) } ;
    }
    assert_eq!(Any::<[u8; 2]>([1, 1]).parse("a").unwrap().0, [1, 1]);
}
