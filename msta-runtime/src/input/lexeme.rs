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

impl ModeChange {
    const STAY: u16 = u16::MAX;
    const POP: u16 = u16::MAX - 1;
    /// Any other change is a mode: one to begin if it has this bit, and else one to push.
    const BEGIN: u16 = 1 << 15;

    pub fn encode(self) -> u16 {
        match self {
            ModeChange::Stay => Self::STAY,
            ModeChange::Pop => Self::POP,
            ModeChange::Push(mode) => mode.0,
            ModeChange::Begin(mode) => mode.0 | Self::BEGIN,
        }
    }

    pub(crate) fn decode(encoded: u16) -> Self {
        match encoded {
            Self::STAY => ModeChange::Stay,
            Self::POP => ModeChange::Pop,
            mode @ Self::BEGIN.. => ModeChange::Begin(ModeId(mode - Self::BEGIN)),
            mode => ModeChange::Push(ModeId(mode)),
        }
    }
}

/// A lexeme as it takes part in a contest.
#[derive(Clone, Copy)]
pub struct Rival {
    pub lexeme: LexemeId,
    pub matched: Matched,
    pub is_contextual: bool,
    pub has_guard: bool,
}
