//! Builds the LR(0) states.
//!
//! In a large grammar thousands of states expect the same rules, with hundreds of keywords among
//! their first tokens. So the closure of each set of expected rules is worked out once, with its
//! transitions, and a state copies those that its own kernel does not add to.

use std::collections::HashMap;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};

use super::items::{ItemId, Items};
use super::states::{Automaton, MAX_STATES, MAX_TRANSITIONS, State, StateId};
use crate::bits;

/// Stands for a state that is not made yet, or for a symbol that sorts after all others.
const UNKNOWN: u32 = u32::MAX;

/// A move of the dot over one symbol. The high half is the number of the symbol, with tokens before
/// rules, and the low half is the item after the move. So moves sort by symbol.
type Move = u64;
const SYMBOL_SHIFT: u32 = u32::BITS;

/// What a set of expected rules adds to a state.
struct Closure {
    /// The items after each move of the dot, grouped by symbol.
    items: Vec<ItemId>,
    groups: Vec<Group>,
    empty_productions: Vec<ProductionId>,
}

/// The range of [`Closure::items`] that a move over one symbol leads to.
#[derive(Clone, Copy)]
struct Group {
    symbol: u32,
    start: u32,
    end: u32,
    /// The state whose kernel is this group alone, once it has been needed.
    target: u32,
}

struct Builder<'g> {
    grammar: &'g Grammar,
    items: Rc<Items>,
    states: Vec<State>,
    /// Most kernels are one item, and are found without hashing.
    by_item: Vec<u32>,
    /// The states of the other kernels.
    by_kernel: HashMap<Vec<ItemId>, StateId>,
    /// For each rule, the moves over the first symbols of its productions.
    first_moves: Vec<Vec<Move>>,
    /// For each rule, the rules that its productions start with.
    first_rules: Vec<Vec<RuleId>>,
    /// Scratch space for `group_by_symbol`: a counter for each symbol, zero between calls.
    counts: Vec<u32>,
}

impl Automaton {
    /// Builds the LR(0) states. It fails only if there are too many.
    pub fn new(grammar: &Grammar) -> Result<Automaton, Diagnostic> {
        let mut builder = Builder::new(grammar);
        for start in &grammar.starts {
            builder.state_for(&[builder.items.first(start.accept)], None);
        }
        let mut closures: HashMap<Vec<RuleId>, Closure> = HashMap::new();
        let (mut next, mut work) = (0, 0);
        while next < builder.states.len()
            && builder.states.len() <= MAX_STATES
            && work <= MAX_TRANSITIONS
        {
            let (moves, expected) = builder.read_kernel(next);
            let closure =
                closures.entry(expected).or_insert_with_key(|rules| builder.closure(rules));
            work += closure.items.len() + moves.len();
            builder.connect(next, &moves, closure);
            next += 1;
        }
        let automaton = Automaton::from_states(&builder.items, builder.states);
        if next < automaton.states.len() {
            return Err(automaton.too_large(grammar, &|_| 1));
        }
        Ok(automaton)
    }
}

