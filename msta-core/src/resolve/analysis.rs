//! An automaton with every decision made, and the questions that later stages ask of it.

use crate::ast::Lookahead;
use crate::grammar::{ProductionId, TokenId};
use crate::ids::id;

use crate::automaton::{Automaton, Lookaheads, StateId};
use crate::bits;

/// The parser before it is packed: its states, and what it does wherever it has several choices.
pub struct Analysis {
    pub automaton: Automaton,
    pub lookaheads: Lookaheads,
    /// Precedence can cut a state off. Such a state has no contests, and is left out of the tables.
    pub is_reachable: Vec<bool>,
    /// Sorted by state, and then by token.
    pub contests: Vec<Contest>,
    /// The nodes of all tries of deeper lookahead. A node's children come before it.
    pub trie: Vec<TrieNode>,
}

/// Choices sort in the order in which they win a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    Shift,
    Reduce(ProductionId),
}

/// The productions that `choices` reduce, in order.
pub fn reductions(choices: &[Choice]) -> impl DoubleEndedIterator<Item = ProductionId> {
    choices.iter().filter_map(|choice| match choice {
        Choice::Shift => None,
        Choice::Reduce(production) => Some(*production),
    })
}

id! {
    TrieId => TrieNode
}

/// A look at one more token.
#[derive(PartialEq, Eq, Hash)]
pub struct TrieNode {
    /// Sorted by token.
    pub edges: Vec<(TokenId, Branch)>,
    /// The branch for every token without an edge, even one that no choice can take.
    pub otherwise: Branch,
    /// The choices that the earlier tokens have not ruled out.
    pub choices: Vec<Choice>,
}

/// Either the choice is made, or the parser looks at one more token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Branch {
    Take(Choice),
    Peek(TrieId),
}

/// A state and a token with more than one choice.
pub struct Contest {
    pub state: StateId,
    pub token: TokenId,
    /// All the choices, in the order in which they win a conflict.
    pub contenders: Vec<Choice>,
    /// The choices that precedence leaves. `%nonassoc` leaves none.
    pub survivors: Vec<Choice>,
    /// The reductions whose guards are asked, in order, before `decision` applies.
    pub guards: Vec<ProductionId>,
    pub decision: Decision,
    pub conflict: Option<Conflict>,
    /// In a scanner grammar, the shift ties with a reduction and wins as the longer match.
    pub goes_to_longer_match: bool,
}

#[derive(PartialEq, Eq)]
pub enum Decision {
    /// A syntax error.
    Reject,
    Branch(Branch),
    /// `%la *`: these are followed at run time until one is left.
    Follow(Vec<Choice>),
}

/// A tie that neither precedence, lookahead nor a guard decides.
#[derive(Clone)]
pub struct Conflict {
    /// The choices that are still tied with another, in order.
    pub choices: Vec<Choice>,
    /// Bison's counts for this state and token. The first is 0 or 1.
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Lookahead on which choices tie, starting with the contest's token.
    pub string: Vec<TokenId>,
    /// A search through deeper lookahead, or the splitting of states on it, ran into a limit. So
    /// the choices may not really be tied.
    pub gave_up: bool,
}

impl Contest {
    /// The survivors without a guard, which lookahead has to tell apart.
    pub(crate) fn unguarded(&self) -> Vec<Choice> {
        let mut choices = self.survivors.clone();
        choices.retain(|choice| !matches!(choice, Choice::Reduce(id) if self.guards.contains(id)));
        choices
    }
}

impl Conflict {
    /// The conflict in which all of `choices` tie on `string`.
    pub fn among(choices: &[Choice], string: &[TokenId]) -> Conflict {
        let shifts = usize::from(choices[0] == Choice::Shift);
        let reduce_reduce = choices.len() - shifts - 1;
        Conflict {
            choices: choices.to_vec(),
            shift_reduce: shifts,
            reduce_reduce,
            string: string.to_vec(),
            gave_up: false,
        }
    }
}

impl Analysis {
    pub fn contests_in(&self, state: StateId) -> &[Contest] {
        &self.contests[self.first_from(state.0, 0)..self.first_from(state.0 + 1, 0)]
    }

    pub fn contest(&self, state: StateId, token: TokenId) -> Option<&Contest> {
        let contest = self.contests.get(self.first_from(state.0, token.0))?;
        (contest.state.0 == state.0 && contest.token.0 == token.0).then_some(contest)
    }

    pub(super) fn contest_mut(&mut self, state: StateId, token: TokenId) -> Option<&mut Contest> {
        let index = self.first_from(state.0, token.0);
        self.contests
            .get_mut(index)
            .filter(|contest| (contest.state, contest.token) == (state, token))
    }

    /// The index of the first contest that is not before this state and token.
    fn first_from(&self, state: u32, token: u32) -> usize {
        self.contests.partition_point(|contest| {
            contest.state.0 < state || contest.state.0 == state && contest.token.0 < token
        })
    }

    /// What precedence allows in `state` when `token` is next. A state that can only reduce does so
    /// on any token.
    pub fn choices(&self, state: StateId, token: TokenId) -> Vec<Choice> {
        match self.contest(state, token) {
            Some(contest) => contest.survivors.clone(),
            None => self.contenders(state, token),
        }
    }

    /// The choices of a state on `token`, before precedence is applied.
    pub(super) fn contenders(&self, id: StateId, token: TokenId) -> Vec<Choice> {
        let state = &self.automaton.states[id];
        let mut choices = Vec::new();
        if bits::contains(self.lookaheads.shifted(id), token.index()) {
            choices.push(Choice::Shift);
        }
        for (index, &production) in state.reductions.iter().enumerate() {
            if !state.has_choice()
                || bits::contains(self.lookaheads.reducing(id, index), token.index())
            {
                choices.push(Choice::Reduce(production));
            }
        }
        choices
    }

    pub fn conflicts(&self) -> impl Iterator<Item = (&Contest, &Conflict)> {
        self.contests.iter().filter_map(|contest| Some((contest, contest.conflict.as_ref()?)))
    }

    /// The numbers of shift/reduce and of reduce/reduce conflicts.
    pub fn conflict_counts(&self) -> (usize, usize) {
        let mut counts = (0, 0);
        for (_, conflict) in self.conflicts() {
            counts = (counts.0 + conflict.shift_reduce, counts.1 + conflict.reduce_reduce);
        }
        counts
    }

    pub fn reachable_states(&self) -> Vec<StateId> {
        let mut states = Vec::new();
        for state in self.automaton.state_ids() {
            if self.is_reachable[state.index()] {
                states.push(state);
            }
        }
        states
    }

    /// The number of states as Bison counts them.
    pub fn state_count(&self) -> usize {
        self.reachable_states().len()
    }

    /// The most tokens that any decision looks at.
    pub fn lookahead_used(&self) -> Lookahead {
        let mut depths: Vec<u32> = Vec::new();
        let depth = |depths: &[u32], branch: Branch| match branch {
            Branch::Take(_) => 1,
            Branch::Peek(node) => depths[node.index()],
        };
        for node in &self.trie {
            let mut deepest = depth(&depths, node.otherwise);
            for &(_, branch) in &node.edges {
                deepest = deepest.max(depth(&depths, branch));
            }
            depths.push(1 + deepest);
        }
        let mut most = 1;
        for contest in &self.contests {
            match contest.decision {
                Decision::Reject => {}
                Decision::Branch(branch) => most = most.max(depth(&depths, branch)),
                Decision::Follow(_) => return Lookahead::Unbounded,
            }
        }
        Lookahead::Tokens(most)
    }
}
