//! Judges the tokens that an error kept the parser from judging, once it has a way on.
//!
//! Such a token may become another lexeme that matches the same text, and that lexeme's action then
//! runs. Later tokens stay as they are, unless the change would have made the lexer read them
//! differently. They are then dropped, and scanned again. So is a token that fits as none of those
//! lexemes, because a shorter match may fit: `/ c; d /` need not have been a regular expression.
//! A line of `%indent` is begun afresh if its first token proves to be none.

use super::judge::Unsettled;
use super::tokens::TokenSource;
use crate::ids::Kind;
use crate::input::Rival;
use crate::machine::Machine;

impl<'t, M: Machine<'t>> TokenSource<'_, M, M::Value, M::Error> {
    /// Goes through the queue, up to the next error.
    pub fn settle(&mut self) {
        let mut ahead = 0;
        while !(self.queue.unsettled.is_empty() && self.queue.unsettled_lines.is_empty())
            && ahead < self.queue.tokens.len()
        {
            self.follow_queue(ahead);
            self.queue.forget_unsettled_before(ahead);
            if !self.readings.as_mut().is_some_and(|readings| readings.are_open()) {
                return;
            }
            if let Some(start) = self.falsely_begun_line(ahead) {
                self.scan_again(ahead, start);
                return self.machine.unbegin_line();
            }
            let Some(readings) = self.readings.as_mut() else { return };
            let Some(unsettled) = self.queue.unsettled_at(ahead) else {
                ahead += 1;
                continue;
            };
            let Some(winner) = unsettled.winner(&mut |kind| readings.take(&[kind])) else {
                // One that nothing stands for has been judged already, with the shorter matches.
                if unsettled.standing.is_some() {
                    self.scan_again(ahead, unsettled.span.start);
                }
                return;
            };
            // All that came before it has been settled or forgotten.
            let unsettled = self.queue.unsettled.pop_front().expect("it has just been found");
            if unsettled.standing != Some(winner.lexeme) {
                self.count_as(ahead, &unsettled, winner);
            }
        }
        self.queue.unsettled.clear();
        self.queue.unsettled_lines.clear();
    }

    /// Judges the line, if any, that an unjudged token has begun at the place `ahead`. Returns
    /// where that token starts, unless it counts as one that begins a line.
    fn falsely_begun_line(&mut self, ahead: usize) -> Option<usize> {
        let (line_end, tokens) = (self.machine.tables().layout?.line_end, &self.queue.tokens);
        let first = self.queue.unsettled_lines.front()?.first;
        if first != tokens[ahead].span.start {
            return None;
        }
        let mut line = self.queue.unsettled_lines.pop_front()?;
        // Marks stand once recovery has skipped some of them, or has chosen to go on at one.
        let follows_line_end = ahead.checked_sub(1).is_some_and(|at| tokens[at].kind == line_end);
        if !line.marks.is_empty() && !follows_line_end {
            return None;
        }
        let readings = self.readings.as_mut()?;
        let kinds = line.rivals.iter().map_while(|it| it.matched.kind.filter(|&it| it != line_end));
        for kind in kinds {
            line.marks.push(kind);
            if readings.take(&line.marks) {
                return None;
            }
            line.marks.pop();
        }
        Some(line.start)
    }

    /// Drops the token `ahead` of the next one, which starts at `position`, and all after it.
    fn scan_again(&mut self, ahead: usize, position: usize) {
        self.drop_from(ahead, position);
        self.machine.go_back(position);
    }

    /// Makes the token `ahead` of the next one a match of `winner`.
    fn count_as(&mut self, ahead: usize, unsettled: &Unsettled, winner: Rival) {
        let (tables, span) = (self.machine.tables(), unsettled.span);
        let affects_layout = |kind: Kind| tables.is_layout(kind) || tables.bracket(kind).is_some();
        let token = &self.queue.tokens[ahead];
        if token.span != span
            || unsettled.change != winner.matched.change
            || affects_layout(token.kind)
            || winner.matched.kind.is_some_and(affects_layout)
        {
            return self.scan_again(ahead, span.start);
        }
        if token.kind == tables.invalid() {
            self.queue.faults.remove(self.faults_before(ahead));
        }
        self.queue.tokens.remove(ahead);
        // Skipped text has no kind, so it borrows one that no token has.
        let kind = winner.matched.kind.unwrap_or(tables.unread());
        let result = self.machine.count_as(kind, winner.lexeme, span);
        let token = self.replacement(ahead, span.end, result);
        if token.kind != tables.unread() {
            self.queue.tokens.insert(ahead, token);
        }
    }
}
