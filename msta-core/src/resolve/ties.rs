//! What happens when lookahead leaves choices tied.
//!
//! This is the only way in which deciding a scanner grammar differs from deciding a parser.

use super::analysis::{Choice, Conflict, Contest};
use crate::ast::Expect;
use crate::bits;
use crate::grammar::{Grammar, TokenId};
use crate::lower::FIRST_CLASS;

/// The shift always wins a tie, or else the earlier production. The policy says whether the user
/// hears of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TiePolicy {
    /// Every tie is a conflict, and the grammar is refused if it has any.
    Refuse,
    /// Every tie is a conflict, but `%expect` or `%expect-rr` accepts some.
    Expect,
    /// In a scanner the shift gives the longer match, so only tied reductions are a conflict.
    LongestMatch,
}

impl TiePolicy {
    pub fn of(grammar: &Grammar) -> TiePolicy {
        if grammar.is_scanner() {
            TiePolicy::LongestMatch
        } else if expects_conflicts(grammar) {
            TiePolicy::Expect
        } else {
            TiePolicy::Refuse
        }
    }

    /// Returns true if a grammar with ties can still get tables, which then need complete tries.
    pub fn accepts_ties(self) -> bool {
        self != TiePolicy::Refuse
    }

    /// Gives `contest` the part of `tie` that counts as a conflict, if any does.
    pub fn record(self, contest: &mut Contest, mut tie: Conflict) {
        if self == TiePolicy::LongestMatch {
            contest.goes_to_longer_match = tie.shift_reduce > 0;
            tie.shift_reduce = 0;
        }
        contest.conflict = (tie.shift_reduce + tie.reduce_reduce > 0 || tie.gave_up).then_some(tie);
    }

    /// Returns true if the shift wins with no further lookahead. `next` has the tokens that each
    /// choice can take next.
    ///
    /// That is so in a scanner if the text could end after the shift, while the other choice takes
    /// any character. The `*/` of a comment is the usual case: if the search looked further, a bad
    /// character after the comment would make the scanner read on as if it were still open.
    pub fn shifts_at_once(self, grammar: &Grammar, choices: &[Choice], next: &[Vec<u64>]) -> bool {
        let (TiePolicy::LongestMatch, [Choice::Shift, _], [after_shift, after_other]) =
            (self, choices, next)
        else {
            return false;
        };
        bits::contains(after_shift, TokenId::END.index())
            && (FIRST_CLASS..grammar.tokens.len()).all(|class| bits::contains(after_other, class))
    }
}

/// Returns true if `%expect` or `%expect-rr` declares a number above zero.
pub(crate) fn expects_conflicts(grammar: &Grammar) -> bool {
    let is_some = |expect: Option<Expect>| expect.is_some_and(|expect| expect.count > 0);
    is_some(grammar.settings.expect) || is_some(grammar.settings.expect_rr)
}
