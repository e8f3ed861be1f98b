//! Restates a parser's tables as a graph of the steps between one scan and the next.
//!
//! Only steps that can be reached are in it. The way from a state to a reduction, its goto and the
//! next state is the directly executed parser of Bhamidipaty and Proebsting (1998).

use msta_core::grammar::TokenId;
use msta_core::semantics::{Semantics, TypeId};
use msta_core::tables::{Arrival, ColumnId, Packed, PlainAction};
use msta_runtime::ids::{Code, ReductionId};

use crate::emit::handover::Handover;
use crate::groups::grouped;
use crate::layout::Vertex;

/// An index into [`Graph::steps`].
#[derive(Clone, Copy, PartialEq)]
pub struct StepId(usize);

impl Vertex for StepId {
    /// The dispatch.
    const START: StepId = StepId(0);

    fn index(self) -> usize {
        self.0
    }
}

/// What a step does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// Finds the code of the state on top.
    Dispatch,
    State(Code),
    /// Shifts a token whose value, if any, is of this type. Without a target it shifts into a state
    /// that reads the next token.
    Shift(Option<TypeId>, Option<Code>),
    Reduce(ReductionId),
    Goto(ColumnId),
}

#[derive(Clone, Copy)]
pub enum Edge {
    To(StepId),
    /// A reduction that has no routine and is not empty, and then its goto.
    Join(ReductionId, StepId),
    Accept,
    /// Leaves the step to the tables.
    Unusual,
}

/// The tokens of a state, the states under a goto, or the state on top, with where they lead.
pub struct Branch {
    pub keys: Vec<u16>,
    pub edge: Edge,
}

pub struct DirectStep {
    pub work: Work,
    pub branches: Vec<Branch>,
    /// Whether it can be reached with the next token read, and with it unread.
    pub with_token: bool,
    pub without_token: bool,
    /// The type of the topmost value, if that comes to the step in a variable, not on its stack.
    pub holds: Option<TypeId>,
    /// The type of the value that it makes, of a token or by a routine.
    pub makes: Option<TypeId>,
}

impl DirectStep {
    /// How many values of this type it has in variables.
    pub fn uses(&self, ty: TypeId) -> usize {
        usize::from(self.holds == Some(ty)) + usize::from(self.makes == Some(ty))
    }
}

pub struct Graph {
    pub steps: Vec<DirectStep>,
}

impl std::ops::Index<StepId> for Graph {
    type Output = DirectStep;

    fn index(&self, id: StepId) -> &DirectStep {
        &self.steps[id.0]
    }
}

impl Edge {
    pub fn target(self) -> Option<StepId> {
        match self {
            Edge::To(step) | Edge::Join(_, step) => Some(step),
            Edge::Accept | Edge::Unusual => None,
        }
    }
}

impl Graph {
    pub fn new(packed: &Packed, semantics: &Semantics) -> Graph {
        let mut builder = Builder { packed, semantics, steps: Vec::new() };
        builder.step(Work::Dispatch);
        let mut next = 0;
        while next < builder.steps.len() {
            builder.steps[next].branches = builder.branches(builder.steps[next].work);
            next += 1;
        }
        builder.follow_token();
        builder.choose_held();
        Graph { steps: builder.steps }
    }

    /// For each step, the target of each jump in its code.
    pub fn targets(&self, packed: &Packed) -> Vec<Vec<StepId>> {
        let token =
            |step: &DirectStep| if step.with_token { NextToken::Read } else { NextToken::Unread };
        self.steps.iter().map(|step| jumps(&self.steps, packed, step, token(step))).collect()
    }

    /// Whether the edge leads to a state that needs the next token.
    pub fn reads(&self, packed: &Packed, edge: Edge) -> bool {
        reads(&self.steps, packed, edge)
    }
}

/// Whether the next token has been read, and not yet shifted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NextToken {
    Read,
    Unread,
}

impl NextToken {
    fn after(self, work: Work) -> NextToken {
        if matches!(work, Work::Shift(..)) { NextToken::Unread } else { self }
    }
}

/// The steps that `step` jumps to. Without a token, it cannot jump to a state that needs one: the
/// code returns to the driver, which scans and starts again at the dispatch.
fn jumps(
    steps: &[DirectStep],
    packed: &Packed,
    step: &DirectStep,
    token: NextToken,
) -> Vec<StepId> {
    let has_token = token.after(step.work) == NextToken::Read;
    let edges = step.branches.iter().map(|branch| branch.edge);
    edges
        .filter(|&edge| has_token || !reads(steps, packed, edge))
        .filter_map(Edge::target)
        .collect()
}

fn reads(steps: &[DirectStep], packed: &Packed, edge: Edge) -> bool {
    let Edge::To(StepId(step)) = edge else { return false };
    matches!(steps[step].work, Work::State(code) if packed.reads_token(code))
}

struct Builder<'a> {
    packed: &'a Packed,
    semantics: &'a Semantics,
    steps: Vec<DirectStep>,
}

/// What a state does with a token, as far as that takes code of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Shift(Work),
    Reduce(ReductionId),
    Accept,
    Unusual,
}

