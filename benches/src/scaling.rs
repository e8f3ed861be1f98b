//! Whether ten times the input takes ten times as long.

#[allow(dead_code, reason = "only the example's grammar is used")]
#[path = "../../examples/statements.rs"]
mod statements;

use statements::Statements;

use crate::json::by_msta::Json;
use crate::lexing::json::LEXERS;
use crate::race::best_times;
use crate::report::{Outcome, row, table};

pub fn header() -> Vec<String> {
    row!["Work", "n", "Time for n", "Time for 10 n, as a multiple"]
}

/// A row for `parse` on the inputs that `input` makes of `n` and of ten times that.
pub fn tenfold(
    work: &str,
    n: usize,
    input: impl Fn(usize) -> String,
    parse: impl Fn(&str),
) -> Vec<String> {
    let (small, large) = (input(n), input(10 * n));
    let times = best_times(&[&|| parse(&small), &|| parse(&large)]);
    row![work, n, format!("{:.0} µs", times[0] * 1e6), format!("{:.1}", times[1] / times[0])]
}

pub fn run() -> Outcome {
    let json = |n| format!("[{}0]", "{\"a\": [1, 2.5, \"text\"]}, ".repeat(n));
    let unbounded = |work, n, [before, open, middle, close, after]: [&str; 5]| {
        let input = |n| [before, &open.repeat(n), middle, &close.repeat(n), after].concat();
        tenfold(work, n, input, |text| assert!(!Statements.parse(text).unwrap().is_empty()))
    };
    Ok(table(&[
        header(),
        tenfold("JSON of n objects, to a tree", 1_000, json, |text| {
            drop(Json.parse(text).unwrap())
        }),
        tenfold("The same, by a scanner grammar", 1_000, json, |text| _ = (LEXERS.scanner)(text)),
        unbounded("`%la *`: n statements", 1_000, ["", "a.b<c> d; a.b < c; ", "", "", ""]),
        unbounded("`%la *`: a type of n names", 1_000, ["a", ".b", "<c> d;", "", ""]),
        unbounded("`%la *`: a label of n names", 1_000, ["case x of 1: z", ".f", ": end", "", ""]),
        unbounded("`%la *`: a type nested n deep", 100, ["", "a<", "b", ">", " c;"]),
        unbounded(
            "`%la *`: a choice within a choice, n deep",
            25,
            ["", "case x of 1: z[{ ", "", " }]: end", ""],
        ),
    ]))
}
