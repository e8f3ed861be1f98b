//! A machine that reads tokens which the user has written out as words, and records the tree.

use std::convert::Infallible;

use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::driver::OnError;
use msta_runtime::error::Quotable;
use msta_runtime::ids::{Kind, ReductionId, StackId};
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};
use msta_runtime::{Error, Span, Symbol};

use super::tree::{Parsed, TreeBuilder, parse};
use super::{Interpreter, Wording};
use crate::grammar::TokenId;

impl Interpreter<'_> {
    /// Parses `words`, each of which is a token with its place in `text`. Errors quote that text.
    pub fn parse_words(
        &self,
        wording: &Wording,
        start: usize,
        text: &str,
        words: &[(TokenId, Span)],
        on_error: OnError,
    ) -> Parsed {
        // There is no lexer to count lines, to change its mode, or to scan a word again.
        let tables = Tables {
            layout: None,
            has_contextual: false,
            insertion_modes: &[],
            ..self.packed.tables()
        };
        let builder = TreeBuilder::new(self.grammar, &self.packed);
        let machine = WordMachine { tables: &tables, wording, text, words: words.iter(), builder };
        parse(machine, start, on_error, |machine| machine.builder)
    }
}

struct WordMachine<'t> {
    tables: &'t Tables<'t>,
    wording: &'t Wording,
    text: &'t str,
    words: std::slice::Iter<'t, (TokenId, Span)>,
    builder: TreeBuilder<'t>,
}

impl Reader for WordMachine<'_> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        _: &mut Faults<Infallible>,
        _: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        let end = (TokenId::END, Span { start: self.text.len(), end: self.text.len() });
        let (token, span) = self.words.next().copied().unwrap_or(end);
        Ok(Token::plain(token.kind(), span))
    }

    fn quotable(&self) -> Quotable<'_> {
        Quotable::Text(self.text)
    }
}

impl Sink<Infallible, Infallible> for WordMachine<'_> {
    fn shift(&mut self, token: &mut Token<Infallible>) -> Result<(), Infallible> {
        self.builder.shift(token.kind, token.span);
        Ok(())
    }

    fn insert(&mut self, kind: Kind, _: Span) -> Result<(), Infallible> {
        self.builder.insert(kind);
        Ok(())
    }

    fn reduce(
        &mut self,
        id: ReductionId,
        _: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        self.builder.reduce(id);
        Ok(self.tables.reduction(id))
    }

    fn pop(&mut self, _: StackId) {
        self.builder.pop();
    }

    fn shift_error(&mut self, _: Option<&Error<Infallible>>, span: Span) {
        self.builder.shift_error(span);
    }
}

impl<'t> Machine<'t> for WordMachine<'t> {
    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn names(&self) -> &'t [&'static str] {
        &self.wording.names
    }

    fn symbols(&self) -> &'t [Symbol] {
        &self.wording.symbols
    }

    fn descriptions(&self) -> &'t [&'static str] {
        &self.wording.descriptions
    }
}
