//! Runs the stages in order. A stage runs only if those before it found no error.

use crate::alphabet::Unit;
use crate::ast::{Document, Input, Matcher};
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::Grammar;
use crate::lexer::{self, Dfa, Pattern, Spelling};
use crate::lower::{Lowered, lower};
use crate::resolve::{Analysis, analyse};
use crate::semantics::{Lexeme, Semantics};

pub struct Checked {
    pub grammar: Grammar,
    pub semantics: Semantics,
    /// One for each mode, if the input is text or bytes and the patterns are sound.
    pub lexers: Vec<Dfa>,
    /// `None` if the grammar is too faulty or too large to have an automaton.
    pub analysis: Option<Analysis>,
    /// Errors, or if there are none, the warnings that `%allow` does not silence.
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// The analysis, if a parser can be generated from it.
    pub fn sound(&self) -> Option<&Analysis> {
        self.analysis.as_ref().filter(|_| !has_errors(&self.diagnostics))
    }
}

/// Checks a document, given the `diagnostics` of reading it. `finished` is told of each pass as it
/// ends.
pub fn check(
    document: &Document,
    mut diagnostics: Vec<Diagnostic>,
    finished: &mut dyn FnMut(&'static str),
) -> Checked {
    let Lowered { grammar, semantics, diagnostics: found } = lower(document);
    diagnostics.extend(found);
    finished("lowering");
    let mut analysis = None;
    if !has_errors(&diagnostics) {
        analysis = analyse(&grammar).map_err(|error| diagnostics.push(error)).ok();
        finished("automaton and lookahead");
    }
    if let Some(analysis) = &mut analysis {
        diagnostics.extend(crate::explain::review(document, &grammar, analysis));
        finished("conflicts");
    }
    let lexers = build_lexers(&grammar, &semantics, &mut diagnostics);
    finished("lexer");
    // Warnings about a faulty grammar often follow from its errors.
    let is_faulty = has_errors(&diagnostics);
    diagnostics.retain(|diagnostic| match diagnostic.severity {
        Severity::Error => true,
        Severity::Warning(lint) => !is_faulty && !grammar.allowed.contains(&lint),
    });
    Checked { grammar, semantics, lexers, analysis, diagnostics }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

fn build_lexers(
    grammar: &Grammar,
    semantics: &Semantics,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Dfa> {
    let unit = match grammar.settings.input {
        Input::Text => Unit::Char,
        Input::Bytes => Unit::Byte,
        _ => return Vec::new(),
    };
    let mut lexers = Vec::new();
    for mode in &semantics.modes {
        let patterns: Vec<Pattern> =
            mode.lexemes.iter().filter_map(|lexeme| pattern(grammar, lexeme)).collect();
        match lexer::build(&patterns, unit) {
            Ok(dfa) => lexers.push(dfa),
            Err(errors) => diagnostics.extend(errors),
        }
    }
    lexers
}

fn pattern(grammar: &Grammar, lexeme: &Lexeme) -> Option<Pattern> {
    let (spelling, written) = match &lexeme.matcher {
        Matcher::Literal(literal) => (Spelling::Literal(literal.bytes.clone()), &literal.written),
        Matcher::Regex { source, written } => (Spelling::Regex(source.clone()), written),
        Matcher::Rust { .. } | Matcher::Broken => return None,
    };
    let name = lexeme
        .token
        .map_or_else(|| format!("%skip {written}"), |token| grammar.tokens[token].name.clone());
    Some(Pattern { spelling, origin: lexeme.origin, name })
}
