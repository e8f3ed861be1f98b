//! The iterator that `scan` returns. It lets the automaton and the general driver take turns.

use alloc::collections::VecDeque;

use super::automaton::{Scanner, Stop};
use crate::driver::{OnError, Parser, Progress};
use crate::error::Error;
use crate::ids::StartId;
use crate::span::Span;
use crate::tables::scanner::Row;

const HAS_ALL_INPUT: &str = "a scanner has all of its input";

type Item<T, E> = Result<(T, Span), Error<E>>;

pub struct Scan<'t, M: Scanner<'t>> {
    machine: M,
    parser: Parser<'t, M>,
    /// The automaton's row, while it is in charge.
    row: Option<Row>,
    /// The number of characters that had been shifted when scanning last started afresh.
    restarted: Option<usize>,
    is_done: bool,
    pushes: usize,
    /// The items that were scanned ahead, while an error before them could not be yielded yet.
    backlog: VecDeque<Item<M::Token, M::Error>>,
}

/// Ends a scan if it is dropped, which happens only if an action panics. That action has taken its
/// values off their stacks, so the scan cannot go on.
struct EndOnPanic<'s, 't, M: Scanner<'t>>(&'s mut Scan<'t, M>);

impl<'t, M: Scanner<'t>> Drop for EndOnPanic<'_, 't, M> {
    #[cold]
    fn drop(&mut self) {
        self.0.is_done = true;
        self.0.machine.emitted().clear();
        self.0.parser.take_errors();
        self.0.backlog.clear();
    }
}

impl<'t, M: Scanner<'t>> Scan<'t, M> {
    #[inline]
    pub fn new(machine: M) -> Self {
        let mut parser = Parser::new(&machine, StartId::default(), OnError::Recover);
        let row = parser.lend(machine.tables(), machine.regular());
        let backlog = VecDeque::new();
        Scan { machine, parser, row, restarted: None, is_done: false, pushes: 0, backlog }
    }

    /// How many states have gone on the stack so far.
    pub fn pushes(&self) -> usize {
        self.pushes
    }

    /// Goes on until there is a token or an error to yield, or the end has come.
    #[inline(never)]
    fn scan_on(&mut self) {
        let guard = EndOnPanic(self);
        let scan = &mut *guard.0;
        while !scan.parser.has_errors() && !scan.is_done && scan.backlog.is_empty() {
            let stop = scan.row.map(|row| scan.run_automaton(row));
            if let Some(Stop::Emitted) = stop {
                break;
            }
            scan.run_driver(stop);
            if !scan.machine.emitted().is_empty() {
                break;
            }
        }
        core::mem::forget(guard);
    }

    #[inline(always)]
    fn run_automaton(&mut self, row: Row) -> Stop {
        let start = *self.machine.position();
        let mut head = self.parser.head(row, start);
        let stop = self.machine.make_moves(&mut head);
        let end = head.position;
        (self.row, *self.machine.position()) = (Some(head.row), end);
        self.parser.note_moves(Span { start, end });
        stop
    }

    /// Deals with the automaton's `stop`, or makes one step of the general driver.
    #[inline(never)]
    fn run_driver(&mut self, stop: Option<Stop>) {
        let (machine, parser, row) = (&mut self.machine, &mut self.parser, self.row.take());
        let progress = match stop {
            Some(Stop::Accepted) => Progress::Accepted,
            Some(Stop::Interrupted) => parser.obey_action(machine),
            _ => {
                if let Some(row) = row {
                    parser.take_back(machine.regular(), row);
                    self.pushes += machine.regular().stack(row).len() - 1;
                }
                let shifted = parser.shifted();
                let progress = parser.step_one_character(machine);
                self.pushes += parser.shifted() - shifted;
                progress
            }
        };
        match progress {
            Progress::Going => self.row = parser.lend(machine.tables(), machine.regular()),
            Progress::Stuck { offender_end } => self.restart(offender_end),
            Progress::Accepted | Progress::Failed => {
                self.is_done = true;
                parser.release_user_error();
            }
            Progress::Waiting => unreachable!("{HAS_ALL_INPUT}"),
        }
    }

    /// Makes the front of the backlog the next item, when no emitted token is waiting.
    #[cold]
    #[inline(never)]
    fn prepare_backlog(&mut self) {
        self.fill_backlog();
        let Some(item) = self.backlog.pop_front() else { return };
        if let Err(error) = &item {
            self.scan_until_released(error);
        }
        self.backlog.push_front(item);
    }

    /// An `error` rule that reads its error needs a clone of it, and while that exists the user's
    /// error cannot be moved out. So such an error is yielded only after the rule has run.
    fn scan_until_released(&mut self, error: &Error<M::Error>) {
        let guard = EndOnPanic(self);
        let scan = &mut *guard.0;
        while error.shares_user_error() && !scan.is_done && scan.parser.still_holds_errors() {
            scan.run_driver(None);
            scan.fill_backlog();
        }
        if error.shares_user_error() && scan.is_done {
            scan.parser.drop_stacked_errors(&mut scan.machine);
        }
        core::mem::forget(guard);
    }

    fn fill_backlog(&mut self) {
        self.backlog.extend(self.machine.emitted().drain(..).map(Ok));
        self.backlog.extend(core::iter::from_fn(|| self.parser.next_error()).map(Err));
    }

    /// Starts afresh after the character that no rule could take, or after an action's `yy.error`.
    #[cold]
    fn restart(&mut self, offender_end: Option<usize>) {
        let (machine, parser) = (&mut self.machine, &mut self.parser);
        parser.release_user_error();
        // If nothing was shifted since the last restart, a character has to go, or it would loop.
        let is_in_place = self.restarted.replace(parser.shifted()) == Some(parser.shifted());
        let earliest = parser.next_start(machine).expect(HAS_ALL_INPUT) + usize::from(is_in_place);
        let position = earliest.max(offender_end.unwrap_or(0));
        self.is_done = !parser.restart_at(machine, position).expect(HAS_ALL_INPUT);
    }
}

impl<'t, M: Scanner<'t>> Iterator for Scan<'t, M> {
    type Item = Item<M::Token, M::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.machine.emitted().is_empty() {
            self.scan_on();
        }
        match self.machine.emitted().pop_front() {
            // The fields are read one by one, as they were written. One wider load would have to
            // wait for those stores.
            Some((token, Span { start, end })) => Some(Ok((token, Span { start, end }))),
            None => {
                self.prepare_backlog();
                self.backlog.pop_front()
            }
        }
    }
}

impl<'t, M: Scanner<'t>> core::iter::FusedIterator for Scan<'t, M> {}
