//! The `yy` of a guard.
//!
//! A guard gets it by shared reference, so that it can hold on to one token while it peeks at a
//! later one. The tokens that it scans must therefore not move. They go into blocks of fixed size,
//! and join the queue when the guard has returned.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::cell::{Cell, OnceCell, RefCell};

use super::judge::Judge;
use super::queue::TokenQueue;
use crate::ids::Kind;
use crate::input::Slice;
use crate::lookahead::Readings;
use crate::span::Span;
use crate::token::{Faults, Held, NotYet, Token};

/// What `yy.peek` returns and `token!` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Peeked(pub u16);

/// Scans one more token.
pub type ScanFn<'a, V, E> = dyn FnMut(&mut Faults<E>, &mut Judge) -> Result<Token<V>, NotYet> + 'a;

/// The part of the token source that a guard is lent.
pub struct Ahead<'a, V, E> {
    pub(super) queue: &'a mut TokenQueue<V, E>,
    pub(super) readings: Option<Readings<'a>>,
    /// Whether recovery may come back to a token that is scanned past an error.
    pub(super) may_recover: bool,
}

/// What comes of running a guard.
pub enum Answer {
    Is(bool),
    /// The guard is to run again once the token this far ahead of the next has been scanned.
    Needs {
        ahead: usize,
    },
}

/// Enough for any number of tokens that fits in memory.
const BLOCKS: usize = 40;

/// Block `b` has room for `2^b` tokens.
type Blocks<V> = [OnceCell<Box<[OnceCell<Token<V>>]>>; BLOCKS];

/// The input, and the spelling of each kind of token that a repair may have inserted.
pub type Texts<'input, I> = (&'input I, &'input [&'input I]);

pub struct Peek<'p, 'input, I: ?Sized, V> {
    texts: Texts<'input, I>,
    known: &'p VecDeque<Token<V>>,
    blocks: &'p Blocks<V>,
    /// The number of tokens in `blocks`.
    scanned: &'p Cell<usize>,
    /// Scans one more token, or gives `None` if that cannot be done now. It is told how far ahead
    /// the guard wants to see.
    scan: RefCell<&'p mut dyn FnMut(usize) -> Option<Token<V>>>,
}

impl<'p, I: ?Sized, V> Peek<'p, '_, I, V> {
    fn slot(&self, index: usize) -> &'p OnceCell<Token<V>> {
        let block = (index + 1).ilog2();
        let slots = self.blocks[block as usize]
            .get_or_init(|| (0..1_usize << block).map(|_| OnceCell::new()).collect());
        &slots[index + 1 - (1 << block)]
    }

    fn stored(&self, index: usize) -> Option<&'p Token<V>> {
        self.known.get(index).or_else(|| self.slot(index - self.known.len()).get())
    }

    /// `None` past the end.
    fn token(&self, ahead: usize) -> Option<&'p Token<V>> {
        loop {
            let count = self.known.len() + self.scanned.get();
            if ahead < count {
                return self.stored(ahead);
            }
            self.stored(count - 1).filter(|last| last.kind != Kind::END)?;
            let token = (self.scan.borrow_mut())(ahead)?;
            self.slot(self.scanned.replace(self.scanned.get() + 1)).get_or_init(|| token);
        }
    }

    /// The token `ahead` of the next one, to compare or match with `token!(…)`.
    pub fn peek(&self, ahead: usize) -> Peeked {
        Peeked(self.token(ahead).map_or(Kind::END, |token| token.kind).0)
    }
}

impl<'input, I: Slice + ?Sized, V> Peek<'_, 'input, I, V> {
    /// The text of the token `ahead` of the next one. It is empty at the end.
    pub fn peek_text(&self, ahead: usize) -> &'input I {
        let (input, spellings) = self.texts;
        match self.token(ahead) {
            Some(token) if token.is_inserted => spellings[token.kind.index()],
            token => input.cut(token.map_or(Span::default(), |token| token.span)),
        }
    }
}

