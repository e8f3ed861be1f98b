//! The trees of `%tree`.
//!
//! While `parse_tree` parses, it only notes its steps in a [`Log`], so a repair can take some of
//! them back. Afterwards `build` turns the log into one array, in which each node comes before its
//! descendants. Nothing here recurses, and nothing allocates for a node.

mod build;
mod element;
pub mod fields;
mod log;
mod node;
pub mod shapes;
mod whole;

pub(crate) use build::build;
pub(crate) use element::MAX_SIZE;
pub(crate) use log::{BACK_UP, Skipped};
pub use log::{Kept, Log};
pub use node::{Language, Node};
pub use whole::{Tree, Visit};
