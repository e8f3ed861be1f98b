//! Takes back the last steps of `parse_tree` at an error, so that a repair can edit before it.
//!
//! Valid input pays nothing for this. At an error, a second stack follows the log up to a few
//! tokens before it, and the parser's stack then copies the slots in which they differ. The second
//! stack never goes back, so all errors together take it through the log once.

use alloc::vec::Vec;

use super::parser::{Parser, Trigger};
use crate::action::Control;
use crate::cursor::Cursor;
use crate::machine::Machine;
use crate::source::tokens::TokenSource;
use crate::stack::Stack;
use crate::tables::{Action, Tables};
use crate::token::Token;
use crate::tree::shapes::Step;
use crate::tree::{BACK_UP, Log};

pub(super) struct Follower {
    stack: Stack,
    /// The number of steps that it has taken.
    steps: usize,
    /// The steps after those that the last error has taken back, and the spans of their tokens.
    undone: (Vec<u16>, Vec<[u32; 2]>),
}

impl Follower {
    /// Goes on until it has shifted `count` tokens.
    fn follow(&mut self, tables: &Tables, log: &Log, count: usize) {
        let control = &mut Control::<()>::default();
        while self.stack.shifted() < count {
            // The parser has taken these steps, so they fit.
            self.stack.reserve(tables, self.stack.depth() + 1);
            let (index, top) = (self.stack.shifted(), self.stack.top());
            let mut cursor = Cursor { stack: self.stack.view(tables), control };
            match Step::decode(log.steps[self.steps]) {
                Step::Reduce(id) => cursor.reduce(tables.reduction(id)),
                step @ (Step::Shift(kind) | Step::Insert(kind)) => {
                    let target = match tables.action(top, kind) {
                        Action::Shift(target) => target,
                        Action::Decide(decision) => decision.shift(),
                        _ => unreachable!("the parser has shifted this token here"),
                    };
                    let is_inserted = matches!(step, Step::Insert(_));
                    cursor
                        .shift(&mut Token::<()> { is_inserted, ..log.token(index, kind) }, target);
                }
            }
            let at = cursor.stack.at;
            self.stack.move_to(at);
            self.steps += 1;
        }
    }

    /// The lowest slot that the steps after its own have changed.
    fn lowest_change(&self, tables: &Tables, log: &Log) -> usize {
        let (mut depth, mut lowest) = (self.stack.depth(), self.stack.depth());
        for &step in &log.steps[self.steps..] {
            if let Step::Reduce(id) = Step::decode(step) {
                depth -= usize::from(tables.reduction(id).length);
                lowest = lowest.min(depth);
            }
            depth += 1;
        }
        lowest
    }
}

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// Undoes the reductions on the next token, and puts the last few tokens back into the queue.
    /// Returns the trigger as it is seen from there.
    pub(super) fn back_up(&mut self, machine: &mut M, trigger: Trigger) -> Trigger {
        let (tables, shifted) = (machine.tables(), self.stack.shifted());
        let editable = self.editable(machine, trigger);
        let count = editable.saturating_sub(trigger.ahead);
        let (bottom, start) = (self.stack.state_at(0), machine.quotable().start());
        let Some(log) = machine.log() else { return trigger };
        let planners = self.planners.get(self.stack.take_unchanged(tables));
        let new = || Follower {
            stack: Stack::new(tables, bottom, start),
            steps: 0,
            undone: Default::default(),
        };
        let follower = planners.follower.get_or_insert_with(new);
        follower.follow(tables, log, shifted - count);
        self.stack.copy_from(&follower.stack, follower.lowest_change(tables, log));
        let kinds =
            log.steps[follower.steps..].iter().filter_map(|&step| match Step::decode(step) {
                Step::Shift(kind) => Some(kind),
                _ => None,
            });
        let tokens = kinds.zip(shifted - count..).map(|(kind, index)| log.token(index, kind));
        let tokens: smallvec::SmallVec<[_; BACK_UP]> = tokens.collect();
        follower.undone =
            (log.steps.split_off(follower.steps), log.spans.split_off(shifted - count));
        let mut source = TokenSource::new(machine, &mut self.queue);
        tokens.into_iter().rev().for_each(|token| source.insert(token));
        Trigger { ahead: trigger.ahead + count, editable, ..trigger }
    }

    /// No repair was found, so the parse ends. The tokens that were put back stay in the tree.
    pub(super) fn undo_backing_up(&mut self, machine: &mut M) {
        let tables = machine.tables();
        let follower = self.planners(tables).follower.take();
        let (Some(mut follower), Some(log)) = (follower, machine.log()) else { return };
        log.steps.append(&mut follower.undone.0);
        log.spans.append(&mut follower.undone.1);
        follower.follow(tables, log, log.spans.len());
        log.steps.truncate(follower.steps);
        self.stack = follower.stack;
        self.stack.checkpoint();
    }

    /// How many of the tokens before the error may be edited: none that an earlier repair has dealt
    /// with, and none that the lexer could not go back to.
    fn editable(&mut self, machine: &mut M, trigger: Trigger) -> usize {
        let (tables, shifted) = (machine.tables(), self.stack.shifted());
        let settled = self.planners(tables).repairer.resumes_at.map_or(0, |last| last + 1);
        let most = (shifted + trigger.ahead).saturating_sub(settled).min(BACK_UP);
        let can_edit = |&count: &usize| {
            let first = (count > trigger.ahead).then(|| shifted + trigger.ahead - count);
            let bookmark = first.zip(machine.log()).map(|(index, log)| log.bookmark(index));
            machine
                .rewind()
                .is_some_and(|lexer| bookmark.is_none_or(|id| lexer.remembers(tables, id)))
        };
        (1..=most).take_while(can_edit).count()
    }
}
