//! `%indent` and `%brackets`.

use msta::ErrorKind;

msta::grammar! {
    struct Blocks;
    %token WORD = r"[a-z]+"
    %token NEWLINE = r"\r\n?|\n"
    %skip r"[ \t\f]+|#[^\r\n]*|\\\n"
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')' '[' ']'
    %contextual "case"
    %%
    file -> String : statement*@all { all.join(" ") } ;
    statement -> String : words@words NEWLINE      { words }
                        | WORD@head block@body     { format!("{head}{{{}}}", body.join(" ")) }
                        | "match" ':' NEWLINE INDENT ("case" WORD NEWLINE)+@cases DEDENT
                                                   { cases.join("|") }
                        | error NEWLINE            { "?".to_owned() } ;
    block -> Vec<String> : ':' NEWLINE INDENT statement+ DEDENT ;
    words -> String : word+@all { all.join("+") } ;
    word -> String : WORD@word { word.to_owned() } | '(' words ')' | '[' words ']' ;
}

fn error(text: &str) -> String {
    Blocks.parse(text).unwrap_err().to_string()
}

#[test]
fn every_way_to_write_the_blocks_gives_one_tree() {
    let clean = "a:\n  b c\n  d:\n    e:\n      f\ng:\n  h:\n    i\n";
    for text in [
        clean,
        clean.trim_end(),
        &clean.replace('\n', "\r\n"),
        &clean.replace('\n', "\r"),
        &clean.replace("  ", "\t"),
        &clean.replace('\n', " # c\n\n \t \n   # d\n"),
        &clean.replace("b c", "(b\n[\n\n         c]\n )"),
        &clean.replace("b c", "b \\\nc"),
        &clean.replace("g:", " \x0cg:"),
        &format!("\u{feff}\n  \n{clean}   "),
        &format!("\u{feff}{clean} # the end"),
    ] {
        assert_eq!(Blocks.parse(text).unwrap(), "a{b+c d{e{f}}} g{h{i}}", "{text:?}");
    }
    assert_eq!(Blocks.parse("").unwrap(), "");
    assert_eq!(Blocks.parse(" \n\t# c").unwrap(), "");
}

#[test]
fn wrong_indentation_is_an_error_that_says_so() {
    assert_eq!(
        error("a:\n    b\n  c\n"),
        "line 3, column 1: this dedent matches no open level of indentation"
    );
    let mixed = "line 3, column 1: this indentation mixes tabs and spaces, so its meaning depends \
                 on the width of a tab";
    assert_eq!(error("a:\n\tb\n        c\n"), mixed);
    assert_eq!(error("a:\n    b:\n\tc\n"), mixed);
    assert_eq!(Blocks.parse("a:\n\tb:\n\t c\n").unwrap(), "a{b{c}}");
    assert!(error("a\n b\n").starts_with("line 2, column 1: unexpected indent; expected WORD"));
    assert!(error("match\n").starts_with("line 1, column 6: unexpected end of line; expected ':'"));
    assert!(error(" a\n").starts_with("line 1, column 1: unexpected indent"));
    assert_eq!(error("a:\n b:\nc\n"), "line 3, column 1: unexpected dedent; expected INDENT");
    assert_eq!(error("a:\nb\n"), "line 2, column 1: unexpected `b`; expected INDENT");
}

#[test]
fn what_the_end_supplies_is_reported_as_the_end() {
    for text in ["a:", "a:\n", "a:\n b:\n", "a (b", "a:\n b (c\n"] {
        let error = Blocks.parse(text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::UnexpectedEnd { .. }), "{text:?}: {error}");
        assert!(error.is_incomplete(), "{text:?}");
    }
    assert!(!Blocks.parse("a:\n b:\nc").unwrap_err().is_incomplete());
}

#[test]
fn a_contextual_token_is_judged_after_the_indents_and_dedents() {
    let text = "a:\n match:\n  case b\n  case case\n case\ncase c";
    assert_eq!(Blocks.parse(text).unwrap(), "a{b|case case} case+c");
}

#[test]
fn recovery_goes_on_after_one_error_for_each_mistake() {
    let parsed = Blocks.parse_recovering("a:\n    b\n  c\n  d\n    e\nf ) g\nh (");
    assert_eq!(parsed.value.unwrap(), "a{b ? d e} ? ?");
    let lines: Vec<_> = parsed.errors.iter().map(|it| it.position().unwrap().line).collect();
    assert_eq!(lines, [3, 6, 7]);
    let parsed = Blocks.parse_recovering("a:\n        b\n\t\tc\n\t\td\n        e\nf\n");
    assert_eq!((parsed.value.unwrap().as_str(), parsed.errors.len()), ("a{b ? d e} f", 1));
}

