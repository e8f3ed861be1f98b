//! Answers questions about what the parser would do, by stepping on the states alone. No action
//! runs, and the real stack stays as it is.
//!
//! A question starts at a [`Place`], and goes to the [`Stepper`]. That follows one stack with a
//! `probe`, and turns to a `forest` of stacks where the tables have several choices. It pays for
//! the states that it touches, and not for the depth of the stack.
//!
//! The [`Decider`] uses it to make the decisions that one token cannot. Expected tokens, soft
//! keywords and recovery use it too, and the [`Scout`] uses it to judge contextual tokens.

mod arena;
mod check;
mod decider;
mod forest;
mod place;
mod probe;
mod scout;
mod shortcuts;
mod sketch;
mod stepper;
mod trails;

pub(crate) use decider::{Decider, ErrorAhead, Fork, Obstacle};
pub(crate) use forest::Root;
pub(crate) use place::Place;
pub(crate) use scout::{Readings, Scout};
pub(crate) use sketch::{Sketch, Sketches};
pub(crate) use stepper::Stepper;
