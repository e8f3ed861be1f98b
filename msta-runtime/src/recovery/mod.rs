//! Chooses where parsing goes on after an error: how far to pop, and which tokens to skip.
//!
//! The three methods are those of Makarov's MSTA. They try their candidates on the states alone, so
//! no action runs until one is chosen. Each ends on every input, because a recovery that follows
//! another, with no token taken in between, must skip one.
//!
//! The number of trials in a parse is linear in its input. `yacc` tries one rule for each token.
//! `local` and `minimal` may try every rule on the stack, and so each has a budget for the whole
//! parse. A trial takes the stepper's shortcuts down a deep stack, unless it meets a decision
//! there.
//!
//! A search keeps its progress in a struct, so that it can wait for input and then go on.

mod local;
mod minimal;
mod recoverer;
mod trials;

pub(crate) use recoverer::{Plan, Recoverer, Search, Situation};
