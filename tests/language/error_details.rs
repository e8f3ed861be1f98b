//! Positions, the user's own errors, and tokens in the wrong mode.

use std::ops::Range;

use msta::{ErrorKind, Lines, Position, Span};

msta::grammar! {
    struct Words;
    %error <Refusal>
    %token WORD = r"\p{L}+"
    %skip r"\s+"
    %%
    words : (WORD | '!' { return Err(Refusal(@1.start)) })* ;
}

/// It cannot be cloned.
#[derive(Debug, PartialEq)]
struct Refusal(usize);

#[test]
fn only_an_error_in_text_has_a_position() {
    msta::grammar! { struct Bytes; %input bytes %% s : 'a' ; }
    msta::grammar! { struct Tokens; %input <u8> %token A = 1 %% s : A ; }
    let position = Words.parse("\u{feff}a\r\né ?").unwrap_err().position();
    assert_eq!(position, Some(Position { line: 2, column: 3 }));
    assert_eq!(Bytes.parse(b"b").unwrap_err().position(), None);
    assert_eq!(Tokens.parse([2]).unwrap_err().position(), None);
}

#[test]
fn lines_count_as_errors_do() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["a", "é", "漢", "𝒜", "\t", "\n", "\r", "\r\n"];
    for mark in ["", "\u{feff}"] {
        let body: String = (0..700).map(|_| rng.choice(pieces).unwrap()).collect();
        let text = format!("{mark}{body}");
        let lines = Lines::new(&text);
        for (start, character) in text.char_indices().filter(|it| it.1.is_alphabetic()) {
            let error = Words.parse(&format!("{}?", &text[..start])).unwrap_err();
            for offset in start..start + character.len_utf8() {
                assert_eq!(Some(lines.position(offset)), error.position(), "{offset}");
            }
        }
    }
}

#[test]
fn lines_take_any_offset() {
    let at = |text: &str, offset| {
        let Position { line, column } = Lines::new(text).position(offset);
        (line, column)
    };
    assert_eq!([at("", 0), at("", 9), at("\u{feff}", 1), at("\u{feff}a", 3)], [(1, 1); 4]);
    assert_eq!([1, 2, 3, usize::MAX].map(|it| at("a\r\n", it)), [(1, 2), (1, 3), (2, 1), (2, 1)]);
    // A pass over this line for each offset would not end.
    let long = "é".repeat(500_000);
    let lines = Lines::new(&long);
    assert!((0..=long.len()).step_by(7).all(|it| lines.position(it).column == it / 2 + 1));
}

#[test]
fn the_users_error_moves_out_unless_it_is_shared() {
    let error = Words.parse("a !").unwrap_err();
    let clone = error.clone();
    let error = error.into_user().unwrap_err();
    assert_eq!(error, clone);
    drop(clone);
    assert_eq!(error.into_user(), Ok(Refusal(2)));
    assert_eq!(Words.parse("?").unwrap_err().into_user().unwrap_err().span(), (0..1).into());
}

#[test]
fn the_users_error_moves_out_after_a_rule_has_read_it() {
    msta::grammar! {
        struct Items;
        %error <Refusal>
        %%
        items -> Vec<usize> : item* ;
        item -> usize : '!' { return yy.error(Refusal(@1.start)) }
                      | error@e ';' { e.span().start } ;
    }
    let moved = |text| -> Vec<_> {
        Items.parse_recovering(text).errors.into_iter().map(msta::Error::into_user).collect()
    };
    assert_eq!(moved("!;!;"), [Ok(Refusal(0)), Ok(Refusal(2))]);
    assert_eq!(moved("!"), [Ok(Refusal(0))]);
    assert_eq!(Items.parse("!;").unwrap_err().into_user(), Ok(Refusal(0)));
}

