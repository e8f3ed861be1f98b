//! The directives of the lexer in `check`, in `report`, and in the sentences of `try`.

use crate::*;

fn run(subcommand: &str, name: &str, arguments: &[&str]) -> Run {
    msta(subcommand, &lexers::path(), &[&["--grammar", name], arguments].concat())
}

/// The tokens in the tree of a sentence.
fn leaves(run: Run) -> String {
    let tree = run.output();
    let labels = tree.lines().filter_map(|line| Some(line.split_once("─ ")?.1));
    labels.filter(|label| !label.contains("(rule ")).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_word_is_whichever_token_the_parser_can_take() {
    let expected =
        r#""let" LET, ID as, ':', ID a, '<', ID b, '<', ID c, '>', '>', '=', ID d, ">>", "#;
    for sentence in ["LET as : a < b < c >> = d >> e as f ;", "LET as:a<b<c>>=d>>e as f;"] {
        let found = leaves(run("try", "Lets", &[sentence]));
        assert_eq!(found, format!(r#"{expected}ID e, "as", ID f, ';'"#));
    }
    run("try", "Lets", &["let \"as\""]).fails(1, "unexpected `\"as\"`");
    run("try", "Lets", &["let x : a >> b"]).fails(1, "unexpected `>`");
    run("try", "Lets", &["let let ?"]).fails(2, "`?` is not a token");
}

#[test]
fn a_name_is_its_token_even_if_its_pattern_matches_it() {
    let text = r#"grammar! {
        struct P; %token TYPE = r"\w+" %if { true } %token ID = r"\w+" %% s : TYPE ID ;
    }"#;
    let grammar = file("types.rs", text);
    assert_eq!(leaves(msta("try", &grammar, &["a b"])), "TYPE a, ID b");
    msta("try", &grammar, &["a TYPE"]).fails(1, "unexpected `TYPE`");
}

#[test]
fn words_follow_begin_and_shared_modes() {
    let found = leaves(run("try", "Headers", &["a : b , c ; ! !"]));
    assert_eq!(found, "WORD a, ':', WORD b, ',', WORD c, ';', '!', '!'");
    run("try", "Headers", &["a : !"]).fails(1, "`!` is a token only in the mode `initial`");
    for sentence in ["a ,", "a~,"] {
        assert_eq!(leaves(run("try", "Headers", &[sentence])), "WORD a, ','");
    }
}

#[test]
fn layout_tokens_are_named() {
    let found = leaves(run("try", "Outline", &["a : NEWLINE INDENT b NEWLINE DEDENT"]));
    assert_eq!(found, "WORD a, ':', NEWLINE, INDENT, WORD b, NEWLINE, DEDENT");
    run("try", "Outline", &["a : NEWLINE INDENT < b"]).fails(1, "before this `<` is closed");
}

#[test]
fn the_summary_says_what_the_lexer_does() {
    let summaries = msta("check", &lexers::path(), &[]).output();
    assert_has(&summaries, "no conflicts; 2 contextual tokens, literals in any case\n");
    assert_has(&summaries, "no conflicts; 2 modes, indentation, brackets\n");
}

#[test]
fn the_report_describes_each_pattern() {
    let text = r#"grammar! {
        struct P;
        %pattern D = r"[0-9]"
        %token N = r"(?&D)<" %if { true } %begin m
        %token NL = "\n"
        %mode initial, m { %skip ' ' %token '(' %token ')' %pop }
        %ignore_case "if" %contextual "if" %indent NL IN OUT %brackets '(' ')'
        %%
        s : "if" NL IN N '(' ')' OUT ;
    }"#;
    let expected = r#"1 guarded pattern, literals in any case, indentation, brackets

Scanning

  %pattern D  r"[0-9]"
  N           r"(?&D)<"; has a guard; in mode initial; %begin m
  NL          "\n"; in mode initial; ends a line
  %skip       ' '; in modes initial, m
  '('         in modes initial, m; opens brackets
  ')'         in modes initial, m; %pop; closes brackets
  "if"        any case; in mode initial; contextual
  IN          opens an indented block
  OUT         closes an indented block

Rules
"#;
    let grammar = file("all.rs", text);
    assert_has(&msta("report", &grammar, &[]).output(), expected);
    let page = msta("report", &grammar, &["--html"]).output();
    for part in [r##"href="#scanning""##, r#"id="scanning""#, "&amp;D)&lt;", "; has a guard;"] {
        assert_has(&page, part);
    }
    assert!(!msta("report", &yacc(AMBIGUOUS), &["--html"]).output().contains("Scanning"));
}

#[test]
fn check_refuses_the_directives_where_there_is_no_lexer() {
    for declaration in [
        "%skip \" \"",
        "%mode m { %skip \" \" }",
        "%pattern D = r\"[0-9]\"",
        "%ignore_case",
        "%contextual A",
        "%indent A B C",
        "%brackets A A",
    ] {
        let directive = declaration.split(' ').next().unwrap();
        let run = msta("check", &yacc(&format!("%token A\n{declaration}\n%% s : A ;")), &[]);
        assert_eq!(run.err.matches("error:").count(), 1, "{}", run.err);
        run.fails(1, &format!("`{directive}` cannot stand in a yacc file"));
    }
    let tokens = "grammar! { struct P; %input enum T %token A %contextual A %% s : A ; }";
    msta("check", &file("tokens.rs", tokens), &[]).fails(1, "`%contextual`");
}
