//! The token source: a machine's reader together with the queue of what it has read.

use super::guard::{Ahead, Answer};
use super::queue::TokenQueue;
use super::upcoming::{Judged, Upcoming};
use crate::action::Frame;
use crate::error::Fault;
use crate::ids::{Code, Kind};
use crate::lookahead::Readings;
use crate::machine::Machine;
use crate::span::Span;
use crate::tables::decision::Decision;
use crate::token::{NotYet, Token};

pub(crate) struct TokenSource<'a, M, V, E> {
    pub(super) machine: &'a mut M,
    pub(super) queue: &'a mut TokenQueue<V, E>,
    /// What the contextual tokens that it scans are judged by.
    pub(super) readings: Option<Readings<'a>>,
}

impl<'a, 't, M: Machine<'t>> TokenSource<'a, M, M::Value, M::Error> {
    /// A source that leaves contextual tokens unjudged.
    #[inline(always)]
    pub fn new(machine: &'a mut M, queue: &'a mut TokenQueue<M::Value, M::Error>) -> Self {
        TokenSource { machine, queue, readings: None }
    }

    /// `readings` start before the first token of the queue.
    #[inline(always)]
    pub fn judged_by(self, readings: Option<Readings<'a>>) -> Self {
        TokenSource { readings, ..self }
    }

    pub(super) fn reborrow(&mut self) -> TokenSource<'_, M, M::Value, M::Error> {
        TokenSource::new(self.machine, self.queue)
    }

    /// The kind and the span of the token `ahead` of the next one, or of the end if that is sooner.
    pub fn peek(&mut self, ahead: usize) -> Result<(Kind, Span), NotYet> {
        while self.queue.lacks(ahead) {
            self.follow_queue(self.queue.tokens.len());
            let (faults, mut judge) =
                self.queue.for_scan(self.machine.tables(), &mut self.readings);
            let token = self.machine.scan_ahead(faults, &mut judge)?;
            self.queue.tokens.push_back(token);
        }
        let token = &self.queue.tokens[ahead.min(self.queue.tokens.len() - 1)];
        Ok((token.kind, token.span))
    }

    /// Tells the readings of the first `count` tokens of the queue.
    #[inline]
    pub(super) fn follow_queue(&mut self, count: usize) {
        if let Some(readings) = &mut self.readings {
            readings.follow(self.queue.tokens.range(readings.length()..count).map(|it| it.kind));
        }
    }

    /// Takes the next token if it has been scanned.
    #[inline(always)]
    pub fn take_queued(&mut self) -> Option<Token<M::Value>> {
        self.queue.tokens.pop_front()
    }

    /// Takes the next token when the queue is empty. Each call gets its own copy of the lexer.
    #[inline(always)]
    pub fn take_fresh(&mut self) -> Result<Token<M::Value>, NotYet> {
        let (faults, mut judge) = self.queue.for_scan(self.machine.tables(), &mut self.readings);
        self.machine.scan(faults, &mut judge)
    }

    /// Makes `token` the next one.
    #[inline]
    pub fn insert(&mut self, token: Token<M::Value>) {
        self.queue.tokens.push_front(token);
    }

    /// Asks the guards of `decision` in turn, and returns the choice of the first that holds.
    pub fn ask_guards(
        &mut self,
        decision: Decision,
        frame: &Frame<M::Error>,
    ) -> Result<Option<Code>, NotYet> {
        for (guard, code) in decision.guards() {
            loop {
                let ahead = Ahead {
                    queue: self.queue,
                    readings: self.readings.as_mut().map(Readings::reborrow),
                    may_recover: self.machine.tables().leaves_tokens_open(),
                };
                match self.machine.guard(guard, frame, ahead)? {
                    Answer::Is(true) => return Ok(Some(code)),
                    Answer::Is(false) => break,
                    Answer::Needs { ahead } => self.peek(ahead)?,
                };
            }
        }
        Ok(None)
    }

    /// Returns the invalid token that replaces one which was taken from the place `ahead`.
    #[cold]
    pub fn invalidate(&mut self, ahead: usize, fault: Fault<M::Error>) -> Token<M::Value> {
        let token = Token::plain(self.machine.tables().invalid(), fault.span);
        self.queue.faults.insert(self.faults_before(ahead), fault);
        token
    }

    /// Returns the fallback of a soft keyword that was taken from the place `ahead`.
    pub fn fall_back(
        &mut self,
        ahead: usize,
        keyword: Token<M::Value>,
        fallback: Kind,
    ) -> Token<M::Value> {
        let (keyword_end, bookmark) = (keyword.span.end, keyword.bookmark);
        let result = self.machine.fall_back(keyword, fallback);
        self.replacement(ahead, keyword_end, result).scanned_from(bookmark)
    }

    /// Returns the token that replaces one which was taken from the place `ahead`, and which ended
    /// at `end`. If an action has lengthened it, the tokens after it are wrong, and are dropped.
    pub(super) fn replacement(
        &mut self,
        ahead: usize,
        end: usize,
        result: Result<Token<M::Value>, Fault<M::Error>>,
    ) -> Token<M::Value> {
        if result.as_ref().map_or_else(|fault| fault.span, |token| token.span).end != end {
            self.drop_from(ahead, end);
        }
        result.unwrap_or_else(|fault| self.invalidate(ahead, fault))
    }

    /// Drops the tokens from the place `ahead` on, which are those from `position` on.
    pub(super) fn drop_from(&mut self, ahead: usize, position: usize) {
        self.queue.faults.truncate(self.faults_before(ahead));
        self.queue.tokens.truncate(ahead);
        self.queue.unsettled.retain(|unsettled| unsettled.span.start < position);
        self.queue.unsettled_lines.retain(|line| line.start < position);
        if let Some(readings) = self.readings.as_mut().filter(|it| it.length() > ahead) {
            readings.restart();
        }
    }

    pub(super) fn faults_before(&self, ahead: usize) -> usize {
        let invalid = self.machine.tables().invalid();
        self.queue.tokens.range(..ahead).filter(|token| token.kind == invalid).count()
    }
}

