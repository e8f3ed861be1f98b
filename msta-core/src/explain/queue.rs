//! The queue of the searches. Unoptimised, `BinaryHeap` would take most of their time.

/// A priority queue for small costs. Among equals, the latest comes out first.
pub(super) struct Queue {
    buckets: Vec<Vec<u32>>,
    /// A bit for each bucket that has entries, and one for each word of those that is not zero.
    filled: [u64; 64],
    filled_words: u64,
}

impl Queue {
    /// Greater costs are not told apart.
    pub const MAX_COST: u32 = 64 * 64 - 1;

    pub fn new() -> Queue {
        Queue { buckets: Vec::new(), filled: [0; 64], filled_words: 0 }
    }

    pub fn push(&mut self, cost: u32, entry: u32) {
        let cost = if cost < Self::MAX_COST { cost } else { Self::MAX_COST } as usize;
        if cost >= self.buckets.len() {
            self.buckets.resize(cost + 1, Vec::new());
        }
        self.buckets.as_mut_slice()[cost].push(entry);
        self.filled[cost / 64] |= 1 << (cost % 64);
        self.filled_words |= 1 << (cost / 64);
    }

    pub fn pop(&mut self) -> Option<(u32, u32)> {
        let word = self.filled_words.trailing_zeros() as usize;
        let filled = self.filled.get_mut(word)?;
        let cost = word as u32 * 64 + filled.trailing_zeros();
        let bucket = &mut self.buckets.as_mut_slice()[cost as usize];
        if bucket.len() == 1 {
            *filled &= *filled - 1;
            self.filled_words &= !(u64::from(*filled == 0) << word);
        }
        Some((cost, bucket.pop()?))
    }
}
