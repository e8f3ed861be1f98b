//! Lets a caller make up a list of tokens while the parser reads it, so that the parser can decide
//! the contests of the lexer for pieces of text that stand alone.

use std::convert::Infallible;

use msta_runtime::Span;
use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::driver::{OnError, Parser};
use msta_runtime::error::Quotable;
use msta_runtime::ids::{Kind, ReductionId, StartId};
use msta_runtime::input::Lexer;
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};

use super::Interpreter;
use super::automata::{Automata, with_automata};
use crate::grammar::TokenId;
use crate::pipeline::Compiled;
use crate::semantics::LexemeId;

/// Decides contests for the place after the tokens so far.
pub struct Referee<'a, 'j> {
    automata: &'a Automata<'a>,
    judge: &'a mut Judge<'j>,
}

impl Referee<'_, '_> {
    /// The lexeme of `mode` that wins at the start of `text`, and the length of its match. It is
    /// `None` if nothing competes, or if no pattern of the mode has a condition.
    pub fn winner(&mut self, mode: usize, text: &str) -> Option<(LexemeId, usize)> {
        let rivals = self.automata.modes[mode].rivals.as_ref()?;
        let (tables, faults) = (&self.automata.tables, &mut Faults::<Infallible>::new());
        let mut lexer = Lexer::new(text.as_bytes());
        let won = lexer.contest::<(), _>(tables, rivals, self.judge, &mut |_, _| true, faults);
        won.ok().map(|(lexeme, end)| (LexemeId::new(lexeme.index()), end))
    }
}

type NextToken<'f> = dyn FnMut(&mut Referee) -> Option<TokenId> + 'f;

impl Interpreter<'_> {
    /// Calls `next` until it has no more tokens. After an error, every pattern competes.
    pub fn gather_tokens(&self, compiled: &Compiled, start: usize, next: &mut NextToken) {
        with_automata(compiled, &self.packed, |mut automata| {
            // The pieces of text are on no line, and no token is judged a second time.
            (automata.tables.layout, automata.tables.recovery) = (None, None);
            let mut machine = Gatherer { automata: &automata, next, count: 0, has_ended: false };
            Parser::new(&machine, StartId::new(start), OnError::Stop).run(&mut machine);
            while !machine.has_ended {
                machine.next_token(&mut Judge::default());
            }
        })
    }
}

struct Gatherer<'t, 'f> {
    automata: &'t Automata<'t>,
    next: &'t mut NextToken<'f>,
    count: usize,
    has_ended: bool,
}

impl Gatherer<'_, '_> {
    fn next_token(&mut self, judge: &mut Judge) -> Token<Infallible> {
        let token = (self.next)(&mut Referee { automata: self.automata, judge });
        let start = self.count;
        self.count += usize::from(token.is_some());
        self.has_ended = token.is_none();
        Token::plain(token.map_or(Kind::END, TokenId::kind), Span { start, end: self.count })
    }
}

impl Reader for Gatherer<'_, '_> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        _: &mut Faults<Infallible>,
        judge: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        Ok(self.next_token(judge))
    }

    fn quotable(&self) -> Quotable<'_> {
        Quotable::Tokens
    }
}

impl Sink<Infallible, Infallible> for Gatherer<'_, '_> {
    fn reduce(
        &mut self,
        id: ReductionId,
        _: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        Ok(self.automata.tables.reduction(id))
    }
}

impl<'t> Machine<'t> for Gatherer<'t, '_> {
    fn tables(&self) -> &'t Tables<'t> {
        &self.automata.tables
    }

    fn names(&self) -> &'t [&'static str] {
        &[]
    }
}
