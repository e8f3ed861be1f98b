//! The state of the generated lexer: its position and its modes.

use alloc::vec::Vec;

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
    /// Every change of mode, if a soft keyword may yet grow over the token that made it.
    switches: Vec<Switch>,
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

/// What is needed to undo one `%push` or `%pop`.
struct Switch {
    token_start: usize,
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
            switches: Vec::new(),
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

    /// Enters `mode` after the token at `span`, unless that would be too deep.
    #[inline]
    pub fn push<E>(&mut self, tables: &Tables, mode: ModeId, span: Span) -> Result<(), Fault<E>> {
        if self.pushed.len() >= tables.max_depth {
            return Err(Fault::new(Problem::TooDeep, span));
        }
        self.note_switch(tables, span);
        self.pushed.push(Push { outer: core::mem::replace(&mut self.mode, mode), opener: span });
        Ok(())
    }

    /// Leaves the mode after the token at `span`. If nothing was pushed, the lexer stays in the
    /// initial mode, and it is for the parser to refuse the token.
    #[inline]
    pub fn pop(&mut self, tables: &Tables, span: Span) {
        self.note_switch(tables, span);
        self.mode = self.pushed.pop().map_or(ModeId::INITIAL, |push| push.outer);
    }

    #[inline(always)]
    fn note_switch(&mut self, tables: &Tables, token: Span) {
        self.last_switcher = Some(Switcher { start: token.start, mode: self.mode });
        if tables.fallbacks_may_grow {
            let (depth, innermost) = (self.pushed.len(), self.pushed.last().copied());
            self.switches.push(Switch {
                token_start: token.start,
                mode: self.mode,
                depth,
                innermost,
            });
        }
    }

    /// A soft keyword has fallen back, and the fallback's action has left it with the span `token`.
    /// If that is longer, scanning goes on after it, in the mode that followed the keyword.
    pub fn resume_after(&mut self, keyword: Span, token: Span) {
        if token == keyword {
            return;
        }
        while let Some(switch) = self.switches.pop_if(|switch| switch.token_start >= keyword.end) {
            self.mode = switch.mode;
            self.pushed.truncate(switch.depth.saturating_sub(1));
            self.pushed.extend(switch.innermost);
        }
        self.last_switcher.take_if(|switcher| switcher.start >= keyword.end);
        self.cut_offs.truncate(self.cut_offs.partition_point(|cut| cut.start < keyword.end));
        (self.position, self.is_unclosed) = (token.end, false);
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

/// The `yy` of the action of a `%token` or a `%skip`.
pub struct TokenYy<'y, 'input, I: ?Sized> {
    input: &'input I,
    span: &'y mut Span,
}

impl<'y, 'input, I: Slice + ?Sized> TokenYy<'y, 'input, I> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(input: &'input I, span: &'y mut Span) -> Self {
        TokenYy { input, span }
    }

    /// The text of the token, with all that `advance` has added.
    #[inline(always)]
    pub fn text(&self) -> &'input I {
        self.input.cut(*self.span)
    }

    /// The source text of `span`.
    ///
    /// # Panics
    /// As indexing does, if the span is not a part of the input.
    pub fn slice(&self, span: impl Into<Span>) -> &'input I {
        self.input.cut(span.into())
    }

    /// The input after the token.
    #[inline]
    pub fn rest(&self) -> &'input I {
        self.input.cut(Span { start: self.span.end, end: self.input.bytes().len() })
    }

    /// Lengthens the token by `bytes`: to the end of a character, and at most to the end of the
    /// input.
    pub fn advance(&mut self, bytes: usize) {
        self.span.end = self.input.boundary(self.span.end.saturating_add(bytes));
    }
}
