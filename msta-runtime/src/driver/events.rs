//! Deals with what the tight loops leave: the requests of actions, errors, and recovery.

use alloc::vec::Vec;

use super::parser::{Event, OnError, Parser, PendingRecovery, Progress, Trigger};
use super::table_loop::{Pace, ToTheEnd};
use crate::error::{Described, Fault, Mismatch, Offence, Problem};
use crate::ids::Kind;
use crate::lookahead::Obstacle;
use crate::machine::Machine;
use crate::recovery::{Plan, Situation};
use crate::source::tokens::TokenSource;
use crate::source::upcoming::Upcoming;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::NotYet;

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// Parses until the parse is over, or has to wait for input. It never returns `Going`.
    #[inline]
    pub fn run(&mut self, machine: &mut M) -> Progress {
        loop {
            match self.step::<ToTheEnd>(machine) {
                Progress::Going => {}
                stop => return stop,
            }
        }
    }

    /// Runs a tight loop, and deals with the event that ends it.
    #[inline]
    pub(super) fn step<P: Pace>(&mut self, machine: &mut M) -> Progress {
        let is_pending = machine.tables().recovery.is_some()
            && self.planners.if_used().is_some_and(|planners| planners.pending.is_some());
        if is_pending {
            return self.go_on_recovering(machine);
        }
        let event = match M::HAS_DIRECT_CODE {
            true => self.run_both_engines(machine),
            false => self.run_tables::<P>(machine),
        };
        match event {
            Event::Paused => Progress::Going,
            Event::Accepted => {
                machine.accept();
                Progress::Accepted
            }
            Event::Interrupted(id) => {
                self.finish_reduction(machine.tables(), id);
                self.obey_action(machine)
            }
            Event::Failed => self.obey_action(machine),
            Event::Full => self.overflow(machine).unwrap_or(Progress::Waiting),
            Event::Blocked(obstacle) => {
                self.blocked(machine, obstacle).unwrap_or(Progress::Waiting)
            }
        }
    }

    /// Does what the action that interrupted a loop has asked for.
    #[cold]
    pub(crate) fn obey_action(&mut self, machine: &mut M) -> Progress {
        let can_discard =
            self.has_read_token && self.queue.front().is_some_and(|token| token.kind != Kind::END);
        if core::mem::take(&mut self.control.discards_token) && can_discard {
            self.discard_token(machine);
        }
        let Some((error, span)) = self.control.failure.take() else {
            return if self.control.accepts { Progress::Accepted } else { Progress::Going };
        };
        let repairs = machine.tables().repairs() && self.control.recovers_from_failure;
        let inherited = repairs.then(|| self.withdraw_edits(machine));
        self.report(machine, Fault::user(error, span), Mismatch::default());
        if let Some(changes) = inherited {
            self.planners(machine.tables()).repairer.changes = changes;
        }
        if !core::mem::take(&mut self.control.recovers_from_failure) {
            return Progress::Failed;
        }
        // The action took the values of its symbols, and made none, so only a state is left to pop.
        let abandoned_start = self.stack.start_above(self.stack.depth() - 1);
        self.stack.pop();
        self.recover(machine, Trigger { abandoned_start, is_raised: true, ..Trigger::default() })
    }

    /// Passes over the next token, which has been scanned.
    pub(super) fn discard_token(&mut self, machine: &mut M) {
        let tables = machine.tables();
        let span = TokenSource::new(machine, &mut self.queue).skip();
        if tables.terminals.leave_no_gaps() {
            self.stack.skip_to(span.end);
        }
        self.has_read_token = false;
        self.stack.checkpoint();
        let planners = self.planners(tables);
        planners.recoverer.note_discarded_token();
        planners.decider.forget();
        self.settle_tokens(machine);
    }

    /// Judges the contextual tokens that were scanned past an error. The parser has a way on now.
    fn settle_tokens(&mut self, machine: &mut M) {
        if machine.tables().has_contextual {
            let mut stack = self.stack.view(machine.tables());
            let readings = self.planners.readings(&mut stack);
            TokenSource::new(machine, &mut self.queue).judged_by(readings).settle();
        }
    }

    #[cold]
    fn overflow(&mut self, machine: &mut M) -> Result<Progress, NotYet> {
        let tables = machine.tables();
        let mut stack = self.stack.view(tables);
        let readings = self.planners.readings(&mut stack);
        let (kind, span) =
            TokenSource::new(machine, &mut self.queue).judged_by(readings).peek(0)?;
        // Default reductions can pile up empty rules before a token that has no place at all. That
        // is a syntax error.
        let stepper = &mut self.planners.get(self.stack.take_unchanged(tables)).stepper;
        if !stepper.is_viable(self.stack.at_checkpoint(tables, &mut Vec::new()), &[kind]) {
            return self.reject(machine, 0);
        }
        Ok(self.fail(machine, Problem::TooDeep, span))
    }

    #[cold]
    fn blocked(&mut self, machine: &mut M, obstacle: Obstacle) -> Result<Progress, NotYet> {
        let problem = match obstacle {
            Obstacle::NotYet => return Err(NotYet),
            Obstacle::Rejected { ahead } => return self.reject(machine, ahead),
            Obstacle::Ambiguous => Problem::Ambiguous,
            Obstacle::TooManyChoices => Problem::TooManyChoices,
        };
        let (_, span) = TokenSource::new(machine, &mut self.queue).peek(0)?;
        Ok(self.fail(machine, problem, span))
    }

    pub(super) fn fail(
        &mut self,
        machine: &mut M,
        problem: Problem<M::Error>,
        span: Span,
    ) -> Progress {
        self.report(machine, Fault::new(problem, span), Mismatch::default());
        Progress::Failed
    }

    /// The parser cannot take the token `ahead` of the next one.
    fn reject(&mut self, machine: &mut M, ahead: usize) -> Result<Progress, NotYet> {
        let tables = machine.tables();
        let (kind, span) = TokenSource::new(machine, &mut self.queue).peek(ahead)?;
        let is_quiet = self.is_quiet(tables, ahead);
        // No invalid token can lie before the first error, so if this is one, its fault is the
        // first.
        let queued = self.queue.first_fault().filter(|_| kind == tables.invalid());
        let is_fatal = queued.as_deref().is_some_and(Fault::is_fatal);
        if is_quiet && !is_fatal {
            return Ok(self.recover(machine, Trigger { ahead, ..Trigger::default() }));
        }
        // The end of the input supplies a line end and dedents, and those are empty.
        let is_past_end = tables.is_layout(kind)
            && machine.quotable().bytes().map(<[u8]>::len) == Some(span.start);
        let fault = match queued {
            Some(fault) => fault.take(),
            None if kind == Kind::END || is_past_end => Fault::new(Problem::End, span),
            None if tables.terminals.are_invalid_if_unexpected() => Fault::invalid(span),
            None => {
                let noun = tables.layout.and_then(|layout| layout.noun(kind));
                Fault::new(noun.map_or(Problem::Unexpected, Problem::Layout), span)
            }
        };
        let expected = self.expected(tables, ahead, kind);
        let start_state = (self.control.error_count == 0).then(|| self.stack.state_at(0));
        let offence = Offence { tables, span, found: kind, expected: &expected, start_state };
        let clues = machine.lexer().map(|lexer| self.reporter.consult(&lexer, &offence, &fault));
        let described = self.described(machine, ahead, &expected);
        let mismatch =
            Mismatch { found: Some(kind), expected, described, clues: clues.unwrap_or_default() };
        self.report(machine, fault, mismatch);
        let trigger = Trigger { ahead, offender_end: Some(span.end), ..Trigger::default() };
        Ok(if is_fatal { Progress::Failed } else { self.recover(machine, trigger) })
    }

    /// Whether an error `ahead` of the next token follows the last one too closely to be reported.
    fn is_quiet(&self, tables: &Tables, ahead: usize) -> bool {
        // The edits for a quiet error go to the last one, which cannot change while it is a value.
        if tables.repairs() && self.reporter.holders() > usize::from(self.error_value.is_some()) {
            return false;
        }
        let planners = self.planners.if_used().filter(|_| tables.repairs());
        if planners.is_some_and(|it| it.repairer.is_unfinished(self.stack.shifted() + ahead)) {
            return true;
        }
        // An `error` that is shifted quietly has the last error as its value, so there must be one.
        // It is missing only after a scanner has started afresh.
        let shifts_error = |depth| tables.error_shift(self.stack.state_at(depth)).is_some();
        let lacks_value = || {
            tables.reads_errors
                && self.error_value.is_none()
                && (0..=self.stack.depth()).any(shifts_error)
        };
        self.is_close_to_error() && !lacks_value()
    }

    pub(super) fn is_close_to_error(&self) -> bool {
        self.is_recovering()
            || self.planners.if_used().is_some_and(|it| it.recoverer.is_in_place(&self.stack))
    }

    /// Whether an `error` that has a value has been shifted, and not yet reduced or popped.
    pub(super) fn has_error_on_stack(&self) -> bool {
        let lowest = self.planners.if_used().and_then(|planners| planners.lowest_error);
        lowest.is_some_and(|(depth, state)| {
            depth <= self.stack.depth() && self.stack.state_at(depth) == state
        })
    }

    /// The tokens that could have stood in the place of `found`, which is `ahead` of the next one.
    fn expected(&mut self, tables: &Tables, ahead: usize, found: Kind) -> Vec<Kind> {
        let planners = self.planners.get(self.stack.take_unchanged(tables));
        let foreseen = planners.decider.take_expected(self.stack.shifted() + ahead);
        let mut expected = foreseen.unwrap_or_else(|| {
            planners.stepper.expected(self.stack.at_checkpoint(tables, &mut Vec::new()))
        });
        // The tables may allow it, if it was a guard that refused it.
        expected.retain(|&kind| kind != found);
        expected
    }

    /// The descriptions that stand for some of the `expected` tokens.
    fn described(&mut self, machine: &M, ahead: usize, expected: &[Kind]) -> Described {
        let (tables, restored) = (machine.tables(), &mut Vec::new());
        let stepper = &mut self.planners.get(self.stack.take_unchanged(tables)).stepper;
        let place = (ahead == 0 && !tables.descriptions.is_empty())
            .then(|| self.stack.at_checkpoint(tables, restored));
        Described::new(tables, machine.descriptions(), expected, &mut |kind| {
            stepper.shifting_state(place?, kind)
        })
    }

    fn report(&mut self, machine: &mut M, fault: Fault<M::Error>, mismatch: Mismatch) {
        machine.report(fault.span);
        self.control.error_count += 1;
        if machine.tables().repairs() {
            self.close_repair(machine.tables());
        }
        let error = self.reporter.report(fault, machine.quotable(), machine.names(), mismatch);
        self.error_value = machine.tables().reads_errors.then(|| error.clone());
    }

    /// Starts to take the parser to an `error` rule.
    fn recover(&mut self, machine: &mut M, trigger: Trigger) -> Progress {
        let (tables, stuck) =
            (machine.tables(), Progress::Stuck { offender_end: trigger.offender_end });
        let Some(options) = tables.recovery.filter(|_| self.on_error == OnError::Recover) else {
            return stuck;
        };
        if tables.repairs() {
            return self.start_repair(machine, trigger);
        }
        let goes_deeper = core::mem::take(&mut self.control.goes_deeper);
        let situation = Situation { options, is_recovering: self.is_recovering(), goes_deeper };
        let planners = self.planners.get(self.stack.take_unchanged(tables));
        planners.decider.forget();
        let Some(search) = planners.recoverer.start(tables, &self.stack, situation) else {
            return stuck;
        };
        planners.pending = Some(PendingRecovery { search: Some(search), trigger });
        self.go_on_recovering(machine)
    }

    #[cold]
    fn go_on_recovering(&mut self, machine: &mut M) -> Progress {
        let tables = machine.tables();
        let planners = self.planners.get(self.stack.take_unchanged(tables));
        let (Some(_), Some(pending)) = (tables.recovery, &mut planners.pending) else {
            return Progress::Going;
        };
        let trigger = pending.trigger;
        let Some(search) = pending.search.as_mut().filter(|_| !tables.repairs()) else {
            return self.repair(machine, trigger).unwrap_or(Progress::Waiting);
        };
        let source = &mut TokenSource::new(machine, &mut self.queue);
        let Ok(plan) =
            planners.recoverer.run(search, tables, &self.stack, &mut planners.stepper, source)
        else {
            return Progress::Waiting;
        };
        planners.pending = None;
        let Some(Plan { depth, skipped, has_skipped }) = plan else {
            return Progress::Stuck { offender_end: trigger.offender_end };
        };
        self.has_read_token &= !has_skipped;
        self.shift_error(machine, depth, skipped, trigger)
    }

    /// Pops to `depth`, and shifts `error` for what that gives up and for the `skipped` tokens.
    pub(super) fn shift_error(
        &mut self,
        machine: &mut M,
        depth: usize,
        skipped: Option<Span>,
        trigger: Trigger,
    ) -> Progress {
        let tables = machine.tables();
        let matches = tables.recovery.map_or(0, |options| options.matches);
        let popped_start = self.stack.start_above(depth).or(trigger.abandoned_start);
        self.pop_to(machine, depth);
        let is_lowest = tables.reads_errors && !self.has_error_on_stack();
        let Some(span) = self.stack.shift_error(tables, popped_start, skipped) else {
            let span = self.queue.front().map_or_else(Span::default, |token| token.span);
            return self.fail(machine, Problem::TooDeep, span);
        };
        if is_lowest {
            self.planners(tables).lowest_error = Some((self.stack.depth(), self.stack.top()));
        }
        machine.shift_error(self.error_value.as_ref(), span);
        // Errors are reported in order, so none may come before one that lies ahead.
        self.control.quiet_until =
            self.stack.shifted().saturating_add(matches).saturating_add(trigger.ahead);
        self.settle_tokens(machine);
        Progress::Going
    }

    /// Gives up the symbols above `depth`, and has their values dropped.
    pub(super) fn pop_to(&mut self, machine: &mut M, depth: usize) {
        while self.stack.depth() > depth {
            machine.pop(machine.tables().value_stack(self.stack.pop()));
        }
    }
}
