//! `%if` after a pattern.

use std::collections::HashSet;

#[test]
fn a_float_gives_way_to_a_range_and_to_a_method() {
    msta::grammar! {
        struct Numbers;
        %token INT = r"[0-9]+"
        %token FLOAT = r"[0-9]+\.[0-9]*"
            %if { !yy.rest().starts_with(|next: char| next == '.' || next.is_alphabetic()) }
        %token ID = r"[a-z]+"
        %%
        all -> Vec<String> : one* ;
        one -> String : INT@t { format!("int {t}") } | FLOAT@t { format!("float {t}") }
                      | (".." | '.' | ID)@t { t.to_owned() } ;
    }
    assert_eq!(Numbers.parse("1..2").unwrap(), ["int 1", "..", "int 2"]);
    assert_eq!(Numbers.parse("1.max").unwrap(), ["int 1", ".", "max"]);
    assert_eq!(Numbers.parse("1.").unwrap(), ["float 1."]);
    // The guard refuses `1.25`, and is not asked about `1.2`.
    assert_eq!(Numbers.parse("1.25.").unwrap(), ["int 1", ".", "float 25."]);
}

#[test]
fn a_guard_sees_what_the_actions_have_declared() {
    msta::grammar! {
        #[derive(Default)]
        struct Declarations<'input> { types: HashSet<&'input str> }
        %token TYPE = r"[a-z]+" %if { self.types.contains(yy.text()) }
        %token ID = r"[a-z]+"
        %skip ' '
        %%
        all -> Vec<&'static str> : statement* ;
        statement -> &'static str : "typedef" ID@name ';' { self.types.insert(name); "typedef" }
                                  | TYPE '*' ID ';' { "pointer" }
                                  | ID '*' ID ';' { "product" } ;
    }
    let statements = Declarations::default().parse("a * b; typedef a; a * b;").unwrap();
    assert_eq!(statements, ["product", "typedef", "pointer"]);
}

#[test]
fn a_skip_can_depend_on_what_came_before() {
    msta::grammar! {
        struct Comments;
        %token WORD = r"[a-z]+"
        %skip r"#.*" %if { yy.before().is_empty() || yy.before().ends_with('\n') }
        %skip '\n'
        %%
        all -> Vec<&'input str> : (WORD | '#')* ;
    }
    assert_eq!(Comments.parse("\u{feff}#x\na#b\n#y").unwrap(), ["a", "#", "b"]);
}

#[test]
fn a_match_that_its_guard_refuses_is_unexpected_and_never_taken() {
    msta::grammar! {
        #[derive(Default)]
        struct Short { actions: usize }
        %input bytes
        %token <()> WORD = r"[a-z]+"
            %if { |text| text.len() == @$.end - @$.start && text.len() < 3 }
            => { self.actions += 1 }
        %token '(' %push inner
        %mode inner { %token WORD %token ')' %pop }
        %%
        all -> usize : ('(' WORD ')' | WORD ';' | error ';')*@all { all.len() } ;
    }
    let mut short = Short::default();
    let parsed = short.parse_recovering(b"ab;abc;(a)");
    assert_eq!((parsed.value, short.actions), (Some(3), 2));
    assert_eq!(parsed.errors.len(), 1);
    assert!(parsed.errors[0].to_string().starts_with("byte 3: unexpected `abc`; expected WORD"));
    assert_eq!(
        short.parse(b"(abc)").unwrap_err().to_string(),
        "byte 1: unexpected `abc`; expected WORD"
    );
}

#[test]
fn the_new_directives_stay_ordinary_names() {
    type Wide = u64;
    msta::grammar! {
        struct Names;
        %input <u32>
        %token pattern = n if { let (begin, indent) = (2, 3); n % begin == 0 && n % indent == 0 }
        %token contextual = brackets if 1 == 7 % brackets as Wide
        %%
        ignore_case : pattern contextual ;
    }
    assert!(Names.parse([6, 3]).is_ok());
    assert!(Names.parse([4, 3]).is_err());
}

#[test]
fn a_guard_from_a_macro_has_its_own_self() {
    macro_rules! words {
        ($guard:tt) => {
            msta::grammar! {
                struct Words { limit: usize, others: usize }
                %token SHORT = r"[a-z]+" %if $guard
                %token <()> OTHER = r"[a-z]+" => { self.others += 1 }
                %skip ' '
                %%
                words : (SHORT {} | OTHER {})* ;
            }
        };
    }
    words!({ yy.text().len() < self.limit });
    let mut words = Words { limit: 3, others: 0 };
    words.parse("ab abc abcd").unwrap();
    assert_eq!(words.others, 2);
}
