//! A stack that a repair imagines and keeps, while it tries others.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::check::{Scratch, Taken};
use super::place::Place;
use super::probe::{Probe, Probed};
use super::stepper::Stepper;
use crate::ids::{Code, Kind};
use crate::tables::Action;
use crate::tables::decision::Verdict;

/// The most choices that are followed for one token.
const MAX_CHOICES: usize = 64;
/// To copy this many states counts as one step.
const STATES_FOR_A_STEP: usize = 64;

/// An owned [`Place`]. Each method that needs the real stack takes it as `base`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sketch {
    /// [`Code::ACCEPT`] once the input has been accepted.
    pub top: Code,
    /// How many slots of the real stack it still has.
    pub real: usize,
    imagined: SmallVec<[Code; 12]>,
}

// The derived one would copy the states one by one.
impl Clone for Sketch {
    fn clone(&self) -> Sketch {
        Sketch { imagined: SmallVec::from_slice(&self.imagined), ..*self }
    }
}

/// One for each way in which the tables could take a token.
pub(crate) type Sketches = SmallVec<[Sketch; 1]>;

impl Sketch {
    pub fn of(place: Place) -> Sketch {
        Sketch {
            real: place.real.len(),
            imagined: SmallVec::from_slice(place.imagined),
            top: place.top,
        }
    }

    /// The stack after the state of `base` at `depth` has shifted `error`, which it can.
    pub fn after_error(base: Place, depth: usize) -> Sketch {
        let state = base.state_at(depth);
        let top = base.tables.error_shift(state).expect("only states that shift `error` are tried");
        Sketch { real: depth, imagined: SmallVec::from_slice(&[state]), top }
    }

    pub fn place<'a>(&'a self, base: Place<'a>) -> Place<'a> {
        Place::new(base.tables, &base.real[..self.real], self.top).above(&self.imagined)
    }

    pub fn depth(&self) -> usize {
        self.real + self.imagined.len()
    }

    pub fn has_accepted(&self) -> bool {
        self.top == Code::ACCEPT
    }

    /// Takes as real the states that it imagines and the real stack has. Two sketches of the same
    /// stack are then equal.
    pub fn simplify(&mut self, base: Place) {
        let pairs = self.imagined.iter().zip(&base.real[self.real..]);
        let count = pairs.take_while(|(imagined, real)| imagined == real).count();
        if count > 0 {
            self.real += count;
            self.imagined.drain(..count);
        }
    }

    fn apply(&mut self, taken: &Taken) {
        self.real = self.real.min(taken.kept);
        self.imagined.truncate(taken.kept - self.real);
        taken.pushed.iter().for_each(|&state| self.imagined.push(state));
        self.imagined.push(taken.last);
        self.top = taken.top;
    }
}

impl Stepper {
    /// Returns `None` if the quick way cannot tell, and `Some(None)` if `kind` cannot be taken.
    #[inline(always)]
    fn take_soon<'a>(
        &mut self,
        place: Place,
        kind: Kind,
        scratch: &'a mut Scratch,
    ) -> Option<Option<Taken<'a>>> {
        let taken = place.take_soon(kind, scratch)?;
        self.forest.probes.steps += 1 + taken.reductions;
        let fits = taken.kept + taken.pushed.len() < place.tables.max_depth;
        Some((taken.top == Code::ACCEPT || (taken.top != Code::REJECT && fits)).then_some(taken))
    }

    /// Takes a token of the input in place, and returns false if it cannot. If there are several
    /// ways to take it, the stacks after the others are added to `others`.
    #[inline]
    pub fn advance(
        &mut self,
        sketch: &mut Sketch,
        base: Place,
        kind: Kind,
        others: &mut Vec<Sketch>,
    ) -> bool {
        match self.take_soon(sketch.place(base), kind, &mut Default::default()) {
            Some(Some(taken)) => sketch.apply(&taken),
            Some(None) if base.tables.fallback(kind).is_none() => return false,
            _ => {
                let mut all = self.after_real(sketch.place(base), kind).into_iter();
                let Some(first) = all.next() else { return false };
                *sketch = first;
                others.extend(all);
            }
        }
        true
    }

    /// The stacks after `kind`, as itself. Every choice of a decision counts, whatever its guard
    /// and its later tokens would say.
    #[inline]
    pub fn after(&mut self, place: Place, kind: Kind) -> Sketches {
        match self.take_soon(place, kind, &mut Default::default()) {
            Some(None) => Sketches::new(),
            Some(Some(taken)) => {
                self.forest.probes.steps += place.imagined.len() / STATES_FOR_A_STEP;
                let mut sketch = Sketch::of(place);
                sketch.apply(&taken);
                Sketches::from_buf([sketch])
            }
            None => self.after_choices(place, kind),
        }
    }

    fn after_choices(&mut self, place: Place, kind: Kind) -> Sketches {
        let (tables, memory) = (place.tables, &mut self.forest.probes);
        let (mut results, mut choices) = (Sketches::new(), Vec::<(Sketch, Code)>::new());
        let mut choice: Option<(Sketch, Code)> = None;
        for _ in 0..MAX_CHOICES {
            let (start, action) = match &choice {
                None => (place, tables.action(place.top, kind)),
                Some((sketch, code)) => (sketch.place(place), tables.decode(*code)),
            };
            memory.steps += start.imagined.len() / STATES_FOR_A_STEP;
            let mut probe = Probe::new(start, memory);
            let outcome = probe.take_by(action, kind);
            let end = probe.place();
            match outcome {
                Probed::Shifted if end.depth() <= tables.max_depth => results.push(Sketch::of(end)),
                Probed::Accepted => results.push(Sketch { top: Code::ACCEPT, ..Sketch::of(end) }),
                Probed::Undecided => {
                    let Action::Decide(decision) = tables.action(end.top, kind) else { break };
                    let (taken, open) = match decision.walk(|_| None) {
                        Verdict::Take(code) => (Some(code), None),
                        Verdict::Open(open) => (None, Some(open)),
                    };
                    let guarded = decision.guards().map(|(_, code)| code);
                    let codes = guarded.chain(taken).chain(open.into_iter().flatten());
                    choices.extend(codes.map(|code| (Sketch::of(end), code)));
                }
                _ => {}
            }
            choice = choices.pop();
            if choice.is_none() {
                break;
            }
        }
        results
    }

    /// The same for a token of the input, which may be a soft keyword.
    pub fn after_real(&mut self, place: Place, kind: Kind) -> Sketches {
        let results = self.after(place, kind);
        match place.tables.fallback(kind) {
            Some(fallback) if results.is_empty() => self.after(place, fallback),
            _ => results,
        }
    }
}
