//! Lets miette show an error. Attach the text with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::string::ToString;
use core::fmt::{Debug, Display};

use super::report::{Error, Expected};

impl<E: Debug + Display> miette::Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        let span = self.span();
        let text = Some(Expected(self.expected()).to_string()).filter(|text| !text.is_empty());
        let label = miette::LabeledSpan::new_primary_with_span(
            text,
            (span.start, span.end.saturating_sub(span.start)),
        );
        Some(Box::new(core::iter::once(label)))
    }
}
