//! The tight loop. It is compiled once for each grammar, with the tables' sizes and flags as
//! constants, so a grammar pays only for what it uses.

use super::stack::Overwritten;
use super::{Feed, Parser};
use crate::action::{Bound, Frame, first_start};
use crate::error::Fault;
use crate::lookahead::{Obstacle, Place};
use crate::machine::{Faults, Machine, Step, Token};
use crate::span::Span;
use crate::tables::{ACCEPT, Action, Code, Kind, REJECT, Reduction, Tables};

pub(super) enum Event {
    Paused,
    Accepted,
    /// By this reduction's routine. Its symbols are still on the stack.
    Interrupted(Reduction),
    /// The action of a token failed as it was shifted.
    Failed,
    /// The stack has reached `%max_depth`.
    Full,
    Blocked(Obstacle),
}

impl<V, E> Parser<V, E> {
    /// All that changes with each token is in locals here, and is written back at the end.
    #[inline(never)]
    pub(super) fn run<'t, M: Machine<'t, Value = V, Error = E>, const PAUSES: bool>(
        &mut self,
        machine: &mut M,
    ) -> Event {
        let tables = machine.tables();
        let stack = &mut self.stack;
        let (mut depth, mut top) = (stack.depth, stack.top as usize);
        let (mut last_end, mut shifted) = (stack.last_end, stack.shifted);
        let epoch = stack.epoch;
        let (mut states, mut bounds, mut overwritten) =
            slots(tables, &mut stack.states, &mut stack.bounds, &mut stack.overwritten);
        let Token { mut kind, mut span, mut value } =
            Token::plain(tables.unread(), Span::default());

        // Makes room for one more symbol, or leaves the loop.
        macro_rules! reserve {
            () => {
                if !stack.reserve(tables, depth + 1) {
                    break Event::Full;
                }
                (states, bounds, overwritten) =
                    slots(tables, &mut stack.states, &mut stack.bounds, &mut stack.overwritten);
            };
        }

        // Pushes on `top` a symbol that starts at `$start`.
        macro_rules! push {
            ($start:expr) => {
                states[depth] = top as Code;
                if tables.spans {
                    bounds[depth] = Bound { before: last_end, start: $start };
                }
                if tables.counts_tokens() {
                    stack.counts[depth] = shifted;
                }
                depth += 1;
            };
        }

        let event = loop {
            let index = if top >= tables.states {
                top - tables.states
            } else {
                if kind == tables.unread() && top < tables.reading_states {
                    if PAUSES && shifted != stack.shifted {
                        break Event::Paused;
                    }
                    let waiting = if tables.buffers() { self.window.take() } else { None };
                    Token { kind, span, value } = match waiting {
                        Some(token) => token,
                        None => machine.scan(&mut self.window.faults),
                    };
                    if let Some(fallback) = tables.fallback(kind)
                        && self.decider.falls_back(
                            tables,
                            &states[..depth],
                            top as Code,
                            kind,
                            fallback,
                        )
                    {
                        Token { kind, span, value } =
                            fall_back(machine, &mut self.window.faults, fallback, span);
                    }
                }
                let mut code = tables.cell(top, kind);
                if !tables.decisions.is_empty()
                    && code as usize >= tables.first_decision()
                    && let Action::Decide(decision) = tables.decode(code)
                {
                    self.window.put_back(Token { kind, span, value: value.take() });
                    let place =
                        Place { tables, under: &states[..depth], top: top as Code, shifted };
                    match self.decider.decide(
                        place,
                        decision,
                        &mut Feed(machine, &mut self.window),
                        self.recovers,
                    ) {
                        Ok(decided) => code = decided,
                        Err(obstacle) => {
                            kind = tables.unread();
                            break Event::Blocked(obstacle);
                        }
                    }
                    value = self.window.take().and_then(|token| token.value);
                }
                if (code as usize) < tables.first_reduce() {
                    if depth >= states.len() {
                        reserve!();
                    }
                    push!(span.start);
                    if M::TRACES {
                        machine.trace(Step::Shift(kind, span));
                    }
                    let stored = value.take().map(|value| machine.shift(value, span));
                    (top, kind, shifted) = (code as usize, tables.unread(), shifted + 1);
                    stack.mark = (depth, code);
                    if tables.spans {
                        last_end = span.end;
                    }
                    if let Some(Err(error)) = stored {
                        self.control.failure = Some((error, span));
                        break Event::Failed;
                    }
                    if top < tables.states {
                        continue;
                    }
                    top - tables.states
                } else if (code as usize) < tables.first_decision() {
                    code as usize - tables.first_reduce()
                } else {
                    debug_assert!(code == ACCEPT || code == REJECT);
                    break if code == ACCEPT {
                        Event::Accepted
                    } else {
                        Event::Blocked(Obstacle::Rejected)
                    };
                }
            };

            if M::TRACES {
                machine.trace(Step::Reduce(index));
            }
            if depth >= states.len() && tables.reduction(index).length == 0 {
                reserve!();
            }
            let control = &mut self.control;
            let mut frame =
                Frame { states, bounds, depth, top: top as Code, last_end, shifted, control };
            let Ok(entry) = machine.reduce(index as u16, &mut frame) else {
                break Event::Interrupted(tables.reduction(index));
            };
            let reduction = Reduction::new(index as u16, entry);
            let under = if reduction.length == 0 {
                overwritten[depth].note(shifted + epoch, states[depth]);
                push!(tables.empty_start(last_end));
                top as Code
            } else {
                let base = depth - reduction.length as usize;
                if tables.spans && reduction.may_start_empty {
                    bounds[base].start = first_start(&bounds[base..depth]);
                }
                depth = base + 1;
                states[base]
            };
            top = tables.goto(reduction, under) as usize;
        };

        let has_moved = shifted != stack.shifted;
        (stack.depth, stack.top) = (depth, top as Code);
        (stack.last_end, stack.shifted) = (last_end, shifted);
        self.window.is_read = kind != tables.unread()
            || matches!(event, Event::Blocked(_))
            || (self.window.is_read && !has_moved);
        if kind != tables.unread() && !matches!(event, Event::Accepted) {
            self.window.put_back(Token { kind, span, value });
        }
        event
    }
}

/// Cut to one length, so that one bounds check serves all.
#[inline(always)]
fn slots<'s>(
    tables: &Tables,
    states: &'s mut [Code],
    bounds: &'s mut [Bound],
    overwritten: &'s mut [Overwritten],
) -> (&'s mut [Code], &'s mut [Bound], &'s mut [Overwritten]) {
    let length = states.len();
    (states, &mut bounds[..if tables.spans { length } else { 0 }], &mut overwritten[..length])
}

fn fall_back<'t, M: Machine<'t>>(
    machine: &mut M,
    faults: &mut Faults<M::Error>,
    kind: Kind,
    span: Span,
) -> Token<M::Value> {
    machine.fall_back(kind, span).unwrap_or_else(|error| {
        faults.push_front(Fault::user(error, span));
        Token::plain(machine.tables().invalid(), span)
    })
}
