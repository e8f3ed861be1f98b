//! Decides whether a parser is small enough for direct code, and arranges its steps.

use msta_core::semantics::Semantics;
use msta_core::tables::Packed;

use super::graph::{Graph, StepId};
use crate::layout::Layout;

/// The most states, steps, branches and labelled blocks that a parser may have as code. The
/// optimiser's time grows faster than the code does.
pub(super) const MAX_STATES: usize = 200;
pub(super) const MAX_STEPS: usize = 500;
const MAX_BRANCHES: usize = 2_000;
pub(super) const MAX_BLOCKS: usize = 250;

pub(in crate::emit) struct DirectPlan {
    pub(super) graph: Graph,
    pub(super) layout: Layout<StepId>,
}

impl DirectPlan {
    pub(super) fn new(packed: &Packed, semantics: &Semantics) -> Option<DirectPlan> {
        if packed.encoded.states > MAX_STATES || packed.reductions.len() > MAX_STEPS {
            return None;
        }
        let graph = Graph::new(packed, semantics);
        let branches: usize = graph.steps.iter().map(|step| step.branches.len()).sum();
        if graph.steps.len() > MAX_STEPS || branches > MAX_BRANCHES {
            return None;
        }
        let layout = Layout::new(graph.targets(packed), vec![false; graph.steps.len()]);
        (layout.blocks.len() <= MAX_BLOCKS).then_some(DirectPlan { graph, layout })
    }
}
