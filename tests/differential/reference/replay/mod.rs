//! Makes the moves of a parse one by one, and compares each line that they would log with the line
//! that the real parser logged. Where several things are allowed, it tries each on a copy.

mod errors;
mod log;
mod repair;
mod values;

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

use msta::Span;

use super::Observed;
use super::automaton::{ProductionId, State, StateId};
use super::plain::{Symbol, Terminal};
use super::queue::{Queue, Step, distinct};
use super::readings::{Move, Reader, Stretch};
use super::token::{Fault, Place, Token};
use super::tree::{leaf_kind, leaf_outline};
use crate::cases::Entry;
use crate::features::{Feature, Features};
use crate::grammar::{Grammar, Lookahead, Recovery};
use crate::harness::{PANIC, Show};
use errors::Blame;
use repair::Repairs;
use values::{Interruption, Slot};

/// `%la N` is at most 3 here, so a longer doubt needs `%la *`.
const LONGEST_BOUNDED_DOUBT: usize = 2;
/// The room that msta's stack starts with.
const FIRST_CAPACITY: usize = 32;
/// Each call of `go_on` recurses, so it is charged enough for the budget to bound the depth too.
const COST_OF_GOING_ON: usize = 20;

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
        queue: Queue::at(Place::new(reader.lexer.start())),
        origin: reader.lexer.start(),
        shifted: 0,
        action_count: 0,
        matched_actions: 0,
        matched_results: 0,
        errors: Errors::default(),
        repairs: Repairs::default(),
    };
    let (grammar, tried) = (reader.reference.grammar, &RefCell::default());
    let recovery = grammar.recovery.filter(|_| !matches!(entry, Entry::Parse(_) | Entry::Tree(_)));
    let builds_tree = matches!(entry, Entry::Tree(_));
    Replay {
        reader,
        grammar,
        recovery,
        builds_tree,
        observed,
        tried,
        parser,
        features: Features::new(),
    }
    .go_on()
}

