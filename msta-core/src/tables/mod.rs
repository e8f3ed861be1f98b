//! Packs an analysed grammar into the tables that `msta_runtime::tables` describes.
//!
//! `rows` lists what each state does, `units` takes out unit rules that have no work, `numbering`
//! gives everything its code, and `encode` writes the bytes. The result, a [`Packed`], has the
//! tables both as bytes and in a typed form, so that nothing has to decode them again.
//!
//! The tables are fused. A state that can only reduce gets no row; unit rules with no work are
//! folded into the gotos or jumped over in chains; and the commonest reduction of a state is its
//! default. None of this changes which actions run on valid input, nor where an error is found.

mod comb;
mod decisions;
mod demands;
mod descriptions;
mod encode;
mod finishes;
mod numbering;
mod packed;
mod regular;
mod roles;
mod rows;
mod tree;
mod units;

use msta_runtime::ids::Code;
use msta_runtime::tables::{LayoutKinds, TablesIn};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenId};
use crate::resolve::{self, Analysis};
pub use demands::Demands;
use numbering::Numbering;
pub use numbering::{ColumnId, NumberedReduction};
pub use packed::{Arrival, Packed, PlainAction};
pub use regular::ScannerAutomaton;
use roles::Roles;
use rows::{Density, Layout};
pub use tree::{TreeTables, pack_tree};

/// The limit of the parse stack, unless `%max_depth` gives another.
pub const DEFAULT_MAX_DEPTH: usize = 10_000;

pub fn pack(
    grammar: &Grammar,
    analysis: &Analysis,
    demands: &Demands,
) -> Result<Packed, Diagnostic> {
    let mut layout = Layout::new(grammar, analysis);
    if demands.leaves_out_errors {
        layout.refuse_dead_ends(grammar, analysis);
    }
    let density = layout.density(grammar);
    let columns = units::fuse(grammar, analysis, demands, &mut layout, density);
    let (numbering, reductions) = Numbering::new(grammar, demands, &layout, &columns);
    if numbering.first_decision + layout.decisions.len() >= Code::ACCEPT.index() {
        return Err(out_of_codes(grammar, &layout));
    }
    let columns = numbering.columns(&columns.all);
    let (gotos, offsets) = encode::gotos(&columns);
    let (rows, cells) = match density {
        Density::Dense => (Vec::new(), encode::dense_cells(grammar, &layout, &numbering)),
        Density::Overlapping => encode::overlapping_cells(grammar, &layout, &numbering),
    };
    let symbols = layout.order.iter().map(|&state| analysis.automaton.states[state].symbol);
    let mut encoded = TablesIn {
        starts: encode::halves(numbering.starts(grammar).iter().map(|code| code.0)),
        rows,
        cells,
        reductions: encode::reductions(&reductions, &offsets),
        gotos,
        decisions: decisions::encode(grammar, analysis, &layout.decisions, &numbering),
        value_stacks: encode::halves(symbols.map(|symbol| demands.stack_of(symbol).0)),
        fallbacks: encode::fallbacks(grammar),
        brackets: encode::brackets(grammar),
        descriptions: descriptions::encode(grammar, analysis, &layout.order),
        tokens: grammar.tokens.len(),
        states: layout.order.len(),
        reading_states: layout.reading_states,
        max_depth: grammar.settings.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
        terminals: demands.terminals,
        recovery: grammar.recovers().then_some(grammar.settings.recovery),
        layout: grammar.layout.map(|it| LayoutKinds {
            line_end: it.line_end.kind(),
            indent: it.indent.kind(),
            dedent: it.dedent.kind(),
        }),
        has_contextual: grammar.has_contextual_tokens(),
        keeps_spans: demands.keeps_spans() || grammar.repairs(),
        reads_errors: demands.token_stacks[TokenId::ERROR.index()].is_some(),
        error_actions_control: demands.error_actions_control,
        fallbacks_may_grow: demands.fallbacks_may_grow,
        ..TablesIn::default()
    };
    if grammar.repairs() {
        let roles = Roles::new(grammar);
        roles.encode(analysis, demands, &layout.order, &mut encoded);
        finishes::encode(grammar, analysis, &roles, &layout.order, &offsets, &mut encoded);
    }
    let Layout { rows, order: state_ids, .. } = layout;
    Ok(Packed { encoded, reductions, columns, offsets, state_ids, rows, numbering })
}

/// Blames the production that the most decisions are about.
fn out_of_codes(grammar: &Grammar, layout: &Layout) -> Diagnostic {
    let mut counts = vec![0_usize; grammar.productions.len()];
    for contest in &layout.decisions {
        resolve::reductions(&contest.survivors).for_each(|id| counts[id.index()] += 1);
    }
    let worst = (0..counts.len()).rev().max_by_key(|&index| counts[index]).unwrap_or(0);
    let message = format!(
        "the parser is too large: {} of its decisions need more than one token to tell whether \
         this alternative ends",
        counts[worst]
    );
    Diagnostic::error(grammar.productions[worst].origin, message)
        .note(
            "the tables have 65,534 codes: one for each state and such decision, two for each \
             alternative",
        )
        .help("write the alternatives that start alike as one, so that the choice comes later")
}
