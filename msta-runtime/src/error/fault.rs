//! An error that has been met and not yet reported. It may never be, if recovery passes over it.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::cause::UserTraits;
use super::fix::Fix;
use super::report::{Error, ErrorKind, Report};
use crate::span::Span;

pub struct Fault<E> {
    pub span: Span,
    pub(super) problem: Problem<E>,
}

pub(crate) enum Problem<E> {
    Unexpected,
    End,
    Invalid,
    /// The input ends in a mode that the token at the span pushed.
    Unclosed,
    /// The parser cannot take a token of `%indent`, which a message calls by this noun.
    Layout(&'static str),
    /// A line is indented less than the one before it, and like no open block.
    NoSuchLevel,
    /// Which block a line is in depends on the width of a tab.
    TabsAndSpaces,
    TooDeep,
    /// The input has more bytes or nodes than a tree can hold.
    TooLarge,
    Ambiguous,
    TooManyChoices,
    User(Box<E>),
    /// What stays in the queue when the error of a token's action has been reported.
    ReportedUser,
    /// The error of a scanner grammar, which has its message and its line already.
    Scanned(Box<Report<E>>),
}

impl<E> Fault<E> {
    #[cold]
    pub fn user(error: E, span: Span) -> Self {
        Fault { span, problem: Problem::User(Box::new(error)) }
    }

    pub fn invalid(span: Span) -> Self {
        Fault { span, problem: Problem::Invalid }
    }

    pub(crate) fn new(problem: Problem<E>, span: Span) -> Self {
        Fault { span, problem }
    }

    #[cold]
    pub(crate) fn from_scanner<X: Into<E>>(error: Error<X>) -> Self {
        use ErrorKind::{
            Ambiguous, InvalidToken, TooDeep, TooLarge, UnexpectedEnd, UnexpectedToken, User,
        };
        let (span, shared) = (error.0.span, &error.0);
        let kind = match shared.kind {
            UnexpectedToken {} => UnexpectedToken {},
            UnexpectedEnd {} => UnexpectedEnd {},
            TooDeep {} => TooDeep {},
            TooLarge {} => TooLarge {},
            Ambiguous {} => Ambiguous {},
            InvalidToken {} | User(_) => InvalidToken {},
        };
        let mut report = Report {
            kind,
            span,
            problem: shared.problem.clone(),
            expected: shared.expected.clone(),
            expected_kinds: shared.expected_kinds.clone(),
            shown: shared.shown.clone(),
            fix: Fix::default(),
            location: shared.location,
            is_incomplete: shared.is_incomplete,
            #[cfg(feature = "miette")]
            last_character: shared.last_character,
            cause: |_| UserTraits::default(),
        };
        // A user's error cannot be moved out of a report that has been cloned. It then stays an
        // invalid token.
        if let Some(Report { kind: User(error), .. }) = Arc::into_inner(error.0) {
            report.kind = User(error.into());
        }
        Fault { span, problem: Problem::Scanned(Box::new(report)) }
    }

    /// Moves the fault out of the queue, and leaves one that has no error of the user's to hold.
    pub(crate) fn take(&mut self) -> Self {
        let problem = if self.is_users() { Problem::ReportedUser } else { Problem::Invalid };
        core::mem::replace(self, Fault { span: self.span, problem })
    }

    /// Whether no pattern matches the text.
    pub(super) fn is_no_token(&self) -> bool {
        matches!(self.problem, Problem::Invalid)
    }

    pub(crate) fn is_users(&self) -> bool {
        matches!(self.problem, Problem::User(_) | Problem::ReportedUser)
    }

    /// Whether recovery cannot help.
    pub(crate) fn is_fatal(&self) -> bool {
        matches!(self.problem, Problem::TooDeep)
    }
}
