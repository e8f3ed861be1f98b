//! Every stack that the parser could have after a choice and a few more tokens, as one graph.
//!
//! Below the state of the choice the stack is unknown, and any path of the automaton will do. So
//! the automaton's own states, linked to their predecessors, are the bottom of the graph, as in
//! Charles's thesis (1991). Above them it grows as in a GLR parser. Reductions are right-nulled
//! (Scott and Johnstone, 2006), which makes empty rules safe.

use crate::grammar::{Grammar, ProductionId, RuleId, TokenId};
use crate::graph::Graph;

use crate::automaton::{Automaton, Lookaheads, StateId};

/// A state on a stack. Numbers below that of the states stand for the state with any stack under
/// it.
pub(super) type Node = u32;

/// The tops of the stacks after some tokens and any reductions.
pub(super) type Frontier = Vec<Node>;

pub(super) struct Stacks<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    predecessors: &'a Graph,
    nodes: Vec<Upper>,
    /// Counts the frontiers built, so that marks need no clearing.
    round: u32,
    /// For each state, its node in the round in which it last had one.
    tops: Vec<(u32, Node)>,
    /// For each goto of the automaton, the round in which it was last taken from an unknown stack.
    taken: Vec<u32>,

    /// For each node, the last pop that reached it.
    reached: Vec<usize>,
    pub steps: usize,
}

/// A node above those of the automaton.
struct Upper {
    state: StateId,
    under: Vec<Node>,
    /// For each goto of the state, the round in which it was last taken from here. Empty until one
    /// is.
    taken: Vec<u32>,
}

/// A frontier that is being built.
#[derive(Default)]
struct Growth {
    tops: Frontier,
    /// The new links whose reductions are still to be done.
    links: Vec<(StateId, Node)>,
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

    fn above(&self, node: Node) -> Option<usize> {
        (node as usize).checked_sub(self.automaton.states.len())
    }

    pub fn state(&self, node: Node) -> StateId {
        self.above(node).map_or(StateId(node), |index| self.nodes[index].state)
    }

    fn under(&self, node: Node) -> &[Node] {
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

    pub fn after_shifting(&mut self, frontier: &[Node], token: TokenId) -> Frontier {
        let growth = self.shift(frontier, token);
        self.close(growth)
    }

    /// The tops straight after shifting `token`, before any reduction.
    pub fn just_shifted(&mut self, frontier: &[Node], token: TokenId) -> Frontier {
        self.shift(frontier, token).tops
    }

    fn shift(&mut self, frontier: &[Node], token: TokenId) -> Growth {
        let mut growth = self.start_round();
        self.steps += frontier.len();
        for &node in frontier {
            if let Some(target) = self.automaton.states[self.state(node)].shift(token) {
                self.link(target, node, &mut growth, true);
            }
        }
        growth
    }

    fn start_round(&mut self) -> Growth {
        self.round += 1;

        Growth::default()
    }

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
                        self.link(target, top, &mut growth, false);
                    }
                }
            } else {
                return growth.tops;
            }
        }
    }

    /// The nodes that lie `count` under `node`.
    fn pop(&mut self, node: Node, count: usize) -> Vec<Node> {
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

    fn goto(&mut self, node: Node, rule: RuleId, growth: &mut Growth) {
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
            self.link(self.automaton.states[from].gotos[index].1, node, growth, true);
        }
    }

    /// Puts `state` on `under`. Reductions through an empty symbol were done, right-nulled, before
    /// it was pushed.
    fn link(&mut self, state: StateId, under: Node, growth: &mut Growth, may_reduce: bool) {
        self.steps += 1;
        let top = &mut self.tops[state.index()];
        if top.0 != self.round {
            *top = (self.round, (self.automaton.states.len() + self.nodes.len()) as Node);
            self.nodes.push(Upper { state, under: Vec::new(), taken: Vec::new() });
            growth.tops.push(top.1);
        }
        self.nodes[top.1 as usize - self.automaton.states.len()].under.push(under);
        if may_reduce {
            growth.links.push((state, under));
        }
    }

    /// Whether every stack of `narrow` is seen to be one of `wide`, by a look at their top few
    /// states.
    pub fn covers(&mut self, wide: &[Node], narrow: &[Node]) -> bool {
        const DEPTH: usize = 4;
        const EFFORT: usize = 4_000;
        let mut effort = EFFORT;
        let covered = self.all_covered(wide, narrow, DEPTH, &mut effort);
        self.steps += (EFFORT - effort) / 4;
        covered
    }

    fn all_covered(
        &self,
        wide: &[Node],
        narrow: &[Node],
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
