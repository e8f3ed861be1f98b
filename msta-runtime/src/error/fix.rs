//! Puts the edits of a repair into words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::edit::{Edit, Symbol};
use super::indentation::Pair;
use super::position::Position;
use super::quotable::Quotable;
use super::reporter::{line_end_noun, without_article};
use crate::ids::Kind;
use crate::source::editing::Change;
use crate::span::Span;
use crate::tables::Tables;
use crate::tables::repairs::Role;

/// The most inserted symbols that the help lists.
const MAX_SYMBOLS: usize = 6;

/// What an error says of its repair. The default is that there was none.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Fix {
    pub(super) edits: Vec<Edit>,
    /// As in "insert `)`". It is empty if there is nothing to say.
    pub(super) help: String,
    /// Where the help applies, if that is one place and nothing else names it.
    pub(super) place: Option<Span>,
    /// Whether the help offers a literal for text that is nearly that.
    pub(super) is_respelling: bool,
    /// Other parts of the input to mark, in order. They lie before the error.
    pub(super) labels: Vec<(Span, String)>,
}

/// A change to the token before the error, after which the parser could have gone on.
#[derive(Clone, Copy)]
pub(crate) enum Hindsight {
    /// This separator has no item after it.
    Trailing(Kind),
    /// This text is nearly this keyword.
    Misspelt(Span, Kind),
    /// The repair itself starts at that token or an earlier one, as it can in a tree.
    Edited,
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
        hindsight: Option<Hindsight>,
        tables: &Tables,
        symbols: &[Symbol],
        source: Quotable,
    ) -> Fix {
        let wording = Wording { tables, symbols, source };
        // The error of a mode that is never closed is deleted like a token, and has no text.
        let has_no_text = |it: &Change| it.span.start == it.span.end && source.bytes().is_some();
        let mut changes: Vec<Change> = changes
            .iter()
            .copied()
            .filter(|it| it.inserted.is_some() || !has_no_text(it))
            .collect();
        // If the action of a token between two edits has failed, its own edit was made last.
        if source.bytes().is_some() {
            changes.sort_by_key(|it| it.span.start);
        }
        let edit = |it: &Change| Edit {
            span: it.span,
            inserted: it.inserted.map(|kind| wording.symbol(kind)),
        };
        let edits: Vec<Edit> = changes.iter().map(edit).collect();
        let place =
            edits.first().map(Edit::span).filter(|&at| edits.iter().all(|it| it.span == at));
        let (help, is_respelling) = (wording.help(&changes), wording.is_respelling(&changes));
        let mut fix = Fix { edits, help, place, is_respelling, labels: Vec::new() };
        match hindsight {
            Some(Hindsight::Misspelt(span, kind)) if !is_respelling => {
                let (keyword, word) = (wording.inserted(&[kind]), source.quote(span));
                let help = format!("did you mean {keyword} for {}?", word.unwrap_or_default());
                return Fix { help, place: None, ..fix };
            }
            Some(Hindsight::Trailing(kind)) => {
                let joint = if fix.help.is_empty() { "" } else { ", or " };
                let separator = wording.inserted(&[kind]);
                fix.help = format!("remove the trailing {separator}{joint}{}", fix.help);
            }
            _ => {}
        }
        if let Some(opener) = opener {
            fix.labels.push((opener, "this is never closed".into()));
            if let Some(label) = wording.by_indentation(&changes, opener) {
                fix.labels.push(label);
                fix.place = None;
            }
        }
        if let (Some(Hindsight::Edited), Some(first)) = (hindsight, fix.edits.first())
            && !fix.help.is_empty()
        {
            fix.labels.push((first.span, "the help applies here".into()));
            fix.labels.sort_by_key(|(span, _)| span.start);
            fix.place = None;
        }
        fix
    }

    /// Keeps the edits, and says nothing of them.
    pub(super) fn silence(&mut self) {
        *self = Fix { edits: core::mem::take(&mut self.edits), ..Fix::default() };
    }

    /// Adds its place to the help, if that is not on `line`.
    pub(super) fn locate(&mut self, line: usize, position_of: impl FnOnce(Span) -> Position) {
        let position = self.place.take().filter(|_| !self.help.is_empty()).map(position_of);
        if let Some(position) = position.filter(|it| it.line != line) {
            self.help += &format!(" at {position}");
        }
    }
}

impl Wording<'_> {
    fn text(&self, span: Span) -> &[u8] {
        self.source.bytes().map_or(&[], |bytes| &bytes[span.start..span.end])
    }

    fn help(&self, changes: &[Change]) -> String {
        let places: Vec<&[Change]> = changes.chunk_by(|_, next| next.follows_directly).collect();
        let is_indentation = |it: &Change| {
            it.removed == Some(self.tables.invalid()) && self.text(it.span).trim_ascii().is_empty()
        };
        match (self.tables.layout, &places[..]) {
            (Some(_), [[first, ..], ..]) if is_indentation(first) => {
                "indent this line like the others of its block".into()
            }
            _ if self.is_far_fetched(changes, places.len()) => String::new(),
            (Some(layout), [[first], ..]) if first.inserted == Some(layout.indent) => {
                "indent this line".into()
            }
            (Some(layout), [[first, .., last]])
                if (first.inserted, last.inserted)
                    == (Some(layout.indent), Some(layout.dedent)) =>
            {
                "insert an indented block".into()
            }
            _ if self.is_respelling(changes) => {
                format!("did you mean {}?", self.inserted(changes[0].inserted.as_slice()))
            }
            _ => places.iter().map(|it| self.place(it)).collect::<Vec<_>>().join(", and then "),
        }
    }

    /// Whether the edits are only a way to go on, and can hardly be what anybody meant.
    fn is_far_fetched(&self, changes: &[Change], places: usize) -> bool {
        let insertions = changes.iter().filter(|it| it.inserted.is_some()).count();
        let mut removed = changes.iter().filter(|it| it.removed.is_some()).map(|it| it.span);
        let Some(first) = removed.next().filter(|_| insertions > 0) else { return places > 2 };
        let end = removed.next_back().unwrap_or(first).end;
        let joins_lines = self.text(Span { start: first.start, end }).contains(&b'\n');
        places > 1 || joins_lines || (insertions > 1 && changes.len() > 2)
    }

    fn is_respelling(&self, changes: &[Change]) -> bool {
        let [Change { span, inserted: Some(kind), .. }] = *changes else { return false };
        self.symbol(kind).is_nearly(self.text(span))
    }

    /// A label for the line before which the one inserted closer seems to belong.
    fn by_indentation(&self, changes: &[Change], opener: Span) -> Option<(Span, String)> {
        let [Change { span, inserted: Some(kind), removed: None, .. }] = *changes else {
            return None;
        };
        let spelling = |kind| self.symbol(kind).text().map(str::as_bytes);
        let closer = spelling(kind).filter(|_| self.tables.role(kind) == Role::Closer)?;
        let pair =
            Pair { closer, openers: self.tables.openers_of(kind).filter_map(spelling).collect() };
        let within = Span { start: opener.start, end: span.start };
        let line = pair.missing_before(self.source.bytes()?, within)?;
        Some((line, format!("by the indentation, {} belongs before this", self.spelled(kind)?)))
    }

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
        let noun = |kind| {
            let of_layout = self.tables.layout.and_then(|layout| layout.noun(kind));
            let noun = of_layout.or(line_end_noun(self.symbol(kind).name(), self.source, span));
            noun.filter(|_| removed.len() == 1 && kind != self.tables.invalid())
        };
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
