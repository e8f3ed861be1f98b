//! Guards that borrow the values and the spans of their alternative.

use std::collections::{HashMap, HashSet};

use crate::support::{Census, Counted};

#[test]
fn a_name_decides() {
    msta::grammar! {
        struct Typedefs { types: HashSet<String> }
        %token ID = r"[a-z]+"
        %skip ' '
        %%
        stmt -> &'static str : ty '*' ID { "declaration" } | ID '*' ID { "product" } ;
        ty : ID@name %if { self.types.contains(name) } ;
    }
    let mut parser = Typedefs { types: HashSet::from(["t".to_owned()]) };
    assert_eq!(
        ["t * p", "a * b"].map(|text| parser.parse(text).unwrap()),
        ["declaration", "product"]
    );
}

macro_rules! operators {
    ($name:ident: $($declarations:tt)*) => {
        msta::grammar! {
            struct $name { level: HashMap<&'static str, u8> }
            %token ID = r"[a-z]"
            %token OP = r"[-+*]"
            $($declarations)*
            %%
            e -> String
                : e@l operator@op e@r %if { self.level[*op] >= self.level[yy.peek_text(0)] }
                  { format!("({l}{op}{r})") }
                | ID@name { name.to_owned() } ;
            operator -> &'input str : OP ;
        }
    };
}

#[test]
fn operators_get_their_levels_at_run_time() {
    operators!(Plain:);
    operators!(Inlined: %inline operator);
    let level = |plus| HashMap::from([("+", plus), ("-", plus), ("*", 2)]);
    for (plus, tree) in [(1, "((a-(b*c))+d)"), (3, "((a-b)*(c+d))")] {
        assert_eq!(Plain { level: level(plus) }.parse("a-b*c+d").unwrap(), tree);
        assert_eq!(Inlined { level: level(plus) }.parse("a-b*c+d").unwrap(), tree);
    }
}

#[test]
fn values_of_one_type_are_told_apart_and_stay_on_their_stack() {
    msta::grammar! {
        struct Pairs(Census);
        %token <(u8, Counted)> N = r"[0-9]" => { |text| (text.parse()?, self.0.make()) }
        %skip ' '
        %inline rising
        %%
        s -> u8 : N pair@n '.' | N N N N '.' { 0 } ;
        pair -> u8 : N rising@sum ;
        rising -> u8 : N@a N@b %if { a.0 < $2.0 && @a.end == @b.start && @$.start == @1.start }
                       { a.0 + b.0 } ;
    }
    let census = Census::default();
    let parse = |text| Pairs(census.clone()).parse(text);
    assert_eq!(parse("9 8 12.").unwrap(), 3);
    assert_eq!(["9 8 21.", "9 8 1 2."].map(|text| parse(text).unwrap()), [0, 0]);
    assert_eq!(census.made_and_dropped(), (12, 12));
}

#[test]
fn a_list_that_only_the_guard_reads_is_built() {
    msta::grammar! {
        struct Runs;
        %scanner <usize>
        %%
        file : run* ;
        run : long '!' { yy.emit(1) } | short '!' { yy.emit(0) } ;
        long : 'a'-'z'+@letters '0'-'9'@digit
               %if { format!("{letters:?}{digit}") == "['a', 'b']7" } ;
        short : 'a'-'z'+ '0'-'9' ;
    }
    let kinds: Vec<usize> = Runs.scan("ab7!ab8!a7!ab7!").map(|item| item.unwrap().0).collect();
    assert_eq!(kinds, [1, 0, 0, 1]);
}

#[test]
fn other_things_of_the_same_name_keep_their_meaning() {
    fn limit() -> bool {
        true
    }
    msta::grammar! {
        struct Names { n: bool }
        %inline digit
        %%
        s -> u8 : first '.' | '1' '1' '.' { 0 } ;
        first -> u8 : digit@n digit@limit %if { let held = self.n; let n = limit(); n && held }
                      { n + limit } ;
        digit -> u8 : '1' { 1 } ;
    }
    assert_eq!([true, false].map(|n| Names { n }.parse("11.").unwrap()), [2, 0]);
}

#[test]
fn the_guards_own_variables_hide_the_values() {
    msta::grammar! {
        struct Locals(Option<u8>);
        %token <u8> N = r"[0-9]" => { |text| text.parse()? }
        %inline sign
        %%
        s -> u8 : first '.' | N '+' '.' { 0 } ;
        first -> u8 : N@n sign@level %if {
            let is_big = |n| n > 1_u8;
            is_big(*n) && matches!(self.0, Some(level) if level > 1)
        } { n + level } ;
        sign -> u8 : '+' { 1 } ;
    }
    let parse = |level, text| Locals(Some(level)).parse(text).unwrap();
    assert_eq!([parse(2, "5+."), parse(1, "5+."), parse(2, "1+.")], [6, 0, 0]);
}
