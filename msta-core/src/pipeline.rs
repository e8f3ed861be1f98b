//! The one entry point of core, [`compile`], which runs the stages in order.
//!
//! The macro and the command both call it, so they accept and refuse the same grammars. Each stage
//! reads what the earlier ones made and changes none of it. Where conflicts come from the empty
//! case of a pattern, the first stages run again on a grammar that has the cases written out.

use crate::ast::Document;
use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::{Ambiguities, review};
use crate::grammar::Grammar;
use crate::lower::{Lowered, lower};
use crate::mode_lexers::{self, ModeLexer};
use crate::resolve::{Analysis, analyse, with_ambiguities};
use crate::semantics::Semantics;
use crate::tables::{self, Demands, Packed, ScannerAutomaton, TreeTables};
use crate::write_out::{Analysed, write_out_empty_cases};

/// All that is known about a grammar.
pub struct Compiled {
    pub grammar: Grammar,
    pub semantics: Semantics,
    /// One for each mode, if the input is text or bytes and the patterns are sound.
    pub lexers: Vec<ModeLexer>,
    /// `None` if the grammar is too faulty or too large to have an automaton.
    pub analysis: Option<Analysis>,
    /// `None` if there is any error.
    pub tables: Option<Packed>,
    /// Those of `parse_tree`, if the grammar has `%tree` and no error.
    pub tree_tables: Option<TreeTables>,
    /// The finite automaton of a scanner grammar that has no error.
    pub regular: Option<ScannerAutomaton>,
    /// Errors, or if there are none, the warnings that `%allow` does not silence.
    pub diagnostics: Vec<Diagnostic>,
}

/// Takes a document to packed tables, or as far as its errors allow.
///
/// `diagnostics` are those of reading it. `finished` is told the name of each stage as it ends.
pub fn compile(
    document: &Document,
    mut diagnostics: Vec<Diagnostic>,
    finished: &mut dyn FnMut(&'static str),
) -> Compiled {
    let Lowered { mut grammar, mut semantics, diagnostics: found } = lower(document);
    diagnostics.extend(found);
    finished("lowering");
    let mut analysis = None;
    if !has_errors(&diagnostics) {
        analysis = decide(&grammar).map_err(|error| diagnostics.push(error)).ok();
        finished("automaton and lookahead");
    }
    let analysis = analysis.map(|(mut analysis, mut ambiguities)| {
        if let Some(better) = write_out_empty_cases(document, &grammar, &analysis, &decide) {
            Analysed {
                lowered: Lowered { grammar, semantics, .. },
                analysis,
                extra: ambiguities,
            } = better;
        }
        diagnostics.extend(review(document, &grammar, &analysis, &ambiguities));
        finished("conflicts");
        analysis
    });
    let lexers = mode_lexers::build(&grammar, &semantics, &mut diagnostics);
    finished("lexer");
    let (mut tables, mut tree_tables, mut regular) = (None, None, None);
    if let Some(analysis) = analysis.as_ref().filter(|_| !has_errors(&diagnostics)) {
        let demands = Demands::new(&grammar, &semantics);
        tables = tables::pack(&grammar, analysis, &demands).map_err(|e| diagnostics.push(e)).ok();
        regular = tables.as_ref().zip(semantics.alphabet.as_ref()).map(|(tables, alphabet)| {
            ScannerAutomaton::new(&grammar, analysis, &demands, tables, alphabet)
        });
        if tables.is_some() && semantics.tree.is_some() {
            let packed = tables::pack_tree(&grammar, &semantics, analysis);
            tree_tables = packed.map_err(|error| diagnostics.push(error)).ok();
            tables = tables.filter(|_| tree_tables.is_some());
        }
        finished("tables");
    }
    // Warnings about a faulty grammar often follow from its errors.
    let is_faulty = has_errors(&diagnostics);
    diagnostics.retain(|diagnostic| match diagnostic.severity {
        Severity::Error => true,
        Severity::Warning(lint) => !is_faulty && !grammar.allowed.contains(&lint),
    });
    Compiled { grammar, semantics, lexers, analysis, tables, tree_tables, regular, diagnostics }
}

/// Builds the automaton, decides its contests, and returns the proofs of ambiguity that it took.
fn decide(grammar: &Grammar) -> Result<(Analysis, Ambiguities), Diagnostic> {
    let analysis = analyse(grammar)?;
    // A contest under `%la *` is a conflict only if it is proved ambiguous.
    let ambiguities = Ambiguities::find(grammar, &analysis);
    Ok((with_ambiguities(grammar, analysis, &ambiguities.contests()), ambiguities))
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
