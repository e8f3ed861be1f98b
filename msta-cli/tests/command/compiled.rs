//! The modules here are what `msta convert` makes of the samples: they compile silently, and parse.

#![deny(warnings)]

mod bison;
mod dialects;
mod patterns;
mod posix;
mod scanner;

use crate::{Path, msta, sample};

#[test]
fn the_modules_are_what_convert_writes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/compiled");
    for name in ["bison", "dialects", "patterns", "posix", "scanner"] {
        let kept = std::fs::read_to_string(folder.join(format!("{name}.rs"))).unwrap();
        let written = msta("convert", &sample(&format!("{name}.y")), &[]).output();
        assert_eq!(written, kept.replace("\r\n", "\n"));
    }
}

#[test]
fn precedence_and_conflicts_carry_over() {
    use posix::{Parser, Token::*};
    assert!(
        Parser
            .parse([IF, NUM, THEN, ID, EQUALS, MINUS, NUM, ELSE, ID, EQUALS, NUM, NEWLINE])
            .is_ok()
    );
    assert_eq!(Parser.parse([ID, EQUALS, NUM, LESS, NUM, LESS, NUM]).unwrap_err().span().start, 5);
}

#[test]
fn aliases_carry_over() {
    use bison::{Parser, Token::*};
    assert!(
        Parser
            .parse([WORD, DOT, WORD, ARROW, NUMBER, PLUS, NUMBER, PLUS_2, NUMBER, SEMICOLON])
            .is_ok()
    );
    assert_eq!(Parser.parse([self_2, WORD]).unwrap_err().expected(), ["string only"]);
}

#[test]
fn names_that_rust_cannot_read_carry_over() {
    use dialects::{Parser, Token::*};
    assert!(Parser.parse([a_, b_c, LESS_EQUALS, __2, SAME]).is_ok());
    assert_eq!(Parser.parse([SAME]).unwrap_err().span().start, 0);
}

#[test]
fn ranges_carry_over() {
    use patterns::{Parser, Token::*};
    assert!(Parser.parse([HASH, TWO, FOUR, BANG, HASH, DOLLAR, B, Y, DOT, Y]).is_ok());
    assert_eq!(Parser.parse([DOLLAR, B, X]).unwrap_err().span().start, 2);
}

#[test]
fn a_scanner_reads_bytes() {
    assert_eq!(scanner::Scanner.scan(b"a1 /* \xff */\xc3\xa9").count(), 0);
    assert!(scanner::Scanner.scan(b"a?").next().unwrap().is_err());
}
