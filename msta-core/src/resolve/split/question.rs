//! What states are split on, and when two contexts may share one.

use crate::grammar::{Grammar, TokenId};

use crate::automaton::StateId;
use crate::resolve::analysis::Choice;
use crate::resolve::contests::apply_precedence;

/// The most choices in one question.
pub const MAX_CONTENDERS: usize = Mask::BITS as usize;

/// A set of a question's contenders, with a bit for each.
pub(super) type Mask = u64;

/// What to do in `state` when `string` comes next, where the merged contexts allow several things.
pub struct Question {
    pub state: StateId,
    pub string: Vec<TokenId>,
    pub contenders: Vec<Choice>,
    pub agreement: Agreement,
}

/// When two contexts give a question the same answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Agreement {
    /// Precedence, and then the order of the contenders, pick the same one.
    Winner,
    /// Precedence leaves the same ones. A guard then chooses among them.
    Survivors,
    /// Neither context changes what precedence does in the other. More lookahead does the rest.
    Eliminations,
    /// The same one comes first. Precedence has been applied already.
    First,
}

impl Question {
    fn survivors(&self, grammar: &Grammar, mask: Mask) -> Mask {
        if self.agreement == Agreement::First {
            return mask;
        }
        let mut present = Vec::new();
        for (bit, &choice) in self.contenders.iter().enumerate() {
            if mask >> bit & 1 != 0 {
                present.push(choice);
            }
        }
        let (left, mut survivors) = (apply_precedence(grammar, self.string[0], &present), 0);
        for (bit, choice) in self.contenders.iter().enumerate() {
            survivors |= Mask::from(left.contains(choice)) << bit;
        }
        survivors
    }

    /// Whether contexts that bring in these contenders can share a state.
    pub(super) fn agree(&self, grammar: &Grammar, one: Mask, other: Mask) -> bool {
        // A context that brings in no contender has a syntax error here. The parser finds that
        // error whichever choice it makes.
        if one == other || one == 0 || other == 0 {
            return true;
        }
        let merged = self.survivors(grammar, one | other);
        let is_kept = |mask| {
            let alone = self.survivors(grammar, mask);
            match self.agreement {
                Agreement::Winner | Agreement::First => {
                    alone.trailing_zeros() == merged.trailing_zeros()
                }
                Agreement::Survivors => alone == merged,
                Agreement::Eliminations => alone == merged & mask && (alone == 0) == (merged == 0),
            }
        };
        is_kept(one) && is_kept(other)
    }
}
