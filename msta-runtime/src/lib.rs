//! What runs in the program of a user of msta. Use it through the `msta` crate: only what that
//! re-exports is kept stable.
//!
//! Generated code consists of [`tables`] and a [`machine::Machine`], which scans tokens and runs
//! actions. The [`driver`] does the parsing. It has three seams:
//!
//! - Every token comes to it through the token [`source`].
//! - Every question about what the parser would do goes to `lookahead`, which steps on the states
//!   alone and runs no action.
//! - Every shift and reduction goes to a [`machine::Sink`].
//!
//! Direct code and the automaton of a [`scanner`] only accelerate the driver. They work on a
//! view of the stack that it lends them, and leave every unusual step to it.

#![no_std]

extern crate alloc;

pub mod action;
pub mod classes;
pub mod cursor;
pub mod dfa;
pub mod driver;
pub mod error;
pub mod hint;
pub mod ids;
pub mod input;
mod lookahead;
pub mod machine;
mod recovery;
mod repair;
pub mod scanner;
pub mod source;
mod span;
mod stack;
pub mod tables;
pub mod token;
pub mod trace;
pub mod tree;
pub mod values;

pub use error::{BoxError, Edit, Error, ErrorKind, Lines, Position, Recovered, Symbol};
pub use span::Span;

// Generated code names these through this crate: the user's module may define its own, and may not
// have declared `alloc`.
pub use alloc::collections::VecDeque;
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, u16, u64, usize};
pub use core::result::Result::{self, Err, Ok};
