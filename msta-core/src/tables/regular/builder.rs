//! Finds the rows of the automaton, and the move of each on each character.

use std::collections::HashMap;

use indexmap::IndexSet;
use msta_runtime::ids::{Code, Kind};
use msta_runtime::tables::scanner::{Move, Row, Task, TaskId};

use super::moves::{Mover, Operation, Outcome};

/// The automaton stops growing at this many cells. The driver makes the moves that it then lacks.
const MAX_CELLS: usize = 200_000;
/// The most characters that one move looks at.
const MAX_LOOKAHEAD: usize = 4;

#[derive(Default)]
pub(super) struct Rows {
    /// For each row, the states that it stands for. A row that only peeks has none.
    pub stacks: Vec<Vec<Code>>,
    /// For each row, a move on each kind.
    pub moves: Vec<Move>,
    pub tasks: IndexSet<Task>,
}

pub(super) struct Builder<'a> {
    mover: Mover<'a>,
    width: usize,
    rows: Rows,
    by_stack: HashMap<Vec<Code>, Row>,
}

impl Builder<'_> {
    /// Builds all rows that can be reached from `start`, with `width` kinds in each.
    pub fn build(mover: Mover, width: usize, start: Code) -> Rows {
        let mut builder = Builder { mover, width, rows: Rows::default(), by_stack: HashMap::new() };
        builder.row_of(&[start]);
        let mut next = 0;
        while let Some(stack) = builder.rows.stacks.get(next).cloned() {
            if !stack.is_empty() {
                builder.fill(Row((next * width) as u32), &stack, &mut Vec::new());
            }
            next += 1;
        }
        builder.rows
    }

    fn add_row(&mut self, stack: &[Code]) -> Option<Row> {
        let first_cell = self.rows.moves.len();
        (first_cell + self.width <= MAX_CELLS).then(|| {
            self.rows.moves.resize(first_cell + self.width, Move::Leave);
            self.rows.stacks.push(stack.to_vec());
            Row(first_cell as u32)
        })
    }

    fn row_of(&mut self, stack: &[Code]) -> Option<Row> {
        if let Some(&row) = self.by_stack.get(stack) {
            return Some(row);
        }
        let row = self.add_row(stack)?;
        self.by_stack.insert(stack.to_vec(), row);
        Some(row)
    }

    /// Fills `row` with the moves from `stack` when `kinds`, and then each kind, come next.
    fn fill(&mut self, row: Row, stack: &[Code], kinds: &mut Vec<Kind>) {
        for kind in (0..self.width).map(Kind::new).filter(|&kind| kind != Kind::ERROR) {
            kinds.push(kind);
            let next = self.find_move(stack, kinds).unwrap_or(Move::Leave);
            self.rows.moves[row.0 as usize + kind.index()] = next;
            kinds.pop();
        }
    }

    fn find_move(&mut self, stack: &[Code], kinds: &mut Vec<Kind>) -> Option<Move> {
        match self.mover.make_move(stack, kinds) {
            Outcome::Accepted(operations) => Some(self.chain(&operations, Move::Accept)),
            Outcome::Moved(operations, after) => {
                // The driver enters a recursion, and the automaton can then take over inside it.
                let innermost = without_recursion(&after);
                let row = self.row_of(innermost)?;
                (innermost.len() == after.len()).then(|| self.chain(&operations, Move::To(row)))
            }
            Outcome::NeedsMore
                if kinds.len() < MAX_LOOKAHEAD && kinds.last() != Some(&Kind::END) =>
            {
                let row = self.add_row(&[])?;
                self.fill(row, stack, kinds);
                Some(Move::Peek(row))
            }
            Outcome::NeedsMore | Outcome::Left => None,
        }
    }

    /// The move that does `operations` and then goes on with `next`.
    fn chain(&mut self, operations: &[Operation], next: Move) -> Move {
        // A task advances, calls and marks, in that order, and each at most once.
        let idle = Task { advances: false, call: None, slot: Task::SPARE_SLOT, next };
        let (mut tasks, mut advances): (Vec<Task>, bool) = (Vec::new(), false);
        for &operation in operations {
            let open = tasks.last_mut().filter(|task| !advances && task.slot == Task::SPARE_SLOT);
            match (operation, open) {
                (Operation::Advance, _) => advances = true,
                (Operation::Mark(slot), Some(task)) => task.slot = slot,
                (Operation::Mark(slot), None) => {
                    tasks.push(Task { advances: std::mem::take(&mut advances), slot, ..idle })
                }
                (Operation::Call(call), _) => tasks.push(Task {
                    advances: std::mem::take(&mut advances),
                    call: Some(call),
                    ..idle
                }),
            }
        }
        tasks.into_iter().rfold(next, |next, task| {
            Move::Do(TaskId(self.rows.tasks.insert_full(Task { next, ..task }).0 as u32))
        })
    }
}

/// The longest top part of `stack` in which no state occurs twice.
fn without_recursion(stack: &[Code]) -> &[Code] {
    let repeated = (0..stack.len()).rev().find(|&at| stack[at + 1..].contains(&stack[at]));
    &stack[repeated.map_or(0, |at| at + 1)..]
}
