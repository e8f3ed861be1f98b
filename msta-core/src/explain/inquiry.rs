//! Finds out what kind of trouble each cause is, and which fixes remove it.
//!
//! The cheap questions come first: a short search for an ambiguity, then `%lr` and more lookahead.
//! Only if none has an answer does the long search run. Every fix has been tried on all the
//! conflicts of its cause.

use crate::ast::{Document, Lookahead};
use crate::grammar::{Grammar, RuleId, TokenId};

use super::causes::{Cause, Member};
use super::example::Example;
use super::finder::Finder;
use super::fix::Fix;
use super::inlining::{self, Inlining};
use super::precedence;
use super::unbounded;
use crate::resolve::{
    Aim, Analysis, Choice, Contest, Prober, allowed_lookahead, analyse_trial, has_more_after,
    reductions,
};

/// The deepest `%la` that is tried, and the deepest that is tried together with `%lr`.
const MAX_DEPTH: u32 = 8;
const MAX_DEPTH_WITH_LR: u32 = 3;
/// The budget of the short search for an ambiguity.
const GLANCE: usize = 8_000;

/// What building the automaton again costs, in steps for each state.
const REBUILD: usize = 20;

pub(super) struct Finding<'a> {
    /// The conflict that is shown.
    pub member: Member<'a>,
    pub example: Option<Example>,
    pub verdict: Verdict,
}

pub(super) enum Verdict {
    Ambiguous {
        fixes: Vec<Fix>,
        inlining: Option<Inlining>,
    },
    /// It goes with this much lookahead, and if `lr` is set, with split states.
    Decidable {
        depth: u32,
        lr: bool,
    },
    Inlinable(Inlining),
    /// No ambiguity was found, and the choices still tie on this string.
    Open {
        tie: Vec<TokenId>,
    },
}

pub(super) struct Inquiry<'a> {
    document: &'a Document,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    finder: Finder<'a>,
    prober: Prober<'a>,
    /// The number of causes in the grammar.
    causes: usize,
    /// The budget of each kind of search: for all causes, and for one.
    total: usize,
    share: usize,
    /// What is left for building automata.
    rebuilding: usize,
}

impl<'a> Inquiry<'a> {
    /// Prepares to look into `shown` of the grammar's `causes`.
    pub fn new(
        document: &'a Document,
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        causes: usize,
        shown: usize,
    ) -> Self {
        // A large grammar has used up more of the user's patience before it gets here.
        let total = 1_000_000_000 / analysis.state_count().max(1_000);
        Inquiry {
            document,
            grammar,
            analysis,
            finder: Finder::new(grammar, analysis),
            prober: Prober::new(grammar, &analysis.automaton, &analysis.lookaheads),
            causes,
            total,
            share: total / shown.max(4),
            rebuilding: total / 4,
        }
    }

