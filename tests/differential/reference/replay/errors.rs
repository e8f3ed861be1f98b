//! Reports an error or keeps quiet about it, and then recovers, starts afresh or gives up.

use std::ops::RangeInclusive;

use msta::Span;

use super::values::Slot;
use super::{Difference, Ending, Parser, Replay, any};
use crate::features::Feature;
use crate::grammar::{Method, Recovery};
use crate::harness::error_line;
use crate::reference::plain::{Symbol, Terminal};
use crate::reference::queue::Queue;
use crate::reference::readings::Move;
use crate::reference::recovery::{Plan, Search};
use crate::reference::token::{Fault, Token};

/// What caused an error. A scanner that starts afresh drops the character only if that did.
#[derive(Clone, Copy)]
pub(super) enum Blame {
    Token,
    /// The manual does not say what becomes of the character if its error was not reported.
    Unknown,
    Action,
}

impl Replay<'_> {
    pub(super) fn is_recovering(&self) -> bool {
        self.parser.shifted < self.parser.errors.quiet_until
    }

    fn has_shifted_since_error(&self) -> bool {
        self.parser.errors.last_recovery.is_none_or(|(shifted, _)| shifted < self.parser.shifted)
    }

    /// Whether the next token is still the one with which the last recovery went on.
    fn is_in_place(&self) -> bool {
        !self.has_shifted_since_error() && !self.parser.errors.has_skipped
    }

    /// The parser cannot take the token at `ahead` in `queue`. Only a repair starts past the first.
    pub(super) fn reject(mut self, queue: Queue, ahead: usize, expected: Vec<String>) -> Ending {
        let (token, lexer) = (&queue.tokens[ahead], self.reader.lexer);
        let is_supplied = lexer.is_layout(token.kind) && token.span.start == lexer.input.len();
        let user = format!("User({})", token.value);
        let plainly = |kind, feature| (kind, feature, token.span, expected);
        let (kind, feature, span, expected) =
            match token.fault.filter(|_| token.kind == Terminal::Invalid) {
                Some(Fault::TooManyModes) => return self.too_deep(token),
                Some(Fault::User) => (&*user, Feature::FailingToken, token.span, Vec::new()),
                Some(Fault::Unclosed(opener)) => {
                    ("UnexpectedEnd", Feature::UnclosedMode, opener, Vec::new())
                }
                Some(Fault::NoMatch) => plainly("InvalidToken", Feature::InvalidToken),
                Some(Fault::Unwanted) => plainly("UnexpectedToken", Feature::NothingCompetes),
                Some(Fault::Indentation) => {
                    ("InvalidToken", Feature::BadIndentation, token.span, Vec::new())
                }
                None if token.kind == Terminal::End || is_supplied => {
                    plainly("UnexpectedEnd", Feature::UnexpectedEnd)
                }
                None if self.grammar.is_scanner => plainly("InvalidToken", Feature::InvalidToken),
                None => plainly("UnexpectedToken", Feature::UnexpectedToken),
            };
        let is_close = if self.repairs() { self.is_in_repair(ahead) } else { self.is_in_place() };
        // A repair reports an error after all if the last one is a value, and so can get no edits.
        // It may too after a raised error, whose edits can be left over from the one before.
        let is_forced = self.repairs()
            && (self.parser.errors.last_recovery.is_some() || self.parser.repairs.has_raised)
            && self.observed.results.get(self.parser.matched_results)
                == Some(&&*error_line(kind, span, expected.clone()));
        let blame = if (self.is_recovering() || is_close) && !is_forced {
            self.features.insert(Feature::QuietError);
            Blame::Unknown
        } else {
            self.features.insert(feature);
            self.report(kind, span, expected)?;
            Blame::Token
        };
        if self.repairs() {
            self.repair(queue, ahead, &[])
        } else {
            self.recover(queue, &[], blame)
        }
    }

    pub(super) fn too_deep(mut self, token: &Token) -> Ending {
        self.features.insert(Feature::TooDeep);
        self.fail("TooDeep", token.span_in_errors())
    }

    /// An error that ends the parse.
    pub(super) fn fail(mut self, kind: &str, span: Span) -> Ending {
        self.report(kind, span, Vec::new())?;
        self.give_up()
    }

    pub(super) fn report(
        &mut self,
        kind: &str,
        span: Span,
        expected: Vec<String>,
    ) -> Result<(), Difference> {
        let line = error_line(kind, span, expected);
        self.expect_no_more_edits()?;
        self.expect_result(&line)?;
        self.parser.errors.count += 1;
        self.parser.errors.last = line;
        Ok(())
    }

    /// `given_up` are the symbols of an alternative whose action raised the error.
    pub(super) fn recover(mut self, queue: Queue, given_up: &[Slot], blame: Blame) -> Ending {
        let mut all = queue.clone();
        while !all.has_end() {
            all.push(self.reader.scan(&all.rest, &[]));
        }
        let tokens = &all.tokens;
        let Some(options) = self.recovery else { return self.stuck(&tokens[0], blame) };
        let depths = self.error_depths(options);
        if depths.is_empty() {
            self.features.insert(Feature::RecoveryGivesUp);
            return self.stuck(&tokens[0], blame);
        }
        let plans = self.plans(options, depths, tokens);
        if plans.is_empty() {
            self.features.insert(Feature::RecoveryGivesUp);
            // A search that fails may have skipped any number of tokens.
            return any(tokens.iter().map(|next| self.clone().stuck(next, Blame::Unknown)));
        }
        let tries = plans.into_iter().flat_map(|(plan, scanned)| {
            // One more token in the queue makes a difference only if the parser has a say in it.
            let least = queue.tokens.len().max(*scanned.start());
            let more = scanned.filter(move |&n| n > least && tokens[n - 1].depends_on_parser);
            [least].into_iter().chain(more).map(move |count| (plan, count))
        });
        any(tries.map(|(plan, count)| self.clone().resume(plan, &all, count, given_up, options)))
    }

    /// The depths at which recovery may shift `error`, innermost first.
    pub(super) fn error_depths(&mut self, options: Recovery) -> Vec<usize> {
        let (automaton, states) = (&self.reader.reference.automaton, &self.parser.states);
        let shifts_error =
            |depth: &usize| automaton.top(&states[..=*depth]).shift(Terminal::Error).is_some();
        let mut depths: Vec<usize> = (0..states.len()).rev().filter(shifts_error).collect();
        let is_asked = std::mem::take(&mut self.parser.errors.tries_deeper);
        if let Some((_, previous)) = self.parser.errors.last_recovery
            && is_asked
            && self.is_recovering()
            && options.method != Method::Yacc
        {
            let (count, outermost) = (depths.len(), depths.last().copied());
            depths.retain(|&depth| depth < previous || Some(depth) == outermost);
            self.features.extend((depths.len() < count).then_some(Feature::DeeperErrorTry));
        }
        depths
    }

    /// Each comes with the numbers of `tokens` that may have been scanned for it.
    fn plans(
        &mut self,
        options: Recovery,
        depths: Vec<usize>,
        tokens: &[Token],
    ) -> Vec<(Plan, RangeInclusive<usize>)> {
        // An error at the token of the last one skips it. As in Bison, `yacc` skips a token even if
        // `yy.clearin()` has put another in its place.
        let is_as_bison = options.method == Method::Yacc && self.is_recovering();
        let must_skip = self.is_in_place() || (is_as_bison && !self.has_shifted_since_error());
        if must_skip && tokens[0].kind == Terminal::End {
            return Vec::new();
        }
        if self.has_shifted_since_error() {
            self.parser.errors.local_steps = 0;
        }
        let Parser { states, slots, shifted, errors, .. } = &mut self.parser;
        let forced = usize::from(must_skip);
        let search = Search { reader: self.reader, options, stack: states, depths, tokens, forced };
        let popped =
            |depth: usize| slots.get(depth).map_or(0, |slot| *shifted - slot.shifted_before);
        let plans = match options.method {
            Method::Yacc => search.yacc(),
            Method::Local => Vec::from_iter(search.local(&mut errors.local_steps)),
            Method::Minimal => Vec::from_iter(
                search.minimal(popped).or_else(|| search.local(&mut errors.local_steps)),
            ),
            Method::Repair => unreachable!("the reference does not search for repairs"),
        };
        plans.into_iter().map(|plan| (plan, search.scanned(plan))).collect()
    }

    /// Shifts `error`, which stands for all that is popped, given up and skipped. Of `all` the
    /// rest of the input, so many tokens have been `scanned`.
    pub(super) fn resume(
        mut self,
        plan: Plan,
        all: &Queue,
        scanned: usize,
        given_up: &[Slot],
        options: Recovery,
    ) -> Ending {
        let (popped, (skipped, rest)) =
            (self.pop_to(plan.depth), all.tokens.split_at(plan.skipped));
        if self.has_no_room_for(Move::Shift) {
            return self.too_deep(&rest[0]);
        }
        let Parser { origin, shifted, .. } = self.parser;
        let (layout, skipped): (Vec<&Token>, Vec<&Token>) =
            skipped.iter().partition(|token| self.reader.lexer.is_layout(token.kind));
        self.features.extend(layout.first().map(|_| Feature::LayoutInRecovery));
        let skipped = Vec::from_iter(skipped.into_iter().filter(|token| !token.is_inserted()));
        let last_symbol = self.parser.slots.iter().chain(&popped).chain(given_up).last();
        let last_end = last_symbol.map_or(origin, |slot| slot.end);
        let start = popped.iter().chain(given_up).find_map(|slot| slot.start);
        let slot = Slot {
            value: self.parser.errors.last.clone(),
            start: start.or(skipped.first().map(|token| token.span.start)),
            end: skipped.last().map_or(last_end, |token| token.span.end),
            shifted_before: shifted,
        };
        self.push(Symbol::Token(Terminal::Error), slot);
        let errors = &mut self.parser.errors;
        (errors.last_recovery, errors.has_skipped) = (Some((shifted, plan.depth)), false);
        errors.quiet_until = shifted + options.matches;
        self.features.insert(match options.method {
            _ if self.grammar.is_scanner => Feature::ScannerRecovery,
            Method::Yacc => Feature::YaccRecovery,
            Method::Local => Feature::LocalRecovery,
            Method::Minimal => Feature::MinimalRecovery,
            Method::Repair => Feature::RepairByRule,
        });
        let rest = all.tokens.get(scanned).map_or(&all.rest, |token| &token.before).clone();
        self.go_on_with(Queue { tokens: all.tokens[plan.skipped..scanned].to_vec(), rest })
    }

    /// No `error` rule applies. A parser gives up, and a scanner starts afresh.
    fn stuck(mut self, next: &Token, blame: Blame) -> Ending {
        if !self.grammar.is_scanner {
            return self.give_up();
        }
        self.features.insert(Feature::ScannerRestart);
        self.pop_to(0);
        let (at, after) = (next.clone(), self.reader.scan(&next.after, &[]));
        let offender = next.span.start;
        let restarts = match blame {
            Blame::Token => vec![after],
            Blame::Unknown => vec![after, at],
            Blame::Action => vec![at],
        };
        any(restarts.into_iter().map(|next| {
            let mut copy = self.clone();
            copy.parser.errors.has_skipped |= next.span.start > offender;
            let is_over = next.kind == Terminal::End;
            (copy.parser.origin, copy.parser.queue) = (next.span.start, Queue::at(next.before));
            if is_over { copy.give_up() } else { copy.go_on() }
        }))
    }
}
