//! The tables of a scanner grammar's finite automaton.
//!
//! Each row of the automaton stands for a few states on top of the parser's stack. One *move* does
//! all the reductions before a character, its shift, and the reductions after it that need no
//! lookahead. Most moves only go to another row. The others have a chain of [`Task`]s, which run
//! actions and note where symbols start.

use super::fields::{packed_struct, u16_at, u32_at, u64_at};
use crate::classes::Classes;
use crate::ids::{Code, Kind, ReductionId};

/// The most symbols that a row stands for.
pub const MAX_SLOTS: usize = 31;

/// A row, known by the index of its first cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TaskId(pub u32);

/// What the automaton does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// Passes the character, unless a task has done so, and goes to the row.
    To(Row),
    Do(TaskId),
    /// Looks up one more character in this row. Its cells are moves over the first character.
    Peek(Row),
    Accept,
    /// The general driver has to make this move.
    Leave,
}

/// A [`Move`] as it is stored. That of `Move::To` is the row itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    const FIRST_TASK: u32 = 1 << 30;
    const FIRST_PEEK: u32 = 1 << 31;
    const ACCEPT: u32 = u32::MAX - 1;
    const LEAVE: u32 = u32::MAX;

    #[inline(always)]
    pub const fn encode(next: Move) -> Cell {
        Cell(match next {
            Move::To(row) => row.0,
            Move::Do(task) => Cell::FIRST_TASK + task.0,
            Move::Peek(row) => Cell::FIRST_PEEK + row.0,
            Move::Accept => Cell::ACCEPT,
            Move::Leave => Cell::LEAVE,
        })
    }

    #[inline(always)]
    pub const fn decode(self) -> Move {
        match self.0 {
            ..Cell::FIRST_TASK => Move::To(Row(self.0)),
            Cell::FIRST_TASK..Cell::FIRST_PEEK => Move::Do(TaskId(self.0 - Cell::FIRST_TASK)),
            Cell::FIRST_PEEK..Cell::ACCEPT => Move::Peek(Row(self.0 - Cell::FIRST_PEEK)),
            Cell::ACCEPT => Move::Accept,
            Cell::LEAVE => Move::Leave,
        }
    }
}

/// One part of a move. It does what its fields say, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Task {
    /// Whether it first passes the character.
    pub advances: bool,
    pub call: Option<Call>,
    /// The slot whose symbol starts here, or [`Task::SPARE_SLOT`].
    pub slot: u8,
    pub next: Move,
}

/// Runs the actions of a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub reduction: ReductionId,
    /// How many of the row's symbols are on the stack at that moment.
    pub depth: u8,
}

impl Task {
    /// Nothing reads this slot. Writing to it is cheaper than testing whether to write.
    pub const SPARE_SLOT: u8 = MAX_SLOTS as u8;

    const NO_CALL: ReductionId = ReductionId(u16::MAX);
    /// This bit shares a byte with the slot.
    const ADVANCES: u8 = 1 << 6;
    const REDUCTION_SHIFT: u32 = u32::BITS;
    const DEPTH_SHIFT: u32 = Task::REDUCTION_SHIFT + u16::BITS;
    const SLOT_SHIFT: u32 = Task::DEPTH_SHIFT + u8::BITS;

    pub fn encode(self) -> u64 {
        let call = self.call.unwrap_or(Call { reduction: Task::NO_CALL, depth: 0 });
        let slot = self.slot | if self.advances { Task::ADVANCES } else { 0 };
        u64::from(Cell::encode(self.next).0)
            | u64::from(call.reduction.0) << Task::REDUCTION_SHIFT
            | u64::from(call.depth) << Task::DEPTH_SHIFT
            | u64::from(slot) << Task::SLOT_SHIFT
    }

    #[inline(always)]
    fn decode(encoded: u64) -> Task {
        let reduction = ReductionId((encoded >> Task::REDUCTION_SHIFT) as u16);
        let call = Call { reduction, depth: (encoded >> Task::DEPTH_SHIFT) as u8 };
        let slot = (encoded >> Task::SLOT_SHIFT) as u8;
        Task {
            advances: slot & Task::ADVANCES != 0,
            call: if reduction == Task::NO_CALL { None } else { Some(call) },
            slot: slot & Task::SPARE_SLOT,
            next: Cell(encoded as u32).decode(),
        }
    }
}

/// The automaton as a scanner reads it.
pub type Regular<'t> = RegularIn<&'t [u8]>;

packed_struct! {
    /// The automaton, with its arrays in storage of type `B`.
    RegularIn
    arrays {
        /// With the next, the fields of the [`Classes`] that give each character its kind.
        low_classes,
        high_classes,
        /// A [`Cell`] for each row and kind. It is empty if the driver does everything.
        cells,
        /// For each task, the `u64` of [`Task::encode`].
        tasks,
        /// For each row, the list of the states that it stands for, with the top last.
        stacks,
        /// For each state, the list of the rows that have it on top, with the longest stack first.
        entries,
    }
    values {
        /// The number of cells in a row.
        width: usize as Number,
    }
}

/// One of the lists in an array of `u32`s that has the offset of each list, the offset of their
/// end, and then the lists.
fn list(words: &[u8], index: usize) -> impl ExactSizeIterator<Item = u32> {
    (u32_at(words, index)..u32_at(words, index + 1)).map(|at| u32_at(words, at as usize))
}

impl Regular<'_> {
    #[inline(always)]
    pub(crate) fn cell(&self, row: Row, kind: Kind) -> Cell {
        Cell(u32_at(self.cells, row.0 as usize + kind.index()))
    }

    #[inline(always)]
    pub(crate) fn task(&self, id: TaskId) -> Task {
        Task::decode(u64_at(self.tasks, id.0 as usize))
    }

    /// The kind of the character at `position`, and its width in bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn character(&self, input: &[u8], position: usize) -> (Kind, usize) {
        match input.get(position) {
            Some(&byte) if (byte as usize) < self.low_classes.len() / size_of::<u16>() => {
                (Kind(u16_at(self.low_classes, byte as usize)), 1)
            }
            _ => self.rare_character(input, position),
        }
    }

    #[inline(never)]
    fn rare_character(&self, input: &[u8], position: usize) -> (Kind, usize) {
        let classes = Classes { low: self.low_classes, high: self.high_classes };
        classes.at(input, position).map_or((Kind::END, 0), |(class, width)| (Kind(class), width))
    }

    /// Follows `cell` through as many characters from `position` on as it asks for.
    #[inline]
    pub fn peek(&self, mut cell: Cell, input: &[u8], mut position: usize) -> Cell {
        while let Move::Peek(row) = cell.decode() {
            let (kind, width) = self.character(input, position);
            cell = self.cell(row, kind);
            position += width;
        }
        cell
    }

    /// The states that `row` stands for, with the top last.
    pub(crate) fn stack(&self, row: Row) -> impl ExactSizeIterator<Item = Code> {
        list(self.stacks, row.0 as usize / self.width).map(|word| Code(word as u16))
    }

    /// The row that stands for the longest part of a stack with `top` above `under`.
    pub(crate) fn row_for(&self, under: &[Code], top: Code) -> Option<Row> {
        if self.cells.is_empty() {
            return None;
        }
        list(self.entries, top.index()).map(Row).find(|&row| {
            let first = (under.len() + 1).checked_sub(self.stack(row).len());
            first.is_some_and(|first| self.stack(row).zip(&under[first..]).all(|(a, &b)| a == b))
        })
    }
}
