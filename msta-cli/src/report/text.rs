//! The description as plain text, like yacc's `y.output`.

use std::io::{self, Write};

use super::description::Description;

pub fn write_text(out: &mut dyn Write, description: &Description) -> io::Result<()> {
    let Description { title, summary, grammar, analysis, .. } = description;
    writeln!(out, "{title}: {summary}")?;
    for (index, (contest, conflict)) in analysis.conflicts().enumerate() {
        writeln!(out, "{}", if index == 0 { "\nConflicts\n" } else { "" })?;
        for line in description.conflict_lines(contest, &conflict.choices) {
            writeln!(out, "{line}")?;
        }
    }
    if !description.scanning.is_empty() {
        writeln!(out, "\nScanning\n")?;
        description.scanning.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    writeln!(out, "\nRules\n")?;
    for id in grammar.production_ids() {
        if !description.is_accept(grammar.productions[id].rule) {
            writeln!(out, "{}", description.numbered(id))?;
        }
    }
    for (number, &state) in description.states.iter().enumerate() {
        writeln!(out, "\nState {number}")?;
        for paragraph in description.state_paragraphs(state, &description.transitions(state)) {
            writeln!(out)?;
            paragraph.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
    }
    Ok(())
}
