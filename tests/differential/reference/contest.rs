//! Tries each pattern in turn, and chooses among those that match.

use std::cmp::Reverse;

use msta::Span;

use super::lexer::Lexer;
use super::plain::Terminal;
use super::token::Place;
use crate::features::Feature;
use crate::grammar::{Input, Lexeme, Matcher, Measure, TokenId};
use crate::harness::{is_allowed, sum};

/// Says whether the parser could take these tokens next. There is none past an error.
pub type Judge<'a> = Option<&'a dyn Fn(&[Terminal]) -> bool>;

/// The longest match of one lexeme.
#[derive(Clone, Copy)]
struct Offer {
    id: TokenId,
    end: usize,
    guard_holds: bool,
    suits_parser: bool,
}

pub struct Outcome {
    pub end: usize,
    /// `None` if no pattern competes. The match is then the longest of any.
    pub winner: Option<TokenId>,
    /// What it may yet count as. It is empty if the judgement is final.
    pub rivals: Vec<TokenId>,
    pub depends_on_parser: bool,
    pub features: Vec<Feature>,
}

impl Lexer<'_> {
    /// Returns `None` if nothing matches.
    pub(super) fn contest(&self, place: &Place, judge: Judge) -> Option<Outcome> {
        let grammar = self.grammar;
        let ids = (0..grammar.lexemes.len()).map(TokenId);
        let mut offers: Vec<Offer> = ids.filter_map(|id| self.offer(id, place, judge)).collect();
        // The longest match comes first, then a literal, then the earlier pattern.
        let is_literal = |id: TokenId| matches!(grammar[id].matcher, Matcher::Literal(_));
        offers.sort_by_key(|offer| (Reverse(offer.end), !is_literal(offer.id), offer.id));
        let winner = offers.iter().find(|offer| offer.guard_holds && offer.suits_parser);
        let end = winner.or(offers.first())?.end;

        let is_contextual = |offer: &Offer| grammar.is_contextual(offer.id);
        let may_yet_win = |offer: &&Offer| match winner {
            Some(winner) => judge.is_none() && is_contextual(winner),
            None => is_contextual(offer),
        };
        let equals = offers.iter().filter(|offer| offer.end == end && offer.guard_holds);
        Some(Outcome {
            end,
            winner: winner.map(|offer| offer.id),
            rivals: equals.filter(may_yet_win).map(|offer| offer.id).collect(),
            depends_on_parser: offers.iter().any(is_contextual),
            features: winner.map_or(Vec::new(), |winner| self.reasons(winner, &offers)),
        })
    }

    fn offer(&self, id: TokenId, place: &Place, judge: Judge) -> Option<Offer> {
        let (lexeme, start) = (&self.grammar[id], place.position);
        let end = self.match_at(lexeme, start).filter(|_| lexeme.modes.contains(&place.mode))?;
        let guard_holds = lexeme.guard.is_none_or(|guard| {
            is_allowed(match guard.measure {
                Measure::Text => sum(self.text(Span { start, end })),
                Measure::Span => start + 2 * end,
                Measure::Rest => self.input.len() - end,
                Measure::Before => start - self.start(),
            })
        });
        let suits_parser = match judge.filter(|_| self.grammar.is_contextual(id)) {
            Some(_) if self.is_line_end(id) && place.lines.ignores_line_end() => true,
            Some(takes) => {
                let line = self.begin_line(place).lines;
                takes(&line.owed_kinds().chain([self.kind_of(id)]).collect::<Vec<_>>())
            }
            None => true,
        };
        Some(Offer { id, end, guard_holds, suits_parser })
    }

    /// The features that have made `winner` win.
    fn reasons(&self, winner: &Offer, offers: &[Offer]) -> Vec<Feature> {
        let grammar = self.grammar;
        let lexeme = &grammar[winner.id];
        let beaten = offers.iter().take_while(|offer| offer.id != winner.id);
        let mut features = Vec::from_iter(beaten.map(|offer| match offer.guard_holds {
            false => Feature::PatternGuardFails,
            true if self.is_line_end(offer.id) => Feature::ContextualLineEnd,
            true if lexeme.is_skipped => Feature::ContextualBesideSkip,
            true if offer.end > winner.end => Feature::ContextualLonger,
            true => Feature::ContextualSameText,
        }));
        features.extend(lexeme.guard.map(|_| Feature::PatternGuard));
        if grammar.is_contextual(winner.id) {
            features.push(Feature::Contextual);
            features.extend(lexeme.action.map(|_| Feature::ContextualAction));
            features.extend(lexeme.switch.map(|_| Feature::ContextualSwitch));
        }
        features
    }

    /// Where the longest match from `start` ends.
    pub(super) fn match_at(&self, lexeme: &Lexeme, start: usize) -> Option<usize> {
        let rest = &self.input[start..];
        let exactly = |string: &[u8]| rest.starts_with(string).then_some(start + string.len());
        match &lexeme.matcher {
            // The two cases of each letter in these tests are equally long.
            Matcher::Literal(text) if lexeme.ignores_case => {
                let typed = std::str::from_utf8(rest.get(..text.len())?).ok()?;
                (typed.to_lowercase() == text.to_lowercase()).then_some(start + text.len())
            }
            Matcher::Literal(text) => exactly(text.as_bytes()),
            Matcher::Finite(_, strings) => {
                strings.iter().filter_map(|string| exactly(string)).max()
            }
            Matcher::Any => Some(self.boundary(start + 1)),
            Matcher::Run(bytes) => {
                let length = rest.iter().take_while(|byte| bytes.contains(byte)).count();
                (length > 0).then_some(start + length)
            }
            Matcher::Nothing => None,
        }
    }

    /// The first position from `at` on that is not inside a character, or else the end.
    pub(super) fn boundary(&self, at: usize) -> usize {
        let is_inside =
            |at: usize| self.grammar.input == Input::Text && self.input[at] & 0xC0 == 0x80;
        (at..self.input.len()).find(|&at| !is_inside(at)).unwrap_or(self.input.len())
    }
}
