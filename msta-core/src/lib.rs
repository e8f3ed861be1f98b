//! All that msta computes about a grammar.

pub mod alphabet;
pub mod diagnostic;
pub mod ids;
pub mod lexer;