impl<'g> Builder<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let items = Rc::new(Items::new(grammar));
        let mut builder = Builder {
            grammar,
            states: Vec::new(),
            by_item: vec![UNKNOWN; items.count()],
            by_kernel: HashMap::new(),
            first_moves: vec![Vec::new(); grammar.rules.len()],
            first_rules: vec![Vec::new(); grammar.rules.len()],
            counts: vec![0; grammar.tokens.len() + grammar.rules.len()],
            items,
        };
        for id in grammar.production_ids() {
            let production = &grammar.productions[id];
            if let Some(&symbol) = production.symbols.first() {
                let first_move = builder.move_over(symbol, builder.items.first(id));
                builder.first_moves[production.rule.index()].push(first_move);
                if let Symbol::Rule(rule) = symbol {
                    builder.first_rules[production.rule.index()].push(rule);
                }
            }
        }
        builder
    }

    fn move_over(&self, symbol: Symbol, item: ItemId) -> Move {
        let number = match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.grammar.tokens.len() + rule.index(),
        };
        (number as u64) << SYMBOL_SHIFT | u64::from(item.advanced().0)
    }

    /// The state with this kernel, which is added if it is new. `symbol` is the number of the
    /// symbol that leads into it.
    fn state_for(&mut self, kernel: &[ItemId], symbol: Option<u32>) -> StateId {
        let fresh = StateId::new(self.states.len());
        let state = match kernel {
            [only] => {
                let known = &mut self.by_item.as_mut_slice()[only.index()];
                if *known == UNKNOWN {
                    *known = fresh.0;
                }
                StateId(*known)
            }
            _ => *self.by_kernel.entry(kernel.to_vec()).or_insert(fresh),
        };
        if state.0 == fresh.0 {
            let tokens = self.grammar.tokens.len() as u32;
            let symbol = symbol.map(|number| match number.checked_sub(tokens) {
                Some(rule) => Symbol::Rule(RuleId(rule)),
                None => Symbol::Token(TokenId(number)),
            });
            self.states.push(State { symbol, kernel: kernel.to_vec(), ..State::default() });
        }
        state
    }

    /// Records the kernel's reductions, and returns its moves and the rules that it expects.
    fn read_kernel(&mut self, state: usize) -> (Vec<Move>, Vec<RuleId>) {
        let (mut moves, mut expected, mut reductions) = (Vec::new(), Vec::new(), Vec::new());
        for &item in &self.states[state].kernel {
            match self.items.next(item) {
                None => reductions.push(self.items.production(item)),
                Some(symbol) => {
                    moves.push(self.move_over(symbol, item));
                    if let Symbol::Rule(rule) = symbol {
                        expected.push(rule);
                    }
                }
            }
        }
        self.states[state].reductions = reductions;
        moves.sort_unstable();
        expected.sort_unstable();
        expected.dedup();
        (moves, expected)
    }

    fn closure(&mut self, expected: &[RuleId]) -> Closure {
        let is_added = &mut vec![false; self.grammar.rules.len()][..];
        let mut work = expected.to_vec();
        let (mut moves, mut empty_productions) = (Vec::new(), Vec::new());
        while let Some(rule) = work.pop() {
            if !std::mem::replace(&mut is_added[rule.index()], true) {
                work.extend_from_slice(&self.first_rules[rule.index()]);
                moves.extend_from_slice(&self.first_moves[rule.index()]);
                if self.items.nullable[rule.index()] {
                    for &id in &self.grammar.rules[rule].productions {
                        if self.grammar.productions[id].symbols.is_empty() {
                            empty_productions.push(id);
                        }
                    }
                }
            }
        }
        let (items, groups) = self.group_by_symbol(&moves);
        Closure { items, groups, empty_productions }
    }

    /// Groups the items of `moves` by their symbol, with a counting sort.
    fn group_by_symbol(&mut self, moves: &[Move]) -> (Vec<ItemId>, Vec<Group>) {
        let counts = &mut self.counts[..];
        let present = &mut vec![0_u64; counts.len().div_ceil(64)][..];
        for &each in moves {
            let symbol = (each >> SYMBOL_SHIFT) as usize;
            counts[symbol] += 1;
            bits::insert(present, symbol);
        }
        let (mut groups, mut start) = (Vec::new(), 0);
        for &symbol in &bits::members(present) {
            let end = start + counts[symbol as usize];
            groups.push(Group { symbol, start, end, target: UNKNOWN });
            (counts[symbol as usize], start) = (start, end);
        }
        let mut items = vec![ItemId(0); moves.len()];
        let slots = &mut items[..];
        for &each in moves {
            slots[counts[(each >> SYMBOL_SHIFT) as usize] as usize] = ItemId(each as u32);
            counts[(each >> SYMBOL_SHIFT) as usize] += 1;
        }
        for group in &groups {
            counts[group.symbol as usize] = 0;
            if group.end - group.start > 1 {
                slots[group.start as usize..group.end as usize].sort_unstable();
            }
        }
        (items, groups)
    }

    /// Gives `state` its transitions, by merging the kernel's moves with the closure's, symbol by
    /// symbol.
    fn connect(&mut self, state: usize, moves: &[Move], closure: &mut Closure) {
        let tokens = self.grammar.tokens.len() as u32;
        let (mut shifts, mut gotos) = (Vec::with_capacity(closure.groups.len()), Vec::new());
        let (groups, items) = (&mut closure.groups[..], &closure.items[..]);
        let (mut own, mut shared) = (0, 0);
        while own < moves.len() || shared < groups.len() {
            let own_symbol =
                if own < moves.len() { (moves[own] >> SYMBOL_SHIFT) as u32 } else { UNKNOWN };
            let shared_symbol = if shared < groups.len() { groups[shared].symbol } else { UNKNOWN };
            let (symbol, target) = if shared_symbol < own_symbol {
                let group = &mut groups[shared];
                if group.target == UNKNOWN {
                    group.target = self
                        .state_for(
                            &items[group.start as usize..group.end as usize],
                            Some(group.symbol),
                        )
                        .0;
                }
                (shared_symbol, StateId(group.target))
            } else {
                let mut kernel = Vec::new();
                while own < moves.len() && (moves[own] >> SYMBOL_SHIFT) as u32 == own_symbol {
                    kernel.push(ItemId(moves[own] as u32));
                    own += 1;
                }
                if shared_symbol == own_symbol {
                    kernel.extend_from_slice(
                        &items[groups[shared].start as usize..groups[shared].end as usize],
                    );
                    kernel.sort();
                }
                (own_symbol, self.state_for(&kernel, Some(own_symbol)))
            };
            shared += (shared_symbol == symbol) as usize;
            if symbol < tokens {
                shifts.push((TokenId(symbol), target))
            } else {
                gotos.push((RuleId(symbol - tokens), target))
            }
        }
        let state = &mut self.states[state];
        (state.shifts, state.gotos) = (shifts, gotos);
        state.reductions.extend_from_slice(&closure.empty_productions);
        state.reductions.sort_unstable();
    }
}
