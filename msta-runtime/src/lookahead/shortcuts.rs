//! Remembers where long runs of reductions down the real stack end.
//!
//! With `list : item list | item`, the question whether the end of the input may come next is
//! answered only at the bottom of the stack. If it is asked at each of `n` errors, that takes `n²`
//! steps. So a walk notes a waypoint after every [`STRIDE`] slots, and when it is over, each
//! waypoint is linked to the last. A later walk on the same token that meets one jumps from there.

use alloc::vec::Vec;

use crate::ids::{Code, Kind};

pub(super) const STRIDE: usize = 16;

/// A stack that consists of the first `depth` real slots and `top`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Waypoint {
    pub depth: usize,
    pub top: Code,
}

struct Shortcut {
    kind: Kind,
    from: Waypoint,
    to: Waypoint,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// The shortcuts that start in each stretch of [`STRIDE`] slots.
    by_stretch: Vec<Vec<Shortcut>>,
    /// The waypoints of the walk that is under way. None of them has a shortcut yet.
    passed: Vec<Waypoint>,
}

impl Shortcuts {
    /// Whether a reduction from one depth of the real stack to another arrives at a waypoint.
    #[inline]
    pub fn is_waypoint(from_depth: usize, to_depth: usize) -> bool {
        from_depth / STRIDE != to_depth / STRIDE
    }

    /// Forgets all that may depend on the slots from `slot` on.
    #[inline]
    pub fn forget_from(&mut self, slot: usize) {
        self.by_stretch.truncate(slot / STRIDE);
    }

    /// Returns where a walk on `kind` that has come to `from` can go on.
    pub fn pass(&mut self, kind: Kind, from: Waypoint) -> Waypoint {
        let mut known = self.by_stretch.get(from.depth / STRIDE).into_iter().flatten();
        let shortcut = known.find(|shortcut| shortcut.kind == kind && shortcut.from == from);
        let to = shortcut.map_or(from, |shortcut| shortcut.to);
        self.passed.push(to);
        to
    }

    /// The walk on `kind` is over. Returns its last waypoint.
    #[inline]
    pub fn finish(&mut self, kind: Kind) -> Option<Waypoint> {
        let to = self.passed.pop()?;
        for from in self.passed.drain(..) {
            let stretch = from.depth / STRIDE;
            if stretch >= self.by_stretch.len() {
                self.by_stretch.resize_with(stretch + 1, Vec::new);
            }
            self.by_stretch[stretch].push(Shortcut { kind, from, to });
        }
        Some(to)
    }
}
