//! Removes the conflicts that come from reducing the empty case of `[p]` or `p*` too early.
//!
//! In `s : ID ['!'] ':' ID | ID ':' ':'` the parser would have to say, at the first `':'`, whether
//! there was an option before it. With the cases of the option written out, it has nothing to say.
//!
//! Nothing is changed in place. Each attempt lowers the document again with more uses written out,
//! and is kept only if it brings up no new conflict. A grammar whose conflicts are those that it
//! expects is never tried.

mod contests;

use std::collections::{BTreeMap, BTreeSet};

use crate::ast::{Document, Expect};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::lower::{Lowered, Round, Use, lower_written_out};
use crate::resolve::{Analysis, Choice, Decision, analyse_trial, reductions};
use contests::{
    is_dangling, is_empty_case, is_on_operator, is_shifted_by_a_copy, uses_of_empty_cases,
};

/// Writing out one option can bring up the conflict of the next. This is the longest such chain.
const MAX_ROUNDS: usize = 24;
/// The most states that are built in all attempts together.
const TOTAL_STATES: usize = 130_000;
/// The same while a fix is tried out.
const TRIAL_STATES: usize = 30_000;
/// An attempt counts as this many states at least, since a small automaton can need long searches.
const LEAST_STATES: usize = 2_000;
/// What an attempt counts as if a search in it used up its own budget.
const EXHAUSTED_STATES: usize = 40_000;

/// A grammar with its analysis, and whatever else the caller found out while making that.
pub(crate) struct Analysed<Extra> {
    pub lowered: Lowered,
    pub analysis: Analysis,
    pub extra: Extra,
}

type Analyser<'a, Extra> = &'a dyn Fn(&Grammar) -> Result<(Analysis, Extra), Diagnostic>;

/// Returns a better form of `grammar` if its conflicts are an error and there is one. `analysis`
/// is what `analyse` made of it.
pub(crate) fn write_out_empty_cases<Extra>(
    document: &Document,
    grammar: &Grammar,
    analysis: &Analysis,
    analyse: Analyser<Extra>,
) -> Option<Analysed<Extra>> {
    Search { document, analyse, states_left: TOTAL_STATES }.run(grammar, analysis)
}

/// The same on a smaller budget, for trying out a fix. `steps` are for lookahead beyond one token.
pub(crate) fn write_out_in_trial(document: &Document, grammar: Grammar, steps: usize) -> Grammar {
    let analyse = |grammar: &Grammar| Ok((analyse_trial(grammar, &|_| true, steps)?, ()));
    let may_help = grammar.production_ids().any(|id| is_empty_case(&grammar, id));
    let Some(Ok((analysis, ()))) = may_help.then(|| analyse(&grammar)) else { return grammar };
    let search = Search { document, analyse: &analyse, states_left: TRIAL_STATES };
    search.run(&grammar, &analysis).map_or(grammar, |better| better.lowered.grammar)
}

/// A conflict in terms of what the user wrote, so that it is the same in every attempt and for
/// every copy of an alternative.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    token: TokenId,
    has_shift: bool,
    reduced: BTreeSet<Origin>,
    culprits: Culprits,
    is_dangling: bool,
}

/// The uses whose empty case a conflict reduces, each as its alternative and its helper.
type Culprits = BTreeSet<(Origin, RuleId)>;

/// What an attempt has written out, and what is left.
#[derive(Clone)]
struct Progress {
    rounds: Vec<Round>,
    /// Each conflict, with the uses that might remove it if they were written out.
    conflicts: BTreeMap<Signature, BTreeSet<Use>>,
    /// The uses that a scanner must have written out as well: see [`Progress::new`].
    owed: BTreeSet<Use>,
    /// The conflicts that are between ending an operation and going on with its last operand.
    on_operators: BTreeSet<Signature>,
}

struct Search<'a, Extra> {
    document: &'a Document,
    analyse: Analyser<'a, Extra>,
    states_left: usize,
}

