//! The public error, and how it is printed.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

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
    pub(super) location: Location,
    pub(super) cause: CauseOf<E>,
}

/// Finds the `source` of an action's error.
pub(super) type CauseOf<E> = fn(&E) -> Option<&(dyn core::error::Error + 'static)>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Location {
    LineAndColumn(usize, usize),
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
}

/// The kinds of [`Error::expected`], for tables that have no names.
pub fn expected_kinds<E>(error: &Error<E>) -> &[Kind] {
    &error.0.expected_kinds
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
            &Expected(self.expected()).to_string(),
            self.span(),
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
            Location::LineAndColumn(line, column) => write!(out, "line {line}, column {column}: ")?,
            Location::Byte => write!(out, "byte {}: ", self.0.span.start)?,
            Location::Position => write!(out, "position {}: ", self.0.span.start)?,
        }
        let joint = if self.expected().is_empty() { "" } else { "; " };
        write!(out, "{}{joint}{}", Headline(self), Expected(self.expected()))
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Error");
        fields.field("kind", &self.0.kind).field("span", &core::ops::Range::from(self.0.span));
        if let Location::LineAndColumn(line, column) = self.0.location {
            fields.field("line", &line).field("column", &column);
        }
        fields.field("expected", &self.0.expected).finish()
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {
    /// The error of the action that failed, if its type is an error.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.0.kind {
            ErrorKind::User(error) => (self.0.cause)(error),
            _ => None,
        }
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
        (&one.kind, one.span, &one.problem, &one.expected)
            == (&other.kind, other.span, &other.problem, &other.expected)
    }
}

impl<E: Eq> Eq for Error<E> {}
