//! Packs an automaton into the small tables that errors consult. `msta_runtime::error::patterns`
//! describes them.

use msta_runtime::classes::Classes;
use msta_runtime::error::patterns::{Patterns, Row};
use msta_runtime::ids::LexerState;
use msta_runtime::input::Matched;

use super::dfa::{Dfa, DfaState};
use crate::alphabet::PackedClasses;

/// The arrays of a [`Patterns`], owned.
pub struct SparseDfa {
    pub classes: PackedClasses,
    pub rows: Vec<u8>,
    pub edges: Vec<u8>,
    pub rivals: Vec<u8>,
}

impl SparseDfa {
    /// `matches[i]` is what a match of pattern `i` is.
    pub fn new(dfa: &Dfa, matches: &[Matched]) -> SparseDfa {
        let commonest: Vec<DfaState> =
            dfa.states().map(|id| commonest_target(dfa.row(id))).collect();
        let (mut rows, mut edges, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
        for state in dfa.states() {
            // Only a state that mostly loops is a model, so a model has none of its own.
            let mut model = commonest[state.index()];
            if model == state || commonest[model.index()] != model {
                model = DfaState::DEAD;
            }
            let (row, model_row) = (dfa.row(state), dfa.row(model));
            for class in 0..row.len() {
                if row[class].0 != model_row[class].0 {
                    edges.push([class as u16, row[class].0 as u16].map(u16::to_le_bytes));
                }
            }
            let matched = dfa.winner(state).map(|pattern| matches[pattern]);
            for &pattern in dfa.candidates(state).iter().skip(1) {
                let kind = matches[pattern].kind.unwrap_or(Row::SKIP);
                rivals.push([state.0 as u16, kind.0].map(u16::to_le_bytes));
            }
            let model = LexerState::new(model.index());
            rows.extend(Row { edges_end: edges.len() as u32, model, matched }.encode());
        }
        let classes = dfa.alphabet().pack(&|class| class as u16);
        let [edges, rivals] = [edges, rivals].map(|it| it.into_flattened().into_flattened());
        SparseDfa { classes, rows, edges, rivals }
    }

    pub fn patterns<'t>(&'t self, mode_name: &'t str) -> Patterns<'t> {
        let classes = Classes { low: &self.classes.low, high: &self.classes.high };
        Patterns { mode_name, classes, rows: &self.rows, edges: &self.edges, rivals: &self.rivals }
    }
}

/// The live target that most of the live edges of `row` share, if there is one, and otherwise any.
/// This is the majority vote of Boyer and Moore.
fn commonest_target(row: &[DfaState]) -> DfaState {
    let (mut leader, mut lead) = (DfaState::DEAD, 0);
    for &target in row {
        if target.0 == DfaState::DEAD.0 {
            continue;
        }
        if lead == 0 {
            leader = target;
        }
        lead += if target.0 == leader.0 { 1 } else { -1 };
    }
    leader
}
