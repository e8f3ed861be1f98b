//! The errors that a parse gives its user.
//!
//! The lexer or the driver first notes a [`Fault`], which is cheap. If it is to be reported, the
//! reporter makes of it an [`Error`], which owns all that it says.

pub mod cause;
mod described;
mod edit;
mod fault;
mod fix;
mod indentation;
mod lines;
#[cfg(feature = "miette")]
mod miette;
pub mod patterns;
mod position;
mod quotable;
mod render;
mod report;
mod reporter;
mod unfinished;
mod wrong_mode;

pub(crate) use described::Described;
pub use edit::{Edit, Symbol};
pub use fault::Fault;
pub(crate) use fault::Problem;
pub(crate) use fix::{Fix, Hindsight};
pub use lines::Lines;
pub use position::Position;
pub use quotable::Quotable;
pub use report::{BoxError, Error, ErrorKind, Recovered, expected_as_shown, expected_kinds};
pub(crate) use reporter::{Mismatch, Reporter};
pub(crate) use unfinished::Offence;
pub use wrong_mode::only_in_modes;
