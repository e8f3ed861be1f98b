//! The order in which the searches for examples take up their candidates.

use std::collections::BTreeMap;

/// Hands out the cheapest entry first, and among equally cheap ones the latest, so that a search
/// follows one candidate to its end before it turns to the next.
#[derive(Default)]
pub(super) struct Queue {
    /// No list is empty. Entries are many and their costs few, so this does less work than a heap.
    by_cost: BTreeMap<u32, Vec<u32>>,
}

impl Queue {
    /// Greater costs count as this one, which keeps sums of costs from overflowing.
    pub const MAX_COST: u32 = 4_095;

    pub fn push(&mut self, cost: u32, entry: u32) {
        self.by_cost.entry(cost.min(Self::MAX_COST)).or_default().push(entry);
    }

    /// Returns the cost and the entry.
    pub fn pop(&mut self) -> Option<(u32, u32)> {
        let mut cheapest = self.by_cost.first_entry()?;
        let (cost, entries) = (*cheapest.key(), cheapest.get_mut());
        let entry = entries.pop()?;
        if entries.is_empty() {
            cheapest.remove();
        }
        Some((cost, entry))
    }
}
