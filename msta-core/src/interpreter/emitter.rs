//! A machine for a scanner grammar, in which each action emits its own production.

use std::collections::VecDeque;
use std::convert::Infallible;

use msta_runtime::Span;
use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::error::Quotable;
use msta_runtime::ids::ReductionId;
use msta_runtime::input::Lexer;
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::scanner::Scanner;
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::scanner::Regular;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};

use crate::grammar::ProductionId;
use crate::tables::Packed;

/// What an action emits: its production, with the span of its first symbol.
pub type Emitted = (ProductionId, Span);

pub(super) struct Emitter<'t> {
    packed: &'t Packed,
    tables: &'t Tables<'t>,
    regular: &'t Regular<'t>,
    lexer: Lexer<'t, str>,
    emitted: VecDeque<(Emitted, Span)>,
}

impl<'t> Emitter<'t> {
    pub fn new(
        packed: &'t Packed,
        tables: &'t Tables<'t>,
        regular: &'t Regular<'t>,
        text: &'t str,
    ) -> Self {
        Emitter { packed, tables, regular, lexer: Lexer::new(text), emitted: VecDeque::new() }
    }
}

impl Reader for Emitter<'_> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        _: &mut Faults<Infallible>,
        _: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        Ok(self.lexer.character(self.regular))
    }

    fn quotable(&self) -> Quotable<'_> {
        Quotable::Text(self.lexer.input)
    }
}

impl Sink<Infallible, Infallible> for Emitter<'_> {
    fn reduce(
        &mut self,
        id: ReductionId,
        frame: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        let reduction = self.packed.reductions[id.index()];
        if let Some(production) = reduction.routine.and(reduction.production) {
            let length = reduction.length.into();
            let (first, whole) =
                (frame.span(0, 1.min(length), length), frame.span(0, length, length));
            self.emitted.push_back(((production, first), whole));
        }
        Ok(self.tables.reduction(id))
    }
}

impl<'t> Machine<'t> for Emitter<'t> {
    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn names(&self) -> &'t [&'static str] {
        &[]
    }
}

impl<'t> Scanner<'t> for Emitter<'t> {
    type Token = Emitted;

    fn regular(&self) -> &'t Regular<'t> {
        self.regular
    }

    fn bytes(&self) -> &'t [u8] {
        self.lexer.input.as_bytes()
    }

    fn position(&mut self) -> &mut usize {
        &mut self.lexer.position
    }

    fn emitted(&mut self) -> &mut VecDeque<(Self::Token, Span)> {
        &mut self.emitted
    }
}
