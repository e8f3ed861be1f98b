//! What an action sees of the parser: the spans of its symbols, and `yy`.

use alloc::collections::VecDeque;

use crate::ids::{Code, Kind, StackId};
use crate::input::Slice;
use crate::lookahead::Place;
use crate::span::Span;
use crate::tables::Tables;

/// Where a symbol on the stack starts, and where the input before it ends.
///
/// A symbol ends where the next one's `before` says, or if it is on top, where the last token
/// ended. So a reduction writes no span at all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bound {
    pub before: usize,
    pub start: usize,
}

impl Bound {
    /// The start of a symbol that has no token.
    pub const NO_START: usize = usize::MAX;
    /// An inserted token has no start either. It has this plus its kind in that place, so that an
    /// action can be given its spelling.
    const INSERTED: usize = Self::NO_START - (1 << u16::BITS);

    pub fn inserted(kind: Kind, before: usize) -> Bound {
        Bound { before, start: Self::INSERTED + kind.index() }
    }

    #[inline(always)]
    pub fn has_start(self) -> bool {
        self.start < Self::INSERTED
    }

    /// The bound of a symbol that has no token, after input that ends at `before`.
    #[inline(always)]
    pub fn empty(tables: &Tables, before: usize) -> Bound {
        Bound {
            before,
            start: if tables.terminals.leave_no_gaps() { before } else { Self::NO_START },
        }
    }
}

/// The start of the first of these symbols that has a token.
#[inline]
pub(crate) fn first_start(bounds: &[Bound]) -> usize {
    bounds.iter().find(|bound| bound.has_start()).map_or(Bound::NO_START, |bound| bound.start)
}

/// An action has failed, or has asked for something that the driver's tight loop does not do.
pub struct Interrupt;

/// What actions and the driver tell each other.
pub(crate) struct Control<E> {
    /// Errors go unreported until this many tokens have been shifted.
    pub quiet_until: usize,
    pub error_count: usize,
    /// Set by `yy.deeper_error_try()`.
    pub goes_deeper: bool,
    /// Set by `yy.clearin()`.
    pub discards_token: bool,
    /// Set once the value of `yy.accept` is on its stack.
    pub accepts: bool,
    /// Set by `yy.error`: if the action now fails, the parser recovers.
    pub recovers_from_failure: bool,
    pub failure: Option<(E, Span)>,
}

impl<E> Default for Control<E> {
    fn default() -> Self {
        Control {
            quiet_until: 0,
            error_count: 0,
            goes_deeper: false,
            discards_token: false,
            accepts: false,
            recovers_from_failure: false,
            failure: None,
        }
    }
}

/// The stack during a reduction. Positions count from the production's first symbol.
pub struct Frame<'f, E> {
    pub(crate) states: &'f [Code],
    pub(crate) bounds: &'f [Bound],
    /// The number of symbols on the stack, those of the production included.
    pub(crate) depth: usize,
    pub(crate) top: Code,
    pub(crate) last_end: usize,
    pub(crate) shifted: usize,
    pub(crate) control: &'f mut Control<E>,
}

