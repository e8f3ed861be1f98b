//! A stack of states to look ahead from.

use crate::ids::Code;
use crate::tables::Tables;

/// From the bottom up, the stack is `real`, `imagined` and `top`.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub tables: &'a Tables<'a>,
    /// The first slots of the parser's own stack.
    pub(super) real: &'a [Code],
    pub(super) imagined: &'a [Code],
    pub(super) top: Code,
}

impl<'a> Place<'a> {
    #[inline(always)]
    pub fn new(tables: &'a Tables<'a>, real: &'a [Code], top: Code) -> Self {
        Place { tables, real, imagined: &[], top }
    }

    /// The same place, with its top above `states` that are not on the real stack.
    pub fn above(self, states: &'a [Code]) -> Self {
        Place { imagined: states, ..self }
    }

    /// The number of states under the top.
    pub fn depth(&self) -> usize {
        self.real.len() + self.imagined.len()
    }

    /// The state that has `depth` others under it.
    pub fn state_at(&self, depth: usize) -> Code {
        let state = self.real.get(depth).or_else(|| self.imagined.get(depth - self.real.len()));
        state.copied().unwrap_or(self.top)
    }
}
