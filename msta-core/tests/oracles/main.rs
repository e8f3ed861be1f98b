//! Checks the construction and the driver against independent oracles, on seeded random grammars.
//!
//! `written`, `plain`, `canonical` and `earley` share nothing with the product, and `product` is
//! the bridge to it. `MSTA_CASES=50` runs fifty times the cases; `MSTA_SEED=7` shows and runs one.

mod advice;
mod canonical;
mod conflicts;
mod earley;
mod limits;
mod plain;
mod product;
mod random;
mod recovery;
mod scanners;
mod sentences;
mod work;
mod written;

use std::collections::BTreeMap;

use fastrand::Rng;

/// Counts the kinds of case that a test has met, so that it cannot pass by meeting none.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    fn note(&mut self, kind: &'static str, is_met: bool) {
        *self.0.entry(kind).or_default() += usize::from(is_met);
    }
}

/// Names the seed of a case that panics.
struct Seed(u64);

impl Drop for Seed {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("repeat with MSTA_SEED={}", self.0);
        }
    }
}

fn for_seeds(count: u64, case: impl FnMut(&mut Rng, &mut Tally)) {
    for_seeds_and(count, &[], case);
}

/// Also runs the `rare` seeds, which have shown faults that the first `count` do not.
fn for_seeds_and(count: u64, rare: &[u64], mut case: impl FnMut(&mut Rng, &mut Tally)) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let mut tally = Tally::default();
    if let Some(seed) = setting("MSTA_SEED") {
        return case(&mut Rng::with_seed(seed), &mut tally);
    }
    for seed in
        (0..count * setting("MSTA_CASES").unwrap_or(1)).chain(rare.iter().copied()).map(Seed)
    {
        case(&mut Rng::with_seed(seed.0), &mut tally);
    }
    eprintln!("{:?}", tally.0);
    assert!(!tally.0.is_empty() && tally.0.values().all(|&count| count > 0), "{:?}", tally.0);
}
