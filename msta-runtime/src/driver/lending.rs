//! What the driver does for the iterator of a scanner grammar: it lends the top of its stack to the
//! finite automaton, steps one character at a time, and starts afresh after an error.

use super::parser::{Parser, Progress};
use super::table_loop::OneToken;
use crate::action::{Bound, Control, Frame};
use crate::error::{Error, ErrorKind};
use crate::ids::{Code, Kind};
use crate::machine::Machine;
use crate::source::tokens::TokenSource;
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::scanner::{MAX_SLOTS, Regular, Row};
use crate::token::NotYet;

/// The automaton at work. It can only note where its own symbols start, and run their actions.
pub struct Head<'p, E> {
    bounds: &'p mut [Bound],
    /// The number of symbols on the stack, under those that the row stands for.
    depth: usize,
    control: &'p mut Control<E>,
    pub row: Row,
    pub position: usize,
}

impl<E> Head<'_, E> {
    /// What an action sees that runs at `position`, with `depth` symbols of the row on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn frame(&mut self, depth: u8, position: usize) -> Frame<'_, E> {
        // An action that needs the states, or the count of tokens, is never run by the automaton.
        Frame {
            states: &[],
            bounds: self.bounds,
            depth: self.depth + depth as usize,
            top: Code::default(),
            last_end: position,
            shifted: usize::MAX,
            control: self.control,
        }
    }

    /// Notes that the symbol in `slot` starts at `position`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&mut self, slot: u8, position: usize) {
        self.bounds[self.depth + slot as usize] = Bound { before: position, start: position };
    }
}

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// Hands the top of the stack to the automaton, if that has a row for it and the driver has
    /// nothing under way. The row's states are then off the stack until [`Parser::take_back`].
    pub(crate) fn lend(&mut self, tables: &Tables, regular: &Regular) -> Option<Row> {
        let is_busy = self.queue.front().is_some()
            || self.is_recovering()
            || self.has_error_on_stack()
            || self.planners.if_used().is_some_and(|planners| !planners.decider.is_idle());
        if is_busy || self.stack.top().index() >= tables.states {
            return None;
        }
        let row = regular.row_for(self.stack.under(), self.stack.top())?;
        let symbols = regular.stack(row).len() - 1;
        // Close to `%max_depth`, only the general driver can tell where the stack overflows.
        self.stack.reserve(tables, self.stack.depth() - symbols + MAX_SLOTS + 1).then(|| {
            self.stack.lend(symbols);
            row
        })
    }

    /// The head for the automaton to move on from `row` at `position`.
    #[inline(always)]
    pub(crate) fn head(&mut self, row: Row, position: usize) -> Head<'_, M::Error> {
        let depth = self.stack.depth();
        Head { bounds: self.stack.bounds_mut(), depth, control: &mut self.control, row, position }
    }

    /// Notes that a head has moved over `span`.
    #[inline(always)]
    pub(crate) fn note_moves(&mut self, span: Span) {
        self.stack.count_lent_shifts(span);
    }

    /// Puts the states that `row` stands for back on the stack.
    pub(crate) fn take_back(&mut self, regular: &Regular, row: Row) {
        self.stack.restore(regular.stack(row));
    }

    /// Goes on until one character has been shifted and the next is needed, or something happens.
    pub(crate) fn step_one_character(&mut self, machine: &mut M) -> Progress {
        self.step::<OneToken>(machine)
    }

    pub(crate) fn shifted(&self) -> usize {
        self.stack.shifted()
    }

    #[inline]
    pub(crate) fn has_errors(&self) -> bool {
        self.reporter.has_errors()
    }

    /// Takes the oldest error that has been reported.
    pub(crate) fn next_error(&mut self) -> Option<Error<M::Error>> {
        self.reporter.take()
    }

    /// Lets go of the last error if it is the user's. A parser that is fed by this scanner can move
    /// the user's error out only if nothing else holds it.
    pub(crate) fn release_user_error(&mut self) {
        self.error_value.take_if(|error| matches!(error.kind(), ErrorKind::User(_)));
    }

    /// Lets go of the user's error if no quiet `error` can need it any more. Returns whether the
    /// parser may still hold an error, which it will give up as it goes on.
    pub(crate) fn still_holds_errors(&mut self) -> bool {
        if self.is_close_to_error() {
            return true;
        }
        self.release_user_error();
        self.has_error_on_stack()
    }

    /// Drops the errors that a parse which is over has left on its stack.
    pub(crate) fn drop_stacked_errors(&mut self, machine: &mut M) {
        if self.has_error_on_stack() {
            // A top that is no state is a reduction that was due after an action had failed.
            if self.stack.top().index() >= machine.tables().states {
                self.stack.pop();
            }
            self.pop_to(machine, 0);
        }
    }

    /// Where the next token starts.
    pub(crate) fn next_start(&mut self, machine: &mut M) -> Result<usize, NotYet> {
        Ok(TokenSource::new(machine, &mut self.queue).peek(0)?.1.start)
    }

    /// Empties the stack, and discards the tokens that start before `position`. Returns whether any
    /// input is left.
    #[cold]
    pub(crate) fn restart_at(&mut self, machine: &mut M, position: usize) -> Result<bool, NotYet> {
        // A recovery that failed may have skipped characters.
        let next_start = self.next_start(machine)?;
        self.stack.skip_to(next_start);
        self.pop_to(machine, 0);
        self.stack.checkpoint();
        loop {
            match TokenSource::new(machine, &mut self.queue).peek(0)? {
                (Kind::END, _) => return Ok(false),
                (_, span) if span.start >= position => return Ok(true),
                _ => self.discard_token(machine),
            }
        }
    }
}
