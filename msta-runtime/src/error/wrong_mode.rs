//! Finds out that the offending text is a token which the parser expects, but in another mode.
//!
//! Without that, the message would contradict itself: "invalid token `,`; expected ','".

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::fault::Fault;
use super::patterns::Patterns;
use super::unfinished::Offence;
use crate::ids::Kind;
use crate::input::LexerView;
use crate::span::Span;

/// Another mode is tried on this many bytes at most. A pattern of its own might otherwise read to
/// the end of the input, once for each error.
const MAX_LENGTH: usize = 256;

pub(crate) struct WrongMode {
    /// What the text is in those modes, and how far it reaches in the first of them.
    pub kind: Kind,
    pub span: Span,
    /// As in "only in the mode `list`".
    pub only_in: String,
}

impl WrongMode {
    pub fn find<E>(lexer: &LexerView, offence: &Offence, fault: &Fault<E>) -> Option<WrongMode> {
        if lexer.modes.len() == 1 {
            return None;
        }
        let start = offence.span.start;
        let window = &lexer.bytes[..lexer.boundary(start + MAX_LENGTH)];
        let token_in = |mode: &Patterns| {
            let (matched, end) = mode.longest_match(window, start)?;
            Some((matched.kind?, end))
        };
        // An expected token that has merely lost to another pattern of this mode is another matter.
        let is_absent = |kind| {
            fault.is_no_token()
                || lexer.mode_at(start).is_some_and(|mode| !lexer.modes[mode.index()].yields(kind))
        };
        let mut tokens = lexer.modes.iter().filter_map(token_in);
        let (kind, end) =
            tokens.find(|&(kind, _)| offence.expected.contains(&kind) && is_absent(kind))?;
        let modes = lexer.modes.iter().filter(|mode| token_in(mode).is_some_and(|it| it.0 == kind));
        let names: Vec<&str> = modes.map(|mode| mode.mode_name).collect();
        Some(WrongMode { kind, span: Span { start, end }, only_in: only_in_modes(&names) })
    }
}

/// The words that `msta try` shares with the errors of a parser.
pub fn only_in_modes(names: &[&str]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => {
            format!("only in the modes `{}` and `{last}`", others.join("`, `"))
        }
        _ => format!("only in the mode `{}`", names.concat()),
    }
}
