//! Runs the cases of one grammar through both its parsers, and checks what they log.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use crate::cases::{Case, Entry, cases};
use crate::features::{Feature, Features};
use crate::grammar::{Grammar, Twin};
use crate::harness::{ACTION, EDIT, NO_VALUE, PANIC, RESULT, TOKEN, VALUES};
use crate::program::{Answers, Engine, Package};
use crate::reference::tree::Tree;
use crate::reference::{Observed, Reference, Verdict};
use crate::{repairs, write};

pub struct Findings {
    /// Gets every grammar, input and log.
    pub transcript: Box<dyn Write>,
    pub parses: usize,
    /// The parses that the reference could not judge.
    pub undecided: usize,
    /// The parses that the two engines repaired differently. A search counts its steps, and the
    /// twin's tables take more of them.
    pub repaired_apart: usize,
    /// For each feature, the number of parses in which it was at work.
    pub uses: BTreeMap<Feature, usize>,
    /// A report for each grammar that failed.
    pub failures: Vec<String>,
}

impl Findings {
    /// `grammar` was at `index` in the last build of `package`.
    pub fn check(&mut self, package: &Package, index: usize, seed: u64, grammar: &Grammar) {
        let reference = Reference::new(grammar);
        let sound = grammar.without_errors();
        let for_trees = Reference::new(&sound);
        let cases = cases(grammar, &reference.plain, seed);
        let [direct, tables] = [Engine::Direct, Engine::Tables]
            .map(|engine| package.run(index, grammar, engine, &cases));
        let again = (grammar.repairs() || grammar.has_tree)
            .then(|| package.run(index, grammar, Engine::Direct, &cases));
        let text = write::grammar(grammar, None);
        writeln!(self.transcript, "==== seed {seed}\n{text}\n").unwrap();
        let mut failures = Vec::new();
        for (number, case) in cases.iter().enumerate() {
            let call = format!("{}(\"{}\")", case.entry.method(grammar), case.input.escape_ascii());
            let log = log_of(&direct, number);
            let is_tree = matches!(case.entry, Entry::Tree(_));
            let twin_log = if is_tree { log } else { log_of(&tables, number) };
            let mut record = format!("{call}\n{}\n", log.unwrap_or_else(|last_words| last_words));
            if log != twin_log {
                record += &format!(
                    "-- on tables:\n{}\n",
                    twin_log.unwrap_or_else(|last_words| last_words)
                );
            }
            writeln!(self.transcript, "-- seed {seed}: {record}").unwrap();
            let judged = |log: &str, answers: &Answers| {
                let reference = if is_tree { &for_trees } else { &reference };
                judge(reference, case, log, plain_log(&cases[..=number], answers))
            };
            let verdict = match (log, twin_log) {
                (Ok(_), _) if again.as_ref().is_some_and(|it| log_of(it, number) != log) => {
                    Verdict::Wrong("two runs disagree".into())
                }
                (Ok(log), Ok(twin_log)) if log == twin_log => judged(log, &direct),
                (Ok(log), Ok(twin_log)) if [log, twin_log].iter().any(|it| it.contains(EDIT)) => {
                    self.repaired_apart += 1;
                    match judged(twin_log, &tables) {
                        Verdict::Allowed(_) => judged(log, &direct),
                        other => other,
                    }
                }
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

/// The log of `parse` for the input of the last of `cases`, if that one recovers.
fn plain_log<'a>(cases: &[Case], answers: &'a Answers) -> Option<&'a str> {
    let [.., plain, Case { entry: Entry::Recover(start), input }] = cases else { return None };
    assert!(plain.entry == Entry::Parse(*start) && plain.input == *input);
    log_of(answers, cases.len() - 2).ok()
}

pub fn lines_of<'a>(log: &'a str, sort: &str) -> Vec<&'a str> {
    log.lines().filter_map(|line| line.strip_prefix(sort)).collect()
}

fn judge(reference: &Reference, case: &Case, log: &str, plain_log: Option<&str>) -> Verdict {
    let lines = |sort: &str| lines_of(log, sort);
    let counts: Vec<usize> =
        lines(VALUES)[0].split(' ').filter_map(|word| word.parse().ok()).collect();
    if counts[0] != counts[1] {
        return Verdict::Wrong("each value should be dropped once".into());
    }
    let grammar = reference.grammar;
    let is_repaired = grammar.repairs() && plain_log.is_some();
    if is_repaired && lines(RESULT) == [PANIC] {
        // The edits are lost with the errors, so there is nothing to hold the actions against.
        return Verdict::Allowed(Features::new());
    }
    let edits = repairs::edits(reference, &lines(EDIT));
    if let Some(plain_log) = plain_log.filter(|_| is_repaired)
        && let Err(reason) = repairs::check(&edits, log, plain_log)
    {
        return Verdict::Wrong(reason.into());
    }
    // A token's action may run at any time before the token is shifted, but not twice. The
    // exceptions are tokens that recovery has scanned: one that then counts as a rival, and those
    // after it, after a soft keyword that grows, or after an edit of the text.
    let is_tree = matches!(case.entry, Entry::Tree(_));
    let may_rescan = (is_tree && !lines(RESULT).is_empty())
        || matches!(case.entry, Entry::Recover(_))
            && (grammar.keywords_may_grow()
                || ((grammar.has_contextual_tokens() || (is_repaired && grammar.has_text()))
                    && lines(RESULT).len() > 1));
    let tokens = lines(TOKEN);
    let starts: BTreeSet<_> = tokens.iter().map(|line| line.split(' ').next()).collect();
    if starts.len() < tokens.len() && !may_rescan {
        return Verdict::Wrong("the action of a token ran twice".into());
    }
    let observed = Observed { actions: lines(ACTION), results: lines(RESULT), edits };
    if is_tree {
        judge_tree(reference, case, &Tree::read(log), observed)
    } else {
        reference.judge(case, &observed)
    }
}

/// Up to its first error, `parse_tree` is a `parse` whose value is the outline of the tree.
fn judge_tree(reference: &Reference, case: &Case, tree: &Tree, observed: Observed) -> Verdict {
    let Observed { actions, results: errors, edits } = observed;
    let features =
        match reference.check_tree(tree, (&case.input, case.entry.start()), &errors, &edits) {
            Ok(features) => features,
            Err(reason) => return Verdict::Wrong(reason),
        };
    let outline = tree.outline(0);
    let results = errors.first().map_or(vec![&*outline], |first| vec![first, NO_VALUE]);
    match reference.judge(case, &Observed { actions, results, edits: Vec::new() }) {
        Verdict::Allowed(more) => Verdict::Allowed(&features | &more),
        other => other,
    }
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
