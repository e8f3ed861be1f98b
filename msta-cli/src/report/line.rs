//! A line of a report. It keeps its references to states and rules apart from its text, so that the
//! web page can make links of them.

use std::borrow::Cow;
use std::fmt;

use msta_core::grammar::ProductionId;

/// The left column of a table is padded to this width at the most. A longer entry sticks out.
const MAX_COLUMN: usize = 28;

/// A row of a state's table: what comes next in the input, and what the parser then does.
pub(super) type Row<'d> = (String, Line<'d>);

#[derive(Clone, Default)]
pub(super) struct Line<'d>(pub Vec<Piece<'d>>);

#[derive(Clone)]
pub(super) enum Piece<'d> {
    Text(Cow<'d, str>),
    /// Shown as `state 7`.
    State(usize),
    /// Shown as `rule 7`.
    Production(ProductionId),
}

impl<'d> Line<'d> {
    pub fn new(text: impl Into<Cow<'d, str>>) -> Self {
        Line::default().text(text)
    }

    pub fn text(self, text: impl Into<Cow<'d, str>>) -> Self {
        self.with(Piece::Text(text.into()))
    }

    pub fn with(mut self, piece: Piece<'d>) -> Self {
        self.0.push(piece);
        self
    }

    pub fn then(mut self, rest: Line<'d>) -> Self {
        self.0.extend(rest.0);
        self
    }
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => out.write_str(text),
            Piece::State(number) => write!(out, "state {number}"),
            Piece::Production(id) => write!(out, "rule {}", number(*id)),
        })
    }
}

/// Productions are numbered from 1, as in yacc.
pub fn number(production: ProductionId) -> usize {
    production.index() + 1
}

/// Turns rows into lines whose right columns start at the same place.
pub(super) fn aligned(rows: Vec<Row<'_>>) -> Vec<Line<'_>> {
    let widths = rows.iter().map(|(left, _)| left.chars().count());
    let width = widths.filter(|&width| width <= MAX_COLUMN).max().unwrap_or(0);
    rows.into_iter()
        .map(|(left, right)| Line::new(format!("  {left:width$}  ")).then(right))
        .collect()
}
