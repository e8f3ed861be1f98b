//! Runs a scanner grammar as a lazy iterator of tokens.
//!
//! Where the next move does not depend on the stack, a finite automaton makes it. Anything else, be
//! it nesting, an error or a guard, goes to the general driver for a character or two, and the
//! automaton then takes over again. The two share one stack, so the result is the same whichever of
//! them does the work.

mod automaton;
mod iterator;

pub use automaton::{Scanner, Stop};
pub use iterator::Scan;
