//! What the lexer may ask of the parser about a contextual token, and what it leaves open.

use alloc::collections::VecDeque;

use smallvec::SmallVec;

use crate::ids::{Kind, LexemeId};
use crate::input::{ModeChange, Rival};
use crate::lookahead::Readings;
use crate::span::Span;

/// The default judge has no parser behind it, and serves a grammar with no contextual token.
#[derive(Default)]
pub struct Judge<'a> {
    /// `None` while recovery is looking for a way on.
    pub(super) readings: Option<Readings<'a>>,
    pub(super) unsettled: Option<&'a mut VecDeque<Unsettled>>,
    pub(super) unsettled_lines: Option<&'a mut VecDeque<UnsettledLine>>,
    /// Whether the queue is empty, so that this is the next token.
    pub(crate) is_next: bool,
    pub(super) is_rehearsal: bool,
    /// Whether the lexer has asked what the parser can take.
    pub(super) was_asked: bool,
}

/// A line of `%indent` that an unjudged token has begun. If that token proves to be skipped text,
/// the line has other indents and dedents, or is blank.
pub(crate) struct UnsettledLine {
    /// Where the first token that the line has yielded starts, which may be an indent.
    pub first: usize,
    /// Where the unjudged token starts, and the kinds of the marks before it.
    pub start: usize,
    pub marks: SmallVec<[Kind; 4]>,
    pub rivals: SmallVec<[Rival; 2]>,
}

/// A token that may yet count as another, because an error kept the parser from judging it.
pub(crate) struct Unsettled {
    /// The text that was matched. An action may have lengthened the token since.
    pub span: Span,
    /// The lexeme whose action has run, if one has.
    pub standing: Option<LexemeId>,
    /// What the token has done to the mode.
    pub change: ModeChange,
    /// The lexemes that match this text and whose guards hold, in the order in which ties go.
    pub rivals: SmallVec<[Rival; 2]>,
}

impl Unsettled {
    /// The first rival that is skipped text, or that the parser `takes`.
    pub(super) fn winner(&self, takes: &mut dyn FnMut(Kind) -> bool) -> Option<Rival> {
        self.rivals.iter().copied().find(|rival| rival.matched.kind.is_none_or(&mut *takes))
    }
}

impl Judge<'_> {
    /// Whether a repair only wants to know what the token would be, so that no action is to run.
    #[inline(always)]
    pub fn is_rehearsal(&self) -> bool {
        self.is_rehearsal
    }

    /// Whether the parser can get as far as the place that is being scanned.
    pub(crate) fn can_tell(&mut self) -> bool {
        self.was_asked = true;
        self.readings.as_mut().is_some_and(Readings::are_open)
    }

    /// Whether the parser can take `kinds` there.
    pub(crate) fn takes(&mut self, kinds: &[Kind]) -> bool {
        self.readings.as_mut().is_some_and(|readings| readings.take(kinds))
    }

    /// Notes that the line which is being begun is to be judged after recovery.
    pub(crate) fn leave_line_open(&mut self, line: UnsettledLine) {
        if let Some(lines) = &mut self.unsettled_lines {
            lines.push_back(line);
        }
    }

    /// Notes that the token which is being scanned is to be judged after recovery.
    pub(crate) fn leave_open(&mut self, token: Unsettled) {
        if let Some(unsettled) = &mut self.unsettled {
            unsettled.push_back(token);
        }
    }
}
