//! One grammar as a reader hands it over, and what checking it finds.

use msta_core::ast::{Document, Expect};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::grammar::Grammar;
use msta_core::pipeline::{self, Compiled};
use msta_core::resolve::Analysis;
use msta_core::syntax;

use crate::message::Message;
use crate::source::Span;
use crate::yacc::Extras;

pub struct Reading {
    /// The name of the macro's struct.
    pub name: Option<String>,
    /// `None` if the mistakes are such that more would only follow from them.
    pub document: Option<Document>,
    pub origins: Origins,
    pub errors: Vec<Diagnostic>,
    /// Warnings of the reader's own, such as where msta departs from Bison.
    pub caveats: Vec<Message>,
    pub extras: Extras,
}

pub enum Origins {
    Table(Vec<Span>),
    /// With the span of the macro's name, for what has no token of its own.
    Macro(Box<syntax::Source>, Span),
}

#[derive(Default)]
pub struct Findings {
    pub checked: Option<Compiled>,
    /// Errors, or if there are none, warnings; then the caveats.
    pub messages: Vec<Message>,
}

impl Origins {
    pub fn span(&self, origin: Origin) -> Span {
        match self {
            Origins::Table(spans) => spans[origin.index()].clone(),
            Origins::Macro(source, call) => {
                let (first, last) = source.spans(origin);
                let span = first.byte_range().start..last.byte_range().end;
                if span.start == 0 || span.is_empty() { call.clone() } else { span }
            }
        }
    }
}

impl Reading {
    /// The reading of a file that could not even be cut into tokens.
    pub fn refused(span: Span, error: impl FnOnce(Origin) -> Diagnostic) -> Reading {
        Reading {
            name: None,
            document: None,
            origins: Origins::Table(vec![span]),
            errors: vec![error(Origin(0))],
            caveats: Vec::new(),
            extras: Extras::default(),
        }
    }

    /// `finished` is told of each pass as it ends.
    pub fn check(&self, finished: &mut dyn FnMut(&'static str)) -> Findings {
        self.findings(self.document.as_ref(), finished)
    }

    /// Checks the grammar as if `%expect` accepted the conflicts that `first` found.
    ///
    /// Core does not finish the lookahead tries of a parser that it is about to refuse.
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
        let checked =
            document.map(|document| pipeline::compile(document, self.errors.clone(), finished));
        let diagnostics = checked.as_ref().map_or(&self.errors, |checked| &checked.diagnostics);
        let messages = diagnostics.iter().map(|each| Message::new(each, &self.origins));
        let messages = messages.chain(self.caveats.iter().cloned()).collect();
        Findings { checked, messages }
    }
}

impl Findings {
    pub fn is_faulty(&self) -> bool {
        self.messages.iter().any(|message| message.is_error)
    }

    /// It is there even if it has conflicts.
    pub fn parser(&self) -> Option<(&Grammar, &Analysis)> {
        let checked = self.checked.as_ref()?;
        Some((&checked.grammar, checked.analysis.as_ref()?))
    }
}
