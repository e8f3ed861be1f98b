//! Lets miette show an error. Attach the text with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::ToString;
use core::error::Error as StdError;
use core::fmt::{self, Debug, Display};

use miette::{Diagnostic, LabeledSpan, Severity};

use super::quotable::Quotable;
use super::report::{Error, Expected, Report};
use crate::span::Span;

/// miette draws nothing for an empty span at the end of its source. If `span` may be one, this
/// returns the last visible character before it, to be marked instead.
pub(super) fn last_character(source: Quotable, span: Span) -> Option<Span> {
    let (start, width) = match source {
        _ if span.start != span.end => return None,
        Quotable::Text(text) if span.end == text.len() => {
            let last = |text: &str| text.char_indices().next_back();
            let (start, character) = last(text.trim_end()).or_else(|| last(text))?;
            (start, character.len_utf8())
        }
        Quotable::Bytes(bytes) if span.end == bytes.len() => {
            let last = |bytes: &[u8]| bytes.len().checked_sub(1);
            (last(bytes.trim_ascii_end()).or_else(|| last(bytes))?, 1)
        }
        Quotable::Tokens => (span.end.checked_sub(1)?, 1),
        _ => return None,
    };
    Some(Span { start, end: start + width })
}

impl<E> Error<E> {
    /// The user's error, if that is a diagnostic itself.
    fn user_diagnostic(&self) -> Option<&dyn Diagnostic> {
        self.0.user_traits().diagnostic
    }
}

impl<E: Debug + Display> Diagnostic for Error<E> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.user_diagnostic()?.code()
    }

    fn severity(&self) -> Option<Severity> {
        self.user_diagnostic()?.severity()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        let help = &self.0.fix.help;
        let own = (!help.is_empty()).then(|| Box::new(help) as Box<dyn Display>);
        self.user_diagnostic().and_then(Diagnostic::help).or(own)
    }

    fn url(&self) -> Option<Box<dyn Display + '_>> {
        self.user_diagnostic()?.url()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn Diagnostic> + '_>> {
        self.user_diagnostic()?.related()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let expected = Expected(&self.0.shown).to_string();
        let text = match self.0.last_character {
            Some(_) if expected.is_empty() => Some("after this".to_string()),
            Some(_) => Some(format!("{expected} after this")),
            None => Some(expected).filter(|text| !text.is_empty()),
        };
        let Span { start, end } = self.0.last_character.unwrap_or(self.span());
        let own = LabeledSpan::new_primary_with_span(text, (start, end.saturating_sub(start)));
        // The labels of an error that has its own source do not point into the parser's input.
        let user = self.user_diagnostic().filter(|user| user.source_code().is_none());
        let others = user.and_then(Diagnostic::labels).into_iter().flatten();
        let of_repair = self.0.fix.labels.iter().map(|(span, label)| {
            LabeledSpan::new(Some(label.clone()), span.start, span.end.saturating_sub(span.start))
        });
        Some(Box::new(core::iter::once(own).chain(of_repair).chain(others)))
    }

    /// Without this, miette would print `source`, whose text is in the headline already.
    fn diagnostic_source(&self) -> Option<&dyn Diagnostic> {
        let deeper = self.user_diagnostic().and_then(Diagnostic::diagnostic_source);
        deeper.or_else(|| self.source().map(|_| &*self.0 as &dyn Diagnostic))
    }
}

/// As a diagnostic, a report stands for the causes of the user's error, without that error. miette
/// cannot be told that a chain is empty, so where there is no cause it says where the error arose.
impl<E> Diagnostic for Report<E> {}

impl<E> Report<E> {
    fn first_cause(&self) -> Option<&(dyn StdError + 'static)> {
        self.user_traits().error?.source()
    }
}

impl<E> StdError for Report<E> {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.first_cause()?.source()
    }
}

impl<E> Display for Report<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.first_cause() {
            Some(cause) => Display::fmt(cause, out),
            None => out.write_str("while parsing the input"),
        }
    }
}

impl<E> Debug for Report<E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, out)
    }
}
