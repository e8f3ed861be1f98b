//! Makes the moves of a parse one by one, and compares each line that they would log with the line
//! that the real parser logged. Where several things are allowed, it tries each on a copy.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

use msta::Span;

use super::Observed;
use super::automaton::{ProductionId, State, StateId};
use super::lexer::{Fault, Token};
use super::plain::{Symbol, Terminal};
use super::readings::{Move, Reader, Stretch};
use super::recovery::{Plan, Search};
use super::values::{Interruption, Slot};
use crate::cases::Entry;
use crate::features::{Feature, Features};
use crate::grammar::{Grammar, Lookahead, Method, Recovery};
use crate::harness::{NO_VALUE, PANIC, error_line};

/// `%la N` is at most 3 here, so a longer doubt needs `%la *`.
const LONGEST_BOUNDED_DOUBT: usize = 2;
/// The room that msta's stack starts with.
const FIRST_CAPACITY: usize = 32;

#[derive(Default)]
pub struct Difference {
    /// The numbers of actions and of results that matched before it.
    matched: (usize, usize),
    /// What each try that got so far found wrong. None, if it broke a rule that leaves no trace.
    pub complaints: BTreeSet<String>,
}

/// How a replay ends: with the features that were at work, or at a difference.
pub type Ending = Result<Features, Difference>;

pub fn replay(reader: &Reader, entry: Entry, observed: &Observed) -> Ending {
    let parser = Parser {
        states: vec![reader.reference.automaton.starts[entry.start()]],
        slots: Vec::new(),
        next: reader.lexer.first(),
        origin: reader.lexer.start(),
        shifted: 0,
        action_count: 0,
        matched_actions: 0,
        matched_results: 0,
        errors: Errors::default(),
    };
    let (grammar, tried) = (reader.reference.grammar, &RefCell::default());
    let recovery = grammar.recovery.filter(|_| !matches!(entry, Entry::Parse(_)));
    Replay { reader, grammar, recovery, observed, tried, parser, features: Features::new() }.go_on()
}

