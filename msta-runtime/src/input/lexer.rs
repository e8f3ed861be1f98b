//! The state of the generated lexer: its position, its modes and its layout.
//!
//! Generated code finds the longest match and runs the actions. It calls on this module to change
//! the mode, on `contest` where a pattern has a condition, and on `lines` under `%indent`.

use alloc::vec::Vec;

use super::layout::{Layout, Levels};
use super::lexeme::ModeChange;
use super::slice::Slice;
use super::view::{CutOff, LexerView, Switcher};
use crate::error::patterns::Patterns;
use crate::error::{Fault, Problem};
use crate::ids::{Kind, LexerState, ModeId};
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::scanner::Regular;
use crate::token::{Faults, Token};

pub struct Lexer<'input, I: ?Sized> {
    pub input: &'input I,
    pub position: usize,
    pub mode: ModeId,
    /// Each `%push` that is still open.
    pushed: Vec<Push>,
    /// Whether the input has ended inside a pushed mode, and that has been reported.
    is_unclosed: bool,
    pub(super) layout: Layout,
    pub(super) levels: Levels,
    /// What is needed to undo each change of mode or layout, if the lexer may have to go back.
    history: Vec<Snapshot>,
    /// Whether a token has been left unjudged, so that the lexer may have to go back to it.
    pub(super) has_left_open: bool,
    /// These two are kept for errors alone.
    last_switcher: Option<Switcher>,
    cut_offs: Vec<CutOff>,
}

#[derive(Clone, Copy)]
struct Push {
    /// The mode to return to.
    outer: ModeId,
    opener: Span,
}

/// The state of the lexer before one change.
struct Snapshot {
    /// Where the lexer was after the change.
    position: usize,
    layout: Layout,
    mode: ModeId,
    depth: usize,
    innermost: Option<Push>,
}

impl<'input, I: Slice + ?Sized> Lexer<'input, I> {
    #[inline]
    pub fn new(input: &'input I) -> Self {
        Lexer {
            input,
            position: input.quotable().start(),
            mode: ModeId::INITIAL,
            pushed: Vec::new(),
            is_unclosed: false,
            layout: Layout::new(input.quotable().start()),
            levels: Levels::default(),
            history: Vec::new(),
            has_left_open: false,
            last_switcher: None,
            cut_offs: Vec::new(),
        }
    }

    pub fn view<'a>(&'a self, modes: &'a [Patterns<'a>]) -> LexerView<'a> {
        LexerView {
            modes,
            bytes: self.input.bytes(),
            source: self.input.quotable(),
            cut_offs: &self.cut_offs,
            mode: self.mode,
            last_switcher: self.last_switcher,
        }
    }

    /// The matcher has read from `start` to the end of the input, and has come to a `state` that
    /// ends no match.
    #[cold]
    #[inline(never)]
    pub fn note_cut_off(&mut self, start: usize, state: u16) {
        self.cut_offs.push(CutOff { start, mode: self.mode, state: LexerState(state) });
    }

    /// The token where no pattern matches: the end, or one invalid character.
    #[cold]
    pub fn unmatched<V, E>(&mut self, tables: &Tables, faults: &mut Faults<E>) -> Token<V> {
        let span = Span { start: self.position, end: self.input.boundary(self.position + 1) };
        self.position = span.end;
        if span.start < span.end {
            return Token::invalid(Fault::invalid(span), tables, faults);
        }
        match self.pushed.last() {
            Some(push) if !self.is_unclosed => {
                self.is_unclosed = true;
                Token {
                    span,
                    ..Token::invalid(Fault::new(Problem::Unclosed, push.opener), tables, faults)
                }
            }
            _ => Token::plain(Kind::END, span),
        }
    }

    /// Changes the mode after the token at `span`, unless that would nest too deeply.
    #[inline(always)]
    pub fn change_mode<E>(
        &mut self,
        tables: &Tables,
        change: ModeChange,
        span: Span,
    ) -> Result<(), Fault<E>> {
        match change {
            ModeChange::Stay => return Ok(()),
            ModeChange::Push(_) if self.pushed.len() >= tables.max_depth => {
                return Err(Fault::new(Problem::TooDeep, span));
            }
            _ => {}
        }
        self.last_switcher = Some(Switcher { start: span.start, mode: self.mode });
        self.remember(tables);
        self.mode = match change {
            ModeChange::Stay => self.mode,
            ModeChange::Begin(mode) => mode,
            ModeChange::Push(mode) => {
                self.pushed.push(Push { outer: self.mode, opener: span });
                mode
            }
            // If nothing was pushed, it is for the parser to refuse the token.
            ModeChange::Pop => self.pushed.pop().map_or(ModeId::INITIAL, |push| push.outer),
        };
        Ok(())
    }

    #[inline(always)]
    pub(super) fn may_go_back(&self, tables: &Tables) -> bool {
        tables.fallbacks_may_grow
            || (tables.has_contextual && tables.recovery.is_some() && self.has_left_open)
    }

    /// Comes before each change of mode or layout, when the position has been moved already.
    #[inline(always)]
    pub(super) fn remember(&mut self, tables: &Tables) {
        if self.may_go_back(tables) {
            self.history.push(Snapshot {
                position: self.position,
                layout: self.layout,
                mode: self.mode,
                depth: self.pushed.len(),
                innermost: self.pushed.last().copied(),
            });
        }
    }

    /// Undoes all that it has scanned after `position`, where a token starts or ends.
    pub fn go_back(&mut self, position: usize) {
        while let Some(earlier) = self.history.pop_if(|earlier| earlier.position > position) {
            (self.mode, self.layout) = (earlier.mode, earlier.layout);
            self.pushed.truncate(earlier.depth.saturating_sub(1));
            self.pushed.extend(earlier.innermost);
        }
        self.last_switcher.take_if(|switcher| switcher.start >= position);
        self.cut_offs.truncate(self.cut_offs.partition_point(|cut| cut.start < position));
        (self.position, self.is_unclosed) = (position, false);
    }

    /// The token at `old` has been made into another, whose action has left it with the span `new`.
    /// If that is longer, scanning goes on after it, in the mode that followed the old token.
    pub fn resume_after(&mut self, old: Span, new: Span) {
        if new != old {
            self.go_back(old.end);
            self.position = new.end;
        }
    }

    /// The next character, as a token of a scanner grammar.
    #[inline]
    pub fn character<V>(&mut self, regular: &Regular) -> Token<V> {
        let start = self.position;
        let (kind, width) = regular.character(self.input.bytes(), start);
        self.position += width;
        Token::plain(kind, Span { start, end: self.position })
    }
}