impl<'t, M: Machine<'t>> Upcoming for TokenSource<'_, M, M::Value, M::Error> {
    fn kind(&mut self, ahead: usize) -> Result<Kind, NotYet> {
        self.peek(ahead).map(|(kind, _)| kind)
    }

    fn is_settled(&self, ahead: usize) -> bool {
        self.queue.unsettled_at(ahead).is_none()
    }

    fn starts_doubtful_line(&self, ahead: usize) -> bool {
        let (lines, token) = (&self.queue.unsettled_lines, self.queue.tokens.get(ahead));
        let found =
            token.and_then(|it| lines.binary_search_by_key(&it.span.start, |line| line.first).ok());
        found.is_some_and(|at| lines[at].rivals.iter().any(|rival| rival.matched.kind.is_none()))
    }

    fn kind_for(
        &mut self,
        ahead: usize,
        takes: &mut dyn FnMut(Kind) -> bool,
    ) -> Result<Judged, NotYet> {
        let kind = self.kind(ahead)?;
        let Some(unsettled) = self.queue.unsettled_at(ahead) else {
            return Ok(Judged::Token(kind));
        };
        Ok(match (unsettled.winner(takes), unsettled.standing) {
            (Some(winner), standing) if standing != Some(winner.lexeme) => {
                winner.matched.kind.map_or(Judged::SkippedText, Judged::Token)
            }
            (None, Some(_)) => Judged::Misread(kind),
            _ => Judged::Token(kind),
        })
    }

    fn queued(&self) -> usize {
        self.queue.tokens.len()
    }

    fn fall_back_at(&mut self, ahead: usize, fallback: Kind) {
        let keyword = self.queue.tokens.remove(ahead).expect("the keyword has been peeked");
        let token = self.fall_back(ahead, keyword, fallback);
        self.queue.tokens.insert(ahead, token);
    }

    fn skip(&mut self) -> Span {
        let token = self.take_queued().expect("the token has been peeked");
        if token.kind == self.machine.tables().invalid() {
            self.queue.faults.pop_front();
        }
        self.machine.skip(token.kind, token.span);
        token.span
    }
}
