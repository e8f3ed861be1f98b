//! Splits states where merging their contexts would change what the parser does.
//!
//! A *context* of a state is a stack that leads to it. It *brings in* a contender if that choice
//! can go on from this stack. In the grammar below, LALR has one state after `ID`, where both
//! reductions are possible on `'.'`. But the context `"get" ID` brings in only `key`, and `"put"
//! ID` only `val`, so the state is split in two.
//!
//! ```text
//! msg : "get" key '.' | "get" val '?' | "put" val '.' | "put" key '?' ;
//! key : ID ;
//! val : ID ;
//! ```
//!
//! The method is Denny and Malloy's IELR(1) (2010), with two departures. A [`Question`] is about a
//! string of tokens and not just one, which carries the method to any depth. And a split state
//! records no lookahead sets, only which contenders of each question its contexts bring in.
//!
//! First each question is traced back through the states that its answer depends on (`annotate`).
//! Then the automaton is walked from its start, and a state is copied whenever the context of a
//! transition fits none of its copies. The canonical automaton is never built.

mod annotate;
mod certain;
mod conditions;
mod prefixes;
mod question;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use super::depth::too_much_lookahead;
use crate::automaton::{Automaton, Lookaheads, MAX_STATES, StateId};
use annotate::{Annotations, MaskSource};
use question::Mask;
pub use question::{Agreement, MAX_CONTENDERS, Question};

/// The most steps that each phase of splitting may take.
#[derive(Clone, Copy)]
pub struct Budget {
    /// For tracing questions back. A step carries one fact over a transition.
    trace: usize,
    /// For walking the automaton. A step builds or compares one set of contenders.
    walk: usize,
}

impl Budget {
    /// The hardest real grammar that was tried takes less than half of it.
    pub const FULL: Budget = Budget { trace: 50_000_000, walk: 90_000_000 };
    /// For trying out a fix, which may be left unoffered.
    pub const TRIAL: Budget = Budget { trace: 2_000_000, walk: 4_000_000 };
}

/// A state of the split automaton.
struct StateCopy {
    original: StateId,
    /// For each annotation of the original, the contenders that the contexts of this copy bring in.
    masks: Vec<Mask>,
    /// The copy that each transition into an annotated state leads to.
    targets: Vec<Option<usize>>,
    is_queued: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    questions: &'a [Question],
    /// For each state.
    annotations: Vec<Annotations>,
    /// For each state, the annotated states that it has a transition to, in ascending order, each
    /// with the index of this state among its predecessors.
    annotated_successors: Vec<Vec<(StateId, usize)>>,
    copies: Vec<StateCopy>,
    copies_of: Vec<Vec<usize>>,
    /// The copies whose masks are new, or have grown.
    queue: Vec<usize>,
    steps: usize,
}

/// Returns `None` if no state needs splitting.
pub fn split(
    grammar: &Grammar,
    automaton: &Automaton,
    lookaheads: &Lookaheads,
    questions: &[Question],
    budget: Budget,
) -> Result<Option<Automaton>, Diagnostic> {
    let annotations = annotate::annotate(grammar, automaton, lookaheads, questions, budget.trace)?;
    let mut annotated_successors = vec![Vec::new(); automaton.states.len()];
    for state in automaton.state_ids() {
        if !annotations[state.index()].questions.is_empty() {
            for (edge, &from) in automaton.predecessors().successors(state.0).iter().enumerate() {
                annotated_successors[from as usize].push((state, edge));
            }
        }
    }
    let copies_of = vec![Vec::new(); automaton.states.len()];
    let mut splitter = Splitter {
        grammar,
        questions,
        annotations,
        annotated_successors,
        copies: Vec::new(),
        copies_of,
        queue: Vec::new(),
        steps: 0,
    };
    // A state without annotations has one copy, whatever leads to it. The walk starts from those.
    for state in automaton.state_ids() {
        if splitter.annotations[state.index()].questions.is_empty() {
            splitter.add_copy(state, Vec::new());
        }
    }
    while !splitter.queue.is_empty() {
        for &copy in &std::mem::take(&mut splitter.queue) {
            if splitter.copies.len() > MAX_STATES {
                let error = automaton.too_large(grammar, &|state| splitter.copies_of[state].len());
                return Err(error.note("`%lr` makes several states of one"));
            }
            if splitter.steps > budget.walk {
                return Err(splitter.out_of_steps());
            }
            splitter.propagate(copy);
        }
    }
    Ok((splitter.copies.len() > automaton.states.len()).then(|| splitter.assemble(automaton)))
}

