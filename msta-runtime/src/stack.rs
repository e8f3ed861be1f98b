//! The stack of states, and the way back to how it was after the last shift.
//!
//! The top state is kept apart, and written to the stack only when something is pushed on it. So a
//! reduction overwrites nothing, unless its rule is empty, and an error finds the stack of the last
//! shift still there. That makes the expected tokens exact at almost no cost to valid input.
//!
//! Each symbol has a *slot*, which holds the state under it. The stack as it was after the last
//! shift or skip is the *checkpoint*.

use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::action::{Bound, first_start};
use crate::ids::Code;
use crate::lookahead::Place;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::Token;

/// A parse that stays this shallow allocates nothing for its states and spans.
const INLINE: usize = 32;

type Slots<T> = SmallVec<[T; INLINE]>;

pub(crate) struct Stack {
    /// All of these slots exist, and the first `at.depth` are in use.
    states: Slots<Code>,
    /// As long as `states` if spans are kept, and otherwise empty.
    bounds: Slots<Bound>,
    /// Under `%recovery minimal`, how many tokens had been shifted before each symbol.
    counts: Vec<usize>,
    /// As long as `states`.
    overwritten: Slots<Overwritten>,
    marks: Marks,
    at: Position,
}

/// What changes with each token. A tight loop keeps a copy of it in registers.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    /// The number of symbols on the stack.
    pub depth: usize,
    /// The [`Code`] on top, widened because it is used as an index.
    pub top: usize,
    /// Where the last shifted token ended.
    pub last_end: usize,
    /// The number of tokens shifted so far.
    pub shifted: usize,
}

/// What the stack remembers of its past.
pub(crate) struct Marks {
    checkpoint_depth: usize,
    checkpoint_top: Code,
    /// Counts from 1 the checkpoints that were not made by a shift.
    epoch: usize,
    /// The slots below this one have not been written since [`Marks::take_unchanged`].
    unchanged: usize,
}

impl Marks {
    /// A number that grows with each checkpoint.
    #[inline(always)]
    fn stamp(&self, at: &Position) -> u64 {
        (at.shifted + self.epoch) as u64
    }

    #[inline(always)]
    fn take_unchanged(&mut self, tables: &Tables) -> usize {
        if tables.tracks_changes() {
            core::mem::replace(&mut self.unchanged, usize::MAX)
        } else {
            0
        }
    }
}

/// The state that an empty rule overwrote in a slot, in the low bits. Above it is the stamp of the
/// checkpoint at the time, so the next checkpoint makes the note void without touching it.
#[derive(Clone, Copy, Default)]
struct Overwritten(u64);

impl Overwritten {
    /// Only the first state since the checkpoint counts.
    #[inline(always)]
    fn note(&mut self, stamp: u64, state: Code) {
        // Stamps only grow, so an older note is the smaller.
        let floor = stamp << u16::BITS;
        self.0 = core::hint::select_unpredictable(self.0 >= floor, self.0, floor | state.0 as u64);
    }

    fn state(self, stamp: u64) -> Option<Code> {
        (self.0 >> u16::BITS == stamp).then_some(Code(self.0 as u16))
    }
}

/// The stack as a tight loop sees it. Once all of this is inlined the fields are locals, and the
/// tests of the tables' flags are gone. It cannot grow.
pub(crate) struct StackView<'s> {
    pub tables: &'s Tables<'s>,
    /// These four are cut to one length, if they are kept, so that one bounds check serves all.
    states: &'s mut [Code],
    bounds: &'s mut [Bound],
    counts: &'s mut [usize],
    overwritten: &'s mut [Overwritten],
    marks: &'s mut Marks,
    /// This is a copy, and has to be written back by [`Stack::move_to`].
    pub at: Position,
}

