//! Following the advice loses no sentence of Earley's, unless a help shows one that is lost.

#[path = "../explain_advice/user.rs"]
mod user;

use fastrand::Rng;
use msta_core::interpreter::Interpreter;
use msta_runtime::ErrorKind;

use crate::earley::Chart;
use crate::plain::Plain;
use crate::product::{Product, ids};
use crate::written::{END, Grouping, Written};
use crate::{Tally, for_seeds, random};
use user::{Draft, Outcome, Shown};

/// Every string of up to so many tokens is compared, and some longer sentences.
const SHORT: usize = 4;

fn is_sentence(plain: &Plain, start: usize, tokens: &[usize]) -> bool {
    let mut chart = Chart::new(plain, start);
    tokens.iter().chain(&[END]).all(|&token| chart.take(token))
}

/// Under `%la *` a sentence with two parses is an error of its own kind, which is no loss.
fn accepts(parser: &Interpreter, start: usize, tokens: &[usize]) -> bool {
    let outcome = parser.parse(start, &ids(tokens));
    outcome.err().is_none_or(|error| matches!(error.kind, ErrorKind::Ambiguous { .. }))
}

/// The number in a name such as `T3` or `r0`.
fn number(name: &str) -> usize {
    name[1..].parse().expect(name)
}

/// Mends the grammar by its first advice, and by each other help of its first error.
fn check(rng: &mut Rng, tally: &mut Tally, written: &Written, max_conflicts: usize) {
    let text = written.text(rng.choice(["", "", "", "%la 2", "%lr"]).unwrap());
    if !(1..=max_conflicts).contains(&Product::new(&text).analysis.conflicts().count()) {
        return;
    }
    let draft = Draft::new(&text);
    let compiled = draft.compile().0;
    if compiled.tables.is_some() {
        // Writing out the cases of an option has removed the conflicts, which must lose nothing.
        return compare(rng, tally, written, &draft.mend());
    }
    for help in &compiled.diagnostics[0].helps {
        let mut draft = draft.clone();
        if draft.follow(help) {
            let mut outcome = draft.mend();
            outcome.helps.insert(0, help.clone());
            compare(rng, tally, written, &outcome);
        }
    }
}

fn compare(rng: &mut Rng, tally: &mut Tally, written: &Written, outcome: &Outcome) {
    let plain = Plain::new(written);
    let context = format!("{}\n{:#?}", outcome.text, outcome.helps);
    let compiled = &outcome.compiled;
    if compiled.tables.is_none() {
        // The advice may end in a request to change the rules, but it must not break the grammar.
        let message = &compiled.diagnostics[0].message;
        let is_conflict = ["conflict", "lookahead", "%la"].iter().any(|it| message.contains(it));
        return assert!(is_conflict, "{context}\n{message}");
    }
    let parser = Interpreter::new(&compiled.grammar, compiled.analysis.as_ref().unwrap()).unwrap();
    let shown = outcome.shown();
    for Shown { start, tokens } in &shown {
        let start = start.as_deref().map_or(0, number);
        let tokens: Vec<usize> = tokens.iter().map(|name| number(name)).collect();
        assert!(is_sentence(&plain, start, &tokens), "{context}");
        assert!(!accepts(&parser, start, &tokens), "{context}");
    }
    let mut inputs = random::inputs(rng, &plain, 30, 1);
    inputs.extend(random::all_strings(&plain, SHORT).into_iter().map(|string| (0, string)));
    for (start, tokens) in inputs {
        let is_right = is_sentence(&plain, start, &tokens);
        let is_taken = accepts(&parser, start, &tokens);
        let is_excused = is_right && !shown.is_empty();
        assert!(is_right == is_taken || is_excused, "{context}\nr{start} on {tokens:?}");
    }
    let has = |fix: &str| outcome.helps.iter().any(|help| help.contains(fix));
    tally.note("shows a loss", !shown.is_empty());
    tally
        .note("precedence that loses nothing", shown.is_empty() && (has("%left") || has("%right")));
    tally.note("%prec", has("%prec "));
    tally.note("%expect", has("%expect"));
}

#[test]
fn advice_loses_only_what_it_shows() {
    for_seeds(300, |rng, tally| {
        let written = random::grammar(rng);
        check(rng, tally, &written, 4);
    });
}

/// Operators in every form, some of which share a token.
#[test]
fn advice_on_operators_loses_only_what_it_shows() {
    const FORMS: [&str; 10] =
        ["AxA", "AxA", "xA", "Ax", "AA", "AxAyA", "xAyA", "AxAy", "xAy", "Axya"];
    for_seeds(60, |rng, tally| {
        let mut sketch = rng.choice(["a", "a", "a|Ab", "a|AbA"]).unwrap().to_owned();
        for _ in 0..rng.usize(1..4) {
            let mut token = || rng.char('b'..='e').to_string();
            let (x, y) = (token(), token());
            sketch += &format!("|{}", rng.choice(FORMS).unwrap().replace('x', &x).replace('y', &y));
        }
        let mut written = Written::from_sketch(&sketch);
        if rng.bool() {
            // A token that no rule uses: it has a line, but decides nothing.
            written.levels.push((Grouping::Left, vec![written.tokens]));
            written.tokens += 1;
        }
        check(rng, tally, &written, 20);
    });
}
