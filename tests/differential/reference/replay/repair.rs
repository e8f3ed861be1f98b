//! Follows a parser through `%recovery repair`, by the edits that it has reported.
//!
//! Up to the error it makes only the moves that any edit would need too. So what it has run is the
//! plain parse of the edited input, and an action that ran on a guess is a difference.

use std::collections::BTreeSet;

use super::values::Slot;
use super::{Difference, Ending, Replay, any};
use crate::features::{Feature, Features};
use crate::grammar::{BORROWER_LENGTH, Lookahead};
use crate::harness::missing_line;
use crate::reference::automaton::{State, StateId};
use crate::reference::edits::{Draft, Edit};
use crate::reference::plain::{Nonterminal, Symbol, Terminal};
use crate::reference::queue::{Queue, Step};
use crate::reference::readings::{Move, Reading, Stretch};
use crate::reference::recovery::Plan;
use crate::reference::token::{Fault, Token};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Repairs {
    /// The last tokens that were shifted, for a guard that borrows them.
    pub last_tokens: Vec<Token>,
    edits_made: usize,
    /// The number of tokens before the first one after the last edit.
    resumes_at: Option<usize>,
    /// Whether the moves in hand are for edits that were withdrawn when an action raised an error.
    must_raise: bool,
    pub has_raised: bool,
}

