//! Every stack that the parser could have after a choice and a few more tokens, as one graph.
//!
//! Below the state of the choice the stack is unknown, and any path of the automaton will do. So
//! the automaton's own states, linked to their predecessors, are the bottom of the graph, as in
//! Charles's thesis (1991). Above them it grows as in a GLR parser. Reductions are right-nulled
//! (Scott and Johnstone, 2006), which makes empty rules safe.

use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::graph::Graph;

use crate::automaton::{Automaton, Lookaheads, StateId};

/// A state on a stack. A number below the count of states stands for that state with an unknown
/// stack under it. The higher numbers are the [`PushedNode`]s.
pub(super) type StackNode = u32;

/// The tops of the stacks after some tokens and any reductions.
pub(super) type Frontier = Vec<StackNode>;

pub(super) struct Stacks<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    predecessors: &'a Graph,
    nodes: Vec<PushedNode>,
    /// The number of the frontier that is being built, called its round. The fields below record
    /// rounds in place of flags, so that they never need clearing.
    round: u32,
    /// For each state, the last round in which it was pushed, and its node in that round.
    tops: Vec<(u32, StackNode)>,
    /// For each goto of the automaton, the round in which it was last taken from an unknown stack.
    taken: Vec<u32>,
    /// For each node, the value of `steps` when a pop last reached it, which finds duplicates.
    reached: Vec<usize>,
    pub steps: usize,
}

/// A state that the search has pushed.
struct PushedNode {
    state: StateId,
    under: Vec<StackNode>,
    /// For each goto of the state, the round in which it was last taken from here. Empty until one
    /// is.
    taken: Vec<u32>,
}

/// A frontier that is being built.
#[derive(Default)]
struct Growth {
    tops: Frontier,
    /// The new links whose reductions are still to be done.
    links: Vec<(StateId, StackNode)>,
}