#[test]
fn the_three_tokens_never_widen_a_span() {
    msta::grammar! {
        #[derive(Default)]
        struct Spans<'input> { texts: Vec<&'input str>, lines: usize }
        %token WORD = r"[a-z]+"
        %token <()> '\n' => { self.lines += 1 }
        %skip r" +|#.*"
        %indent '\n' IN OUT
        %%
        file : statement* ;
        statement : WORD '\n' { self.texts.push(yy.text()) }
                  | WORD ':' block { self.texts.push(yy.text()) }
                  | error '\n' { self.texts.push(yy.text()) } ;
        block : '\n' IN statement+ OUT { self.texts.push(yy.text()) } ;
    }
    let mut spans = Spans::default();
    spans.parse("a: # x\n  b # y\n\n  c\n # z\nd\n").unwrap();
    assert_eq!(spans.texts, ["b", "c", "b # y\n\n  c", "a: # x\n  b # y\n\n  c", "d"]);
    assert_eq!(spans.lines, 6);
    let mut spans = Spans::default();
    assert_eq!(spans.parse_recovering("a\n  b c # x\n").errors.len(), 1);
    assert_eq!(spans.texts, ["a", "b c"]);
}

#[test]
fn a_guard_sees_the_blocks_that_have_been_closed() {
    msta::grammar! {
        #[derive(Default)]
        struct Classes { closed: Vec<Vec<u8>> }
        %input bytes
        %token CLASS = r"[a-z]+" %if { self.closed.iter().any(|name| name == yy.text()) }
        %token WORD = r"[a-z]+"
        %token EOL = r"\n *"
        %indent EOL INDENT DEDENT
        %%
        file : (class | CLASS EOL)* ;
        class : WORD@name EOL INDENT WORD EOL DEDENT { self.closed.push(name.to_vec()) } ;
    }
    assert!(Classes::default().parse(b"a\n  a\na\n").is_ok());
}

#[test]
fn a_contextual_line_end_lets_an_unfinished_line_go_on() {
    msta::grammar! {
        struct Sums;
        %token WORD = r"[a-z]+"
        %token NL = "\n"
        %skip r"\n| +"
        %contextual NL
        %indent NL INDENT DEDENT
        %%
        file -> usize : item*@items { items.iter().sum() } ;
        item -> usize : (WORD / '+') NL { 1 }
                      | WORD ':' NL INDENT file@inner DEDENT { 10 * inner } ;
    }
    assert_eq!(Sums.parse("a +\n     b\n\nc:\n\n  d +\ne\n  f\n").unwrap(), 21);
}

#[test]
fn lookahead_reaches_over_lines_and_a_longer_keyword_undoes_them() {
    msta::grammar! {
        struct Far;
        %la *
        %token <&'input str> WORD = r"[a-z]+" => {
            if yy.rest().starts_with('<') {
                yy.advance(yy.rest().find('>').map_or(0, |at| at + 1));
            }
            yy.text()
        }
        %skip r"[ <>]"
        %token NL = "\n"
        %fallback WORD "key"
        %indent NL INDENT DEDENT
        %brackets '(' ')'
        %%
        file -> &'input str : a NL INDENT WORD@w NL DEDENT '.' NL { w }
                            | b NL INDENT WORD NL DEDENT '!' NL   { "b" }
                            | c '=' WORD@w NL INDENT '.' NL DEDENT { w }
                            | '?' '=' '=' "key" '(' ')' NL        { "key" } ;
        a : '#' ;
        b : '#' ;
        c : '?' %if { yy.peek(4) == token!('(') } %la 1 ;
    }
    assert_eq!(Far.parse("#\n x\n.").unwrap(), "x");
    assert_eq!(Far.parse("#\n key\n!").unwrap(), "b");
    assert_eq!(Far.parse("?= key<\n   (\n>\n .").unwrap(), "key<\n   (\n>");
}

/// Recovery scans the `_` at the start of a line before the parser can say that it is skipped.
macro_rules! skipped_after_all {
    ($name:ident, $method:ident) => {
        #[test]
        fn $name() {
            msta::grammar! {
                struct Bars;
                %recovery $method(matches = 2)
                %token BAR = "_"
                %skip "_"
                %skip ' '
                %token WORD = r"[a-z]+"
                %token NEWLINE = "\n"
                %contextual BAR
                %indent NEWLINE INDENT DEDENT
                %%
                lines -> String : line+@lines { lines.join(" ") } ;
                line -> String
                    : WORD@word [BAR] NEWLINE { word.into() }
                    | WORD ':' NEWLINE INDENT lines@inner DEDENT { format!("({inner})") }
                    | '!' error NEWLINE { "?".into() }
                    | '=' error NEWLINE INDENT BAR NEWLINE DEDENT { "bar".into() } ;
            }
            for (text, value) in [
                ("! x\n_\nb\n", "? b"),
                ("! x\n  _\nb\n", "? b"),
                ("! x\n_ b\nc\n", "? b c"),
                ("a:\n  ! x\n_\n  b\n", "(? b)"),
                ("a:\n  ! x\n _\n  b\n", "(? b)"),
                ("a:\n b:\n  ! x\n_\n  c\nd", "((? c)) d"),
                ("a:\n  ! x\n_ b\n", "(?) b"),
                ("= x\n  _\nb\n", "bar b"),
            ] {
                let parsed = Bars.parse_recovering(text);
                let found = (parsed.value.as_deref(), parsed.errors.len());
                assert_eq!(found, (Some(value), 1), "{text:?}");
            }
        }
    };
}

skipped_after_all!(a_line_of_skipped_text_is_blank_after_yacc_recovery, yacc);
skipped_after_all!(a_line_of_skipped_text_is_blank_after_local_recovery, local);
skipped_after_all!(a_line_of_skipped_text_is_blank_after_minimal_recovery, minimal);
