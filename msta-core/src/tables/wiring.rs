//! What the tables need to know of the code that runs beside them.

use crate::grammar::{Grammar, Production, Symbol, TokenId};
use crate::semantics::{Extent, Routine, Semantics, TypeId};

pub struct Wiring {
    /// For each production, its routine counted from 1, or 0.
    pub routines: Vec<u16>,
    /// For each production, the stretches whose spans its routine may ask for.
    pub observed: Vec<Vec<Extent>>,
    /// For each production, whether its routine needs the real stack or can steer the parse.
    pub needs_driver: Vec<bool>,
    /// The number of the stack that each symbol's value is on, or 0.
    pub token_stacks: Vec<u16>,
    pub rule_stacks: Vec<u16>,
    pub spans: bool,
    pub steers_recovery: bool,
}

impl Wiring {
    pub fn new(grammar: &Grammar, semantics: &Semantics) -> Wiring {
        let routines: Vec<Option<&Routine>> =
            semantics.reductions.iter().map(|id| id.map(|id| &semantics.routines[id])).collect();
        let observed: Vec<Vec<Extent>> = routines
            .iter()
            .map(|routine| routine.map_or_else(Vec::new, |routine| routine.build.observed()))
            .collect();
        let ends_in_error = |production: &Production| {
            production.symbols.last() == Some(&Symbol::Token(TokenId::ERROR))
        };
        // A stack has the number of its type. That of `()` is 0, and there is none for it.
        let numbers = |stacks: &[Option<TypeId>]| {
            stacks.iter().map(|stack| stack.map_or(0, |ty| ty.0 as u16)).collect()
        };
        Wiring {
            routines: semantics
                .reductions
                .iter()
                .map(|id| id.map_or(0, |id| id.0 as u16 + 1))
                .collect(),
            needs_driver: routines
                .iter()
                .map(|routine| {
                    routine
                        .is_some_and(|routine| routine.build.steers() || routine.build.looks_left())
                })
                .collect(),
            token_stacks: numbers(&semantics.token_stacks),
            rule_stacks: numbers(&semantics.rule_stacks),
            spans: observed.iter().any(|extents| !extents.is_empty()),
            steers_recovery: grammar.productions.iter().zip(&routines).any(
                |(production, routine)| {
                    ends_in_error(production)
                        && routine.is_some_and(|routine| routine.build.steers())
                },
            ),
            observed,
        }
    }

    pub(super) fn stack_of(&self, symbol: Option<Symbol>) -> u16 {
        match symbol {
            Some(Symbol::Token(token)) => self.token_stacks[token.index()],
            Some(Symbol::Rule(rule)) => self.rule_stacks[rule.index()],
            None => 0,
        }
    }
}