#[derive(Clone)]
struct Replay<'a> {
    reader: &'a Reader<'a>,
    grammar: &'a Grammar,
    /// `None` if this parse does not use `error` rules.
    recovery: Option<Recovery>,
    /// If so, no action of a rule runs, and each value is the outline of its part of the tree.
    builds_tree: bool,
    observed: &'a Observed<'a>,
    /// Different choices often lead to the same place, from which one try is enough.
    tried: &'a RefCell<HashSet<Parser>>,
    parser: Parser,
    features: Features,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Parser {
    /// One more than there are `slots`.
    states: Vec<StateId>,
    slots: Vec<Slot>,
    /// As it was at the start of the stretch in hand.
    queue: Queue,
    /// Where the input starts, or where a scanner last started afresh.
    origin: usize,
    shifted: usize,
    action_count: usize,
    matched_actions: usize,
    matched_results: usize,
    errors: Errors,
    repairs: Repairs,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Errors {
    count: usize,
    /// The last that was reported, which is the value of `error`.
    last: String,
    /// Errors go unreported until this many tokens have been shifted.
    quiet_until: usize,
    /// The number of tokens that had been shifted when `error` last was, and its depth.
    last_recovery: Option<(usize, usize)>,
    /// Whether a token has been skipped since, by `yy.clearin()` or by a scanner's fresh start.
    has_skipped: bool,
    tries_deeper: bool,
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

impl Replay<'_> {
    /// Parses on from the present stack.
    fn go_on(mut self) -> Ending {
        self.reader.spend(COST_OF_GOING_ON);
        if self.reader.is_exhausted() || !self.tried.borrow_mut().insert(self.parser.clone()) {
            return Err(Difference::default());
        }
        let Parser { states, repairs, queue, .. } = &self.parser;
        let stretch = self.reader.follow(states, &repairs.last_tokens, queue);
        if self.repairs() && stretch.expected.is_some() {
            return self.walk_to_error(&stretch);
        }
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
            return self.walk(&first.moves[..agreed], &stretch.steps, &stretch);
        }
        any(stretch
            .readings
            .iter()
            .map(|each| self.clone().walk(&each.moves, &stretch.steps, &stretch)))
    }

    /// Makes `moves`, which are the rest of a reading of `stretch`, over the rest of its `steps`.
    fn walk(
        mut self,
        moves: &[(Move, Option<Feature>)],
        mut steps: &[Step],
        stretch: &Stretch,
    ) -> Ending {
        for (index, &(step, reason)) in moves.iter().enumerate() {
            if let Some(Ok(features)) = self.report_early(stretch, &steps[0].token) {
                return Ok(features);
            }
            self.features.extend(reason);
            let token = &steps[0].token;
            match step {
                Move::Shift if token.kind == Terminal::End => return self.accept(),
                _ if self.has_no_room_for(step) => return self.too_deep(token),
                Move::Shift if token.fault.is_some() => {
                    self.features.insert(Feature::FailingHeldToken);
                    let spoiled = token.clone().spoiled(Fault::User);
                    return self.reject(steps[0].peeked.clone().with(0, &spoiled), 0, Vec::new());
                }
                Move::Shift => {
                    self.shift(token)?;
                    steps = &steps[1..];
                }
                Move::PassEnd => self.pass_end(),
                Move::Reduce(id) => {
                    let must_have_read = self.needs_token();
                    match self.reduce(id) {
                        Ok(()) => {}
                        Err(Interruption::Clearin) if token.kind == Terminal::End => {}
                        Err(Interruption::Clearin) => {
                            let unread = (!must_have_read)
                                .then(|| self.clone().walk(&moves[index + 1..], steps, stretch));
                            let read = std::iter::once_with(|| self.clear(steps, stretch));
                            return any(unread.into_iter().chain(read));
                        }
                        Err(interruption) => {
                            return self.interrupt(interruption, id, steps, stretch);
                        }
                    }
                }
            }
        }
        let Step { token, peeked, .. } = &steps[0];
        let Some(expected) = &stretch.expected else {
            self.features.insert(Feature::Ambiguous);
            return self.fail("Ambiguous", token.span_in_errors());
        };
        if self.repairs() {
            return self.stop_for_repair(steps, expected);
        }
        let state = self.top();
        if state.only_reduces() && !self.has_no_room_for(Move::Reduce(state.reductions[0])) {
            return Err(Difference::default());
        }
        let mut levels =
            state.reductions.iter().filter_map(|&id| self.reader.reference.production(id).level);
        let ruling = levels.find_map(|level| self.reader.compare_levels(level, token.kind));
        self.features.extend(ruling.filter(|&ruling| ruling == Feature::Nonassoc));
        self.features.extend(stretch.ends_in_doubt.then_some(Feature::ErrorInsideLookahead));
        self.reject(peeked.clone(), 0, expected.clone())
    }

    /// At a choice, lookahead may find an error further on. Only recovery has to walk up to it, and
    /// on its way it may come to a part of the input that is ambiguous.
    fn report_early(&self, stretch: &Stretch, next: &Token) -> Option<Ending> {
        let has_choice = !self.top().reductions.is_empty() && !self.top().only_reduces();
        let walks_up = self.recovery.is_some() && !self.repairs() && stretch.expected.is_some();
        if has_choice && walks_up && self.grammar.lookahead == Lookahead::Unbounded {
            return stretch.is_ambiguous().then(|| self.clone().fail("Ambiguous", next.span));
        }
        let may =
            has_choice && self.recovery.is_none() && self.grammar.lookahead != Lookahead::Tokens(1);
        let expected = stretch.expected.as_ref().filter(|_| may)?;
        let mut copy = self.clone();
        copy.features.extend(stretch.ends_in_doubt.then_some(Feature::ErrorInsideLookahead));
        Some(copy.reject(stretch.steps.last()?.peeked.clone(), 0, expected.clone()))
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
            Move::Shift | Move::PassEnd => true,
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

    fn shift(&mut self, token: &Token) -> Result<(), Difference> {
        let Span { start, end } = token.span;
        let (value, shifted_before) = (token.value.clone(), self.parser.shifted);
        let slot = match self.reader.lexer.is_layout(token.kind) {
            _ if token.is_inserted() => self.empty_token(value),
            // The line end has a pattern, and so a text. The other two have no value.
            true if token.value.is_empty() => self.empty_token(().show()),
            true => self.empty_token("".show()),
            false => Slot { value, start: Some(start), end, shifted_before },
        };
        self.push(token.kind.symbol(), self.as_leaf(slot, token.kind, token.span));
        self.parser.shifted += 1;
        self.features.extend(&token.features);
        if self.repairs() { self.note_shift(token) } else { Ok(()) }
    }

    /// `$end` has the value of a literal whose text is empty.
    fn pass_end(&mut self) {
        let value = if self.grammar.has_text() { "".show() } else { ().show() };
        let slot = self.as_leaf(self.empty_token(value), Terminal::WrittenEnd, Span::default());
        self.push(Symbol::Token(Terminal::WrittenEnd), slot);
        self.features.insert(Feature::WrittenEnd);
    }

    fn as_leaf(&self, slot: Slot, kind: Terminal, span: Span) -> Slot {
        match self.builds_tree {
            true => Slot { value: leaf_outline(&leaf_kind(self.grammar, kind), span), ..slot },
            false => slot,
        }
    }

    /// `$end` and the tokens of `%indent` cover nothing.
    fn empty_token(&self, value: String) -> Slot {
        let end = self.parser.slots.last().map_or(self.parser.origin, |slot| slot.end);
        Slot { value, start: None, end, shifted_before: self.parser.shifted }
    }

    /// The depth of the stack without the symbols of a production.
    fn depth_under(&self, id: ProductionId) -> usize {
        self.parser.slots.len() - self.reader.reference.production(id).symbols.len()
    }

    /// After `yy.clearin()` the reduction is complete. After any other interruption its symbols are
    /// still on the stack.
    fn reduce(&mut self, id: ProductionId) -> Result<(), Interruption> {
        let depth = self.depth_under(id);
        let (slot, interruption) = match self.builds_tree {
            true => (self.outline(id, depth), None),
            false => self.evaluate(&self.reader.reference.production(id).recipe, depth)?,
        };
        self.pop_to(depth);
        self.push(Symbol::Rule(id.0), slot);
        interruption.map_or(Ok(()), Err)
    }

    fn clear(mut self, steps: &[Step], stretch: &Stretch) -> Ending {
        self.features.insert(Feature::Clearin);
        self.parser.errors.has_skipped = true;
        let queues = self.reader.queues_at(steps, stretch, true);
        let queues = distinct(queues.into_iter().map(Queue::without_first));
        any(queues.into_iter().map(|queue| self.clone().go_on_with(queue)))
    }

    /// Parses on by a course that nothing in `queue` was scanned for.
    fn go_on_with(mut self, queue: Queue) -> Ending {
        self.parser.queue = self.reader.settle(&self.parser.states, queue, &mut self.features);
        self.go_on()
    }

    fn interrupt(
        mut self,
        interruption: Interruption,
        id: ProductionId,
        steps: &[Step],
        stretch: &Stretch,
    ) -> Ending {
        match interruption {
            Interruption::Differs(difference) => Err(difference),
            Interruption::Accept(value) => self.finish(Some(&value)),
            Interruption::Panic => self.finish(Some(PANIC)),
            Interruption::Fail(kind, span) => self.fail(&kind, span),
            Interruption::Raise(kind, span) => {
                self.report(&kind, span, Vec::new())?;
                let mut queues = self.reader.queues_at(steps, stretch, true);
                if !self.needs_token() {
                    queues.extend(self.reader.queues_at(steps, stretch, false));
                }
                let given_up = self.pop_to(self.depth_under(id));
                let recover = |queue| match self.repairs() {
                    true => self.clone().repair_after_raise(queue, &given_up),
                    false => self.clone().recover(queue, &given_up, Blame::Action),
                };
                any(distinct(queues).into_iter().map(recover))
            }
            Interruption::Clearin => unreachable!("`walk` goes on after it"),
        }
    }
}
