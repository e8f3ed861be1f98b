//! Decides what the parser does where a state has several choices for one token.
//!
//! Precedence goes first, as in yacc. What it leaves gets more lookahead, then a guard, and what is
//! still left is a [`Conflict`], in which the shift wins, or else the earlier production. Whether
//! conflicts are errors is for [`crate::explain`] to say.

mod analysis;
mod contests;
mod deep;
mod depth;
mod endless;
mod lr;
mod overruled;
mod scope;
mod split;
mod stacks;
mod ties;
mod trie;

use crate::ast::Lookahead;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenId};

use crate::automaton::{Automaton, StateId};
pub use analysis::{
    Analysis, Branch, Choice, Conflict, Contest, Decision, TrieId, TrieNode, reductions,
};
pub(crate) use contests::apply_precedence;
pub(crate) use deep::{Aim, DeepSearcher};
pub(crate) use depth::{allowed_lookahead, has_more_after, too_much_lookahead};
use scope::Scope;
use split::Budget;
use ties::TiePolicy;
pub(crate) use ties::expects_conflicts;

/// Builds the automaton of a grammar that was lowered without errors. It fails only at a limit,
/// or where `%la *` could never decide.
pub fn analyse(grammar: &Grammar) -> Result<Analysis, Diagnostic> {
    let whole = Scope { includes: &|_| true, steps: deep::TOTAL_STEPS, splitting: Budget::FULL };
    analyse_within(grammar, &whole)
}

/// Returns `analysis` with a conflict at each of the `ambiguous` contests that `%la *` would
/// follow.
///
/// No lookahead can decide those, so the shift wins there, or else the earlier production.
pub(crate) fn with_ambiguities(
    grammar: &Grammar,
    mut analysis: Analysis,
    ambiguous: &[(StateId, TokenId)],
) -> Analysis {
    let policy = TiePolicy::of(grammar);
    for &(state, token) in ambiguous {
        if let Some(contest) = analysis.contest_mut(state, token)
            && let Decision::Follow(choices) = &contest.decision
        {
            let tie = Conflict::among(choices, &[token]);
            contest.decision = Decision::Branch(Branch::Take(choices[0]));
            policy.record(contest, tie);
        }
    }
    analysis
}

/// A partial analysis, for trying out a fix. Only the contests that `includes` picks get split
/// states, deeper lookahead and conflicts. `steps` is the budget for lookahead beyond one token.
pub(crate) fn analyse_trial(
    grammar: &Grammar,
    includes: &dyn Fn(&Contest) -> bool,
    steps: usize,
) -> Result<Analysis, Diagnostic> {
    analyse_within(grammar, &Scope { includes, steps, splitting: Budget::TRIAL })
}

fn analyse_within(grammar: &Grammar, scope: &Scope) -> Result<Analysis, Diagnostic> {
    let mut analysis = contests::find(grammar, Automaton::new(grammar)?);
    let mut outgrown = None;
    if grammar.settings.lr && lr::split_on_tokens(grammar, &mut analysis, scope)? {
        outgrown = lr::split_on_strings(grammar, &mut analysis, scope).err();
    }
    overruled::drop_unreachable(grammar, &mut analysis);
    if grammar.settings.lr
        && analysis.contests.iter().any(|contest| contest.survivors.len() > 1)
        && let Some(automaton) = overruled::set_apart(&analysis)
    {
        analysis = contests::find(grammar, automaton);
        overruled::drop_unreachable(grammar, &mut analysis);
    }
    let accepts_ties = TiePolicy::of(grammar).accepts_ties();
    let aim = if outgrown.is_none() && accepts_ties { Aim::Trie } else { Aim::Counts };
    let Analysis { automaton, lookaheads, contests, trie, .. } = &mut analysis;
    let mut searcher = DeepSearcher::new(grammar, automaton, lookaheads);
    searcher.set_budget(scope.steps);
    for contest in contests {
        if contest.survivors.len() > 1 && (scope.includes)(contest) {
            decide(grammar, &mut searcher, contest, aim);
        }
    }
    *trie = searcher.into_trie();
    // If splitting ran into a limit, the usual reason is an ambiguity. Reporting the conflicts then
    // tells the user more than the limit would.
    if let Some(error) = outgrown
        && !doubt_deep_conflicts(grammar, &mut analysis)
    {
        return Err(error);
    }
    endless::check(grammar, &analysis)?;
    Ok(analysis)
}

/// After splitting on strings ran into a limit, marks as `gave_up` each conflict that it might have
/// removed. Returns true if there is any.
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

/// Decides a contest in which precedence left several choices. Guards are asked only if lookahead
/// cannot do without them.
fn decide(grammar: &Grammar, searcher: &mut DeepSearcher, contest: &mut Contest, aim: Aim) {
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
            Lookahead::Tokens(depth) => searcher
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
            let search = searcher.search(state, token, &choices, depth as usize, aim);
            if let Some(tie) = search.conflict {
                TiePolicy::of(grammar).record(contest, tie);
            }
            Decision::Branch(search.branch)
        }
    };
}
