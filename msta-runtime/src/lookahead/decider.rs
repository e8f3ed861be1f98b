//! Makes the decisions that one token cannot: by guards, by a trie of lookahead, or under `%la *`
//! by following every choice.
//!
//! A trie merges contexts, so on faulty input it can pick a choice that fails earlier than another
//! would. Each pick is therefore tried on the real stack, over the tokens that were peeked for it.
//! That keeps errors at the first token that cannot continue the input.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::forest::{Forest, Growth, Keyword, Root, unless_soft};
use super::place::Place;
use super::stepper::Stepper;
use super::trails::AtRivals;
use crate::ids::{Code, Kind};
use crate::source::upcoming::Upcoming;
use crate::tables::decision::{Decision, Verdict};
use crate::token::NotYet;

/// Why the parser cannot go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// No choice can take the token that lies this far ahead of the next.
    Rejected {
        ahead: usize,
    },
    Ambiguous,
    TooManyChoices,
    NotYet,
}

impl From<NotYet> for Obstacle {
    fn from(_: NotYet) -> Self {
        Obstacle::NotYet
    }
}

/// What to do if every choice fails at a later token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ErrorAhead {
    Report,
    /// Parse up to that token by one of the choices, so that recovery can start from there.
    WalkUp,
}

/// A decision that the parser has come to.
#[derive(Clone, Copy)]
pub(crate) struct Fork<'a> {
    pub place: Place<'a>,
    pub decision: Decision<'a>,
    /// The choice of the first of its guards that holds.
    pub guarded: Option<Code>,
    /// The number of tokens before it.
    pub shifted: usize,
    pub error_ahead: ErrorAhead,
}

/// An error that lookahead has found before the parser got there.
struct ForeseenError {
    /// The number of tokens before it.
    shifted: usize,
    expected: Vec<Kind>,
}

#[derive(Default)]
pub(crate) struct Decider {
    /// The coming decisions, which a lookahead has made on its way. This keeps nested ones linear.
    foreseen: VecDeque<Code>,
    error: Option<ForeseenError>,
    /// The kinds that have been peeked for the decision in hand, from the next token on.
    string: Vec<Kind>,
}

impl Decider {
    /// Whether it has made no decision in advance.
    pub fn is_idle(&self) -> bool {
        self.foreseen.is_empty()
    }

    /// To be called when the parser leaves the course that a lookahead foresaw.
    pub fn forget(&mut self) {
        self.foreseen.clear();
        self.error = None;
    }

    /// What was expected after `shifted` tokens, if lookahead found an error there.
    pub fn take_expected(&mut self, shifted: usize) -> Option<Vec<Kind>> {
        self.error.take_if(|error| error.shifted == shifted).map(|error| error.expected)
    }

    /// Returns the action to go on with.
    pub fn decide(
        &mut self,
        fork: Fork,
        stepper: &mut Stepper,
        tokens: &mut dyn Upcoming,
    ) -> Result<Code, Obstacle> {
        let Fork { place, decision, .. } = fork;
        if let Some(code) = self.guarded_or_foreseen(fork) {
            return Ok(code);
        }
        self.string.clear();
        self.string.push(tokens.kind(0)?);
        let mut peeking = Ok(());
        let verdict = decision.walk(|ahead| {
            let kind = tokens.kind(ahead).map_err(|not_yet| peeking = Err(not_yet)).ok()?;
            self.string.push(kind);
            unless_soft(place.tables, kind)
        });
        peeking?;
        match verdict {
            Verdict::Take(code)
                if code == Code::REJECT
                    || self.string.len() == 1
                    || stepper.leads_on(place, code, &self.string) =>
            {
                Ok(code)
            }
            _ => self.follow(fork, &mut stepper.forest, tokens),
        }
    }

    /// The choice of the first guard that holds, or else the one that was made in advance.
    ///
    /// Lookahead cannot ask the guards of later decisions, so it may have counted on one that now
    /// refuses. The decisions that it foresaw are then void.
    fn guarded_or_foreseen(&mut self, Fork { decision, guarded, .. }: Fork) -> Option<Code> {
        let Some(foreseen) = self.foreseen.pop_front() else { return guarded };
        let still_holds = match guarded {
            Some(code) => code == foreseen,
            None => decision.guards().all(|(_, code)| code != foreseen),
        };
        if still_holds {
            return Some(foreseen);
        }
        self.foreseen.clear();
        guarded
    }

