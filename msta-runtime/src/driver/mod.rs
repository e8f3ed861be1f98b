//! Runs a parser's tables.
//!
//! The tight loops of `table_loop` and `direct` take the shifts and reductions. They return when
//! something else happens: an error, a request of an action, the end of the input, or a wait for
//! more of it. `events` deals with that, and then a loop runs again. Nothing recurses, and nothing
//! allocates for a token.
//!
//! All that a parse knows, apart from its values, is in a [`Parser`]. Only this module can change
//! that. A scanner's automaton goes through the methods in `lending`.

mod backing_up;
mod direct;
mod events;
mod lending;
mod parser;
mod repairing;
mod table_loop;
mod tree;

use alloc::vec::Vec;

use crate::error::Error;
use crate::ids::StartId;
use crate::machine::Machine;
pub use lending::Head;
pub use parser::{OnError, Parser, Progress};
pub use tree::parse_tree;

/// Parses input that is all there, up to the first error. On success, the start symbol's value is
/// on top of its stack.
#[inline]
pub fn parse<'t, M: Machine<'t>>(machine: &mut M, start: StartId) -> Result<(), Error<M::Error>> {
    run_to_end(machine, start, OnError::Stop).errors.pop().map_or(Ok(()), Err)
}

/// Parses input that is all there, and goes on after errors.
#[inline]
pub fn parse_recovering<'t, M: Machine<'t>>(machine: &mut M, start: StartId) -> Outcome<M::Error> {
    run_to_end(machine, start, OnError::Recover)
}

pub struct Outcome<E> {
    /// Whether the parse came to its end. The start symbol's value is then on top of its stack.
    pub is_complete: bool,
    pub errors: Vec<Error<E>>,
}

fn run_to_end<'t, M: Machine<'t>>(
    machine: &mut M,
    start: StartId,
    on_error: OnError,
) -> Outcome<M::Error> {
    let mut parser = Parser::new(machine, start, on_error);
    let is_complete = parser.run(machine) == Progress::Accepted;
    Outcome { is_complete, errors: parser.take_errors() }
}