#[test]
fn a_scanner_yields_the_users_error_in_its_place_and_unshared() {
    msta::grammar! {
        struct Lexer;
        %scanner <char>
        %error <Refusal>
        %%
        file : lexeme* ;
        lexeme : letter
               | '!' { return yy.error(Refusal(@1.start)) }
               | '#' { return Err(Refusal(@1.start)) }
               | error@e (letter | '$' { return Err(Refusal(@1.start)) })* ';' {
                     yy.emit(if matches!(e.kind(), ErrorKind::User(_)) { 'U' } else { 'S' })
                 } ;
        letter : 'a'-'z'@letter { yy.emit(letter) } ;
    }
    let shown = |item: Result<(char, Span), msta::Error<Refusal>>| match item {
        Ok((token, _)) => token,
        Err(error) => error.into_user().map_or('?', |it| char::from(b'0' + it.0 as u8)),
    };
    let scan = |text| Lexer.scan(text).map(shown).collect::<String>();
    assert_eq!(scan("a!;bcde#f"), "a1Ubcde7");
    assert_eq!(scan("!abcdefg;h"), "0abcdefgUh");
    assert_eq!(scan("!;!;a"), "0U2Ua");
    assert_eq!(scan("!abcd$"), "0abcd5");
    assert_eq!(scan("!abcd"), "0abcd?");

    msta::grammar! { struct Any; %input <char> %error <Refusal> %token ANY = _ %% s : ANY* ; }
    assert_eq!(Any.parse(Lexer.scan("a!;")).unwrap_err().into_user(), Ok(Refusal(1)));
}

msta::grammar! { struct Ones; %input <u8> %token ONE = 1 %% ones -> Span : ONE+ { @$ } ; }

#[test]
fn a_lexers_error_keeps_its_span() {
    assert_eq!(Ones.parse([(2..3, Ok::<_, &str>(1)), (5..6, Ok(1))]).unwrap(), (2..6).into());
    let error = Ones.parse([(0..1, Ok(1)), (4..9, Err("bad escape"))]).unwrap_err();
    assert_eq!(error.span(), (4..9).into());
    assert_eq!(error.into_user().unwrap().to_string(), "bad escape");
}

#[test]
fn the_other_items_are_still_inferred() {
    msta::grammar! { struct Lexer; %scanner <u8> %% file : ('1' { yy.emit(1) })* ; }
    let mut lexer = Lexer;
    let passed_on = lexer.scan("11").map(|item| {
        let (token, span) = item?;
        Ok((token, span))
    });
    assert_eq!(Range::from(Ones.parse(passed_on).unwrap()), 0..2);
    let span = Span { start: 1, end: 2 };
    assert_eq!(Ones.parse([(Ok::<u8, String>(1), span.into())]).unwrap(), span);
    assert_eq!(Ones.parse([(1, true.into(), 2)]).unwrap(), span);
}

#[test]
fn an_expected_token_of_another_mode_is_said_to_be_so() {
    msta::grammar! {
        struct Lists;
        %token ID = r"[a-z]+"
        %token '[' %push list
        %token '{' %push map
        %mode list { %token ',' %token "->" %token KEY = r"[a-z]+" %token ']' %pop }
        %mode map { %token "->" %token '}' %pop }
        %%
        f : '[' ',' ']' ',' | '{' '}' "->" | '[' ']' KEY | '{' "->" ID ;
    }
    let said = |text| Lists.parse(text).unwrap_err().to_string();
    assert_eq!(
        said("[,],"),
        "line 1, column 4: `,` is a token only in the mode `list`; expected ','"
    );
    assert!(said("{}->").contains("`->` is a token only in the modes `list` and `map`;"));
    assert!(said("{->a").contains("`a` is a token only in the mode `initial`;"));
    assert!(said("[]ab").contains("`ab` is KEY only in the mode `list`;"));
    assert!(said("[,]]").contains("invalid token `]`;"));
    let error = Lists.parse("{}->").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidToken { .. }));
    assert_eq!((error.span(), error.expected()), ((2..3).into(), &["\"->\""][..]));
}
