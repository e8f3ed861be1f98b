//! The tight loop. It is compiled once for each grammar, with the tables' sizes and flags as
//! constants, so a grammar pays only for what it uses.

use super::{Feed, Parser};
use crate::action::{Bound, EMPTY, Frame, first_start};
use crate::error::Fault;
use crate::lookahead::{Obstacle, Place};
use crate::machine::{Faults, Machine, Step, Token};
use crate::span::Span;
use crate::tables::{ACCEPT, Action, Code, Kind, REJECT, Reduction};

pub(super) enum Event {
    Paused,
    Accepted,
    /// By this reduction's routine. Its symbols have become one, and its goto is still to do.
    Interrupted(Reduction),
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
        let (mut depth, mut top, mut mark) = (stack.depth, stack.top as usize, stack.mark);
        let (mut last_end, mut shifted) = (stack.last_end, stack.shifted);
        let (mut states, mut bounds) = (&mut stack.states[..], &mut stack.bounds[..]);
        let Token { mut kind, mut span, mut value } =
            Token::plain(tables.unread(), Span::default());
        let mut has_moved = false;

        // Fills the next slot, for a symbol that starts at `$start` and lies on `top`, or leaves the loop if there is no room.
        macro_rules! push {
            ($start:expr) => {
                if depth >= states.len() {
                    if !stack.reserve(tables, depth + 1) {
                        break Event::Full;
                    }
                    (states, bounds) = (&mut stack.states[..], &mut stack.bounds[..]);
                }
                states[depth] = top as Code;
                if tables.spans {
                    bounds[depth] = Bound { before: last_end, start: $start };
                }
                if tables.counts_tokens() {
                    stack.counts[depth] = shifted;
                }
            };
        }

        let event = loop {
            let index = if top >= tables.states {
                top - tables.states
            } else {
                if kind == tables.unread() && top < tables.reading_states {
                    if PAUSES && has_moved {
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
                    push!(span.start);
                    depth += 1;
                    if M::TRACES {
                        machine.trace(Step::Shift(kind, span));
                    }
                    let stored = value.take().map(|value| machine.shift(value, span));
                    (top, kind, last_end, has_moved) =
                        (code as usize, tables.unread(), span.end, true);
                    (mark, shifted) = ((depth, code), shifted + 1);
                    if let Some(Err(error)) = stored {
                        self.control.failure = Some((error, span));
                        break Event::Interrupted(tables.reduction(0));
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
            let reduction = tables.reduction(index);
            let above = depth;
            let base = depth - reduction.length as usize;
            if reduction.length == 0 {
                if depth < mark.0 {
                    stack.undo.note(shifted, depth, states[depth]);
                }
                push!(tables.empty_start(last_end));
            }
            depth = base + 1;
            let under = states[base];
            let outcome = machine.reduce(
                reduction.routine,
                &mut Frame { states, bounds, base, last_end, shifted, control: &mut self.control },
            );
            if tables.spans && !tables.is_scanner && bounds[base].start == EMPTY {
                bounds[base].start = first_start(&bounds[base..above]);
            }
            if outcome.is_err() {
                break Event::Interrupted(reduction);
            }
            top = tables.goto(reduction, under) as usize;
        };

        (stack.depth, stack.top, stack.mark) = (depth, top as Code, mark);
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
