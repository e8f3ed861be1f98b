//! Runs the tables on one imagined stack, up to the first decision.

use alloc::vec::Vec;

use super::place::Place;
use super::shortcuts::{Shortcuts, Waypoint};
use crate::ids::{Code, Kind};
use crate::tables::{Action, Reduction, Tables};

/// What one probe leaves for the next.
#[derive(Default)]
pub(super) struct ProbeMemory {
    /// The states that the current probe has pushed on the real ones.
    imagined: Vec<Code>,
    pub shortcuts: Shortcuts,
    /// The actions that all probes have looked up.
    pub steps: usize,
}

pub(super) struct Probe<'a> {
    tables: &'a Tables<'a>,
    /// What is left of the real stack.
    real: &'a [Code],
    top: Code,
    memory: &'a mut ProbeMemory,
    /// The last waypoint on the way to the latest token, if its reductions went far down.
    pub lowest: Option<Waypoint>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Probed {
    Shifted,
    Accepted,
    Rejected,
    /// It came to a decision.
    Undecided,
}

impl<'a> Probe<'a> {
    #[inline]
    pub fn new(place: Place<'a>, memory: &'a mut ProbeMemory) -> Self {
        memory.imagined.clear();
        memory.imagined.extend(place.imagined.iter().copied());
        Probe { tables: place.tables, real: place.real, top: place.top, memory, lowest: None }
    }

    /// Where the probe has got to.
    #[inline]
    pub fn place(&self) -> Place<'_> {
        Place::new(self.tables, self.real, self.top).above(&self.memory.imagined)
    }

    #[inline]
    pub fn take(&mut self, kind: Kind) -> Probed {
        self.take_by(self.tables.action(self.top, kind), kind)
    }

    /// Takes `kind`, starting with `action`.
    pub fn take_by(&mut self, mut action: Action<'a>, kind: Kind) -> Probed {
        // If more empty rules pile up than there are states, some state has come round again, and
        // the pile would grow for ever.
        let most = self.memory.imagined.len() + self.tables.states;
        let outcome = loop {
            self.memory.steps += 1;
            match action {
                Action::Shift(target) => {
                    self.memory.imagined.push(core::mem::replace(&mut self.top, target));
                    break Probed::Shifted;
                }
                Action::Reduce(id) if self.memory.imagined.len() <= most => {
                    self.reduce(self.tables.reduction(id), kind);
                    action = self.tables.action(self.top, kind);
                }
                Action::Accept => break Probed::Accepted,
                Action::Decide(_) => break Probed::Undecided,
                Action::Reject | Action::Reduce(_) => break Probed::Rejected,
            }
        };
        self.lowest = self.memory.shortcuts.finish(kind);
        outcome
    }

    #[inline]
    fn reduce(&mut self, reduction: Reduction, kind: Kind) {
        let (imagined, real_depth) = (&mut self.memory.imagined, self.real.len());
        imagined.push(self.top);
        let depth = real_depth + imagined.len() - reduction.length as usize;
        self.real = &self.real[..depth.min(real_depth)];
        imagined.truncate(depth - self.real.len());
        self.top = self.tables.goto(reduction.column, self.place().state_at(depth - 1));
        if Shortcuts::is_waypoint(real_depth, self.real.len()) {
            let to = self.memory.shortcuts.pass(kind, Waypoint { depth, top: self.top });
            (self.real, self.top) = (&self.real[..to.depth], to.top);
        }
    }
}
