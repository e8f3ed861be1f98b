//! The public error, and how it is printed.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use super::cause::UserTraits;
use super::edit::Edit;
use super::fix::Fix;
use super::position::Position;
use super::render;
use crate::ids::Kind;
use crate::span::Span;

/// What actions fail with, unless `%error` says otherwise.
pub type BoxError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;

/// Why a parse failed, and where. `E` is what the grammar's actions fail with.
///
/// It owns its data, so it outlives the input, and it is cheap to clone.
pub struct Error<E = BoxError>(pub(super) Arc<Report<E>>);

pub(crate) struct Report<E> {
    pub(super) kind: ErrorKind<E>,
    pub(super) span: Span,
    /// What went wrong, unless the user's error says it.
    pub(super) problem: String,
    pub(super) expected: Vec<&'static str>,
    pub(super) expected_kinds: Vec<Kind>,
    /// What the message says was expected, with descriptions in the place of some tokens.
    pub(super) shown: Vec<&'static str>,
    pub(super) fix: Fix,
    pub(super) location: Location,
    pub(super) is_incomplete: bool,
    /// What miette is to mark, if it could not mark the span.
    #[cfg(feature = "miette")]
    pub(super) last_character: Option<Span>,
    pub(super) cause: CauseOf<E>,
}

/// Finds the traits of an action's error.
pub(super) type CauseOf<E> = fn(&E) -> UserTraits<'_>;

impl<E> Report<E> {
    pub(super) fn user_traits(&self) -> UserTraits<'_> {
        match &self.kind {
            ErrorKind::User(error) => (self.cause)(error),
            _ => UserTraits::default(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    LineAndColumn(Position),
    Byte,
    /// In the terms of the user's lexer.
    Position,
}

/// What kind of error an [`Error`] is. Match all but `User` with `{ .. }`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = BoxError> {
    /// A token that cannot continue the input.
    #[non_exhaustive]
    UnexpectedToken {},
    /// The input ended too soon.
    #[non_exhaustive]
    UnexpectedEnd {},
    /// Input that is no token.
    #[non_exhaustive]
    InvalidToken {},
    /// Nesting beyond `%max_depth`.
    #[non_exhaustive]
    TooDeep {},
    /// The input is too large for a tree.
    #[non_exhaustive]
    TooLarge {},
    /// Under `%la *`, input that has two readings, or too many that stay open.
    #[non_exhaustive]
    Ambiguous {},
    /// An action failed, or the user's lexer did.
    User(E),
}

/// The outcome of a parse that goes on after errors.
#[derive(Debug)]
pub struct Recovered<T, E = BoxError> {
    /// `None` if the parse could not be brought to its end.
    pub value: Option<T>,
    /// In the order in which they were found.
    pub errors: Vec<Error<E>>,
}

impl Error {
    /// An error of your own at `span`, to be [rendered](Error::render) like the parser's. It suits
    /// a check that should not end the parse. It has not seen the text, so it has no position.
    pub fn from_user(error: impl Into<BoxError>, span: impl Into<Span>) -> Error {
        Error(Arc::new(Report {
            kind: ErrorKind::User(error.into()),
            span: span.into(),
            problem: String::new(),
            expected: Vec::new(),
            expected_kinds: Vec::new(),
            shown: Vec::new(),
            fix: Fix::default(),
            location: Location::Position,
            is_incomplete: false,
            #[cfg(feature = "miette")]
            last_character: None,
            cause: |error| UserTraits { error: Some(&**error), diagnostic: None },
        }))
    }
}

impl<E> Error<E> {
    /// The offending token, or the alternative whose action failed.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// What kind of error this is.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// Exactly the tokens that the parser would have taken there: aliases, names, literals in their
    /// quotes, and last `end of input`. It is empty for an error that is not one of syntax.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// The line and the column where the span starts, if the error was found in text.
    ///
    /// For bytes and tokens it is `None`. [`Lines`](crate::Lines) finds the position of any offset.
    pub fn position(&self) -> Option<Position> {
        match self.0.location {
            Location::LineAndColumn(position) => Some(position),
            Location::Byte | Location::Position => None,
        }
    }

