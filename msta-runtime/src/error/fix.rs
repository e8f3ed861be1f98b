//! Puts the edits of a repair into words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::edit::{Edit, Symbol};
use super::quotable::Quotable;
use super::reporter::without_article;
use crate::ids::Kind;
use crate::source::editing::Change;
use crate::span::Span;
use crate::tables::Tables;

/// The most inserted symbols, and the most separate places, that the help lists.
const MAX_SYMBOLS: usize = 6;
const MAX_PLACES: usize = 4;

/// What an error says of its repair. The default is that there was none.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// As in "insert `)`". It is empty if there is nothing to say.
    pub(super) help: String,
    /// The token that an inserted closer closes.
    pub(super) opener: Option<Span>,
}

struct Wording<'a> {
    tables: &'a Tables<'a>,
    symbols: &'a [Symbol],
    source: Quotable<'a>,
}

impl Fix {
    pub fn new(
        changes: &[Change],
        opener: Option<Span>,
        tables: &Tables,
        symbols: &[Symbol],
        source: Quotable,
    ) -> Fix {
        let wording = Wording { tables, symbols, source };
        // The error of a mode that is never closed is deleted like a token, and has no text.
        let has_no_text = |it: &Change| it.span.start == it.span.end && source.bytes().is_some();
        let changes: Vec<Change> = changes
            .iter()
            .copied()
            .filter(|it| it.inserted.is_some() || !has_no_text(it))
            .collect();
        let edit = |it: &Change| Edit {
            span: it.span,
            inserted: it.inserted.map(|kind| wording.symbol(kind)),
        };
        let mut places = changes.chunk_by(|_, next| next.follows_directly);
        let mut help: Vec<String> =
            places.by_ref().take(MAX_PLACES).map(|it| wording.place(it)).collect();
        help.extend(places.next().map(|_| "make more changes".into()));
        Fix { edits: changes.iter().map(edit).collect(), help: help.join(", and then "), opener }
    }
}

impl Wording<'_> {
    fn symbol(&self, kind: Kind) -> Symbol {
        self.symbols.get(kind.index()).copied().unwrap_or(Symbol::new("a token", None))
    }

    /// The help for changes that have no token between them.
    fn place(&self, changes: &[Change]) -> String {
        let inserted: Vec<Kind> = changes.iter().filter_map(|it| it.inserted).collect();
        let removed: Vec<Change> =
            changes.iter().copied().filter(|it| it.removed.is_some()).collect();
        let (Some(first), Some(last)) = (removed.first(), removed.last()) else {
            return format!("insert {}", self.inserted(&inserted));
        };
        let span = Span { start: first.span.start, end: last.span.end };
        let text = self.source.bytes().map_or(&[][..], |bytes| &bytes[span.start..span.end]);
        let noun = |kind| self.tables.layout?.noun(kind).filter(|_| removed.len() == 1);
        let what = match (first.removed.and_then(noun), self.source.quote(span), first.removed) {
            (Some(noun), ..) => format!("this {noun}"),
            (None, Some(quoted), _) => quoted,
            (None, None, Some(kind)) if removed.len() == 1 && kind != self.tables.invalid() => self
                .spelled(kind)
                .unwrap_or_else(|| format!("this {}", without_article(self.symbol(kind).name()))),
            _ if removed.len() == 1 => "this token".into(),
            _ => format!("these {} tokens", removed.len()),
        };
        match inserted[..] {
            [] => format!("remove {what}"),
            [only] if self.symbol(only).is_nearly(text) => {
                format!("did you mean {}?", self.inserted(&inserted))
            }
            _ => format!("replace {what} with {}", self.inserted(&inserted)),
        }
    }

    /// A literal in backticks.
    fn spelled(&self, kind: Kind) -> Option<String> {
        let text = self.symbol(kind).text()?;
        Quotable::Text(text).quote(Span { start: 0, end: text.len() })
    }

    fn inserted(&self, kinds: &[Kind]) -> String {
        let shown =
            |&kind: &Kind| self.spelled(kind).unwrap_or_else(|| self.symbol(kind).name().into());
        let mut words: Vec<String> = kinds.iter().take(MAX_SYMBOLS).map(shown).collect();
        words.extend(
            (kinds.len() > MAX_SYMBOLS).then(|| format!("{} more", kinds.len() - MAX_SYMBOLS)),
        );
        match words.pop() {
            Some(last) if !words.is_empty() => format!("{} and {last}", words.join(", ")),
            last => last.unwrap_or_default(),
        }
    }
}
