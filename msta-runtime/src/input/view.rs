//! What an error can learn from the generated lexer, without its types.

use super::slice::Slice;
use crate::error::Quotable;
use crate::error::patterns::Patterns;
use crate::ids::{LexerState, ModeId};

/// A match that the end of the input has cut off.
#[derive(Clone, Copy)]
pub(crate) struct CutOff {
    pub start: usize,
    pub mode: ModeId,
    /// Where the automaton of that mode was at the end.
    pub state: LexerState,
}

/// A token that changed the mode.
#[derive(Clone, Copy)]
pub(super) struct Switcher {
    pub start: usize,
    /// The mode that it was scanned in.
    pub mode: ModeId,
}

pub struct LexerView<'a> {
    pub(crate) modes: &'a [Patterns<'a>],
    pub(crate) bytes: &'a [u8],
    pub(crate) source: Quotable<'a>,
    /// In the order of their starts.
    pub(crate) cut_offs: &'a [CutOff],
    pub(super) mode: ModeId,
    pub(super) last_switcher: Option<Switcher>,
}

impl LexerView<'_> {
    /// The mode that the token at `start` was scanned in, unless a later one has changed the mode.
    pub(crate) fn mode_at(&self, start: usize) -> Option<ModeId> {
        match self.last_switcher {
            Some(switcher) if switcher.start > start => None,
            Some(switcher) if switcher.start == start => Some(switcher.mode),
            _ => Some(self.mode),
        }
    }

    /// As [`Slice::boundary`].
    pub(crate) fn boundary(&self, position: usize) -> usize {
        match self.source {
            Quotable::Text(text) => text.boundary(position),
            _ => self.bytes.boundary(position),
        }
    }
}
