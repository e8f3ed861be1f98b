//! Encodes the decisions that one token cannot make, as `msta_runtime::tables::decision` describes.

use msta_runtime::ids::Code;
use msta_runtime::tables::decision::{PEEK, SHIFT, head, node};

use super::encode;
use super::numbering::Numbering;
use super::rows::{Cell, shift_cell};
use crate::grammar::Grammar;
use crate::resolve::{Analysis, Branch, Choice, Contest, Decision};

struct Encoder<'a> {
    numbering: &'a Numbering,
    words: Vec<u32>,
    /// The offset of each node of the trie that has been written. A node comes after its children.
    nodes: Vec<u32>,
}

pub(super) fn encode(
    grammar: &Grammar,
    analysis: &Analysis,
    contests: &[&Contest],
    numbering: &Numbering,
) -> Vec<u8> {
    if contests.is_empty() {
        return Vec::new();
    }
    let mut encoder = Encoder { numbering, words: vec![0; contests.len()], nodes: Vec::new() };
    for trie_node in &analysis.trie {
        encoder.nodes.push(encoder.words.len() as u32);
        let mut start = [0; node::LENGTH];
        start[node::DEFAULT_BRANCH] = encoder.branch(trie_node.otherwise);
        start[node::CHOICE_COUNT] = trie_node.choices.len() as u32;
        start[node::EDGE_COUNT] = trie_node.edges.len() as u32;
        encoder.words.extend(start);
        encoder.add_choices(&trie_node.choices);
        for &(token, branch) in &trie_node.edges {
            encoder.words.extend([token.0, encoder.branch(branch)]);
        }
    }
    for (index, contest) in contests.iter().enumerate() {
        encoder.words[index] = encoder.words.len() as u32;
        encoder.add_decision(grammar, analysis, contest);
    }
    encode::words(&encoder.words)
}

impl Encoder<'_> {
    fn choice(&self, choice: Choice) -> u32 {
        match choice {
            Choice::Shift => SHIFT,
            Choice::Reduce(production) => self.numbering.code(Cell::Reduce(production)).0.into(),
        }
    }

    fn branch(&self, branch: Branch) -> u32 {
        match branch {
            Branch::Take(choice) => self.choice(choice),
            Branch::Peek(node) => PEEK + self.nodes[node.index()],
        }
    }

    fn add_choices(&mut self, choices: &[Choice]) {
        for &choice in choices {
            self.words.push(self.choice(choice));
        }
    }

    fn add_decision(&mut self, grammar: &Grammar, analysis: &Analysis, contest: &Contest) {
        let target = analysis.automaton.states[contest.state].shift(contest.token);
        let target = target.filter(|_| contest.survivors[0] == Choice::Shift);
        let shift = target
            .map_or(Cell::Reject, |target| shift_cell(grammar, analysis, contest.token, target));
        let (root, followed) = match &contest.decision {
            Decision::Reject => (Code::REJECT.0.into(), &[][..]),
            Decision::Branch(branch) => (self.branch(*branch), &[][..]),
            Decision::Follow(choices) => (Code::REJECT.0.into(), &choices[..]),
        };
        let mut start = [0; head::LENGTH];
        start[head::SHIFT_CODE] = self.numbering.code(shift).0.into();
        start[head::ROOT_BRANCH] = root;
        start[head::FOLLOWED_COUNT] = followed.len() as u32;
        start[head::GUARD_COUNT] = contest.guards.len() as u32;
        self.words.extend(start);
        self.add_choices(followed);
        // A guard has the number of its production.
        for &production in &contest.guards {
            self.words.extend([production.0, self.choice(Choice::Reduce(production))]);
        }
    }
}
