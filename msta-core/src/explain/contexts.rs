//! What may lie on the stack under a conflict, found out only as reductions uncover it.
//!
//! A context is a set of paths of the automaton that end in the conflict's state and have the same
//! symbols. Paths stay together until a goto tells them apart, so that the hundreds of places where
//! an expression can stand are not searched one by one.

use std::ops::Range;

use crate::grammar::RuleId;
use crate::ids::id;

use super::atlas::{Atlas, UNREACHED};
use crate::automaton::StateId;
use crate::sort;
use crate::table::Table;

id! {
    ContextId => Context
}

pub(super) struct Context {
    /// The number of symbols that are known.
    pub depth: u32,
    /// One after another, each from the conflict's state downwards.
    paths: Vec<u32>,
}

pub(super) struct Contexts {
    pub all: Vec<Context>,
    /// The results of [`Self::goto`], and for each question where its own are.
    pub outcomes: Vec<(ContextId, StateId)>,
    answers: Vec<Range<usize>>,
    questions: Table,
    pub steps: usize,
}

impl Contexts {
    /// The first context is `state` alone.
    pub fn new(state: StateId) -> Contexts {
        Contexts {
            all: vec![Context { depth: 0, paths: vec![state.0] }],
            outcomes: Vec::new(),
            answers: Vec::new(),
            questions: Table::new(),
            steps: 0,
        }
    }

    /// The states that `rule` can lead to from `level` states under the conflict's, each with the
    /// part of the context in which it does. The one that is nearest to the start comes last.
    pub fn goto(&mut self, atlas: &Atlas, id: ContextId, level: u32, rule: RuleId) -> Range<usize> {
        let fresh = self.answers.len() as u32;
        if let Some(known) = self.questions.get_or_set([id.0, level, rule.0, 0], fresh) {
            return self.answers[known as usize].clone();
        }
        let (mut paths, mut depth) = (self.all[id].paths.clone(), self.all[id].depth);
        while depth < level {
            paths = deepen(atlas, &paths, depth as usize + 1);
            self.steps += paths.len() / 8;
            depth += 1;
        }
        let mut parts = partition(atlas, &paths, depth as usize + 1, level as usize, rule);
        self.steps += 4 + paths.len() / (depth as usize + 1) + paths.len() / 16;
        let start = self.outcomes.len();
        if let ([only], true) = (&parts[..], depth == self.all[id].depth) {
            self.outcomes.push((id, only.target));
        } else {
            let is_farther = |one: usize, other: usize| parts[one].distance > parts[other].distance;
            for &index in &sort::order(parts.len(), &is_farther) {
                let (target, paths) =
                    (parts[index].target, std::mem::take(&mut parts[index].paths));
                self.outcomes.push((ContextId::new(self.all.len()), target));
                self.all.push(Context { depth, paths });
            }
        }
        self.answers.push(start..self.outcomes.len());
        start..self.outcomes.len()
    }

    /// Whole stacks that fit the context, the shortest first.
    pub fn stacks(&self, atlas: &Atlas, id: ContextId, most: usize) -> Vec<Vec<StateId>> {
        let Context { depth, paths } = &self.all[id];
        let depth = *depth as usize;
        let paths = &paths[..];
        let state = |path: usize, level: usize| paths[path * (depth + 1) + level];
        let distance = |path: usize| atlas.distance(state(path, depth));
        let mut stacks = Vec::new();
        for &index in
            &sort::order(paths.len() / (depth + 1), &|one, other| distance(one) < distance(other))
        {
            if stacks.len() == most || distance(index) == UNREACHED {
                break;
            }
            let mut stack = atlas.route(StateId(state(index, depth)));
            for level in (0..depth).rev() {
                stack.push(StateId(state(index, level)));
            }
            stacks.push(stack);
        }
        stacks
    }
}

/// Makes each path, of `length` states, one longer in every possible way.
fn deepen(atlas: &Atlas, paths: &[u32], length: usize) -> Vec<u32> {
    let mut longer = Vec::new();
    for path in paths.chunks(length) {
        for &under in atlas.predecessors.successors(path[length - 1]) {
            if atlas.distance(under) != UNREACHED {
                longer.extend_from_slice(path);
                longer.push(under);
            }
        }
    }
    longer
}

struct Part {
    target: StateId,
    /// From the start to the nearest of the paths.
    distance: u32,
    paths: Vec<u32>,
}

fn partition(atlas: &Atlas, paths: &[u32], length: usize, level: usize, rule: RuleId) -> Vec<Part> {
    let (mut parts, mut by_target) = (Vec::<Part>::new(), Table::new());
    for path in paths.chunks(length) {
        let from = &atlas.analysis.automaton.states[StateId(path[level])];
        let Some(target) = from.goto(rule) else { continue };
        let index = by_target.get_or_set([target.0, 0, 0, 0], parts.len() as u32);
        let index = index.unwrap_or_else(|| {
            parts.push(Part { target, distance: UNREACHED, paths: Vec::new() });
            parts.len() as u32 - 1
        });
        let part = &mut parts[index as usize];
        part.distance = part.distance.min(atlas.distance(path[length - 1]));
        part.paths.extend_from_slice(path);
    }
    parts
}