impl<E> Frame<'_, E> {
    /// The span from position `start` up to position `end`, in a production of `length` symbols.
    #[inline(always)]
    pub fn span(&self, start: isize, end: isize, length: isize) -> Span {
        let (first, after) = (self.slot(start, length), self.slot(end, length));
        let to = if end == length { self.last_end } else { self.bounds[after].before };
        let mut from = if start == end { to } else { self.bounds[first].start };
        if end - start > 1 && !self.bounds[first].has_start() {
            from = first_start(&self.bounds[first..after]);
        }
        Span { start: from.min(to), end: to }
    }

    /// The index of the kind of the token at `position`, if a repair has inserted it.
    #[inline(always)]
    pub fn inserted(&self, position: isize, length: isize) -> Option<usize> {
        let start = self.bounds[self.slot(position, length)].start;
        (Bound::INSERTED..Bound::NO_START).contains(&start).then(|| start - Bound::INSERTED)
    }

    #[inline(always)]
    fn slot(&self, position: isize, length: isize) -> usize {
        self.depth.wrapping_add_signed(position - length)
    }

    /// The stack, as a place to look ahead from.
    #[inline(always)]
    pub(crate) fn place<'p>(&'p self, tables: &'p Tables<'p>) -> Place<'p> {
        Place::new(tables, &self.states[..self.depth], self.top)
    }

    /// How many values of stack `stack` lie between the negative `position` and the production.
    #[inline]
    pub fn values_between(
        &self,
        tables: &Tables,
        position: isize,
        length: isize,
        stack: StackId,
    ) -> usize {
        // A slot holds the state under its symbol, so the symbol's own state is in the next.
        let own_state = |position: isize| {
            if position + 1 == length {
                self.top
            } else {
                self.states[self.slot(position + 1, length)]
            }
        };
        (position + 1..0).filter(|&between| tables.value_stack(own_state(between)) == stack).count()
    }

    /// The `yy` of an action over `span`. The value of `yy.accept` goes into `accepted`.
    #[inline(always)]
    pub fn yy<'y, 'input, I: ?Sized, S, O>(
        &'y mut self,
        input: &'input I,
        span: Span,
        output: O,
        accepted: &'y mut Option<S>,
    ) -> Yy<'y, 'input, I, S, O, E> {
        Yy { input, span, shifted: self.shifted, control: self.control, output, accepted }
    }

    #[cold]
    pub fn fail(&mut self, error: E, span: Span) -> Interrupt {
        self.control.failure = Some((error, span));
        Interrupt
    }

    /// Ends the parse. The value that `yy.accept` was given is on top of its stack.
    #[cold]
    pub fn accept(&mut self) -> Interrupt {
        self.control.accepts = true;
        Interrupt
    }

    /// An action has returned a value, so it threw away the result of any `yy.error` that it
    /// called.
    #[inline(always)]
    pub fn succeed(&mut self) {
        self.control.recovers_from_failure = false;
    }

    /// Ends a reduction whose actions may have called `yy.clearin()`.
    #[inline(always)]
    pub fn finish(&mut self) -> Result<(), Interrupt> {
        if self.control.discards_token { Err(Interrupt) } else { Ok(()) }
    }
}

/// The `yy` of an action. `I` is the input, `S` is what the parse yields, and `O` is where a
/// scanner's tokens go.
pub struct Yy<'y, 'input, I: ?Sized, S, O, E> {
    input: &'input I,
    span: Span,
    shifted: usize,
    control: &'y mut Control<E>,
    output: O,
    accepted: &'y mut Option<S>,
}

impl<'input, I: Slice + ?Sized, S, O, E> Yy<'_, 'input, I, S, O, E> {
    /// The source text of the alternative.
    #[inline(always)]
    pub fn text(&self) -> &'input I {
        self.input.cut(self.span)
    }

    /// The source text of `span`.
    ///
    /// # Panics
    /// As indexing does, if the span is not a part of the input.
    #[inline(always)]
    pub fn slice(&self, span: impl Into<Span>) -> &'input I {
        self.input.cut(span.into())
    }
}

impl<I: ?Sized, S, T, E> Yy<'_, '_, I, S, &mut VecDeque<(T, Span)>, E> {
    /// Yields `token`, with the span of the alternative.
    #[inline(always)]
    pub fn emit(&mut self, token: T) {
        self.output.push_back((token, self.span));
    }
}

impl<I: ?Sized, S, O, E> Yy<'_, '_, I, S, O, E> {
    /// Records `error` and starts recovery. Write `return yy.error(…)`.
    pub fn error<T, X: Into<E>>(&mut self, error: X) -> Result<T, E> {
        self.control.recovers_from_failure = true;
        Err(error.into())
    }

    /// Ends the parse with `value` when this action returns.
    pub fn accept(&mut self, value: S) {
        *self.accepted = Some(value);
    }

    /// Ends recovery, so that the next error is reported.
    pub fn errok(&mut self) {
        self.control.quiet_until = 0;
    }

    /// Discards the next token, if it has been read.
    pub fn clearin(&mut self) {
        self.control.discards_token = true;
    }

    /// Whether too few tokens have been shifted since an error for another to be reported.
    pub fn recovering(&self) -> bool {
        self.shifted < self.control.quiet_until
    }

    /// The number of errors reported so far.
    pub fn error_count(&self) -> usize {
        self.control.error_count
    }

    /// Under `%recovery local`: if this recovery fails, try next an `error` rule that lies further
    /// out.
    pub fn deeper_error_try(&mut self) {
        self.control.goes_deeper = true;
    }
}

/// Runs an action that may `return`. Clippy would warn of a closure that is called in place.
#[inline(always)]
pub fn attempt<T, E>(action: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    action()
}
