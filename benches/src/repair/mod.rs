//! `%recovery repair` on the corpus's mistakes beside lrpar, and what it costs on valid input.

mod by_lrpar;
mod texts;

use crate::corpus::{
    Sentence, encode, java, java_repairing, lua, lua_repairing, postgres, postgres_repairing,
    sentences,
};
use crate::race::{best_times, processor_seconds};
use crate::report::{Outcome, row, table};
use crate::streams::msta_work;

/// What a tool makes of one damaged sentence.
struct Verdict {
    errors: usize,
    has_value: bool,
}

/// What a tool makes of all of a grammar's damaged sentences.
struct Tally {
    /// The share that is reported once and parsed to the end, in percent.
    once: f64,
    with_value: f64,
    mean_seconds: f64,
}

/// Each input is parsed once, since lrpar takes up to half a second for one.
fn tally<Input>(inputs: &[Input], parse: impl Fn(&Input) -> Verdict) -> Tally {
    let start = processor_seconds();
    let verdicts: Vec<Verdict> = inputs.iter().map(parse).collect();
    let mean_seconds = (processor_seconds() - start) / inputs.len() as f64;
    assert!(verdicts.iter().all(|verdict| verdict.errors > 0), "a mistake was missed");
    let share = |counts: fn(&&Verdict) -> bool| {
        100.0 * verdicts.iter().filter(counts).count() as f64 / inputs.len() as f64
    };
    let once = share(|verdict| verdict.errors == 1 && verdict.has_value);
    Tally { once, with_value: share(|verdict| verdict.has_value), mean_seconds }
}

macro_rules! tallies {
    ($grammar:ident, $stream:literal) => {{
        let mistakes = crate::corpus::mistakes($stream, $grammar::NAMES);
        let damaged: Vec<Sentence> = mistakes.into_iter().map(|it| it.damaged).collect();
        let inputs: Vec<_> = damaged.iter().map(|it| encode(it, $grammar::TOKENS)).collect();
        let ours = tally(&inputs, |tokens| {
            let parsed = $grammar::Parser(0).parse_recovering(tokens.iter().copied());
            Verdict { errors: parsed.errors.len(), has_value: parsed.value.is_some() }
        });
        let peer = by_lrpar::Parser::new($stream);
        let inputs: Vec<_> = damaged.iter().map(|sentence| peer.encode(sentence)).collect();
        ($stream, ours, tally(&inputs, |tokens| peer.parse(tokens)))
    }};
}

pub fn mistakes() -> Outcome {
    let tallies = [
        tallies!(lua_repairing, "lua-5.3"),
        tallies!(java_repairing, "java11"),
        tallies!(postgres_repairing, "postgres16"),
    ];
    let mut rows = vec![row![
        "Grammar and tool",
        "Reported once",
        "Gives a value",
        "Mean time",
        "As a multiple of msta's"
    ]];
    for (stream, ours, theirs) in &tallies {
        for (tool, tally) in [("msta", ours), ("lrpar", theirs)] {
            rows.push(row![
                format!("{stream}, {tool}"),
                format!("{:.1}%", tally.once),
                format!("{:.1}%", tally.with_value),
                format!("{:.0} µs", tally.mean_seconds * 1e6),
                format!("{:.1}", tally.mean_seconds / ours.mean_seconds),
            ]);
        }
    }
    Ok(table(&rows))
}

macro_rules! cost {
    ($plain:ident, $repairing:ident, $stream:literal) => {{
        let sentences = sentences($stream, $plain::NAMES);
        let is_clean = |parsed: msta::Recovered<()>| parsed.errors.is_empty();
        let works: [&dyn Fn() -> u64; 3] = [
            &msta_work!($plain, parse, sentences, |result| Result::is_ok(&result)),
            &msta_work!($repairing, parse, sentences, |result| Result::is_ok(&result)),
            &msta_work!($repairing, parse_recovering, sentences, is_clean),
        ];
        assert!(works.iter().all(|work| work() == works[0]()), "the reductions differ");
        (concat!("Tokens of ", $stream), best_times(&works))
    }};
}

pub fn cost() -> Outcome {
    let mut rows = vec![row!["Valid input", "`parse`", "`parse_recovering`"]];
    let of_tokens = [
        cost!(lua, lua_repairing, "lua-5.3"),
        cost!(java, java_repairing, "java11"),
        cost!(postgres, postgres_repairing, "postgres16"),
    ];
    let of_text = [("Lua text to a tree", texts::lua()?), ("JSON text to a tree", texts::json()?)];
    for (input, times) in of_text.into_iter().chain(of_tokens) {
        let multiple = |index: usize| format!("{:.2}", times[index] / times[0]);
        rows.push(row![input, multiple(1), multiple(2)]);
    }
    Ok(table(&rows))
}