impl<'a> Stacks<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, lookaheads: &'a Lookaheads) -> Self {
        Stacks {
            grammar,
            automaton,
            lookaheads,
            predecessors: automaton.predecessors(),
            nodes: Vec::new(),
            round: 0,
            tops: vec![(0, 0); automaton.states.len()],
            taken: vec![0; lookaheads.goto_count()],
            reached: vec![0; automaton.states.len()],
            steps: 0,
        }
    }

    /// What to pass to [`Self::forget`] to undo all that is built from now on.
    pub fn mark(&self) -> usize {
        self.nodes.len()
    }

    pub fn forget(&mut self, mark: usize) {
        self.nodes.truncate(mark);
    }

    /// The index of `node` in `nodes`, or `None` if it stands for a state on an unknown stack.
    fn above(&self, node: StackNode) -> Option<usize> {
        (node as usize).checked_sub(self.automaton.states.len())
    }

    pub fn state(&self, node: StackNode) -> StateId {
        self.above(node).map_or(StateId(node), |index| self.nodes[index].state)
    }

    fn under(&self, node: StackNode) -> &[StackNode] {
        self.above(node)
            .map_or_else(|| self.predecessors.successors(node), |index| &self.nodes[index].under)
    }

    pub fn after_reducing(&mut self, state: StateId, production: ProductionId) -> Frontier {
        let mut growth = self.start_round();
        let body = &self.grammar.productions[production];
        for &node in &self.pop(state.0, body.symbols.len()) {
            self.goto(node, body.rule, &mut growth);
        }
        self.close(growth)
    }

    pub fn after_shifting(&mut self, frontier: &[StackNode], token: TokenId) -> Frontier {
        let growth = self.shift(frontier, token);
        self.close(growth)
    }

    /// The tops straight after shifting `token`, before any reduction.
    pub fn just_shifted(&mut self, frontier: &[StackNode], token: TokenId) -> Frontier {
        self.shift(frontier, token).tops
    }

    fn shift(&mut self, frontier: &[StackNode], token: TokenId) -> Growth {
        let mut growth = self.start_round();
        self.steps += frontier.len();
        for &node in frontier {
            if let Some(target) = self.automaton.states[self.state(node)].shift(token) {
                self.link_and_reduce(target, node, &mut growth);
            }
        }
        growth
    }

    fn start_round(&mut self) -> Growth {
        self.round += 1;
        Growth::default()
    }

    /// Makes every reduction that the new stacks allow, and returns their tops.
    fn close(&mut self, mut growth: Growth) -> Frontier {
        let (automaton, items) = (self.automaton, &self.automaton.items);
        let mut next_top = 0;
        loop {
            if let Some((state, under)) = growth.links.pop() {
                for &item in &automaton.states[state].kernel {
                    if items.rest_is_nullable(item) {
                        for &node in &self.pop(under, items.dot(item) - 1) {
                            self.goto(node, items.rule(item), &mut growth);
                        }
                    }
                }
            } else if let Some(&top) = growth.tops.get(next_top) {
                next_top += 1;
                for &(rule, target) in &automaton.states[self.state(top)].gotos {
                    if items.nullable.as_slice()[rule.index()] {
                        // Right-nulling has already made the reductions through this link.
                        self.link(target, top, &mut growth);
                    }
                }
            } else {
                return growth.tops;
            }
        }
    }

    /// The nodes that can be on top after popping `count` states from `node`.
    fn pop(&mut self, node: StackNode, count: usize) -> Vec<StackNode> {
        let mut reached = std::mem::take(&mut self.reached);
        reached.resize(reached.len().max(self.automaton.states.len() + self.nodes.len()), 0);
        let mut level = vec![node];
        for _ in 0..count {
            self.steps += 1;
            let (stamp, mut lower, mut steps) = (self.steps, Vec::new(), 0);
            for &upper in &level {
                for &node in self.under(upper) {
                    steps += 1;
                    if std::mem::replace(&mut reached.as_mut_slice()[node as usize], stamp) != stamp
                    {
                        lower.push(node);
                    }
                }
            }
            self.steps += steps / 4;
            level = lower;
        }
        self.reached = reached;
        level
    }

    fn goto(&mut self, node: StackNode, rule: RuleId, growth: &mut Growth) {
        self.steps += 1;
        let from = self.state(node);
        // `$accept` has no goto.
        let Some(index) = self.automaton.states[from].goto_index(rule) else { return };
        let taken = match self.above(node) {
            Some(upper) => {
                let taken = &mut self.nodes[upper].taken;
                if taken.is_empty() {
                    *taken = vec![0; self.automaton.states[from].gotos.len()];
                }
                &mut taken[index]
            }
            None => &mut self.taken[self.lookaheads.goto_number(from, index)],
        };
        if std::mem::replace(taken, self.round) != self.round {
            self.link_and_reduce(self.automaton.states[from].gotos[index].1, node, growth);
        }
    }

    /// Pushes `state` on `under`, and queues the reductions that pop this new link.
    fn link_and_reduce(&mut self, state: StateId, under: StackNode, growth: &mut Growth) {
        self.link(state, under, growth);
        growth.links.push((state, under));
    }

    /// Pushes `state` on `under`. Within a round, all stacks with one state on top share its node.
    fn link(&mut self, state: StateId, under: StackNode, growth: &mut Growth) {
        self.steps += 1;
        let top = &mut self.tops[state.index()];
        if top.0 != self.round {
            *top = (self.round, (self.automaton.states.len() + self.nodes.len()) as StackNode);
            self.nodes.push(PushedNode { state, under: Vec::new(), taken: Vec::new() });
            growth.tops.push(top.1);
        }
        self.nodes[top.1 as usize - self.automaton.states.len()].under.push(under);
    }

    /// Returns true if every stack of `narrow` is also a stack of `wide`. It compares only the top
    /// few states, and returns false if those do not settle it.
    pub fn covers(&mut self, wide: &[StackNode], narrow: &[StackNode]) -> bool {
        const DEPTH: usize = 4;
        const EFFORT: usize = 4_000;
        let mut effort = EFFORT;
        let covered = self.all_covered(wide, narrow, DEPTH, &mut effort);
        self.steps += (EFFORT - effort) / 4;
        covered
    }

    fn all_covered(
        &self,
        wide: &[StackNode],
        narrow: &[StackNode],
        depth: usize,
        effort: &mut usize,
    ) -> bool {
        narrow.iter().all(|&inner| {
            wide.iter().any(|&outer| {
                *effort = effort.saturating_sub(1);
                let is_alike = *effort > 0 && self.state(outer) == self.state(inner);
                let is_any_stack = outer == inner || self.above(outer).is_none();
                is_alike
                    && (is_any_stack
                        || (depth > 0
                            && self.all_covered(
                                self.under(outer),
                                self.under(inner),
                                depth - 1,
                                effort,
                            )))
            })
        })
    }
}
