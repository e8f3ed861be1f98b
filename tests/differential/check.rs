//! Runs the cases of one grammar through both its parsers, and checks what they log.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use crate::cases::{Case, Entry, cases};
use crate::features::{Feature, Features};
use crate::grammar::{Grammar, Twin};
use crate::harness::{ACTION, RESULT, TOKEN, VALUES};
use crate::program::{Answers, Engine, Package};
use crate::reference::{Observed, Reference, Verdict};
use crate::write;

pub struct Findings {
    /// Gets every grammar, input and log.
    pub transcript: Box<dyn Write>,
    pub parses: usize,
    /// The parses that had too many readings for the reference.
    pub undecided: usize,
    /// For each feature, the number of parses in which it was at work.
    pub uses: BTreeMap<Feature, usize>,
    /// A report for each grammar that failed.
    pub failures: Vec<String>,
}

impl Findings {
    /// `grammar` was at `index` in the last build of `package`.
    pub fn check(&mut self, package: &Package, index: usize, seed: u64, grammar: &Grammar) {
        let reference = Reference::new(grammar);
        let cases = cases(grammar, &reference.plain, seed);
        let [direct, tables] = [Engine::Direct, Engine::Tables]
            .map(|engine| package.run(index, grammar, engine, &cases));
        let text = write::grammar(grammar, None);
        writeln!(self.transcript, "==== seed {seed}\n{text}\n").unwrap();
        let mut failures = Vec::new();
        for (number, case) in cases.iter().enumerate() {
            let call = format!("{}(\"{}\")", case.entry.method(grammar), case.input.escape_ascii());
            let (log, twin_log) = (log_of(&direct, number), log_of(&tables, number));
            let mut record = format!("{call}\n{}\n", log.unwrap_or_else(|last_words| last_words));
            if log != twin_log {
                record += &format!(
                    "-- on tables:\n{}\n",
                    twin_log.unwrap_or_else(|last_words| last_words)
                );
            }
            writeln!(self.transcript, "-- seed {seed}: {record}").unwrap();
            let verdict = match (log, twin_log) {
                (Ok(log), Ok(twin_log)) if log == twin_log => judge(&reference, case, log),
                (Ok(_), Ok(_)) => Verdict::Wrong("the engines disagree".into()),
                _ => Verdict::Wrong("the program died".into()),
            };
            self.parses += 1;
            match verdict {
                Verdict::Allowed(features) => {
                    for feature in features.into_iter().chain(settings_used(grammar, case)) {
                        *self.uses.entry(feature).or_default() += 1;
                    }
                }
                Verdict::Undecided => self.undecided += 1,
                Verdict::Wrong(reason) => {
                    failures.push((case.input.len(), format!("{record}\n{reason}")))
                }
            }
            if log.is_err() || twin_log.is_err() {
                break;
            }
        }
        if let Some((_, shortest)) = failures.iter().min() {
            let count = failures.len();
            self.failures
                .push(format!("==== seed {seed} fails on {count} inputs\n{text}\n\n{shortest}\n"));
        }
    }
}

fn log_of(answers: &Answers, case: usize) -> Result<&str, &str> {
    answers.logs.get(case).map(String::as_str).ok_or(&answers.last_words)
}

fn judge(reference: &Reference, case: &Case, log: &str) -> Verdict {
    let lines = |sort: &str| -> Vec<&str> {
        log.lines().filter_map(|line| line.strip_prefix(sort)).collect()
    };
    let counts: Vec<usize> =
        lines(VALUES)[0].split(' ').filter_map(|word| word.parse().ok()).collect();
    if counts[0] != counts[1] {
        return Verdict::Wrong("each value should be dropped once".into());
    }
    // A token's action may run at any time before the token is shifted, but not twice. The
    // exceptions are tokens that recovery has scanned: one that then counts as a rival, and those
    // after it or after a soft keyword that grows.
    let grammar = reference.grammar;
    let may_rescan = matches!(case.entry, Entry::Recover(_))
        && (grammar.keywords_may_grow()
            || (grammar.has_contextual_tokens() && lines(RESULT).len() > 1));
    let tokens = lines(TOKEN);
    let starts: BTreeSet<_> = tokens.iter().map(|line| line.split(' ').next()).collect();
    if starts.len() < tokens.len() && !may_rescan {
        return Verdict::Wrong("the action of a token ran twice".into());
    }
    reference.judge(case, &Observed { actions: lines(ACTION), results: lines(RESULT) })
}

/// The features that are at work in every parse of this sort.
fn settings_used(grammar: &Grammar, case: &Case) -> Features {
    let twin = if grammar.twin == Twin::Traced { Feature::TracedTwin } else { Feature::PaddedTwin };
    let spans = if grammar.shows_spans { Feature::Spans } else { Feature::NoSpans };
    let mut features = Features::from([grammar.input_feature(), twin, spans]);
    features.extend((case.entry.start() > 0).then_some(Feature::SecondStart));
    features.extend(grammar.is_in_macro.then_some(Feature::MacroFragment));
    features
}
