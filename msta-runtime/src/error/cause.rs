//! Finds out whether the type that actions fail with can be the `source` of an error, and whether
//! it is a diagnostic of miette's.
//!
//! No bound can say so, since `Box<dyn Error>` is no `Error` and `%error` takes any type. So
//! generated code calls `(&&&Cause(error)).cause()` and `.diagnostic()`, and each call picks the
//! first of these traits that applies.

use core::error::Error;

pub struct Cause<'e, E>(pub &'e E);

type Found<'e> = Option<&'e (dyn Error + 'static)>;

#[cfg(feature = "miette")]
type FoundDiagnostic<'e> = Option<&'e dyn miette::Diagnostic>;
/// Generated code is the same with and without the feature.
#[cfg(not(feature = "miette"))]
type FoundDiagnostic<'e> = Option<&'e core::convert::Infallible>;

/// The user's error as each of the traits that its type has.
#[derive(Default)]
pub struct UserTraits<'e> {
    pub error: Found<'e>,
    pub diagnostic: FoundDiagnostic<'e>,
}

pub trait OfError<'e> {
    fn cause(self) -> Found<'e>;
}

/// The default box, or anyhow's error.
pub trait OfSharedBox<'e> {
    fn cause(self) -> Found<'e>;
}

pub trait OfBox<'e> {
    fn cause(self) -> Found<'e>;
}

pub trait OfOther<'e>: Sized {
    fn cause(self) -> Found<'e> {
        None
    }
}

impl<'e, E: Error + 'static> OfError<'e> for &&&Cause<'e, E> {
    fn cause(self) -> Found<'e> {
        Some(self.0)
    }
}

impl<'e, E: AsRef<dyn Error + Send + Sync>> OfSharedBox<'e> for &&Cause<'e, E> {
    fn cause(self) -> Found<'e> {
        Some(self.0.as_ref())
    }
}

impl<'e, E: AsRef<dyn Error>> OfBox<'e> for &Cause<'e, E> {
    fn cause(self) -> Found<'e> {
        Some(self.0.as_ref())
    }
}

impl<'e, E> OfOther<'e> for Cause<'e, E> {}

#[cfg(feature = "miette")]
pub trait OfDiagnostic<'e> {
    fn diagnostic(self) -> FoundDiagnostic<'e>;
}

/// `miette::Report`, or a box that can be shared between threads.
#[cfg(feature = "miette")]
pub trait OfSharedDiagnosticBox<'e> {
    fn diagnostic(self) -> FoundDiagnostic<'e>;
}

#[cfg(feature = "miette")]
pub trait OfDiagnosticBox<'e> {
    fn diagnostic(self) -> FoundDiagnostic<'e>;
}

pub trait OfNoDiagnostic<'e>: Sized {
    fn diagnostic(self) -> FoundDiagnostic<'e> {
        None
    }
}

#[cfg(feature = "miette")]
impl<'e, E: miette::Diagnostic> OfDiagnostic<'e> for &&&Cause<'e, E> {
    fn diagnostic(self) -> FoundDiagnostic<'e> {
        Some(self.0)
    }
}

#[cfg(feature = "miette")]
impl<'e, E> OfSharedDiagnosticBox<'e> for &&Cause<'e, E>
where
    E: AsRef<dyn miette::Diagnostic + Send + Sync>,
{
    fn diagnostic(self) -> FoundDiagnostic<'e> {
        Some(self.0.as_ref())
    }
}

#[cfg(feature = "miette")]
impl<'e, E: AsRef<dyn miette::Diagnostic>> OfDiagnosticBox<'e> for &Cause<'e, E> {
    fn diagnostic(self) -> FoundDiagnostic<'e> {
        Some(self.0.as_ref())
    }
}

impl<'e, E> OfNoDiagnostic<'e> for Cause<'e, E> {}

impl<E> Clone for Cause<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Cause<'_, E> {}
