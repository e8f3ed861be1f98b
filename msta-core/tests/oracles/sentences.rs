//! Derivations, error positions and expected tokens against Earley's recogniser.

use fastrand::Rng;

use crate::earley::{Chart, Verdict};
use crate::plain::Plain;
use crate::product::{Product, ids, verdict, visible};
use crate::written::Written;
use crate::{Tally, for_seeds, for_seeds_and, random};

/// The parser with a fixed depth of lookahead, if that leaves no conflict.
pub fn deterministic(rng: &mut Rng, written: &Written, settings: &str) -> Option<Product> {
    let lr = if rng.bool() { "%lr" } else { "" };
    let depth = if lr.is_empty() { 5 } else { 3 };
    let product = Product::new(&written.text(&format!("%la {depth} {lr} {settings}")));
    Some(product).filter(|product| !product.has_conflicts())
}

/// The parser with `%la *`, unless the grammar has a conflict that no lookahead reaches.
pub fn unbounded(rng: &mut Rng, written: &Written, settings: &str) -> Option<Product> {
    let lr = if rng.u8(..4) == 0 { "%lr" } else { "" };
    let text = written.text(&format!("%la * {lr} {settings}"));
    Product::unless_endless(&text, &Plain::new(written)).filter(|product| !product.has_conflicts())
}

/// `read` says what the parser should take an input for.
fn check(
    rng: &mut Rng,
    tally: &mut Tally,
    plain: &Plain,
    product: &Product,
    read: &dyn Fn(usize, &[usize]) -> Vec<usize>,
) {
    let (full, (fused, acts)) = (product.interpreter(), product.fused(rng));
    for (start, written) in random::inputs(rng, plain, 15, 2) {
        let (tokens, mut chart) = (read(start, &written), Chart::new(plain, start));
        let context = format!("{}r{start} on {written:?}", product.text);
        let right = chart.judge(&tokens);
        tally.note("parsed", matches!(right, Verdict::Parsed(_)));
        tally.note("rejected", matches!(right, Verdict::Rejected(..)));
        for (interpreter, right) in [(&full, right.clone()), (&fused, visible(right, &acts))] {
            let outcome = interpreter.parse(start, &ids(&written));
            // Only a long input can reach the limit on live choices.
            if written.len() > 12
                && outcome.as_ref().is_err_and(|error| error.message.contains("too many ways"))
            {
                continue;
            }
            let found = verdict(outcome);
            // An ambiguity may come to light before the error does.
            if let (Verdict::Rejected(at, _), Verdict::Ambiguous) = (&right, &found) {
                let sentence = [&tokens[..*at], &chart.completion()].concat();
                assert_eq!(Chart::new(plain, start).judge(&sentence), found, "{context}");
            } else {
                assert_eq!(found, right, "{context}");
            }
        }
    }
}

#[test]
fn fixed_lookahead_agrees_with_earley() {
    for_seeds(600, |rng, tally| {
        let written = random::grammar(rng);
        if let Some(product) = deterministic(rng, &written, "") {
            tally.note("deep", !product.analysis.trie.is_empty());
            check(rng, tally, &Plain::new(&written), &product, &|_, tokens| tokens.to_vec());
        }
    });
}

#[test]
fn unbounded_lookahead_agrees_with_earley() {
    for_seeds(500, |rng, tally| {
        let written = random::grammar(rng);
        if let Some(product) = unbounded(rng, &written, "") {
            tally.note("follows", !product.analysis.contests.is_empty());
            check(rng, tally, &Plain::new(&written), &product, &|_, tokens| tokens.to_vec());
        }
    });
}

/// Unused tokens make the tables too large to be dense.
#[test]
fn overlapping_rows_agree_with_earley() {
    let padding: String = (0..9000).map(|index| format!(" U{index}")).collect();
    for_seeds(20, |rng, tally| {
        let written = random::grammar(rng);
        if let Some(product) = deterministic(rng, &written, &format!("%token{padding}")) {
            tally.note("overlapping", !product.interpreter().packed.encoded.rows.is_empty());
            check(rng, tally, &Plain::new(&written), &product, &|_, tokens| tokens.to_vec());
        }
    });
}

#[test]
fn a_soft_keyword_falls_back_just_where_it_cannot_go() {
    for_seeds_and(500, &[19035], |rng, tally| {
        let written = random::grammar(rng);
        let plain = Plain::new(&written);
        let mut tokens: Vec<usize> = (2..written.tokens).collect();
        rng.shuffle(&mut tokens);
        let (name, keywords) = (tokens[0], &tokens[1..tokens.len().min(3)]);
        let spelled: String = keywords.iter().map(|keyword| format!(" T{keyword}")).collect();
        let build = if rng.bool() { deterministic } else { unbounded };
        let Some(product) = build(rng, &written, &format!("%fallback T{name}{spelled}")) else {
            return;
        };
        let falls = std::cell::Cell::new(false);
        check(rng, tally, &plain, &product, &|start, tokens| {
            let mut chart = Chart::new(&plain, start);
            let read = |&token: &usize| {
                let is_name = !chart.take(token) && keywords.contains(&token) && chart.take(name);
                falls.set(falls.get() || is_name);
                if is_name { name } else { token }
            };
            tokens.iter().map(read).collect()
        });
        tally.note("falls back", falls.get());
    });
}