    /// `proofs` are the ambiguities that are known already.
    pub fn investigate(&mut self, cause: &Cause<'a>, proofs: &[Example]) -> Finding<'a> {
        let first = cause.members[0];
        let is_first =
            |proof: &&Example| proof.contest() == (first.contest.state, first.contest.token);
        if let Some(proof) = proofs.iter().find(is_first) {
            return self.ambiguous(cause, first, proof.clone());
        }
        if let Some(finding) = self.ambiguity(cause, first, GLANCE) {
            return finding;
        }
        let allowed = self.depth_of(first);
        let (example, is_merged) = self.continuations(first);
        let decidable = |depth, lr| Finding {
            member: first,
            example: example.clone(),
            verdict: Verdict::Decidable { depth, lr },
        };
        if is_merged && self.splits(cause, allowed) {
            return decidable(allowed, true);
        }
        let (member, tie) = match self.least_depth(cause) {
            Ok(depth) => return decidable(depth, false),
            Err(stubborn) => stubborn,
        };
        if let Some(finding) = self.search_at_length(cause, member) {
            return finding;
        }
        if member.conflict.gave_up {
            return Finding { member, example: None, verdict: Verdict::Open { tie } };
        }
        for depth in allowed + 1..MAX_DEPTH_WITH_LR.min(tie.len() as u32) + 1 {
            let is_merged = self
                .finder
                .tie(member.contest.state, member.pair(), &tie[..depth as usize])
                .is_none();
            if is_merged && self.splits(cause, depth) {
                return decidable(depth, true);
            }
        }

        let mut rules = Vec::new();
        for id in cause.productions() {
            let rule = self.grammar.productions[id].rule;
            if rules.last() != Some(&rule) {
                rules.push(rule);
            }
        }
        let inlining = self.inline(cause, &rules);
        let verdict = inlining.map_or(Verdict::Open { tie }, Verdict::Inlinable);
        Finding { member, example: self.continuations(member).0, verdict }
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

    fn ambiguous(&mut self, cause: &Cause, member: Member<'a>, example: Example) -> Finding<'a> {
        let inlining = cause
            .operand
            .and_then(|_| self.inline(cause, &inlining::operator_rules(self.grammar, cause)));
        let fixes = match inlining {
            Some(_) => Vec::new(),
            None => precedence::fixes(self.grammar, self.analysis, cause, true),
        };
        Finding { member, example: Some(example), verdict: Verdict::Ambiguous { fixes, inlining } }
    }

    /// Searches every conflict as `%la *` would, lest that be offered in vain, and then `member`
    /// alone.
    fn search_at_length(&mut self, cause: &Cause<'a>, member: Member<'a>) -> Option<Finding<'a>> {
        // What earlier causes did not need is not lost.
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

    /// An example of each choice, and whether they seem to meet only because a state merges
    /// contexts.
    fn continuations(&mut self, member: Member) -> (Option<Example>, bool) {
        let (state, choices, string) =
            (member.contest.state, member.pair(), &member.conflict.string);
        if let Some(example) = self.finder.tie(state, choices, string) {
            return (Some(example), false);
        }
        // Precedence may rule out the rest of the string.
        let apart = self.finder.apart(state, choices, string);
        (apart.or_else(|| self.finder.apart(state, choices, &string[..1])), true)
    }

    fn depth_of(&self, member: Member) -> u32 {
        match allowed_lookahead(self.grammar, member.contest.token, &member.contest.unguarded()) {
            Lookahead::Tokens(depth) => depth,
            Lookahead::Unbounded => MAX_DEPTH,
        }
    }

    /// The least depth that decides every conflict, or else one that stays, with its longest known
    /// tie.
    fn least_depth(&mut self, cause: &Cause<'a>) -> Result<u32, (Member<'a>, Vec<TokenId>)> {
        self.prober.set_budget(self.share);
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
                    .prober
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
    fn splits(&mut self, cause: &Cause, depth: u32) -> bool {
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
        // Each tie that is found is then traced through the automaton, at a far greater cost.
        analyse_trial(&trial, &includes, self.share / 4).is_ok_and(|split| {
            split.conflicts().all(|(_, conflict)| !is_of_cause(&conflict.choices))
        })
    }

    fn inline(&mut self, cause: &Cause, rules: &[RuleId]) -> Option<Inlining> {
        const MAX_RULES: usize = 2;
        rules[..rules.len().min(MAX_RULES)].iter().find_map(|&rule| {
            // Unlike the trial of `%lr`, this one decides every contest again.
            let cost = self.analysis.state_count() * REBUILD + self.analysis.contests.len();
            self.rebuilding = self.rebuilding.checked_sub(cost)?;
            inlining::attempt(self.document, self.grammar, (cause, self.causes), rule)
        })
    }

    /// The last rebuilding may go over the budget, so that even the largest grammar gets one.
    fn afford_rebuilding(&mut self) -> bool {
        let can_afford = self.rebuilding > 0;
        self.rebuilding = self.rebuilding.saturating_sub(self.analysis.state_count() * REBUILD);
        can_afford
    }
}
