//! Which contests an analysis decides, and how much work it may spend on them.

use super::analysis::Contest;
use super::split::Budget;

/// A build decides every contest. Trying out a fix decides a few, on smaller budgets.
pub(super) struct Scope<'a> {
    pub includes: &'a dyn Fn(&Contest) -> bool,
    /// The budget for lookahead beyond one token.
    pub steps: usize,
    /// The budget for splitting states under `%lr`.
    pub splitting: Budget,
}