#[derive(Clone)]
pub struct Replay<'a> {
    pub reader: &'a Reader<'a>,
    pub grammar: &'a Grammar,
    /// `None` if this parse does not use `error` rules.
    recovery: Option<Recovery>,
    observed: &'a Observed<'a>,
    /// Different choices often lead to the same place, from which one try is enough.
    tried: &'a RefCell<HashSet<Parser>>,
    pub parser: Parser,
    pub features: Features,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Parser {
    /// One more than there are `slots`.
    states: Vec<StateId>,
    pub slots: Vec<Slot>,
    next: Token,
    /// Where the input starts, or where a scanner last started afresh.
    pub origin: usize,
    pub shifted: usize,
    pub action_count: usize,
    matched_actions: usize,
    matched_results: usize,
    pub errors: Errors,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Errors {
    pub count: usize,
    /// The last that was reported, which is the value of `error`.
    last: String,
    /// Errors go unreported until this many tokens have been shifted.
    pub quiet_until: usize,
    /// The number of tokens that had been shifted when `error` last was, and its depth.
    last_recovery: Option<(usize, usize)>,
    /// Whether a token has been skipped since, by `yy.clearin()` or by a scanner's fresh start.
    has_skipped: bool,
    pub tries_deeper: bool,
    local_steps: usize,
}

/// The first try that matches, or else the difference that comes latest.
fn any(tries: impl IntoIterator<Item = Ending>) -> Ending {
    let mut latest = Difference::default();
    for ending in tries {
        match ending {
            Ok(features) => return Ok(features),
            Err(other) if other.matched > latest.matched => latest = other,
            Err(other) if other.matched == latest.matched => {
                latest.complaints.extend(other.complaints)
            }
            Err(_) => {}
        }
    }
    Err(latest)
}

/// The moves.
impl Replay<'_> {
    /// Parses on from the present stack.
    fn go_on(mut self) -> Ending {
        if !self.tried.borrow_mut().insert(self.parser.clone()) {
            return Err(Difference::default());
        }
        let stretch = self.reader.follow(&self.parser.states, &self.parser.next);
        if let (None, [first, others @ ..]) = (&stretch.expected, &stretch.readings[..]) {
            self.features.extend(match stretch.longest_doubt {
                0 => None,
                1..=LONGEST_BOUNDED_DOUBT => Some(Feature::DeepLookahead),
                _ => Some(Feature::UnboundedLookahead),
            });
            // An ambiguous input is parsed as far as its readings agree.
            let agree =
                |&at: &usize| others.iter().all(|other| other.moves[at].0 == first.moves[at].0);
            let agreed = (0..first.moves.len()).take_while(agree).count();
            return self.walk(&first.moves[..agreed], &stretch.tokens, &stretch);
        }
        any(stretch
            .readings
            .iter()
            .map(|each| self.clone().walk(&each.moves, &stretch.tokens, &stretch)))
    }

    /// Makes `moves`, which are the rest of a reading of `stretch`, over the rest of its `tokens`.
    fn walk(
        mut self,
        moves: &[(Move, Option<Feature>)],
        mut tokens: &[Token],
        stretch: &Stretch,
    ) -> Ending {
        for (index, &(step, reason)) in moves.iter().enumerate() {
            if let Some(Ok(features)) = self.report_early(stretch) {
                return Ok(features);
            }
            self.features.extend(reason);
            let token = &tokens[0];
            match step {
                Move::Shift if token.kind == Terminal::End => return self.accept(),
                _ if self.has_no_room_for(step) => return self.too_deep(token),
                Move::Shift if token.fault.is_some() => {
                    self.features.insert(Feature::FailingHeldToken);
                    return self.reject(token.clone().spoiled(Fault::User), Vec::new());
                }
                Move::Shift => {
                    self.shift(token);
                    tokens = &tokens[1..];
                }
                Move::Reduce(id) => {
                    let must_have_read = self.needs_token();
                    match self.reduce(id) {
                        Ok(()) => {}
                        Err(Interruption::Clearin) if token.kind == Terminal::End => {}
                        Err(Interruption::Clearin) => {
                            let unread = (!must_have_read)
                                .then(|| self.clone().walk(&moves[index + 1..], tokens, stretch));
                            return any(unread
                                .into_iter()
                                .chain(std::iter::once_with(|| self.clear(token))));
                        }
                        Err(interruption) => return self.interrupt(interruption, id, token),
                    }
                }
            }
        }
        let Some(expected) = &stretch.expected else {
            self.features.insert(Feature::Ambiguous);
            return self.fail("Ambiguous", tokens[0].span);
        };
        let state = self.top();
        if state.only_reduces() && !self.has_no_room_for(Move::Reduce(state.reductions[0])) {
            return Err(Difference::default());
        }
        let mut levels =
            state.reductions.iter().filter_map(|&id| self.reader.reference.production(id).level);
        let ruling = levels.find_map(|level| self.reader.compare_levels(level, tokens[0].kind));
        self.features.extend(ruling.filter(|&ruling| ruling == Feature::Nonassoc));
        self.features.extend(stretch.ends_in_doubt.then_some(Feature::ErrorInsideLookahead));
        self.reject(tokens[0].clone(), expected.clone())
    }

    /// At a choice, lookahead may find an error further on. Only recovery has to walk up to it.
    fn report_early(&self, stretch: &Stretch) -> Option<Ending> {
        let has_choice = !self.top().reductions.is_empty() && !self.top().only_reduces();
        let may =
            has_choice && self.recovery.is_none() && self.grammar.lookahead != Lookahead::Tokens(1);
        let expected = stretch.expected.as_ref().filter(|_| may)?;
        let mut copy = self.clone();
        copy.features.extend(stretch.ends_in_doubt.then_some(Feature::ErrorInsideLookahead));
        Some(copy.reject(stretch.tokens.last()?.clone(), expected.clone()))
    }

    fn top(&self) -> &State {
        self.reader.reference.automaton.top(&self.parser.states)
    }

    /// Whether the parser cannot reduce without a look at the next token, because it shifts some.
    /// Precedence may have taken away the shift of an operator.
    fn needs_token(&self) -> bool {
        let mut tokens = self.grammar.token_ids().filter(|&id| self.grammar.level(id).is_none());
        tokens.any(|id| self.top().shift(Terminal::Token(id)).is_some())
    }

    fn has_no_room_for(&self, step: Move) -> bool {
        let grows = match step {
            Move::Shift => true,
            Move::Reduce(id) => self.reader.reference.production(id).symbols.is_empty(),
        };
        grows && Some(self.parser.slots.len()) == self.grammar.max_depth
    }

    fn push(&mut self, symbol: Symbol, slot: Slot) {
        let target = self.top().next[&symbol];
        self.parser.states.push(target);
        self.parser.slots.push(slot);
        self.features
            .extend((self.parser.slots.len() > FIRST_CAPACITY).then_some(Feature::DeepStack));
    }

    /// Returns the symbols above `depth`.
    fn pop_to(&mut self, depth: usize) -> Vec<Slot> {
        self.parser.states.truncate(depth + 1);
        self.parser.slots.split_off(depth)
    }

    fn shift(&mut self, token: &Token) {
        let Span { start, end } = token.span;
        let (value, shifted_before) = (token.value.clone(), self.parser.shifted);
        self.push(
            Symbol::Token(token.kind),
            Slot { value, start: Some(start), end, shifted_before },
        );
        self.parser.shifted += 1;
        self.parser.next = self.reader.lexer.after(token);
        self.features.extend(token.feature);
    }

    /// The depth of the stack without the symbols of a production.
    fn depth_under(&self, id: ProductionId) -> usize {
        self.parser.slots.len() - self.reader.reference.production(id).symbols.len()
    }

    /// After `yy.clearin()` the reduction is complete. After any other interruption its symbols are
    /// still on the stack.
    fn reduce(&mut self, id: ProductionId) -> Result<(), Interruption> {
        let depth = self.depth_under(id);
        let (slot, interruption) =
            self.evaluate(&self.reader.reference.production(id).recipe, depth)?;
        self.pop_to(depth);
        self.push(Symbol::Rule(id.0), slot);
        interruption.map_or(Ok(()), Err)
    }

    fn clear(mut self, token: &Token) -> Ending {
        self.features.insert(Feature::Clearin);
        self.parser.next = self.reader.lexer.after(token);
        self.parser.errors.has_skipped = true;
        self.go_on()
    }

    /// `token` is the next one, with a soft keyword settled.
    fn interrupt(mut self, interruption: Interruption, id: ProductionId, token: &Token) -> Ending {
        match interruption {
            Interruption::Differs(difference) => Err(difference),
            Interruption::Accept(value) => self.finish(Some(&value)),
            Interruption::Panic => self.finish(Some(PANIC)),
            Interruption::Fail(kind, span) => self.fail(&kind, span),
            Interruption::Raise(kind, span) => {
                self.report(&kind, span, Vec::new())?;
                let given_up = self.pop_to(self.depth_under(id));
                // If the next token is a soft keyword, it may have been read and settled already.
                let mut nexts = vec![self.parser.next.clone(), token.clone()];
                nexts.dedup();
                any(nexts
                    .into_iter()
                    .map(|next| self.clone().recover(next, &given_up, Blame::Action)))
            }
            Interruption::Clearin => unreachable!("`walk` goes on after it"),
        }
    }
}

