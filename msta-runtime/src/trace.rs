//! `%trace`: a machine that prints each step, and then hands it to the machine inside it.

use alloc::collections::VecDeque;
use core::fmt;

use crate::action::{Frame, Interrupt};
use crate::error::cause::UserTraits;
use crate::error::{Error, Fault, Quotable, Symbol};
use crate::ids::{GuardId, Kind, LexemeId, ReductionId, StackId};
use crate::input::{LexerView, Rewind};
use crate::machine::{Machine, Reader, Sink};
use crate::scanner::Scanner;
use crate::source::guard::{Ahead, Answer};
use crate::source::judge::Judge;
use crate::span::Span;
use crate::tables::scanner::Regular;
use crate::tables::{Reduction, Tables};
use crate::token::{Faults, NotYet, Token};

pub struct Traced<M> {
    pub machine: M,
    /// Prints a line. Generated code supplies it, because this crate does not have `std`.
    pub print: Option<fn(fmt::Arguments)>,
    /// Each kind of token and each reduction, as the grammar spells it.
    pub tokens: &'static [&'static str],
    pub reductions: &'static [&'static str],
}

impl<M> Traced<M> {
    fn line(&self, line: fmt::Arguments) {
        if let Some(print) = self.print {
            print(line);
        }
    }

    fn token_line(&self, verb: &str, kind: Kind, Span { start, end }: Span) {
        let name = self.tokens.get(kind.index()).unwrap_or(&"an invalid token");
        self.line(format_args!("{verb} {name} at {start}..{end}"));
    }
}

impl<V, E, M: Sink<V, E>> Sink<V, E> for Traced<M> {
    fn shift(&mut self, token: &mut Token<V>) -> Result<(), E> {
        self.token_line("shift", token.kind, token.span);
        self.machine.shift(token)
    }

    fn insert(&mut self, kind: Kind, span: Span) -> Result<(), E> {
        self.token_line("insert", kind, span);
        self.machine.insert(kind, span)
    }

    fn reduce(&mut self, id: ReductionId, frame: &mut Frame<E>) -> Result<Reduction, Interrupt> {
        self.line(format_args!("reduce {}", self.reductions[id.index()]));
        self.machine.reduce(id, frame)
    }

    fn report(&mut self, span: Span) {
        self.line(format_args!("error at {}..{}", span.start, span.end));
        self.machine.report(span);
    }

    fn pop(&mut self, stack: StackId) {
        self.line(format_args!("pop"));
        self.machine.pop(stack);
    }

    fn skip(&mut self, kind: Kind, span: Span) {
        self.token_line("skip", kind, span);
        self.machine.skip(kind, span);
    }

    fn shift_error(&mut self, error: Option<&Error<E>>, span: Span) {
        self.token_line("shift", Kind::ERROR, span);
        self.machine.shift_error(error, span);
    }

    fn accept(&mut self) {
        self.line(format_args!("accept"));
        self.machine.accept();
    }
}

impl<M: Reader> Reader for Traced<M> {
    type Value = M::Value;
    type Error = M::Error;

    fn scan(
        &mut self,
        faults: &mut Faults<M::Error>,
        judge: &mut Judge,
    ) -> Result<Token<M::Value>, NotYet> {
        self.machine.scan_ahead(faults, judge)
    }

    fn guard(
        &mut self,
        guard: GuardId,
        frame: &Frame<M::Error>,
        ahead: Ahead<M::Value, M::Error>,
    ) -> Result<Answer, NotYet> {
        self.machine.guard(guard, frame, ahead)
    }

    fn fall_back(
        &mut self,
        keyword: Token<M::Value>,
        fallback: Kind,
    ) -> Result<Token<M::Value>, Fault<M::Error>> {
        self.machine.fall_back(keyword, fallback)
    }

    fn count_as(
        &mut self,
        kind: Kind,
        lexeme: LexemeId,
        span: Span,
    ) -> Result<Token<M::Value>, Fault<M::Error>> {
        self.machine.count_as(kind, lexeme, span)
    }

    fn go_back(&mut self, position: usize) {
        self.machine.go_back(position);
    }

    fn unbegin_line(&mut self) {
        self.machine.unbegin_line();
    }

    fn quotable(&self) -> Quotable<'_> {
        self.machine.quotable()
    }

    fn lexer(&self) -> Option<LexerView<'_>> {
        self.machine.lexer()
    }

    fn rewind(&mut self) -> Option<&mut dyn Rewind> {
        self.machine.rewind()
    }
}

impl<'t, M: Machine<'t>> Machine<'t> for Traced<M> {
    #[inline(always)]
    fn tables(&self) -> &'t Tables<'t> {
        self.machine.tables()
    }

    fn names(&self) -> &'t [&'static str] {
        self.machine.names()
    }

    fn symbols(&self) -> &'t [Symbol] {
        self.machine.symbols()
    }

    fn descriptions(&self) -> &'t [&'static str] {
        self.machine.descriptions()
    }

    fn cause(error: &M::Error) -> UserTraits<'_> {
        M::cause(error)
    }
}

impl<'t, M: Scanner<'t>> Scanner<'t> for Traced<M> {
    type Token = M::Token;

    fn regular(&self) -> &'t Regular<'t> {
        self.machine.regular()
    }

    fn bytes(&self) -> &'t [u8] {
        self.machine.bytes()
    }

    fn position(&mut self) -> &mut usize {
        self.machine.position()
    }

    fn emitted(&mut self) -> &mut VecDeque<(M::Token, Span)> {
        self.machine.emitted()
    }
}
