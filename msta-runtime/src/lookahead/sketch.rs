//! A stack that a repair imagines and keeps, while it tries others.

use alloc::vec::Vec;

use smallvec::SmallVec;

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
#[derive(Clone)]
pub(crate) struct Sketch {
    /// How many slots of the real stack it still has.
    pub real: usize,
    imagined: SmallVec<[Code; 12]>,
    /// [`Code::ACCEPT`] once the input has been accepted.
    pub top: Code,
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

    /// Whether the two have the same states. One may imagine what the other has on the real stack.
    pub fn is_same(&self, other: &Sketch, base: Place) -> bool {
        let (one, other) = (self.place(base), other.place(base));
        let mut depths = (one.real.len().min(other.real.len())..=one.depth()).rev();
        one.depth() == other.depth() && depths.all(|at| one.state_at(at) == other.state_at(at))
    }
}

impl Stepper {
    /// The stacks after `kind`, as itself. Every choice of a decision counts, whatever its guard
    /// and its later tokens would say.
    pub fn after(&mut self, place: Place, kind: Kind) -> Sketches {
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