impl Replay<'_> {
    pub(super) fn repairs(&self) -> bool {
        self.recovery.is_some() && self.grammar.repairs()
    }

    /// Whether a failure so far `ahead` shows that the last repair has not worked. That is no new
    /// error: a guard or a token's action has refused what the search could not ask them about.
    pub(super) fn is_in_repair(&self, ahead: usize) -> bool {
        self.parser.repairs.resumes_at.is_some_and(|at| self.parser.shifted + ahead <= at)
    }

    pub(super) fn note_shift(&mut self, token: &Token) -> Result<(), Difference> {
        let last_tokens = &mut self.parser.repairs.last_tokens;
        last_tokens.drain(..last_tokens.len().saturating_sub(BORROWER_LENGTH));
        last_tokens.push(token.clone());
        let name = self.reader.missing_name(token.kind).filter(|_| token.is_inserted());
        let Some(name) = name else { return Ok(()) };
        let is_rule = matches!(token.kind, Terminal::Missing(_));
        self.features.insert(if is_rule { Feature::MissingRule } else { Feature::MissingToken });
        self.expect_action(&missing_line(&name))
    }

    /// The edits of the errors so far that have not been made.
    fn edits_left(&self) -> &[Edit] {
        let edits = &self.observed.edits[self.parser.repairs.edits_made..];
        &edits[..edits.partition_point(|edit| edit.error < self.parser.errors.count)]
    }

    pub(super) fn expect_no_more_edits(&self) -> Result<(), Difference> {
        let Some(edit) = self.edits_left().first() else { return Ok(()) };
        Err(self.complaint(format!("the edit at {} does not fit the input", edit.span.start)))
    }

    /// `stretch` ends in an error, which lookahead may find before the parser comes to it.
    pub(super) fn walk_to_error(self, stretch: &Stretch) -> Ending {
        let moves = self.sure_moves(stretch);
        let is_near = |&count: &usize| {
            let shifts = moves[..count].iter().filter(|it| it.0 == Move::Shift).count();
            count == moves.len()
                || stretch.steps.len() - shifts <= self.reader.lookahead_in(stretch)
        };
        let stops = (0..=moves.len()).rev().take_while(is_near);
        let sure = stops.map(|count| self.clone().walk(&moves[..count], &stretch.steps, stretch));
        let matches = self.recovery.map_or(0, |options| options.matches);
        let follows_edit = self
            .parser
            .repairs
            .resumes_at
            .is_some_and(|at| self.parser.shifted + stretch.steps.len() <= at + matches + 1);
        let may_raise = follows_edit && self.grammar.raises;
        let withdrawn = stretch.readings.iter().filter(|_| may_raise).map(|reading| {
            let mut copy = self.clone();
            copy.parser.repairs.must_raise = true;
            copy.walk(&reading.moves, &stretch.steps, stretch)
        });
        any(sure.chain(withdrawn))
    }

    /// The moves that are made whatever stands in the place of the last token of `stretch`.
    fn sure_moves(&self, stretch: &Stretch) -> Vec<(Move, Option<Feature>)> {
        let has_shifted = |it: &&Reading| it.moves.last().is_none_or(|last| last.0 == Move::Shift);
        let readings: Vec<&Reading> = stretch.readings.iter().filter(has_shifted).collect();
        let Some(mut first) = readings.first().copied().cloned() else { return Vec::new() };
        while readings.len() == 1
            && let Some(step) = self.only_move(&first.stack)
        {
            first = self.reader.moved(&first, step, Terminal::Invalid, None);
        }
        let agree = |&(at, step): &(usize, &(Move, _))| {
            readings[1..].iter().all(|other| other.moves.get(at).is_some_and(|it| it.0 == step.0))
        };
        first.moves.iter().enumerate().take_while(agree).map(|(_, step)| *step).collect()
    }

    /// A reduction, if no token could lead to any other move.
    fn only_move(&self, stack: &[StateId]) -> Option<Move> {
        let State { next, reductions, .. } = self.reader.reference.automaton.top(stack);
        let &[id] = &reductions[..] else { return None };
        let level = self.reader.reference.production(id).level;
        let gives_way = |symbol: &Symbol| match *symbol {
            Symbol::Rule(_) => true,
            Symbol::Token(kind) => {
                let ruling = level.and_then(|level| self.reader.compare_levels(level, kind));
                ruling == Some(Feature::PrecedenceReduces)
            }
        };
        next.keys().all(gives_way).then_some(Move::Reduce(id))
    }

    /// The parser is at the first of `steps`, and the last has the token that it cannot take.
    pub(super) fn stop_for_repair(self, steps: &[Step], expected: &[String]) -> Ending {
        let (last, passed) = steps.split_last().expect("a stretch has a step");
        let has_choice = !self.top().reductions.is_empty() && !self.top().only_reduces();
        let may_look_ahead = has_choice && self.grammar.lookahead != Lookahead::Tokens(1);
        if self.parser.repairs.must_raise || !(passed.is_empty() || may_look_ahead) {
            return Err(Difference::default());
        }
        let mut queue = last.peeked.clone();
        queue.tokens.splice(..0, self.reader.passed(passed));
        self.reject(queue, passed.len(), expected.to_vec())
    }

    pub(super) fn repair_after_raise(mut self, queue: Queue, given_up: &[Slot]) -> Ending {
        self.features.insert(Feature::RepairAfterRaise);
        (self.parser.repairs.must_raise, self.parser.repairs.has_raised) = (false, true);
        self.repair(queue, 0, given_up)
    }

    /// Goes on from an error at the token `ahead` in `queue`: by edits, by a rule, or not at all.
    pub(super) fn repair(self, queue: Queue, ahead: usize, given_up: &[Slot]) -> Ending {
        // An insertion that the parser has not taken is withdrawn, and so is not among the edits.
        if queue.tokens[ahead..].iter().any(|token| token.is_inserted()) {
            return Err(self.complaint("an inserted token is never taken".into()));
        }
        let draft = self.first_draft(queue.clone(), ahead);
        let stacks: Vec<Vec<StateId>> = draft.readings.iter().map(|it| it.stack.clone()).collect();
        let drafts = self.reader.drafts(draft, self.edits_left());
        let edited = drafts.into_iter().map(|draft| self.clone().go_on_after(draft, ahead, &queue));
        let by_rule = std::iter::once_with(|| self.clone().try_rules(&queue, ahead, given_up));
        any(edited.chain(by_rule).chain(std::iter::once_with(|| self.clone().try_end(&stacks))))
    }

    fn first_draft(&self, mut queue: Queue, ahead: usize) -> Draft {
        let mut waiting = queue.tokens.split_off(ahead);
        if self.grammar.has_text() {
            queue.rest = waiting.drain(..).next().map_or(queue.rest, |token| token.before);
        }
        let mut readings = vec![Reading::at(&self.parser.states)];
        let mut last_end = self.parser.slots.last().map_or(self.parser.origin, |slot| slot.end);
        for token in &queue.tokens {
            readings = self.reader.suppose(&readings, token.kind);
            last_end =
                if self.reader.lexer.is_layout(token.kind) { last_end } else { token.span.end };
        }
        Draft { queue, edits_made: 0, features: Features::new(), readings, last_end, waiting }
    }

    fn go_on_after(mut self, draft: Draft, ahead: usize, old: &Queue) -> Ending {
        let Draft { mut queue, edits_made, features, waiting, .. } = draft;
        self.features.extend(features);
        self.features
            .extend((ahead > 0 && edits_made > 0).then_some(Feature::RepairInsideLookahead));
        self.parser.repairs.edits_made += edits_made;
        self.parser.repairs.resumes_at = Some(self.parser.shifted + queue.tokens.len());
        if !self.grammar.has_text() && queue.rest.position < old.rest.position {
            queue.rest = old.rest.clone();
        }
        queue.tokens.extend(waiting);
        self.parser.queue = queue;
        self.go_on()
    }

    /// Any `error` rule may go on at any token from the offending one on, if it can take that. The
    /// search runs no action, so a token that one may lengthen or spoil can seem to fit.
    fn try_rules(mut self, queue: &Queue, ahead: usize, given_up: &[Slot]) -> Ending {
        let options = self.recovery.expect("the parse recovers");
        let (depths, mut all) = (self.error_depths(options), queue.clone());
        if self.grammar.has_contextual_tokens() && ahead < all.tokens.len() {
            // No parser judges what is skipped.
            all.rest = all.tokens.split_off(ahead).swap_remove(0).before;
        }
        while !depths.is_empty() && !all.has_end() {
            all.push(self.reader.scan(&all.rest, &[]));
        }
        self.parser.repairs.resumes_at = Some(self.parser.shifted);
        let plans = (ahead..all.tokens.len())
            .flat_map(|skipped| depths.iter().map(move |&depth| Plan { depth, skipped }));
        let fitting = plans.filter(|&Plan { depth, skipped }| {
            let under = &self.parser.states[..=depth];
            let after_error = self.reader.reference.automaton.top(under).shift(Terminal::Error);
            let readings = [Reading::at(&[under, after_error.as_slice()].concat())];
            let next = self.reader.scan(&all.tokens[skipped].before, &readings);
            next.fault == Some(Fault::User)
                || self.reader.lexer.may_advance(&next)
                || !self.reader.suppose(&readings, next.kind).is_empty()
        });
        any(fitting.map(|plan| {
            let scanned = if self.grammar.has_text() { 0 } else { queue.tokens.len() };
            self.clone().resume(plan, &all, scanned.max(plan.skipped), given_up, options)
        }))
    }

    /// The manual allows no value if a limit was reached, if an action has failed, or if the parser
    /// cannot finish from any of `stacks`.
    fn try_end(mut self, stacks: &[Vec<StateId>]) -> Ending {
        let can_finish = stacks.iter().any(|stack| self.can_finish(stack));
        let is_excused = self.grammar.max_depth.is_some() || self.parser.repairs.has_raised;
        if can_finish && !is_excused {
            return Err(self.complaint("the input can be finished by insertions".into()));
        }
        self.features.extend((!can_finish).then_some(Feature::RepairGivesUp));
        self.give_up()
    }

    /// Whether symbols that can be inserted lead from `stack` to the end of a sentence.
    fn can_finish(&self, stack: &[StateId]) -> bool {
        let (reference, insertable) = (self.reader.reference, self.insertable_symbols());
        let (mut work, mut seen) = (vec![stack.to_vec()], Vec::new());
        while let Some(stack) = work.pop() {
            for (production, rest) in &reference.automaton.top(&stack).open {
                if !rest.iter().all(|symbol| insertable.contains(symbol)) {
                    continue;
                }
                let Some(id) = *production else { return true };
                let length = reference.production(id).symbols.len() - rest.len();
                let under = &stack[..stack.len() - length];
                let next = [under, &[reference.automaton.top(under).next[&Symbol::Rule(id.0)]]];
                if !seen.contains(&next.concat()) {
                    seen.push(next.concat());
                    work.push(next.concat());
                }
            }
        }
        false
    }

    /// The symbols that can be inserted, whole or by their parts. `$end` in a rule is not one,
    /// since nothing can be inserted after it.
    fn insertable_symbols(&self) -> BTreeSet<Symbol> {
        let plain = &self.reader.reference.plain;
        let tokens = self.grammar.token_ids().map(Terminal::Token);
        let mut symbols: BTreeSet<Symbol> = tokens
            .filter(|&kind| self.reader.inserted_value(kind).is_some())
            .chain([Terminal::End])
            .chain(plain.missing.iter().map(|&(_, rule)| Terminal::Missing(rule)))
            .map(Terminal::symbol)
            .collect();
        loop {
            let count = symbols.len();
            for (index, productions) in plain.rules.iter().enumerate() {
                if productions.iter().any(|it| it.symbols.iter().all(|it| symbols.contains(it))) {
                    symbols.insert(Symbol::Rule(Nonterminal(index)));
                }
            }
            if symbols.len() == count {
                return symbols;
            }
        }
    }
}