impl<Extra> Search<'_, Extra> {
    /// Writes out the culprits of all conflicts at once. If that brings new conflicts, it halves
    /// them until it has found those that do no good.
    fn run(mut self, grammar: &Grammar, analysis: &Analysis) -> Option<Analysed<Extra>> {
        let is_suspect =
            |choices: &[Choice]| reductions(choices).any(|id| is_empty_case(grammar, id));
        if is_as_expected(grammar, analysis)
            || !analysis.conflicts().any(|(_, conflict)| is_suspect(&conflict.choices))
        {
            return None;
        }
        let (_, open) = lower_written_out(self.document, &[]);
        let mut progress = Progress::new(Vec::new(), grammar, analysis, &open)?;
        let removable = progress.conflicts.iter().filter(|(_, uses)| !uses.is_empty());
        let all = BTreeSet::from_iter(removable.map(|(conflict, _)| conflict.culprits.clone()));
        let all = Vec::from_iter(all);
        let (mut best, mut work) = (None, vec![&all[..]]);
        while let Some(chosen) = work.pop() {
            match self.pursue(&progress, chosen) {
                Some((next, analysed)) if next.improves_on(&progress) => {
                    (progress, best) = (next, Some(analysed))
                }
                _ if chosen.len() > 1 => {
                    let (first, second) = chosen.split_at(chosen.len() / 2);
                    work.extend([second, first]);
                }
                _ => {}
            }
        }
        best
    }

    /// Writes out the `chosen` culprits, and then those of the conflicts which that brings up.
    /// Returns `None` if there is nothing to write out, or at a limit.
    fn pursue(
        &mut self,
        start: &Progress,
        chosen: &[Culprits],
    ) -> Option<(Progress, Analysed<Extra>)> {
        let is_pursued = |conflict: &Signature| {
            chosen.contains(&conflict.culprits) || !start.conflicts.contains_key(conflict)
        };
        let (mut progress, mut latest) = (start.clone(), None);
        loop {
            let pursued = progress.conflicts.iter().filter(|(conflict, _)| is_pursued(conflict));
            let mut round: Round =
                pursued.flat_map(|(_, uses)| uses).chain(&progress.owed).copied().collect();
            round.sort();
            round.dedup_by_key(|each| each.production);
            if round.is_empty() {
                return Some((progress, latest?));
            }
            if progress.rounds.len() == start.rounds.len() + MAX_ROUNDS {
                return None;
            }
            progress.rounds.push(round);
            let (next, analysed) = self.attempt(progress.rounds)?;
            (progress, latest) = (next, Some(analysed));
        }
    }

    fn attempt(&mut self, rounds: Vec<Round>) -> Option<(Progress, Analysed<Extra>)> {
        if self.states_left == 0 {
            return None;
        }
        let (lowered, open) = lower_written_out(self.document, &rounds);
        let is_sound = !lowered.diagnostics.iter().any(Diagnostic::is_error);
        let outcome = is_sound.then(|| (self.analyse)(&lowered.grammar).ok()).flatten();
        let cost = match &outcome {
            Some((analysis, _)) if analysis.conflicts().all(|(_, each)| !each.gave_up) => {
                analysis.automaton.states.len().max(LEAST_STATES)
            }
            _ => EXHAUSTED_STATES,
        };
        self.states_left = self.states_left.saturating_sub(cost);
        let (analysis, extra) = outcome?;
        let progress = Progress::new(rounds, &lowered.grammar, &analysis, &open)?;
        Some((progress, Analysed { lowered, analysis, extra }))
    }
}

impl Progress {
    /// `open` are the uses that can be written out.
    ///
    /// In a scanner, a shift wins without a word. So where a copy now shifts, the empty cases that
    /// compete with it have to be written out too, or their input would be lost. Returns `None` if
    /// one of them cannot be.
    ///
    /// It also returns `None` if `%la *` is left to decide on a copy. Under `%la *` only a proved
    /// ambiguity is a conflict, and that must not pass because the search lost sight of it.
    fn new(
        rounds: Vec<Round>,
        grammar: &Grammar,
        analysis: &Analysis,
        open: &[Use],
    ) -> Option<Progress> {
        let mut progress = Progress {
            rounds,
            conflicts: BTreeMap::new(),
            owed: BTreeSet::new(),
            on_operators: BTreeSet::new(),
        };
        let is_open = |each: &Use| open.binary_search(each).is_ok();
        let is_copy = |id: ProductionId| grammar.productions[id].case.is_some();
        for contest in &analysis.contests {
            if let Decision::Follow(choices) = &contest.decision
                && reductions(choices).any(is_copy)
            {
                return None;
            }
            if let Some(conflict) = &contest.conflict {
                let uses = uses_of_empty_cases(grammar, analysis, contest, &conflict.choices);
                let origin = |id: ProductionId| grammar.productions[id].origin;
                let signature = Signature {
                    token: contest.token,
                    has_shift: conflict.choices[0] == Choice::Shift,
                    is_dangling: is_dangling(grammar, analysis, contest, &conflict.choices),
                    reduced: reductions(&conflict.choices).map(origin).collect(),
                    culprits: uses
                        .iter()
                        .map(|&(at, rule)| (origin(at.production), rule))
                        .collect(),
                };
                if is_on_operator(grammar, analysis, contest, &conflict.choices) {
                    progress.on_operators.insert(signature.clone());
                }
                let known = progress.conflicts.entry(signature).or_default();
                known.extend(uses.iter().map(|&(each, _)| each).filter(is_open));
            } else if grammar.is_scanner() && is_shifted_by_a_copy(grammar, analysis, contest) {
                let uses = uses_of_empty_cases(grammar, analysis, contest, &contest.survivors);
                progress.owed.extend(uses.iter().map(|&(each, _)| each));
            }
        }
        progress.owed.iter().all(is_open).then_some(progress)
    }

    /// Returns true if writing out has brought up no new conflict. A real conflict is then reported
    /// as the user wrote it. The exceptions are a dangling option, as in `"if" e ["else" e]`, and
    /// an option after an operand, as in `e ["not"] "like" e`. Only once those are written out can
    /// precedence lines decide them, and so be offered.
    fn improves_on(&self, earlier: &Progress) -> bool {
        let dangles = |new: &Signature| {
            new.has_shift
                && new.culprits.is_empty()
                && self.conflicts.keys().any(|each| each.is_dangling && each.reduced == new.reduced)
        };
        self.conflicts.keys().all(|each| {
            earlier.conflicts.contains_key(each)
                || dangles(each)
                || self.on_operators.contains(each)
        })
    }
}

fn is_as_expected(grammar: &Grammar, analysis: &Analysis) -> bool {
    let count = |expect: Option<Expect>| expect.map_or(0, |expect| expect.count);
    let (shifts, reduces) = analysis.conflict_counts();
    // The `%expect` of a scanner counts its longer matches, which are no conflicts.
    (grammar.is_scanner() || shifts == count(grammar.settings.expect))
        && reduces == count(grammar.settings.expect_rr)
}
