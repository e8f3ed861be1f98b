//! Checks a token before the parser reduces on it.
//!
//! Default reductions and LALR's merged lookaheads let a parser reduce on a token that it will then
//! reject. A repair needs the stack as it was, and the actions of those reductions would have run
//! on a guess. This check comes before most tokens, so it keeps all that it needs in locals.

use super::place::Place;
use crate::ids::{Code, Kind, ReductionId};

/// Beyond these, the question goes to the stepper, which can take shortcuts.
const MAX_REDUCTIONS: usize = 24;
const MAX_EMPTY_RULES: usize = 8;

impl Place<'_> {
    /// Whether the parser can take `kind`, if a few reductions with no decision settle that. The
    /// place must be the real stack.
    #[inline(always)]
    pub fn takes_soon(&self, kind: Kind) -> Option<bool> {
        let (tables, mut real, mut top) = (self.tables, self.real.len(), self.top.index());
        let (mut pushed, mut count) = ([Code::default(); MAX_EMPTY_RULES], 0);
        for _ in 0..MAX_REDUCTIONS {
            let id = match top.checked_sub(tables.states) {
                Some(due) => due,
                None => match tables.cell(top, kind) {
                    code if code.index() < tables.first_reduce() => return Some(true),
                    code if code.index() < tables.first_decision() => {
                        code.index() - tables.first_reduce()
                    }
                    Code::ACCEPT => return Some(true),
                    Code::REJECT => return Some(false),
                    _ => return None,
                },
            };
            let reduction = tables.reduction(ReductionId::new(id));
            match (reduction.length as usize).checked_sub(1) {
                None => {
                    *pushed.get_mut(count)? = Code::new(top);
                    count += 1;
                }
                Some(popped) if popped < count => count -= popped,
                Some(popped) => (real, count) = (real + count - popped, 0),
            }
            let under =
                if count > 0 { pushed.get(count - 1) } else { self.real.get(real.wrapping_sub(1)) };
            top = tables.goto(reduction.column, *under?).index();
        }
        None
    }
}
