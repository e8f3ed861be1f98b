//! Finds the token that an inserted closer closes, so that a message can mark it.

use alloc::vec::Vec;

use super::search::Search;
use crate::lookahead::Sketch;
use crate::source::editing::Step;
use crate::span::Span;
use crate::tables::repairs::Role;

/// An opener lies no further under its closer than this.
const MAX_DISTANCE: usize = 24;

pub(crate) enum Opener {
    /// It is on the real stack.
    InSlot(usize),
    /// It is one of the tokens that the repair keeps.
    At(Span),
}

impl Search<'_> {
    /// The opener of the first closer that `steps` insert.
    pub fn opener(&mut self, root: &Sketch, steps: &[Step]) -> Option<Opener> {
        let (tables, mut sketch) = (self.tables, root.clone());
        let mut kept: Vec<(usize, Span)> = Vec::new();
        for &step in steps {
            let (kind, is_inserted) = match step {
                Step::Delete(_) => continue,
                Step::Keep(seen) => (seen.kind, false),
                Step::Insert(kind) | Step::Replace(_, kind) => (kind, true),
            };
            sketch = self.stepper.after_real(sketch.place(self.base), kind).pop()?;
            kept.retain(|&(slot, _)| slot + 1 < sketch.depth());
            if let Step::Keep(seen) = step {
                kept.push((sketch.depth().checked_sub(1)?, seen.span));
            }
            if !is_inserted || tables.role(kind) != Role::Closer {
                continue;
            }
            // All that the closer encloses has been reduced, so the nearest opener is its own.
            let place = sketch.place(self.base);
            let is_opener = |&slot: &usize| tables.is_opened(place.state_at(slot + 1), kind);
            let mut slots = (0..place.depth() - 1).rev().take(MAX_DISTANCE);
            let Some(nearest) = slots.find(is_opener) else { continue };
            // In `while … do … end`, that is `do`, and the alternative starts with a better one.
            let finishes = tables.finishes(place.state_at(nearest + 1));
            let starts = finishes.map(|finish| nearest + 1 - usize::from(finish.length));
            let slot = starts.filter(|&start| start <= nearest).find(is_opener).unwrap_or(nearest);
            let imagined = kept.iter().find(|it| it.0 == slot).map(|it| Opener::At(it.1));
            return (slot < sketch.real).then_some(Opener::InSlot(slot)).or(imagined);
        }
        None
    }
}
