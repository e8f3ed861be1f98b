//! Runs the direct code that a small grammar has beside its tables.
//!
//! That code only accelerates the driver. It takes the common steps, on the same stack, and leaves
//! all others to the tables: an error, a decision, a soft keyword, a stack that must grow.

use super::parser::{Event, OnError, Parser};
use super::table_loop::ToTheEnd;
use crate::cursor::Cursor;
use crate::lookahead::Obstacle;
use crate::machine::{Exit, Machine};
use crate::source::tokens::TokenSource;

impl<'t, M: Machine<'t>> Parser<'t, M> {
    /// Goes on by direct code if it can, and else by the tables, until either has an event.
    #[inline]
    pub(super) fn run_both_engines(&mut self, machine: &mut M) -> Event {
        loop {
            let needs_scan = self.stack.top().index() < machine.tables().reading_states
                && self.queue.front().is_none();
            let event = match needs_scan {
                true => self.run_direct_code(machine),
                false => self.run_tables::<ToTheEnd>(machine),
            };
            if !matches!(event, Event::Paused) {
                return event;
            }
        }
    }

    #[inline(never)]
    fn run_direct_code(&mut self, machine: &mut M) -> Event {
        let tables = machine.tables();
        let mut cursor = Cursor { stack: self.stack.view(tables), control: &mut self.control };
        let is_repairing = tables.repairs() && self.on_error == OnError::Recover;
        self.has_read_token = false;
        let event = loop {
            let readings = self.planners.readings(&mut cursor.stack);
            let mut source = TokenSource::new(machine, &mut self.queue).judged_by(readings);
            let Ok(mut token) = source.take_fresh() else {
                break Event::Blocked(Obstacle::NotYet);
            };
            let is_usual = tables.fallback(token.kind).is_none()
                && (!is_repairing || cursor.stack.place().takes_soon(token.kind) == Some(true));
            let exit =
                if is_usual { machine.advance(&mut cursor, &mut token) } else { Exit::Unusual };
            let event = match exit {
                Exit::Shifted => continue,
                Exit::Accepted => return Event::Accepted,
                Exit::Interrupted(id) => Event::Interrupted(id),
                Exit::Unusual => Event::Paused,
            };
            if token.kind != tables.unread() {
                self.has_read_token = true;
                TokenSource::new(machine, &mut self.queue).insert(token);
            }
            break event;
        };
        let at = cursor.stack.at;
        self.stack.move_to(at);
        event
    }
}
