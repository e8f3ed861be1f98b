//! Restates a parser's tables as a graph of the steps between one scan and the next.
//!
//! Only steps that can be reached are in it. The way from a state to a reduction, its goto and the
//! next state is the directly executed parser of Bhamidipaty and Proebsting (1998).

use msta_core::semantics::{Semantics, TypeId};
use msta_runtime::tables::{Action, Code, ERROR, Kind, Reduction, Tables};

use super::super::routines::Handover;
use crate::emit::Product;
use crate::groups::grouped;
use crate::layout::Vertex;

/// An index into [`Graph::nodes`].
#[derive(Clone, Copy, PartialEq)]
pub struct NodeId(usize);

impl Vertex for NodeId {
    /// The dispatch.
    const START: NodeId = NodeId(0);

    fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Finds the code of the state on top.
    Dispatch,
    State(Code),
    /// Shifts a token whose value, if any, is of this type. Without a target it shifts into a state
    /// that reads the next token.
    Shift(Option<TypeId>, Option<Code>),
    Reduce(u16),
    /// With the index of the column, and its offset in the tables.
    Goto {
        column: usize,
        offset: u32,
    },
}

#[derive(Clone, Copy)]
pub enum Edge {
    To(NodeId),
    /// A reduction that has no routine and is not empty, and then its goto.
    Join(Reduction, NodeId),
    Accept,
    /// Leaves the step to the tables.
    Unusual,
}

/// The tokens of a state, the states under a goto, or the state on top, with where they lead.
pub struct Branch {
    pub keys: Vec<u16>,
    pub edge: Edge,
}

pub struct Node {
    pub step: Step,
    pub branches: Vec<Branch>,
    /// Whether it can be reached with the next token read, and with it unread.
    pub with_token: bool,
    pub without_token: bool,
    /// The type of the topmost value, if that comes to the node in a variable, not on its stack.
    pub holds: Option<TypeId>,
    /// The type of the value that it makes, of a token or by a routine.
    pub makes: Option<TypeId>,
}

impl Node {
    /// How many values of this type it has in variables.
    pub fn uses(&self, ty: TypeId) -> usize {
        usize::from(self.holds == Some(ty)) + usize::from(self.makes == Some(ty))
    }
}

pub struct Graph {
    pub nodes: Vec<Node>,
}

impl std::ops::Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Edge {
    pub fn target(self) -> Option<NodeId> {
        match self {
            Edge::To(node) | Edge::Join(_, node) => Some(node),
            Edge::Accept | Edge::Unusual => None,
        }
    }
}

impl Graph {
    pub fn new(product: &Product, semantics: &Semantics) -> Graph {
        let mut builder = Builder { product, tables: product.tables, semantics, nodes: Vec::new() };
        builder.node(Step::Dispatch);
        let mut next = 0;
        while next < builder.nodes.len() {
            builder.nodes[next].branches = builder.branches(builder.nodes[next].step);
            next += 1;
        }
        builder.follow_token();
        builder.choose_held();
        Graph { nodes: builder.nodes }
    }

    /// For each node, the target of each jump in its code.
    pub fn targets(&self, tables: &Tables) -> Vec<Vec<NodeId>> {
        self.nodes.iter().map(|node| jumps(&self.nodes, tables, node, node.with_token)).collect()
    }

    /// Whether the edge leads to a state that needs the next token.
    pub fn reads(&self, tables: &Tables, edge: Edge) -> bool {
        reads(&self.nodes, tables, edge)
    }
}

/// Where a node that is reached with or without a token jumps to. Once there is none, a state that
/// reads one is reached by way of the next scan.
fn jumps(nodes: &[Node], tables: &Tables, node: &Node, has_token: bool) -> Vec<NodeId> {
    let has_token = has_token && !matches!(node.step, Step::Shift(..));
    let edges = node.branches.iter().map(|branch| branch.edge);
    edges
        .filter(|&edge| has_token || !reads(nodes, tables, edge))
        .filter_map(Edge::target)
        .collect()
}

fn reads(nodes: &[Node], tables: &Tables, edge: Edge) -> bool {
    let Edge::To(NodeId(node)) = edge else { return false };
    matches!(nodes[node].step, Step::State(code) if usize::from(code) < tables.reading_states)
}

struct Builder<'a> {
    product: &'a Product<'a>,
    tables: Tables<'a>,
    semantics: &'a Semantics,
    nodes: Vec<Node>,
}

/// What a state does with a token, as far as that takes code of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Shift(Step),
    Reduce(u16),
    Accept,
    Unusual,
}