    /// Follows every choice until one is left, and until it has taken all that was peeked on the
    /// way.
    fn follow(
        &mut self,
        fork: Fork,
        forest: &mut Forest,
        tokens: &mut dyn Upcoming,
    ) -> Result<Code, Obstacle> {
        let Fork { place, decision, .. } = fork;
        forest.plant(place, Root::AtDecision);
        let mut peeked = 0;
        for ahead in 0.. {
            match grow_over(forest, place, tokens, ahead, &mut peeked)? {
                Growth::Overgrown => return Err(Obstacle::TooManyChoices),
                Growth::Alive if forest.is_single() && ahead >= peeked => break,
                Growth::Alive if tokens.kind(ahead)? == Kind::END => break,
                Growth::Alive => {}
                _ => return self.run_into_error(fork, forest, tokens, ahead),
            }
        }
        let rivals = forest.decisions(&mut self.foreseen, AtRivals::Stop);
        if let Some(code) = self.foreseen.pop_front() {
            return Ok(code);
        }
        // The input has several readings. The conflicts of a trie have been accepted, with the
        // shift to win, and so have those of a scanner. Only `%la *` in a parser makes this an
        // error.
        let shift = Some(decision.shift()).filter(|shift| rivals.contains(shift));
        let winner = match decision.is_unbounded() {
            false => shift.or(rivals.first().copied()),
            true => shift.filter(|&code| {
                place.tables.terminals.prefer_longer_match() && code != Code::ACCEPT
            }),
        };
        winner.ok_or(Obstacle::Ambiguous)
    }

    /// All choices died at the token `ahead`. The error may lie further on, because a trie can
    /// refuse a choice for a later token.
    #[cold]
    fn run_into_error(
        &mut self,
        fork: Fork,
        forest: &mut Forest,
        tokens: &mut dyn Upcoming,
        mut ahead: usize,
    ) -> Result<Code, Obstacle> {
        let place = fork.place;
        let mut takes = |string: &[Kind], last| forest.takes(place, Root::AtDecision, string, last);
        let mut string = (0..=ahead).map(|at| tokens.kind(at)).collect::<Result<Vec<_>, _>>()?;
        while string[ahead] != Kind::END && takes(&string, Keyword::OrFallback) {
            ahead += 1;
            string.push(tokens.kind(ahead)?);
        }
        let rejected = Obstacle::Rejected { ahead };
        if ahead == 0 {
            return Err(rejected);
        }
        let found = string[ahead];
        let expected = place.tables.input_kinds().filter(|&kind| {
            string[ahead] = kind;
            takes(&string, Keyword::Itself)
        });
        // An earlier decision that found the same error had more choices open, and knows better.
        let shifted = fork.shifted + ahead;
        if self.error.as_ref().is_none_or(|error| error.shifted != shifted) {
            self.error = Some(ForeseenError { shifted, expected: expected.collect() });
        }
        if fork.error_ahead == ErrorAhead::Report || !takes(&string[..ahead], Keyword::OrFallback) {
            return Err(rejected);
        }
        forest.decisions(&mut self.foreseen, AtRivals::TakeFirst);
        // A choice that lost an accepted conflict may take the offending token, and a parser that
        // walked up to it would then miss the error. For a scanner that is right: the longer match
        // wins only where there is one.
        let mut growth = forest.grow(place, found, Keyword::OrFallback, &mut |_| None);
        if let Growth::FallsBack(fallback) = growth {
            growth = forest.grow(place, fallback, Keyword::Itself, &mut |_| None);
        }
        if growth != Growth::Dead && !place.tables.terminals.prefer_longer_match() {
            self.foreseen.clear();
            return Err(rejected);
        }
        self.foreseen.pop_front().ok_or(Obstacle::Rejected { ahead: 0 })
    }
}

/// Moves the forest over the token `ahead`, or over its fallback. `peeked` is raised to the
/// furthest token that a trie looks at.
fn grow_over(
    forest: &mut Forest,
    place: Place,
    tokens: &mut dyn Upcoming,
    ahead: usize,
    peeked: &mut usize,
) -> Result<Growth, NotYet> {
    let (mut kind, mut keyword) =
        (tokens.kind(ahead)?, forest.keyword_at(ahead, Keyword::OrFallback));
    loop {
        let mut peeking = Ok(());
        let growth = forest.grow(place, kind, keyword, &mut |further| {
            *peeked = (*peeked).max(ahead + further);
            tokens.kind(ahead + further).map_err(|not_yet| peeking = Err(not_yet)).ok()
        });
        peeking?;
        let Growth::FallsBack(fallback) = growth else { return Ok(growth) };
        (kind, keyword) = (fallback, Keyword::Itself);
        // Where the token ends has to be known before the next one can be looked at.
        if place.tables.fallbacks_may_grow {
            tokens.fall_back_at(ahead, fallback);
            kind = tokens.kind(ahead)?;
        }
    }
}
