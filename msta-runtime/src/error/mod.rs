//! The errors that a parse gives its user.
//!
//! The lexer or the driver first notes a [`Fault`], which is cheap. If it is to be reported, the
//! reporter makes of it an [`Error`], which owns all that it says.

pub mod cause;
mod fault;
#[cfg(feature = "miette")]
mod miette;
mod position;
mod render;
mod report;
mod reporter;

pub use fault::Fault;
pub(crate) use fault::Problem;
pub use report::{BoxError, Error, ErrorKind, Recovered, expected_kinds};
pub use reporter::Quotable;
pub(crate) use reporter::{Mismatch, Reporter};
