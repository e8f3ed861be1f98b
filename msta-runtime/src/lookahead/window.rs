//! The tokens that have been scanned and not yet shifted. Each is scanned once, and keeps its value
//! and span.

use alloc::collections::VecDeque;

use crate::machine::{Faults, Token};
use crate::tables::{END, Kind};

pub struct Window<V, E> {
    pub(super) tokens: VecDeque<Token<V>>,
    pub(crate) faults: Faults<E>,
    /// Whether the parser had looked at the first token, as yacc's `yychar`, when it last stopped.
    pub(crate) is_read: bool,
}

impl<V, E> Default for Window<V, E> {
    fn default() -> Self {
        Window { tokens: VecDeque::new(), faults: VecDeque::new(), is_read: false }
    }
}

impl<V, E> Window<V, E> {
    pub(crate) fn front(&self) -> Option<&Token<V>> {
        self.tokens.front()
    }

    #[inline(always)]
    pub(crate) fn take(&mut self) -> Option<Token<V>> {
        self.tokens.pop_front()
    }

    #[inline]
    pub(crate) fn put_back(&mut self, token: Token<V>) {
        self.tokens.push_front(token);
    }

    /// The token `ahead` of the first, or the end if that comes sooner.
    pub(crate) fn peek(
        &mut self,
        ahead: usize,
        scan: &mut dyn FnMut(&mut Faults<E>) -> Token<V>,
    ) -> &Token<V> {
        while self.tokens.len() <= ahead && self.tokens.back().is_none_or(|token| token.kind != END)
        {
            self.tokens.push_back(scan(&mut self.faults));
        }
        &self.tokens[ahead.min(self.tokens.len() - 1)]
    }

    /// Takes the first token, which is there, for it to be dropped.
    pub(crate) fn skip(&mut self, invalid: Kind) -> Token<V> {
        let token = self.tokens.pop_front().expect("the token has been peeked");
        if token.kind == invalid {
            self.faults.pop_front();
        }
        token
    }
}
