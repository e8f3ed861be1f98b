//! Lets a repair read on from an error, as each of its edits would have the input go on.
//!
//! Tokens of the user's are simply peeked at. Text is scanned without the actions of its tokens,
//! and then the lexer is put back. So each edit has its own modes, lines and contextual tokens, and
//! the real parse later scans the text as if nothing had looked at it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::judge::Judge;
use super::tokens::TokenSource;
use crate::ids::Kind;
use crate::input::{Bookmark, Rewind};
use crate::lookahead::{Place, Root, Scout};
use crate::machine::Machine;
use crate::span::Span;
use crate::token::{Faults, NotYet};

/// To scan this many bytes counts as one step.
const BYTES_FOR_A_STEP: usize = 16;

/// A place between two tokens. From equal spots, the same input follows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    /// It grows as the input is read.
    pub progress: usize,
    index: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Seen {
    /// This is the unread kind where only an action could tell what comes.
    pub kind: Kind,
    /// If the token is invalid because its action has failed, the kind that its pattern makes.
    pub meant: Kind,
    pub span: Span,
    pub next: Spot,
}

/// Where a method takes a `place`, contextual tokens are judged by it. With none, they all compete.
pub(crate) trait Rehearsal {
    fn read(&mut self, spot: Spot, place: Option<Place>) -> Result<Seen, NotYet>;
    /// The same, but the input goes on as if the token had not been there.
    fn delete(&mut self, spot: Spot, place: Place) -> Result<Seen, NotYet>;
    /// Returns `None` if the lexer could not make a `kind` there.
    fn insert(&mut self, spot: Spot, kind: Kind) -> Option<Spot>;
    /// The text at `span`, or nothing if the input is tokens.
    fn text(&self, span: Span) -> &[u8];
    /// The work that it has done so far.
    fn steps(&self) -> usize;
}

impl<'t, M: Machine<'t>> TokenSource<'_, M, M::Value, M::Error> {
    /// Runs `search` from the spot before the token `ahead` of the next one. The `offender` is that
    /// token or a later one, and has been peeked.
    pub fn rehearse<T>(
        &mut self,
        ahead: usize,
        offender: usize,
        scout: &mut Scout,
        search: impl FnOnce(&mut dyn Rehearsal, Spot) -> T,
    ) -> T {
        let (tables, token) = (self.machine.tables(), &self.queue.tokens[ahead]);
        let Some(lexer) = self.machine.rewind() else {
            let start = Spot { progress: ahead, index: ahead };
            return search(&mut OfTokens { source: self.reborrow(), steps: 0 }, start);
        };
        let start = lexer.before(tables, token.bookmark, token.span.start);
        let (now, past) = (lexer.bookmark(), core::mem::take(lexer.past()));
        let failed = self.queue.faults.iter().filter(|fault| fault.is_users()).map(|it| it.span);
        let mut text = OfText {
            machine: &mut *self.machine,
            scout,
            failed: failed.collect(),
            offender: (self.queue.tokens[offender].kind, self.queue.tokens[offender].span),
            spots: Vec::new(),
            known: BTreeMap::new(),
            steps: 0,
        };
        let start = text.spot(start);
        let result = search(&mut text, start);
        let lexer = text.lexer();
        lexer.return_to(now);
        *lexer.past() = past;
        result
    }
}

struct OfTokens<'a, M, V, E> {
    source: TokenSource<'a, M, V, E>,
    steps: usize,
}

impl<'t, M: Machine<'t>> Rehearsal for OfTokens<'_, M, M::Value, M::Error> {
    fn read(&mut self, spot: Spot, _: Option<Place>) -> Result<Seen, NotYet> {
        self.steps += 1;
        let ((kind, span), next) = (self.source.peek(spot.index)?, spot.index + 1);
        Ok(Seen { kind, meant: kind, span, next: Spot { progress: next, index: next } })
    }

    fn delete(&mut self, spot: Spot, _: Place) -> Result<Seen, NotYet> {
        self.read(spot, None)
    }

    fn insert(&mut self, spot: Spot, _: Kind) -> Option<Spot> {
        Some(spot)
    }

    fn text(&self, _: Span) -> &[u8] {
        &[]
    }

    fn steps(&self) -> usize {
        self.steps
    }
}

