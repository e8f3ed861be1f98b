//! Chooses among the patterns at a place where some have conditions.
//!
//! Each pattern offers its longest match. It *competes* if its guard holds and, for a contextual
//! token, if the parser can take that. The longest match that competes wins. No action runs here.
//!
//! After an error the parser cannot say what it would take. Every contextual token then competes,
//! and the winner is noted with its rivals, to be judged when recovery has found a way on.

use smallvec::SmallVec;

use super::lexeme::{ModeChange, Rival};
use super::lexer::Lexer;
use super::rivals::{Offers, Rivals};
use super::slice::Slice;
use crate::error::{Fault, Problem};
use crate::ids::{Kind, LexemeId, LexerState};
use crate::source::judge::{Judge, Unsettled, UnsettledLine};
use crate::span::Span;
use crate::tables::Tables;
use crate::token::{Faults, Token};

/// Runs the guard of a lexeme on a match.
pub type GuardFn<'a> = dyn FnMut(LexemeId, Span) -> bool + 'a;

/// The conditions of the lexemes at one place.
struct Conditions<'a, 'j> {
    start: usize,
    /// `None` if the parser cannot tell what it would take.
    judge: Option<&'a mut Judge<'j>>,
    /// Gives the tokens of `%indent` that would come before a token here.
    layout: &'a dyn Fn() -> SmallVec<[Kind; 4]>,
    /// The line end, if `%indent` would drop it here, so that the parser has no say.
    dropped: Option<Kind>,
    /// What the judge has said so far.
    judged: SmallVec<[(Kind, bool); 4]>,
    guard: &'a mut GuardFn<'a>,
}

/// The match that a contest has come to.
struct Finding {
    end: usize,
    /// `None` if nothing competes. This is then the longest match of any pattern.
    winner: Option<Rival>,
    /// All that it may yet count as. This is empty if the judgement is final.
    rivals: SmallVec<[Rival; 2]>,
}

impl Conditions<'_, '_> {
    fn suits_parser(&mut self, rival: &Rival) -> bool {
        let kind = rival.matched.kind.filter(|_| rival.is_contextual);
        let (Some(kind), Some(judge)) = (kind, &mut self.judge) else { return true };
        if let Some(&(_, suits)) = self.judged.iter().find(|judged| judged.0 == kind) {
            return suits;
        }
        let suits = self.dropped == Some(kind) || {
            let mut kinds = (self.layout)();
            kinds.push(kind);
            judge.takes(&kinds)
        };
        self.judged.push((kind, suits));
        suits
    }

    fn guard_holds(&mut self, rival: &Rival, end: usize) -> bool {
        !rival.has_guard || (self.guard)(rival.lexeme, Span { start: self.start, end })
    }

    fn find_winner(&mut self, rivals: &Rivals, offers: &Offers) -> Option<Finding> {
        for (index, &(list, end)) in offers.matches.iter().enumerate().rev() {
            // A guard is asked about the longest match of its pattern, and about no shorter one.
            let longer = &offers.matches[index + 1..];
            let was_refused = |rival: &Rival| {
                let mut refused = longer.iter().flat_map(|&(list, _)| rivals.list(list));
                rival.has_guard && refused.any(|other| other.lexeme == rival.lexeme)
            };
            let mut offered = rivals.list(list).iter().copied().filter(|it| !was_refused(it));
            let competes = |rival: &Rival| self.suits_parser(rival) && self.guard_holds(rival, end);
            let Some(winner) = offered.find(competes) else { continue };
            let mut rivals = SmallVec::new();
            if winner.is_contextual && self.judge.is_none() {
                rivals.push(winner);
                rivals.extend(offered.filter(|rival| self.guard_holds(rival, end)));
            }
            return Some(Finding { end, winner: Some(winner), rivals });
        }
        None
    }

    /// The longest match of any pattern, where none competes.
    #[cold]
    fn find_loser(&mut self, rivals: &Rivals, input: &[u8]) -> Option<Finding> {
        let (list, end) = rivals.offers(input, self.start, |_| true).matches.pop()?;
        let rivals = rivals.list(list).iter().copied();
        let rivals = rivals.filter(|it| it.is_contextual && self.guard_holds(it, end)).collect();
        Some(Finding { end, winner: None, rivals })
    }
}

impl<I: Slice + ?Sized> Lexer<'_, I> {
    /// Returns the lexeme that wins at the position, and the end of its match. Where there is no
    /// action to run, it returns instead the token that comes next.
    #[inline]
    pub fn contest<V, E>(
        &mut self,
        tables: &Tables,
        rivals: &Rivals,
        judge: &mut Judge,
        guard: &mut GuardFn,
        faults: &mut Faults<E>,
    ) -> Result<(LexemeId, usize), Token<V>> {
        let start = self.position;
        let finding = self.find(tables, rivals, judge, guard);
        let line_end = tables.layout.map(|layout| layout.line_end);
        let winner = finding.as_ref().and_then(|finding| finding.winner);
        let is_blank = |it: Rival| it.matched.kind.is_none() || it.matched.kind == line_end;
        if line_end.is_some() && self.layout.is_line_blank() && !winner.is_some_and(is_blank) {
            let unjudged = finding.as_ref().filter(|it| winner.is_some() && !it.rivals.is_empty());
            let open = unjudged.map(|it| (self.layout_before(tables, start), it.rivals.clone()));
            self.has_left_open |= open.is_some();
            let mark = self.begin_line(tables, start, faults);
            if let Some((marks, rivals)) = open {
                let first = mark.as_ref().map_or(start, |mark| mark.span.start);
                judge.leave_line_open(UnsettledLine { first, start, marks, rivals });
            }
            if let Some(mark) = mark {
                return Err(mark);
            }
        }
        let Some(Finding { end, winner, rivals }) = finding else {
            return Err(self.unmatched(tables, faults));
        };
        let span = Span { start, end };
        let change = rivals.first().map_or(ModeChange::Stay, |first| first.matched.change);
        if !rivals.is_empty() {
            self.has_left_open = true;
            let standing = winner.map(|winner| winner.lexeme);
            judge.leave_open(Unsettled { span, standing, change, rivals });
        }
        if let Some(winner) = winner {
            return Ok((winner.lexeme, end));
        }
        // The mode changes as for any other unexpected token, so that recovery can read on.
        self.position = end;
        let too_deep = self.change_mode(tables, change, span).err();
        let fault = too_deep.unwrap_or(Fault::new(Problem::Unexpected, span));
        Err(Token::invalid(fault, tables, faults))
    }

    fn find(
        &mut self,
        tables: &Tables,
        rivals: &Rivals,
        judge: &mut Judge,
        guard: &mut GuardFn,
    ) -> Option<Finding> {
        let (input, start) = (self.input.bytes(), self.position);
        let mut conditions = Conditions {
            start,
            judge: judge.can_tell().then_some(judge),
            layout: &|| self.layout_before(tables, start),
            dropped: tables.layout.filter(|_| self.layout.drops_line_end()).map(|it| it.line_end),
            judged: SmallVec::new(),
            guard,
        };
        let offers = rivals.offers(input, start, |rival| conditions.suits_parser(rival));
        let finding = conditions.find_winner(rivals, &offers);
        let is_unfinished =
            |state: &LexerState| finding.is_none() || rivals.dfa.outcome(state.index()).is_none();
        let cut_off = offers.state_at_end.filter(is_unfinished);
        let finding = finding.or_else(|| conditions.find_loser(rivals, input));
        if let Some(state) = cut_off {
            self.note_cut_off(start, state.0);
        }
        finding
    }
}
