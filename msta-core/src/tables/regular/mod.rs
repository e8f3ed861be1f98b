//! MSTA's regular optimisation: the finite automaton that `msta_runtime::scanner` runs.
//!
//! The parser's tables are run here, ahead of time, on every stack that they can build without
//! recursion. Each such stack becomes a state of the automaton. Where a state of the parser comes
//! round again, the part above its first occurrence starts a family of its own, so that the inside
//! of a nested comment is regular too. A move that needs more than the known part is left to the
//! driver.

mod builder;
mod moves;
mod tails;

use msta_runtime::ids::Kind;
use msta_runtime::tables::Method;
use msta_runtime::tables::scanner::{Cell, Move, RegularIn, Row, Task};

use super::demands::Demands;
use super::encode;
use super::packed::Packed;
use crate::alphabet::{Alphabet, PackedClasses};
use crate::grammar::Grammar;
use crate::lower::FIRST_CLASS;
use crate::resolve::Analysis;
use builder::{Builder, Rows};
use moves::Mover;

/// The automaton as bytes for the runtime, and the same in a typed form for direct code to be
/// written from.
pub struct ScannerAutomaton {
    pub encoded: RegularIn<Vec<u8>>,
    rows: Rows,
}

impl ScannerAutomaton {
    pub fn new(
        grammar: &Grammar,
        analysis: &Analysis,
        demands: &Demands,
        packed: &Packed,
        alphabet: &Alphabet,
    ) -> ScannerAutomaton {
        // These two need to see each character go on the stack.
        let is_minimal = packed.encoded.recovery.is_some_and(|it| it.method == Method::Minimal);
        if grammar.settings.trace || is_minimal {
            return ScannerAutomaton::unoptimised(alphabet);
        }
        let mover = Mover::new(grammar, analysis, demands, packed);
        let rows =
            Builder::build(mover, packed.encoded.tokens, packed.numbering.starts(grammar)[0]);
        ScannerAutomaton::encode(rows, alphabet, packed.encoded.states)
    }

    /// An automaton with no rows, under which the driver does everything.
    pub fn unoptimised(alphabet: &Alphabet) -> ScannerAutomaton {
        ScannerAutomaton::encode(Rows::default(), alphabet, 0)
    }

    fn encode(rows: Rows, alphabet: &Alphabet, states: usize) -> ScannerAutomaton {
        let PackedClasses { low, high } = alphabet.pack(&|class| Self::kind_of(class).0);
        let width = FIRST_CLASS + alphabet.class_count();
        let cells: Vec<u32> = rows.moves.iter().map(|&next| Cell::encode(next).0).collect();
        let stacks =
            rows.stacks.iter().map(|stack| stack.iter().map(|code| code.0.into()).collect());
        let mut entries = vec![Vec::new(); states];
        let mut longest_first: Vec<usize> = (0..rows.stacks.len()).collect();
        longest_first.sort_by_key(|&index| std::cmp::Reverse(rows.stacks[index].len()));
        for index in longest_first {
            if let Some(top) = rows.stacks[index].last() {
                entries[top.index()].push((index * width) as u32);
            }
        }
        let encoded = RegularIn {
            low_classes: low,
            high_classes: high,
            cells: encode::words(&cells),
            tasks: rows.tasks.iter().flat_map(|task| task.encode().to_le_bytes()).collect(),
            stacks: lists(stacks.collect()),
            entries: lists(entries),
            width,
        };
        ScannerAutomaton { encoded, rows }
    }

    /// The kind of the characters in a class of the alphabet.
    pub fn kind_of(class: usize) -> Kind {
        Kind::new(FIRST_CLASS + class)
    }

    pub fn row_count(&self) -> usize {
        self.rows.stacks.len()
    }

    pub fn row(&self, index: usize) -> Row {
        Row((index * self.encoded.width) as u32)
    }

    pub fn index_of(&self, row: Row) -> usize {
        row.0 as usize / self.encoded.width
    }

    /// Whether the row stands for a stack, and is not one that only peeks.
    pub fn is_state(&self, row: Row) -> bool {
        !self.rows.stacks[self.index_of(row)].is_empty()
    }

    /// The row's move on each kind.
    pub fn moves(&self, row: Row) -> &[Move] {
        &self.rows.moves[row.0 as usize..][..self.encoded.width]
    }

    /// The tasks that a move starts with, and what it does after them.
    pub fn tasks(&self, mut next: Move) -> (Vec<Task>, Move) {
        let mut tasks = Vec::new();
        while let Move::Do(id) = next {
            let task = self.rows.tasks[id.0 as usize];
            tasks.push(task);
            next = task.next;
        }
        (tasks, next)
    }
}

/// The offset of each list and of their end, and then the lists.
fn lists(lists: Vec<Vec<u32>>) -> Vec<u8> {
    let count = lists.len();
    let mut words = vec![0; count + 1];
    for (index, list) in lists.into_iter().enumerate() {
        words[index] = words.len() as u32;
        words.extend(list);
    }
    words[count] = words.len() as u32;
    encode::words(&words)
}
