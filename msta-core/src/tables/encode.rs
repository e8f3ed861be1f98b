//! Writes the arrays of `msta_runtime::tables::TablesIn`, which says what is in each.

use msta_runtime::ids::{Code, Kind};

use super::comb::{self, Lookup};
use super::numbering::{NumberedReduction, Numbering};
use super::rows::{Layout, kind_count};
use crate::grammar::{Grammar, TokenId};

const HALF: usize = size_of::<u16>();

/// Returns the gotos, and the offset of each column in them.
pub(super) fn gotos(columns: &[Vec<(Code, Code)>]) -> (Vec<u8>, Vec<u32>) {
    let plain =
        |column: &Vec<(Code, Code)>| column.iter().map(|(under, top)| (under.0, top.0)).collect();
    let columns: Vec<Vec<(u16, u16)>> = columns.iter().map(plain).collect();
    let (offsets, length) = comb::place(&columns, Lookup::Unchecked);
    let mut gotos = vec![0; HALF * length];
    for (column, &offset) in columns.iter().zip(&offsets) {
        for &(under, top) in column {
            put(&mut gotos, offset.wrapping_add(under as u32) as usize, top);
        }
    }
    (gotos, offsets)
}

pub(super) fn reductions(reductions: &[NumberedReduction], offsets: &[u32]) -> Vec<u8> {
    let encoded =
        reductions.iter().map(|reduction| reduction.placed(offsets).encode().to_le_bytes());
    encoded.collect::<Vec<_>>().into_flattened()
}

/// The state varies fastest. The next token is known sooner than the state, so the processor can
/// work out its part of the index in advance.
pub(super) fn dense_cells(grammar: &Grammar, layout: &Layout, numbering: &Numbering) -> Vec<u8> {
    let defaults = layout.kept_rows().map(|row| numbering.code(row.default).0);
    let mut cells = halves(defaults).repeat(kind_count(grammar));
    for (state, row) in layout.kept_rows().enumerate() {
        for &(token, cell) in &row.cells {
            put(&mut cells, token.index() * layout.order.len() + state, numbering.code(cell).0);
        }
    }
    cells
}

/// Returns the rows and the cells.
pub(super) fn overlapping_cells(
    grammar: &Grammar,
    layout: &Layout,
    numbering: &Numbering,
) -> (Vec<u8>, Vec<u8>) {
    /// A cell is its kind and then its code.
    const CELL_HALVES: usize = 2;
    /// No kind has these bytes, so every lookup in an unused cell misses.
    const UNUSED: u8 = 0xff;
    let entry = |&(token, cell): &(TokenId, _)| (token.kind().0, numbering.code(cell).0);
    let entries: Vec<Vec<(u16, u16)>> =
        layout.kept_rows().map(|row| row.cells.iter().map(entry).collect()).collect();
    let (offsets, length) = comb::place(&entries, Lookup::Checked);
    let mut cells = vec![UNUSED; CELL_HALVES * HALF * (length + kind_count(grammar))];
    let (mut rows, mut is_written) = (Vec::new(), vec![false; length + 1]);
    for ((row, entries), &offset) in layout.kept_rows().zip(&entries).zip(&offsets) {
        rows.extend([offset, numbering.code(row.default).0.into()]);
        // Equal rows share an offset.
        if !std::mem::replace(&mut is_written[offset as usize], true) {
            for &(kind, code) in entries {
                let index = CELL_HALVES * (offset as usize + kind as usize);
                put(&mut cells, index, kind);
                put(&mut cells, index + 1, code);
            }
        }
    }
    (words(&rows), cells)
}

pub(super) fn fallbacks(grammar: &Grammar) -> Vec<u8> {
    if grammar.tokens.iter().all(|token| token.fallback.is_none()) {
        return Vec::new();
    }
    halves(grammar.tokens.iter().map(|token| token.fallback.map_or(Kind::END, TokenId::kind).0))
}

pub(super) fn brackets(grammar: &Grammar) -> Vec<u8> {
    let count = grammar.tokens.iter().rposition(|it| it.bracket.is_some()).map_or(0, |at| at + 1);
    grammar.tokens[..count].iter().map(|it| it.bracket.map_or(0, |it| it as u8)).collect()
}

#[inline(always)]
fn put(bytes: &mut [u8], index: usize, value: u16) {
    (bytes[HALF * index], bytes[HALF * index + 1]) = (value as u8, (value >> u8::BITS) as u8);
}

pub(super) fn halves(values: impl Iterator<Item = u16>) -> Vec<u8> {
    values.map(u16::to_le_bytes).collect::<Vec<_>>().into_flattened()
}

pub(super) fn words(values: &[u32]) -> Vec<u8> {
    values.iter().map(|word| word.to_le_bytes()).collect::<Vec<_>>().into_flattened()
}
