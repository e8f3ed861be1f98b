//! Takes one token on the states alone, if a few reductions with no decision settle that.
//!
//! Default reductions and LALR's merged lookaheads let a parser reduce on a token that it will then
//! reject. A repair needs the stack as it was, and the actions of those reductions would have run
//! on a guess. So a parse that repairs checks each token first, and its search takes many more.
//! This is the quick way for both: it keeps all that it needs in locals.

use super::place::Place;
use crate::ids::{Code, Kind, ReductionId};

/// Beyond this many, the question goes to the stepper, which can take shortcuts.
const MAX_REDUCTIONS: usize = 24;

/// Room for the states that empty rules push.
pub(super) type Scratch = [Code; 8];

/// The stack after a token: some slots of the one before it, then `pushed`, `last` and `top`.
pub(super) struct Taken<'a> {
    pub kept: usize,
    pub pushed: &'a [Code],
    pub last: Code,
    /// [`Code::ACCEPT`] or [`Code::REJECT`] if the token has not been shifted.
    pub top: Code,
    pub reductions: usize,
}

impl Place<'_> {
    /// Whether the parser can take `kind`, or `None` if only the stepper can tell.
    #[inline(always)]
    pub fn takes_soon(&self, kind: Kind) -> Option<bool> {
        self.take_soon(kind, &mut Scratch::default()).map(|taken| taken.top != Code::REJECT)
    }

    #[inline(always)]
    pub(super) fn take_soon<'a>(&self, kind: Kind, pushed: &'a mut Scratch) -> Option<Taken<'a>> {
        let (tables, mut kept, mut top, mut count) = (self.tables, self.depth(), self.top, 0);
        for reductions in 0..MAX_REDUCTIONS {
            let id = match top.index().checked_sub(tables.states) {
                Some(due) => due,
                None => match tables.cell(top.index(), kind) {
                    code if (tables.first_reduce()..tables.first_decision())
                        .contains(&code.index()) =>
                    {
                        code.index() - tables.first_reduce()
                    }
                    code if code.index() < tables.first_reduce()
                        || code == Code::ACCEPT
                        || code == Code::REJECT =>
                    {
                        let pushed = &pushed[..count];
                        return Some(Taken { kept, pushed, last: top, top: code, reductions });
                    }
                    _ => return None,
                },
            };
            let reduction = tables.reduction(ReductionId::new(id));
            let under = match usize::from(reduction.length).checked_sub(1) {
                None => {
                    *pushed.get_mut(count)? = top;
                    count += 1;
                    top
                }
                Some(popped) if popped < count => {
                    count -= popped;
                    pushed[count - 1]
                }
                Some(popped) => {
                    (kept, count) = (kept + count - popped, 0);
                    self.state_at(kept - 1)
                }
            };
            top = tables.goto(reduction.column, under);
        }
        None
    }
}