impl Builder<'_> {
    fn node(&mut self, step: Step) -> NodeId {
        let known = self.nodes.iter().position(|node| node.step == step);
        if known.is_none() {
            let branches = Vec::new();
            self.nodes.push(Node {
                step,
                branches,
                with_token: false,
                without_token: false,
                holds: None,
                makes: if let Step::Shift(ty, _) = step { ty } else { None },
            });
        }
        NodeId(known.unwrap_or(self.nodes.len() - 1))
    }

    fn branches(&mut self, step: Step) -> Vec<Branch> {
        let only = |edge: Edge| vec![Branch { keys: Vec::new(), edge }];
        match step {
            Step::Dispatch => (0..self.tables.reading_states as Code)
                .map(|state| Branch { keys: vec![state], edge: self.arrive(state) })
                .collect(),
            Step::State(state) => {
                // The invalid token does what the state does by default.
                let kinds = (0..=self.tables.invalid()).filter(|&kind| kind != ERROR);
                let moves = grouped(kinds.map(|kind| (kind, self.move_on(state, kind))));
                moves.into_iter().map(|(it, keys)| Branch { keys, edge: self.make(it) }).collect()
            }
            Step::Shift(_, None) => Vec::new(),
            Step::Shift(_, Some(target)) => only(self.arrive(target)),
            Step::Reduce(index) => only(Edge::To(self.goto_of(index))),
            Step::Goto { column, .. } => grouped(self.product.columns[column].iter().copied())
                .into_iter()
                .map(|(target, keys)| Branch { keys, edge: self.arrive(target) })
                .collect(),
        }
    }

    fn move_on(&self, state: Code, kind: Kind) -> Move {
        match self.tables.action(state, kind) {
            Action::Shift(target) => Move::Shift(Step::Shift(
                self.semantics.token_stacks[usize::from(kind)],
                Some(target).filter(|&code| usize::from(code) >= self.tables.reading_states),
            )),
            Action::Reduce(reduction) => Move::Reduce(reduction.index),
            Action::Accept => Move::Accept,
            Action::Decide(_) | Action::Reject => Move::Unusual,
        }
    }

    fn make(&mut self, it: Move) -> Edge {
        match it {
            Move::Shift(step) => Edge::To(self.node(step)),
            Move::Reduce(index) => self.reduce(index),
            Move::Accept => Edge::Accept,
            Move::Unusual => Edge::Unusual,
        }
    }

    /// What follows when `top` comes on top of the stack.
    fn arrive(&mut self, top: Code) -> Edge {
        match usize::from(top).checked_sub(self.tables.states) {
            Some(due) => self.reduce(due as u16),
            None => Edge::To(self.node(Step::State(top))),
        }
    }

    fn reduce(&mut self, index: u16) -> Edge {
        let reduction = self.tables.reduction(index.into());
        if reduction.routine == 0 && reduction.length > 0 {
            Edge::Join(reduction, self.goto_of(index))
        } else {
            Edge::To(self.node(Step::Reduce(index)))
        }
    }

    fn goto_of(&mut self, reduction: u16) -> NodeId {
        let column = self.product.column_of[usize::from(reduction)];
        self.node(Step::Goto { column, offset: self.tables.reduction(reduction.into()).column })
    }

    /// Finds where the next token may have been read, and where it may not.
    fn follow_token(&mut self) {
        let mut work = vec![(0, true)];
        while let Some((id, has_token)) = work.pop() {
            let node = &mut self.nodes[id];
            let is_shift = matches!(node.step, Step::Shift(..));
            let seen = if has_token { &mut node.with_token } else { &mut node.without_token };
            if std::mem::replace(seen, true) {
                continue;
            }
            let targets = jumps(&self.nodes, &self.tables, &self.nodes[id], has_token);
            work.extend(targets.into_iter().map(|target| (target.0, has_token && !is_shift)));
        }
    }

    /// A routine is handed its topmost value. A goto keeps the value that a routine gives it in
    /// hand, if the next routine may take it at once.
    fn choose_held(&mut self) {
        let mut given = vec![None; self.nodes.len()];
        for id in 0..self.nodes.len() {
            if let Step::Reduce(index) = self.nodes[id].step {
                let routine = self.tables.reduction(index.into()).routine.checked_sub(1);
                let handover = routine.map_or_else(Handover::default, |routine| {
                    Handover::of(&self.semantics.routines[usize::from(routine)])
                });
                self.nodes[id].holds = handover.takes.map(|(_, ty)| ty);
                self.nodes[id].makes = handover.gives;
                let NodeId(goto) = self.goto_of(index);
                given[goto] = given[goto].or(handover.gives);
            }
        }
        for (id, given) in given.into_iter().enumerate().filter(|(_, given)| given.is_some()) {
            let takes = |branch: &Branch| match branch.edge {
                Edge::To(NodeId(next)) => self.nodes[next].holds.is_some(),
                _ => false,
            };
            self.nodes[id].holds = given.filter(|_| self.nodes[id].branches.iter().any(takes));
        }
    }
}
