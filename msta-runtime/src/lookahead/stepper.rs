//! The questions that can be asked about a place. Each tries a probe first, and a forest only if
//! the probe comes to a decision.

use alloc::vec::Vec;

use super::forest::{Forest, Keyword, Root};
use super::place::Place;
use super::probe::{Probe, Probed};
use crate::ids::{Code, Kind};

#[derive(Default)]
pub(crate) struct Stepper {
    pub(super) forest: Forest,
}

impl Stepper {
    /// The work that it has done so far.
    pub fn steps(&self) -> usize {
        self.forest.probes.steps + self.forest.steps
    }

    /// Must be called before a question if the real slots from `slot` on may have changed.
    #[inline]
    pub fn forget_from(&mut self, slot: usize) {
        self.forest.probes.shortcuts.forget_from(slot);
    }

    /// Whether the parser can take all of `string`, if the guards and the later tokens suit it.
    pub fn is_viable(&mut self, place: Place, string: &[Kind]) -> bool {
        self.takes(place, string, Keyword::OrFallback)
    }

    /// The tokens that the parser can take next.
    pub fn expected(&mut self, place: Place) -> Vec<Kind> {
        let kinds = place.tables.input_kinds();
        kinds.filter(|&kind| self.expects(place, kind)).collect()
    }

    /// Whether the parser can take `kind` next, as itself.
    pub fn expects(&mut self, place: Place, kind: Kind) -> bool {
        self.takes(place, &[kind], Keyword::Itself)
    }

    /// The state that would shift `kind`, unless a decision comes first.
    pub fn shifting_state(&mut self, place: Place, kind: Kind) -> Option<Code> {
        let mut probe = Probe::new(place, &mut self.forest.probes);
        (probe.take(kind) == Probed::Shifted).then(|| probe.place().imagined.last().copied())?
    }

    /// Whether the parser cannot take a soft keyword here, but can take its fallback.
    pub fn falls_back(&mut self, place: Place, keyword: Kind, fallback: Kind) -> bool {
        !self.expects(place, keyword) && self.expects(place, fallback)
    }

    /// `last` says what the last token may count as, if it is a soft keyword.
    fn takes(&mut self, place: Place, string: &[Kind], last: Keyword) -> bool {
        let mut probe = Probe::new(place, &mut self.forest.probes);
        for &kind in string {
            let is_settled = last == Keyword::Itself || place.tables.fallback(kind).is_none();
            match probe.take(kind) {
                Probed::Shifted | Probed::Accepted => {}
                Probed::Rejected if is_settled => return false,
                _ => return self.forest.takes(place, Root::Anywhere, string, last),
            }
        }
        true
    }

    /// Whether the parser, at a decision, can take `string` if it starts with the action `code`.
    pub(super) fn leads_on(&mut self, place: Place, code: Code, string: &[Kind]) -> bool {
        let mut probe = Probe::new(place, &mut self.forest.probes);
        let mut outcome = probe.take_by(place.tables.decode(code), string[0]);
        for &kind in &string[1..] {
            if outcome == Probed::Shifted {
                outcome = probe.take(kind);
            }
        }
        match outcome {
            // Later decisions stay open if they need more tokens. Otherwise each could call for the
            // next, to the end of the input.
            Probed::Undecided => {
                self.forest.takes(place, Root::AtDecision, string, Keyword::OrFallback)
            }
            _ => outcome != Probed::Rejected,
        }
    }

    /// `place` has just shifted `error`. Returns true if the parser would reject `kind` there, and
    /// recovery would then pop back to this same `error` rule. The token can then be skipped at
    /// once.
    pub fn fails_back_to(&mut self, place: Place, kind: Kind) -> bool {
        let mut probe = Probe::new(place, &mut self.forest.probes);
        if probe.take(kind) != Probed::Rejected {
            return false;
        }
        let (failed, under_error) = (probe.place(), place.depth() - 1);
        let shifts_error = |depth| place.tables.error_shift(failed.state_at(depth)).is_some();
        let is_kept = |depth| failed.state_at(depth) == place.state_at(depth);
        failed.depth() >= under_error
            && (failed.real.len()..=under_error).all(is_kept)
            && !(under_error + 1..=failed.depth()).any(shifts_error)
    }
}