impl StackView<'_> {
    #[inline(always)]
    pub fn states(&self) -> &[Code] {
        self.states
    }

    #[inline(always)]
    pub fn bounds(&self) -> &[Bound] {
        self.bounds
    }

    #[inline(always)]
    pub fn place(&self) -> Place<'_> {
        Place::new(self.tables, &self.states[..self.at.depth], Code::new(self.at.top))
    }

    /// How many slots at the bottom have not been written since this was last asked.
    #[inline(always)]
    pub fn take_unchanged(&mut self) -> usize {
        self.marks.take_unchanged(self.tables)
    }

    /// Pushes a token, and makes the result the checkpoint.
    #[inline(always)]
    pub fn shift<V>(&mut self, token: &Token<V>, target: Code) {
        let (before, span) = (self.at.last_end, token.span);
        // To the spans around it, an inserted token or one of `%indent` is like an empty rule.
        let (bound, end) = if self.tables.repairs() && token.is_inserted {
            (Bound::inserted(token.kind, before), before)
        } else if self.tables.is_layout(token.kind) {
            (Bound::empty(self.tables, before), before)
        } else {
            (Bound { before, start: span.start }, span.end)
        };
        self.push(bound);
        self.at.top = target.index();
        self.at.shifted += 1;
        (self.marks.checkpoint_depth, self.marks.checkpoint_top) = (self.at.depth, target);
        if self.tables.keeps_spans {
            self.at.last_end = end;
        }
    }

    /// Pushes the symbol of an empty rule. A goto has to follow.
    #[inline(always)]
    pub fn push_empty(&mut self) {
        let depth = self.at.depth;
        self.overwritten[depth].note(self.marks.stamp(&self.at), self.states[depth]);
        self.push(Bound::empty(self.tables, self.at.last_end));
    }

    /// Makes one symbol of the `length` on top, where that is not 0. A goto has to follow.
    #[inline(always)]
    pub fn join(&mut self, length: u8) {
        self.at.depth = self.at.depth - length as usize + 1;
    }

    /// Gives the first of the `length` symbols on top the start of the first that has a token.
    #[inline(always)]
    pub fn find_start(&mut self, length: u8) {
        if self.tables.keeps_spans {
            let base = self.at.depth - length as usize;
            self.bounds[base].start = first_start(&self.bounds[base..self.at.depth]);
        }
    }

    #[inline(always)]
    fn push(&mut self, bound: Bound) {
        let Position { depth, top, shifted, .. } = self.at;
        self.states[depth] = Code::new(top);
        if self.tables.keeps_spans {
            self.bounds[depth] = bound;
        }
        if self.tables.counts_tokens() {
            self.counts[depth] = shifted;
        }
        if self.tables.tracks_changes() && depth < self.marks.unchanged {
            self.marks.unchanged = depth;
        }
        self.at.depth += 1;
    }
}

impl Stack {
    #[inline(always)]
    pub fn new(tables: &Tables, top: Code, position: usize) -> Stack {
        let capacity = INLINE.min(tables.max_depth);
        Stack {
            states: filled(capacity),
            bounds: filled(if tables.keeps_spans { capacity } else { 0 }),
            counts: if tables.counts_tokens() { alloc::vec![0; capacity] } else { Vec::new() },
            overwritten: filled(capacity),
            marks: Marks { checkpoint_depth: 0, checkpoint_top: top, epoch: 1, unchanged: 0 },
            at: Position { depth: 0, top: top.index(), last_end: position, shifted: 0 },
        }
    }

