//! Finds out what kind of trouble each cause is, and which fixes remove it.
//!
//! The cheap questions come first: a short search for an ambiguity, then `%lr` and more lookahead.
//! Only if none has an answer does the long search run. Every fix has been tried on all the
//! conflicts of its cause, and each that takes a choice away has been searched for a lost sentence.

use crate::ast::{Document, Expect, Lookahead};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lower::lower;

use super::causes::{Cause, Member};
use super::example::Example;
use super::finder::Finder;
use super::fix::Fix;
use super::inlining::{self, Inlining};
use super::losses;
use super::precedence::Trials;
use super::recogniser::{AtConflict, Recogniser, Sentence};
use super::unbounded;
use crate::resolve::{
    Aim, Analysis, Choice, Contest, DeepSearcher, allowed_lookahead, analyse, analyse_trial,
    has_more_after, reductions,
};

/// The deepest `%la` that is tried, and the deepest that is tried together with `%lr`.
const MAX_DEPTH: u32 = 8;
const MAX_DEPTH_WITH_LR: u32 = 3;
/// The budget of the short search for an ambiguity.
const SHORT_SEARCH_STEPS: usize = 8_000;

/// What building the automaton again costs, in steps for each state.
const REBUILD_STEPS_PER_STATE: usize = 20;

/// All that was found out about one cause.
pub(super) struct Finding<'a> {
    /// The conflict that is shown.
    pub member: Member<'a>,
    pub example: Option<Example>,
    pub verdict: Verdict,
}

/// What kind of trouble a cause is. Each kind has its own advice.
pub(super) enum Verdict {
    /// A sentence has two derivations. If there is an `inlining`, it takes the place of `fixes`.
    Ambiguous { fixes: Vec<Fix>, inlining: Option<Inlining> },
    /// `%la depth` removes the conflicts.
    NeedsLookahead { depth: u32 },
    /// `%lr` removes them, at this depth of lookahead.
    NeedsLr { depth: u32 },
    /// `%inline` removes them.
    Inlinable(Inlining),
    /// No ambiguity was found, and the choices still tie on this string.
    Open { tie: Vec<TokenId> },
}

/// An input for each of two choices.
struct Continuations {
    example: Option<Example>,
    /// No single stack was found on which both choices can go on. So they may meet only because
    /// LALR merges two contexts in one state, which `%lr` would undo.
    needs_two_contexts: bool,
}

/// Diagnoses one cause after another, on budgets that they share.
pub(super) struct Diagnoser<'a> {
    document: &'a Document,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    finder: Finder<'a>,
    searcher: DeepSearcher<'a>,
    /// The number of causes in the grammar.
    cause_count: usize,
    /// The budget of each kind of search, for all causes together.
    total: usize,
    /// The same for one cause.
    share: usize,
    /// The steps that are left for building automata to try out fixes.
    rebuilding: usize,
}

impl<'a> Diagnoser<'a> {
    /// Prepares to diagnose `shown` causes, of the `cause_count` that the grammar has.
    pub fn new(
        document: &'a Document,
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        cause_count: usize,
        shown: usize,
    ) -> Self {
        // A large grammar has already taken longer to analyse, so it gets fewer steps.
        let total = 1_000_000_000 / analysis.state_count().max(1_000);
        Diagnoser {
            document,
            grammar,
            analysis,
            finder: Finder::new(grammar, analysis),
            searcher: DeepSearcher::new(grammar, &analysis.automaton, &analysis.lookaheads),
            cause_count,
            total,
            share: total / shown.max(4),
            rebuilding: total / 4,
        }
    }

    /// `proofs` are the ambiguities that are known already.
    pub fn diagnose(&mut self, cause: &Cause<'a>, proofs: &[Example]) -> Finding<'a> {
        let first = cause.members[0];
        let is_first =
            |proof: &&Example| proof.contest() == (first.contest.state, first.contest.token);
        if let Some(proof) = proofs.iter().find(is_first) {
            return self.ambiguous(cause, first, proof.clone());
        }
        if let Some(finding) = self.ambiguity(cause, first, SHORT_SEARCH_STEPS) {
            return finding;
        }
        let allowed = self.depth_of(first);
        let Continuations { example, needs_two_contexts } = self.continuations(first);
        let decidable = |verdict| Finding { member: first, example: example.clone(), verdict };
        if needs_two_contexts && self.is_fixed_by_lr(cause, allowed) {
            return decidable(Verdict::NeedsLr { depth: allowed });
        }
        let (member, tie) = match self.least_depth(cause) {
            Ok(depth) => return decidable(Verdict::NeedsLookahead { depth }),
            Err(undecided) => undecided,
        };
        if let Some(finding) = self.search_at_length(cause, member) {
            return finding;
        }
        if member.conflict.gave_up {
            return Finding { member, example: None, verdict: Verdict::Open { tie } };
        }
        for depth in allowed + 1..MAX_DEPTH_WITH_LR.min(tie.len() as u32) + 1 {
            let needs_two_contexts = self
                .finder
                .tie(member.contest.state, member.pair(), &tie[..depth as usize])
                .is_none();
            if needs_two_contexts && self.is_fixed_by_lr(cause, depth) {
                return decidable(Verdict::NeedsLr { depth });
            }
        }

        let mut rules = Vec::new();
        for id in cause.productions() {
            rules.push(vec![self.grammar.productions[id].rule]);
        }
        rules.dedup();
        let inlining = self.inline(cause, &rules);
        let verdict = inlining.map_or(Verdict::Open { tie }, Verdict::Inlinable);
        Finding { member, example: self.continuations(member).example, verdict }
    }

    fn ambiguity(
        &mut self,
        cause: &Cause,
        member: Member<'a>,
        budget: usize,
    ) -> Option<Finding<'a>> {
        let example = self.finder.ambiguity(member.contest, member.rivals(), budget)?;
        Some(self.ambiguous(cause, member, example))
    }

