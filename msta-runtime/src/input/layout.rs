//! The rules of `%indent`, which are those of Python's language reference.
//!
//! This is a pure function of the text and of the places of the tokens in it. It runs no code of
//! the user's, and a [`Layout`] can be copied, to return to it later.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::span::Span;
use crate::tables::Bracket;

const TAB_STOP: usize = 8;

/// How far a line is indented, measured in two ways. Where they disagree about two lines, the
/// meaning would depend on the width of a tab.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Width {
    /// With a tab stop at every eighth column.
    columns: usize,
    /// With a tab as wide as a space.
    characters: usize,
}

/// An open block.
#[derive(Clone, Copy, Default, PartialEq)]
struct Level {
    width: Width,
    /// A wrong width that has been reported. Lines that have it count as lines of this block, so
    /// that one mistake is one error.
    stray: Option<Width>,
    /// Whether a repair has opened it. It is then as wide as the block around it, and ends with its
    /// first statement.
    is_inserted: bool,
    outer: LevelId,
}

impl Level {
    /// Whether a line of this width is in this block or in one outside of it.
    fn reaches(&self, width: Width) -> bool {
        width.columns <= self.width.columns || Some(width) == self.stray
    }
}

/// The default is the outermost level, which has no indentation and is not stored.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct LevelId(usize);

/// The levels that layouts refer to. A level is never changed once it has been added.
#[derive(Default)]
pub(super) struct Levels(Vec<Level>);

impl Levels {
    fn get(&self, id: LevelId) -> Level {
        id.0.checked_sub(1).map_or(Level::default(), |index| self.0[index])
    }

    fn add(&mut self, level: Level) -> LevelId {
        // Repairs that are tried side by side should end up with equal layouts.
        if self.0.last() != Some(&level) {
            self.0.push(level);
        }
        LevelId(self.0.len())
    }

    /// Drops the levels that only layouts from before `current` can need.
    pub fn keep_only(&mut self, current: &Layout) {
        self.0.truncate(current.innermost.0);
    }
}

/// What stands before the first token of a line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Dedent,
    Indent,
    NoSuchLevel,
    TabsAndSpaces,
}

/// The marks of one line: some dedents, and then perhaps one other.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Marks {
    dedents: usize,
    last: Option<Mark>,
    /// Where the white space that the line starts with starts and ends.
    pub indentation: (usize, usize),
}

impl Iterator for Marks {
    type Item = Mark;

