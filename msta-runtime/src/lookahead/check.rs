//! Takes one token on the states alone, if a few reductions with no decision settle that.
//!
//! Default reductions and LALR's merged lookaheads let a parser reduce on a token that it will then
//! reject. A repair needs the stack as it was, and the actions of those reductions would have run
//! on a guess. So a parse that repairs checks each token first, and its search takes many more.
//! This is the quick way for both: it keeps all that it needs in locals, and has few branches.

use core::hint::select_unpredictable;

use super::place::Place;
use crate::ids::{Code, Kind, ReductionId};

/// Beyond this many, the question goes to the stepper, which can take shortcuts.
pub(super) const MAX_REDUCTIONS: usize = 16;

/// The stack after a token: some slots of the one before it, then `pushed`, and `top`.
pub(super) struct Taken<'a> {
    pub kept: usize,
    pub pushed: &'a [Code],
    /// [`Code::ACCEPT`] or [`Code::REJECT`] if the token has not been shifted.
    pub top: Code,
    pub reductions: usize,
}

impl Place<'_> {
    /// Whether the parser can take `kind`, or `None` if only the stepper can tell.
    #[inline(always)]
    pub fn takes_soon(&self, kind: Kind) -> Option<bool> {
        let scratch = &mut [Code::default(); MAX_REDUCTIONS];
        self.take_soon(kind, scratch).map(|taken| taken.top != Code::REJECT)
    }

    #[inline(always)]
    pub(super) fn take_soon<'a>(
        &self,
        kind: Kind,
        pushed: &'a mut [Code; MAX_REDUCTIONS],
    ) -> Option<Taken<'a>> {
        let (tables, mut kept, mut top, mut count) = (self.tables, self.depth(), self.top, 0);
        for reductions in 0..MAX_REDUCTIONS {
            pushed[count % MAX_REDUCTIONS] = top;
            count += 1;
            let id = match top.index().checked_sub(tables.states) {
                Some(due) => due,
                None => match tables.cell(top.index(), kind) {
                    top if top.index() < tables.first_reduce()
                        || top == Code::ACCEPT
                        || top == Code::REJECT =>
                    {
                        return Some(Taken { kept, pushed: &pushed[..count], top, reductions });
                    }
                    code if code.index() >= tables.first_decision() => return None,
                    code => code.index() - tables.first_reduce(),
                },
            };
            let reduction = tables.reduction(ReductionId::new(id));
            kept -= usize::from(reduction.length).saturating_sub(count);
            count = count.saturating_sub(reduction.length.into());
            let last_pushed = pushed[count.wrapping_sub(1) % MAX_REDUCTIONS];
            let last_kept = self.state_at(kept.saturating_sub(1));
            top = tables.goto(reduction.column, select_unpredictable(count > 0, last_pushed, last_kept));
        }
        None
    }
}
