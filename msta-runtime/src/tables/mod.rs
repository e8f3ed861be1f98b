//! The packed tables that core writes and the driver reads.
//!
//! Every array is a string of bytes, because rustc compiles a byte string far more quickly than a
//! list of numbers. The numbers in them are little-endian.
//!
//! With `S` states and `R` reductions, a [`Code`](crate::ids::Code) means:
//!
//! | Code | As an action | On top of the stack |
//! |---|---|---|
//! | `s < S` | shift, and go to state `s` | state `s` |
//! | `S + r` | shift, and then do reduction `r` | reduction `r` is due |
//! | `S + R + r` | do reduction `r` | |
//! | `S + 2R + d` | make decision `d`, which one token cannot | |
//!
//! So a state that can only reduce has no row, and is never pushed.

pub mod decision;
pub(crate) mod fields;
mod parser;
pub mod repairs;
pub mod scanner;
mod settings;

pub use fields::Field;
pub use parser::{Action, Reduction, Tables, TablesIn};
pub use settings::{Bracket, LayoutKinds, Method, Recovery, Terminals};
