//! Follows the lexer's modes through the tokens of a sentence, so that `msta try` refuses a token
//! where the generated lexer could not make it.
//!
//! A sentence names tokens, and need not have the skipped text between them. Where that text could
//! have changed the mode, the mode is not known from there on, and every token is allowed.

use msta_core::ast::Switch;
use msta_core::grammar::TokenId;
use msta_core::pipeline::Compiled;
use msta_core::semantics::{Lexeme, Mode, Semantics};

const INITIAL: usize = 0;

pub(super) struct Modes<'c> {
    semantics: &'c Semantics,
    all: &'c [Mode],
    /// The modes that are open above the initial one, if they are known.
    pushed: Option<Vec<Push>>,
}

struct Push {
    mode: usize,
    /// The index of the token that pushed it.
    opener: usize,
}

impl<'c> Modes<'c> {
    pub fn new(compiled: &'c Compiled) -> Self {
        let all = &compiled.semantics.modes;
        Modes { semantics: &compiled.semantics, all, pushed: (all.len() > 1).then(Vec::new) }
    }

    pub fn current(&self) -> Option<usize> {
        Some(self.pushed.as_ref()?.last().map_or(INITIAL, |push| push.mode))
    }

    /// Every mode, in the order in which to try its patterns.
    pub fn current_first(&self) -> impl Iterator<Item = usize> + use<> {
        self.current().into_iter().chain(0..self.all.len())
    }

    fn lexemes_of(&self, mode: usize, token: Option<TokenId>) -> impl Iterator<Item = &'c Lexeme> {
        self.semantics.lexemes_of(&self.all[mode]).filter(move |lexeme| lexeme.token == token)
    }

    fn has(&self, mode: usize, token: TokenId) -> bool {
        self.lexemes_of(mode, Some(token)).next().is_some()
    }

    pub fn names_with(&self, token: TokenId) -> Vec<&'c str> {
        let modes = (0..self.all.len()).filter(|&mode| self.has(mode, token));
        modes.map(|mode| self.all[mode].name.as_str()).collect()
    }

    /// Whether `token` can be scanned here, perhaps after skipped text. One that has no pattern in
    /// any mode is left to the parser.
    pub fn allows(&self, token: TokenId) -> bool {
        let Some(pushed) = &self.pushed else { return true };
        let mut reached: Vec<usize> = self.current().into_iter().collect();
        // Skipped text that pops may uncover any mode that is open.
        if self.can_skip_out() {
            reached.extend(pushed.iter().map(|push| push.mode).chain([INITIAL]));
        }
        let mut next = 0;
        while let Some(&mode) = reached.get(next) {
            for lexeme in self.lexemes_of(mode, None) {
                if let Some(Switch::Push(inner)) = lexeme.switch
                    && !reached.contains(&inner.index())
                {
                    reached.push(inner.index());
                }
            }
            next += 1;
        }
        reached.iter().any(|&mode| self.has(mode, token)) || self.names_with(token).is_empty()
    }

    fn can_skip_out(&self) -> bool {
        let pops = |lexeme: &Lexeme| matches!(lexeme.switch, Some(Switch::Pop));
        self.current().is_some_and(|mode| self.lexemes_of(mode, None).any(pops))
    }

    /// Passes the token with the index `at`. `matched` is the lexeme that its word matches here.
    pub fn take(&mut self, token: TokenId, matched: Option<&Lexeme>, at: usize) {
        let Some(mode) = self.current() else { return };
        let mut switches: Vec<_> = match matched.filter(|lexeme| lexeme.token == Some(token)) {
            Some(lexeme) => vec![lexeme.switch],
            None => self.lexemes_of(mode, Some(token)).map(|lexeme| lexeme.switch).collect(),
        };
        switches.dedup();
        match (&switches[..], &mut self.pushed) {
            ([None], _) => {}
            ([Some(Switch::Pop)], Some(pushed)) => drop(pushed.pop()),
            ([Some(Switch::Push(inner))], Some(pushed)) => {
                pushed.push(Push { mode: inner.index(), opener: at })
            }
            _ => self.pushed = None,
        }
    }

    /// Passes skipped text that was written out.
    pub fn skip(&mut self, lexeme: &Lexeme) {
        if lexeme.switch.is_some() {
            self.pushed = None;
        }
    }

    /// The index of the token whose mode is still open at the end.
    pub fn unclosed(&self) -> Option<usize> {
        let innermost = self.pushed.as_ref()?.last()?;
        (!self.can_skip_out()).then_some(innermost.opener)
    }
}
