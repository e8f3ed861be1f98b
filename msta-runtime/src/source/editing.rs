//! Makes the edits of a repair in the queue.
//!
//! A token that has been scanned stays, unless an edit before it makes the lexer read its text
//! differently. The lexer then goes back to it.

use alloc::vec::Vec;

use super::rehearsal::Seen;
use super::tokens::TokenSource;
use super::upcoming::Upcoming;
use crate::ids::Kind;
use crate::machine::Machine;
use crate::span::Span;
use crate::token::{NotYet, Token};

/// One step of a repair.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Insert(Kind),
    Delete(Seen),
    Replace(Seen, Kind),
    /// A token that stays, between two edits or after the last.
    Keep(Seen),
}

/// An edit that has been made.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Change {
    pub span: Span,
    pub removed: Option<Kind>,
    pub inserted: Option<Kind>,
    /// Whether no token lies between the edit before it and this one.
    pub follows_directly: bool,
}

impl<'t, M: Machine<'t>> TokenSource<'_, M, M::Value, M::Error> {
    /// The number of `steps` that can be followed now. The others are left for a later error.
    pub fn sure_steps(&self, steps: &[Step]) -> usize {
        let (tables, is_text) = (self.machine.tables(), self.machine.quotable().bytes().is_some());
        let is_last = |pair: &[Step]| match *pair {
            // A soft keyword that grows as it falls back would undo the edits after it.
            [Step::Keep(seen), _]
                if tables.fallbacks_may_grow && tables.fallback(seen.kind).is_some() =>
            {
                true
            }
            // No edit would show that a mode is never closed, so that needs an error of its own.
            [Step::Keep(_), Step::Delete(seen) | Step::Replace(seen, _)] => {
                is_text && seen.span.start == seen.span.end
            }
            _ => false,
        };
        steps.windows(2).position(is_last).map_or(steps.len(), |last| last + 1)
    }

    /// Follows `steps` from the token `ahead` of the next one. The last of them keeps a token.
    /// `last_end` is where the last token on the stack ends. No insertion lies before `floor`.
    pub fn edit(
        &mut self,
        ahead: usize,
        steps: &[Step],
        last_end: usize,
        floor: usize,
    ) -> Result<Vec<Change>, NotYet> {
        let (mut at, mut changes) = (ahead, Vec::new());
        let mut end = self.end_before(ahead, last_end, floor);
        for (index, &step) in steps.iter().enumerate() {
            let (seen, inserted) = match step {
                Step::Keep(seen) if index + 1 == steps.len() => {
                    self.doubt(at, seen);
                    break;
                }
                Step::Keep(seen) => {
                    self.doubt(at, seen);
                    let (kind, span) = self.peek(at)?;
                    end = Some(span.end).filter(|_| !self.machine.tables().is_layout(kind));
                    at += 1;
                    continue;
                }
                Step::Insert(kind) => (None, Some(kind)),
                Step::Delete(seen) => (Some(seen), None),
                Step::Replace(seen, kind) => (Some(seen), Some(kind)),
            };
            let removed = seen.map(|seen| self.delete(at, seen)).transpose()?;
            // What is inserted follows the last token, unless that has ended a line.
            let floor = changes.last().map_or(floor, |last: &Change| last.span.end);
            let position = end.unwrap_or_else(|| self.next_start(&steps[index..]).max(floor));
            let span = removed.map_or(Span { start: position, end: position }, |it| it.1);
            if let Some(kind) = inserted {
                self.insert_at(at, kind, span.end);
                at += 1;
            }
            end = Some(span.end);
            let follows_directly = !matches!(steps[..index].last(), Some(Step::Keep(_)));
            changes.push(Change {
                span,
                removed: removed.map(|it| it.0),
                inserted,
                follows_directly,
            });
        }
        // Lookahead may have scanned contextual tokens past the error, and so without judging them.
        if self.machine.tables().has_contextual {
            self.go_back_to(at + 1);
        }
        Ok(changes)
    }

    /// Where the token or the edit before the place `ahead` ends, unless it is one of `%indent`.
    fn end_before(&mut self, ahead: usize, last_end: usize, floor: usize) -> Option<usize> {
        let (tables, token) = (self.machine.tables(), &self.queue.tokens[ahead]);
        let mut earlier = self.queue.tokens.range(..ahead).filter(|it| !tables.is_layout(it.kind));
        let end = earlier.next_back().map_or(last_end, |token| token.span.end).max(floor);
        let lexer = self.machine.rewind().filter(|_| tables.layout.is_some());
        let before = lexer.map(|lexer| lexer.before(tables, token.bookmark, token.span.start));
        before.is_none_or(|before| before.position == end).then_some(end)
    }

    /// Where the first token of the input among `steps` starts. A dedent counts as starting before
    /// its indentation, which a later edit may remove.
    fn next_start(&self, steps: &[Step]) -> usize {
        let seen = |step: &Step| match *step {
            Step::Insert(_) => None,
            Step::Delete(seen) | Step::Replace(seen, _) | Step::Keep(seen) => Some(seen),
        };
        let Seen { kind, span, .. } = steps.iter().find_map(seen).expect("the last keeps a token");
        let is_dedent = self.machine.tables().layout.is_some_and(|layout| kind == layout.dedent);
        let text = self.machine.quotable().bytes().filter(|_| is_dedent);
        let before = text.map_or(&[][..], |text| &text[..span.start]);
        span.start - before.iter().rev().take_while(|byte| b" \t\x0c".contains(byte)).count()
    }

    /// Has the text at the place `at` scanned again, if the repair has `seen` something else there.
    fn doubt(&mut self, at: usize, seen: Seen) {
        if self.queue.tokens.get(at).is_some_and(|it| (it.kind, it.span) != (seen.kind, seen.span))
        {
            self.go_back_to(at);
        }
    }

    /// Drops the tokens from the place `at` on, to be scanned again. Tokens of the user's stay.
    pub fn go_back_to(&mut self, at: usize) {
        let tables = self.machine.tables();
        if let (Some(token), Some(lexer)) = (self.queue.tokens.get(at), self.machine.rewind()) {
            let bookmark = lexer.before(tables, token.bookmark, token.span.start);
            lexer.return_to(bookmark);
            self.drop_from(at, bookmark.position);
        }
    }

    fn delete(&mut self, at: usize, seen: Seen) -> Result<(Kind, Span), NotYet> {
        self.doubt(at, seen);
        let (tables, (kind, span)) = (self.machine.tables(), self.peek(at)?);
        if kind == Kind::END {
            return Ok((kind, span));
        }
        if tables.keeps_bookmarks() {
            self.go_back_to(at + 1);
            self.machine.rewind().into_iter().for_each(|lexer| lexer.delete(tables, kind, span));
        }
        if kind == tables.invalid() {
            self.queue.faults.remove(self.faults_before(at));
        }
        self.queue.tokens.remove(at);
        self.machine.skip(kind, span);
        Ok((kind, span))
    }

    fn insert_at(&mut self, at: usize, kind: Kind, position: usize) {
        let tables = self.machine.tables();
        let mut token = Token::plain(kind, Span { start: position, end: position });
        token.is_inserted = true;
        if tables.steers_lexer(kind) {
            self.go_back_to(at);
        }
        if let Some(next) = self.queue.tokens.get(at) {
            token.bookmark = next.bookmark;
        } else if let Some(lexer) = self.machine.rewind().filter(|_| tables.keeps_bookmarks()) {
            token.bookmark = lexer.keep_bookmark();
            lexer.insert(tables, kind);
        }
        self.queue.tokens.insert(at, token);
    }

    /// Undoes those of `changes` that come after the place `ahead`, and an insertion at that place.
    /// Tokens of the user's that were deleted are gone, so their changes stay. Returns the kind of
    /// the token at that place, if it was inserted.
    pub fn withdraw(&mut self, ahead: usize, changes: &mut Vec<Change>) -> Option<Kind> {
        let token = self.queue.tokens.get(ahead)?;
        let (start, refused) = (token.span.start, token.is_inserted.then_some(token.kind));
        let count = self.queue.tokens.range(ahead..).filter(|token| token.is_inserted).count();
        let insertions = changes.iter_mut().rev().filter(|change| change.inserted.is_some());
        insertions.take(count).for_each(|change| change.inserted = None);
        let is_text = self.machine.rewind().is_some();
        let comes_back = |it: &Change| is_text && it.removed.is_some() && it.span.end > start;
        if changes.iter().any(comes_back) || (count > 0 && self.machine.tables().keeps_bookmarks())
        {
            self.go_back_to(ahead);
        } else if count > 0 {
            let later = self.queue.tokens.split_off(ahead);
            self.queue.tokens.extend(later.into_iter().filter(|token| !token.is_inserted));
        }
        if let Some(log) = self.machine.log() {
            while log.removed.pop_if(|(_, span)| span.end > start).is_some() {}
        }
        changes.retain(|it| it.inserted.is_some() || (it.removed.is_some() && !comes_back(it)));
        refused
    }

    fn is_inserted(&self, ahead: usize) -> bool {
        self.queue.tokens.get(ahead).is_some_and(|token| token.is_inserted)
    }

    /// Passes over `count` tokens for an `error` rule, after those before the place `ahead`.
    /// Returns the span of all that have one.
    pub fn skip_for_rule(&mut self, ahead: usize, count: usize) -> Result<Option<Span>, NotYet> {
        // The search has counted them with no parser to judge them.
        if self.machine.tables().has_contextual {
            self.go_back_to(ahead);
        }
        let mut skipped: Option<Span> = None;
        for _ in 0..ahead + count {
            let kind = self.kind(0)?;
            if kind == Kind::END {
                break;
            }
            let has_span = !self.is_inserted(0) && !self.machine.tables().is_layout(kind);
            let Span { start, end } = self.skip();
            if has_span {
                skipped = Some(Span { start: skipped.map_or(start, |it| it.start), end });
            }
        }
        if self.machine.tables().has_contextual {
            self.go_back_to(0);
        }
        Ok(skipped)
    }
}
