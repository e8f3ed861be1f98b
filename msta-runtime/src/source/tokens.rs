//! The token source: a machine's reader together with the queue of what it has read.

use super::queue::TokenQueue;
use super::upcoming::Upcoming;
use crate::action::Frame;
use crate::error::Fault;
use crate::ids::{Code, Kind};
use crate::machine::Machine;
use crate::span::Span;
use crate::tables::decision::Decision;
use crate::token::{NotYet, Token};

pub(crate) struct TokenSource<'a, M, V, E> {
    machine: &'a mut M,
    queue: &'a mut TokenQueue<V, E>,
}

impl<'a, 't, M: Machine<'t>> TokenSource<'a, M, M::Value, M::Error> {
    #[inline(always)]
    pub fn new(machine: &'a mut M, queue: &'a mut TokenQueue<M::Value, M::Error>) -> Self {
        TokenSource { machine, queue }
    }

    /// The kind and the span of the token `ahead` of the next one.
    pub fn peek(&mut self, ahead: usize) -> Result<(Kind, Span), NotYet> {
        let token = self.queue.peek(ahead, &mut |faults| self.machine.scan_ahead(faults))?;
        Ok((token.kind, token.span))
    }

    /// Takes the next token if it has been scanned.
    #[inline(always)]
    pub fn take_queued(&mut self) -> Option<Token<M::Value>> {
        self.queue.tokens.pop_front()
    }

    /// Takes the next token when the queue is empty. Each call gets its own copy of the lexer.
    #[inline(always)]
    pub fn take_fresh(&mut self) -> Result<Token<M::Value>, NotYet> {
        self.machine.scan(&mut self.queue.faults)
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
            if self.machine.guard(guard, frame, self.queue)? {
                return Ok(Some(code));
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
    ///
    /// If the fallback's action lengthens it, the tokens that were scanned beyond the keyword are
    /// wrong, and are dropped.
    pub fn fall_back(
        &mut self,
        ahead: usize,
        keyword: Token<M::Value>,
        fallback: Kind,
    ) -> Token<M::Value> {
        let keyword_end = keyword.span.end;
        let result = self.machine.fall_back(keyword, fallback);
        if result.as_ref().map_or_else(|fault| fault.span, |token| token.span).end != keyword_end {
            self.queue.faults.truncate(self.faults_before(ahead));
            self.queue.tokens.truncate(ahead);
        }
        result.unwrap_or_else(|fault| self.invalidate(ahead, fault))
    }

    fn faults_before(&self, ahead: usize) -> usize {
        let invalid = self.machine.tables().invalid();
        self.queue.tokens.range(..ahead).filter(|token| token.kind == invalid).count()
    }
}

impl<'t, M: Machine<'t>> Upcoming for TokenSource<'_, M, M::Value, M::Error> {
    fn kind(&mut self, ahead: usize) -> Result<Kind, NotYet> {
        self.peek(ahead).map(|(kind, _)| kind)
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
