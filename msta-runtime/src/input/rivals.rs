//! The automaton of a mode in which some patterns have conditions: a guard, or `%contextual`.
//!
//! The ordinary matcher finds only the longest match. This one finds the longest match of each
//! pattern that could still win if that one is refused.

use smallvec::SmallVec;

use super::lexeme::Rival;
use crate::dfa::{self, entry};
use crate::ids::LexerState;

#[derive(Clone, Copy)]
pub struct Rivals<'t> {
    /// Each outcome is an index into `lists`: the lexemes that match, in the order in which ties
    /// go, up to the first that has no condition.
    pub dfa: dfa::Tables<'t>,
    /// For each state, a `u16` index into `lists`. If the state is on a loop, and only contextual
    /// lexemes lie ahead of it, the list has those. For any other state it is list 0, which is
    /// empty.
    pub ahead: &'t [u8],
    pub lists: &'t [&'t [Rival]],
}

/// What the patterns offer at one place.
#[derive(Default)]
pub(super) struct Offers {
    /// Each list that has matched, with the end of its longest match. The longest comes last.
    pub matches: SmallVec<[(u16, usize); 4]>,
    /// Where the automaton was, if it read to the end of the input.
    pub state_at_end: Option<LexerState>,
}

impl<'t> Rivals<'t> {
    pub(super) fn list(&self, index: u16) -> &'t [Rival] {
        self.lists[index as usize]
    }

    /// Reads from `start`. Before a loop that only contextual lexemes can leave, it asks whether
    /// one of them `may_win`, and stops if not. So a token that the parser cannot take does not
    /// make scanning quadratic, however far its pattern would read.
    #[inline]
    pub(super) fn offers(
        &self,
        input: &[u8],
        start: usize,
        mut may_win: impl FnMut(&Rival) -> bool,
    ) -> Offers {
        let dfa = &self.dfa;
        let (mut offers, mut allowed) = (Offers::default(), 0);
        let (mut state, mut position) = (LexerState::START.index(), start);
        while let Some((class, width)) = dfa.classes.at(input, position) {
            state = dfa.next(state, class);
            let ahead = entry(self.ahead, state);
            if state == LexerState::DEAD.index() {
                return offers;
            }
            if ahead != 0 && ahead != allowed {
                if !self.list(ahead).iter().any(&mut may_win) {
                    return offers;
                }
                allowed = ahead;
            }
            position = dfa.end_of_run(state, input, position + width);
            if let Some(list) = dfa.outcome(state) {
                offers.matches.retain(|earlier| earlier.0 != list);
                offers.matches.push((list, position));
            }
        }
        offers.state_at_end = Some(LexerState::new(state));
        offers
    }
}
