//! Lets a repair put the lexer back, and tell it of the tokens that it inserts and deletes.

use super::layout::Layout;
use super::lexeme::ModeChange;
use super::lexer::{Lexer, Past};
use super::modes::PushId;
use super::slice::Slice;
use crate::ids::{Kind, ModeId};
use crate::source::judge::Judge;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::BookmarkId;

/// When a tree's lexer has this many bookmarks, it drops all but the recent ones.
const MANY_BOOKMARKS: usize = 128;
const RECENT_BOOKMARKS: usize = 16;

impl Past {
    /// Where the bookmark is in `starts`. The ids wrap around.
    fn index(&self, id: BookmarkId) -> usize {
        id.0.wrapping_sub(self.forgotten as u32) as usize
    }
}

/// All that decides how the lexer goes on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bookmark {
    pub(crate) position: usize,
    pub(super) mode: ModeId,
    pub(super) pushed: PushId,
    pub(super) is_unclosed: bool,
    pub(super) layout: Layout,
}

/// The lexer without the type of its input.
pub trait Rewind {
    fn bookmark(&self) -> Bookmark;
    /// Notes the state before a token, in a grammar that keeps bookmarks.
    fn keep_bookmark(&mut self) -> BookmarkId;
    /// Whether [`Rewind::before`] still knows this bookmark.
    fn remembers(&self, tables: &Tables, id: BookmarkId) -> bool;
    /// The state before a token in the queue, which starts at `start`.
    fn before(&self, tables: &Tables, id: BookmarkId, start: usize) -> Bookmark;
    /// Goes on from `bookmark`, and forgets what it knows of later text.
    fn return_to(&mut self, bookmark: Bookmark);
    /// What it knows of the text that it has scanned. A rehearsal sets that aside.
    fn past(&mut self) -> &mut Past;
    /// Acts as if it had scanned a `kind`. Returns false if it could not have in this mode.
    fn insert(&mut self, tables: &Tables, kind: Kind) -> bool;
    /// Acts as if the token that it has just scanned had been white space.
    fn delete(&mut self, tables: &Tables, kind: Kind, span: Span);
}

impl<I: Slice + ?Sized> Lexer<'_, I> {
    /// Comes before each scan, in a grammar that keeps bookmarks.
    #[inline(always)]
    pub fn start_scan(&mut self, tables: &Tables, judge: &Judge) -> BookmarkId {
        // With the queue empty, only a tree can go back to an earlier token, and not far.
        if judge.is_next && tables.builds_tree {
            if self.past.starts.len() >= MANY_BOOKMARKS {
                self.forget_old_bookmarks();
            }
        } else if judge.is_next {
            self.past.starts.clear();
            self.past.changes.clear();
            self.pushes.keep_only(self.pushed);
            self.levels.keep_only(&self.layout);
        }
        self.keep_bookmark()
    }

    #[cold]
    fn forget_old_bookmarks(&mut self) {
        let Past { starts, changes, forgotten, .. } = &mut self.past;
        *forgotten += starts.drain(..starts.len() - RECENT_BOOKMARKS).count();
        let oldest = starts.iter().map(|start| start.position).min().unwrap_or(0);
        changes.drain(..changes.partition_point(|change| change.position < oldest));
    }
}

impl<I: Slice + ?Sized> Rewind for Lexer<'_, I> {
    #[inline(always)]
    fn bookmark(&self) -> Bookmark {
        let Lexer { position, mode, pushed, is_unclosed, layout, .. } = *self;
        Bookmark { position, mode, pushed, is_unclosed, layout }
    }

    #[inline(always)]
    fn keep_bookmark(&mut self) -> BookmarkId {
        self.past.starts.push(self.bookmark());
        BookmarkId((self.past.forgotten + self.past.starts.len() - 1) as u32)
    }

    fn remembers(&self, tables: &Tables, id: BookmarkId) -> bool {
        !tables.keeps_bookmarks() || self.past.index(id) < self.past.starts.len()
    }

    fn before(&self, tables: &Tables, id: BookmarkId, start: usize) -> Bookmark {
        match tables.keeps_bookmarks() {
            true => self.past.starts[self.past.index(id)],
            false => Bookmark { position: start, ..self.bookmark() },
        }
    }

    fn return_to(&mut self, bookmark: Bookmark) {
        let Past { changes, skipped, last_switcher, cut_offs, .. } = &mut self.past;
        while skipped.pop_if(|last| last.start as usize >= bookmark.position).is_some() {}
        changes.truncate(changes.partition_point(|change| change.position <= bookmark.position));
        last_switcher.take_if(|switcher| switcher.start >= bookmark.position);
        cut_offs.truncate(cut_offs.partition_point(|cut| cut.start < bookmark.position));
        Bookmark {
            position: self.position,
            mode: self.mode,
            pushed: self.pushed,
            is_unclosed: self.is_unclosed,
            layout: self.layout,
        } = bookmark;
    }

    fn past(&mut self) -> &mut Past {
        &mut self.past
    }

    fn insert(&mut self, tables: &Tables, kind: Kind) -> bool {
        let change = match tables.modes_of(kind).find(|&(mode, _)| mode == self.mode) {
            Some((_, change)) => change,
            None if tables.modes_of(kind).next().is_some() => return false,
            None => ModeChange::Stay,
        };
        if let Some(bracket) = tables.bracket(kind) {
            self.layout.pass_bracket(bracket);
        }
        match tables.layout {
            Some(layout) if kind == layout.indent => self.layout.insert_indent(&mut self.levels),
            Some(layout) if kind == layout.dedent => self.layout.insert_dedent(&self.levels),
            _ => {}
        }
        let span = Span { start: self.position, end: self.position };
        self.change_mode::<()>(tables, change, span).is_ok()
    }

    fn delete(&mut self, tables: &Tables, kind: Kind, span: Span) {
        if tables.layout.is_some_and(|layout| kind == layout.indent) {
            self.layout.delete_indent(&mut self.levels);
        } else if (span.start, span.end) == self.layout.owed.indentation {
            // This is the error of a wrong indentation, which the levels have noted already.
        } else if span.start < span.end && span.end == self.position {
            self.go_back(span.start);
            self.position = span.end;
            if tables.layout.is_some() {
                self.layout.delete_token(span.start);
            }
        }
    }
}
