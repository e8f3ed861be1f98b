//! The tight loop over the tables. It is compiled once for each grammar, with the tables' sizes and
//! flags as constants, so a grammar pays only for what it uses.

use super::parser::{Event, OnError, Parser, Planners};
use crate::cursor::Cursor;
use crate::error::Fault;
use crate::ids::{Code, ReductionId};
use crate::lookahead::{ErrorAhead, Fork, Obstacle, Root};
use crate::machine::Machine;
use crate::source::tokens::TokenSource;
use crate::span::Span;
use crate::tables::Action;
use crate::token::{NotYet, Token};

/// How long the loop runs if nothing unusual happens.
pub(super) trait Pace {
    /// Whether it returns as soon as it has shifted a token and needs the next.
    const PAUSES: bool;
}

pub(super) struct ToTheEnd;
pub(super) struct OneToken;

impl Pace for ToTheEnd {
    const PAUSES: bool = false;
}

impl Pace for OneToken {
    const PAUSES: bool = true;
}

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// All that changes with each token is in locals here, and is written back at the end.
    #[inline(never)]
    pub(super) fn run_tables<P: Pace>(&mut self, machine: &mut M) -> Event {
        macro_rules! source {
            () => {
                TokenSource::new(machine, &mut self.queue)
            };
            ($readings:expr) => {
                source!().judged_by($readings)
            };
        }

        let tables = machine.tables();
        let is_repairing = tables.repairs() && self.on_error == OnError::Recover;
        // A tree can take its reductions back. To do so at each of many errors could take quadratic
        // time, so it checks from the first one on.
        let checks_tokens = is_repairing && (!tables.builds_tree || self.control.error_count > 0);
        let first_shifted = self.stack.shifted();
        let mut cursor = Cursor { stack: self.stack.view(tables), control: &mut self.control };
        // In other grammars, the queue can only have the token that the last run put back.
        let uses_queue = tables.reads_ahead() || M::HAS_DIRECT_CODE;
        let put_back = if uses_queue { None } else { source!().take_queued() };
        let mut token = put_back.unwrap_or(Token::plain(tables.unread(), Span::default()));

        // Makes room for one more symbol, or leaves the loop.
        macro_rules! reserve {
            () => {
                let at = cursor.stack.at;
                self.stack.move_to(at);
                let has_room = self.stack.reserve(tables, at.depth + 1);
                cursor = Cursor { stack: self.stack.view(tables), control: &mut self.control };
                if !has_room {
                    break Event::Full;
                }
            };
        }

        let event = loop {
            let top = cursor.top();
            let reduction = if top >= tables.states {
                top - tables.states
            } else {
                if token.kind == tables.unread() && top < tables.reading_states {
                    if P::PAUSES && cursor.stack.at.shifted != first_shifted {
                        break Event::Paused;
                    }
                    token = match if uses_queue { source!().take_queued() } else { None } {
                        Some(token) => token,
                        None if M::HAS_DIRECT_CODE => break Event::Paused,
                        None => {
                            match source!(self.planners.readings(&mut cursor.stack)).take_fresh() {
                                Ok(token) => token,
                                Err(NotYet) => break Event::Blocked(Obstacle::NotYet),
                            }
                        }
                    };
                    if let Some(fallback) = tables.fallback(token.kind) {
                        let planners = self.planners.get(cursor.stack.take_unchanged());
                        if planners.stepper.falls_back(cursor.stack.place(), token.kind, fallback) {
                            let keyword = token.span;
                            token = source!().fall_back(0, token, fallback);
                            if token.span != keyword {
                                planners.decider.forget();
                            }
                        }
                    }
                    if checks_tokens && !self.planners.check(&mut cursor.stack, token.kind) {
                        break Event::Blocked(Obstacle::Rejected { ahead: 0 });
                    }
                }
                let mut code = tables.cell(top, token.kind);
                if !tables.decisions.is_empty()
                    && code.index() >= tables.first_decision()
                    && let Action::Decide(decision) = tables.decode(code)
                {
                    source!().insert(Token { value: token.value.take(), ..token });
                    let Planners { decider, stepper, scout, .. } =
                        self.planners.get(cursor.stack.take_unchanged());
                    let frame = cursor.frame();
                    let (place, shifted) = (frame.place(tables), frame.shifted);
                    let guarded =
                        source!(scout.readings(place, Root::Anywhere)).ask_guards(decision, &frame);
                    let error_ahead = match self.on_error {
                        OnError::Recover if !is_repairing => ErrorAhead::WalkUp,
                        _ => ErrorAhead::Report,
                    };
                    let decided = guarded.map_err(Obstacle::from).and_then(|guarded| {
                        let fork = Fork { place, decision, guarded, shifted, error_ahead };
                        let readings = scout.readings(place, Root::AtDecision);
                        decider.decide(fork, stepper, &mut source!(readings))
                    });
                    token.value = source!().take_queued().and_then(|token| token.value);
                    match decided {
                        Ok(decided) => code = decided,
                        Err(obstacle) => break Event::Blocked(obstacle),
                    }
                }
                if code.index() < tables.first_reduce() {
                    if cursor.is_full() {
                        reserve!();
                    }
                    if tables.repairs() && token.is_inserted {
                        if let Err(error) = machine.insert(token.kind, token.span) {
                            cursor.control.failure = Some((error, token.span));
                            break Event::Failed;
                        }
                    } else if let Err(error) = machine.shift(&mut token) {
                        token = source!().invalidate(0, Fault::user(error, token.span));
                        break Event::Blocked(Obstacle::Rejected { ahead: 0 });
                    }
                    cursor.shift(&mut token, code);
                    if code.index() < tables.states {
                        continue;
                    }
                    code.index() - tables.states
                } else if code.index() < tables.first_decision() {
                    code.index() - tables.first_reduce()
                } else if code == Code::ACCEPT {
                    break Event::Accepted;
                } else {
                    break Event::Blocked(Obstacle::Rejected { ahead: 0 });
                }
            };

            let id = ReductionId::new(reduction);
            if cursor.is_full() && tables.reduction(id).length == 0 {
                reserve!();
            }
            match machine.reduce(id, &mut cursor.frame()) {
                Ok(reduction) => cursor.reduce(reduction),
                Err(_) => break Event::Interrupted(id),
            }
        };

        let at = cursor.stack.at;
        self.stack.move_to(at);
        let has_token = token.kind != tables.unread();
        self.has_read_token = has_token || (self.has_read_token && at.shifted == first_shifted);
        if has_token && !matches!(event, Event::Accepted) {
            source!().insert(token);
        }
        event
    }
}
