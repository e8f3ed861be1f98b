//! The formatter: its layout, that it keeps each comment, and that its output is a fixed point.

use crate::program::{errors, run_on, sample};

#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    assert_eq!(run_on("formatter", text).unwrap(), expected);
    assert_eq!(run_on("formatter", expected).unwrap(), expected, "the second time");
}

#[test]
fn the_sample_is_tidied() {
    assert_formats(&sample("untidy.txt"), &sample("tidy.txt"));
}

#[test]
fn comments_stay_in_odd_places() {
    for (text, expected) in [
        ("", ""),
        (" \n\n", ""),
        ("\n  // alone  ", "// alone\n"),
        ("/**/ /***/\n\n\n// two", "/**/ /***/\n\n// two\n"),
        ("let/*a*/x/*b*/=/*c*/1/*d*/;/*e*/", "let /*a*/ x /*b*/ = /*c*/ 1 /*d*/; /*e*/\n"),
        ("return//a\n\n\n;", "return //a\n    ;\n"),
        ("while x//a\n{/*b*/}", "while x //a\n{ /*b*/\n}\n"),
        ("f(//a\n);", "f( //a\n);\n"),
        ("a/ /*b*/c;", "a / /*b*/ c;\n"),
        ("if a{}\n\n//b\n\nelse{}", "if a {}\n\n//b\nelse {}\n"),
    ] {
        assert_formats(text, expected);
    }
}

#[test]
fn a_sign_and_a_call_take_no_space() {
    assert_formats("return(a)- -f (b)-(c);", "return (a) - -f(b) - (c);\n");
}

#[test]
fn each_error_is_reported_and_nothing_is_printed() {
    let text = "let a = 1\nlet b = 2;\nprint(a, b;\n";
    assert_eq!(errors("formatter", text), ["2:1 unexpected `let`", "3:11 unexpected `;`"]);
}

/// Every alternative of the grammar, with a space between each two tokens.
const PROGRAM: &str = r#"fn f ( a , b ) { let c = - a * ( b - - 1 ) / 2 ;
    while c > 0 { c = c + g ( ) ; } if a == b { } else if a < b { return ; }
    else { g ( "//" , "/*\"" ) ; } return ( c ) ; } fn g ( ) { } f ( 1 , 2 ) ;"#;

/// The program with random white space and comments between its tokens, and those tokens and
/// comments in order.
fn variation(seed: u64) -> (String, Vec<String>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let comments_in_ten = random.u8(1..7);
    let (mut text, mut pieces) = (String::new(), Vec::new());
    for token in PROGRAM.split_whitespace().map(Some).chain([None]) {
        let space = |random: &mut fastrand::Rng| {
            random.choice([" ", " ", " ", "\t ", "\n", "\r\n  ", "\r", "\n\n\n"]).unwrap()
        };
        while random.u8(..10) < comments_in_ten {
            let number = pieces.len();
            let (comment, end) = match random.u8(..3) {
                0 => (format!("// {number} é */ }}"), " \n"),
                1 => (format!("/* {number} // ; */"), ""),
                _ => (format!("/* {number}\n\n  * on */"), ""),
            };
            text.extend([space(&mut random), &comment, end]);
            pieces.push(comment);
        }
        text.extend([space(&mut random), token.unwrap_or("")]);
        pieces.extend(token.map(str::to_owned));
    }
    (text, pieces)
}

#[test]
fn variations_lose_nothing_and_are_formatted_for_good() {
    for seed in 0..200 {
        let (text, pieces) = variation(seed);
        let output = run_on("formatter", text).unwrap();
        let mut rest = output.as_str();
        for piece in pieces {
            let after = rest.trim_start().strip_prefix(&piece);
            rest = after.unwrap_or_else(|| panic!("seed {seed} lost {piece:?}:\n{output}"));
            let swallows_code = piece.starts_with("//") && !rest.starts_with('\n');
            assert!(!swallows_code, "seed {seed} has code after {piece:?}:\n{output}");
        }
        assert_eq!(rest, "\n", "seed {seed}");
        assert!(!output.contains(" \n") && !output.contains("\n\n\n"), "seed {seed}:\n{output}");
        assert_eq!(run_on("formatter", &output).unwrap(), output, "seed {seed}");
    }
}
