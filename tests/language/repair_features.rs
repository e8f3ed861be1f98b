//! Repair where it meets lookahead, guards, modes, contextual tokens and `%indent`.

use crate::repair::repaired;

#[test]
fn an_error_inside_lookahead_is_repaired_before_any_choice_is_made() {
    msta::grammar! {
        #[derive(Default)]
        struct Far { log: Vec<&'static str> }
        %recovery repair
        %la *
        %token WORD = r"[a-z]+"
        %skip ' '
        %%
        s : a WORD* '.' '.' | b WORD* '!' '?' '?' ;
        a : '#' { self.log.push("a") } ;
        b : '#' { self.log.push("b") } ;
    }
    for (text, edit, action) in [("# x y ? ?", "5..5+!", "b"), ("# x y , .", "6..7+.", "a")] {
        let mut far = Far::default();
        assert_eq!(repaired(far.parse_recovering(text)).1, [edit]);
        assert_eq!(far.log, [action]);
    }
}

#[test]
fn an_insertion_that_a_guard_refuses_is_taken_back() {
    msta::grammar! {
        struct Guarded;
        %recovery repair
        %%
        s -> &'static str : a ')' 'x' { "a" } | b ')' 'y' 'z' { "b" } ;
        a : '#' %if { false } ;
        b : '#' ;
    }
    let (value, edits) = repaired(Guarded.parse_recovering("#"));
    assert_eq!((value, edits), ("b", vec!["1..1+) 1..1+y 1..1+z".to_owned()]));
}

#[test]
fn an_action_can_ask_for_recovery() {
    msta::grammar! {
        struct Digits;
        %recovery repair
        %token DIGIT = r"[0-9]"
        %missing digit => { "?" }
        %%
        pair -> (&'input str, &'input str) : '(' digit ',' digit ')' ;
        digit -> &'input str : DIGIT@text { if text == "0" { return yy.error("zero") } text } ;
    }
    let parsed = Digits.parse_recovering("(0,1)");
    assert_eq!(parsed.errors[0].to_string(), "line 1, column 2: zero");
    assert_eq!(repaired(parsed), (("?", "1"), vec!["2..2+digit".to_owned()]));
}

#[test]
fn an_edit_changes_the_mode_of_what_follows() {
    msta::grammar! {
        struct Strings;
        %recovery repair
        %token NAME = r"[a-z]+"
        %token '"' %push string
        %token '}' %pop
        %skip ' '
        %mode string {
            %token TEXT = r#"[^"{]+"#
            %token '{' %push initial
            %token CLOSE = '"' %pop
        }
        %%
        string -> Vec<&'input str> : '"' (TEXT | '{' NAME '}')*@parts CLOSE ;
    }
    let parse = |text| repaired(Strings.parse_recovering(text));
    assert_eq!(parse(r#""a {b c, d""#), (vec!["a ", "b", " c, d"], vec!["5..5+}".to_owned()]));
    assert_eq!(parse(r#""a {b"#), (vec!["a ", "b"], vec!["5..5+} 5..5+\"".to_owned()]));
}

#[test]
fn contextual_tokens_are_judged_for_each_edit() {
    msta::grammar! {
        #[derive(Default)]
        struct Settings { numbers: usize }
        %recovery repair
        %token KEY = r"[a-z0-9.]+"
        %token <f32> NUMBER = r"[0-9.]+" => { |text| self.numbers += 1; text.parse()? }
        %skip ' '
        %contextual KEY NUMBER
        %%
        file -> Vec<(&'input str, f32)> : (KEY '=' NUMBER ';')* ;
    }
    let mut settings = Settings::default();
    let (pairs, edits) = repaired(settings.parse_recovering("1 2.5; 3 = 4; 5 = 6 7 = 8;"));
    assert_eq!(pairs, [("1", 2.5), ("3", 4.0), ("5", 6.0), ("7", 8.0)]);
    assert_eq!((edits, settings.numbers), (vec!["1..1+=".to_owned(), "19..19+;".to_owned()], 4));
}

msta::grammar! {
    struct Script;
    %recovery repair
    %token NAME = r"[a-z0-9]+"
    %token NEWLINE = "\n"
    %skip r" +|#.*"
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')'
    %%
    file -> String : statement*@all { all.join("; ") } ;
    statement -> String : call NEWLINE
                        | NAME@name '=' call@value NEWLINE { format!("{name} = {value}") }
                        | "pass"@word NEWLINE { word.to_owned() }
                        | "if" call@test ':' NEWLINE INDENT statement+@body DEDENT
                          { format!("if {test} {{{}}}", body.join("; ")) } ;
    call -> String : NAME@name { name.to_owned() }
                   | NAME@name '(' (call / ',')@all ')' { format!("{name}({})", all.join(", ")) } ;
}

fn script(text: &str) -> String {
    let (value, edits) = repaired(Script.parse_recovering(text));
    format!("{value} by {}", edits.join("; "))
}

#[test]
fn a_bracket_that_is_closed_gives_the_lines_after_it_back() {
    assert_eq!(script("f(a\nb = 1\n"), "f(a); b = 1 by 3..3+)");
    assert_eq!(script("if a:\n  f(a # c\n  b = 1\nc\n"), "if a {f(a); b = 1}; c by 11..11+)");
    assert_eq!(script("a = (b\nc = d\n"), "a = b; c = d by 4..5");
}

#[test]
fn one_mistake_in_the_lines_is_one_error() {
    assert_eq!(script("if a\n  b\nc\n"), "if a {b}; c by 4..4+:");
    assert_eq!(script("a\n  b\n  if c:\n    d\n  e\nf\n"), "a; b; if c {d}; e; f by 2..4");
    assert_eq!(script("if a:\n    b\n  c\n  d\ne\n"), "if a {b; c; d}; e by 12..14");
    assert_eq!(script("a\n)\nb\n"), "a; b by 2..3");
    assert_eq!(script("if a:\nb\nc\n"), "if a {b}; c by 6..6+INDENT");
    assert_eq!(
        script("if a:\n  if b:\n  if c:\n    d\ne"),
        "if a {if b {if c {d}}}; e by 16..16+INDENT"
    );
    assert_eq!(Script.parse_recovering("if a:\n  if b:\nc\nd\n").errors.len(), 1);
    assert_eq!(Script.parse_recovering("if a:\n  if b(").errors.len(), 1);
}

#[test]
fn a_repair_sees_past_a_token_that_its_action_lengthens() {
    msta::grammar! {
        struct Long;
        %recovery repair
        %token <&'input str> RAW = "<" => { yy.advance(yy.rest().find('>').unwrap_or(0) + 1); yy.text() }
        %token WORD = r"[a-z]+"
        %skip ' '
        %fallback WORD "key"
        %%
        file -> Vec<&'input str> : '(' ((WORD | RAW) / ',') ')' | "key" '[' WORD* ']' ;
    }
    let (items, edits) = repaired(Long.parse_recovering("(a key, <) ) )>, b)"));
    assert_eq!((items, edits), (vec!["a", "key", "<) ) )>", "b"], vec!["2..2+,".to_owned()]));
}