    /// The finding for a proved ambiguity, with the fixes that work.
    fn ambiguous(&mut self, cause: &Cause, member: Member<'a>, example: Example) -> Finding<'a> {
        let inlining =
            self.inline(cause, &inlining::candidates(self.grammar, self.analysis, cause));
        let fixes = match inlining {
            Some(_) => Vec::new(),
            None => {
                let Diagnoser { grammar, analysis, .. } = *self;
                let find_loss = &|trial: &Grammar| self.loss(trial);
                Trials { grammar, analysis, cause, find_loss }.fixes()
            }
        };
        Finding { member, example: Some(example), verdict: Verdict::Ambiguous { fixes, inlining } }
    }

    /// A sentence that is lost if `%expect` and `%expect-rr` accept every conflict.
    pub fn loss_if_expected(&self) -> Option<Sentence> {
        let Diagnoser { grammar, analysis, .. } = *self;
        let mut fixed = Recogniser { grammar, analysis, at_conflict: AtConflict::TakeFirst };
        let removed = losses::removed_choices(fixed);
        // The tries of a grammar that expects no conflict are left unfinished.
        let has_trie = |(contest, _): (&Contest, _)| {
            let allowed = allowed_lookahead(grammar, contest.token, &contest.unguarded());
            matches!(allowed, Lookahead::Tokens(2..))
        };
        let with_tries;
        let as_written = self.undone_by_expect();
        if let Some((grammar, analysis)) = &as_written {
            (fixed.grammar, fixed.analysis) = (grammar, analysis);
        } else if analysis.conflicts().any(has_trie) {
            let mut expecting = grammar.clone();
            expecting.settings.expect = Some(Expect { count: 1, origin: grammar.origin });
            with_tries = analyse(&expecting).ok()?;
            fixed.analysis = &with_tries;
        }
        losses::find(&self.finder, fixed, &removed, self.loss_budget())
    }

    /// Nothing is written out in a grammar that has the conflicts it expects. So if the grammar has
    /// as many before writing out as after it, `%expect` gives the parser that this returns.
    fn undone_by_expect(&self) -> Option<(Grammar, Analysis)> {
        if self.grammar.productions.iter().all(|production| production.case.is_none()) {
            return None;
        }
        let mut grammar = lower(self.document).grammar;
        grammar.settings.expect = Some(Expect { count: 1, origin: grammar.origin });
        let analysis = analyse(&grammar).ok()?;
        (analysis.conflict_counts() == self.analysis.conflict_counts())
            .then_some((grammar, analysis))
    }

    /// A sentence that is lost if the same automaton has the precedence of `grammar`.
    fn loss(&self, grammar: &Grammar) -> Option<Sentence> {
        let fixed =
            Recogniser { grammar, analysis: self.analysis, at_conflict: AtConflict::FollowAll };
        losses::find(&self.finder, fixed, &losses::removed_choices(fixed), self.loss_budget())
    }

    fn loss_budget(&self) -> usize {
        self.share.min(losses::MAX_STEPS)
    }

    /// The long search for an ambiguity. It first searches every conflict as the check of `%la *`
    /// would, so that `%la *` is not offered only to be refused. Then it spends the budget on
    /// `member` alone.
    fn search_at_length(&mut self, cause: &Cause<'a>, member: Member<'a>) -> Option<Finding<'a>> {
        // A cause may also use a third of what the earlier ones left over.
        let budget = self.share.max(self.total.saturating_sub(self.finder.steps) / 3);
        let end = self.finder.steps + budget;
        for &steps in &unbounded::ROUNDS {
            for &other in &cause.members {
                let steps = steps.min(end.saturating_sub(self.finder.steps));
                if steps > 0
                    && let Some(finding) = self.ambiguity(cause, other, steps)
                {
                    return Some(finding);
                }
            }
        }
        self.ambiguity(cause, member, budget)
    }

