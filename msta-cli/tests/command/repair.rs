//! `msta try --repair`, and the directives of repair in the other subcommands.

use crate::*;

// The command reads these grammars from this file.
msta::grammar! {
    struct Lists;
    %recovery repair
    %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
    %skip r"\s+"
    %missing item => {}
    %describe item "an item"
    %%
    list -> () : '[' (item / ',') ']' {} ;
    item -> () : NUM {} | list {} | '-' NUM {} | "none" {} ;
}

msta::grammar! {
    struct Script;
    %recovery repair
    %token NAME = r"[a-z]+"
    %token NEWLINE = "\n"
    %token '"' %push string
    %token '}' %pop
    %skip r" +"
    %mode string { %token TEXT = r#"[^"{\n]+"# %token '{' %push initial %token CLOSE = '"' %pop }
    %contextual "as"
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')'
    %%
    block -> () : line+ {} ;
    line -> () : value NEWLINE {} | "if" value ':' NEWLINE INDENT block DEDENT {} ;
    value -> () : NAME {} | NAME "as" NAME {} | NAME '(' (value / ',') ')' {}
                | '"' (TEXT | '{' value '}')* CLOSE {} ;
}

msta::grammar! {
    struct Names { missing: u8, describe: u8 }
    %input <u8>
    %recovery repair
    %token describe = n if n % self.describe == 0
    %token repair = missing if 7 % missing == 0
    %describe describe "an even number"
    %missing missing => { self.missing }
    %start recovery
    %%
    recovery -> u8 : repair missing { $2 } ;
    missing -> u8 : describe { 1 } ;
}

fn this_file() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/repair.rs")
}

fn rust(declarations: &str) -> PathBuf {
    file("grammar.rs", format!("grammar! {{ struct P; {declarations} }}"))
}

fn repair_file(grammar: &Path, input: impl AsRef<[u8]>) -> Run {
    msta("try", grammar, &["--repair", "--file", file("input.txt", input).to_str().unwrap()])
}

/// Asserts that the command prints just the errors of the generated parser, and marks as many
/// insertions in its tree.
#[track_caller]
fn assert_agrees(name: &str, input: &str, parsed: msta::Recovered<()>) {
    let path = file("input.txt", input);
    let options = ["--grammar", name, "--repair", "--file", path.to_str().unwrap()];
    let run = msta("try", &this_file(), &options);
    let errors: Vec<String> =
        parsed.errors.iter().map(|error| error.render(input, path.display()) + "\n").collect();
    assert_eq!((run.status, run.err), (i32::from(!errors.is_empty()), errors.join("\n")));
    let edits = parsed.errors.iter().flat_map(|error| error.repair());
    let insertions = edits.filter_map(|edit| edit.inserted()).count();
    assert_eq!(run.out.matches(" (inserted)\n").count(), insertions, "{input}");
    assert!(parsed.value.is_some() && run.out.contains("(rule "), "{input}");
}

