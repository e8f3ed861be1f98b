//! Makes of a fault an error that owns all that it says.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::fault::{Fault, What};
use super::position::{BYTE_ORDER_MARK, Position};
use super::{CauseOf, Error, ErrorKind, Location, Report};
use crate::span::Span;
use crate::tables::Kind;

/// The input, as far as a message can quote it.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
    Tokens,
}

impl Source<'_> {
    /// Where parsing starts: in text, after a byte-order mark.
    #[inline]
    pub fn start(self) -> usize {
        match self {
            Source::Text(text) if text.as_bytes().starts_with(BYTE_ORDER_MARK) => {
                BYTE_ORDER_MARK.len()
            }
            _ => 0,
        }
    }

    /// The start of the text at `span` in backticks, on one line.
    fn quote(self, span: Span) -> Option<String> {
        const SHOWN: usize = 32;
        let mut quoted = String::from("`");
        let is_cut = match self {
            Source::Tokens => return None,
            Source::Bytes(bytes) => {
                quoted.extend(
                    bytes[span.start..span.end]
                        .iter()
                        .take(SHOWN)
                        .flat_map(|byte| byte.escape_ascii())
                        .map(char::from),
                );
                span.end - span.start > SHOWN
            }
            Source::Text(text) => {
                let mut characters = text[span.start..span.end].chars();
                for character in characters.by_ref().take(SHOWN) {
                    match character {
                        '"' | '\'' | '\\' => quoted.push(character),
                        _ => quoted.extend(character.escape_debug()),
                    }
                }
                characters.next().is_some()
            }
        };
        Some(quoted + if is_cut { "…`" } else { "`" })
    }
}

pub(crate) struct Reporter<E> {
    pub errors: Vec<Error<E>>,
    /// The value of the `error` token. A scanner hands its errors on, so they do not stay in the
    /// list.
    pub last: Option<Error<E>>,
    /// That of the last error, so that many errors cost one pass over the text.
    position: Position,
    cause: CauseOf<E>,
}

impl<E> Reporter<E> {
    #[inline]
    pub fn new(cause: CauseOf<E>) -> Self {
        Reporter { errors: Vec::new(), last: None, position: Position::START, cause }
    }

    pub fn report(
        &mut self,
        fault: Fault<E>,
        source: Source,
        names: &[&'static str],
        found: Kind,
        mut expected_kinds: Vec<Kind>,
    ) {
        let span = fault.span;
        let quoted =
            || source.quote(span).or_else(|| names.get(found as usize).map(|&name| name.into()));
        let quoted = |otherwise: &str| quoted().unwrap_or_else(|| otherwise.into());
        if !matches!(fault.what, What::Unexpected | What::End | What::Invalid) {
            expected_kinds.clear();
        }
        let (kind, problem) = match fault.what {
            What::Scanned(report) => return self.add(Report { cause: self.cause, ..*report }),
            What::User(error) => (ErrorKind::User(*error), "invalid token".into()),
            What::Unexpected => {
                (ErrorKind::UnexpectedToken {}, format!("unexpected {}", quoted("token")))
            }
            What::End => (ErrorKind::UnexpectedEnd {}, "unexpected end of input".into()),
            What::Invalid => (
                ErrorKind::InvalidToken {},
                format!("invalid token {}", quoted("")).trim_end().into(),
            ),
            What::Unclosed => (
                ErrorKind::UnexpectedEnd {},
                format!("the input ends before this {} is closed", quoted("token")),
            ),
            What::TooDeep => (ErrorKind::TooDeep {}, "the input is nested too deeply".into()),
            What::Ambiguous => {
                (ErrorKind::Ambiguous {}, "the input can be read in more than one way here".into())
            }
            What::TooManyChoices => (
                ErrorKind::Ambiguous {},
                "too many ways to read the input stay open from here".into(),
            ),
        };
        let location = match source {
            Source::Text(text) => {
                self.position.move_to(text.as_bytes(), span.start);
                Location::LineAndColumn(self.position.line, self.position.column)
            }
            Source::Bytes(_) => Location::Byte,
            Source::Tokens => Location::Position,
        };
        let expected =
            expected_kinds.iter().filter_map(|&kind| names.get(kind as usize).copied()).collect();
        self.add(Report {
            kind,
            span,
            problem,
            expected,
            expected_kinds,
            location,
            cause: self.cause,
        });
    }

    fn add(&mut self, report: Report<E>) {
        self.errors.push(self.last.insert(Error(Arc::new(report))).clone());
    }
}
