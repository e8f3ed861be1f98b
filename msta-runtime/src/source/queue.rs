//! The tokens that have been scanned, and not yet shifted or skipped.

use alloc::collections::VecDeque;

use super::judge::{Judge, Unsettled, UnsettledLine};
use crate::error::Fault;
use crate::ids::Kind;
use crate::lookahead::Readings;
use crate::tables::Tables;
use crate::token::{Faults, Token};

pub struct TokenQueue<V, E> {
    pub(super) tokens: VecDeque<Token<V>>,
    pub(super) faults: Faults<E>,
    /// In the order of the input. Some may belong to tokens that have gone.
    pub(super) unsettled: VecDeque<Unsettled>,
    pub(super) unsettled_lines: VecDeque<UnsettledLine>,
}

impl<V, E> Default for TokenQueue<V, E> {
    fn default() -> Self {
        TokenQueue {
            tokens: VecDeque::new(),
            faults: VecDeque::new(),
            unsettled: VecDeque::new(),
            unsettled_lines: VecDeque::new(),
        }
    }
}

impl<V, E> TokenQueue<V, E> {
    /// The next token, if it has been scanned.
    #[inline]
    pub(crate) fn front(&self) -> Option<&Token<V>> {
        self.tokens.front()
    }

    /// Why the first invalid token in the queue is invalid.
    pub(crate) fn first_fault(&mut self) -> Option<&mut Fault<E>> {
        self.faults.front_mut()
    }

    /// What a scan needs, apart from the machine.
    #[inline(always)]
    pub(super) fn for_scan<'a>(
        &'a mut self,
        tables: &Tables,
        readings: &'a mut Option<Readings>,
    ) -> (&'a mut Faults<E>, Judge<'a>) {
        let judge = Judge {
            readings: readings.as_mut().map(Readings::reborrow),
            unsettled: tables.leaves_tokens_open().then_some(&mut self.unsettled),
            unsettled_lines: (tables.leaves_tokens_open() && tables.layout.is_some())
                .then_some(&mut self.unsettled_lines),
            is_next: self.tokens.is_empty(),
            ..Judge::default()
        };
        (&mut self.faults, judge)
    }

    /// Whether more has to be scanned to see the token `ahead` of the next one.
    pub(super) fn lacks(&self, ahead: usize) -> bool {
        self.tokens.len() <= ahead && self.tokens.back().is_none_or(|last| last.kind != Kind::END)
    }

    /// What is still open about the token `ahead` of the next one.
    pub(super) fn unsettled_at(&self, ahead: usize) -> Option<&Unsettled> {
        // A dedent is empty, and starts where the token after it does.
        let span = self.tokens.get(ahead).map(|token| token.span).filter(|it| it.start < it.end)?;
        let index = self.unsettled.binary_search_by_key(&span.start, |it| it.span.start).ok()?;
        self.unsettled.get(index)
    }

    pub(super) fn forget_unsettled_before(&mut self, ahead: usize) {
        let start = self.tokens[ahead].span.start;
        self.unsettled.drain(..self.unsettled.partition_point(|it| it.span.start < start));
        self.unsettled_lines.drain(..self.unsettled_lines.partition_point(|it| it.first < start));
    }
}
