//! A machine that reads a list of tokens, and whose sink records what the parser does.

use std::convert::Infallible;

use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::error::Quotable;
use msta_runtime::ids::{Kind, ReductionId, StackId};
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};
use msta_runtime::{Error, Span};

use crate::grammar::{ProductionId, TokenId};
use crate::tables::Packed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseEvent {
    /// Recovery shifts [`TokenId::ERROR`], and a `$end` in a rule is [`TokenId::END`]. A token that
    /// a repair has inserted is shifted like any other.
    Shift(TokenId),
    Reduce(ProductionId),
    /// Recovery passes over the token with this index.
    Skip(usize),
    /// Recovery takes a symbol off the stack.
    Pop,
}

pub(super) struct Recorder<'t> {
    packed: &'t Packed,
    tables: &'t Tables<'t>,
    tokens: &'t [TokenId],
    next: usize,
    /// How many tokens the parser may have so far.
    pub arrived: usize,
    pub events: Vec<ParseEvent>,
}

impl<'t> Recorder<'t> {
    pub fn new(packed: &'t Packed, tables: &'t Tables<'t>, tokens: &'t [TokenId]) -> Self {
        Recorder { packed, tables, tokens, next: 0, arrived: 0, events: Vec::new() }
    }
}

impl Reader for Recorder<'_> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        _: &mut Faults<Infallible>,
        _: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        let start = self.next;
        if start >= self.arrived {
            return Err(NotYet);
        }
        self.next = self.tokens.len().min(start + 1);
        let kind = self.tokens.get(start).map_or(Kind::END, |token| token.kind());
        Ok(Token::plain(kind, Span { start, end: self.next }))
    }

    fn quotable(&self) -> Quotable<'_> {
        Quotable::Tokens
    }
}

impl Sink<Infallible, Infallible> for Recorder<'_> {
    fn shift(&mut self, token: &mut Token<Infallible>) -> Result<(), Infallible> {
        self.events.push(ParseEvent::Shift(TokenId::new(token.kind.index())));
        Ok(())
    }

    fn reduce(
        &mut self,
        id: ReductionId,
        _: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        let reduction = self.packed.reductions[id.index()];
        self.events.extend(reduction.routine.and(reduction.production).map(ParseEvent::Reduce));
        self.events.extend(self.packed.passes_end(id).then_some(ParseEvent::Shift(TokenId::END)));
        Ok(self.tables.reduction(id))
    }

    fn insert(&mut self, kind: Kind, _: Span) -> Result<(), Infallible> {
        self.events.push(ParseEvent::Shift(TokenId::new(kind.index())));
        Ok(())
    }

    fn pop(&mut self, _: StackId) {
        self.events.push(ParseEvent::Pop);
    }

    fn skip(&mut self, _: Kind, span: Span) {
        self.events.push(ParseEvent::Skip(span.start));
    }

    fn shift_error(&mut self, _: Option<&Error<Infallible>>, _: Span) {
        self.events.push(ParseEvent::Shift(TokenId::ERROR));
    }
}

impl<'t> Machine<'t> for Recorder<'t> {
    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn names(&self) -> &'t [&'static str] {
        &[]
    }
}
