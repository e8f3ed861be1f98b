//! The parsers that the build script makes of the corpus, and the sentences that they parse.

use std::collections::HashMap;
use std::ffi::c_int;

/// A sentence, as indices into its grammar's `NAMES` and `TOKENS`.
pub type Sentence = Vec<usize>;

/// What `parser.y` exports.
pub struct CParser {
    parse: unsafe extern "C" fn(*const u16, &mut u64, *mut usize, &mut usize) -> c_int,
    codes: fn() -> &'static [u16],
}

/// A sentence in the codes of one [`CParser`], with the 0 that ends it.
pub struct CSentence(Vec<u16>);

macro_rules! c_parser {
    ($name:ident, $parse:ident, $codes:ident) => {
        unsafe extern "C" {
            fn $parse(_: *const u16, _: &mut u64, _: *mut usize, _: &mut usize) -> std::ffi::c_int;
            safe static $codes: [u16; NAMES.len()];
        }
        pub const $name: super::CParser = super::CParser { parse: $parse, codes: || &$codes };
    };
}

macro_rules! generated {
    ($($name:ident)*) => {$(
        #[allow(deprecated, reason = "these grammars have tokens and rules that they never use")]
        #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

generated!(lua java postgres);
#[cfg(feature = "recovery")]
generated!(lua_recovering java_recovering);
#[cfg(feature = "repair")]
generated!(lua_repairing java_repairing postgres_repairing);
#[cfg(feature = "trees")]
generated!(lua_spelled java_spelled postgres_spelled);

impl CParser {
    pub fn encode(&self, sentence: &Sentence) -> CSentence {
        CSentence(sentence.iter().map(|&token| (self.codes)()[token]).chain([0]).collect())
    }

    /// Whether the parse came to its end. `errors` gets the index of each token that it reported.
    pub fn parse(&self, sentence: &CSentence, hash: &mut u64, errors: &mut Vec<usize>) -> bool {
        errors.clear();
        errors.reserve(sentence.0.len());
        let mut count = 0;
        // SAFETY: The parser reads no further than the final 0, and reports each token at most
        // once. This program has one thread, so nothing else uses the parser's statics.
        unsafe {
            let status = (self.parse)(sentence.0.as_ptr(), hash, errors.as_mut_ptr(), &mut count);
            errors.set_len(count);
            status == 0
        }
    }
}

pub fn sentences(stream: &str, names: &[&str]) -> Vec<Sentence> {
    let indices: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let text = crate::inputs::corpus_file(&format!("streams/{stream}.tokens")).unwrap();
    text.lines().map(|line| line.split_whitespace().map(|name| indices[name]).collect()).collect()
}

/// A sentence of a stream, with one token deleted, inserted or replaced.
#[cfg(any(feature = "repair", feature = "trees"))]
pub struct Mistake {
    #[cfg_attr(not(feature = "trees"), expect(dead_code))]
    pub line: usize,
    pub damaged: Sentence,
}

/// A line of the file is `line position removed inserted`, where `-` inserts nothing.
#[cfg(any(feature = "repair", feature = "trees"))]
pub fn mistakes(stream: &str, names: &[&str]) -> Vec<Mistake> {
    let valid = sentences(stream, names);
    let damage = |mistake: &str| {
        let words: Vec<&str> = mistake.split_whitespace().collect();
        let [line, position, removed] = [0, 1, 2].map(|at| words[at].parse::<usize>().unwrap());
        let mut damaged = valid[line].clone();
        let inserted = names.iter().position(|name| *name == words[3]);
        damaged.splice(position..position + removed, inserted);
        Mistake { line, damaged }
    };
    let text = crate::inputs::corpus_file(&format!("mistakes/{stream}.txt")).unwrap();
    text.lines().map(damage).collect()
}

/// The sentence as msta takes it.
pub fn encode<Token: Copy>(sentence: &Sentence, tokens: &[Token]) -> Vec<Token> {
    sentence.iter().map(|&index| tokens[index]).collect()
}