    #[inline]
    fn next(&mut self) -> Option<Mark> {
        if self.dedents == 0 {
            return self.last.take();
        }
        self.dedents -= 1;
        Some(Mark::Dedent)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Layout {
    /// Where the line starts, as long as it has no token.
    blank_from: Option<usize>,
    /// Where the first token of the line starts.
    first_token: usize,
    open_brackets: usize,
    innermost: LevelId,
    /// Whether the next line is the first of a block that a repair has opened.
    is_opening: bool,
    /// Whether the line has had its marks, and is blank only because a repair has deleted a token.
    is_measured: bool,
    /// The marks that have yet to be given to the parser.
    pub owed: Marks,
}

/// What the first token of a line does to the levels.
struct Step {
    marks: Marks,
    /// The innermost of the levels that stay, and the one to open inside it.
    kept: LevelId,
    opened: Option<Level>,
}

impl Layout {
    #[inline]
    pub fn new(start: usize) -> Layout {
        let (open_brackets, innermost, is_opening, is_measured, owed) = Default::default();
        let (blank_from, first_token) = (Some(start), start);
        Layout { blank_from, first_token, open_brackets, innermost, is_opening, is_measured, owed }
    }

    #[inline(always)]
    pub fn is_line_blank(&self) -> bool {
        self.blank_from.is_some()
    }

    /// Whether a line end here yields nothing.
    #[inline]
    pub fn drops_line_end(&self) -> bool {
        self.is_line_blank() || self.open_brackets > 0
    }

    /// Passes the line end at `span`.
    #[inline]
    pub fn end_line(&mut self, text: &[u8], span: Span) {
        if self.open_brackets == 0 {
            // The pattern of the line end may have taken the next line's indentation too.
            let is_break = |&byte: &u8| byte == b'\n' || byte == b'\r';
            let last_break = text[span.start..span.end].iter().rposition(is_break);
            self.blank_from = Some(last_break.map_or(span.end, |at| span.start + at + 1));
            self.is_measured = false;
        }
    }

    #[inline]
    pub fn pass_bracket(&mut self, bracket: Bracket) {
        self.open_brackets = match bracket {
            Bracket::Opener => self.open_brackets + 1,
            Bracket::Closer => self.open_brackets.saturating_sub(1),
        };
    }

    /// The marks that would come before a token at `start`.
    pub fn marks_before(&self, levels: &Levels, text: &[u8], start: usize) -> Marks {
        self.step(levels, text, start).map_or(Marks::default(), |step| step.marks)
    }

    /// The first token of a line is at `start`. Its marks are then owed.
    pub fn begin_line(&mut self, levels: &mut Levels, text: &[u8], start: usize) {
        if let Some(Step { marks, kept, opened }) = self.step(levels, text, start) {
            self.innermost = opened.map_or(kept, |level| levels.add(level));
            (self.owed, self.blank_from, self.first_token) = (marks, None, start);
            self.is_opening = false;
        }
    }

    /// At the end of the input, closes the last line. Returns false if that has no token.
    pub fn close_line(&mut self, end: usize) -> bool {
        self.blank_from.replace(end).is_none()
    }

    /// At the end of the input, closes the innermost level. Returns false if none is open.
    pub fn close_level(&mut self, levels: &Levels) -> bool {
        let Level { width, is_inserted, outer, .. } = levels.get(self.innermost);
        self.innermost = outer;
        is_inserted || width != Width::default()
    }

    /// A repair has inserted an indent, so a dedent has to follow.
    pub fn insert_indent(&mut self, levels: &mut Levels) {
        let outer = self.innermost;
        self.innermost = levels.add(Level { is_inserted: true, outer, ..levels.get(outer) });
        self.is_opening = self.is_line_blank();
    }

    /// A repair has inserted a dedent. If it has inserted the indent too, no other follows.
    pub fn insert_dedent(&mut self, levels: &Levels) {
        if let Level { is_inserted: true, outer, .. } = levels.get(self.innermost) {
            (self.innermost, self.is_opening) = (outer, false);
        }
    }

    /// A repair has deleted the indent that has just been made. The lines of its block then count
    /// as lines of the block around it, and no dedent follows them.
    pub fn delete_indent(&mut self, levels: &mut Levels) {
        let Level { width, outer, .. } = levels.get(self.innermost);
        self.innermost = levels.add(Level { stray: Some(width), ..levels.get(outer) });
    }

    /// A repair has deleted the token at `start`. If it was the first, its line is blank again.
    pub fn delete_token(&mut self, start: usize) {
        if start == self.first_token {
            (self.blank_from, self.is_measured) = (Some(self.owed.indentation.0), true);
        }
    }

    fn step(&self, levels: &Levels, text: &[u8], start: usize) -> Option<Step> {
        let (width, indentation) = measure(text, self.blank_from?, start);
        let (mut id, mut dedents) = (self.innermost, 0);
        loop {
            let level = levels.get(id);
            let marks = |last| Marks { dedents, last, indentation };
            let is_over = level.is_inserted && !self.is_opening && level.reaches(width);
            let (last, kept, opened) = match width.columns.cmp(&level.width.columns) {
                _ if self.is_measured => (None, id, None),
                _ if is_over => {
                    (id, dedents) = (level.outer, dedents + 1);
                    continue;
                }
                _ if width == level.width || Some(width) == level.stray => (None, id, None),
                Ordering::Greater if width.characters > level.width.characters => {
                    (Some(Mark::Indent), id, Some(Level { width, outer: id, ..Level::default() }))
                }
                Ordering::Less if levels.get(level.outer).reaches(width) => {
                    (id, dedents) = (level.outer, dedents + 1);
                    continue;
                }
                ordering => {
                    let mark =
                        if ordering.is_lt() { Mark::NoSuchLevel } else { Mark::TabsAndSpaces };
                    (Some(mark), id, Some(Level { stray: Some(width), ..level }))
                }
            };
            return Some(Step { marks: marks(last), kept, opened });
        }
    }
}

/// The width and the ends of the white space from `from` on, up to `limit` at most.
fn measure(text: &[u8], from: usize, limit: usize) -> (Width, (usize, usize)) {
    let (mut width, mut end) = (Width::default(), from);
    for byte in &text[from..limit] {
        let Width { columns, characters } = width;
        width = match byte {
            b' ' => Width { columns: columns + 1, characters: characters + 1 },
            b'\t' => Width {
                columns: (columns + 1).next_multiple_of(TAB_STOP),
                characters: characters + 1,
            },
            // A form feed starts the count afresh.
            b'\x0c' => Width::default(),
            _ => break,
        };
        end += 1;
    }
    (width, (from, end))
}
