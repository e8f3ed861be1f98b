//! What the driver needs from generated code: a [`Reader`] that makes tokens, and a [`Sink`] that
//! takes the shifts and reductions.
//!
//! One type implements both, because the actions of tokens and of rules share the user's struct.

use crate::action::{Frame, Interrupt};
use crate::cursor::Cursor;
use crate::error::cause::UserTraits;
use crate::error::{Error, Fault, Quotable, Symbol};
use crate::ids::{GuardId, Kind, LexemeId, ReductionId, StackId};
use crate::input::{LexerView, Rewind};
use crate::source::guard::{Ahead, Answer};
use crate::source::judge::Judge;
use crate::span::Span;
use crate::tables::{Reduction, Tables};
use crate::token::{Faults, NotYet, Token};
use crate::tree::Log;

/// Makes tokens of the input.
pub trait Reader {
    /// What a token carries from when it is scanned to when it is shifted.
    type Value;
    /// What actions fail with.
    type Error;

    /// The next token. It is not called again once it has given the end.
    fn scan(
        &mut self,
        faults: &mut Faults<Self::Error>,
        judge: &mut Judge,
    ) -> Result<Token<Self::Value>, NotYet>;

    /// The same as `scan`, but never inlined. All callers but the tight loops use this one, so that
    /// they share one copy of the lexer.
    #[inline(never)]
    fn scan_ahead(
        &mut self,
        faults: &mut Faults<Self::Error>,
        judge: &mut Judge,
    ) -> Result<Token<Self::Value>, NotYet> {
        self.scan(faults, judge)
    }

    /// Runs a guard. The symbols of its alternative are on top of `frame`. Any tokens that it has
    /// to scan join the queue.
    fn guard(
        &mut self,
        _guard: GuardId,
        _frame: &Frame<'_, Self::Error>,
        _ahead: Ahead<'_, Self::Value, Self::Error>,
    ) -> Result<Answer, NotYet> {
        Ok(Answer::Is(false))
    }

    /// Turns a soft keyword into a token of the kind that it falls back to.
    ///
    /// If the result is longer than the keyword, the next scan starts after it, even if tokens
    /// beyond the keyword had been scanned.
    fn fall_back(
        &mut self,
        keyword: Token<Self::Value>,
        fallback: Kind,
    ) -> Result<Token<Self::Value>, Fault<Self::Error>> {
        Ok(Token::plain(fallback, keyword.span))
    }

    /// Makes a token of this `kind` from text that has been scanned before, by the action of
    /// `lexeme`. If the action lengthens it, the next scan starts after it.
    fn count_as(
        &mut self,
        kind: Kind,
        _lexeme: LexemeId,
        span: Span,
    ) -> Result<Token<Self::Value>, Fault<Self::Error>> {
        Ok(Token::plain(kind, span))
    }

    /// Makes the next scan start at `position`, where a token starts that was left unjudged.
    fn go_back(&mut self, _position: usize) {}

    /// Follows `go_back` if that token has begun a line of `%indent`, and undoes this too.
    fn unbegin_line(&mut self) {}

    /// The input, for an error to quote.
    fn quotable(&self) -> Quotable<'_>;

    /// The generated lexer, if there is one, for an error to consult.
    fn lexer(&self) -> Option<LexerView<'_>> {
        None
    }

    /// The generated lexer, if there is one, for a repair to put back.
    fn rewind(&mut self) -> Option<&mut dyn Rewind> {
        None
    }
}

/// Takes each step of the parse, in order. The sink of generated code keeps the values and runs the
/// actions. A method that a sink leaves out costs nothing.
pub trait Sink<V, E> {
    /// The token is about to be shifted, and the sink takes its value. If that fails, the token is
    /// not shifted, and counts as invalid.
    #[inline(always)]
    fn shift(&mut self, token: &mut Token<V>) -> Result<(), E> {
        token.value = None;
        Ok(())
    }

    /// A token or a rule that a repair has inserted is about to be shifted, and the sink makes its
    /// value. If that fails, the parse ends.
    fn insert(&mut self, _kind: Kind, _span: Span) -> Result<(), E> {
        Ok(())
    }

    /// The symbols of a reduction are on top of the stack. Returns the reduction's entry in the
    /// tables.
    ///
    /// Generated code returns that as a constant. Once the processor has predicted the jump to the
    /// actions, it can then go on without waiting for the table, which saves a third of the time.
    fn reduce(&mut self, id: ReductionId, frame: &mut Frame<'_, E>)
    -> Result<Reduction, Interrupt>;

    /// An error has been reported.
    fn report(&mut self, _span: Span) {}

    /// A symbol has been given up. Its value is on top of `stack`.
    fn pop(&mut self, _stack: StackId) {}

    /// A token has been passed over, by recovery or by `yy.clearin()`.
    fn skip(&mut self, _kind: Kind, _span: Span) {}

    /// `error` has been shifted. Its value is there at least if an action reads it.
    fn shift_error(&mut self, _error: Option<&Error<E>>, _span: Span) {}

    /// The end of the input has been accepted.
    fn accept(&mut self) {}
}

/// A grammar's tables, with a reader and a sink for one parse.
pub trait Machine<'t>: Reader + Sink<Self::Value, Self::Error> {
    /// Whether [`Machine::advance`] is to be used.
    const HAS_DIRECT_CODE: bool = false;

    /// In generated code this is a constant, so that the driver is compiled for these tables alone.
    fn tables(&self) -> &'t Tables<'t>;

    /// What a message calls each kind of token.
    fn names(&self) -> &'t [&'static str];

    /// What an edit calls each kind that it can insert.
    fn symbols(&self) -> &'t [Symbol] {
        &[]
    }

    /// The text of each `%describe`.
    fn descriptions(&self) -> &'t [&'static str] {
        &[]
    }

    /// The log of the steps so far, if the machine builds a tree.
    #[inline(always)]
    fn log(&mut self) -> Option<&mut Log> {
        None
    }

    /// Returns an action's error as the source of an [`Error`], as far as its type allows that.
    fn cause(_error: &Self::Error) -> UserTraits<'_> {
        UserTraits::default()
    }

    /// Runs direct code, which does all that `token` calls for, up to where the next token is
    /// needed. It does the sink's work itself.
    fn advance(
        &mut self,
        _cursor: &mut Cursor<'_, Self::Error>,
        _token: &mut Token<Self::Value>,
    ) -> Exit {
        Exit::Unusual
    }
}

/// Why direct code returns. All values are then on their stacks.
pub enum Exit {
    /// It has shifted the token, and needs the next.
    Shifted,
    Accepted,
    /// An action of this reduction has interrupted it.
    Interrupted(ReductionId),
    /// The next step is left to the tables.
    Unusual,
}
