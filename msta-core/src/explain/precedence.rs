//! Tries out precedence lines. They change no state, so only the contests have to be decided again.

use crate::ast::Associativity;
use crate::grammar::{Grammar, TokenId};
use crate::resolve::{Analysis, Choice, apply_precedence};

use super::causes::{Cause, Keys};
use super::fix::{Fix, Line, Place, Purpose, can_be_marked, last_token};
use super::forms::Forms;
use super::recogniser::Sentence;
use super::usual::{self, Inherited};

/// A fix that follows no usual precedence is not offered if it needs more `%prec` than this.
const MAX_PREC_MARKS: usize = 3;
/// The most tokens of a lost sentence that are tried on the loosest level.
const MAX_TERMINATORS: usize = 3;

/// Finds the fixes for one cause.
pub(super) struct Trials<'t> {
    pub grammar: &'t Grammar,
    pub analysis: &'t Analysis,
    pub cause: &'t Cause<'t>,
    /// Searches for a sentence that is lost if `grammar` is replaced by the argument.
    pub find_loss: &'t dyn Fn(&Grammar) -> Option<Sentence>,
}

impl Trials<'_> {
    /// Returns the fixes that remove the conflicts, the best first, each with what it loses.
    ///
    /// Operators get their usual levels if those work, and otherwise one fix for `%left` and one
    /// for `%right`. Any other cause gets a line that makes the shift win. If that loses a sentence
    /// and a similar fix does not, the similar one goes first.
    pub fn fixes(&self) -> Vec<Fix> {
        let Trials { grammar, analysis, cause, .. } = *self;
        if cause.members.iter().any(|member| member.conflict.shift_reduce == 0) {
            return Vec::new();
        }
        let mut fixes = Vec::new();
        if let Some(operand) = cause.operand.or(cause.dangling) {
            fixes = self.usual_fixes(&Forms::new(grammar, analysis, operand));
        }
        if fixes.is_empty() {
            fixes = self.plain_fixes();
        }
        fixes.sort_by_key(|fix| fix.loss.is_some());
        fixes
    }

    fn usual_fixes(&self, forms: &Forms) -> Vec<Fix> {
        let usual = |terminator| {
            [Inherited::Correct, Inherited::Keep].into_iter().find_map(|inherited| {
                let mut fix = usual::fix(self.grammar, forms, self.cause, inherited, terminator)?;
                if self.cause.dangling.is_some() {
                    fix.purpose = Purpose::Shift;
                }
                self.tried(fix)
            })
        };
        let Some(fix) = usual(None) else { return Vec::new() };
        let mut other = None;
        if self.cause.operand.is_some()
            && let Some(Sentence { tokens, .. }) = &self.unintended_loss(&fix)
        {
            // The likely culprit is an operator that can also end the operand, such as a line end.
            let mut suspects = self.cause.tokens();
            suspects.retain(|token| {
                tokens.contains(token) && self.grammar.tokens[*token].precedence.is_none()
            });
            suspects.sort_by_key(|token| tokens.iter().rev().position(|each| each == token));
            let mut others = suspects.into_iter().take(MAX_TERMINATORS);
            other = others.find_map(|token| usual(Some(token)).filter(|it| it.loss.is_none()));
        } else if fix.purpose == Purpose::Group && !fix.lines.is_empty() {
            other = self.tried(fix.grouping(Associativity::Right));
        }
        [fix].into_iter().chain(other).collect()
    }

    fn plain_fixes(&self) -> Vec<Fix> {
        let Some(right) = self.plainest_fix() else { return Vec::new() };
        if right.lines.is_empty() {
            return Vec::from_iter(self.tried(right));
        }
        let left = right.grouping(Associativity::Left);
        if self.cause.operand.is_some() {
            return [left, right].into_iter().filter_map(|fix| self.tried(fix)).collect();
        }
        let in_either_place = |fix: Fix| {
            let mut first = fix.clone();
            first.lines[0].place = Place::First;
            let can_move = fix.lines[0].place == Place::Last;
            self.tried(fix).or_else(|| can_move.then(|| self.tried(first))?)
        };
        let mut fixes = Vec::from_iter(in_either_place(right));
        if fixes.iter().any(|fix| fix.loss.is_some()) {
            let reduce = in_either_place(Fix { purpose: Purpose::Reduce, ..left });
            fixes.extend(reduce.filter(|fix| fix.loss.is_none()));
        }
        fixes
    }

    /// One `%right` line with every token in the conflicts that lacks a precedence, and a `%prec`
    /// for each production that has no token.
    fn plainest_fix(&self) -> Option<Fix> {
        let Trials { grammar, cause, .. } = *self;
        let mut fix =
            Fix::new(if cause.operand.is_some() { Purpose::Group } else { Purpose::Shift });
        let mut compared = Vec::new();
        for id in cause.productions() {
            let production = &grammar.productions[id];
            if let Some(token) = production.precedence.or(last_token(&production.symbols)) {
                compared.push(token);
            } else if can_be_marked(grammar, id) && fix.marks.len() < MAX_PREC_MARKS {
                let member = cause.members.iter().find(|member| member.reduced() == id)?;
                fix.marks.push((id, member.contest.token));
            } else {
                return None;
            }
        }
        compared.extend(cause.tokens());
        let (mut tokens, mut place) = (Vec::new(), Place::last(grammar));
        for &token in &compared {
            if grammar.tokens[token].precedence.is_none() && !tokens.contains(&token) {
                tokens.push(token);
            }
        }
        if tokens.is_empty() && fix.marks.is_empty() {
            place = Place::Instead;
            for (index, token) in grammar.tokens.iter().enumerate() {
                if token.precedence == grammar.tokens[compared[0]].precedence {
                    tokens.push(TokenId::new(index));
                }
            }
        }
        if tokens.contains(&TokenId::END) || tokens.contains(&TokenId::ERROR) {
            return None;
        }
        if !tokens.is_empty() {
            fix.lines.push(Line { associativity: Associativity::Right, tokens, place });
        }
        Some(fix)
    }

    /// Returns `fix` with what it loses, if it works.
    fn tried(&self, mut fix: Fix) -> Option<Fix> {
        let trial = fix.applied(self.grammar);
        if !self.settles(&trial, fix.purpose) {
            return None;
        }
        fix.loss = (self.find_loss)(&trial);
        Some(fix)
    }

    /// A sentence that `fix` loses, and would lose without `%nonassoc` too. That line is there to
    /// reject some inputs, so a fix that evades it would be no better.
    fn unintended_loss(&self, fix: &Fix) -> Option<Sentence> {
        let loss = fix.loss.clone()?;
        let (mut lenient, mut has_nonassoc) = (fix.applied(self.grammar), false);
        for precedence in lenient.tokens.iter_mut().filter_map(|token| token.precedence.as_mut()) {
            if precedence.associativity == Associativity::Nonassoc {
                (precedence.associativity, has_nonassoc) = (Associativity::Left, true);
            }
        }
        if has_nonassoc { (self.find_loss)(&lenient) } else { Some(loss) }
    }

    /// Returns true if the precedence of `trial` decides every conflict of the cause as `purpose`
    /// says, and changes no contest that was decided before.
    fn settles(&self, trial: &Grammar, purpose: Purpose) -> bool {
        let Trials { grammar, analysis, cause, .. } = *self;
        let is_settled = cause.survivors(trial).all(|choices| match (purpose, &choices[..]) {
            (Purpose::Shift, _) => choices == [Choice::Shift],
            (Purpose::Reduce, _) => matches!(choices[..], [Choice::Reduce(_)]),
            (Purpose::Usual, []) | (_, [_]) => true,
            _ => false,
        });
        // A fix that knows nothing of operators must not decide in passing how they group.
        let knows_operators = cause.operand.or(cause.dangling).is_some();
        let mut keys = Keys::new(grammar, analysis);
        is_settled
            && analysis.contests.iter().all(|contest| {
                apply_precedence(trial, contest.token, &contest.contenders) == contest.survivors
                    || contest.conflict.is_some()
                        && (knows_operators || !keys.is_among_operators(contest))
            })
    }
}
