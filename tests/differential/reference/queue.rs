//! The tokens that have been scanned and not yet taken.
//!
//! A contextual token is judged when it is scanned, so it matters when that was. This module says
//! what a guard's peek adds to the queue, what becomes of the queue when the parser has found a way
//! on from an error, and what the queue can hold when an action changes the parser's course.

use super::automaton::StateId;
use super::contest::Judge;
use super::plain::Terminal;
use super::readings::{Reader, Reading, Stretch};
use super::token::{Place, Token, Unsettled};
use crate::features::{Feature, Features};
use crate::grammar::{Lookahead, TokenId};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Queue {
    pub tokens: Vec<Token>,
    /// Where scanning goes on.
    pub rest: Place,
}

/// The parser at one token.
pub struct Step {
    /// With a soft keyword settled.
    pub token: Token,
    /// The queue before the parser has read the token, after that, and after its guards have run.
    pub unread: Queue,
    pub read: Queue,
    pub peeked: Queue,
}

impl Queue {
    pub fn at(rest: Place) -> Queue {
        Queue { tokens: Vec::new(), rest }
    }

    pub fn push(&mut self, token: Token) {
        self.rest = token.after.clone();
        self.tokens.push(token);
    }

    pub fn has_end(&self) -> bool {
        self.tokens.last().is_some_and(|token| token.kind == Terminal::End)
    }

    /// If `token` is longer than the one that it replaces, those after it have to be scanned again.
    pub fn with(mut self, at: usize, token: &Token) -> Queue {
        if token.span != self.tokens[at].span {
            self.tokens.truncate(at + 1);
            self.rest = token.after.clone();
        }
        self.tokens[at] = token.clone();
        self
    }

    pub fn without_first(mut self) -> Queue {
        self.tokens.remove(0);
        self
    }

    /// Forgets the last tokens if they would be scanned alike at any time. Queues that differ only
    /// in those then become equal, and need only one try.
    pub fn trimmed(mut self) -> Queue {
        while let Some(token) = self.tokens.pop_if(|token| !token.depends_on_parser) {
            self.rest = token.before;
        }
        self
    }
}

