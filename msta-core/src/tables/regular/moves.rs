//! Runs the parser's tables over one character, on a stack of which only the top part is known.

use msta_runtime::ids::{Code, Kind, ReductionId};
use msta_runtime::tables::decision::Verdict;
use msta_runtime::tables::scanner::{Call, MAX_SLOTS};
use msta_runtime::tables::{Action, Tables};

use super::tails::Tails;
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::resolve::Analysis;
use crate::tables::demands::Demands;
use crate::tables::packed::Packed;

/// The most actions that are tried to see whether a move leads on.
const MAX_TRIES: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    /// Notes that the symbol in this slot starts here.
    Mark(u8),
    Call(Call),
    /// Passes the character.
    Advance,
}

pub(super) enum Outcome {
    /// With the stack when the next character is needed.
    Moved(Vec<Operation>, Vec<Code>),
    Accepted(Vec<Operation>),
    NeedsMore,
    /// The driver has to do it.
    Left,
}

pub(super) struct Mover<'a> {
    tables: Tables<'a>,
    /// For each state, whether anything asks where the symbol pushed on it starts.
    is_marked: Vec<bool>,
    packed: &'a Packed,
    demands: &'a Demands,
    tails: Tails<'a>,
}

/// A move under way. The top is the last of `stack`.
struct Run {
    stack: Vec<Code>,
    operations: Vec<Operation>,
}

impl<'a> Mover<'a> {
    pub fn new(
        grammar: &Grammar,
        analysis: &'a Analysis,
        demands: &'a Demands,
        packed: &'a Packed,
    ) -> Self {
        let (items, is_observed) =
            (&analysis.automaton.items, observed_items(grammar, analysis, demands));
        let is_marked = packed.state_ids.iter().map(|&state| {
            let state = &analysis.automaton.states[state];
            // Recovery gives up what lies above a state that shifts `error`, and tells where that
            // starts.
            state.shift(TokenId::ERROR).is_some()
                || state
                    .kernel
                    .iter()
                    .chain(&items.closure(grammar, &state.kernel))
                    .any(|item| is_observed[item.index()])
        });
        let tails =
            Tails::new(grammar, &analysis.automaton, demands, &is_observed, &packed.state_ids);
        Mover { tables: packed.tables(), is_marked: is_marked.collect(), packed, demands, tails }
    }

    /// The move over the first of `kinds`. The others are lookahead.
    pub fn make_move(&self, stack: &[Code], kinds: &[Kind]) -> Outcome {
        self.attempt(stack, kinds).unwrap_or(Outcome::Left)
    }

    fn attempt(&self, stack: &[Code], kinds: &[Kind]) -> Option<Outcome> {
        let mut peeked = 0;
        let mut run = Run { stack: stack.to_vec(), operations: Vec::new() };
        let mut action = self.tables.action(run.top(), kinds[0]);
        loop {
            action = match action {
                Action::Reject => return None,
                Action::Accept => return Some(Outcome::Accepted(run.live_operations(0))),
                Action::Shift(target) => {
                    self.push(&mut run, target)?;
                    self.tails.shorten(&mut run.stack);
                    break;
                }
                Action::Reduce(reduction) => {
                    self.reduce(&mut run, reduction)?;
                    self.tables.action(run.top(), kinds[0])
                }
                Action::Decide(decision)
                    if decision.is_unbounded() || decision.guards().next().is_some() =>
                {
                    return None;
                }
                Action::Decide(decision) => match decision
                    .walk(|ahead| kinds.get(ahead).inspect(|_| peeked = peeked.max(ahead)).copied())
                {
                    Verdict::Take(code) => self.tables.decode(code),
                    Verdict::Open(_) => return Some(Outcome::NeedsMore),
                },
            };
        }
        run.operations.push(Operation::Advance);
        while !self.packed.reads_token(run.top()) {
            let Action::Reduce(reduction) = self.tables.action(run.top(), self.tables.unread())
            else {
                return None;
            };
            self.reduce(&mut run, reduction)?;
        }
        if peeked > 0 && !self.takes(&run.stack, &kinds[1..=peeked]) {
            return None;
        }
        Some(Outcome::Moved(run.live_operations(run.stack.len() - 1), run.stack))
    }

