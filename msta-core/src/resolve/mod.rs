//! Decides what the parser does where a state has several choices for one token.
//!
//! Precedence goes first, as in yacc. What it leaves gets more lookahead, then a guard, and what is
//! still left is a [`Conflict`], in which the shift wins, or else the earlier production. Whether
//! conflicts are errors is for [`crate::explain`] to say.

mod analysis;
mod contests;
mod deep;
mod endless;
mod lr;
mod overruled;
mod split;
mod stacks;
mod trie;

use crate::ast::{Expect, Lookahead};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Grammar, ProductionId, TokenId};

use crate::automaton::Automaton;
pub use analysis::{Analysis, Branch, Choice, Conflict, Contest, Decision, TrieId, TrieNode};
pub(crate) use contests::apply_precedence;
pub(crate) use deep::{Aim, Prober};
use split::Budget;

/// Builds the automaton of a grammar that was lowered without errors. It fails only at a limit,
/// or where `%la *` could never decide.
pub fn analyse(grammar: &Grammar) -> Result<Analysis, Diagnostic> {
    let whole = Part { includes: &|_| true, steps: deep::TOTAL_STEPS, splitting: Budget::FULL };
    analyse_part(grammar, &whole)
}

/// An analysis that is enough to try out a fix. It splits states and looks for conflicts only for
/// the contests that it `includes`, with `steps` for lookahead beyond one token.
pub(crate) fn analyse_trial(
    grammar: &Grammar,
    includes: &dyn Fn(&Contest) -> bool,
    steps: usize,
) -> Result<Analysis, Diagnostic> {
    analyse_part(grammar, &Part { includes, steps, splitting: Budget::TRIAL })
}

/// The contests that an analysis is about, and its budgets.
struct Part<'a> {
    includes: &'a dyn Fn(&Contest) -> bool,
    steps: usize,
    splitting: Budget,
}

fn analyse_part(grammar: &Grammar, part: &Part) -> Result<Analysis, Diagnostic> {
    let mut analysis = contests::find(grammar, Automaton::new(grammar)?);
    let mut outgrown = None;
    if grammar.settings.lr && lr::split_on_tokens(grammar, &mut analysis, part)? {
        outgrown = lr::split_on_strings(grammar, &mut analysis, part).err();
    }
    overruled::drop_unreachable(grammar, &mut analysis);
    if grammar.settings.lr
        && analysis.contests.iter().any(|contest| contest.survivors.len() > 1)
        && let Some(automaton) = overruled::set_apart(&analysis)
    {
        analysis = contests::find(grammar, automaton);
        overruled::drop_unreachable(grammar, &mut analysis);
    }
    let accepts_ties = grammar.is_scanner() || expects_conflicts(grammar);
    let aim = if outgrown.is_none() && accepts_ties { Aim::Trie } else { Aim::Counts };
    let Analysis { automaton, lookaheads, contests, trie, .. } = &mut analysis;
    let mut prober = Prober::new(grammar, automaton, lookaheads);
    prober.set_budget(part.steps);
    for contest in contests {
        if contest.survivors.len() > 1 && (part.includes)(contest) {
            decide(grammar, &mut prober, contest, aim);
        }
    }
    *trie = prober.into_trie();
    // The usual cause is an ambiguity, which tells the user more than the limit does.
    if let Some(error) = outgrown
        && !doubt_deep_conflicts(grammar, &mut analysis)
    {
        return Err(error);
    }
    endless::check(grammar, &analysis)?;
    Ok(analysis)
}

/// Whether `%expect` or `%expect-rr` accepts any.
pub(crate) fn expects_conflicts(grammar: &Grammar) -> bool {
    let is_some = |expect: Option<Expect>| expect.is_some_and(|expect| expect.count > 0);
    is_some(grammar.settings.expect) || is_some(grammar.settings.expect_rr)
}

/// Marks the conflicts that splitting on strings might have removed. Returns whether there are any.
fn doubt_deep_conflicts(grammar: &Grammar, analysis: &mut Analysis) -> bool {
    let mut has_any = false;
    for Contest { token, survivors, conflict, .. } in &mut analysis.contests {
        if let Some(conflict) = conflict
            && allowed_lookahead(grammar, *token, survivors) > Lookahead::Tokens(1)
        {
            (conflict.gave_up, has_any) = (true, true);
        }
    }
    has_any
}

/// Whether there is input to look at after `token`. `error` is not in the input.
pub(crate) fn has_more_after(token: TokenId) -> bool {
    token != TokenId::END && token != TokenId::ERROR
}

/// The lookahead that may be spent on a contest among `choices`.
pub(crate) fn allowed_lookahead(
    grammar: &Grammar,
    token: TokenId,
    choices: &[Choice],
) -> Lookahead {
    if !has_more_after(token) {
        return Lookahead::Tokens(1);
    }
    let mut most = Lookahead::default();
    for production in reductions(choices) {
        most = most.max(grammar.lookahead_of(production));
    }
    most
}

pub fn reductions(choices: &[Choice]) -> impl DoubleEndedIterator<Item = ProductionId> {
    choices.iter().filter_map(|choice| match choice {
        Choice::Shift => None,
        Choice::Reduce(production) => Some(*production),
    })
}

fn decide(grammar: &Grammar, prober: &mut Prober, contest: &mut Contest, aim: Aim) {
    let (state, token) = (contest.state, contest.token);
    let choices = &contest.survivors;
    let mut guarded = Vec::new();
    for id in reductions(choices) {
        if grammar.productions[id].guard.is_some() {
            guarded.push(id);
        }
    }
    if !guarded.is_empty() {
        let is_settled = match allowed_lookahead(grammar, token, choices) {
            Lookahead::Tokens(depth) => prober
                .search(state, token, choices, depth as usize, Aim::FirstTie)
                .conflict
                .is_none(),
            Lookahead::Unbounded => false,
        };
        if !is_settled {
            contest.guards = guarded;
        }
    }
    let choices = contest.unguarded();
    contest.decision = match (&choices[..], allowed_lookahead(grammar, token, &choices)) {
        ([], _) => Decision::Reject,
        ([only], _) => Decision::Branch(Branch::Take(*only)),
        (_, Lookahead::Unbounded) => Decision::Follow(choices),
        (_, Lookahead::Tokens(depth)) => {
            let search = prober.search(state, token, &choices, depth as usize, aim);
            contest.conflict = search.conflict.and_then(|conflict| conflict.as_counted_in(grammar));
            Decision::Branch(search.branch)
        }
    };
}

/// Where the first reduction among `choices` is written.
fn first_reduced(grammar: &Grammar, choices: &[Choice]) -> Origin {
    reductions(choices).next().map_or(grammar.origin, |id| grammar.productions[id].origin)
}

/// The error for a search over lookahead that ran out of steps.
pub(crate) fn too_much_lookahead(grammar: &Grammar, choices: &[Choice]) -> Diagnostic {
    Diagnostic::error(
        first_reduced(grammar, choices),
        "there are too many ways to go on after this alternative to tell them all apart",
    )
    .note("the search through its lookahead has a limit, which is counted in steps")
    .help(
        "end the alternative in a smaller `%la`, such as `%la 1`, or in `%la *`, which decides at \
         run time",
    )
}
