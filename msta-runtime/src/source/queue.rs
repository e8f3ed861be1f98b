//! The tokens that have been scanned, and not yet shifted or skipped.

use alloc::collections::VecDeque;

use crate::error::Fault;
use crate::ids::Kind;
use crate::token::{Faults, NotYet, Token};

/// Scans one more token.
pub type ScanFn<'a, V, E> = dyn FnMut(&mut Faults<E>) -> Result<Token<V>, NotYet> + 'a;

pub struct TokenQueue<V, E> {
    pub(super) tokens: VecDeque<Token<V>>,
    pub(super) faults: Faults<E>,
}

impl<V, E> Default for TokenQueue<V, E> {
    fn default() -> Self {
        TokenQueue { tokens: VecDeque::new(), faults: VecDeque::new() }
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

    /// The token `ahead` of the next one, or the end if that comes sooner.
    pub(super) fn peek(
        &mut self,
        ahead: usize,
        scan: &mut ScanFn<V, E>,
    ) -> Result<&Token<V>, NotYet> {
        let has_end = |tokens: &VecDeque<Token<V>>| {
            tokens.back().is_some_and(|token| token.kind == Kind::END)
        };
        while self.tokens.len() <= ahead && !has_end(&self.tokens) {
            self.tokens.push_back(scan(&mut self.faults)?);
        }
        Ok(&self.tokens[ahead.min(self.tokens.len() - 1)])
    }
}
