//! What the runtime knows of a *lexeme*: a pattern with its token, its conditions and its change of
//! mode. Its action and its guard are generated code.

use crate::ids::{Kind, LexemeId, ModeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Matched {
    /// `None` for skipped text.
    pub kind: Option<Kind>,
    pub change: ModeChange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeChange {
    Stay,
    Pop,
    Push(ModeId),
    Begin(ModeId),
}

/// A lexeme as it takes part in a contest.
#[derive(Clone, Copy)]
pub struct Rival {
    pub lexeme: LexemeId,
    pub matched: Matched,
    pub is_contextual: bool,
    pub has_guard: bool,
}