    /// Whether `stack` can take `kinds` in some way. The driver checks each choice of a trie
    /// against the characters that were peeked for it, and the automaton must agree with the
    /// driver.
    fn takes(&self, stack: &[Code], kinds: &[Kind]) -> bool {
        let mut work = vec![(stack.to_vec(), 0, None)];
        for _ in 0..MAX_TRIES {
            let Some((stack, at, chosen)) = work.pop() else { break };
            let mut run = Run { stack, operations: Vec::new() };
            match chosen.unwrap_or_else(|| self.tables.action(run.top(), kinds[at])) {
                Action::Reject => {}
                Action::Accept => return true,
                Action::Shift(_) if at + 1 == kinds.len() => return true,
                Action::Shift(target) => {
                    work.extend(self.push(&mut run, target).map(|()| (run.stack, at + 1, None)))
                }
                Action::Reduce(reduction) => {
                    work.extend(self.reduce(&mut run, reduction).map(|()| (run.stack, at, None)))
                }
                Action::Decide(decision) => {
                    let choose = |code| (run.stack.clone(), at, Some(self.tables.decode(code)));
                    match decision.walk(|ahead| kinds.get(at + ahead).copied()) {
                        Verdict::Take(code) => work.push(choose(code)),
                        Verdict::Open(choices) => work.extend(choices.map(choose)),
                    }
                }
            }
        }
        false
    }

    fn push(&self, run: &mut Run, top: Code) -> Option<()> {
        let slot = run.stack.len() - 1;
        if self.is_marked[run.top().index()] {
            run.operations.push(Operation::Mark(slot as u8));
        }
        run.stack.push(top);
        (slot + 1 < MAX_SLOTS).then_some(())
    }

    fn reduce(&self, run: &mut Run, id: ReductionId) -> Option<()> {
        let reduction = self.packed.reductions[id.index()];
        let base = (run.stack.len() - 1).checked_sub(reduction.length as usize)?;
        let top = self.tables.goto(self.packed.offset(reduction.column), run.stack[base]);
        if reduction.length == 0 {
            self.push(run, top)?;
        }
        run.stack.truncate(base + 1);
        run.stack.push(top);
        self.tails.shorten(&mut run.stack);
        if reduction.routine.is_some() {
            let depth = base as u8 + reduction.length;
            run.operations.push(Operation::Call(Call { reduction: id, depth }));
        }
        let needs_driver =
            reduction.production.is_some_and(|it| self.demands.needs_driver[it.index()]);
        (!needs_driver).then_some(())
    }
}

impl Run {
    fn top(&self) -> Code {
        self.stack[self.stack.len() - 1]
    }

    /// The operations without the useless marks. A mark is useless if no call follows it before its
    /// slot is marked again, or before the move ends with that slot not among the first `kept`.
    fn live_operations(&self, kept: usize) -> Vec<Operation> {
        let mut wanted: u32 = (1 << kept) - 1;
        let mut live = Vec::new();
        for &operation in self.operations.iter().rev() {
            match operation {
                Operation::Mark(slot) if wanted >> slot & 1 == 0 => continue,
                Operation::Mark(slot) => wanted &= !(1 << slot),
                Operation::Call(_) => wanted = u32::MAX,
                Operation::Advance => {}
            }
            live.push(operation);
        }
        live.reverse();
        live
    }
}

/// For each item, whether a routine asks for the position at its dot.
fn observed_items(grammar: &Grammar, analysis: &Analysis, demands: &Demands) -> Vec<bool> {
    let items = &analysis.automaton.items;
    let mut is_observed = vec![false; items.count()];
    let boundaries = |production: usize, visit: &mut dyn FnMut(i32)| {
        for extent in &demands.spans_needed[production] {
            visit(extent.start);
            visit(extent.end);
        }
    };
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        let mut dots: Vec<i32> = Vec::new();
        boundaries(id.index(), &mut |dot| dots.extend((dot >= 0).then_some(dot)));
        for (position, symbol) in production.symbols.iter().enumerate() {
            let Symbol::Rule(rule) = symbol else { continue };
            for inner in &grammar.rules[*rule].productions {
                boundaries(inner.index(), &mut |dot| {
                    dots.extend((dot < 0).then_some(position as i32 + dot))
                });
            }
        }
        // `$0` can reach out through any number of rules.
        if dots.iter().any(|&dot| dot < 0) {
            return vec![true; items.count()];
        }
        // The end of a production needs no mark, because it is the current position. The start of
        // an empty production does need one.
        for dot in dots.into_iter().filter(|&dot| dot == 0 || dot < production.symbols.len() as i32)
        {
            is_observed[items.first(id).index() + dot as usize] = true;
        }
    }
    is_observed
}