    /// Finds an input for each choice, with a common beginning if possible.
    fn continuations(&mut self, member: Member) -> Continuations {
        let (state, choices, string) =
            (member.contest.state, member.pair(), &member.conflict.string);
        if let Some(example) = self.finder.tie(state, choices, string) {
            return Continuations { example: Some(example), needs_two_contexts: false };
        }
        // Precedence may rule out the rest of the string.
        let apart = self.finder.apart(state, choices, string);
        let example = apart.or_else(|| self.finder.apart(state, choices, &string[..1]));
        Continuations { example, needs_two_contexts: true }
    }

    /// The lookahead that the grammar already allows for `member`.
    fn depth_of(&self, member: Member) -> u32 {
        match allowed_lookahead(self.grammar, member.contest.token, &member.contest.unguarded()) {
            Lookahead::Tokens(depth) => depth,
            Lookahead::Unbounded => MAX_DEPTH,
        }
    }

    /// Returns the least depth of lookahead that decides every conflict. If there is none, returns
    /// a conflict that stays, with the longest string on which it is known to tie.
    fn least_depth(&mut self, cause: &Cause<'a>) -> Result<u32, (Member<'a>, Vec<TokenId>)> {
        self.searcher.set_budget(self.share);
        let mut least = 0;
        for &member in &cause.members {
            let (Contest { state, token, .. }, choices) =
                (member.contest, member.contest.unguarded());
            let (mut depth, mut tie) = (self.depth_of(member), member.conflict.string.clone());
            loop {
                depth += 1;
                if depth > MAX_DEPTH || member.conflict.gave_up || !has_more_after(*token) {
                    return Err((member, tie));
                }
                match self
                    .searcher
                    .search(*state, *token, &choices, depth as usize, Aim::FirstTie)
                    .conflict
                {
                    None => break,
                    Some(conflict) if conflict.gave_up => return Err((member, tie)),
                    Some(conflict) if conflict.string.len() < depth as usize => {
                        return Err((member, conflict.string));
                    }
                    Some(conflict) => tie = conflict.string,
                }
            }
            least = least.max(depth);
        }
        Ok(least)
    }

    /// Whether `%lr` with this much lookahead removes the conflicts of `cause`.
    fn is_fixed_by_lr(&mut self, cause: &Cause, depth: u32) -> bool {
        let is_as_declared = self.grammar.settings.lr && depth == self.depth_of(cause.members[0]);
        if is_as_declared || !self.afford_rebuilding() {
            return false;
        }
        let (tokens, productions) = (cause.tokens(), cause.productions());
        let mut trial = self.grammar.clone();
        trial.settings.lr = true;
        for &id in &productions {
            trial.productions[id].lookahead =
                Some(trial.lookahead_of(id).max(Lookahead::Tokens(depth)));
        }
        let includes = |contest: &Contest| {
            tokens.contains(&contest.token)
                && reductions(&contest.contenders).any(|id| productions.contains(&id))
        };
        let is_of_cause =
            |choices: &[Choice]| reductions(choices).all(|id| productions.contains(&id));
        // The budget is cut because each tie that is found must then be traced through the
        // automaton, at a far greater cost.
        analyse_trial(&trial, &includes, self.share / 4).is_ok_and(|split| {
            split.conflicts().all(|(_, conflict)| !is_of_cause(&conflict.choices))
        })
    }

    /// Tries `%inline` on the first few `sets` of rules, while the budget for rebuilding lasts.
    fn inline(&mut self, cause: &Cause, sets: &[Vec<RuleId>]) -> Option<Inlining> {
        const MAX_SETS: usize = 2;
        sets.iter().take(MAX_SETS).find_map(|set| {
            // Unlike the trial of `%lr`, this one decides every contest again.
            let cost = self.analysis.state_count() * REBUILD_STEPS_PER_STATE
                + self.analysis.contests.len();
            self.rebuilding = self.rebuilding.checked_sub(cost)?;
            // The new automaton has other states, so any choice of the cause may be gone.
            let mut removed = Vec::new();
            for Member { contest, .. } in &cause.members {
                removed.extend(contest.survivors.iter().map(|&choice| (*contest, choice)));
            }
            let find_loss = &|fixed: Recogniser| {
                losses::find(&self.finder, fixed, &removed, self.loss_budget())
            };
            inlining::attempt(self.document, self.grammar, cause, self.cause_count, set, find_loss)
        })
    }

    /// Charges for building an automaton, and returns false if nothing was left. The last one may
    /// go over the budget, so that even the largest grammar gets one.
    fn afford_rebuilding(&mut self) -> bool {
        let can_afford = self.rebuilding > 0;
        self.rebuilding =
            self.rebuilding.saturating_sub(self.analysis.state_count() * REBUILD_STEPS_PER_STATE);
        can_afford
    }
}
