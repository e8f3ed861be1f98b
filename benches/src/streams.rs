//! The parser alone: real programs as arrays of tokens, beside Bison and byacc.

use crate::corpus::{CParser, Sentence, encode, java, lua, postgres, sentences};
use crate::race::race;
use crate::report::{Heat, Outcome, comparison};

/// The work of msta on a stream: it parses each sentence, and returns the hash of the reductions.
macro_rules! msta_work {
    ($grammar:ident, $parse:ident, $sentences:expr, $check:expr) => {{
        let encoded: Vec<_> =
            $sentences.iter().map(|sentence| encode(sentence, $grammar::TOKENS)).collect();
        move || {
            let mut parser = $grammar::Parser(0);
            for sentence in &encoded {
                assert!($check(parser.$parse(sentence.iter().copied())));
            }
            parser.0
        }
    }};
}
#[cfg(any(feature = "recovery", feature = "repair"))]
pub(crate) use msta_work;

fn c_work(parser: CParser, sentences: &[Sentence]) -> impl Fn() -> u64 {
    let encoded: Vec<_> = sentences.iter().map(|sentence| parser.encode(sentence)).collect();
    move || {
        let (mut hash, mut errors) = (0, Vec::new());
        for sentence in &encoded {
            assert!(parser.parse(sentence, &mut hash, &mut errors));
        }
        hash
    }
}

macro_rules! heat {
    ($grammar:ident, $stream:literal) => {{
        let sentences = sentences($stream, $grammar::NAMES);
        let times = race(&[
            ("msta", &msta_work!($grammar, parse, sentences, |result| Result::is_ok(&result))),
            ("Bison", &c_work($grammar::BISON, &sentences)),
            ("byacc", &c_work($grammar::BYACC, &sentences)),
        ]);
        Heat::of_tokens($stream, sentences.iter().map(Vec::len).sum(), times)
    }};
}

pub fn run() -> Outcome {
    let heats = [heat!(lua, "lua-5.3"), heat!(java, "java11"), heat!(postgres, "postgres16")];
    Ok(comparison("Parsing token streams", &heats))
}
