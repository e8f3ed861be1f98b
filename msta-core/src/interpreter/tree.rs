//! Records the tree of a parse, with what a repair has put into it.

use std::convert::Infallible;

use msta_runtime::driver::{OnError, Parser, Progress};
use msta_runtime::ids::{Kind, ReductionId, StartId};
use msta_runtime::machine::Machine;
use msta_runtime::{Error, Span};

use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::tables::Packed;

/// What became of an input.
pub struct Parsed {
    /// Each node comes after all of its descendants. `None` if the parse did not reach its end.
    pub tree: Option<Vec<Node>>,
    /// Those that generated code would return.
    pub errors: Vec<Error<Infallible>>,
}

#[derive(Clone, Copy)]
pub enum Node {
    Token(TokenId, Span),
    /// A `$end` in a rule.
    End,
    Rule(ProductionId),
    /// A token or a whole rule that a repair has made up.
    Inserted(Symbol),
    /// The token `error`, with the input that was given up for it.
    Error(Span),
}

impl Node {
    pub fn child_count(self, grammar: &Grammar) -> usize {
        match self {
            Node::Rule(id) => grammar.productions[id].symbols.len(),
            _ => 0,
        }
    }
}

/// Has a subtree for each symbol on the parser's stack, if every production has an action.
pub(super) struct TreeBuilder<'t> {
    grammar: &'t Grammar,
    packed: &'t Packed,
    nodes: Vec<Node>,
}

impl<'t> TreeBuilder<'t> {
    pub fn new(grammar: &'t Grammar, packed: &'t Packed) -> Self {
        TreeBuilder { grammar, packed, nodes: Vec::new() }
    }

    pub fn shift(&mut self, kind: Kind, span: Span) {
        self.nodes.push(Node::Token(TokenId::new(kind.index()), span));
    }

    pub fn insert(&mut self, kind: Kind) {
        let symbol = self.grammar.repair_symbols().find(|(known, _)| known.kind() == kind);
        self.nodes.extend(symbol.map(|(_, symbol)| Node::Inserted(symbol)));
    }

    pub fn reduce(&mut self, id: ReductionId) {
        let reduction = self.packed.reductions[id.index()];
        self.nodes.extend(reduction.routine.and(reduction.production).map(Node::Rule));
        self.nodes.extend(self.packed.passes_end(id).then_some(Node::End));
    }

    /// Drops the last subtree.
    pub fn pop(&mut self) {
        let mut left = 1;
        while left > 0
            && let Some(node) = self.nodes.pop()
        {
            left = left - 1 + node.child_count(self.grammar);
        }
    }

    pub fn shift_error(&mut self, span: Span) {
        self.nodes.push(Node::Error(span));
    }
}

/// Runs `machine` from the start symbol with this index. `builder` gives up what it has recorded.
pub(super) fn parse<'t, M: Machine<'t, Error = Infallible>>(
    mut machine: M,
    start: usize,
    on_error: OnError,
    builder: fn(M) -> TreeBuilder<'t>,
) -> Parsed {
    let mut parser = Parser::new(&machine, StartId::new(start), on_error);
    let is_complete = parser.run(&mut machine) == Progress::Accepted;
    Parsed { tree: is_complete.then(|| builder(machine).nodes), errors: parser.take_errors() }
}
