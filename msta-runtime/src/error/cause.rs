//! Finds out whether the type that actions fail with can be the `source` of an error.
//!
//! No bound can say so, since `Box<dyn Error>` is no `Error` and `%error` takes any type. So
//! generated code calls `(&&&Cause(error)).cause()`, and the call picks the first of these traits
//! that applies.

use core::error::Error;

pub struct Cause<'e, E>(pub &'e E);

type Found<'e> = Option<&'e (dyn Error + 'static)>;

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

impl<E> Clone for Cause<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Cause<'_, E> {}
