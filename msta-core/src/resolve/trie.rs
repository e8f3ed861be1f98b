//! Collects the nodes of the tries of deeper lookahead. Equal nodes are stored once.

use indexmap::IndexSet;

use crate::grammar::TokenId;

use super::analysis::{Branch, Choice, TrieId, TrieNode};

#[derive(Default)]
pub(super) struct Trie {
    nodes: IndexSet<TrieNode>,
}

impl Trie {
    pub fn into_nodes(self) -> Vec<TrieNode> {
        self.nodes.into_iter().collect()
    }

    /// Returns a branch that decides by `edges`. The commonest choice becomes the default, and if
    /// no other edge is left, it is taken without looking at a token.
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
        let node = TrieNode { edges, otherwise, choices: choices.to_vec() };
        Branch::Peek(TrieId::new(self.nodes.insert_full(node).0))
    }
}
