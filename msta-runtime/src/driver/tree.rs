//! Runs `parse_tree`, and sees to it that there is a whole sentence whatever happens.
//!
//! Repair deals with syntax errors. If the parse ends all the same, as it does at `%max_depth`,
//! what is open is finished, and the rest of the input becomes trivia. If even that fails, the tree
//! is the smallest that the grammar has, and all of the input is trivia.

use core::convert::Infallible;

use super::parser::{OnError, Parser, Progress};
use crate::action::{Frame, Interrupt};
use crate::error::{Problem, Quotable};
use crate::ids::{GuardId, Kind, ReductionId, StartId};
use crate::input::Slice;
use crate::machine::{Machine, Reader, Sink};
use crate::source::guard::{Ahead, Answer};
use crate::source::judge::Judge;
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Reduction, Tables};
use crate::token::{Faults, NotYet, Token};
use crate::tree::shapes::Shapes;
use crate::tree::{Language, Log, MAX_SIZE, Tree, build};

/// `machine` has a log, and reads `text`.
pub fn parse_tree<'t, 'input, M: Machine<'t>, K: Language>(
    machine: &mut M,
    start: StartId,
    text: &'input K::Text,
    shapes: &Shapes<K>,
) -> Tree<'input, K, M::Error> {
    let (tables, length) = (machine.tables(), text.bytes().len());
    let mut parser = Parser::new(machine, start, OnError::Recover);
    let is_accepted = length <= MAX_SIZE && parser.run(machine) == Progress::Accepted;
    let mut log = machine.log().map(core::mem::take).unwrap_or_default();
    let mut skipped = machine.rewind().map(|it| it.past().take_skipped()).unwrap_or_default();
    let is_whole = is_accepted
        || (length <= MAX_SIZE && finish(tables, parser.take_stack(tables), &mut log, length));
    // Each step makes one element at most, and skipped text may follow each leaf.
    let leaves = log.spans.len() + log.removed.len() + skipped.len();
    let is_too_large = length.max(log.steps.len() + 2 * leaves) > MAX_SIZE;
    if is_too_large {
        parser.fail(machine, Problem::TooLarge, Span::default());
        (log, skipped) = Default::default();
    }
    if is_too_large || !is_whole {
        log.replace_by(shapes.smallest[start.index()]);
    }
    build((tables, shapes), log, skipped, text, parser.take_errors())
}

/// Adds to `log` the steps that finish what is open on `stack`, and returns whether it could.
#[cold]
#[inline]
fn finish(tables: &Tables, stack: Stack, log: &mut Log, end: usize) -> bool {
    let tables = &Tables { max_depth: usize::MAX, has_contextual: false, ..*tables };
    let machine = &mut Finisher { tables, log, end };
    let mut parser = Parser::new(machine, StartId(0), OnError::Recover);
    parser.stack = stack;
    parser.run(machine) == Progress::Accepted
}

/// A machine whose input has ended, and whose guards all hold.
struct Finisher<'t> {
    tables: &'t Tables<'t>,
    log: &'t mut Log,
    end: usize,
}

impl Reader for Finisher<'_> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        _: &mut Faults<Infallible>,
        _: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        Ok(Token::plain(Kind::END, Span { start: self.end, end: self.end }))
    }

    fn guard(
        &mut self,
        _: GuardId,
        _: &Frame<Infallible>,
        _: Ahead<Infallible, Infallible>,
    ) -> Result<Answer, NotYet> {
        Ok(Answer::Is(true))
    }

    fn quotable(&self) -> Quotable<'_> {
        Quotable::Tokens
    }
}

impl Sink<Infallible, Infallible> for Finisher<'_> {
    fn insert(&mut self, kind: Kind, span: Span) -> Result<(), Infallible> {
        // The stack's spans leave out the tokens of `%indent`, but a line end has a leaf with text.
        let at = self.log.spans.last().map_or(span.start, |last| span.start.max(last[1] as usize));
        self.log.insert(kind, Span { start: at, end: at });
        Ok(())
    }

    fn reduce(
        &mut self,
        id: ReductionId,
        _: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        Ok(self.log.reduce(self.tables, id))
    }
}

impl<'t> Machine<'t> for Finisher<'t> {
    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn names(&self) -> &'t [&'static str] {
        &[]
    }

    fn log(&mut self) -> Option<&mut Log> {
        Some(self.log)
    }
}

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// Leaves an empty stack in its place.
    fn take_stack(&mut self, tables: &Tables) -> Stack {
        let empty = Stack::new(tables, self.stack.state_at(0), 0);
        core::mem::replace(&mut self.stack, empty)
    }
}
