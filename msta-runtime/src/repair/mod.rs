//! `%recovery repair`: finds edits with which the input parses on after an error.
//!
//! All of it steps on the states alone, so no action runs on a guess. It tries three things in
//! turn.
//!
//! 1. `short`: a few `edits` at the error, the fewest first, after Diekmann and Tratt (2020). The
//!    candidates `race` over the rest of the input, so one that closes the wrong bracket loses even
//!    if that shows only much later.
//! 2. `skipping`: an `error` rule.
//! 3. `skipping`: deleting tokens, and finishing open alternatives by the shortest `completion`.
//!    At the `ending` this cannot fail, unless finishing needs a symbol that cannot be inserted.
//!
//! The steps that it may take belong to the whole parse, and grow with the tokens passed. When they
//! are spent, it does only a little work for each token. So the time is linear in the input.

mod completion;
mod edits;
mod ending;
mod hindsight;
mod opener;
mod race;
mod repairer;
mod search;
mod short;
mod skipping;

pub(crate) use hindsight::reconsider;
pub(crate) use opener::Opener;
pub(crate) use repairer::{Remedy, Repairer, Trouble};
