//! Finds the fewest tokens that finish the alternatives which are open on a stack.
//!
//! The tables have, for each state, the shortest way to finish each of its open alternatives. To
//! finish one leads to a stack that is no deeper, so this is a search for a shortest path
//! (Dijkstra's) among the pairs of a depth and a top state. The idea is that of Charles's scope
//! recovery (1991), and of Merlin.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::search::{Candidate, Search};
use crate::ids::{Code, Kind, ReductionId};
use crate::lookahead::Sketch;
use crate::source::editing::Step;
use crate::tables::repairs::Finish;

/// What it costs to put a stack in the heap and the set.
const STEPS_FOR_A_STACK: usize = 4;

/// A stack that has been reached: the first `depth` states of the one to finish, and `top`.
#[derive(Clone, Copy)]
struct Reached {
    depth: usize,
    top: Code,
    /// The index of the one before it, and the way from there.
    from: Option<(usize, Finish)>,
}

impl Search<'_> {
    /// The tokens that finish the input after `sketch`, or else that close `levels` of its slots,
    /// or as many as can be closed.
    pub fn completion(&mut self, sketch: &Sketch, levels: usize) -> Vec<Kind> {
        let (tables, place) = (self.tables, sketch.place(self.base));
        let mut reached =
            alloc::vec![Reached { depth: place.depth(), top: sketch.top, from: None }];
        // Of equal costs, the shallower stack comes first, since it is nearer to the goal.
        let mut heap = BinaryHeap::from([Reverse((0, place.depth(), 0))]);
        let (mut done, mut lowest) = (BTreeSet::new(), 0);
        while let Some(Reverse((cost, _, index))) = heap.pop() {
            let Reached { depth, top, .. } = reached[index];
            // A goto leads nowhere if precedence has made its state unreachable.
            if top == Code::REJECT || !done.insert((depth, top)) {
                continue;
            }
            if top == Code::ACCEPT || depth < reached[lowest].depth {
                lowest = index;
            }
            if top == Code::ACCEPT || place.depth() - depth >= levels {
                break;
            }
            let mut follow = |finish: Finish| {
                let under = depth - finish.length as usize;
                let (depth, top) = match finish.column {
                    Finish::ACCEPT => (0, Code::ACCEPT),
                    column => (under + 1, tables.goto(column, place.state_at(under))),
                };
                heap.push(Reverse((cost + finish.count as usize, depth, reached.len())));
                reached.push(Reached { depth, top, from: Some((index, finish)) });
            };
            match top.index().checked_sub(tables.states) {
                None => tables.finishes(top).for_each(follow),
                Some(due) => {
                    let reduction = tables.reduction(ReductionId::new(due));
                    let length = reduction.length.into();
                    follow(Finish { column: reduction.column, length, count: 0, first: 0 });
                }
            }
        }
        self.own_steps += STEPS_FOR_A_STACK * reached.len();
        let path = core::iter::successors(reached[lowest].from, |&(index, _)| reached[index].from);
        let mut kinds: Vec<Kind> =
            path.flat_map(|(_, finish)| tables.finishing_kinds(finish).rev()).collect();
        kinds.reverse();
        kinds
    }

    /// The first `most` tokens of the completion of `sketch`, each with the stack after it. They
    /// stop early where precedence has overruled the way that the rules would go.
    pub fn closing(&mut self, sketch: &Sketch, most: usize) -> Vec<(Kind, Sketch)> {
        /// Most alternatives that take one token to finish have no more symbols than this.
        const LEVELS_FOR_A_TOKEN: usize = 4;
        let mut closing: Vec<(Kind, Sketch)> = Vec::new();
        for kind in self.completion(sketch, most * LEVELS_FOR_A_TOKEN).into_iter().take(most) {
            let before = closing.last().map_or(sketch, |(_, before)| before);
            let Some(after) = self.insert(before, kind).pop() else { break };
            closing.push((kind, after));
        }
        if closing.first().is_some_and(|(kind, _)| self.refused.contains(kind)) {
            closing.clear();
        }
        closing
    }

    /// The starts of the completion that have one token at most, besides those of `%indent`. To a
    /// user, a block of one statement is a single edit.
    pub fn missing_blocks(&mut self, root: &Candidate) -> Vec<Candidate> {
        /// A line end, an indent, a statement, a line end and a dedent.
        const LONGEST: usize = 5;
        let mut candidates = self.finishing(root, LONGEST);
        let has_text =
            |step: &&Step| matches!(step, Step::Insert(it) if !self.tables.is_layout(*it));
        candidates.retain(|candidate| candidate.steps.iter().filter(has_text).count() <= 1);
        candidates
    }

    /// A candidate for each start of the completion of `root`, up to `most` tokens.
    pub fn finishing(&mut self, root: &Candidate, most: usize) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for (kind, sketch) in self.closing(&root.sketch, most) {
            let before = candidates.last().unwrap_or(root);
            let Some(spot) = self.input.insert(before.spot, kind) else { break };
            candidates.push(before.then(Step::Insert(kind), 0, sketch, spot));
        }
        candidates
    }
}
