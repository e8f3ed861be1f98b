//! The LR(0) automaton of a plain grammar, from the textbook. It says which moves a stack allows,
//! and knows nothing of lookahead.

use std::collections::{BTreeMap, BTreeSet};

use super::plain::{Nonterminal, Plain, Symbol, Terminal};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StateId(usize);

/// A nonterminal, and the index of one of its productions.
pub type ProductionId = (Nonterminal, usize);

#[derive(Default)]
pub struct State {
    pub next: BTreeMap<Symbol, StateId>,
    pub reductions: Vec<ProductionId>,
    /// The productions that are under way, each with the symbols that it still needs.
    pub open: Vec<(Option<ProductionId>, Vec<Symbol>)>,
}

pub struct Automaton {
    states: Vec<State>,
    pub starts: Vec<StateId>,
}

/// The production is `None` for `start End`, which is never reduced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item<'a> {
    production: Option<ProductionId>,
    after_dot: &'a [Symbol],
}

impl Automaton {
    pub fn new(plain: &Plain) -> Automaton {
        let whole = |&start: &Nonterminal| [Symbol::Rule(start), Symbol::Token(Terminal::End)];
        let wholes: Vec<[Symbol; 2]> = plain.starts.iter().map(whole).collect();
        let mut kernels: Vec<BTreeSet<Item>> = wholes
            .iter()
            .map(|whole| [Item { production: None, after_dot: whole }].into())
            .collect();
        let mut states = Vec::new();
        while let Some(kernel) = kernels.get(states.len()) {
            let open = kernel.iter().map(|item| (item.production, item.after_dot.to_vec()));
            let mut state = State { open: open.collect(), ..State::default() };
            let mut targets: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
            for item in closure(plain, kernel) {
                match item.after_dot {
                    [] => state.reductions.extend(item.production),
                    [symbol, after_dot @ ..] => {
                        targets.entry(*symbol).or_default().insert(Item { after_dot, ..item });
                    }
                }
            }
            for (symbol, target) in targets {
                let id = kernels.iter().position(|kernel| *kernel == target).unwrap_or_else(|| {
                    kernels.push(target);
                    kernels.len() - 1
                });
                state.next.insert(symbol, StateId(id));
            }
            states.push(state);
        }
        Automaton { states, starts: (0..plain.starts.len()).map(StateId).collect() }
    }

    pub fn top(&self, stack: &[StateId]) -> &State {
        &self.states[stack[stack.len() - 1].0]
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }
}

impl State {
    pub fn shift(&self, terminal: Terminal) -> Option<StateId> {
        self.next.get(&terminal.symbol()).copied()
    }

    /// Whether there is just one thing to do, so that a parser does it without reading a token.
    pub fn only_reduces(&self) -> bool {
        self.reductions.len() == 1
            && self.next.keys().all(|symbol| matches!(symbol, Symbol::Rule(_)))
    }
}

fn closure<'a>(plain: &'a Plain, kernel: &BTreeSet<Item<'a>>) -> BTreeSet<Item<'a>> {
    let (mut items, mut work) = (BTreeSet::new(), Vec::from_iter(kernel.iter().copied()));
    while let Some(item) = work.pop() {
        if let (true, Some(&Symbol::Rule(rule))) = (items.insert(item), item.after_dot.first()) {
            work.extend(plain.rules[rule.0].iter().enumerate().map(|(index, production)| Item {
                production: Some((rule, index)),
                after_dot: &production.symbols,
            }));
        }
    }
    items
}
