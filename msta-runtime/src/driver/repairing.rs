//! Takes the parser through a repair: it has one found, makes its edits, and adds them to the
//! error.
//!
//! The search cannot ask guards or run actions, so one of those may yet refuse what it has found.
//! The parser then fails again before it has passed the edits. That is no new error: the edits
//! that are left are withdrawn, and the search goes on from there.

use alloc::vec::Vec;

use super::parser::{Parser, PendingRecovery, Planners, Progress, Trigger};
use crate::error::{Fix, Hindsight};
use crate::lookahead::Place;
use crate::machine::Machine;
use crate::repair::{Opener, Remedy, Repairer, Trouble, reconsider};
use crate::source::editing::{Change, Step};
use crate::source::tokens::TokenSource;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::NotYet;

impl<'t, M: Machine<'t>> Parser<'t, M> {
    #[cold]
    pub(super) fn start_repair(&mut self, machine: &mut M, trigger: Trigger) -> Progress {
        let tables = machine.tables();
        let trigger = if tables.builds_tree { self.back_up(machine, trigger) } else { trigger };
        let planners = self.planners.get(self.stack.take_unchanged(tables));
        planners.decider.forget();
        planners.repairer.start(self.stack.shifted() + trigger.ahead, self.stack.depth());
        let Repairer { changes, refused, .. } = &mut planners.repairer;
        refused.extend(TokenSource::new(machine, &mut self.queue).withdraw(trigger.ahead, changes));
        planners.pending = Some(PendingRecovery { search: None, trigger });
        self.repair(machine, trigger).unwrap_or(Progress::Waiting)
    }

    /// An action has raised an error, so the last one loses the edits that are still to come.
    /// Returns those that cannot be undone, which become the new error's.
    pub(super) fn withdraw_edits(&mut self, machine: &mut M) -> Vec<Change> {
        let repairer = &mut self.planners.get(self.stack.take_unchanged(machine.tables())).repairer;
        let (before, changes) = (repairer.changes.clone(), &mut repairer.changes);
        TokenSource::new(machine, &mut self.queue).withdraw(0, changes);
        let next = self.queue.front().map_or(usize::MAX, |token| token.span.start);
        let later = changes.split_off(changes.partition_point(|it| it.span.start <= next));
        if *changes != before {
            self.attach_fix(machine, None, None);
        }
        later
    }

    /// Comes before each error is reported, so that it starts with no edits.
    pub(super) fn close_repair(&mut self, tables: &Tables) {
        let Repairer { changes, passed, .. } = &mut self.planners(tables).repairer;
        *passed = changes.drain(..).map(|change| change.span.end).fold(*passed, usize::max);
    }

    pub(super) fn repair(&mut self, machine: &mut M, trigger: Trigger) -> Result<Progress, NotYet> {
        let (tables, mut ahead) = (machine.tables(), trigger.ahead);
        let (mut remedy, mut hindsight) = self.find_remedy(machine, trigger)?;
        match &mut remedy {
            // The search has not read the tokens before the error as the parser did.
            None if trigger.editable > 0 => {
                return self.repair(machine, Trigger { editable: 0, ..trigger });
            }
            Some(Remedy::Edit { steps, .. }) => {
                let is_kept = |step: &&Step| matches!(step, Step::Keep(_));
                let unedited = steps.iter().take(trigger.editable).take_while(is_kept).count();
                steps.drain(..unedited);
                if unedited < trigger.editable {
                    ahead -= trigger.editable - unedited;
                    hindsight = Some(Hindsight::Edited);
                }
            }
            _ => {}
        }
        let (shifted, last_end) = (self.stack.shifted(), self.stack.last_end());
        let (_, next) = TokenSource::new(machine, &mut self.queue).peek(ahead)?;
        let Repairer { changes, passed, .. } = &self.planners(tables).repairer;
        let ends = changes.iter().map(|change| change.span.end).filter(|&end| end <= next.start);
        let floor = ends.fold(next.start.min(*passed), usize::max);
        let mut stack = self.stack.view(tables);
        let readings = self.planners.readings(&mut stack);
        let source = TokenSource::new(machine, &mut self.queue);
        match remedy {
            None => {
                self.planners(tables).pending = None;
                self.attach_fix(machine, None, None);
                if tables.builds_tree {
                    self.undo_backing_up(machine);
                }
                Ok(Progress::Stuck { offender_end: trigger.offender_end })
            }
            Some(Remedy::Rule { depth, skipped }) => {
                let skipped = { source }.skip_for_rule(ahead, skipped)?;
                let planners = self.planners(tables);
                (planners.pending, planners.repairer.resumes_at) = (None, Some(shifted));
                self.has_read_token = false;
                self.attach_fix(machine, None, None);
                Ok(self.shift_error(machine, depth, skipped, Trigger { ahead: 0, ..trigger }))
            }
            Some(Remedy::Edit { mut steps, opener }) => {
                steps.truncate(source.sure_steps(&steps));
                let changes = source.judged_by(readings).edit(ahead, &steps, last_end, floor)?;
                let passed = steps.iter().filter(|step| !matches!(step, Step::Delete(_))).count();
                let planners = self.planners(tables);
                planners.repairer.changes.extend(changes);
                // A token of the user's that an earlier try has deleted may come after these.
                planners.repairer.changes.sort_by_key(|change| change.span.start);
                (planners.pending, planners.repairer.resumes_at) =
                    (None, Some(shifted + ahead + passed - 1));
                let opener = opener.and_then(|opener| match opener {
                    Opener::InSlot(slot) => self.stack.span_of(slot),
                    Opener::At(span) => Some(span),
                });
                self.attach_fix(machine, opener, hindsight);
                if trigger.abandoned_start.is_some() {
                    self.planners(tables).repairer.passed = floor.max(last_end);
                    self.stack.forget_popped();
                }
                self.stack.checkpoint();
                Ok(Progress::Going)
            }
        }
    }

    fn find_remedy(
        &mut self,
        machine: &mut M,
        trigger: Trigger,
    ) -> Result<(Option<Remedy>, Option<Hindsight>), NotYet> {
        let (tables, symbols, ahead) = (machine.tables(), machine.symbols(), trigger.ahead);
        let mut stack = self.stack.view(tables);
        let readings = self.planners.readings(&mut stack);
        let mut source = TokenSource::new(machine, &mut self.queue).judged_by(readings);
        let tokens: Vec<_> = (0..=ahead).map(|at| source.peek(at)).collect::<Result<_, _>>()?;
        let first = ahead - trigger.editable;
        let Planners { stepper, scout, recoverer, repairer, .. } =
            self.planners.get(self.stack.take_unchanged(tables));
        let trouble = Trouble {
            place: Place::new(tables, self.stack.under(), self.stack.top()),
            matches: tables.recovery.map_or(1, |options| options.matches),
            symbols,
            before: &tokens[..first],
            editable: &tokens[first..ahead],
            offender: tokens[ahead].1,
            // A tree is a whole sentence, and has no place for `error`.
            error_depths: match tables.builds_tree {
                true => &[],
                false => recoverer.error_depths(tables, &self.stack),
            },
            is_raised: trigger.is_raised,
            shifted: self.stack.shifted(),
        };
        let is_plain = ahead == 0 && !trigger.is_raised && repairer.changes.is_empty();
        // An empty rule may have been reduced after the last token.
        let under = self.stack.under();
        let last = (0..under.len()).rev().take(2).filter(|_| is_plain).find_map(|slot| {
            Some((self.stack.span_of(slot)?, Place::new(tables, &under[..slot], under[slot])))
        });
        TokenSource::new(machine, &mut self.queue).rehearse(first, ahead, scout, |input, start| {
            let remedy = repairer.find(&trouble, stepper, input, start)?;
            let hindsight = last.map(|last| reconsider(&trouble, last, stepper, input, start));
            Ok((remedy, hindsight.transpose()?.flatten()))
        })
    }

    /// Gives the last error the edits that have been made for it.
    fn attach_fix(&mut self, machine: &M, opener: Option<Span>, hindsight: Option<Hindsight>) {
        let tables = machine.tables();
        let changes = &self.planners.get(self.stack.take_unchanged(tables)).repairer.changes;
        let fix =
            Fix::new(changes, opener, hindsight, tables, machine.symbols(), machine.quotable());
        // An error can be changed only while nothing else holds it.
        self.error_value = None;
        self.error_value =
            self.reporter.attach(fix, machine.quotable()).filter(|_| tables.reads_errors).cloned();
    }
}