/// What caused an error. A scanner that starts afresh drops the character only if that did.
#[derive(Clone, Copy)]
enum Blame {
    Token,
    /// The manual does not say what becomes of the character if its error was not reported.
    Unknown,
    Action,
}

/// Errors.
impl Replay<'_> {
    pub fn is_recovering(&self) -> bool {
        self.parser.shifted < self.parser.errors.quiet_until
    }

    fn has_shifted_since_error(&self) -> bool {
        self.parser.errors.last_recovery.is_none_or(|(shifted, _)| shifted < self.parser.shifted)
    }

    /// Whether the next token is still the one with which the last recovery went on.
    fn is_in_place(&self) -> bool {
        !self.has_shifted_since_error() && !self.parser.errors.has_skipped
    }

    /// The parser cannot take `token`.
    fn reject(mut self, token: Token, expected: Vec<String>) -> Ending {
        let user = format!("User({})", token.value);
        let plainly = |kind, feature| (kind, feature, token.span, expected);
        let (kind, feature, span, expected) = match token
            .fault
            .filter(|_| token.kind == Terminal::Invalid)
        {
            Some(Fault::TooManyModes) => return self.too_deep(&token),
            Some(Fault::User) => (&*user, Feature::FailingToken, token.span, Vec::new()),
            Some(Fault::Unclosed(opener)) => {
                ("UnexpectedEnd", Feature::UnclosedMode, opener, Vec::new())
            }
            Some(Fault::NoMatch) => plainly("InvalidToken", Feature::InvalidToken),
            None if token.kind == Terminal::End => plainly("UnexpectedEnd", Feature::UnexpectedEnd),
            None if self.grammar.is_scanner => plainly("InvalidToken", Feature::InvalidToken),
            None => plainly("UnexpectedToken", Feature::UnexpectedToken),
        };
        let blame = if self.is_recovering() || self.is_in_place() {
            self.features.insert(Feature::QuietError);
            Blame::Unknown
        } else {
            self.features.insert(feature);
            self.report(kind, span, expected)?;
            Blame::Token
        };
        self.recover(token, &[], blame)
    }

    fn too_deep(mut self, token: &Token) -> Ending {
        self.features.insert(Feature::TooDeep);
        self.fail("TooDeep", token.span)
    }

    /// An error that ends the parse.
    fn fail(mut self, kind: &str, span: Span) -> Ending {
        self.report(kind, span, Vec::new())?;
        self.give_up()
    }

    fn report(&mut self, kind: &str, span: Span, expected: Vec<String>) -> Result<(), Difference> {
        let line = error_line(kind, span, expected);
        self.expect_result(&line)?;
        self.parser.errors.count += 1;
        self.parser.errors.last = line;
        Ok(())
    }

    /// `given_up` are the symbols of an alternative whose action raised the error.
    fn recover(mut self, next: Token, given_up: &[Slot], blame: Blame) -> Ending {
        let Some(options) = self.recovery else { return self.stuck(&next, blame) };
        let depths = self.error_depths(options);
        if depths.is_empty() {
            self.features.insert(Feature::RecoveryGivesUp);
            return self.stuck(&next, blame);
        }
        let mut tokens: Vec<Token> = Vec::new();
        tokens
            .extend(self.reader.lexer.from(&next).take_while(|token| token.kind != Terminal::End));
        tokens.push(tokens.last().map_or(next, |last| self.reader.lexer.after(last)));
        let plans = self.plans(options, depths, &tokens);
        if plans.is_empty() {
            self.features.insert(Feature::RecoveryGivesUp);
            // A search that fails may have skipped any number of tokens.
            return any(tokens.iter().map(|next| self.clone().stuck(next, Blame::Unknown)));
        }
        any(plans.into_iter().map(|plan| self.clone().resume(plan, &tokens, given_up, options)))
    }

    /// The depths at which recovery may shift `error`, innermost first.
    fn error_depths(&mut self, options: Recovery) -> Vec<usize> {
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

    fn plans(&mut self, options: Recovery, depths: Vec<usize>, tokens: &[Token]) -> Vec<Plan> {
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
        match options.method {
            Method::Yacc => search.yacc(),
            Method::Local => Vec::from_iter(search.local(&mut errors.local_steps)),
            Method::Minimal => Vec::from_iter(
                search.minimal(popped).or_else(|| search.local(&mut errors.local_steps)),
            ),
        }
    }

    /// Shifts `error`, which stands for all that is popped, given up and skipped.
    fn resume(
        mut self,
        plan: Plan,
        tokens: &[Token],
        given_up: &[Slot],
        options: Recovery,
    ) -> Ending {
        let (popped, (skipped, rest)) = (self.pop_to(plan.depth), tokens.split_at(plan.skipped));
        if self.has_no_room_for(Move::Shift) {
            return self.too_deep(&rest[0]);
        }
        let Parser { origin, shifted, .. } = self.parser;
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
        self.parser.next = rest[0].clone();
        let errors = &mut self.parser.errors;
        (errors.last_recovery, errors.has_skipped) = (Some((shifted, plan.depth)), false);
        errors.quiet_until = shifted + options.matches;
        self.features.insert(match options.method {
            _ if self.grammar.is_scanner => Feature::ScannerRecovery,
            Method::Yacc => Feature::YaccRecovery,
            Method::Local => Feature::LocalRecovery,
            Method::Minimal => Feature::MinimalRecovery,
        });
        self.go_on()
    }

    /// No `error` rule applies. A parser gives up, and a scanner starts afresh.
    fn stuck(mut self, next: &Token, blame: Blame) -> Ending {
        if !self.grammar.is_scanner {
            return self.give_up();
        }
        self.features.insert(Feature::ScannerRestart);
        self.pop_to(0);
        let (at, after) = (next.clone(), self.reader.lexer.after(next));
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
            (copy.parser.origin, copy.parser.next) = (next.span.start, next);
            if is_over { copy.give_up() } else { copy.go_on() }
        }))
    }
}

