//! The graph of states, in Graphviz's language. Gotos are dashed, and states with a conflict red.

use std::io::{self, Write};

use msta_core::grammar::Symbol;
use msta_core::resolve::Choice;

use super::description::Description;
use super::line::aligned;

/// The most characters in one quoted string. Graphviz refuses a string of more than 16 KiB, but
/// joins several that have a `+` between them.
const MAX_PIECE: usize = 1000;

pub fn write_dot(out: &mut dyn Write, description: &Description) -> io::Result<()> {
    let analysis = description.analysis;
    writeln!(out, "digraph {} {{", quoted(&description.title))?;
    writeln!(out, "  node [shape=box, fontname=monospace]\n  edge [fontname=monospace]")?;
    for (number, &id) in description.states.iter().enumerate() {
        let mut rows = description.contest_rows(id);
        rows.extend(description.reduction_rows(id));
        let mut lines = vec![format!("state {number}")];
        lines.extend(description.items(id));
        lines.extend(aligned(rows).iter().map(ToString::to_string));
        let has_conflict = analysis.contests_in(id).iter().any(|each| each.conflict.is_some());
        let colour = if has_conflict { ", color=red, penwidth=2" } else { "" };
        writeln!(out, "  {number} [label={}{colour}]", quoted(&(lines.join("\n") + "\n")))?;
        let state = &analysis.automaton.states[id];
        let shifts = state
            .shifts
            .iter()
            .filter(|(token, _)| analysis.choices(id, *token).contains(&Choice::Shift));
        let shifts = shifts.map(|&(token, target)| (Symbol::Token(token), target, ""));
        let gotos = state
            .gotos
            .iter()
            .map(|&(rule, target)| (Symbol::Rule(rule), target, ", style=dashed"));
        for (symbol, target, style) in shifts.chain(gotos) {
            let (target, label) =
                (description.state_numbers[target.index()], description.name(symbol));
            writeln!(out, "  {number} -> {target} [label={}{style}]", quoted(label))?;
        }
    }
    writeln!(out, "}}")
}

/// Quotes a label. Graphviz gives `&` a meaning there, as it does `\`, so both are escaped. Each
/// line ends in `\l`, which aligns it to the left.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index % MAX_PIECE == 0 {
            quoted += "\" + \"";
        }
        match character {
            '"' => quoted += "\\\"",
            '\\' => quoted += "\\\\",
            '&' => quoted += "&amp;",
            '\n' => quoted += "\\l",
            other => quoted.push(other),
        }
    }
    quoted + "\""
}
