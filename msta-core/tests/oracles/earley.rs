//! Earley's recogniser (1970), with empty rules as in Aycock and Horspool (2002).

use crate::plain::{Plain, Symbol};
use crate::written::{END, ERROR};

#[derive(Clone, Copy, PartialEq, Eq)]
struct Item {
    production: usize,
    dot: usize,
    origin: usize,
}

#[derive(Clone)]
pub struct Chart<'g> {
    plain: &'g Plain,
    sets: Vec<Vec<Item>>,
}

/// What must come of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The reductions, in order.
    Parsed(Vec<usize>),
    /// The index of the token, and those that could have stood there, in ascending order.
    Rejected(usize, Vec<usize>),
    Ambiguous,
}

impl<'g> Chart<'g> {
    pub fn new(plain: &'g Plain, start: usize) -> Self {
        Chart {
            plain,
            sets: vec![vec![Item { production: plain.accepts[start], dot: 0, origin: 0 }]],
        }
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.plain.productions[item.production].symbols.get(item.dot).copied()
    }

    fn advanced(&self, set: usize, symbol: Symbol) -> Vec<Item> {
        let waiting = self.sets[set].iter().filter(|&&item| self.next(item) == Some(symbol));
        waiting.map(|&item| Item { dot: item.dot + 1, ..item }).collect()
    }

    fn close(&mut self, completes: bool) {
        let (last, mut index) = (self.sets.len() - 1, 0);
        while let Some(&item) = self.sets[last].get(index) {
            index += 1;
            let mut found = Vec::new();
            match self.next(item) {
                Some(Symbol::Rule(rule)) => {
                    let predicted = |&production| Item { production, dot: 0, origin: last };
                    found.extend(self.plain.rules[rule].iter().map(predicted));
                    if completes && self.plain.is_nullable(Symbol::Rule(rule)) {
                        found.push(Item { dot: item.dot + 1, ..item });
                    }
                }
                None if completes => {
                    let rule = self.plain.productions[item.production].rule;
                    found = self.advanced(item.origin, Symbol::Rule(rule));
                }
                _ => {}
            }
            for item in found {
                if !self.sets[last].contains(&item) {
                    self.sets[last].push(item);
                }
            }
        }
    }

    fn scan(&mut self, symbol: Symbol, completes: bool) -> bool {
        self.close(completes);
        let set = self.advanced(self.sets.len() - 1, symbol);
        let is_taken = !set.is_empty();
        self.sets.extend(is_taken.then_some(set));
        is_taken
    }

    /// Takes `token` if it can come next.
    pub fn take(&mut self, token: usize) -> bool {
        self.scan(Symbol::Token(token), true)
    }

    /// Takes `symbol` if an LR parser could push it with no reduction first.
    pub fn push(&mut self, symbol: Symbol) -> bool {
        self.scan(symbol, false)
    }

    /// Takes `tokens` and the end, or else says where that fails.
    pub fn judge(&mut self, tokens: &[usize]) -> Verdict {
        if let Some(at) = tokens.iter().chain(&[END]).position(|&token| !self.take(token)) {
            let can_follow = |&token: &usize| {
                token != ERROR && !self.advanced(at, Symbol::Token(token)).is_empty()
            };
            return Verdict::Rejected(at, (0..self.plain.tokens).filter(can_follow).collect());
        }
        let last = self.sets.len() - 1;
        match &self.derivations(self.sets[last][0], last)[..] {
            [only] => Verdict::Parsed(only.clone()),
            _ => Verdict::Ambiguous,
        }
    }

    /// One or two ways to derive what lies before the dot of an `item` of `set`.
    fn derivations(&self, item: Item, set: usize) -> Vec<Vec<usize>> {
        let Some(dot) = item.dot.checked_sub(1) else { return vec![Vec::new()] };
        let before = Item { dot, ..item };
        let Some(Symbol::Rule(rule)) = self.next(before) else {
            return self.derivations(before, set - 1);
        };
        let mut found = Vec::new();
        for &child in &self.sets[set] {
            if found.len() < 2
                && self.next(child).is_none()
                && self.plain.productions[child.production].rule == rule
                && self.sets[child.origin].contains(&before)
            {
                let rights = self.derivations(child, set);
                for left in self.derivations(before, child.origin) {
                    found.extend(
                        rights.iter().map(|right| [&left, right, &[child.production][..]].concat()),
                    );
                }
            }
        }
        found.truncate(2);
        found
    }

    /// Tokens that make a sentence of those taken so far.
    pub fn completion(&self) -> Vec<usize> {
        let (mut item, mut string) = (self.sets[self.sets.len() - 1][0], Vec::new());
        loop {
            let production = &self.plain.productions[item.production];
            string.extend(self.plain.shortest_of(&production.symbols[item.dot..]).unwrap());
            if string.pop_if(|last| *last == END).is_some() {
                return string;
            }
            item = self.advanced(item.origin, Symbol::Rule(production.rule))[0];
        }
    }
}
