//! Recovery on the token streams, with a few `error` rules added to the grammars of Lua and Java.

use super::damage;
use crate::corpus::{
    CParser, Sentence, encode, java, java_recovering, lua, lua_recovering, sentences,
};
use crate::race::race;
use crate::report::{Section, row, table};
use crate::streams::msta_work;

pub fn cost() -> [Vec<String>; 2] {
    macro_rules! measure {
        ($plain:ident, $recovering:ident, $stream:literal) => {{
            let sentences = sentences($stream, $plain::NAMES);
            let is_clean = |recovered: msta::Recovered<()>| recovered.errors.is_empty();
            let times = race(&[
                ("without", &msta_work!($plain, parse, sentences, |result| Result::is_ok(&result))),
                ("with", &msta_work!($recovering, parse_recovering, sentences, is_clean)),
            ]);
            row![
                concat!("Tokens of ", $stream, ", `yacc`"),
                format!("{:.2}", times[1].1 / times[0].1)
            ]
        }};
    }
    [measure!(lua, lua_recovering, "lua-5.3"), measure!(java, java_recovering, "java11")]
}

/// The index of each token that was reported, and whether the parse came to its end.
type Report = (Vec<usize>, bool);

fn by_bison(parser: &CParser, sentence: &Sentence) -> Report {
    let mut errors = Vec::new();
    let is_finished = parser.parse(&parser.encode(sentence), &mut 0, &mut errors);
    (errors, is_finished)
}

/// Damages sentences in one to three places until 500 of them are wrong, and compares the reports.
fn compare(
    stream: &str,
    sentences: &[Sentence],
    bison: CParser,
    by_msta: impl Fn(&Sentence) -> Report,
) -> Vec<String> {
    const COUNT: usize = 500;
    let mut random = fastrand::Rng::with_seed(1);
    let (mut inputs, mut errors, mut alike) = (0, 0, 0);
    while inputs < COUNT {
        let mut sentence = sentences[random.usize(..sentences.len())].clone();
        for _ in 0..random.usize(1..=3).min(sentence.len()) {
            damage(&mut sentence, &mut random);
        }
        let (ours, theirs) = (by_msta(&sentence), by_bison(&bison, &sentence));
        assert_eq!(ours.0.first(), theirs.0.first(), "the first error differs in {sentence:?}");
        if ours.0.is_empty() {
            continue;
        }
        inputs += 1;
        errors += theirs.0.len();
        if ours == theirs {
            alike += 1;
        } else {
            eprintln!("{stream}, input {inputs}: msta reports {ours:?}, and Bison {theirs:?}");
        }
    }
    row![stream, inputs, errors, alike]
}

pub fn beside_bison() -> Section {
    macro_rules! compared {
        ($grammar:ident, $stream:literal) => {{
            compare($stream, &sentences($stream, $grammar::NAMES), $grammar::BISON, |sentence| {
                let tokens = encode(sentence, $grammar::TOKENS);
                let msta::Recovered { value, errors } =
                    $grammar::Parser(0).parse_recovering(tokens);
                (errors.iter().map(|error| error.span().start).collect(), value.is_some())
            })
        }};
    }
    table(&[
        row!["Grammar", "Damaged inputs", "Bison's errors", "Inputs where msta reports the same"],
        compared!(lua_recovering, "lua-5.3"),
        compared!(java_recovering, "java11"),
    ])
}
