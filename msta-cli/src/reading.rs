//! A grammar that has been read from a file, and what core finds when it compiles that grammar.
//!
//! Both readers, `yacc` and `rust`, return a [`Reading`], so no later step needs to know which kind
//! of file it came from.

use std::collections::HashMap;

use msta_core::ast::{Document, Expect, Method, Recovery};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::Grammar;
use msta_core::pipeline::{self, Compiled};
use msta_core::resolve::Analysis;

use crate::message::Message;
use crate::origins::Origins;
use crate::source::Span;

/// One grammar of a file, read but not yet compiled.
pub struct Reading {
    /// The name of the macro's struct.
    pub name: Option<String>,
    /// `None` if reading failed so badly that compiling would only report the same mistakes again.
    pub document: Option<Document>,
    pub origins: Origins,
    pub errors: Vec<Diagnostic>,
    /// Warnings that come from the reader and not from core, such as where msta departs from Bison.
    pub warnings: Vec<Message>,
    pub extras: Extras,
}

/// What a yacc file says that a [`Document`] has no place for. It is empty for a Rust file.
#[derive(Default)]
pub struct Extras {
    /// The `<tag>` of each symbol that has one, by the symbol as it is written.
    pub tags: HashMap<String, String>,
    /// How many alternatives were left out because they match no input. Bison still counts them.
    pub rules_left_out: usize,
    /// The file says `%glr-parser`.
    pub is_glr: bool,
}

/// The result of compiling a [`Reading`].
#[derive(Default)]
pub struct Findings {
    /// `None` if the reading has no document.
    pub compiled: Option<Compiled>,
    /// Core's errors, or its warnings if there are no errors. The reader's warnings follow them.
    pub messages: Vec<Message>,
}

impl Reading {
    /// Makes the reading of a file that could not be cut into tokens. It holds just this `error`.
    pub fn refused(span: Span, error: impl FnOnce(Origin) -> Diagnostic) -> Reading {
        Reading {
            name: None,
            document: None,
            origins: Origins::Table(vec![span]),
            errors: vec![error(Origin(0))],
            warnings: Vec::new(),
            extras: Extras::default(),
        }
    }

    /// Puts `%recovery repair` in the place of any other method.
    pub fn ask_for_repair(&mut self) {
        if let Some(Document { settings, .. }) = &mut self.document
            && settings.recovery.method != Method::Repair
        {
            settings.recovery = Recovery { method: Method::Repair, ..Recovery::default() };
        }
    }

    pub fn is_scanner(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.settings.scanner.is_some())
    }

    /// Runs all of core's stages, as the macro does. `finished` is called with the name of each
    /// stage as it ends.
    pub fn check(&self, finished: &mut dyn FnMut(&'static str)) -> Findings {
        self.findings(self.document.as_ref(), finished)
    }

    /// Compiles the grammar again, with an `%expect` that accepts the conflicts that `first` found.
    /// Returns `None` if `first` has no error or no automaton, since that would change nothing.
    ///
    /// The first result cannot be used to parse: core saves time by leaving the deeper lookahead
    /// unfinished in a parser that it is going to refuse.
    pub fn check_accepting_conflicts(&self, first: &Findings) -> Option<Findings> {
        let (_, analysis) = first.parser().filter(|_| first.is_faulty())?;
        let mut document = self.document.clone()?;
        let (shift_reduce, reduce_reduce) = analysis.conflict_counts();
        let origin = document.origin;
        document.settings.expect = Some(Expect { count: shift_reduce, origin });
        document.settings.expect_rr = Some(Expect { count: reduce_reduce, origin });
        Some(self.findings(Some(&document), &mut |_| {}))
    }

    fn findings(
        &self,
        document: Option<&Document>,
        finished: &mut dyn FnMut(&'static str),
    ) -> Findings {
        let compiled =
            document.map(|document| pipeline::compile(document, self.errors.clone(), finished));
        let diagnostics = compiled.as_ref().map_or(&self.errors, |compiled| &compiled.diagnostics);
        let messages = diagnostics.iter().map(|each| Message::new(each, &self.origins));
        let messages = messages.chain(self.warnings.iter().cloned()).collect();
        Findings { compiled, messages }
    }
}

impl Findings {
    pub fn is_faulty(&self) -> bool {
        self.messages.iter().any(|message| message.is_error)
    }

    /// The grammar and its automaton, if core got that far. Conflicts do not prevent it.
    pub fn parser(&self) -> Option<(&Grammar, &Analysis)> {
        let compiled = self.compiled.as_ref()?;
        Some((&compiled.grammar, compiled.analysis.as_ref()?))
    }
}