impl Reader<'_> {
    /// The token at `place`, which comes after `readings`. There are none past an error.
    pub fn scan(&self, place: &Place, readings: &[Reading]) -> Token {
        self.judged(readings, |judge| self.lexer.next(place, judge))
    }

    /// Runs `scan` with the judge of the contextual tokens that come after `readings`.
    pub fn judged<T>(&self, readings: &[Reading], scan: impl FnOnce(Judge) -> T) -> T {
        let takes = |kinds: &[Terminal]| {
            let (&last, layout) = kinds.split_last().expect("there is a token to judge");
            let after = |readings: Vec<Reading>, &kind: &Terminal| self.suppose(&readings, kind);
            self.can_take(&layout.iter().fold(readings.to_vec(), after), last)
        };
        scan(if readings.is_empty() { None } else { Some(&takes) })
    }

    /// What a guard sees `ahead` of the first token of `queue`, which comes after `readings`.
    pub fn peek(&self, queue: &mut Queue, readings: &[Reading], ahead: usize) -> Token {
        let mut readings = readings.to_vec();
        for at in 0..ahead {
            readings = self.suppose(&readings, queue.tokens[at].kind);
            if queue.tokens[at].kind == Terminal::End {
                return queue.tokens[at].clone();
            } else if at + 1 == queue.tokens.len() {
                let token = self.scan(&queue.rest, &readings);
                let feature = token.depends_on_parser.then_some(Feature::ContextualUnderGuard);
                queue.push(token.using(feature));
            }
        }
        queue.tokens[ahead].clone()
    }

    /// The first rival that is skipped text, or that `fits`.
    pub fn first_fit(&self, token: &Unsettled, fits: impl Fn(Terminal) -> bool) -> Option<TokenId> {
        let is_fit = |kind: Terminal| kind == Terminal::Skipped || fits(kind);
        token.rivals.iter().copied().find(|&id| is_fit(self.lexer.kind_of(id)))
    }

    /// Judges the unsettled tokens from `stack` on, up to the next error.
    pub fn settle(&self, stack: &[StateId], mut queue: Queue, features: &mut Features) -> Queue {
        let (mut readings, mut at) = (vec![Reading::at(stack)], 0);
        while at < queue.tokens.len() && !readings.is_empty() {
            // A line is read afresh if its first token proves to be skipped text, unless recovery
            // goes on at its indent or dedent.
            let token = &mut queue.tokens[at];
            if std::mem::take(&mut token.begins_unsettled_line)
                && (at > 0 || token.unsettled.is_some())
                && self.scan(&token.before, &readings).span != token.span
            {
                features.insert(Feature::ScannedAgain);
                queue.rest = token.before.clone();
                queue.tokens.truncate(at);
                break;
            }
            let Some(unsettled) = queue.tokens[at].unsettled.clone() else {
                readings = self.suppose(&readings, queue.tokens[at].kind);
                at += 1;
                continue;
            };
            let takes = |kind| self.can_take(&readings, kind);
            let Some(rival) = self.first_fit(&unsettled, takes) else {
                if unsettled.standing.is_some() {
                    features.insert(Feature::ScannedAgain);
                    queue.tokens.truncate(at);
                    queue.rest = unsettled.place;
                }
                break;
            };
            if Some(rival) == unsettled.standing {
                queue.tokens[at].unsettled = None;
            } else if self.upsets_lexer(&queue.tokens[at], &unsettled, rival) {
                features.insert(Feature::ScannedAgain);
                queue.tokens.truncate(at);
                queue.rest = unsettled.place;
            } else {
                features.insert(Feature::SettledAsRival);
                let token = self.lexer.matched(rival, &unsettled.place, unsettled.end);
                let before = queue.tokens[at].before.clone();
                queue = queue.with(at, &Token { before, depends_on_parser: true, ..token });
                queue.tokens.retain(|token| token.kind != Terminal::Skipped);
            }
        }
        queue.trimmed()
    }

    /// Whether it changes the mode, the length or the lines if `token` counts as `rival`.
    fn upsets_lexer(&self, token: &Token, unsettled: &Unsettled, rival: TokenId) -> bool {
        let grammar = self.reference.grammar;
        let mut both = unsettled.standing.into_iter().chain([rival]).map(|id| grammar.token(id));
        token.span.end != unsettled.end
            || grammar[unsettled.rivals[0]].switch != grammar[rival].switch
            || both.any(|id| grammar.is_layout(id) || grammar.is_bracket(id))
    }

    /// The tokens of `steps`, as they are in the queue when lookahead has passed them. It settles
    /// soft keywords only if they may grow.
    pub fn passed(&self, steps: &[Step]) -> Vec<Token> {
        let settles = self.reference.grammar.keywords_may_grow();
        let token = |step: &Step| if settles { &step.token } else { &step.read.tokens[0] }.clone();
        steps.iter().map(token).collect()
    }

    /// The most tokens that a choice in `stretch` may look at.
    pub fn lookahead_in(&self, stretch: &Stretch) -> usize {
        match self.reference.grammar.lookahead {
            Lookahead::Tokens(count) => count,
            Lookahead::Unbounded => stretch.longest_doubt + self.reference.grammar.longest_peek(),
        }
    }

    /// All that the queue can be when an action runs before the first of `steps` is shifted. They
    /// are the rest of `stretch`. If the parser `has_read` that token, it is first in each queue.
    pub fn queues_at(&self, steps: &[Step], stretch: &Stretch, has_read: bool) -> Vec<Queue> {
        let (grammar, lookahead) = (self.reference.grammar, self.lookahead_in(stretch));
        let mut queues = vec![steps[0].unread.clone()];
        for (count, step) in steps.iter().enumerate().take(lookahead) {
            let passed = self.passed(&steps[..count]);
            for mut queue in [step.read.clone(), step.peeked.clone()] {
                queue.tokens.splice(..0, passed.clone());
                queues.push(queue);
            }
        }
        if stretch.expected.is_some() && steps.len() <= lookahead {
            let mut queue = queues[queues.len() - 1].clone();
            for _ in 1..grammar.longest_peek() {
                if !queue.has_end() {
                    queue.push(self.scan(&queue.rest, &[]));
                    queues.push(queue.clone());
                }
            }
        }
        if has_read {
            let read = queues.into_iter().filter(|queue| !queue.tokens.is_empty());
            queues = read.map(|queue| queue.with(0, &steps[0].token)).collect();
        }
        queues
    }
}

/// The different ones among `queues`, trimmed.
pub fn distinct(queues: impl IntoIterator<Item = Queue>) -> Vec<Queue> {
    let mut found = Vec::new();
    for queue in queues.into_iter().map(Queue::trimmed) {
        if !found.contains(&queue) {
            found.push(queue);
        }
    }
    found
}