#[test]
fn a_sentence_gives_its_errors_and_its_repaired_tree() {
    let grammar = yacc("%token N %% s : '(' N '=' N ')' ;");
    let run = msta("try", &grammar, &["--repair", "( N = N"]);
    let error = "\
error: unexpected end of input
 --> the sentence:1:8
  |
1 | ( N = N
  | - this is never closed
  |        ^ expected ')'
  = help: insert `)`
";
    let tree = "s (rule 1)\n├─ '('\n├─ N\n├─ '='\n├─ N\n└─ ')' (inserted)\n";
    assert_eq!((run.status, &*run.err, &*run.out), (1, error, tree));
    let whole = tree.replace(" (inserted)", "");
    assert_eq!(msta("try", &grammar, &["--repair", "( N = N )"]).output(), whole);
    let run = msta("try", &grammar, &["--repair", "( N = = N )"]);
    assert_eq!(run.out, whole);
    run.fails(1, "help: remove `=`");
}

#[test]
fn a_rule_is_inserted_as_in_the_generated_parser() {
    for input in ["[1]", "", "[1 2, 3, 4, [5, ], 6, 7, §, 8, 9, nome,\n[1", "[1, - - 2]"] {
        assert_agrees("Lists", input, Lists.parse_recovering(input));
    }
    let run = msta("try", &this_file(), &["--grammar", "Lists", "--repair", "[ ]"]);
    assert_has(&run.out, "─ item (inserted)\n");
    run.fails(1, "expected an item\n  = help: insert an item");
}

#[test]
fn modes_contextual_tokens_and_indentation_agree_with_the_macro() {
    for input in [
        "if as as as:\n  f(\"a {b}\")\n",
        "f(a\nb as c\n",
        "if a\n  b\nc\nd\ne as as as\n",
        "a\n  b\n  if c:\n    d\n  e\nf\n",
        "if a:\n    b\n  c\n  d\ne\n",
        "\"a {b c, d\"\ne\n",
        "if a:\n  f(\"a {b",
    ] {
        assert_agrees("Script", input, Script.parse_recovering(input));
    }
}

#[test]
fn any_token_is_inserted_unless_the_grammar_has_a_missing() {
    let grammar = |directives: &str| {
        let tokens = "%token <u8> A = 'a' => { 0 } %token <u8> B = 'b' => { 0 }";
        rust(&format!("{directives} {tokens} %% s : A B ;"))
    };
    for directives in ["", "%recovery repair", "%recovery local(matches = 9)"] {
        let run = repair_file(&grammar(directives), "a");
        assert_eq!(run.out, "s (rule 1)\n├─ A a\n└─ B (inserted)\n");
        run.fails(1, "note: your program needs a `%missing` with a value to insert `B`");
    }
    let strict = grammar("%missing A => { 0 }");
    let run = repair_file(&strict, "b");
    assert_has(&run.out, "A (inserted)");
    assert!(!run.err.contains("note"), "{}", run.err);
    let run = repair_file(&strict, "a");
    assert_eq!(run.out, "");
    run.fails(1, "so there is no tree");
}

#[test]
fn an_error_rule_shows_what_it_has_given_up() {
    let grammar = yacc("%token N %% l : s | l s ; s : v '=' N ';' | error ';' ; v : N ;");
    let run = msta("try", &grammar, &["--repair", "N = = = = N N N = = = ;"]);
    let tree = "l (rule 1)\n└─ s (rule 4)\n   ├─ error N = = = = N N N = = =\n   └─ ';'\n";
    assert_eq!((run.status, &*run.out), (1, tree));
}

#[test]
fn bytes_are_repaired() {
    let run = repair_file(&rust("%input bytes %% s : 'a' 'b' ;"), b"a\xffb");
    assert_eq!(run.out, "s (rule 1)\n├─ 'a'\n└─ 'b'\n");
    run.fails(1, "help: remove `\\xff`");
}

#[test]
fn a_word_outside_its_mode_stays_an_error() {
    let grammar = rust("%token '<' %push tag %mode tag { %token '>' %pop } %% s : '<' '>' ['>'] ;");
    msta("try", &grammar, &["--repair", "< > >"]).fails(1, "`>` is a token only in the mode `tag`");
    let run = msta("try", &grammar, &["--repair", "<"]);
    assert_has(&run.out, "'>' (inserted)");
    run.fails(1, "help: insert `>`");
}

#[test]
fn the_errors_after_a_thousand_have_one_line_each() {
    let run = repair_file(&rust("%skip '\\n' %% s : 'a'* ;"), "aaaaaaaa?\n".repeat(1002));
    assert_eq!(run.err.matches("invalid token `?`").count(), 1002);
    assert_eq!(run.err.matches("help: remove `?`").count(), 1000);
    run.fails(1, "input.txt: line 1002, column 9: invalid token `?`; expected 'a' or end of input");
}

#[test]
fn a_scanner_grammar_is_refused() {
    let message = "`--repair` edits tokens, and a scanner grammar reads characters";
    msta("try", &sample("scanner.y"), &["--repair", "a"]).fails(2, message);
    repair_file(&rust("%scanner <()> %% s : 'a' ;"), "a").fails(2, message);
}

#[test]
fn a_description_shows_without_repair() {
    let grammar = rust("%describe e \"a term\" %% s : '=' [e] ';' ; e : 'a' | 'b' ;");
    msta("try", &grammar, &["= ="]).fails(1, "expected one of a term, ';'");
    let input = file("input.txt", "==");
    msta("try", &grammar, &["--file", input.to_str().unwrap()]).fails(1, "expected a term or ';'");
    let scanner = rust("%scanner <()> %describe d \"a digit\" %% s : '#' d ; d : '0'-'9' ;");
    msta("try", &scanner, &["#"]).fails(1, "expected a digit");
    let run = msta("try", &this_file(), &["--grammar", "Lists", "[ ]"]);
    assert_eq!((run.status, &*run.out), (1, ""));
}

#[test]
fn the_words_of_the_directives_are_ordinary_names() {
    let parsed = Names { missing: 9, describe: 2 }.parse_recovering([7]);
    assert!(parsed.errors[0].to_string().ends_with("expected an even number"));
    assert_eq!(parsed.value, Some(9));
    let run = msta("try", &this_file(), &["--grammar", "Names", "--repair", "repair"]);
    assert_eq!(run.out, "recovery (rule 1)\n├─ repair\n└─ missing (inserted)\n");
}

#[test]
fn the_other_subcommands_know_the_directives() {
    let run = msta("check", &this_file(), &[]);
    assert_eq!((run.status, &*run.err, run.out.lines().count()), (0, "", 3));
    for form in ["--full", "--html", "--dot"] {
        assert_has(&msta("report", &this_file(), &["--grammar", "Lists", form]).output(), "item");
    }
    for directive in ["%recovery repair", "%describe s \"a word\"", "%missing s => { 0 }"] {
        for subcommand in ["check", "convert"] {
            let run = msta(subcommand, &yacc(&format!("{directive}\n%% s : 'a' ;")), &[]);
            assert_eq!(run.err.matches("error").count(), 1, "{}", run.err);
            run.fails(1, "cannot stand in a yacc file");
        }
    }
}
