//! Splitting JSON and Lua into tokens, beside logos and flex.
//!
//! Each lexer hands every token to a [`Tally`], so all must find the same kinds at the same places.

pub mod json;
pub mod lua;

use std::cell::RefCell;

use logos::{Lexer, Logos};
use msta::Span;

use crate::inputs::{json_files, penlight};
use crate::race::race;
use crate::report::{Heat, Outcome, comparison};

/// `lexer.l` has the same numbers.
#[derive(Clone, Copy)]
pub enum Kind {
    Keyword = 1,
    Name,
    Number,
    String,
    Mark,
}

#[derive(Debug, Default, PartialEq)]
pub struct Tally(u64);

impl Tally {
    #[inline]
    fn add(&mut self, kind: Kind, span: Span) {
        self.add_number(kind as usize, span);
    }

    #[inline]
    fn add_number(&mut self, kind: usize, span: Span) {
        let token = kind + span.start + 2 * span.end;
        self.0 = self.0.wrapping_mul(3).wrapping_add(token as u64);
    }

    fn of(tokens: impl Iterator<Item = Result<(Kind, Span), msta::Error>>) -> Tally {
        let mut tally = Tally::default();
        for (kind, span) in tokens.map(Result::unwrap) {
            tally.add(kind, span);
        }
        tally
    }

    /// `number` gives that of the token's [`Kind`].
    fn of_logos<'a, T: Logos<'a>>(lexer: Lexer<'a, T>, number: impl Fn(T) -> usize) -> Tally {
        let mut tally = Tally::default();
        for (token, span) in lexer.spanned() {
            tally.add_number(number(token.unwrap()), span.into());
        }
        tally
    }
}

type Flex = unsafe extern "C" fn(buffer: *mut u8, length: usize) -> u64;

/// The four lexers of one language.
pub struct Lexers {
    pub patterns: fn(&str) -> Tally,
    pub scanner: fn(&str) -> Tally,
    logos: fn(&str) -> Tally,
    flex: Flex,
}

/// The heats of the pattern lexer and of the scanner grammar.
fn heats(input: &'static str, text: &str, lexers: &Lexers) -> (Heat, Heat) {
    // flex scans in place, without a copy, if the buffer is its to write on and ends in two zeros.
    let buffer = RefCell::new([text.as_bytes(), &[0, 0]].concat());
    let flex = || {
        let mut buffer = buffer.borrow_mut();
        // SAFETY: The buffer is as flex wants it, and one thread alone uses flex's statics.
        Tally(unsafe { (lexers.flex)(buffer.as_mut_ptr(), buffer.len()) })
    };
    let times = race(&[
        ("msta, patterns", &|| (lexers.patterns)(text)),
        ("msta, scanner grammar", &|| (lexers.scanner)(text)),
        ("logos", &|| (lexers.logos)(text)),
        ("flex", &flex),
    ]);
    let beside_peers = |index| Heat::of_text(input, text, vec![times[index], times[2], times[3]]);
    (beside_peers(0), beside_peers(1))
}

pub fn run() -> Outcome {
    let json: String = json_files()?.into_iter().map(|(_, text)| text).collect();
    let (json_patterns, json_scanner) = heats("JSON", &json, &json::LEXERS);
    let (lua_patterns, lua_scanner) = heats("Lua", &penlight()?.join("\n"), &lua::LEXERS);
    Ok(comparison("Lexing with patterns", &[json_patterns, lua_patterns])
        .and(comparison("Lexing with a scanner grammar", &[json_scanner, lua_scanner])))
}
