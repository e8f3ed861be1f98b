//! Decides whether an error is due to a token that the end of the input has cut off.
//!
//! Such a token shows in one of two ways. The lexer may have read to the end without finishing a
//! pattern, and then have taken a shorter match or none: `/* a` becomes `/`, `*` and `a`. It notes
//! that as a [`CutOff`]. Or the last token is whole, but could grow into another: `whi` is a name
//! that could become `while`.
//!
//! Either counts only if the longer match is skipped text, or a token that the parser could take in
//! that place. For the offending token the expected tokens say so. For an earlier one the parser's
//! stack has moved on, so the text before it is scanned and parsed again, on the states alone.

use alloc::vec::Vec;

use crate::ids::{Code, Kind, ModeId};
use crate::input::{CutOff, LexerView, ModeChange};
use crate::lookahead::{Place, Stepper};
use crate::span::Span;
use crate::tables::Tables;

/// How many passes over the input one parse may spend on asking what fits before an earlier token.
/// A question that is left over counts as answered with yes.
const MAX_PASSES: usize = 32;

/// The token that the parser could not take, and what it knows there.
pub(crate) struct Offence<'a> {
    pub tables: &'a Tables<'a>,
    pub span: Span,
    pub found: Kind,
    pub expected: &'a [Kind],
    /// The state that the parse began in. It is `None` after an earlier error, because parsing the
    /// text again would not repeat the recovery.
    pub start_state: Option<Code>,
}

/// What one error leaves for the next, so that each cut-off is judged once.
#[derive(Default)]
pub(crate) struct Unfinished {
    /// The cut-offs that start before this position have been judged.
    judged_until: usize,
    /// Whether one of them could have been taken. All later errors then lie inside it.
    is_found: bool,
    passes: usize,
}

impl Unfinished {
    /// Whether more input could have made a token that fits, in the place of the offending one.
    pub fn explains(&mut self, lexer: &LexerView, offence: &Offence) -> bool {
        let before = |position| lexer.cut_offs.partition_point(|cut| cut.start < position);
        let until = self.judged_until.max(offence.span.start + 1);
        let fresh = &lexer.cut_offs[before(self.judged_until)..before(until)];
        self.judged_until = until;
        self.is_found = self.is_found || fresh.iter().any(|&cut| self.fits(cut, lexer, offence));
        self.is_found || last_token(lexer, offence).is_some_and(|it| self.fits(it, lexer, offence))
    }

    fn fits(&mut self, cut: CutOff, lexer: &LexerView, offence: &Offence) -> bool {
        let continuations = lexer.modes[cut.mode.index()].continuations(cut.state);
        let Some(kinds) = continuations.into_iter().collect::<Option<Vec<Kind>>>() else {
            // It could become skipped text, which fits anywhere.
            return true;
        };
        if cut.start < offence.span.start {
            return self.fitted_earlier(&kinds, cut, lexer, offence).unwrap_or(true);
        }
        let is_expected = |kind| offence.expected.contains(&kind);
        let as_fallback = |kind| offence.tables.fallback(kind).is_some_and(is_expected);
        kinds.into_iter().any(|kind| is_expected(kind) || as_fallback(kind))
    }

    /// Whether the parser could have taken one of `kinds` at `cut`, if that can be found out.
    fn fitted_earlier(
        &mut self,
        kinds: &[Kind],
        cut: CutOff,
        lexer: &LexerView,
        offence: &Offence,
    ) -> Option<bool> {
        let start = Place::new(offence.tables, &[], offence.start_state?);
        let mut stepper = Stepper::default();
        let mut is_viable = |string: &[Kind]| {
            self.passes += 1;
            (self.passes <= MAX_PASSES).then(|| stepper.is_viable(start, string))
        };
        // The parser took the real tokens, so if it does not take these, they are not the real
        // ones.
        let mut string = tokens_before(cut, lexer)?;
        is_viable(&string)?.then_some(())?;
        for &kind in kinds {
            string.push(kind);
            if is_viable(&string)? {
                return Some(true);
            }
            string.pop();
        }
        Some(false)
    }
}

/// The offending token as a cut-off, if it is a valid one that reaches the end of the input.
fn last_token(lexer: &LexerView, offence: &Offence) -> Option<CutOff> {
    let Span { start, end } = offence.span;
    (end == lexer.bytes.len() && offence.found != offence.tables.invalid()).then_some(())?;
    let mode = lexer.mode_at(start)?;
    Some(CutOff { start, mode, state: lexer.modes[mode.index()].state_at_end(lexer.bytes, start)? })
}

/// Scans the text before `cut` again. It knows only the longest match, so it can go astray at
/// `yy.advance`, at a condition or under `%indent`. It returns `None` if it misses `cut`.
fn tokens_before(cut: CutOff, lexer: &LexerView) -> Option<Vec<Kind>> {
    let (mut position, mut mode) = (lexer.source.start(), ModeId::INITIAL);
    let (mut outer_modes, mut kinds) = (Vec::new(), Vec::new());
    while position < cut.start {
        let (matched, end) = lexer.modes[mode.index()].longest_match(lexer.bytes, position)?;
        kinds.extend(matched.kind);
        match matched.change {
            ModeChange::Stay => {}
            ModeChange::Pop => mode = outer_modes.pop().unwrap_or(ModeId::INITIAL),
            ModeChange::Begin(next) => mode = next,
            ModeChange::Push(inner) => outer_modes.push(core::mem::replace(&mut mode, inner)),
        }
        position = end;
    }
    ((position, mode) == (cut.start, cut.mode)).then_some(kinds)
}
