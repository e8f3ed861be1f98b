//! An error that has been met and not yet reported. It may never be, if recovery passes over it.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::{Error, ErrorKind, Report};
use crate::machine::{Faults, Token};
use crate::span::Span;
use crate::tables::Tables;

pub struct Fault<E> {
    pub span: Span,
    pub(super) what: What<E>,
}

pub(super) enum What<E> {
    Unexpected,
    End,
    Invalid,
    Unclosed,
    TooDeep,
    Ambiguous,
    TooManyChoices,
    User(Box<E>),
    /// The error of a scanner grammar, which has its message and its line already.
    Scanned(Box<Report<E>>),
}

impl<E> Fault<E> {
    #[cold]
    pub fn user(error: E, span: Span) -> Self {
        Fault { span, what: What::User(Box::new(error)) }
    }

    pub fn invalid(span: Span) -> Self {
        Fault { span, what: What::Invalid }
    }

    /// To a scanner, a character that does not fit is an invalid token.
    pub(crate) fn unexpected(span: Span, is_end: bool, is_scanner: bool) -> Self {
        let what = match (is_end, is_scanner) {
            (true, _) => What::End,
            (false, true) => What::Invalid,
            (false, false) => What::Unexpected,
        };
        Fault { span, what }
    }

    pub(crate) fn unclosed(opener: Span) -> Self {
        Fault { span: opener, what: What::Unclosed }
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        Fault { span, what: What::TooDeep }
    }

    pub(crate) fn ambiguous(span: Span, has_too_many_choices: bool) -> Self {
        Fault {
            span,
            what: if has_too_many_choices { What::TooManyChoices } else { What::Ambiguous },
        }
    }

    #[cold]
    pub(crate) fn from_scanner<X: Into<E>>(error: Error<X>) -> Self {
        use ErrorKind::{Ambiguous, InvalidToken, TooDeep, UnexpectedEnd, UnexpectedToken, User};
        let (span, shared) = (error.0.span, &error.0);
        let kind = match shared.kind {
            UnexpectedToken {} => UnexpectedToken {},
            UnexpectedEnd {} => UnexpectedEnd {},
            TooDeep {} => TooDeep {},
            Ambiguous {} => Ambiguous {},
            InvalidToken {} | User(_) => InvalidToken {},
        };
        let mut report = Report {
            kind,
            span,
            problem: shared.problem.clone(),
            expected: shared.expected.clone(),
            expected_kinds: shared.expected_kinds.clone(),
            location: shared.location,
            cause: |_| None,
        };
        // A user's error cannot be moved out of a report that has been cloned. It then stays an
        // invalid token.
        if let Some(Report { kind: User(error), .. }) = Arc::into_inner(error.0) {
            report.kind = User(error.into());
        }
        Fault { span, what: What::Scanned(Box::new(report)) }
    }

    /// Whether recovery cannot help.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.what, What::TooDeep)
    }

    /// The invalid token that stands for this fault until the parser reaches it.
    #[inline(always)]
    pub fn into_token<V>(self, tables: &Tables, faults: &mut Faults<E>) -> Token<V> {
        let token = Token::plain(tables.invalid(), self.span);
        self.queue(faults);
        token
    }

    #[cold]
    fn queue(self, faults: &mut Faults<E>) {
        faults.push_back(self);
    }
}
