//! All that msta computes about a grammar. This is a part of `msta`, and not an API of its own.
//!
//! Data flows one way, a module a stage: [`syntax`] reads an [`ast`]; [`lower`] makes of it a
//! [`grammar`] and its [`semantics`]; [`automaton`] and [`resolve`] build the parser; [`explain`]
//! reports what is wrong with it; [`tables`] packs it. The [`lexer`] is a short line beside these.
//! [`pipeline`] runs them in order.
//!
//! # Glossary
//!
//! - **Rule**: a nonterminal. **Production**: one of its alternatives, after EBNF is lowered.
//! - **Helper**: a rule that stands for an EBNF pattern.
//! - **Item**: a production with a dot in it. A state's **kernel** is the items that define it.
//! - **Choice**: a shift, or the reduction of one production.
//! - **Contest**: a state and a token with several choices. **Conflict**: one that nothing decides.
//! - **Origin**: an id that leads back to the user's source.

pub mod alphabet;
pub mod ast;
pub mod automaton;
pub mod bits;
pub mod diagnostic;
pub mod explain;
pub mod grammar;
pub mod graph;
mod ids;
#[cfg(feature = "interpreter")]
pub mod interpreter;
pub mod lexer;
pub mod lower;
pub mod pipeline;
pub mod resolve;
pub mod semantics;
pub mod syntax;
pub mod tables;
