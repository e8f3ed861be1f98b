//! Short strings of tokens for rules, to turn the leaves of an example into a sentence.
//!
//! The cheapest derivations are found as in Knuth, "A generalization of Dijkstra's algorithm"
//! (1977).

use std::cell::OnceCell;

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::graph::Graph;

use super::example::DerivationStep;
use super::queue::Queue;
use crate::automaton::{ItemId, Items};
use crate::bits::BitMatrix;
use crate::resolve::{Analysis, reductions};

/// What an `error` in an example costs, in symbols. It is not input, so any other way is clearer.
pub(super) const ERROR_COST: u32 = 20;
/// The extra cost, in tokens, of a production that precedence or a guard can forbid somewhere.
const RISK_COST: u32 = 4;
/// The most steps in the derivation of one leaf. The shortest can be exponential in the grammar.
const MAX_STEPS: usize = 5_000;

pub(super) struct Yields<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    /// The tokens that each rule can start with.
    pub first: BitMatrix,
    /// From each token, and then each rule, to the items that have it after their dot.
    uses: Graph,
    /// For each production, the cost of its cheapest derivation.
    costs: Vec<u32>,
    cheapest: Vec<Option<ProductionId>>,
    /// For each token and rule, the item through which the rule most cheaply starts with the token.
    corners: Vec<OnceCell<Vec<Option<ItemId>>>>,
}

impl<'a> Yields<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let items = &*analysis.automaton.items;
        let mut costs = vec![0; grammar.productions.len()];
        for contest in &analysis.contests {
            if contest.survivors.len() < contest.contenders.len() || !contest.guards.is_empty() {
                for id in reductions(&contest.contenders) {
                    costs[id.index()] = RISK_COST;
                }
            }
        }
        let (mut edges, mut missing) = (Vec::new(), vec![0; costs.len()]);
        for item in (0..items.count()).map(ItemId::new) {
            let production = items.production(item).index();
            match items.next(item) {
                None => {}
                Some(Symbol::Token(token)) => {
                    costs[production] += if token == TokenId::ERROR { ERROR_COST } else { 1 };
                    edges.push((token.0, item.0));
                }
                Some(Symbol::Rule(rule)) => {
                    missing[production] += 1;
                    edges.push((grammar.tokens.len() as u32 + rule.0, item.0));
                }
            }
        }
        let mut yields = Yields {
            grammar,
            items,
            first: items.first_tokens(grammar),
            uses: Graph::new(grammar.tokens.len() + grammar.rules.len(), &edges),
            costs,
            cheapest: vec![None; grammar.rules.len()],
            corners: vec![OnceCell::new(); grammar.tokens.len()],
        };
        yields.find_cheapest(missing);
        yields
    }

    /// Finds the cheapest production of each rule. `missing` counts, for each production, the rules
    /// in it whose cost is not known yet.
    fn find_cheapest(&mut self, mut missing: Vec<u32>) {
        let mut queue = Queue::default();
        for production in (0..missing.len()).rev() {
            if missing[production] == 0 {
                queue.push(self.costs[production], production as u32);
            }
        }
        while let Some((cost, production)) = queue.pop() {
            let rule = self.grammar.productions[ProductionId(production)].rule;
            if self.cheapest[rule.index()].is_none() {
                self.cheapest[rule.index()] = Some(ProductionId(production));
                for &item in self.uses.successors(self.grammar.tokens.len() as u32 + rule.0) {
                    let user = self.items.production(ItemId(item)).index();
                    self.costs[user] += cost;
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        queue.push(self.costs[user], user as u32);
                    }
                }
            }
        }
    }

    /// For each rule, the item through which it most cheaply starts with `token`: its left corner.
    fn corners(&self, token: TokenId) -> &[Option<ItemId>] {
        self.corners[token.index()].get_or_init(|| {
            let (mut corners, mut queue) = (vec![None; self.grammar.rules.len()], Queue::default());
            self.offer_corners(token.0, 0, &mut queue);
            while let Some((cost, item)) = queue.pop() {
                let rule = self.items.rule(ItemId(item));
                if corners[rule.index()].is_none() {
                    corners[rule.index()] = Some(ItemId(item));
                    self.offer_corners(self.grammar.tokens.len() as u32 + rule.0, cost, &mut queue);
                }
            }
            corners
        })
    }

    /// Queues each item that has `symbol` after its dot and only nullable rules before it.
    fn offer_corners(&self, symbol: u32, cost: u32, queue: &mut Queue) {
        for &item in self.uses.successors(symbol) {
            let production = self.items.production(ItemId(item));
            let before =
                &self.grammar.productions[production].symbols[..self.items.dot(ItemId(item))];
            if before.iter().all(|&symbol| self.is_left_out(symbol)) {
                queue.push(cost + self.costs[production.index()], item);
            }
        }
    }

    fn is_left_out(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.items.nullable[rule.index()])
    }

    /// A cheap derivation of tokens from `rule`. If `first` is given it is meant to start with
    /// that token, but the caller has to check.
    pub fn derive(&self, rule: RuleId, first: Option<TokenId>) -> Option<Vec<DerivationStep>> {
        let (mut steps, mut work) =
            (Vec::new(), vec![(DerivationStep::Leaf(Symbol::Rule(rule)), first)]);
        while let Some((step, first)) = work.pop() {
            let DerivationStep::Leaf(Symbol::Rule(rule)) = step else {
                steps.push(step);
                continue;
            };
            let item = match first {
                Some(token) => self.corners(token)[rule.index()]?,
                None => self.items.first(self.cheapest[rule.index()]?),
            };
            let production = self.items.production(item);
            work.push((DerivationStep::Node(production), None));
            let symbols = &self.grammar.productions[production].symbols;
            for at in (0..symbols.len()).rev() {
                work.push((
                    DerivationStep::Leaf(symbols[at]),
                    first.filter(|_| at == self.items.dot(item)),
                ));
            }
            if steps.len() + work.len() > MAX_STEPS {
                return None;
            }
        }
        Some(steps)
    }
}