/// The comparison with the log.
impl Replay<'_> {
    fn accept(mut self) -> Ending {
        self.features.insert(Feature::Accepted);
        let value = self.parser.slots.pop().filter(|_| !self.grammar.is_scanner);
        self.finish(value.as_ref().map(|slot| slot.value.as_str()))
    }

    fn give_up(self) -> Ending {
        let result = (!self.grammar.is_scanner).then_some(NO_VALUE);
        self.finish(result)
    }

    /// The log has to end here, after one `last` result if there is one.
    fn finish(mut self, last: Option<&str>) -> Ending {
        self.compare("action", None, self.observed.actions.get(self.parser.matched_actions))?;
        if last.is_some() {
            self.compare("result", last, self.observed.results.get(self.parser.matched_results))?;
            self.parser.matched_results += 1;
        }
        self.compare("result", None, self.observed.results.get(self.parser.matched_results))?;
        Ok(self.features)
    }

    pub fn expect_action(&mut self, line: &str) -> Result<(), Difference> {
        self.compare("action", Some(line), self.observed.actions.get(self.parser.matched_actions))?;
        self.parser.matched_actions += 1;
        Ok(())
    }

    pub fn expect_result(&mut self, line: &str) -> Result<(), Difference> {
        // A panic takes with it all that the parser would have returned.
        if self.observed.results != [PANIC] {
            self.compare(
                "result",
                Some(line),
                self.observed.results.get(self.parser.matched_results),
            )?;
            self.parser.matched_results += 1;
        }
        Ok(())
    }

    fn compare(
        &self,
        sort: &str,
        wanted: Option<&str>,
        found: Option<&&str>,
    ) -> Result<(), Difference> {
        if wanted == found.copied() {
            return Ok(());
        }
        let [wanted, found] = [wanted, found.copied()].map(|line| line.unwrap_or("no more"));
        Err(Difference {
            matched: (self.parser.matched_actions, self.parser.matched_results),
            complaints: [format!(
                "the next {sort} should be: {wanted}\n{:>27}{found}",
                "but it is: "
            )]
            .into(),
        })
    }
}