impl Splitter<'_> {
    fn add_copy(&mut self, original: StateId, masks: Vec<Mask>) -> usize {
        let targets = vec![None; self.annotated_successors[original.index()].len()];
        self.copies_of[original.index()].push(self.copies.len());
        self.queue.push(self.copies.len());
        self.copies.push(StateCopy { original, masks, targets, is_queued: true });
        self.copies.len() - 1
    }

    /// Gives each transition from this copy into an annotated state a target that agrees with it.
    fn propagate(&mut self, from: usize) {
        self.copies[from].is_queued = false;
        let original = self.copies[from].original;
        for index in 0..self.copies[from].targets.len() {
            let (successor, edge) = self.annotated_successors[original.index()][index];
            let masks = self.carry(from, &self.annotations[successor.index()].sources[edge]);
            self.steps += masks.len();
            let target = match self.fitting(successor, self.copies[from].targets[index], &masks) {
                Some(copy) => self.merge(copy, &masks),
                None => self.add_copy(successor, masks),
            };
            self.copies[from].targets[index] = Some(target);
        }
    }

    /// The masks that a transition out of the copy `from` brings with it.
    fn carry(&self, from: usize, sources: &[MaskSource]) -> Vec<Mask> {
        let mut masks = vec![0; sources.len()];
        let (held, carried, mut at) = (&self.copies[from].masks[..], &mut masks[..], 0);
        while at < sources.len() {
            carried[at] = match sources[at] {
                MaskSource::Constant(mask) => mask,
                MaskSource::Annotation(index) => held[index],
            };
            at += 1;
        }
        masks
    }

    /// A copy of `state` that agrees with `masks`: the `current` one, or else the first.
    fn fitting(&mut self, state: StateId, current: Option<usize>, masks: &[Mask]) -> Option<usize> {
        for &copy in current.iter().chain(&self.copies_of[state.index()]) {
            let agreed = self.agreed(copy, masks);
            self.steps += agreed + 1;
            if agreed == masks.len() {
                return Some(copy);
            }
        }
        None
    }

    /// How many of `masks`, from the first on, agree with those of `copy`.
    fn agreed(&self, copy: usize, masks: &[Mask]) -> usize {
        let copy = &self.copies[copy];
        let (held, asked) =
            (&copy.masks[..], &self.annotations[copy.original.index()].questions[..]);
        let mut at = 0;
        while at < masks.len()
            && (held[at] == masks[at]
                || self.questions[asked[at]].agree(self.grammar, held[at], masks[at]))
        {
            at += 1;
        }
        at
    }

    /// The error for a walk that ran out of steps. It points at a question about the state that was
    /// copied last.
    fn out_of_steps(&self) -> Diagnostic {
        let state = self.copies[self.copies.len() - 1].original;
        let question = self.annotations[state.index()].questions[0];
        too_much_lookahead(self.grammar, &self.questions[question].contenders)
    }

    /// Adds `masks` to those of a copy, and queues it again if they grew. Returns the copy.
    fn merge(&mut self, index: usize, masks: &[Mask]) -> usize {
        let copy = &mut self.copies[index];
        let (held, mut grew, mut at) = (&mut copy.masks[..], false, 0);
        while at < masks.len() {
            grew |= masks[at] & !held[at] != 0;
            held[at] |= masks[at];
            at += 1;
        }
        if grew && !std::mem::replace(&mut copy.is_queued, true) {
            self.queue.push(index);
        }
        index
    }

    /// Makes an automaton of the copies that can still be reached, numbered breadth first.
    fn assemble(&self, automaton: &Automaton) -> Automaton {
        let (mut order, mut numbers) = (Vec::new(), vec![None; self.copies.len()]);
        for start in 0..self.grammar.starts.len() {
            order.push(self.copies_of[start][0]);
            numbers[order[start]] = Some(StateId::new(start));
        }
        // Where a transition into each state leads, from the copy in hand.
        let mut leads_to: Vec<usize> = self.copies_of.iter().map(|copies| copies[0]).collect();
        let mut states = Vec::new();
        while states.len() < order.len() {
            let copy = &self.copies[order[states.len()]];
            for (index, (successor, _)) in
                self.annotated_successors[copy.original.index()].iter().enumerate()
            {
                leads_to[successor.index()] =
                    copy.targets[index].expect("every copy has been propagated");
            }
            let mut state = automaton.states[copy.original].clone();
            state.redirect(&mut |target| {
                let copy = leads_to[target.index()];
                *numbers[copy].get_or_insert_with(|| {
                    order.push(copy);
                    StateId::new(order.len() - 1)
                })
            });
            states.push(state);
        }
        Automaton::from_states(&automaton.items, states)
    }
}
