//! What may lie on the stack under a conflict, found out only as reductions uncover it.
//!
//! A context is a set of paths of the automaton that end in the conflict's state and have the same
//! symbols. Paths stay together until a goto tells them apart, so that the hundreds of places where
//! an expression can stand are not searched one by one.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use crate::grammar::RuleId;
use crate::ids::id;

use super::lookups::{Lookups, UNREACHED};
use crate::automaton::StateId;

id! {
    ContextId => Context
}

pub(super) struct Context {
    /// The number of symbols that are known.
    pub depth: u32,
    /// The paths, end to end. Each has `depth + 1` states, from the state of the conflict
    /// downwards.
    paths: Vec<u32>,
}

pub(super) struct Contexts {
    pub all: Vec<Context>,
    /// The results of all calls of [`Self::goto`]. `answers` has the range for each list of
    /// arguments.
    pub outcomes: Vec<(ContextId, StateId)>,
    answers: HashMap<[u32; 3], Range<usize>>,
    pub steps: usize,
}

impl Contexts {
    /// The first context is `state` alone.
    pub fn new(state: StateId) -> Contexts {
        Contexts {
            all: vec![Context { depth: 0, paths: vec![state.0] }],
            outcomes: Vec::new(),
            answers: HashMap::new(),
            steps: 0,
        }
    }

    /// Pops `level` states of the context and takes the goto on `rule`. Returns a range of
    /// `outcomes`: each state that this can lead to, with the part of the context in which it does.
    /// The part that is nearest to a start state comes last.
    pub fn goto(
        &mut self,
        lookups: &Lookups,
        id: ContextId,
        level: u32,
        rule: RuleId,
    ) -> Range<usize> {
        let arguments = [id.0, level, rule.0];
        if let Some(known) = self.answers.get(&arguments) {
            return known.clone();
        }
        let (mut paths, mut depth) = (self.all[id].paths.clone(), self.all[id].depth);
        while depth < level {
            paths = deepen(lookups, &paths, depth as usize + 1);
            self.steps += paths.len() / 8;
            depth += 1;
        }
        let mut parts = partition(lookups, &paths, depth as usize + 1, level as usize, rule);
        self.steps += 4 + paths.len() / (depth as usize + 1) + paths.len() / 16;
        let start = self.outcomes.len();
        if let ([only], true) = (&parts[..], depth == self.all[id].depth) {
            self.outcomes.push((id, only.target));
        } else {
            parts.sort_by_key(|part| Reverse(part.distance));
            for Part { target, paths, .. } in parts {
                self.outcomes.push((ContextId::new(self.all.len()), target));
                self.all.push(Context { depth, paths });
            }
        }
        self.answers.insert(arguments, start..self.outcomes.len());
        start..self.outcomes.len()
    }

    /// Whole stacks that fit the context, the shortest first.
    pub fn stacks(&self, lookups: &Lookups, id: ContextId, most: usize) -> Vec<Vec<StateId>> {
        let Context { depth, paths } = &self.all[id];
        let depth = *depth as usize;
        let paths = &paths[..];
        let state = |path: usize, level: usize| paths[path * (depth + 1) + level];
        let distance = |path: usize| lookups.distance(state(path, depth));
        let mut order: Vec<usize> = (0..paths.len() / (depth + 1)).collect();
        order.sort_by_key(|&path| distance(path));
        let mut stacks = Vec::new();
        for index in order {
            if stacks.len() == most || distance(index) == UNREACHED {
                break;
            }
            let mut stack = lookups.route(StateId(state(index, depth)));
            for level in (0..depth).rev() {
                stack.push(StateId(state(index, level)));
            }
            stacks.push(stack);
        }
        stacks
    }
}

/// Makes each path, of `length` states, one longer in every possible way.
fn deepen(lookups: &Lookups, paths: &[u32], length: usize) -> Vec<u32> {
    let mut longer = Vec::new();
    for path in paths.chunks(length) {
        for &under in lookups.predecessors.successors(path[length - 1]) {
            if lookups.distance(under) != UNREACHED {
                longer.extend_from_slice(path);
                longer.push(under);
            }
        }
    }
    longer
}

/// The paths of a context on which a goto leads to one `target`.
struct Part {
    target: StateId,
    /// The distance from a start state to the nearest of the paths.
    distance: u32,
    paths: Vec<u32>,
}

fn partition(
    lookups: &Lookups,
    paths: &[u32],
    length: usize,
    level: usize,
    rule: RuleId,
) -> Vec<Part> {
    let (mut parts, mut by_target) = (Vec::<Part>::new(), BTreeMap::new());
    for path in paths.chunks(length) {
        let from = &lookups.analysis.automaton.states[StateId(path[level])];
        let Some(target) = from.goto(rule) else { continue };
        let index = *by_target.entry(target.0).or_insert_with(|| {
            parts.push(Part { target, distance: UNREACHED, paths: Vec::new() });
            parts.len() - 1
        });
        let part = &mut parts[index];
        part.distance = part.distance.min(lookups.distance(path[length - 1]));
        part.paths.extend_from_slice(path);
    }
    parts
}
