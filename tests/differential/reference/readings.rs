//! An exhaustive parser. It makes every shift and reduction that the LR(0) automaton allows, each
//! on its own copy of the stack, and keeps the readings that get furthest into the input.
//!
//! That is all that LALR, `%la` and `%lr` have to achieve, so none of them appears here. Only what
//! overrules a choice does: precedence, guards and a scanner's longest match. No action runs.

use std::cell::{Cell, RefCell};

use msta::Span;

use super::Reference;
use super::automaton::{ProductionId, StateId};
use super::lexer::Lexer;
use super::plain::{Symbol, Terminal};
use super::queue::{Queue, Step};
use super::token::Token;
use crate::features::Feature;
use crate::grammar::{Associativity, BORROWER_LENGTH, Guard, Lookahead, Test};
use crate::harness::{END_OF_INPUT, is_lucky, is_odd};

/// The moves that may be tried for one input. An ambiguous grammar can have too many readings.
const BUDGET: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    Shift,
    /// Goes past a `$end` in a rule, and takes nothing.
    PassEnd,
    Reduce(ProductionId),
}

#[derive(Clone)]
pub struct Reading {
    pub stack: Vec<StateId>,
    /// Each with the feature that ruled out its rivals, if one did.
    pub moves: Vec<(Move, Option<Feature>)>,
}

impl Reading {
    pub fn at(stack: &[StateId]) -> Reading {
        Reading { stack: stack.to_vec(), moves: Vec::new() }
    }
}

/// All the ways from one stack to the end of the input, or to the next error. Several ways to one
/// and the same stack are an ambiguity, which ends the stretch too.
pub struct Stretch {
    /// At an error, the last has the token that nothing takes.
    pub steps: Vec<Step>,
    pub readings: Vec<Reading>,
    /// If there is an error, the tokens that could have stood in the place of the last.
    pub expected: Option<Vec<String>>,
    /// The most tokens in a row after which several readings were open.
    pub longest_doubt: usize,
    /// Whether several readings were open when the last token came.
    pub ends_in_doubt: bool,
}

impl Stretch {
    /// Whether two readings have come to one stack.
    pub fn is_ambiguous(&self) -> bool {
        let mut readings = self.readings.iter().enumerate();
        readings.any(|(at, one)| self.readings[..at].iter().any(|other| other.stack == one.stack))
    }
}

/// The next token, as far as the parser knows it.
#[derive(Clone, Copy)]
enum Next<'a> {
    /// It is in the input, so that guards and the longest match can look at what follows.
    Real(&'a Surroundings<'a>),
    /// The question is only whether the parser could take it.
    Supposed(Terminal, &'a [Token]),
}

struct Surroundings<'a> {
    token: &'a Token,
    /// The tokens before it, from which a guard may borrow.
    before: &'a [Token],
    /// The readings that have come up to it.
    readings: &'a [Reading],
    /// It starts with the token, and grows when a guard peeks.
    queue: RefCell<Queue>,
}

pub struct Reader<'a> {
    pub reference: &'a Reference<'a>,
    pub lexer: Lexer<'a>,
    spent: Cell<usize>,
    /// Whether a guard that can refuse a repair has looked past an edit. If it did refuse one, it
    /// has seen tokens that are in no log.
    pub may_have_seen_withdrawn: Cell<bool>,
}

