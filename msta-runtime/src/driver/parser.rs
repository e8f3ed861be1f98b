//! The state of a parse, apart from its values.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::backing_up::Follower;
use crate::action::Control;
use crate::cursor::Cursor;
use crate::error::{Error, Reporter};
use crate::ids::{Code, Kind, ReductionId, StartId};
use crate::lookahead::{Decider, Obstacle, Readings, Root, Scout, Stepper};
use crate::machine::Machine;
use crate::recovery::{Recoverer, Search};
use crate::repair::Repairer;
use crate::source::queue::TokenQueue;
use crate::stack::{Stack, StackView};
use crate::tables::Tables;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnError {
    Stop,
    /// Go on by the grammar's `error` rules or by repairs, if it has either.
    Recover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Going,
    /// The input does not have the next token yet. The parser can be run again when it has.
    Waiting,
    Accepted,
    /// At an error that no `error` rule can take. If that is a token which has just been reported,
    /// this is where the token ends.
    Stuck {
        offender_end: Option<usize>,
    },
    /// At an error that ends the parse in any case.
    Failed,
}

/// Why a tight loop has returned.
pub(super) enum Event {
    /// Another engine is to go on: direct code, the tables, or a scanner's automaton.
    Paused,
    Accepted,
    /// An action of this reduction has interrupted it. Its symbols are still on the stack.
    Interrupted(ReductionId),
    /// The action of a `%missing` has failed.
    Failed,
    /// The stack has reached `%max_depth`.
    Full,
    Blocked(Obstacle),
}

/// A parse by a machine of type `M`. The machine is passed to each method, and not kept here,
/// because the optimiser then knows that actions cannot change the parser.
pub struct Parser<'t, M: Machine<'t>> {
    pub(super) stack: Stack,
    /// Between two runs of a tight loop, the next token is in here if it has been scanned.
    pub(super) queue: TokenQueue<M::Value, M::Error>,
    /// Whether the parser has looked at the next token, as yacc has when `yychar` is set. Lookahead
    /// may have scanned it without that.
    pub(super) has_read_token: bool,
    pub(super) control: Control<M::Error>,
    pub(super) reporter: Reporter<M::Error>,
    /// The last error that was reported, if an action may read it as the value of `error`.
    pub(super) error_value: Option<Error<M::Error>>,
    pub(super) on_error: OnError,
    pub(super) planners: LazyPlanners,
    tables: PhantomData<&'t ()>,
}

/// All that looks ahead. Most parses need none of it, and so do not pay to set it up.
#[derive(Default)]
pub(super) struct LazyPlanners(Option<Box<Planners>>);

#[derive(Default)]
pub(super) struct Planners {
    pub stepper: Stepper,
    pub decider: Decider,
    pub scout: Scout,
    pub recoverer: Recoverer,
    pub repairer: Repairer,
    /// What `parse_tree` backs up to, once it has met an error.
    pub follower: Option<Follower>,
    /// The recovery that is waiting for input.
    pub pending: Option<PendingRecovery>,
    /// The depth and the state after the lowest `error` with a value that may be on the stack.
    pub lowest_error: Option<(usize, Code)>,
}

/// A recovery that has been started.
pub(super) struct PendingRecovery {
    /// `None` for a repair, which starts afresh when it has had to wait.
    pub search: Option<Search>,
    pub trigger: Trigger,
}

/// What recovery needs to know about its error.
#[derive(Clone, Copy, Default)]
pub(super) struct Trigger {
    /// How far ahead of the next token the error lies.
    pub ahead: usize,
    /// How many of the tokens before the error a repair may edit.
    pub editable: usize,
    /// The end of the offending token, if that has just been reported.
    pub offender_end: Option<usize>,
    /// After `yy.error`, the start of the alternative that was given up.
    pub abandoned_start: Option<usize>,
    /// Whether an action has asked for recovery, by `yy.error`.
    pub is_raised: bool,
}

impl LazyPlanners {
    /// `unchanged` is the number of slots at the bottom of the stack that have not been written
    /// since the last call. What the planners know of the others is forgotten.
    #[inline]
    pub fn get(&mut self, unchanged: usize) -> &mut Planners {
        let planners = self.0.get_or_insert_default();
        planners.stepper.forget_from(unchanged);
        planners.scout.stepper.forget_from(unchanged);
        planners.recoverer.forget_from(unchanged);
        planners
    }

    /// What the next token is judged by, if the grammar has contextual tokens.
    #[inline(always)]
    pub fn readings<'a>(&'a mut self, stack: &'a mut StackView) -> Option<Readings<'a>> {
        if !stack.tables.has_contextual {
            return None;
        }
        self.get(stack.take_unchanged()).scout.readings(stack.place(), Root::Anywhere)
    }

    /// Whether the parser can take `kind` next. A parse that repairs asks this of each token.
    #[inline(always)]
    pub fn check(&mut self, stack: &mut StackView, kind: Kind) -> bool {
        match stack.place().takes_soon(kind) {
            Some(takes) => takes,
            None => self.get(stack.take_unchanged()).stepper.expects(stack.place(), kind),
        }
    }

    #[inline]
    pub fn if_used(&self) -> Option<&Planners> {
        self.0.as_deref()
    }
}

impl<'t, M: Machine<'t>> Parser<'t, M> {
    #[inline(always)]
    pub fn new(machine: &M, start: StartId, on_error: OnError) -> Self {
        let tables = machine.tables();
        Parser {
            stack: Stack::new(tables, tables.start(start), machine.quotable().start()),
            queue: TokenQueue::default(),
            has_read_token: false,
            control: Control::default(),
            reporter: Reporter::new(M::cause),
            error_value: None,
            on_error: if tables.recovery.is_some() { on_error } else { OnError::Stop },
            planners: LazyPlanners::default(),
            tables: PhantomData,
        }
    }

    /// The errors that have been reported and not yet taken.
    #[inline]
    pub fn take_errors(&mut self) -> Vec<Error<M::Error>> {
        if self.reporter.has_errors() { self.reporter.take_all() } else { Vec::new() }
    }

    /// The steps that lookahead and recovery have taken on the states alone.
    pub fn lookahead_steps(&self) -> usize {
        self.planners.if_used().map_or(0, |it| it.stepper.steps() + it.scout.stepper.steps())
    }

    /// Whether too few tokens have been shifted since an error for another to be reported.
    #[inline]
    pub(super) fn is_recovering(&self) -> bool {
        self.stack.shifted() < self.control.quiet_until
    }

    pub(super) fn planners(&mut self, tables: &Tables) -> &mut Planners {
        self.planners.get(self.stack.take_unchanged(tables))
    }

    /// Finishes a reduction whose actions interrupted a tight loop. There is room for it.
    pub(super) fn finish_reduction(&mut self, tables: &Tables, id: ReductionId) {
        let mut cursor = Cursor { stack: self.stack.view(tables), control: &mut self.control };
        cursor.reduce(tables.reduction(id));
        let at = cursor.stack.at;
        self.stack.move_to(at);
    }
}
