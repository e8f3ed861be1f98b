//! `%indent` and `%brackets`, with a stack of the widths of the open blocks, as in Python.

use msta::Span;

use super::lexer::Lexer;
use super::plain::Terminal;
use super::token::{Fault, Place, Token};
use crate::features::Feature;
use crate::harness::Show;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lines {
    /// Where the line starts, until it has a token.
    blank_line: Option<usize>,
    /// Where the last line that has a token starts, and where that token does.
    first_token: (usize, usize),
    /// Whether the next line is the first of a block that a repair has opened.
    is_opening: bool,
    /// The start of the last line that has lost its first token. It is not measured again.
    measured: Option<usize>,
    open_brackets: usize,
    /// The open blocks, innermost last, and the text that is in none.
    blocks: Vec<Block>,
    outermost: Block,
    /// What is still to come before the first token of the line. No rule takes an `Invalid`.
    owed: Vec<(Terminal, Span)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Block {
    width: Width,
    /// The last wrong width in it. One mistake is one error, so more such lines are let through.
    excused: Option<Width>,
    /// A repair has opened it, so it is as wide as the block around it and has one statement.
    is_inserted: bool,
}

/// In columns, and in characters. Two lines have to compare alike by both.
type Width = (usize, usize);

impl Lines {
    pub fn new(start: usize) -> Lines {
        let (first_token, is_opening, measured, open_brackets, blocks, outermost, owed) =
            Default::default();
        Lines {
            blank_line: Some(start),
            first_token,
            is_opening,
            measured,
            open_brackets,
            blocks,
            outermost,
            owed,
        }
    }

    pub fn ignores_line_end(&self) -> bool {
        self.blank_line.is_some() || self.open_brackets > 0
    }

    pub fn owed_kinds(&self) -> impl Iterator<Item = Terminal> {
        self.owed.iter().map(|&(kind, _)| kind)
    }

    /// The line is blank again if the token at `start` was its first.
    pub fn delete_token(&mut self, start: usize) {
        if self.first_token.1 == start {
            self.blank_line = Some(self.first_token.0);
            self.measured = self.blank_line;
        }
    }

    /// The lines of the block that has just been opened count as lines of the one around it.
    pub fn delete_indent(&mut self) {
        self.innermost().excused = self.blocks.pop().map(|block| block.width);
    }

    pub fn insert_indent(&mut self) {
        let block = Block { is_inserted: true, ..*self.innermost() };
        self.blocks.push(block);
        self.is_opening = self.blank_line.is_some();
    }

    pub fn insert_dedent(&mut self) {
        self.is_opening &= self.blocks.pop_if(|block| block.is_inserted).is_none();
    }

    fn innermost(&mut self) -> &mut Block {
        self.blocks.last_mut().unwrap_or(&mut self.outermost)
    }

    /// Whether a line of this width is no deeper than the block around the innermost.
    fn closes_block(&mut self, width: Width) -> bool {
        let Block { width: own, excused, is_inserted } = *self.innermost();
        if is_inserted && !self.is_opening && (width.0 <= own.0 || excused == Some(width)) {
            return true;
        }
        let outer = *self.blocks.iter().nth_back(1).unwrap_or(&self.outermost);
        let is_outside = width.0 <= outer.width.0 || outer.excused == Some(width);
        let is_shallower = self.blocks.last().is_some_and(|block| width.0 < block.width.0);
        is_shallower && is_outside && self.innermost().excused != Some(width)
    }
}

fn measure(indentation: &[u8]) -> Width {
    indentation.iter().fold((0, 0), |(columns, characters), byte| match byte {
        b' ' => (columns + 1, characters + 1),
        b'\t' => (columns / 8 * 8 + 8, characters + 1),
        _ => (0, 0),
    })
}

impl Lexer<'_> {
    /// `place`, once it is known that a token starts there.
    pub(super) fn begin_line(&self, place: &Place) -> Place {
        let mut place = place.clone();
        let (lines, here) = (&mut place.lines, place.position);
        let Some(layout) = &self.grammar.layout else { return place };
        let Some(start) = lines.blank_line.take() else { return place };
        lines.first_token = (start, here);
        if lines.measured == Some(start) {
            lines.is_opening = false;
            return place;
        }
        let blanks = self.input[start..here].iter().take_while(|byte| b" \t\x0c".contains(byte));
        let indentation = Span { start, end: start + blanks.count() };
        let width = measure(self.text(indentation));
        while lines.closes_block(width) {
            lines.blocks.pop();
            lines.owed.push((Terminal::Token(layout.dedent), Span { start: here, end: here }));
        }
        lines.is_opening = false;
        let block = *lines.innermost();
        if width == block.width || Some(width) == block.excused {
            return place;
        }
        let is_deeper = width.0 > block.width.0 && width.1 > block.width.1;
        if is_deeper {
            lines.blocks.push(Block { width, ..Block::default() });
        } else {
            lines.innermost().excused = Some(width);
        }
        let kind = if is_deeper { Terminal::Token(layout.indent) } else { Terminal::Invalid };
        lines.owed.push((kind, indentation));
        place
    }

    pub(super) fn owed(&self, place: &Place) -> Option<Token> {
        let &(kind, span) = place.lines.owed.first()?;
        let mut token = Token { kind, span, ..Token::blank(place, place.position) };
        token.after.lines.owed.remove(0);
        Some(match kind {
            Terminal::Invalid => token.spoiled(Fault::Indentation),
            _ => token.using([Feature::Indent]),
        })
    }

    /// Counts `token` if it is a bracket or a line end. The end supplies what the input lacks.
    pub(super) fn lay_out(&self, mut token: Token) -> Token {
        let Some(layout) = &self.grammar.layout else { return token };
        let lines = &mut token.after.lines;
        match token.kind {
            Terminal::Token(id) if id == layout.line_end => {
                if lines.ignores_line_end() {
                    token.kind = Terminal::Skipped;
                }
                match lines.open_brackets {
                    0 => lines.blank_line = Some(token.span.end),
                    _ => token.features.push(Feature::Brackets),
                }
            }
            Terminal::Token(id) if layout.brackets.iter().any(|pair| pair[0] == id) => {
                lines.open_brackets += 1;
            }
            Terminal::Token(id) if layout.brackets.iter().any(|pair| pair[1] == id) => {
                lines.open_brackets = lines.open_brackets.saturating_sub(1);
            }
            Terminal::End if lines.blank_line.is_none() => {
                lines.blank_line = Some(token.span.end);
                token.kind = Terminal::Token(layout.line_end);
                token.value = "".show();
                token.features.push(Feature::SuppliedLineEnd);
            }
            Terminal::End if !lines.blocks.is_empty() => {
                lines.blocks.pop();
                token.kind = Terminal::Token(layout.dedent);
            }
            _ => {}
        }
        token
    }

    /// Whether `kind` is one of the three tokens of `%indent`.
    pub fn is_layout(&self, kind: Terminal) -> bool {
        matches!(kind, Terminal::Token(id) if self.grammar.is_layout(id))
    }
}
