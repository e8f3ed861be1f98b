//! The states of an automaton with their transitions, and the limits on their number.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::graph::Graph;
use crate::ids::id;

use super::items::{ItemId, Items};

/// About five times what PostgreSQL's grammar needs.
pub const MAX_STATES: usize = 30_000;
/// The most shifts and gotos in all.
pub const MAX_TRANSITIONS: usize = 20_000_000;

id! {
    /// The first states are those that parsing starts in, one for each start symbol.
    StateId => State
}

pub struct Automaton {
    pub items: Rc<Items>,
    pub states: Vec<State>,
    predecessors: OnceCell<Graph>,
}

#[derive(Clone, Default)]
pub struct State {
    /// The symbol that every transition into this state is on. `None` for a start state.
    pub symbol: Option<Symbol>,
    pub kernel: Vec<ItemId>,
    /// Sorted by token. A shift that precedence overrules is still listed.
    pub shifts: Vec<(TokenId, StateId)>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, StateId)>,
    /// In ascending order.
    pub reductions: Vec<ProductionId>,
}

/// The index of `$key` in a sorted list of transitions. This is the innermost loop of several
/// stages, and unoptimised, the standard binary search takes several times as long.
macro_rules! search {
    ($transitions:expr, $key:expr) => {{
        let transitions = $transitions.as_slice();
        let (mut low, mut high) = (0, transitions.len());
        while low < high {
            let middle = (low + high) / 2;
            if transitions[middle].0.0 < $key.0 { low = middle + 1 } else { high = middle }
        }
        if low < transitions.len() && transitions[low].0.0 == $key.0 { Some(low) } else { None }
    }};
}

impl State {
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        Some(self.shifts.as_slice()[search!(self.shifts, token)?].1)
    }

    /// The index of `rule` in `gotos`.
    pub fn goto_index(&self, rule: RuleId) -> Option<usize> {
        search!(self.gotos, rule)
    }

    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        Some(self.gotos.as_slice()[self.goto_index(rule)?].1)
    }

    pub fn transition(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Token(token) => self.shift(token),
            Symbol::Rule(rule) => self.goto(rule),
        }
    }

    /// Replaces the target of each transition by `new_target(target)`.
    pub(crate) fn redirect(&mut self, new_target: &mut dyn FnMut(StateId) -> StateId) {
        for (_, target) in &mut self.shifts {
            *target = new_target(*target);
        }
        for (_, target) in &mut self.gotos {
            *target = new_target(*target);
        }
    }

    /// Whether it has a reduction and something else to do, so that it must look at the next token.
    pub fn has_choice(&self) -> bool {
        self.reductions.len() + usize::from(!self.shifts.is_empty()) > 1
    }
}

impl Automaton {
    pub(crate) fn from_states(items: &Rc<Items>, states: Vec<State>) -> Automaton {
        Automaton { items: items.clone(), states, predecessors: OnceCell::new() }
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The graph with an edge from each state to those with a transition into it, in ascending
    /// order.
    pub fn predecessors(&self) -> &Graph {
        self.predecessors.get_or_init(|| {
            let mut edges = Vec::new();
            for (from, state) in self.states.iter().enumerate() {
                for (_, target) in &state.shifts {
                    edges.push((target.0, from as u32));
                }
                for (_, target) in &state.gotos {
                    edges.push((target.0, from as u32));
                }
            }
            Graph::new(self.states.len(), &edges)
        })
    }

    /// The graph of the gotos on rules that can match nothing.
    pub(crate) fn empty_gotos(&self) -> Graph {
        let (nullable, mut edges) = (&self.items.nullable[..], Vec::new());
        for (from, state) in self.states.iter().enumerate() {
            for (rule, target) in &state.gotos {
                if nullable[rule.index()] {
                    edges.push((from as u32, target.0));
                }
            }
        }
        Graph::new(self.states.len(), &edges)
    }

    /// The error for an automaton that outgrew its limits. It blames the rule that is in the most
    /// states. `copies` says how many states `%lr` has made of each one.
    pub(crate) fn too_large(
        &self,
        grammar: &Grammar,
        copies: &dyn Fn(usize) -> usize,
    ) -> Diagnostic {
        let mut counts = vec![0_usize; grammar.rules.len()];
        for (index, state) in self.states.iter().enumerate() {
            for &item in &state.kernel {
                counts[self.items.rule(item).index()] += copies(index);
            }
        }
        let mut commonest = 0;
        for rule in 0..counts.len() {
            if counts[rule] > counts[commonest] {
                commonest = rule;
            }
        }
        let rule = &grammar.rules[commonest];
        Diagnostic::error(
            rule.origin,
            format!("the parser is too large, and `{}` is in most of its states", rule.name),
        )
        .note(format!("the limits are {MAX_STATES} states and {MAX_TRANSITIONS} transitions"))
        .help("let the grammar accept more, and check the details in actions")
    }
}
