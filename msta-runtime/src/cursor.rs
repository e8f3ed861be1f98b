//! The steps that the driver's tight loop and direct code can take on the stack.
//!
//! Direct code calls these methods hundreds of times, so a debug build does not inline them.

use crate::action::{Control, Frame};
use crate::ids::Code;
use crate::stack::StackView;
use crate::tables::Reduction;
use crate::token::Token;

pub struct Cursor<'p, E> {
    pub(crate) stack: StackView<'p>,
    pub(crate) control: &'p mut Control<E>,
}

impl<E> Cursor<'_, E> {
    /// The code on top of the stack, as an index.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> usize {
        self.stack.at.top
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, top: Code) {
        self.stack.at.top = top.index();
    }

    /// The state under the symbol on top, which every reduction leaves there. It does not panic,
    /// because direct code calls it with a value in hand: see [`crate::values`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn under(&self) -> Code {
        let state = self.stack.states().get(self.stack.at.depth.wrapping_sub(1));
        state.copied().unwrap_or(Code::REJECT)
    }

    /// Whether the stack must grow before a shift, or before the reduction of an empty rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_full(&self) -> bool {
        self.stack.at.depth >= self.stack.states().len()
    }

    /// Pushes the token, all but its value, and marks the next one as unread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift<V>(&mut self, token: &mut Token<V>, target: Code) {
        self.stack.shift(token, target);
        token.kind = self.stack.tables.unread();
    }

    /// Makes one symbol of the `length` on top, where that is not 0. A goto has to follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn join(&mut self, length: u8) {
        self.stack.join(length);
    }

    /// Comes before `join` if the first of its symbols may have no token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_start(&mut self, length: u8) {
        self.stack.find_start(length);
    }

    /// Pushes the symbol of an empty rule. A goto has to follow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_empty(&mut self) {
        self.stack.push_empty();
    }

    /// Does all that a reduction does to the states, its goto included. There is room for it.
    #[inline(always)]
    pub(crate) fn reduce(&mut self, reduction: Reduction) {
        let under = if reduction.length == 0 {
            self.push_empty();
            Code::new(self.top())
        } else {
            if reduction.may_start_empty {
                self.find_start(reduction.length);
            }
            self.join(reduction.length);
            self.stack.states()[self.stack.at.depth - 1]
        };
        self.enter(self.stack.tables.goto(reduction.column, under));
    }

    /// What the actions of a reduction see.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn frame(&mut self) -> Frame<'_, E> {
        let at = self.stack.at;
        Frame {
            states: self.stack.states(),
            bounds: self.stack.bounds(),
            depth: at.depth,
            top: Code::new(at.top),
            last_end: at.last_end,
            shifted: at.shifted,
            control: self.control,
        }
    }
}
