//! Finds the place in a file that one of core's [`Origin`] ids stands for.

use msta_core::diagnostic::Origin;
use msta_core::syntax;

use crate::source::Span;

pub enum Origins {
    /// The span of each origin, by its index.
    Table(Vec<Span>),
    /// Core has read a `grammar!` call, and knows the tokens of each origin.
    Macro {
        source: Box<syntax::RustCode>,
        /// The word `grammar`, which is marked when an origin has no token in the file.
        call: Span,
    },
}

impl Origins {
    pub fn span(&self, origin: Origin) -> Span {
        match self {
            Origins::Table(spans) => spans[origin.index()].clone(),
            Origins::Macro { source, call } => {
                let (first, last) = source.spans(origin);
                let span = first.byte_range().start..last.byte_range().end;
                // A token that core has made up is at offset 0, where no token of a call can be.
                if span.start == 0 || span.is_empty() { call.clone() } else { span }
            }
        }
    }
}
