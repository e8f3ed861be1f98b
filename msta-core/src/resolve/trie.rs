//! Collects the nodes of deeper lookahead. Equal nodes are one.

use crate::grammar::TokenId;

use super::{Branch, Choice, TrieId, TrieNode};
use crate::table::Numbering;

pub(super) struct Trie {
    pub nodes: Vec<TrieNode>,
    numbering: Numbering,
}

impl Trie {
    pub fn new() -> Trie {
        Trie { nodes: Vec::new(), numbering: Numbering::new() }
    }

    /// The commonest choice becomes the default. If it is the only branch, no token needs reading.
    pub fn node(&mut self, mut edges: Vec<(TokenId, Branch)>, choices: &[Choice]) -> Branch {
        let (mut otherwise, mut most) = (Branch::Take(choices[0]), 0);
        for &choice in choices {
            let count = edges.iter().filter(|edge| edge.1 == Branch::Take(choice)).count();
            if count > most {
                (otherwise, most) = (Branch::Take(choice), count);
            }
        }
        edges.retain(|edge| edge.1 != otherwise);
        if edges.is_empty() {
            return otherwise;
        }
        self.numbering.push(edges.len() as u32);
        for &(token, branch) in &edges {
            self.numbering.push(token.0);
            self.numbering.push(word(branch));
        }
        self.numbering.push(word(otherwise));
        for &choice in choices {
            self.numbering.push(word(Branch::Take(choice)));
        }
        let number = self.numbering.finish();
        if number == self.nodes.len() {
            self.nodes.push(TrieNode { edges, otherwise, choices: choices.to_vec() });
        }
        Branch::Peek(TrieId::new(number))
    }
}

/// A different number for each branch.
fn word(branch: Branch) -> u32 {
    match branch {
        Branch::Take(Choice::Shift) => 0,
        Branch::Take(Choice::Reduce(production)) => 2 * production.0 + 2,
        Branch::Peek(node) => 2 * node.0 + 1,
    }
}
