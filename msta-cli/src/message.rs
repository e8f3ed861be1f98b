//! Gives diagnostics their place in a file, and renders them in the style of rustc or as JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use msta_core::diagnostic::{Diagnostic, Lint, Severity};
use serde_json::{Value, json};

use crate::origins::Origins;
use crate::source::{SourceText, Span, printable};

/// The most messages that are shown with excerpts. JSON has them all.
const MAX_SHOWN: usize = 100;

/// A diagnostic with spans in place of origins, and with text that is safe to print.
#[derive(Clone, Default)]
pub struct Message {
    pub is_error: bool,
    lint: Option<Lint>,
    span: Span,
    text: String,
    details: Vec<String>,
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
    helps: Vec<String>,
}

impl Message {
    pub fn new(diagnostic: &Diagnostic, origins: &Origins) -> Message {
        let shown = |lines: &[String]| lines.iter().map(|line| printable_lines(line)).collect();
        let labels = diagnostic.labels.iter();
        Message {
            is_error: diagnostic.is_error(),
            lint: match diagnostic.severity {
                Severity::Error => None,
                Severity::Warning(lint) => Some(lint),
            },
            span: origins.span(diagnostic.origin),
            text: printable(&diagnostic.message),
            details: shown(&diagnostic.details),
            labels: labels.map(|each| (origins.span(each.origin), printable(&each.text))).collect(),
            notes: shown(&diagnostic.notes),
            helps: shown(&diagnostic.helps),
        }
    }

    /// Makes a warning that belongs to no lint, so `%allow` cannot silence it.
    pub fn warning(span: Span, text: &str, note: &str) -> Message {
        Message { span, text: printable(text), notes: vec![printable(note)], ..Message::default() }
    }

    fn group<'a>(&'a self, source: &'a SourceText) -> Group<'a> {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(&self.text);
        if let Some(lint) = self.lint {
            title = title.id(lint.name());
        }
        let details = (!self.details.is_empty())
            .then(|| Level::NOTE.no_name().message(self.details.join("\n")));
        title
            .element(self.excerpt(source))
            .elements(details)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.helps.iter().map(|help| Level::HELP.message(help)))
    }

    /// The renderer indexes all the text that it is given, so it gets only the lines concerned.
    fn excerpt<'a>(
        &'a self,
        source: &'a SourceText,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let covered = self.labels.iter().fold(self.span.clone(), |covered, (span, _)| {
            covered.start.min(span.start)..covered.end.max(span.end)
        });
        let lines = source.lines_around(covered);
        let within = |span: &Span| span.start - lines.start..span.end - lines.start;
        let labels = self.labels.iter();
        Snippet::source(&source.text[lines.clone()])
            .path(&source.path)
            .line_start(source.line(lines.start))
            .annotation(AnnotationKind::Primary.span(within(&self.span)))
            .annotations(
                labels.map(|(at, text)| AnnotationKind::Context.span(within(at)).label(text)),
            )
    }

    pub fn to_json(&self, source: &SourceText) -> Value {
        let place = |span: &Span| {
            json!({
                "line": source.line(span.start),
                "column": source.column(span.start),
                "end_line": source.line(span.end),
                "end_column": source.column(span.end),
            })
        };
        let label = |(span, text): &(Span, String)| json!({ "span": place(span), "message": text });
        json!({
            "severity": if self.is_error { "error" } else { "warning" },
            "lint": self.lint.map(Lint::name),
            "message": self.text,
            "span": place(&self.span),
            "details": self.details,
            "labels": self.labels.iter().map(label).collect::<Value>(),
            "notes": self.notes,
            "helps": self.helps,
        })
    }
}

/// Renders the messages with their excerpts, and an empty line after each.
pub fn render(messages: &[Message], source: &SourceText, renderer: &Renderer) -> String {
    let mut text = String::new();
    for message in messages.iter().take(MAX_SHOWN) {
        text += &renderer.render(&[message.group(source)]);
        text += "\n\n";
    }
    if messages.len() > MAX_SHOWN {
        let more = messages.len() - MAX_SHOWN;
        text += &format!("… and {more} more, which `msta check --json` lists\n\n");
    }
    text
}

pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}
