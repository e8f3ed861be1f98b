//! The state of the generated lexer: its position, its modes and its layout.
//!
//! Generated code finds the longest match and runs the actions. It calls on this module to change
//! the mode, on `contest` where a pattern has a condition, and on `lines` under `%indent`.

use alloc::vec::Vec;

use super::bookmark::{Bookmark, Rewind};
use super::layout::{Layout, Levels};
use super::lexeme::ModeChange;
use super::modes::{Push, PushId, Pushes};
use super::slice::Slice;
use super::view::{CutOff, LexerView, Switcher};
use crate::error::patterns::Patterns;
use crate::error::{Fault, Problem};
use crate::ids::{Kind, LexerState, ModeId};
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::scanner::Regular;
use crate::token::{Faults, Token};
use crate::tree::Skipped;

pub struct Lexer<'input, I: ?Sized> {
    pub input: &'input I,
    pub position: usize,
    pub mode: ModeId,
    pub(super) pushed: PushId,
    pub(super) pushes: Pushes,
    /// Whether the input has ended inside a pushed mode, and that has been reported.
    pub(super) is_unclosed: bool,
    pub(super) layout: Layout,
    pub(super) levels: Levels,
    pub(super) past: Past,
    /// Whether a token has been left unjudged, so that the lexer may have to go back to it.
    pub(super) has_left_open: bool,
}

/// What the lexer remembers of the text that it has scanned.
#[derive(Default)]
pub struct Past {
    /// The state before each change of mode or layout, if the lexer may have to go back. Its
    /// position is the one after the change.
    pub(super) changes: Vec<Bookmark>,
    /// The state before each token that may still be in the queue, if the grammar keeps bookmarks.
    pub(super) starts: Vec<Bookmark>,
    /// How many earlier ones have been dropped from `starts`.
    pub(super) forgotten: usize,
    /// What it has passed over, if that has a kind in a tree.
    pub(super) skipped: Vec<Skipped>,
    /// These two are kept for errors alone.
    pub(super) last_switcher: Option<Switcher>,
    pub(super) cut_offs: Vec<CutOff>,
}

impl Past {
    pub(crate) fn clear(&mut self) {
        self.changes.clear();
        self.starts.clear();
        self.skipped.clear();
        self.cut_offs.clear();
    }

    pub(crate) fn take_skipped(&mut self) -> Vec<Skipped> {
        core::mem::take(&mut self.skipped)
    }
}

impl<'input, I: Slice + ?Sized> Lexer<'input, I> {
    #[inline]
    pub fn new(input: &'input I) -> Self {
        Lexer {
            input,
            position: input.quotable().start(),
            mode: ModeId::INITIAL,
            pushed: PushId::default(),
            pushes: Pushes::default(),
            is_unclosed: false,
            layout: Layout::new(input.quotable().start()),
            levels: Levels::default(),
            past: Past::default(),
            has_left_open: false,
        }
    }

    pub fn view<'a>(&'a self, modes: &'a [Patterns<'a>]) -> LexerView<'a> {
        LexerView {
            modes,
            bytes: self.input.bytes(),
            source: self.input.quotable(),
            cut_offs: &self.past.cut_offs,
            mode: self.mode,
            last_switcher: self.past.last_switcher,
        }
    }

    /// The matcher has read from `start` to the end of the input, and has come to a `state` that
    /// ends no match.
    #[cold]
    #[inline(never)]
    pub fn note_cut_off(&mut self, start: usize, state: u16) {
        self.past.cut_offs.push(CutOff { start, mode: self.mode, state: LexerState(state) });
    }

    /// A `%skip` has matched, and a tree is to have a leaf of this `kind` for it.
    #[inline(always)]
    pub fn note_skipped(&mut self, kind: u16, span: Span) {
        self.past.skipped.push(Skipped::new(span, Some(kind)));
    }

    /// The token where no pattern matches: the end, or one invalid character.
    ///
    /// If a call returned the token itself, every token would go through memory in pieces, and the
    /// processor would wait to read it back. That doubles the time for JSON.
    #[inline(always)]
    pub fn unmatched<V, E>(&mut self, tables: &Tables, faults: &mut Faults<E>) -> Token<V> {
        let (kind, span) = self.pass_unmatched(tables, faults);
        Token::plain(kind, span)
    }

    #[cold]
    fn pass_unmatched<E>(&mut self, tables: &Tables, faults: &mut Faults<E>) -> (Kind, Span) {
        let span = Span { start: self.position, end: self.input.boundary(self.position + 1) };
        self.position = span.end;
        if span.start < span.end {
            faults.push_back(Fault::invalid(span));
            return (tables.invalid(), span);
        }
        match self.pushes.get(self.pushed) {
            Some(push) if !self.is_unclosed => {
                self.is_unclosed = true;
                faults.push_back(Fault::new(Problem::Unclosed, push.opener));
                (tables.invalid(), span)
            }
            _ => (Kind::END, span),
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
        let innermost = self.pushes.get(self.pushed);
        let depth = innermost.map_or(0, |push| push.depth);
        match change {
            ModeChange::Stay => return Ok(()),
            ModeChange::Push(_) if depth >= tables.max_depth => {
                return Err(Fault::new(Problem::TooDeep, span));
            }
            _ => {}
        }
        self.past.last_switcher = Some(Switcher { start: span.start, mode: self.mode });
        self.remember(tables);
        if !self.may_go_back(tables) {
            self.pushes.keep_only(self.pushed);
        }
        (self.mode, self.pushed) = match change {
            ModeChange::Stay => (self.mode, self.pushed),
            ModeChange::Begin(mode) => (mode, self.pushed),
            ModeChange::Push(mode) => {
                let (outer_mode, outer) = (self.mode, self.pushed);
                (mode, self.pushes.add(Push { outer_mode, outer, depth: depth + 1, opener: span }))
            }
            // If nothing was pushed, it is for the parser to refuse the token.
            ModeChange::Pop => {
                innermost.map_or_else(Default::default, |it| (it.outer_mode, it.outer))
            }
        };
        Ok(())
    }

    #[inline(always)]
    pub(super) fn may_go_back(&self, tables: &Tables) -> bool {
        tables.fallbacks_may_grow
            || tables.repairs()
            || (tables.has_contextual && tables.recovery.is_some() && self.has_left_open)
    }

    /// Comes before each change of mode or layout, when the position has been moved already.
    #[inline(always)]
    pub(super) fn remember(&mut self, tables: &Tables) {
        if self.may_go_back(tables) {
            self.past.changes.push(self.bookmark());
        }
    }

    /// Undoes all that it has scanned after `position`, where a token starts or ends.
    pub fn go_back(&mut self, position: usize) {
        let later = self.past.changes.partition_point(|change| change.position <= position);
        let earlier = self.past.changes.get(later).copied().unwrap_or(self.bookmark());
        self.return_to(Bookmark { position, is_unclosed: false, ..earlier });
    }

    /// Makes the line blank again, once the lexer has gone back to an unjudged token that began it.
    /// To begin the line was then the last change.
    pub fn unbegin_line(&mut self) {
        if let Some(earlier) = self.past.changes.pop() {
            self.layout = earlier.layout;
        }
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