    #[inline(always)]
    pub fn view<'s>(&'s mut self, tables: &'s Tables<'s>) -> StackView<'s> {
        let states = &mut self.states[..];
        let length = states.len();
        StackView {
            tables,
            states,
            bounds: if tables.keeps_spans { &mut self.bounds[..length] } else { &mut [] },
            counts: if tables.counts_tokens() { &mut self.counts[..length] } else { &mut [] },
            overwritten: &mut self.overwritten[..length],
            marks: &mut self.marks,
            at: self.at,
        }
    }

    #[inline(always)]
    pub fn move_to(&mut self, at: Position) {
        self.at = at;
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.at.depth
    }

    #[inline(always)]
    pub fn top(&self) -> Code {
        Code::new(self.at.top)
    }

    #[inline(always)]
    pub fn shifted(&self) -> usize {
        self.at.shifted
    }

    /// The states under the top.
    pub fn under(&self) -> &[Code] {
        &self.states[..self.at.depth]
    }

    /// The state that would be on top if the stack were popped to `depth`.
    pub fn state_at(&self, depth: usize) -> Code {
        self.under().get(depth).copied().unwrap_or(self.top())
    }

    /// Under `%recovery minimal`, the number of tokens in the symbols above `depth`.
    pub fn tokens_above(&self, depth: usize) -> usize {
        if depth == self.at.depth { 0 } else { self.at.shifted - self.counts[depth] }
    }

    /// How many slots at the bottom have not been written since this was last asked.
    pub fn take_unchanged(&mut self, tables: &Tables) -> usize {
        self.marks.take_unchanged(tables)
    }

    /// Makes room for `slots` symbols. Returns false if `%max_depth` forbids it.
    #[cold]
    pub fn reserve(&mut self, tables: &Tables, slots: usize) -> bool {
        if slots > self.states.len() && slots <= tables.max_depth {
            let capacity = slots.max(2 * self.states.len()).min(tables.max_depth);
            self.states.resize(capacity, Code::default());
            self.overwritten.resize(capacity, Overwritten::default());
            self.bounds.resize(if tables.keeps_spans { capacity } else { 0 }, Bound::default());
            self.counts.resize(if tables.counts_tokens() { capacity } else { 0 }, 0);
        }
        slots <= tables.max_depth
    }

    /// Makes the stack as it is now the checkpoint.
    pub fn checkpoint(&mut self) {
        (self.marks.checkpoint_depth, self.marks.checkpoint_top) = (self.at.depth, self.top());
        self.marks.epoch += 1;
    }

    /// The checkpoint, as a place to look ahead from. The states that have been overwritten since
    /// are put into `restored`. It takes no longer than the reductions since the checkpoint did.
    pub fn at_checkpoint<'s>(
        &'s self,
        tables: &'s Tables<'s>,
        restored: &'s mut Vec<Code>,
    ) -> Place<'s> {
        let (stamp, depth) = (self.marks.stamp(&self.at), self.marks.checkpoint_depth);
        let earlier = |slot: usize| self.overwritten[slot].state(stamp);
        // To overwrite a slot, the stack had to be popped down to it. So below a slot that is in
        // use and has not been overwritten, no other has been either.
        let touched =
            (0..depth).rev().take_while(|&at| at >= self.at.depth || earlier(at).is_some());
        let intact = touched.filter(|&slot| earlier(slot).is_some()).last().unwrap_or(depth);
        restored.extend((intact..depth).map(|slot| earlier(slot).unwrap_or(self.states[slot])));
        Place::new(tables, &self.states[..intact], self.marks.checkpoint_top).above(restored)
    }

    /// Becomes as `other` is, which has the same slots below `lowest`, and is no deeper than this
    /// has been.
    pub fn copy_from(&mut self, other: &Stack, lowest: usize) {
        let slots = lowest..other.at.depth;
        self.states[slots.clone()].copy_from_slice(&other.states[slots.clone()]);
        self.bounds[slots.clone()].copy_from_slice(&other.bounds[slots]);
        self.marks.unchanged = self.marks.unchanged.min(lowest);
        // The stamp of a checkpoint must grow, though fewer tokens have been shifted now.
        self.marks.epoch += self.at.shifted - other.at.shifted;
        self.at = other.at;
        self.checkpoint();
    }

    /// Returns the state that was on top.
    pub fn pop(&mut self) -> Code {
        let top = self.top();
        self.at.depth -= 1;
        self.at.top = self.states[self.at.depth].index();
        top
    }

    /// Where the symbols above `depth` start, if they have a token and spans are kept.
    pub fn start_above(&self, depth: usize) -> Option<usize> {
        let start = first_start(self.bounds.get(depth..self.at.depth)?);
        Some(start).filter(|&start| start != Bound::NO_START)
    }

    /// The span of the symbol in `slot`, if it has a token and spans are kept.
    pub fn span_of(&self, slot: usize) -> Option<Span> {
        let bounds = self.bounds.get(slot..self.at.depth)?;
        let start = bounds.first().filter(|bound| bound.has_start())?.start;
        Some(Span { start, end: bounds.get(1).map_or(self.at.last_end, |next| next.before) })
    }

    /// Where the last token ended, if spans are kept.
    pub fn last_end(&self) -> usize {
        self.at.last_end
    }

    /// After a pop of symbols that had tokens, keeps the symbol under them from covering those.
    pub fn forget_popped(&mut self) {
        self.at.last_end = self.bounds[self.at.depth].before;
    }

    /// Notes that the input up to `position` has been passed, though it was not shifted.
    pub fn skip_to(&mut self, position: usize) {
        self.at.last_end = position;
    }

    /// Shifts `error`, which stands for the symbols that were popped from `popped_start` on, and
    /// for the `skipped` tokens. Returns its span, or `None` if the stack is full.
    pub fn shift_error(
        &mut self,
        tables: &Tables,
        popped_start: Option<usize>,
        skipped: Option<Span>,
    ) -> Option<Span> {
        let target = tables.error_shift(self.top())?;
        self.reserve(tables, self.at.depth + 1).then_some(())?;
        // After a pop, the slot still knows where the symbol under it ends.
        let before = popped_start.map_or(self.at.last_end, |_| self.bounds[self.at.depth].before);
        let start = popped_start.or(skipped.map(|span| span.start));
        let end = skipped.map_or(self.at.last_end, |span| span.end);
        let mut view = self.view(tables);
        view.push(start.map_or(Bound::empty(tables, before), |start| Bound { before, start }));
        self.at = Position { top: target.index(), last_end: end, ..view.at };
        self.checkpoint();
        Some(Span { start: start.unwrap_or(end), end })
    }

    /// Takes the top `count` symbols off for a scanner's automaton, which knows their states. Their
    /// bounds stay in the slots.
    pub fn lend(&mut self, count: usize) {
        self.at.depth -= count;
    }

    /// The bounds of all slots, for the automaton to write those above the depth.
    #[inline(always)]
    pub fn bounds_mut(&mut self) -> &mut [Bound] {
        &mut self.bounds
    }

    /// Notes that the automaton has shifted the characters of `span`.
    #[inline(always)]
    pub fn count_lent_shifts(&mut self, span: Span) {
        // It never runs during recovery, the only time at which the exact count matters. So bytes
        // can stand in for characters.
        self.at.shifted += span.end - span.start;
        self.at.last_end = span.end;
    }

    /// Puts back the states that the automaton stands for, with the top last. There is room.
    pub fn restore(&mut self, states: impl Iterator<Item = Code>) {
        self.marks.unchanged = self.marks.unchanged.min(self.at.depth);
        for (slot, state) in (self.at.depth..).zip(states) {
            (self.states[slot], self.at.depth, self.at.top) = (state, slot, state.index());
        }
        self.checkpoint();
    }
}

#[inline(always)]
fn filled<T: Copy + Default>(length: usize) -> Slots<T> {
    if length == 0 { Slots::new() } else { Slots::from_buf_and_len([T::default(); INLINE], length) }
}
