//! The LR automaton: states, their items and transitions, and the lookahead of their reductions.
//!
//! [`Automaton::new`] gives the LR(0) states. Under `%lr` they are then split, and several states
//! have one kernel. In both cases [`Lookaheads`] gives the sets of depth 1.

mod items;
mod lookaheads;
mod lr0;
mod states;

pub use items::{ItemId, Items};
pub use lookaheads::Lookaheads;
pub use states::{Automaton, MAX_STATES, MAX_TRANSITIONS, State, StateId};
