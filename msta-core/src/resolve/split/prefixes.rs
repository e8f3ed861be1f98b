//! Answers how far a sequence of symbols can get in a short string of tokens.

use indexmap::IndexSet;

use crate::grammar::{Grammar, Symbol, TokenId};

use crate::automaton::{ItemId, Items};
use crate::bits::BitMatrix;

/// A set of positions in a string. Bit `i` below the string's length says that exactly its first
/// `i` tokens can be derived. The bit at its length says that all of it can, perhaps with more
/// after it.
pub(super) type Reach = u32;

pub(super) struct Prefixes<'g> {
    grammar: &'g Grammar,
    items: &'g Items,
    /// The tokens that each rule can start with.
    first: BitMatrix,
    /// Numbers the strings of several tokens that were asked about, and their suffixes.
    strings: IndexSet<Vec<TokenId>>,
    /// For each of those, the reach of every rule.
    tables: Vec<Vec<Reach>>,
    pub steps: usize,
}

impl<'g> Prefixes<'g> {
    pub fn new(grammar: &'g Grammar, items: &'g Items) -> Self {
        let first = items.first_tokens(grammar);
        Prefixes { grammar, items, first, strings: IndexSet::new(), tables: Vec::new(), steps: 0 }
    }

    /// The reach in `string` of what follows the dot of `item`.
    pub fn reach(&mut self, item: ItemId, string: &[TokenId]) -> Reach {
        let mut numbers = vec![0; string.len() - 1];
        for start in (0..numbers.len()).rev() {
            let suffix = &string[start..];
            if let Some(known) = self.strings.get_index_of(suffix) {
                numbers[start] = known;
            } else {
                numbers[start] = self.strings.insert_full(suffix.to_vec()).0;
                self.add_table(suffix, &numbers[start..]);
            }
        }
        self.walk(item, string, &numbers)
    }

    /// Works out the reach of every rule in `string`. It starts from the empty derivations, and
    /// adds to them until nothing changes.
    fn add_table(&mut self, string: &[TokenId], numbers: &[usize]) {
        let (mut table, mut candidates) = (Vec::new(), Vec::new());
        for (index, rule) in self.grammar.rules.iter().enumerate() {
            table.push(Reach::from(self.items.nullable[index]));
            if self.first.contains(index, string[0].index()) {
                candidates.extend_from_slice(&rule.productions);
            }
        }
        self.steps += table.len() / 4;
        self.tables.push(table);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.steps += candidates.len();
            for &production in candidates.iter().rev() {
                let item = self.items.first(production);
                let reach = self.walk(item, string, numbers);
                let known = &mut self.tables[numbers[0]][self.items.rule(item).index()];
                changed |= reach & !*known != 0;
                *known |= reach;
            }
        }
    }

    /// `numbers` are those of the suffixes of `string` that have a table, longest first.
    fn walk(&self, mut item: ItemId, string: &[TokenId], numbers: &[usize]) -> Reach {
        let whole = 1 << string.len();
        let mut reach: Reach = 1;
        while let (Some(symbol), true) = (self.items.next(item), reach & !whole != 0) {
            let (mut next, mut starts) = (reach & whole, reach & !whole);
            while starts != 0 {
                let at = starts.trailing_zeros() as usize;
                let step = match symbol {
                    Symbol::Token(token) => Reach::from(token == string[at]) << 1,
                    Symbol::Rule(rule) if at + 1 == string.len() => {
                        let can_start = self.first.contains(rule.index(), string[at].index());
                        Reach::from(self.items.nullable[rule.index()]) | Reach::from(can_start) << 1
                    }
                    Symbol::Rule(rule) => self.tables[numbers[at]][rule.index()],
                };
                next |= step << at;
                starts &= starts - 1;
            }
            (reach, item) = (next, item.advanced());
        }
        reach
    }
}
