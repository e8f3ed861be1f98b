//! A machine that reads text or bytes through the runtime's lexer, and records the parse.
//!
//! It makes the calls that a generated `scan` makes, in the same order, and leaves out the actions.

use std::convert::Infallible;

use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::driver::{OnError, Parser};
use msta_runtime::error::Quotable;
use msta_runtime::ids::{ReductionId, StartId};
use msta_runtime::input::{Lexer, LexerView, Matched, Slice};
use msta_runtime::machine::{Machine, Reader, Sink};
use msta_runtime::source::judge::Judge;
use msta_runtime::tables::scanner::Regular;
use msta_runtime::tables::{Reduction, Tables};
use msta_runtime::token::{Faults, NotYet, Token};
use msta_runtime::{Error, Span};

use super::automata::{Automata, CONTEST, NO_MATCH, with_automata};
use super::recorder::record_reduction;
use super::{Interpreter, ParseEvent};
use crate::grammar::TokenId;
use crate::mode_lexers::mode_change;
use crate::pipeline::Compiled;
use crate::semantics::LexemeId;
use crate::tables::Packed;

/// The parse of some text or bytes.
#[derive(Default)]
pub struct ParsedText {
    pub steps: Vec<ParseEvent>,
    /// One for each token that was shifted, other than `$end`.
    pub spans: Vec<Span>,
}

impl Interpreter<'_> {
    /// Parses `input` up to its first error, which is the one that generated code would return.
    ///
    /// `compiled` is this grammar, with no error. Its input must be of the type `I`. Each call
    /// leaks the names of the tokens, because an [`Error`] holds them for good.
    pub fn parse_text<I: Slice + ?Sized>(
        &self,
        compiled: &Compiled,
        start: usize,
        input: &I,
    ) -> Result<ParsedText, Error<Infallible>> {
        let names: Vec<&'static str> =
            self.grammar.tokens.iter().map(|token| &*token.shown.clone().leak()).collect();
        with_automata(compiled, &self.packed, |automata| {
            let mut machine = TextMachine {
                compiled,
                packed: &self.packed,
                automata: &automata,
                regular: compiled.regular.as_ref().map(|regular| regular.encoded.borrowed()),
                names: &names,
                lexer: Lexer::new(input),
                parsed: ParsedText::default(),
            };
            let mut parser = Parser::new(&machine, StartId::new(start), OnError::Stop);
            parser.run(&mut machine);
            parser.take_errors().pop().map_or(Ok(machine.parsed), Err)
        })
    }
}

struct TextMachine<'t, I: ?Sized> {
    compiled: &'t Compiled,
    packed: &'t Packed,
    automata: &'t Automata<'t>,
    /// In a scanner grammar, what gives each character its class.
    regular: Option<Regular<'t>>,
    names: &'t [&'static str],
    lexer: Lexer<'t, I>,
    parsed: ParsedText,
}

impl<I: Slice + ?Sized> TextMachine<'_, I> {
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
        let tables = &self.automata.tables;
        loop {
            if let Some(mark) = self.lexer.owed(tables, faults) {
                return Ok(mark);
            }
            let token = self.scan_by_patterns(faults, judge);
            if let Some(token) = self.lexer.lay_out(tables, token) {
                return Ok(token);
            }
        }
    }

    fn go_back(&mut self, position: usize) {
        self.lexer.go_back(position);
    }

    fn quotable(&self) -> Quotable<'_> {
        self.lexer.input.quotable()
    }

    fn lexer(&self) -> Option<LexerView<'_>> {
        self.regular.is_none().then(|| self.lexer.view(self.automata.patterns))
    }
}

impl<I: ?Sized> Sink<Infallible, Infallible> for TextMachine<'_, I> {
    fn shift(&mut self, token: &mut Token<Infallible>) -> Result<(), Infallible> {
        self.parsed.steps.push(ParseEvent::Shift(TokenId::new(token.kind.index())));
        self.parsed.spans.push(token.span);
        Ok(())
    }

    fn reduce(
        &mut self,
        id: ReductionId,
        _: &mut Frame<Infallible>,
    ) -> Result<Reduction, Interrupt> {
        record_reduction(self.packed, id, &mut self.parsed.steps);
        Ok(self.automata.tables.reduction(id))
    }
}

impl<'t, I: Slice + ?Sized> Machine<'t> for TextMachine<'t, I> {
    fn tables(&self) -> &'t Tables<'t> {
        &self.automata.tables
    }

    fn names(&self) -> &'t [&'static str] {
        self.names
    }
}
