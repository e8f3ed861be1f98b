//! Writes the steps of a small parser as code, beside its tables.
//!
//! In the tables, all states share one jump, which the processor often mispredicts. In code each
//! state has its own. A value can also go from one action to the next in a variable, and not over
//! its stack.
//!
//! `graph` restates the tables as steps, `plan` arranges them, and `code` writes them. `scanner`
//! does the same for the automaton of a scanner grammar.

mod branches;
mod code;
mod graph;
pub(super) mod plan;
mod scanner;
mod size;