struct OfText<'a, M> {
    machine: &'a mut M,
    scout: &'a mut Scout,
    /// The tokens whose actions have run and failed. Without its action, such a one looks valid.
    failed: Vec<Span>,
    offender: (Kind, Span),
    /// Each with the token after it, once that is known and does not depend on the parser.
    spots: Vec<(Bookmark, Option<Seen>)>,
    known: BTreeMap<Bookmark, usize>,
    steps: usize,
}

impl<'t, M: Machine<'t>> OfText<'_, M> {
    fn lexer(&mut self) -> &mut dyn Rewind {
        self.machine.rewind().expect("the input is text")
    }

    fn spot(&mut self, bookmark: Bookmark) -> Spot {
        let index = *self.known.entry(bookmark).or_insert(self.spots.len());
        if index == self.spots.len() {
            self.spots.push((bookmark, None));
        }
        Spot { progress: bookmark.position, index }
    }

    fn go_to(&mut self, spot: Spot) {
        let bookmark = self.spots[spot.index].0;
        self.lexer().past().clear();
        self.lexer().return_to(bookmark);
    }

    fn here(&mut self) -> Spot {
        let bookmark = self.lexer().bookmark();
        self.spot(bookmark)
    }

    fn scan(&mut self, spot: Spot, place: Option<Place>) -> Result<Seen, NotYet> {
        self.go_to(spot);
        let readings = place.and_then(|place| self.scout.readings(place, Root::Anywhere));
        let mut judge = Judge { readings, is_rehearsal: true, ..Judge::default() };
        let mut token = self.machine.scan_ahead(&mut Faults::new(), &mut judge)?;
        let was_asked = judge.was_asked;
        // Without its action, a `%skip` that has failed is passed over.
        let offender = self.offender.1;
        let has_passed = spot.progress <= offender.start
            && token.span.start >= offender.end
            && self.failed.contains(&offender);
        if has_passed {
            self.go_to(spot);
        }
        // Only its action could tell where it ends, but the offender's has run. A dedent starts
        // where the token after it does.
        let is_unread = token.kind == self.machine.tables().unread();
        let is_offender = token.span.start == offender.start && offender.start < offender.end;
        if has_passed || (is_unread && is_offender) {
            (token.kind, token.span) = self.offender;
            let mut bookmark = self.lexer().bookmark();
            bookmark.position = token.span.end;
            self.lexer().return_to(bookmark);
        }
        let next = self.here();
        self.steps += 1 + next.progress.saturating_sub(spot.progress) / BYTES_FOR_A_STEP;
        let has_failed = self.failed.contains(&token.span);
        let kind = if has_failed { self.machine.tables().invalid() } else { token.kind };
        let seen = Seen { kind, meant: token.kind, span: token.span, next };
        self.spots[spot.index].1 = Some(seen).filter(|_| !was_asked);
        Ok(seen)
    }
}

impl<'t, M: Machine<'t>> Rehearsal for OfText<'_, M> {
    fn read(&mut self, spot: Spot, place: Option<Place>) -> Result<Seen, NotYet> {
        self.steps += 1;
        self.spots[spot.index].1.map_or_else(|| self.scan(spot, place), Ok)
    }

    fn delete(&mut self, spot: Spot, place: Place) -> Result<Seen, NotYet> {
        let tables = self.machine.tables();
        if !tables.keeps_bookmarks() {
            return self.read(spot, Some(place));
        }
        let seen = self.scan(spot, Some(place))?;
        self.lexer().delete(tables, seen.kind, seen.span);
        Ok(Seen { next: self.here(), ..seen })
    }

    fn insert(&mut self, spot: Spot, kind: Kind) -> Option<Spot> {
        let tables = self.machine.tables();
        if !tables.steers_lexer(kind) && tables.modes_of(kind).next().is_none() {
            return Some(spot);
        }
        self.steps += 1;
        self.go_to(spot);
        self.lexer().insert(tables, kind).then(|| self.here())
    }

    fn text(&self, span: Span) -> &[u8] {
        self.machine.quotable().bytes().map_or(&[], |bytes| &bytes[span.start..span.end])
    }

    fn steps(&self) -> usize {
        self.steps + self.scout.stepper.steps()
    }
}
