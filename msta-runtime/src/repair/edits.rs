//! Makes the candidates of a repair, and says how likely each edit is to be what the user meant.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::search::{Candidate, Search};
use crate::error::Symbol;
use crate::ids::Kind;
use crate::source::editing::Step;
use crate::source::rehearsal::Seen;
use crate::tables::repairs::Role;
use crate::token::NotYet;

/// The most tokens that are inserted to open something new.
const MAX_OPENING: usize = 6;
/// The longest run of one token that counts as one mistake.
const MAX_RUN: usize = 32;
/// What it costs to make and keep the two candidates for one inserted token.
const STEPS_FOR_A_CANDIDATE: usize = 8;

/// The edits, from the likeliest to the oddest. This is the order that people's own fixes favour.
#[derive(Clone, Copy)]
enum Oddness {
    /// A word that is nearly a keyword becomes that keyword, or a token whose action has failed
    /// becomes a valid one of its kind.
    Respell,
    InsertCloser,
    InsertSeparator,
    /// One closer takes the place of another.
    MatchCloser,
    Delete,
    ReplaceByPunctuation,
    /// A whole rule commits to less than any one of the tokens that it could be.
    InsertRule,
    InsertOperand,
    InsertOther,
    ReplaceByRule,
    ReplaceByOperand,
    ReplaceByOther,
    /// A line end or an indent is inserted or deleted.
    Relayout,
}

impl Search<'_> {
    /// Whether `candidate` only respells a token or does away with an invalid one. If that works,
    /// the next error is another mistake, and further edits would only hide it.
    pub fn is_certain(&self, candidate: &Candidate) -> bool {
        let unedited = candidate.steps.iter().take_while(|it| matches!(it, Step::Keep(_))).count();
        match candidate.steps[unedited..] {
            [Step::Replace(..)] if candidate.oddness == Oddness::Respell as usize => true,
            [Step::Replace(_, kind)] if self.tables.role(kind) != Role::Operand => false,
            [Step::Delete(seen) | Step::Replace(seen, _)] => seen.kind == self.tables.invalid(),
            _ => false,
        }
    }

    /// The shortest insertions that lead to each state. One of them may open something that takes
    /// the rest of the input, as a function does after a `return` that should have been the last.
    /// It stops when the steps come to `until`.
    pub fn openings(&mut self, root: &Candidate, until: usize) -> Vec<Candidate> {
        let mut found = alloc::vec![root.clone()];
        let mut tops = BTreeSet::from([root.sketch.top]);
        for index in 0.. {
            let parent = found.get(index).filter(|it| it.cost < MAX_OPENING).cloned();
            let Some(parent) = parent.filter(|_| self.steps() < until) else { break };
            for kind in self.tables.insertable_kinds() {
                if (index > 0 || !self.refused.contains(&kind))
                    && let Some(sketch) = self.insert(&parent.sketch, kind).pop()
                    && tops.insert(sketch.top)
                    && let Some(spot) = self.input.insert(parent.spot, kind)
                {
                    found.push(parent.then(Step::Insert(kind), 0, sketch, spot));
                }
            }
        }
        found.split_off(1)
    }

    /// A candidate that deletes all of a run of one token, such as `) ) )`, if `root` is at one.
    /// That is one mistake, however long it is.
    pub fn stray_run(&mut self, root: &Candidate) -> Result<Option<Candidate>, NotYet> {
        let (mut run, mut kind) = (root.clone(), None);
        while run.cost < MAX_RUN {
            let seen = self.input.delete(run.spot, root.sketch.place(self.base))?;
            let is_real = seen.span.start < seen.span.end && seen.kind != self.tables.unread();
            if *kind.get_or_insert(seen.kind) != seen.kind || !is_real {
                break;
            }
            run.steps.push(Step::Delete(seen));
            (run.spot, run.cost) = (seen.next, run.cost + 1);
        }
        let is_stray = kind.is_some_and(|kind| self.tables.role(kind) != Role::Operand);
        Ok(Some(run).filter(|run| run.cost > 1 && is_stray))
    }

    /// Adds each way to give `parent` one more edit. In one place, insertions come first, then
    /// replacements, and then deletions, since any other order gives the same tokens.
    pub fn add_edits(
        &mut self,
        parent: &Candidate,
        symbols: &[Symbol],
        candidates: &mut Vec<Candidate>,
    ) -> Result<(), NotYet> {
        let (tables, last) = (self.tables, parent.steps.last());
        let seen = self.input.delete(parent.spot, parent.sketch.place(self.base))?;
        let is_layout = tables.is_layout(seen.kind);
        // What has no text cannot be deleted, apart from the error of a mode that is never closed.
        let has_text = !is_layout || seen.span.start < seen.span.end;
        let can_delete = has_text && seen.kind != Kind::END && seen.kind != tables.unread();
        if can_delete && !matches!(last, Some(Step::Insert(_))) {
            let oddness = if is_layout { Oddness::Relayout } else { Oddness::Delete };
            let sketch = parent.sketch.clone();
            candidates.push(parent.then(Step::Delete(seen), oddness as usize, sketch, seen.next));
        }
        if matches!(last, Some(Step::Delete(_))) {
            return Ok(());
        }
        let may_insert = !matches!(last, Some(Step::Replace(..)));
        for kind in tables.insertable_kinds() {
            if last.is_none() && self.refused.contains(&kind) {
                continue;
            }
            for sketch in self.insert(&parent.sketch, kind) {
                self.own_steps += STEPS_FOR_A_CANDIDATE;
                let (inserting, replacing) = self.oddness(seen, kind, symbols);
                if may_insert && let Some(spot) = self.input.insert(parent.spot, kind) {
                    let step = Step::Insert(kind);
                    candidates.push(parent.then(step, inserting as usize, sketch.clone(), spot));
                }
                if can_delete
                    && !is_layout
                    && kind != seen.kind
                    && let Some(spot) = self.input.insert(seen.next, kind)
                {
                    let step = Step::Replace(seen, kind);
                    let mut candidate = parent.then(step, replacing as usize, sketch, spot);
                    // A misspelt word is the likeliest mistake, however far back it is.
                    if parent.cost == 0 && matches!(replacing, Oddness::Respell) {
                        candidate.oddness = replacing as usize;
                    }
                    candidates.push(candidate);
                }
            }
        }
        Ok(())
    }

    /// How odd it is to insert `kind` before the token that was `seen`, and to put it in its place.
    fn oddness(&self, seen: Seen, kind: Kind, symbols: &[Symbol]) -> (Oddness, Oddness) {
        let (inserting, replacing) = match self.tables.role(kind) {
            _ if self.tables.is_layout(kind) => (Oddness::Relayout, Oddness::Relayout),
            _ if self.tables.is_rule(kind) => (Oddness::InsertRule, Oddness::ReplaceByRule),
            Role::Closer if self.tables.role(seen.kind) == Role::Closer => {
                (Oddness::InsertCloser, Oddness::MatchCloser)
            }
            Role::Closer => (Oddness::InsertCloser, Oddness::ReplaceByPunctuation),
            Role::Separator => (Oddness::InsertSeparator, Oddness::ReplaceByPunctuation),
            Role::Operand => (Oddness::InsertOperand, Oddness::ReplaceByOperand),
            Role::Other | Role::Uninsertable => (Oddness::InsertOther, Oddness::ReplaceByOther),
        };
        let symbol = symbols.get(kind.index());
        let is_misspelt = symbol.is_some_and(|it| it.is_nearly(self.input.text(seen.span)));
        (inserting, if is_misspelt || kind == seen.meant { Oddness::Respell } else { replacing })
    }
}
