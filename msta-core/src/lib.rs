//! All that msta computes about a grammar.

pub mod diagnostic;
pub mod ids;
