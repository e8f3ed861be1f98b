//! What a grammar's actions demand of its tables.
//!
//! The tables are built from this, and not from the semantics themselves. So the interpreter can
//! ask for tables with an action on whichever productions it likes.

use msta_runtime::ids::StackId;
use msta_runtime::input::ModeChange;
use msta_runtime::tables::Terminals;

use crate::grammar::{Grammar, Symbol, TokenId};
use crate::mode_lexers::mode_change;
use crate::semantics::{Build, Extent, Lexeme, ModeId, RoutineId, Semantics, TypeId};

pub struct Demands {
    pub terminals: Terminals,
    /// For each production, the code that runs when it is reduced.
    pub routines: Vec<Option<RoutineId>>,
    /// For each production, the stretches whose spans its routine or its guard may ask for.
    pub spans_needed: Vec<Vec<Extent>>,
    /// For each production, whether its routine needs the real stack or may control the parser. A
    /// scanner's automaton leaves those to the driver.
    pub needs_driver: Vec<bool>,
    /// The type of the stack that each symbol's value is on.
    pub token_stacks: Vec<Option<TypeId>>,
    pub rule_stacks: Vec<Option<TypeId>>,
    /// Whether the action of an alternative that ends in `error` may control the parser.
    pub error_actions_control: bool,
    /// Whether a soft keyword may get longer as it falls back.
    pub fallbacks_may_grow: bool,
    /// Under `%recovery repair`, if the mode can change: each token with each mode that has it, and
    /// what it does there. They are in ascending order of tokens.
    pub token_modes: Vec<(TokenId, ModeId, ModeChange)>,
    /// Whether `error` is never shifted, so that what can only lead to it has to be refused.
    pub leaves_out_errors: bool,
}

impl Demands {
    /// Those of a grammar with no actions and no values.
    pub fn none(grammar: &Grammar) -> Demands {
        let productions = grammar.productions.len();
        Demands {
            terminals: if grammar.is_scanner() { Terminals::Characters } else { Terminals::Tokens },
            routines: vec![None; productions],
            spans_needed: vec![Vec::new(); productions],
            needs_driver: vec![false; productions],
            token_stacks: vec![None; grammar.tokens.len()],
            rule_stacks: vec![None; grammar.rules.len()],
            error_actions_control: false,
            fallbacks_may_grow: false,
            token_modes: Vec::new(),
            leaves_out_errors: false,
        }
    }

    pub fn new(grammar: &Grammar, semantics: &Semantics) -> Demands {
        let mut demands = Demands {
            routines: semantics.reductions.clone(),
            token_stacks: semantics.token_stacks.clone(),
            rule_stacks: semantics.rule_stacks.clone(),
            fallbacks_may_grow: fallbacks_may_grow(grammar, semantics),
            token_modes: if grammar.repairs() { token_modes(semantics) } else { Vec::new() },
            ..Demands::none(grammar)
        };
        for (index, production) in grammar.productions.iter().enumerate() {
            let Some(routine) = semantics.reductions[index] else { continue };
            let build: &Build = &semantics.routines[routine].build;
            let ends_in_error = production.symbols.last() == Some(&Symbol::Token(TokenId::ERROR));
            demands.spans_needed[index] = build.spans_needed();
            demands.needs_driver[index] = build.controls_parser() || build.looks_left();
            demands.error_actions_control |=
                ends_in_error && build.calls.iter().any(|call| call.traits.shows_control);
        }
        for (spans, guard) in demands.spans_needed.iter_mut().zip(&semantics.guards) {
            if let Some(guard) = guard {
                spans.extend(guard.spans_needed());
            }
        }
        demands
    }

    /// A scanner grammar always keeps spans, for the tokens that it emits.
    pub(super) fn keeps_spans(&self) -> bool {
        self.terminals.leave_no_gaps() || self.spans_needed.iter().any(|spans| !spans.is_empty())
    }

    pub(super) fn stack_of(&self, symbol: Option<Symbol>) -> StackId {
        let ty = symbol.and_then(|symbol| match symbol {
            Symbol::Token(token) => self.token_stacks[token.index()],
            Symbol::Rule(rule) => self.rule_stacks[rule.index()],
        });
        ty.map_or(StackId::NONE, TypeId::stack)
    }
}

/// Whether a token that soft keywords fall back to has an action that may call `yy.advance`.
fn fallbacks_may_grow(grammar: &Grammar, semantics: &Semantics) -> bool {
    let mut growing = (semantics.lexemes.iter())
        .filter(|lexeme| lexeme.call.as_ref().is_some_and(|call| call.traits.shows_advance))
        .filter_map(|lexeme| lexeme.token);
    growing.any(|id| grammar.tokens.iter().any(|token| token.fallback == Some(id)))
}

pub(super) fn token_modes(semantics: &Semantics) -> Vec<(TokenId, ModeId, ModeChange)> {
    let mut all = Vec::new();
    if semantics.lexemes.iter().any(|lexeme| lexeme.switch.is_some()) {
        for (index, mode) in semantics.modes.iter().enumerate() {
            let entry =
                |lexeme: &Lexeme| Some((lexeme.token?, ModeId::new(index), mode_change(lexeme)));
            all.extend(semantics.lexemes_of(mode).filter_map(entry));
        }
    }
    all.sort_by_key(|&(token, ..)| token);
    all
}
