//! `msta try`.

use crate::*;

const SUMS: &str = "%token N \"number\" %left '-' %start e list %% e : e '-' e | N ; list : N* ;";

#[test]
fn a_sentence_gives_its_tree() {
    let expected = "\
e (rule 1)
├─ e (rule 1)
│  ├─ e (rule 2)
│  │  └─ N
│  ├─ '-'
│  └─ e (rule 2)
│     └─ N
├─ '-'
└─ e (rule 2)
   └─ N number
";
    assert_eq!(msta("try", &yacc(SUMS), &["N", "-", "N", "'-'", "number"]).output(), expected);
    assert_eq!(msta("try", &yacc(SUMS), &["N - N - number"]).output(), expected);
    assert_eq!(
        msta("try", &yacc(SUMS), &["--start", "list"]).output(),
        "list (rule 5)\n└─ N* (rule 3)\n"
    );
}

#[test]
fn a_rejection_says_where_and_what_was_expected() {
    let run = msta("try", &yacc(SUMS), &["N", "N"]);
    assert_has(&run.err, "1 | N N\n  |   ^\n");
    run.fails(1, "expected one of '-', end of input");
    msta("try", &yacc(SUMS), &["N", "-"]).fails(1, "unexpected end of input");
    msta("try", &yacc(SUMS), &[]).fails(1, "expected N");
}

#[test]
fn a_quote_or_a_backslash_needs_no_escape() {
    let grammar = yacc(r#"%% s : '\'' '\\' "\"\\" '\n' ;"#);
    for sentence in [r#"' \ "\ \n"#, r#"\' '\\' "\"\\" '\n'"#] {
        assert_has(&msta("try", &grammar, &[sentence]).output(), "s (rule 1)");
    }
    msta("try", &grammar, &["n"]).fails(2, "is not a token");
}

#[test]
fn quotes_tell_an_alias_from_a_name() {
    let grammar = yacc("%token A B \"A\" %% s : A B ;");
    assert_eq!(msta("try", &grammar, &["A \"A\""]).output(), "s (rule 1)\n├─ A\n└─ B \"A\"\n");
}

#[test]
fn unknown_words_are_wrong_calls() {
    msta("try", &yacc(SUMS), &["NN"]).fails(2, "did you mean `N`?");
    msta("try", &yacc(SUMS), &["error"]).fails(2, "is not a token");
    msta("try", &yacc(SUMS), &["--start", "s"]).fails(2, "there are: e, list");
}

#[test]
fn conflicts_are_settled_as_in_yacc() {
    let grammar = yacc(NEEDS_TWO);
    msta("try", &grammar, &["A B C"]).warns("this grammar has conflicts");
    msta("try", &grammar, &["A B D"]).fails(1, "unexpected `D`");
    for depth in ["2", "*"] {
        assert_has(&msta("try", &grammar, &["A", "B", "D", "--la", depth]).output(), "y (rule 4)");
    }
    // Lookahead still decides what it can beside a conflict that is left.
    let both = yacc("%token A B C D %% s : x B C | y B C | y B D ; x : A ; y : A ;");
    assert_has(&msta("try", &both, &["A B D", "--la", "2"]).output(), "y (rule 5)");
}

#[test]
fn patterns_and_scanners_take_text() {
    let text = r#"grammar! { struct P; %token NUM = r"\d+" %token TO = "->" %% s : NUM TO NUM ; }"#;
    let tree = msta("try", &file("text.rs", text), &["--", "12", "->", "NUM"]).output();
    assert_eq!(tree, "s (rule 1)\n├─ NUM 12\n├─ TO ->\n└─ NUM\n");
    assert_has(&msta("try", &sample("scanner.y"), &["a1 /* é */"]).output(), "'0'-'9' 1");
    msta("try", &sample("scanner.y"), &["a?"]).fails(1, "unexpected `?`");
}

const LISTS: &str = r#"grammar! {
    struct P;
    %token '[' %push list
    %skip "/*" %push comment
    %mode list { %token ',' %token ']' %pop }
    %mode comment { %skip "*/" %pop %skip r"[a-z]" }
    %%
    f : '[' ',' ']' [','] | '[' | '!' '[' '!' ;
}"#;

#[test]
fn a_token_is_refused_outside_its_mode() {
    let grammar = file("lists.rs", LISTS);
    for sentence in ["[,],", "[ , ] ,"] {
        let run = msta("try", &grammar, &[sentence]);
        assert_has(&run.err, "expected one of ',', end of input");
        run.fails(1, "`,` is a token only in the mode `list`");
    }
    msta("try", &grammar, &["! [ !"]).fails(1, "`!` is a token only in the mode `initial`");
    msta("try", &grammar, &["["]).fails(1, "the input ends before this `[` is closed");
    msta("try", &grammar, &["[ ] ,"]).fails(1, "unexpected `]`");
    assert_has(&msta("try", &grammar, &["[,]"]).output(), "f (rule");
    msta("try", &grammar, &["[,?"]).fails(2, "is not a token");
}

#[test]
fn a_mode_that_skipped_text_enters_needs_no_word() {
    let text = r#"grammar! {
        struct P;
        %skip '<' %push tag
        %mode tag { %token NAME = r"[a-z]+" %skip '>' %pop }
        %%
        s : '!' NAME '!' ;
    }"#;
    for sentence in ["! NAME !", "! b !", "!<b>!"] {
        assert_has(&msta("try", &file("tags.rs", text), &[sentence]).output(), "s (rule 1)");
    }
}

#[test]
fn a_word_is_matched_in_the_current_mode() {
    let text = r#"grammar! {
        struct P;
        %token ID = r"[a-z]+"
        %token '<' %push text
        %mode text { %token TEXT = r"[^>]+" %token '>' %pop }
        %%
        s : ID '<' TEXT '>' ;
    }"#;
    for sentence in ["a < b >", "a<b>"] {
        assert_has(&msta("try", &file("texts.rs", text), &[sentence]).output(), "TEXT b");
    }
}
