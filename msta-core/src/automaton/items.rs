//! Items: productions with a dot in them. Those of one production have consecutive ids.

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::graph::Graph;
use crate::ids::id;

use crate::bits::BitMatrix;

id! {
    ItemId
}

impl ItemId {
    /// The item with the dot one symbol further right.
    #[inline(always)]
    pub const fn advanced(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    /// The item with the dot one symbol further left.
    #[inline(always)]
    pub const fn retreated(self) -> ItemId {
        ItemId(self.0 - 1)
    }
}

pub struct Items {
    items: Vec<Item>,
    firsts: Vec<ItemId>,
    /// For each rule, whether it can match nothing.
    pub nullable: Vec<bool>,
}

struct Item {
    production: ProductionId,
    rule: RuleId,
    dot: u32,
    next: Option<Symbol>,
    rest_is_nullable: bool,
}

impl Items {
    pub fn new(grammar: &Grammar) -> Items {
        let nullable = grammar.nullable_rules();
        let (mut items, mut firsts) = (Vec::new(), Vec::new());
        for production in grammar.production_ids() {
            let body = &grammar.productions[production];
            firsts.push(ItemId::new(items.len()));
            let last_solid = body.symbols.iter().rposition(
                |symbol| !matches!(symbol, Symbol::Rule(rule) if nullable[rule.index()]),
            );
            for dot in 0..body.symbols.len() + 1 {
                let rest_is_nullable = last_solid.is_none_or(|solid| solid < dot);
                items.push(Item {
                    production,
                    rule: body.rule,
                    dot: dot as u32,
                    next: body.symbols.get(dot).copied(),
                    rest_is_nullable,
                });
            }
        }
        Items { items, firsts, nullable }
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// The item with the dot at the start.
    #[inline(always)]
    pub fn first(&self, production: ProductionId) -> ItemId {
        self.firsts.as_slice()[production.index()]
    }

    #[inline(always)]
    pub fn production(&self, item: ItemId) -> ProductionId {
        self.items.as_slice()[item.index()].production
    }

    #[inline(always)]
    pub fn rule(&self, item: ItemId) -> RuleId {
        self.items.as_slice()[item.index()].rule
    }

    /// The number of symbols before the dot.
    #[inline(always)]
    pub fn dot(&self, item: ItemId) -> usize {
        self.items.as_slice()[item.index()].dot as usize
    }

    /// The symbol after the dot.
    #[inline(always)]
    pub fn next(&self, item: ItemId) -> Option<Symbol> {
        self.items.as_slice()[item.index()].next
    }

    /// Whether all that follows the dot can match nothing.
    #[inline(always)]
    pub fn rest_is_nullable(&self, item: ItemId) -> bool {
        self.items.as_slice()[item.index()].rest_is_nullable
    }

    /// For each rule, the tokens that it can start with.
    pub fn first_tokens(&self, grammar: &Grammar) -> BitMatrix {
        let mut first = BitMatrix::new(grammar.rules.len(), grammar.tokens.len());
        let mut edges = Vec::new();
        for production in &grammar.productions {
            for symbol in &production.symbols {
                match symbol {
                    Symbol::Token(token) => first.insert(production.rule.index(), token.index()),
                    Symbol::Rule(rule) => edges.push((production.rule.0, rule.0)),
                }
                if !matches!(symbol, Symbol::Rule(rule) if self.nullable[rule.index()]) {
                    break;
                }
            }
        }
        first.close_over(&Graph::new(grammar.rules.len(), &edges));
        first
    }

    /// The items that the closure adds to `kernel`, in ascending order. Each has its dot at the
    /// start.
    pub fn closure(&self, grammar: &Grammar, kernel: &[ItemId]) -> Vec<ItemId> {
        let mut is_added = vec![false; grammar.rules.len()];
        let mut items = kernel.to_vec();
        let mut index = 0;
        while index < items.len() {
            if let Some(Symbol::Rule(rule)) = self.next(items[index])
                && !std::mem::replace(&mut is_added[rule.index()], true)
            {
                for &production in &grammar.rules[rule].productions {
                    items.push(self.first(production));
                }
            }
            index += 1;
        }
        let mut implied = items.split_off(kernel.len());
        implied.sort_unstable();
        implied
    }
}
