//! Runs a grammar's packed tables through the real driver, with no generated code. Each action
//! only records that it ran, and every guard refuses.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

use msta_runtime::action::{Frame, Interrupt};
use msta_runtime::error::{Source, expected_kinds};
use msta_runtime::input::Lexer;
use msta_runtime::machine::{self, Faults, Machine, Token};
use msta_runtime::scanner::regular::Regular;
use msta_runtime::scanner::{Scan, Scanner};
use msta_runtime::tables::{END, Tables};
use msta_runtime::{Error, ErrorKind, Span, driver};

use crate::alphabet::Alphabet;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::resolve::Analysis;
use crate::semantics::Extent;
use crate::tables::{Packed, PackedRegular, Wiring, pack};

pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    analysis: &'g Analysis,
    wiring: Wiring,
    pub packed: Packed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Recovery shifts [`TokenId::ERROR`].
    Shift(TokenId),
    Reduce(ProductionId),
    /// Recovery passes over the token with this index.
    Skip(usize),
    /// Recovery takes a symbol off the stack.
    Pop,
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
    pub steps: Vec<Step>,
    pub errors: Vec<Rejection>,
}

/// What an action in a scanner emits: its production, with the span of its first symbol.
pub type Emitted = (ProductionId, Span);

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

    /// The other productions are fused away where they can be, and make no [`Step::Reduce`].
    pub fn with_actions(
        grammar: &'g Grammar,
        analysis: &'g Analysis,
        has_action: &dyn Fn(ProductionId) -> bool,
    ) -> Result<Self, Diagnostic> {
        let observed = |id: ProductionId| {
            let end = grammar.productions[id].symbols.len() as i32;
            if has_action(id) {
                vec![Extent { start: 0, end }, Extent { start: 0, end: end.min(1) }]
            } else {
                Vec::new()
            }
        };
        let wiring = Wiring {
            routines: grammar
                .production_ids()
                .map(|id| if has_action(id) { id.0 as u16 + 1 } else { 0 })
                .collect(),
            observed: grammar.production_ids().map(observed).collect(),
            needs_driver: vec![false; grammar.productions.len()],
            token_stacks: vec![0; grammar.tokens.len()],
            rule_stacks: vec![0; grammar.rules.len()],
            spans: true,
            steers_recovery: false,
        };
        Ok(Interpreter { grammar, analysis, packed: pack(grammar, analysis, &wiring)?, wiring })
    }

    /// Parses from the start symbol with this index, up to the first error.
    pub fn parse(&self, start: usize, tokens: &[TokenId]) -> Result<Vec<Step>, Rejection> {
        let tables = self.packed.tables();
        let mut recorder = Recorder { tables: &tables, tokens, next: 0, steps: RefCell::default() };
        driver::parse(&mut recorder, start)
            .map(|()| recorder.steps.into_inner())
            .map_err(|error| rejection(&error))
    }

    pub fn parse_recovering(&self, start: usize, tokens: &[TokenId]) -> Recovered {
        let tables = self.packed.tables();
        let mut recorder = Recorder { tables: &tables, tokens, next: 0, steps: RefCell::default() };
        let (is_complete, errors) = driver::parse_recovering(&mut recorder, start);
        Recovered {
            is_complete,
            steps: recorder.steps.into_inner(),
            errors: errors.iter().map(rejection).collect(),
        }
    }

    /// The regular optimisation of a scanner grammar. Compare [`PackedRegular::unoptimised`].
    pub fn optimise(&self, alphabet: &Alphabet) -> PackedRegular {
        PackedRegular::new(self.grammar, self.analysis, &self.wiring, &self.packed, alphabet)
    }

    /// Runs a scanner grammar over text.
    pub fn scan(&self, regular: &PackedRegular, text: &str) -> Scanned {
        let (tables, regular) = (self.packed.tables(), regular.regular());
        let emitter = Emitter {
            grammar: self.grammar,
            tables: &tables,
            regular: &regular,
            lexer: Lexer::new(text),
            emitted: VecDeque::new(),
        };
        let mut scan = Scan::new(emitter);
        Scanned {
            items: scan.by_ref().map(|item| item.map_err(|error| rejection(&error))).collect(),
            pushes: scan.pushes(),
        }
    }
}

fn rejection(error: &Error<Infallible>) -> Rejection {
    let expected = expected_kinds(error).iter().map(|&kind| TokenId(kind.into())).collect();
    Rejection {
        kind: error.kind().clone(),
        at: error.span().start,
        expected,
        message: error.to_string(),
    }
}

/// The production of a reduction that has an action.
fn production_of(tables: &Tables, index: u16) -> Option<ProductionId> {
    Some(ProductionId(tables.reduction(index.into()).routine.checked_sub(1)?.into()))
}

struct Recorder<'t> {
    tables: &'t Tables<'t>,
    tokens: &'t [TokenId],
    next: usize,
    steps: RefCell<Vec<Step>>,
}

impl<'t> Machine<'t> for Recorder<'t> {
    type Value = Infallible;
    type Error = Infallible;

    const TRACES: bool = true;

    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn scan(&mut self, _: &mut Faults<Infallible>) -> Token<Infallible> {
        let start = self.next;
        self.next = self.tokens.len().min(start + 1);
        Token::plain(
            self.tokens.get(start).map_or(END, |token| token.0 as u16),
            Span { start, end: self.next },
        )
    }

    fn reduce(&mut self, index: u16, _: &mut Frame<Infallible>) -> Result<u64, Interrupt> {
        self.steps.get_mut().extend(production_of(self.tables, index).map(Step::Reduce));
        Ok(self.tables.entry(index))
    }

    fn source(&self) -> Source<'_> {
        Source::Tokens
    }

    fn trace(&self, step: machine::Step) {
        self.steps.borrow_mut().push(match step {
            machine::Step::Shift(kind, _) => Step::Shift(TokenId(kind.into())),
            machine::Step::Skip(_, span) => Step::Skip(span.start),
            machine::Step::Pop => Step::Pop,
            _ => return,
        });
    }
}

struct Emitter<'t> {
    grammar: &'t Grammar,
    tables: &'t Tables<'t>,
    regular: &'t Regular<'t>,
    lexer: Lexer<'t, str>,
    emitted: VecDeque<(Emitted, Span)>,
}

impl<'t> Machine<'t> for Emitter<'t> {
    type Value = Infallible;
    type Error = Infallible;

    fn tables(&self) -> &'t Tables<'t> {
        self.tables
    }

    fn scan(&mut self, _: &mut Faults<Infallible>) -> Token<Infallible> {
        self.lexer.character(&self.regular.classes)
    }

    fn reduce(&mut self, index: u16, frame: &mut Frame<Infallible>) -> Result<u64, Interrupt> {
        if let Some(production) = production_of(self.tables, index) {
            let length = self.grammar.productions[production].symbols.len() as isize;
            self.emitted.push_back((
                (production, frame.span(0, length.min(1), length)),
                frame.span(0, length, length),
            ));
        }
        Ok(self.tables.entry(index))
    }

    fn source(&self) -> Source<'_> {
        Source::Text(self.lexer.input)
    }
}

impl<'t> Scanner<'t> for Emitter<'t> {
    type Token = Emitted;

    fn regular(&self) -> &'t Regular<'t> {
        self.regular
    }

    fn bytes(&self) -> &'t [u8] {
        self.lexer.input.as_bytes()
    }

    fn position(&mut self) -> &mut usize {
        &mut self.lexer.position
    }

    fn emitted(&mut self) -> &mut VecDeque<(Self::Token, Span)> {
        &mut self.emitted
    }
}
