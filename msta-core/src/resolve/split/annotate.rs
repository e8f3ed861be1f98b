//! Traces each question back through the states that its answer depends on.
//!
//! Each state on the way gets an annotation: the [`Condition`] on which a context brings in each
//! contender. The trace stops where the open facts can no longer change the answer.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use super::conditions::{Condition, Conditions};
use super::question::{Mask, Question};
use crate::automaton::{Automaton, Lookaheads, StateId};
use crate::resolve::depth::too_much_lookahead;

/// With more open contenders than this, a trace goes on without checking whether they matter.
const MAX_ENUMERATED: u32 = 5;

/// The annotations of one state.
#[derive(Clone, Default)]
pub(super) struct Annotations {
    /// The question that each is about.
    pub questions: Vec<usize>,
    /// For each predecessor of the state and each annotation, where the contenders of a context
    /// come from.
    pub sources: Vec<Vec<MaskSource>>,
}

/// Where the contenders that a transition brings into an annotated state come from.
#[derive(Clone, Copy)]
pub(super) enum MaskSource {
    /// They are the same in every context of the predecessor.
    Constant(Mask),
    /// The predecessor's annotation with this index.
    Annotation(usize),
}

/// An annotation that the current question has put on a state.
struct Mark {
    state: StateId,
    condition: Condition,
    /// Its index among the annotations of the state.
    annotation: usize,
    /// The mark that the state got before this one.
    earlier: Option<usize>,
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    questions: &'a [Question],
    conditions: Conditions<'a>,
    by_state: Vec<Annotations>,
    /// The current question, which the next three fields are about.
    question: usize,
    marks: Vec<Mark>,
    /// For each state, the last of its marks.
    latest_marks: Vec<Option<usize>>,
    /// A cache of [`Self::matters`]: its two arguments and its result.
    matters: Vec<(Mask, Mask, bool)>,
}

/// The annotations of each state, unless that takes more than `budget` steps.
pub(super) fn annotate(
    grammar: &Grammar,
    automaton: &Automaton,
    lookaheads: &Lookaheads,
    questions: &[Question],
    budget: usize,
) -> Result<Vec<Annotations>, Diagnostic> {
    let mut tracer = Tracer {
        grammar,
        automaton,
        questions,
        conditions: Conditions::new(grammar, automaton, lookaheads),
        by_state: vec![Annotations::default(); automaton.states.len()],
        question: 0,
        marks: Vec::new(),
        latest_marks: vec![None; automaton.states.len()],
        matters: Vec::new(),
    };
    // Questions about one string share what is found out about it.
    let mut order: Vec<usize> = (0..questions.len()).collect();
    order.sort_by_key(|&question| &questions[question].string);
    for question in order {
        tracer.trace(question, budget)?;
    }
    Ok(tracer.by_state)
}

impl Tracer<'_> {
    /// Annotates the state of a question, and its predecessors for as far back as they matter.
    fn trace(&mut self, index: usize, budget: usize) -> Result<(), Diagnostic> {
        while let Some(mark) = self.marks.pop() {
            self.latest_marks[mark.state.index()] = None;
        }
        self.matters.clear();
        self.question = index;
        let question = &self.questions[index];
        let mut condition = self.conditions.ask(question);
        self.source(question.state, &mut condition);
        // First in, first out, so that the sources of a state are in the order of its annotations.
        let mut next = 0;
        while next < self.marks.len() {
            let (state, later) = (self.marks[next].state, self.marks[next].condition.clone());
            let predecessors = self.automaton.predecessors().successors(state.0);
            let mut sources = std::mem::take(&mut self.by_state[state.index()].sources);
            sources.resize(predecessors.len(), Vec::new());
            let (rows, mut edge) = (&mut sources[..], 0);
            while edge < predecessors.len() {
                let predecessor = StateId(predecessors[edge]);
                self.conditions.carry_back(&later, predecessor, &mut condition);
                rows[edge].push(self.source(predecessor, &mut condition));
                edge += 1;
            }
            self.by_state[state.index()].sources = sources;
            if self.conditions.steps() > budget {
                return Err(too_much_lookahead(self.grammar, &question.contenders));
            }
            next += 1;
        }
        Ok(())
    }

    /// A constant if the open facts cannot change the answer, and otherwise an annotation of
    /// `state`.
    fn source(&mut self, state: StateId, condition: &mut Condition) -> MaskSource {
        let open = condition.open();
        if open == 0 || !self.matters(condition.always, open) {
            return MaskSource::Constant(condition.always | open);
        }
        condition.tidy();
        let earlier = self.latest_marks.as_slice()[state.index()];
        let mut candidate = earlier;
        while let Some(index) = candidate {
            self.conditions.steps += 1;
            let mark = &self.marks.as_slice()[index];
            if mark.condition == *condition {
                return MaskSource::Annotation(mark.annotation);
            }
            candidate = mark.earlier;
        }
        let questions = &mut self.by_state[state.index()].questions;
        let annotation = questions.len();
        questions.push(self.question);
        self.latest_marks[state.index()] = Some(self.marks.len());
        self.marks.push(Mark { state, condition: condition.clone(), annotation, earlier });
        MaskSource::Annotation(annotation)
    }

    /// Returns true if the answer depends on which of the `open` contenders a context adds to those
    /// that are `always` there.
    fn matters(&mut self, always: Mask, open: Mask) -> bool {
        for known in &self.matters {
            if known.0 == always && known.1 == open {
                return known.2;
            }
        }
        let question = &self.questions[self.question];
        let (mut matters, mut subset) = (open.count_ones() > MAX_ENUMERATED, open);
        while subset != 0 && !matters {
            subset = (subset - 1) & open;
            matters = !question.agree(self.grammar, always | subset, always | open);
        }
        self.matters.push((always, open, matters));
        matters
    }
}
