//! Runs a grammar's packed tables through the real driver, with no generated code. Each action
//! only records that it ran, and every rule's guard refuses. `msta try` and the oracles use it.
//!
//! `recorder` reads a list of tokens and lists the steps, and `emitter` runs a scanner. `text`
//! reads text or bytes, `words` reads tokens that are written out, and those two build a `tree`.

mod automata;
mod emitter;
mod recorder;
mod referee;
mod text;
mod tree;
mod wording;
mod words;

use std::convert::Infallible;

use msta_runtime::driver::{OnError, Parser, Progress};
use msta_runtime::error::expected_kinds;
use msta_runtime::ids::StartId;
use msta_runtime::scanner::Scan;
use msta_runtime::{Error, ErrorKind, Span};

use crate::alphabet::Alphabet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::resolve::Analysis;
use crate::semantics::{Extent, RoutineId, Semantics};
use crate::tables::{Demands, Packed, ScannerAutomaton, pack};
pub use emitter::Emitted;
use emitter::Emitter;
pub use recorder::ParseEvent;
use recorder::Recorder;
pub use referee::Referee;
pub use tree::{Node, Parsed};
pub use wording::Wording;

pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    analysis: &'g Analysis,
    demands: Demands,
    pub packed: Packed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub kind: ErrorKind<Infallible>,
    /// The index of the token, or in a scanner of the byte.
    pub at: usize,
    pub expected: Vec<TokenId>,
    /// As the user would read it, without the expected tokens.
    pub message: String,
}

/// A parse that went on after errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered {
    pub is_complete: bool,
    pub steps: Vec<ParseEvent>,
    pub errors: Vec<Rejection>,
    /// The steps that lookahead and recovery took on the states alone.
    pub lookahead_steps: usize,
}

pub struct Scanned {
    pub items: Vec<Result<(Emitted, Span), Rejection>>,
    /// How many states went on the stack.
    pub pushes: usize,
}

impl<'g> Interpreter<'g> {
    /// With an action on every production.
    pub fn new(grammar: &'g Grammar, analysis: &'g Analysis) -> Result<Self, Diagnostic> {
        Self::with_actions(grammar, analysis, &|_| true)
    }

    /// The other productions are fused away where they can be, and make no [`ParseEvent::Reduce`].
    pub fn with_actions(
        grammar: &'g Grammar,
        analysis: &'g Analysis,
        has_action: &dyn Fn(ProductionId) -> bool,
    ) -> Result<Self, Diagnostic> {
        let demands = demands(grammar, has_action);
        Ok(Interpreter { grammar, analysis, packed: pack(grammar, analysis, &demands)?, demands })
    }

    /// With an action on every production, and with all that a repair of text needs.
    ///
    /// A grammar that has a `%missing` has said what can be inserted. In any other, every token
    /// can be, since no value is needed here.
    pub fn for_trees(
        grammar: &'g Grammar,
        semantics: &Semantics,
        analysis: &'g Analysis,
    ) -> Result<Self, Diagnostic> {
        let token_modes = Demands::new(grammar, semantics).token_modes;
        let demands = Demands { token_modes, ..demands(grammar, &|_| true) };
        let mut lenient = grammar.clone();
        if semantics.missing.is_empty() {
            let tokens = lenient.tokens.iter_mut().skip(TokenId::ERROR.index() + 1);
            tokens.for_each(|token| token.is_insertable = true);
        }
        Ok(Interpreter { grammar, analysis, packed: pack(&lenient, analysis, &demands)?, demands })
    }

    /// Parses from the start symbol with this index, up to the first error.
    pub fn parse(&self, start: usize, tokens: &[TokenId]) -> Result<Vec<ParseEvent>, Rejection> {
        let mut parsed = self.parse_in_pieces(start, tokens, tokens.len(), OnError::Stop);
        parsed.errors.pop().map_or(Ok(parsed.steps), Err)
    }

    pub fn parse_recovering(&self, start: usize, tokens: &[TokenId]) -> Recovered {
        self.parse_in_pieces(start, tokens, tokens.len(), OnError::Recover)
    }

    /// Gives the parser `piece` more tokens whenever it has to wait. The end counts as a token.
    pub fn parse_in_pieces(
        &self,
        start: usize,
        tokens: &[TokenId],
        piece: usize,
        on_error: OnError,
    ) -> Recovered {
        let tables = self.packed.tables();
        let mut recorder = Recorder::new(&self.packed, &tables, tokens);
        let mut parser = Parser::new(&recorder, StartId::new(start), on_error);
        let mut progress = Progress::Waiting;
        while progress == Progress::Waiting {
            recorder.arrived += piece.max(1);
            progress = parser.run(&mut recorder);
        }
        Recovered {
            is_complete: progress == Progress::Accepted,
            steps: recorder.events,
            errors: parser.take_errors().iter().map(rejection).collect(),
            lookahead_steps: parser.lookahead_steps(),
        }
    }

    /// The automaton of a scanner grammar. Compare [`ScannerAutomaton::unoptimised`].
    pub fn optimise(&self, alphabet: &Alphabet) -> ScannerAutomaton {
        ScannerAutomaton::new(self.grammar, self.analysis, &self.demands, &self.packed, alphabet)
    }

    /// Runs a scanner grammar over text.
    pub fn scan(&self, automaton: &ScannerAutomaton, text: &str) -> Scanned {
        let (tables, regular) = (self.packed.tables(), automaton.encoded.borrowed());
        let mut scan = Scan::new(Emitter::new(&self.packed, &tables, &regular, text));
        Scanned {
            items: scan.by_ref().map(|item| item.map_err(|error| rejection(&error))).collect(),
            pushes: scan.pushes(),
        }
    }
}

fn demands(grammar: &Grammar, has_action: &dyn Fn(ProductionId) -> bool) -> Demands {
    let mut demands = Demands::none(grammar);
    for id in grammar.production_ids().filter(|&id| has_action(id)) {
        let end = grammar.productions[id].symbols.len() as i32;
        demands.routines[id.index()] = Some(RoutineId::new(id.index()));
        demands.spans_needed[id.index()] =
            vec![Extent { start: 0, end }, Extent { start: 0, end: end.min(1) }];
    }
    demands
}

fn rejection(error: &Error<Infallible>) -> Rejection {
    Rejection {
        kind: error.kind().clone(),
        at: error.span().start,
        expected: expected_kinds(error).iter().map(|kind| TokenId::new(kind.index())).collect(),
        message: error.to_string(),
    }
}
