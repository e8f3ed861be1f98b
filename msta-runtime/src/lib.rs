//! What runs in the program of a user of msta. Use it through the `msta` crate: only what that
//! re-exports is kept stable.
//!
//! Generated code is [`tables`] and an implementation of [`machine::Machine`], which scans tokens
//! and runs actions. The [`driver`] does the rest, with [`lookahead`] for what one token cannot
//! decide and for exact errors. A scanner grammar runs on a [`scanner`] automaton where it can.

#![no_std]

extern crate alloc;

pub mod action;
pub mod classes;
pub mod dfa;
pub mod driver;
pub mod error;
pub mod input;
pub mod lookahead;
pub mod machine;
pub mod scanner;
mod span;
pub mod tables;
pub mod values;

pub use error::{Error, ErrorKind, Recovered};
pub use span::Span;

// Generated code cannot name `alloc`, which the user's crate may not have declared.
pub use alloc::collections::VecDeque;
pub use alloc::vec::Vec;

/// What actions fail with, unless `%error` says otherwise.
pub type BoxError = alloc::boxed::Box<dyn core::error::Error + Send + Sync>;