impl<'a> Reader<'a> {
    pub fn new(reference: &'a Reference<'a>, input: &'a [u8]) -> Reader<'a> {
        Reader {
            reference,
            lexer: Lexer { grammar: reference.grammar, input },
            spent: Cell::new(0),
            may_have_seen_withdrawn: Cell::new(false),
        }
    }

    /// If so, readings have been left out, and no answer can be trusted.
    pub fn is_exhausted(&self) -> bool {
        self.spent.get() > BUDGET
    }

    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent.get() + steps);
    }

    /// `before` are the last tokens that were shifted.
    pub fn follow(&self, stack: &[StateId], before: &[Token], queue: &Queue) -> Stretch {
        let mut before = before.to_vec();
        let (mut readings, mut steps) = (vec![Reading::at(stack)], Vec::new());
        let (mut unread, mut doubt, mut longest_doubt) = (queue.clone(), 0, 0);
        loop {
            let (step, further) = self.step(&readings, unread, &before);
            before.push(step.token.clone());
            let (kind, ends_in_doubt) = (step.token.kind, doubt > 0);
            unread = step.peeked.clone().without_first();
            steps.push(step);
            if further.is_empty() {
                let expected = Some(self.expected(&readings, kind));
                let readings = self.with_reductions(readings, kind);
                return Stretch { steps, readings, expected, longest_doubt, ends_in_doubt };
            }
            // Only `%la *` reports an ambiguity. A scanner's readings can merge too, if an error
            // inside its lookahead leaves the longer match open. They then go on to that error.
            let have_merged = self.reference.grammar.lookahead == Lookahead::Unbounded
                && further.len() > 1
                && further.iter().all(|each| each.stack == further[0].stack);
            readings = further;
            if kind == Terminal::End || have_merged {
                return Stretch { steps, readings, expected: None, longest_doubt, ends_in_doubt };
            }
            doubt = if readings.len() > 1 { doubt + 1 } else { 0 };
            longest_doubt = longest_doubt.max(doubt);
        }
    }

    /// Reads the next token. Returns with it the readings that have shifted it.
    fn step(&self, readings: &[Reading], unread: Queue, before: &[Token]) -> (Step, Vec<Reading>) {
        let mut read = unread.clone();
        if read.tokens.is_empty() {
            let token = self.scan(&read.rest, readings);
            let is_early = token.depends_on_parser && readings.len() > 1;
            read.push(token.using(is_early.then_some(Feature::ContextualUnderLookahead)));
        }
        let token = match self.fallback(readings, read.tokens[0].kind) {
            Some(Terminal::Token(fallback)) => self.lexer.fall_back(&read.tokens[0], fallback),
            _ => read.tokens[0].clone(),
        };
        let queue = RefCell::new(read.clone().with(0, &token));
        let next = Surroundings { token: &token, before, readings, queue };
        let further = self.take(readings, Next::Real(&next));
        let peeked = next.queue.into_inner();
        (Step { token, unread, read, peeked }, further)
    }

    /// How many of `tokens`, up to `wanted`, the parser could take from `stack`, whatever guards
    /// say. Nothing needs to follow the end, so to reach that is to take enough.
    pub fn reach(&self, stack: &[StateId], tokens: &[Token], wanted: usize) -> usize {
        let (mut readings, mut count) = (vec![Reading::at(stack)], 0);
        for (index, token) in tokens.iter().enumerate() {
            // Nothing can be said against a line that may prove blank.
            let may_be_blank = token.begins_unsettled_line && token.has_skipped_rival;
            if count == wanted || (may_be_blank && count > 0) {
                break;
            }
            let mut rival = None;
            if let Some(unsettled) = &token.unsettled {
                rival = self.first_fit(unsettled, |kind| !self.suppose(&readings, kind).is_empty());
                // It will be scanned again, so nothing can be said against what follows.
                if rival.is_none() && unsettled.standing.is_some() && count > 0 {
                    break;
                }
                rival = rival.filter(|&rival| Some(rival) != unsettled.standing);
            }
            let kind = rival.map_or(token.kind, |rival| self.lexer.kind_of(rival));
            // Recovery does not go on at skipped text, but at the token after it.
            if kind == Terminal::Skipped && count > 0 {
                continue;
            }
            let further = &tokens[index + 1..tokens.len().min(index + wanted - count)];
            readings = self.suppose_before(&readings, kind, further);
            if readings.is_empty() {
                return count;
            }
            count += 1;
        }
        wanted
    }

    /// The stacks after `kind`, or its fallback, if any guard may hold or fail.
    pub fn suppose(&self, readings: &[Reading], kind: Terminal) -> Vec<Reading> {
        self.suppose_before(readings, kind, &[])
    }

    /// The same where `further` tokens are known, which may make a scanner take the longer match.
    fn suppose_before(
        &self,
        readings: &[Reading],
        kind: Terminal,
        further: &[Token],
    ) -> Vec<Reading> {
        let kind = self.fallback(readings, kind).unwrap_or(kind);
        let mut stacks: Vec<Reading> = Vec::new();
        for Reading { stack, .. } in self.take(readings, Next::Supposed(kind, further)) {
            if stacks.iter().all(|known| known.stack != stack) {
                stacks.push(Reading::at(&stack));
            }
        }
        stacks
    }

    pub fn can_take(&self, readings: &[Reading], kind: Terminal) -> bool {
        !self.take(readings, Next::Supposed(kind, &[])).is_empty()
    }

    /// What `kind` falls back to, if it is a soft keyword that has to.
    pub fn fallback(&self, readings: &[Reading], kind: Terminal) -> Option<Terminal> {
        let Terminal::Token(keyword) = kind else { return None };
        let fallback = Terminal::Token(self.reference.grammar[keyword].fallback?);
        (!self.can_take(readings, kind) && self.can_take(readings, fallback)).then_some(fallback)
    }

    /// `found` is never expected, although only a guard may have refused it.
    fn expected(&self, readings: &[Reading], found: Terminal) -> Vec<String> {
        let grammar = self.reference.grammar;
        let tokens =
            grammar.token_ids().map(|id| (Terminal::Token(id), grammar.name_in_messages(id)));
        let all = tokens.chain([(Terminal::End, END_OF_INPUT.into())]);
        all.filter(|&(kind, _)| kind != found && self.can_take(readings, kind))
            .map(|(_, name)| name)
            .collect()
    }

    /// All the ways to go on from `readings` up to the shift of `next`.
    fn take(&self, readings: &[Reading], next: Next) -> Vec<Reading> {
        let (mut work, mut taken) = (readings.to_vec(), Vec::new());
        while let Some(reading) = work.pop().filter(|_| !self.is_exhausted()) {
            let (moves, reason) = self.moves(&reading.stack, next);
            for step in moves {
                let moved = self.moved(&reading, step, next.kind(), reason);
                if step == Move::Shift { taken.push(moved) } else { work.push(moved) }
            }
        }
        taken
    }

    /// The manual leaves open which reductions a parser makes before it sees that it is stuck on
    /// `next`. If that is the end, it may also go past a `$end`.
    fn with_reductions(&self, mut readings: Vec<Reading>, next: Terminal) -> Vec<Reading> {
        let mut done = 0;
        while let Some(reading) = readings.get(done).cloned().filter(|_| !self.is_exhausted()) {
            let state = self.reference.automaton.top(&reading.stack);
            let reduced = |&id: &ProductionId| {
                self.moved(&reading, Move::Reduce(id), Terminal::Invalid, None)
            };
            readings.extend(state.reductions.iter().map(reduced));
            if next == Terminal::End && state.shift(Terminal::WrittenEnd).is_some() {
                readings.push(self.moved(&reading, Move::PassEnd, next, None));
            }
            done += 1;
        }
        readings
    }

    pub fn moved(
        &self,
        reading: &Reading,
        step: Move,
        next: Terminal,
        reason: Option<Feature>,
    ) -> Reading {
        self.spend(1);
        let Reading { mut stack, mut moves } = reading.clone();
        let symbol = match step {
            Move::Shift => next.symbol(),
            Move::PassEnd => Symbol::Token(Terminal::WrittenEnd),
            Move::Reduce(id) => {
                stack.truncate(stack.len() - self.reference.production(id).symbols.len());
                Symbol::Rule(id.0)
            }
        };
        stack.push(self.reference.automaton.top(&stack).next[&symbol]);
        moves.push((step, reason));
        Reading { stack, moves }
    }

    /// The moves that are not overruled, and the feature that overruled the others.
    fn moves(&self, stack: &[StateId], next: Next) -> (Vec<Move>, Option<Feature>) {
        let state = self.reference.automaton.top(stack);
        let shift = state.shift(next.kind());
        let reductions = state.reductions.iter().map(|&id| Move::Reduce(id));
        let pass = state.shift(Terminal::WrittenEnd).filter(|_| next.kind() == Terminal::End);
        let forward = shift.map(|_| Move::Shift).or(pass.map(|_| Move::PassEnd));
        let mut moves: Vec<Move> = forward.into_iter().chain(reductions).collect();
        let mut reason = None;
        for &id in &state.reductions {
            let (production, reduce) = (self.reference.production(id), Move::Reduce(id));
            let by_guard = || {
                // An inserted rule is taken by its goto, if the state has one.
                let is_rule = shift.is_some() && matches!(next.kind(), Terminal::Missing(_));
                let (guard, next) = (production.guard.filter(|_| !is_rule)?, next.real()?);
                // Only the guard of an empty rule chooses between different tokens here.
                let is_edited = || next.queue.borrow().tokens.iter().any(Token::is_inserted);
                if guard.ahead > 0 && production.symbols.is_empty() && is_edited() {
                    self.may_have_seen_withdrawn.set(true);
                }
                // A guard that the parser never comes to must not scan.
                self.can_take(&[Reading::at(stack)], next.token.kind).then(|| self.ask(guard, next))
            };
            let by_level = || shift.and(self.compare_levels(production.level?, next.kind()));
            let by_length = || {
                let is_longer = match pass {
                    Some(_) => self.reference.grammar.is_scanner,
                    None => self.is_longer_match(stack, shift?, next),
                };
                is_longer.then_some(Feature::LongestMatch)
            };
            let Some(ruling) = by_guard().or_else(by_level).or_else(by_length) else { continue };
            moves.retain(|&step| match ruling {
                Feature::GuardHolds => step == reduce,
                Feature::PrecedenceReduces => step != Move::Shift,
                Feature::Nonassoc => false,
                _ => step != reduce,
            });
            reason = Some(ruling);
        }
        (moves, reason)
    }

    fn ask(&self, guard: Guard, next: &Surroundings) -> Feature {
        let token = self.peek(&mut next.queue.borrow_mut(), next.readings, guard.ahead);
        let holds = match guard.test {
            Test::Is(id) => token.kind == Terminal::Token(id),
            Test::TextIsOdd if token.is_inserted() => is_odd(self.lexer.spelling(token.kind)),
            Test::TextIsOdd => is_odd(self.lexer.text(token.span)),
            Test::WordIsOdd => {
                token.kind != Terminal::Invalid && is_odd(self.lexer.text(token.span))
            }
            Test::IsLucky(index) => {
                let own = &next.before[next.before.len() - BORROWER_LENGTH..];
                let first = own.iter().find(|token| !token.is_inserted()).unwrap_or(&own[0]);
                let whole =
                    Span { start: first.span.start, end: own[BORROWER_LENGTH - 1].span.end };
                let spans = [own[index].span, whole];
                is_lucky(
                    &own[index].value,
                    if self.reference.grammar.shows_spans { &spans } else { &[] },
                )
            }
            Test::IsParameter => unreachable!("the argument has taken the parameter's place"),
        };
        if holds { Feature::GuardHolds } else { Feature::GuardFails }
    }

    /// Settles the choice between a reduction of the level `reduced` and the shift of `next`.
    pub fn compare_levels(&self, reduced: usize, next: Terminal) -> Option<Feature> {
        let grammar = self.reference.grammar;
        let Terminal::Token(token) = next else { return None };
        let shifted = grammar.level(token)?;
        Some(match grammar.levels[shifted].0 {
            _ if shifted > reduced => Feature::PrecedenceShifts,
            _ if shifted < reduced => Feature::PrecedenceReduces,
            Associativity::Left => Feature::PrecedenceReduces,
            Associativity::Right => Feature::PrecedenceShifts,
            Associativity::Nonassoc => Feature::Nonassoc,
        })
    }

    /// A scanner shifts `next`, into `target`, if it can go on from there as far as it may look.
    fn is_longer_match(&self, stack: &[StateId], target: StateId, next: Next) -> bool {
        let grammar = self.reference.grammar;
        let (true, Lookahead::Tokens(lookahead)) = (grammar.is_scanner, grammar.lookahead) else {
            return false;
        };
        let further: Vec<Token> = match next {
            Next::Real(next) => self.lexer.from(&next.token.after).take(lookahead - 1).collect(),
            Next::Supposed(_, known) if known.len() < lookahead - 1 => return false,
            Next::Supposed(_, known) => known[..lookahead - 1].to_vec(),
        };
        self.reach(&[stack, &[target]].concat(), &further, further.len()) == further.len()
    }
}

impl<'a> Next<'a> {
    fn kind(self) -> Terminal {
        match self {
            Next::Real(next) => next.token.kind,
            Next::Supposed(kind, _) => kind,
        }
    }

    fn real(self) -> Option<&'a Surroundings<'a>> {
        match self {
            Next::Real(next) => Some(next),
            Next::Supposed(..) => None,
        }
    }
}