    /// Whether more input could have avoided this error: the end came too soon, in a rule, a mode
    /// or a token. A prompt can then ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The edits that `%recovery repair` made for this error, in order. It is empty if there were
    /// none.
    pub fn repair(&self) -> &[Edit] {
        &self.0.fix.edits
    }

    /// Moves out the error of the action or the lexer that failed.
    ///
    /// # Errors
    /// Gives `self` back if it is of another kind, or while a clone of it exists.
    pub fn into_user(self) -> Result<E, Self> {
        if !matches!(self.kind(), ErrorKind::User(_)) {
            return Err(self);
        }
        match Arc::try_unwrap(self.0).map_err(Error)?.kind {
            ErrorKind::User(error) => Ok(error),
            _ => unreachable!("the kind has been checked"),
        }
    }

    /// Whether it has a user's error that a clone keeps from being moved out.
    pub(crate) fn shares_user_error(&self) -> bool {
        matches!(self.kind(), ErrorKind::User(_)) && Arc::strong_count(&self.0) > 1
    }
}

/// The kinds of [`Error::expected`], for tables that have no names.
pub fn expected_kinds<E>(error: &Error<E>) -> &[Kind] {
    &error.0.expected_kinds
}

/// What the message says was expected, with descriptions in the place of some tokens.
pub fn expected_as_shown<E>(error: &Error<E>) -> &[&'static str] {
    &error.0.shown
}

impl<E: fmt::Display> Error<E> {
    /// The error with an excerpt of `source`, in the style of rustc. `path` is what to call the
    /// source.
    ///
    /// For token input, the spans must count the bytes of `source`.
    pub fn render(&self, source: impl AsRef<[u8]>, path: impl fmt::Display) -> String {
        use alloc::string::ToString;
        render::render(
            &Headline(self).to_string(),
            &Expected(&self.0.shown).to_string(),
            self.span(),
            &self.0.fix,
            source.as_ref(),
            &path,
        )
    }
}

/// What went wrong, without the place and the expected tokens.
struct Headline<'e, E>(&'e Error<E>);

impl<E: fmt::Display> fmt::Display for Headline<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind() {
            ErrorKind::User(error) => error.fmt(out),
            _ => out.write_str(&self.0.0.problem),
        }
    }
}

pub(super) struct Expected<'e>(pub &'e [&'static str]);

impl fmt::Display for Expected<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A longer list is cut, since nobody reads five hundred keywords.
        const SHOWN: usize = 12;
        let shown = if self.0.len() > SHOWN + 1 { &self.0[..SHOWN] } else { self.0 };
        for (index, name) in shown.iter().enumerate() {
            let joint = match index {
                0 => "expected ",
                _ if index + 1 == self.0.len() => " or ",
                _ => ", ",
            };
            write!(out, "{joint}{name}")?;
        }
        if shown.len() < self.0.len() {
            write!(out, " or one of {} more", self.0.len() - SHOWN)?;
        }
        Ok(())
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.location {
            Location::LineAndColumn(position) => write!(out, "{position}: ")?,
            Location::Byte => write!(out, "byte {}: ", self.0.span.start)?,
            Location::Position => write!(out, "position {}: ", self.0.span.start)?,
        }
        let joint = if self.expected().is_empty() { "" } else { "; " };
        write!(out, "{}{joint}{}", Headline(self), Expected(&self.0.shown))
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Error");
        fields.field("kind", &self.0.kind).field("span", &core::ops::Range::from(self.0.span));
        if let Some(Position { line, column }) = self.position() {
            fields.field("line", &line).field("column", &column);
        }
        fields.field("expected", &self.0.expected);
        if !self.repair().is_empty() {
            fields.field("repair", &self.repair());
        }
        fields.finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {
    /// The error of the action that failed, if its type is an error.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.user_traits().error
    }
}

impl<E> Clone for Error<E> {
    fn clone(&self) -> Self {
        Error(Arc::clone(&self.0))
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        let (one, other) = (&self.0, &other.0);
        (&one.kind, one.span, &one.problem, &one.expected, &one.fix)
            == (&other.kind, other.span, &other.problem, &other.expected, &other.fix)
    }
}

impl<E: Eq> Eq for Error<E> {}