impl<'p, T> Peek<'p, '_, (), Held<T>> {
    /// The token `ahead` of the next one. There is none at the end, nor for an error of the lexer.
    pub fn peek_token(&self, ahead: usize) -> Option<&'p T> {
        Some(&self.token(ahead)?.value.as_ref()?.token)
    }
}

/// Scans one more token for a guard, if it can. It is told how far ahead the guard wants to see,
/// and which tokens were in the queue.
type MoreFn<'a, V> = dyn FnMut(usize, &VecDeque<Token<V>>) -> Option<Token<V>> + 'a;

fn run<'input, I: ?Sized, V>(
    tokens: &mut VecDeque<Token<V>>,
    texts: Texts<'input, I>,
    scan: &mut MoreFn<V>,
    guard: impl FnOnce(&Peek<'_, 'input, I, V>) -> bool,
) -> bool {
    let (mut blocks, scanned): (Blocks<V>, _) = ([const { OnceCell::new() }; BLOCKS], Cell::new(0));
    let holds = guard(&Peek {
        texts,
        known: tokens,
        blocks: &blocks,
        scanned: &scanned,
        scan: RefCell::new(&mut |ahead| scan(ahead, tokens)),
    });
    for block in blocks.iter_mut().map_while(OnceCell::take) {
        tokens.extend(block.into_iter().filter_map(OnceCell::into_inner));
    }
    holds
}

/// Runs a guard that scans tokens as it asks for them.
pub fn with_peek<'input, I: ?Sized, V, E>(
    ahead: Ahead<'_, V, E>,
    texts: Texts<'input, I>,
    scan: &mut ScanFn<V, E>,
    guard: impl FnOnce(&Peek<'_, 'input, I, V>) -> bool,
) -> Result<Answer, NotYet> {
    let Ahead { queue, mut readings, may_recover } = ahead;
    let TokenQueue { tokens, faults, unsettled, unsettled_lines } = queue;
    let mut waits = None;
    let mut scan = |_, known: &VecDeque<Token<V>>| {
        if let Some(readings) = &mut readings {
            let followed = readings.length().min(known.len());
            readings.follow(known.range(followed..).map(|token| token.kind));
        }
        let mut judge = Judge {
            readings: readings.as_mut().map(Readings::reborrow),
            unsettled: may_recover.then_some(&mut *unsettled),
            unsettled_lines: may_recover.then_some(&mut *unsettled_lines),
            ..Judge::default()
        };
        let token = scan(faults, &mut judge).map_err(|not_yet| waits = Some(not_yet)).ok()?;
        if let Some(readings) = &mut readings {
            readings.follow([token.kind].into_iter());
        }
        Some(token)
    };
    let holds = run(tokens, texts, &mut scan, guard);
    waits.map_or(Ok(Answer::Is(holds)), Err)
}

/// Runs a guard during which nothing can be scanned, because the lexer needs the user's struct as
/// the guard does.
///
/// Beyond the queue, the guard sees the end of the input. If it looked there, its answer is thrown
/// away, and it runs again when more has been scanned.
pub fn without_scanning<'input, I: ?Sized, V, E>(
    ahead: Ahead<'_, V, E>,
    texts: Texts<'input, I>,
    guard: impl FnOnce(&Peek<'_, 'input, I, V>) -> bool,
) -> Answer {
    /// Beyond this many tokens, half as many again are scanned each time, which keeps a long look
    /// linear.
    const EXACT: usize = 16;
    let mut wanted = None;
    let mut note = |ahead: usize, _: &VecDeque<Token<V>>| {
        wanted = wanted.or(Some(ahead));
        None
    };
    let holds = run(&mut ahead.queue.tokens, texts, &mut note, guard);
    match wanted {
        None => Answer::Is(holds),
        Some(ahead @ ..EXACT) => Answer::Needs { ahead },
        Some(ahead) => Answer::Needs { ahead: ahead.saturating_add(ahead / 2) },
    }
}
