//! Follows the lexer's modes through the tokens of a sentence, so that `msta try` refuses a token
//! where the generated lexer could not make it.
//!
//! A sentence names tokens, and need not have the skipped text between them. Where that text could
//! have changed the mode, the mode is not known from there on, and every token is allowed.

use std::collections::HashSet;

use msta_core::ast::Switch;
use msta_core::grammar::TokenId;
use msta_core::pipeline::Compiled;
use msta_core::semantics::{Lexeme, Mode, Semantics};

const INITIAL: usize = 0;

pub(super) struct Modes<'c> {
    semantics: &'c Semantics,
    all: &'c [Mode],
    /// The line end of `%indent`, which the end of the input supplies in any mode.
    line_end: Option<TokenId>,
    /// `None` if it is not known.
    current: Option<usize>,
    pushed: Vec<Push>,
}

struct Push {
    /// The mode to return to.
    outer: usize,
    /// The index of the token that pushed.
    opener: usize,
}

/// Where skipped text can lead from the current mode.
#[derive(Default)]
struct Reach {
    modes: Vec<usize>,
    /// Whether it can pop a mode that it has not pushed.
    gets_out: bool,
}

impl<'c> Modes<'c> {
    pub fn new(Compiled { grammar, semantics, .. }: &'c Compiled) -> Self {
        Modes {
            semantics,
            all: &semantics.modes,
            line_end: grammar.layout.map(|layout| layout.line_end),
            current: (semantics.modes.len() > 1).then_some(INITIAL),
            pushed: Vec::new(),
        }
    }

    pub fn current(&self) -> Option<usize> {
        self.current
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
        self.current.is_none()
            || self.line_end == Some(token)
            || self.reach().modes.iter().any(|&mode| self.has(mode, token))
            || self.names_with(token).is_empty()
    }

    fn reach(&self) -> Reach {
        let mut reach = Reach::default();
        // Each mode, with whether skipped text has pushed on the way to it.
        let mut pending: Vec<(usize, bool)> = self.current.iter().map(|&it| (it, false)).collect();
        let mut seen = HashSet::new();
        while let Some((mode, is_inner)) = pending.pop() {
            if !seen.insert((mode, is_inner)) {
                continue;
            }
            reach.modes.push(mode);
            for switch in self.lexemes_of(mode, None).filter_map(|lexeme| lexeme.switch) {
                match switch {
                    Switch::Push(inner) => pending.push((inner.index(), true)),
                    Switch::Begin(next) => pending.push((next.index(), is_inner)),
                    Switch::Pop if is_inner || reach.gets_out => {}
                    Switch::Pop => {
                        reach.gets_out = true;
                        let open = self.pushed.iter().map(|push| push.outer).chain([INITIAL]);
                        pending.extend(open.map(|outer| (outer, false)));
                    }
                }
            }
        }
        reach
    }

    /// Passes the token with the index `at`. `matched` is the lexeme that its word matches here.
    pub fn take(&mut self, token: TokenId, matched: Option<&Lexeme>, at: usize) {
        let Some(mode) = self.current.filter(|_| !self.names_with(token).is_empty()) else {
            return;
        };
        let switches_in = |mode| self.lexemes_of(mode, Some(token)).map(|lexeme| lexeme.switch);
        let mut switches: Vec<_> = match matched.filter(|lexeme| lexeme.token == Some(token)) {
            Some(lexeme) if self.has(mode, token) => vec![lexeme.switch],
            _ => switches_in(mode).collect(),
        };
        switches.dedup();
        // Skipped text may have led to another mode that shares the token.
        let others = self.reach().modes.into_iter().filter(|&other| other != mode);
        let elsewhere: Vec<_> = others.flat_map(switches_in).collect();
        self.current = match (&switches[..], &elsewhere[..]) {
            ([None], others) if others.iter().all(Option::is_none) => Some(mode),
            ([Some(Switch::Begin(next))], []) => Some(next.index()),
            ([Some(Switch::Pop)], []) => Some(self.pushed.pop().map_or(INITIAL, |push| push.outer)),
            ([Some(Switch::Push(inner))], []) => {
                self.pushed.push(Push { outer: mode, opener: at });
                Some(inner.index())
            }
            _ => None,
        };
    }

    /// Passes skipped text that was written out.
    pub fn skip(&mut self, lexeme: &Lexeme) {
        self.current = match lexeme.switch {
            None => self.current,
            Some(Switch::Begin(next)) => self.current.and(Some(next.index())),
            Some(Switch::Push(_) | Switch::Pop) => None,
        };
    }

    /// The index of the token whose mode is still open at the end.
    pub fn unclosed(&self) -> Option<usize> {
        let innermost = self.current.and(self.pushed.last())?;
        (!self.reach().gets_out).then_some(innermost.opener)
    }
}
