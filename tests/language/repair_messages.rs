//! What the messages of a repair say beyond its edits.

msta::grammar! {
    struct Calls;
    %recovery repair
    %token NAME = r"[a-z]+"
    %skip r"\s+"
    %skip "!=" => { Err("write `<>`")? }
    %left '+' "<>"
    %inline operator
    %describe operator "an operator"
    %%
    expr : NAME | expr operator expr | "pair" '(' expr ',' expr ')' | '[' (expr / ',') ']' ;
    operator : '+' | "<>" ;
}

fn rendered(text: &str) -> String {
    let errors = Calls.parse_recovering(text).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].render(text, "a")
}

#[test]
fn an_inlined_rule_can_be_described() {
    assert!(rendered("[a b]").contains("^ expected an operator, ',' or ']'\n"));
}

#[test]
fn a_separator_is_called_trailing_only_if_it_can_go() {
    assert!(rendered("[a,]").ends_with("help: remove the trailing `,`, or insert NAME"));
    assert!(rendered("pair(a,)").ends_with("help: insert NAME"));
}

#[test]
fn the_word_before_an_error_is_respelt_only_if_that_parses() {
    assert!(rendered("piar(a, b)").ends_with("help: did you mean `pair` for `piar`?"));
    assert!(!rendered("piar b").contains("did you mean"));
}

#[test]
fn a_skip_that_fails_is_repaired_like_a_token_and_gets_no_help() {
    let errors = Calls.parse_recovering("a != b + c").errors;
    let [edit] = errors[0].repair() else { panic!("{errors:?}") };
    assert_eq!((edit.span(), edit.inserted().unwrap().text()), ((2..4).into(), Some("+")));
    assert!(rendered("a != b + c").ends_with("  ^^"));
}

#[test]
fn an_error_of_the_users_own_is_rendered_like_the_parsers() {
    let error = msta::Error::from_user("unknown name", 4..6);
    let expected = "error: unknown name\n --> a:2:3\n  |\n2 | + bc\n  |   ^^";
    assert_eq!(error.render("a\n+ bc", "a"), expected);
    assert_eq!(std::error::Error::source(&error).unwrap().to_string(), "unknown name");
    assert_eq!(error.into_user().unwrap().to_string(), "unknown name");
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_the_labels_and_the_help_that_render_shows() {
    use miette::Diagnostic;
    let nested: &[_] = &[
        (14..15, "expected an operator, ',' or ']' after this"),
        (0..1, "this is never closed"),
        (14..15, "by the indentation, `]` belongs before this"),
    ];
    let open: &[_] =
        &[(1..2, "expected an operator, ',' or ']' after this"), (0..1, "this is never closed")];
    for (text, labels, help) in [
        ("[\n  [\n    a\n\n\n]\n", nested, "insert `]`"),
        ("[a\n", open, "insert `]` at line 1, column 3"),
    ] {
        let error = &Calls.parse_recovering(text).errors[0];
        let given: Vec<_> = error.labels().unwrap().collect();
        let given =
            given.iter().map(|it| (it.offset()..it.offset() + it.len(), it.label().unwrap()));
        assert_eq!(given.collect::<Vec<_>>(), labels);
        assert_eq!(error.help().unwrap().to_string(), help);
        let shown = rendered(text);
        assert!(labels.iter().all(|it| shown.contains(it.1.trim_end_matches(" after this"))));
        assert!(shown.ends_with(help));
    }
}
