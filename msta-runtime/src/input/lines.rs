//! Makes the tokens of `%indent`, by the rules in `layout`.
//!
//! One scan goes like this. If a mark is [owed](Lexer::owed), that is the token. Otherwise the
//! lexer passes over skipped text. If it then comes to the first token of a line, it calls
//! [`Lexer::begin_line`] before it runs that token's action. Where that gives a mark, the token is
//! left for a later scan, so it is judged after the parser has opened or closed its blocks. Last,
//! each token goes through [`Lexer::lay_out`].

use smallvec::SmallVec;

use super::layout::Mark;
use super::lexer::Lexer;
use super::slice::Slice;
use crate::error::{Fault, Problem};
use crate::ids::Kind;
use crate::span::Span;
use crate::tables::Tables;
use crate::token::{Faults, Token};
use crate::tree::Skipped;

impl<I: Slice + ?Sized> Lexer<'_, I> {
    /// The next of the marks that stand before the token at the position.
    #[inline(always)]
    pub fn owed<V, E>(&mut self, tables: &Tables, faults: &mut Faults<E>) -> Option<Token<V>> {
        let (kinds, (start, end)) = (tables.layout?, self.layout.owed.indentation);
        let span = Span { start, end };
        let problem = match self.layout.owed.next()? {
            Mark::Indent => return Some(Token::plain(kinds.indent, span)),
            Mark::Dedent => return Some(Token::plain(kinds.dedent, self.empty_span())),
            Mark::NoSuchLevel => Problem::NoSuchLevel,
            Mark::TabsAndSpaces => Problem::TabsAndSpaces,
        };
        Some(Token::invalid(Fault::new(problem, span), tables, faults))
    }

    fn empty_span(&self) -> Span {
        Span { start: self.position, end: self.position }
    }

    /// Something other than skipped text or a line end stands at `start`. If it is the first on its
    /// line, and marks come before it, returns the first of those.
    #[inline(always)]
    pub fn begin_line<V, E>(
        &mut self,
        tables: &Tables,
        start: usize,
        faults: &mut Faults<E>,
    ) -> Option<Token<V>> {
        let text = self.input.bytes();
        if tables.layout.is_none() || !self.layout.is_line_blank() || start == text.len() {
            return None;
        }
        self.remember(tables);
        if !self.may_go_back(tables) {
            self.levels.keep_only(&self.layout);
        }
        self.layout.begin_line(&mut self.levels, text, start);
        self.owed(tables, faults)
    }

    /// The kinds of the marks that would come before a token at `start`.
    #[inline]
    pub(super) fn layout_before(&self, tables: &Tables, start: usize) -> SmallVec<[Kind; 4]> {
        let Some(kinds) = tables.layout else { return SmallVec::new() };
        let kind = |mark| match mark {
            Mark::Indent => kinds.indent,
            Mark::Dedent => kinds.dedent,
            Mark::NoSuchLevel | Mark::TabsAndSpaces => tables.invalid(),
        };
        self.layout.marks_before(&self.levels, self.input.bytes(), start).map(kind).collect()
    }

    /// Notes a token that has been scanned, and returns what the parser is to get in its place.
    #[inline(always)]
    pub fn lay_out<V>(&mut self, tables: &Tables, token: Token<V>) -> Option<Token<V>> {
        let Some(kinds) = tables.layout else { return Some(token) };
        if let Some(bracket) = tables.bracket(token.kind) {
            self.remember(tables);
            self.layout.pass_bracket(bracket);
        } else if token.kind == kinds.line_end {
            let is_dropped = self.layout.drops_line_end();
            self.remember(tables);
            self.layout.end_line(self.input.bytes(), token.span);
            if is_dropped && tables.builds_tree {
                self.past.skipped.push(Skipped::new(token.span, None));
            }
            return (!is_dropped).then_some(token);
        } else if token.kind == Kind::END {
            self.remember(tables);
            if self.layout.close_line(self.position) {
                return Some(Token::plain(kinds.line_end, token.span));
            } else if self.layout.close_level(&self.levels) {
                return Some(Token::plain(kinds.dedent, token.span));
            }
        }
        Some(token)
    }
}
