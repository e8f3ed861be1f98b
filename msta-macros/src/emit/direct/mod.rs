//! Writes the steps of a small parser as code, beside its tables.
//!
//! Each branch of the parser is then a branch of its own for the processor, on a token or a state
//! that is known early, and a value goes from one action to the next without a stack between.

mod branches;
mod code;
mod graph;
mod scanner;

use msta_core::semantics::{Semantics, TypeId};
use msta_core::syntax::find_word;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, number};
use crate::emit::Product;
use crate::layout::Layout;
use graph::{Graph, NodeId, Step};

/// The most states, steps, branches and labelled blocks that a parser may have as code. The
/// optimiser's time grows faster than the code does.
const MAX_STATES: usize = 200;
const MAX_STEPS: usize = 500;
const MAX_BRANCHES: usize = 2_000;
const MAX_BLOCKS: usize = 250;

/// The most bytes that the values which pass through the steps may have together. A debug build
/// has room for a few copies of each in one frame of the stack.
const MAX_VALUE_BYTES: usize = 32 * 1024;

pub(super) struct Direct {
    graph: Graph,
    layout: Layout<NodeId>,
}

impl Emitter<'_> {
    /// `None` if the parser is too large, or has to do more in a step than direct code does.
    pub(super) fn plan_direct(&self) -> Option<Direct> {
        let is_plain =
            !(self.grammar.is_scanner() || self.grammar.settings.trace || self.peeks_tokens());
        // Direct code repeats types, and would repeat rustc's error for one that cannot be stored.
        let is_inferred =
            |ty: TypeId| ["_", "impl"].iter().any(|word| find_word(&self.ty(ty), word).is_some());
        let product =
            self.product.filter(|_| is_plain && !self.stacks().into_iter().any(is_inferred))?;
        Direct::new(product, self.semantics)
    }

    /// If there is direct code, a constant expression for whether to use it. Only rustc knows the
    /// sizes of the values.
    pub(super) fn values_are_small(&self) -> Option<TokenStream> {
        let nodes = &self.direct.as_ref()?.graph.nodes;
        let bytes = |ty: &TokenStream, count: usize| {
            let count = number(count);
            quote!(.saturating_add(::core::mem::size_of::<#ty>().saturating_mul(#count)))
        };
        // Each shift moves what a token carries, which is as large as the largest value of any.
        let shifts = nodes.iter().filter(|node| matches!(node.step, Step::Shift(..))).count();
        let mut sizes = bytes(&self.signatures.carried, shifts);
        for ty in self.stacks() {
            sizes.extend(bytes(&self.ty(ty), nodes.iter().map(|node| node.uses(ty)).sum()));
        }
        Some(quote!(0_usize #sizes <= #MAX_VALUE_BYTES))
    }
}

impl Direct {
    fn new(product: &Product, semantics: &Semantics) -> Option<Direct> {
        if product.tables.states > MAX_STATES || product.column_of.len() > MAX_STEPS {
            return None;
        }
        let (graph, tables) = (Graph::new(product, semantics), product.tables);
        let branches: usize = graph.nodes.iter().map(|node| node.branches.len()).sum();
        if graph.nodes.len() > MAX_STEPS || branches > MAX_BRANCHES {
            return None;
        }
        let layout = Layout::new(graph.targets(&tables), vec![false; graph.nodes.len()]);
        (layout.blocks.len() <= MAX_BLOCKS).then_some(Direct { graph, layout })
    }
}