impl Builder<'_> {
    /// The step that does `work`. It is added if it is new.
    fn step(&mut self, work: Work) -> StepId {
        let known = self.steps.iter().position(|step| step.work == work);
        if known.is_none() {
            let branches = Vec::new();
            self.steps.push(DirectStep {
                work,
                branches,
                with_token: false,
                without_token: false,
                holds: None,
                makes: if let Work::Shift(ty, _) = work { ty } else { None },
            });
        }
        StepId(known.unwrap_or(self.steps.len() - 1))
    }

    fn branches(&mut self, work: Work) -> Vec<Branch> {
        let only = |edge: Edge| vec![Branch { keys: Vec::new(), edge }];
        match work {
            Work::Dispatch => (0..self.packed.encoded.reading_states)
                .map(Code::new)
                .map(|state| Branch { keys: vec![state.0], edge: self.arrive(state) })
                .collect(),
            Work::State(state) => {
                // The one after the grammar's own is the invalid token.
                let tokens = (0..=self.packed.encoded.tokens).map(TokenId::new);
                let tokens = tokens.filter(|&token| token != TokenId::ERROR);
                let moves =
                    grouped(tokens.map(|token| (token.kind().0, self.move_on(state, token))));
                moves.into_iter().map(|(it, keys)| Branch { keys, edge: self.make(it) }).collect()
            }
            Work::Shift(_, None) => Vec::new(),
            Work::Shift(_, Some(target)) => only(self.arrive(target)),
            Work::Reduce(reduction) => only(Edge::To(self.goto_of(reduction))),
            Work::Goto(column) => {
                grouped(self.packed.gotos(column).iter().map(|&(under, top)| (under.0, top)))
                    .into_iter()
                    .map(|(target, keys)| Branch { keys, edge: self.arrive(target) })
                    .collect()
            }
        }
    }

    fn move_on(&self, state: Code, token: TokenId) -> Move {
        match self.packed.action(state, token) {
            PlainAction::Shift(target) => Move::Shift(Work::Shift(
                self.semantics.token_stacks[token.index()],
                Some(target).filter(|&code| !self.packed.reads_token(code)),
            )),
            PlainAction::Reduce(id) => Move::Reduce(id),
            PlainAction::Accept => Move::Accept,
            PlainAction::Other => Move::Unusual,
        }
    }

    fn make(&mut self, it: Move) -> Edge {
        match it {
            Move::Shift(work) => Edge::To(self.step(work)),
            Move::Reduce(reduction) => self.reduce(reduction),
            Move::Accept => Edge::Accept,
            Move::Unusual => Edge::Unusual,
        }
    }

    /// What follows when `top` comes on top of the stack.
    fn arrive(&mut self, top: Code) -> Edge {
        match self.packed.arrival(top) {
            Arrival::Due(id) => self.reduce(id),
            Arrival::State(state) => Edge::To(self.step(Work::State(state))),
        }
    }

    fn reduce(&mut self, id: ReductionId) -> Edge {
        let reduction = self.packed.reductions[id.index()];
        if reduction.routine.is_none() && reduction.length > 0 {
            Edge::Join(id, self.goto_of(id))
        } else {
            Edge::To(self.step(Work::Reduce(id)))
        }
    }

    fn goto_of(&mut self, id: ReductionId) -> StepId {
        self.step(Work::Goto(self.packed.reductions[id.index()].column))
    }

    /// Finds where the next token may have been read, and where it may not.
    fn follow_token(&mut self) {
        let mut pending = vec![(StepId::START, NextToken::Read)];
        while let Some((StepId(id), token)) = pending.pop() {
            let step = &mut self.steps[id];
            let after = token.after(step.work);
            let is_seen = match token {
                NextToken::Read => &mut step.with_token,
                NextToken::Unread => &mut step.without_token,
            };
            if !std::mem::replace(is_seen, true) {
                let targets = jumps(&self.steps, self.packed, &self.steps[id], token);
                pending.extend(targets.into_iter().map(|target| (target, after)));
            }
        }
    }

    /// Chooses the values that stay in variables. A routine gets its topmost value in one. Its
    /// result stays in one through the goto, if the next routine may take it at once.
    fn choose_held(&mut self) {
        let mut given = vec![None; self.steps.len()];
        for id in 0..self.steps.len() {
            if let Work::Reduce(reduction) = self.steps[id].work {
                let routine = self.packed.reductions[reduction.index()].routine;
                let handover = routine.map_or_else(Handover::default, |routine| {
                    Handover::of(&self.semantics.routines[routine])
                });
                self.steps[id].holds = handover.takes.map(|(_, ty)| ty);
                self.steps[id].makes = handover.gives;
                let StepId(goto) = self.goto_of(reduction);
                given[goto] = given[goto].or(handover.gives);
            }
        }
        for (id, given) in given.into_iter().enumerate().filter(|(_, given)| given.is_some()) {
            let takes = |branch: &Branch| match branch.edge {
                Edge::To(StepId(next)) => self.steps[next].holds.is_some(),
                _ => false,
            };
            self.steps[id].holds = given.filter(|_| self.steps[id].branches.iter().any(takes));
        }
    }
}
