//! A machine that reads text or bytes through the runtime's lexer, and records the tree.
//!
//! It makes the calls that a generated `scan` makes, in the same order, and leaves out the actions.

use std::convert::Infallible;

use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::driver::OnError;
use msta_runtime::error::Quotable;
use msta_runtime::ids::{Kind, ReductionId, StackId};
use msta_runtime::input::{Lexer, LexerView, Matched, Rewind, Slice};
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::scanner::Regular;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};
use msta_runtime::{Error, Span, Symbol};

use super::automata::{Automata, CONTEST, NO_MATCH, with_automata};
use super::tree::{Parsed, TreeBuilder, parse};
use super::{Interpreter, Wording};
use crate::grammar::TokenId;
use crate::mode_lexers::mode_change;
use crate::pipeline::Compiled;
use crate::semantics::LexemeId;

impl Interpreter<'_> {
    /// `compiled` is this grammar, with no error. Its input must be of the type `I`.
    pub fn parse_text<I: Slice + ?Sized>(
        &self,
        compiled: &Compiled,
        start: usize,
        input: &I,
        on_error: OnError,
    ) -> Parsed {
        let wording = Wording::new(self.grammar);
        with_automata(compiled, &self.packed, |automata| {
            let machine = TextMachine {
                compiled,
                automata: &automata,
                regular: compiled.regular.as_ref().map(|regular| regular.encoded.borrowed()),
                wording: &wording,
                lexer: Lexer::new(input),
                builder: TreeBuilder::new(self.grammar, &self.packed),
            };
            parse(machine, start, on_error, |machine| machine.builder)
        })
    }
}

struct TextMachine<'t, I: ?Sized> {
    compiled: &'t Compiled,
    automata: &'t Automata<'t>,
    /// In a scanner grammar, what gives each character its class.
    regular: Option<Regular<'t>>,
    wording: &'t Wording,
    lexer: Lexer<'t, I>,
    builder: TreeBuilder<'t>,
}

impl<I: Slice + ?Sized> TextMachine<'_, I> {
    fn scan_with_layout(
        &mut self,
        faults: &mut Faults<Infallible>,
        judge: &mut Judge,
    ) -> Token<Infallible> {
        let tables = &self.automata.tables;
        loop {
            if let Some(mark) = self.lexer.owed(tables, faults) {
                return mark;
            }
            let token = self.scan_by_patterns(faults, judge);
            if let Some(token) = self.lexer.lay_out(tables, token) {
                return token;
            }
        }
    }

    /// Passes over skipped text, and returns the next token as it is before `%indent` has its say.
    fn scan_by_patterns(
        &mut self,
        faults: &mut Faults<Infallible>,
        judge: &mut Judge,
    ) -> Token<Infallible> {
        let tables = &self.automata.tables;
        let line_end = tables.layout.map(|layout| layout.line_end);
        loop {
            let start = self.lexer.position;
            let (matched, end) = match self.winner(faults, judge) {
                Ok(winner) => winner,
                Err(token) => return token,
            };
            let is_blank = matched.is_some_and(|it| it.kind.is_none() || it.kind == line_end);
            if !is_blank && let Some(mark) = self.lexer.begin_line(tables, start, faults) {
                return mark;
            }
            let Some(Matched { kind, change }) = matched else {
                return self.lexer.unmatched(tables, faults);
            };
            let span = Span { start, end };
            self.lexer.position = end;
            if let Err(fault) = self.lexer.change_mode(tables, change, span) {
                return Token::invalid(fault, tables, faults);
            }
            if let Some(kind) = kind {
                return Token::plain(kind, span);
            }
        }
    }

    /// The match that wins at the position, if any does, and its end. A contest may give the next
    /// token instead.
    fn winner(
        &mut self,
        faults: &mut Faults<Infallible>,
        judge: &mut Judge,
    ) -> Result<(Option<Matched>, usize), Token<Infallible>> {
        let (lexer, tables) = (&mut self.lexer, &self.automata.tables);
        let (mode, start) = (&self.automata.modes[lexer.mode.index()], lexer.position);
        let (outcome, end) = mode
            .matcher
            .longest_match_noting(lexer.input.bytes(), start, |at| lexer.note_cut_off(start, at));
        match (outcome, &mode.rivals) {
            (NO_MATCH, _) => Ok((None, end)),
            (CONTEST, Some(rivals)) => {
                let (id, end) = lexer.contest(tables, rivals, judge, &mut |_, _| true, faults)?;
                let lexeme = &self.compiled.semantics.lexemes[LexemeId::new(id.index())];
                let (kind, change) = (lexeme.token.map(TokenId::kind), mode_change(lexeme));
                Ok((Some(Matched { kind, change }), end))
            }
            _ => Ok((Some(mode.lexemes[usize::from(outcome)].matched), end)),
        }
    }
}

impl<I: Slice + ?Sized> Reader for TextMachine<'_, I> {
    type Value = Infallible;
    type Error = Infallible;

    fn scan(
        &mut self,
        faults: &mut Faults<Infallible>,
        judge: &mut Judge,
    ) -> Result<Token<Infallible>, NotYet> {
        if let Some(regular) = &self.regular {
            return Ok(self.lexer.character(regular));
        }
        if !self.automata.tables.keeps_bookmarks() {
            return Ok(self.scan_with_layout(faults, judge));
        }
        let bookmark = self.lexer.start_scan(self.tables(), judge);
        Ok(self.scan_with_layout(faults, judge).scanned_from(bookmark))
    }

    fn go_back(&mut self, position: usize) {
        self.lexer.go_back(position);
    }

    fn unbegin_line(&mut self) {
        self.lexer.unbegin_line();
    }

    fn quotable(&self) -> Quotable<'_> {
        self.lexer.input.quotable()
    }

    fn lexer(&self) -> Option<LexerView<'_>> {
        self.regular.is_none().then(|| self.lexer.view(self.automata.patterns))
    }

    fn rewind(&mut self) -> Option<&mut dyn Rewind> {
        let is_needed = self.compiled.grammar.repairs();
        is_needed.then_some(&mut self.lexer)
    }
}

impl<I: ?Sized> Sink<Infallible, Infallible> for TextMachine<'_, I> {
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
        Ok(self.automata.tables.reduction(id))
    }

    fn pop(&mut self, _: StackId) {
        self.builder.pop();
    }

    fn shift_error(&mut self, _: Option<&Error<Infallible>>, span: Span) {
        self.builder.shift_error(span);
    }
}

impl<'t, I: Slice + ?Sized> Machine<'t> for TextMachine<'t, I> {
    fn tables(&self) -> &'t Tables<'t> {
        &self.automata.tables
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
