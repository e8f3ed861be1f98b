//! What is shown for a conflict, as data that can be checked against the grammar.

use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};

use crate::automaton::StateId;
use crate::resolve::Choice;

/// Two ways to go on from one state on one token.
#[derive(Clone)]
pub struct Example {
    pub state: StateId,
    /// What follows the dot in both readings: the token of the conflict, and perhaps more.
    pub string: Vec<TokenId>,
    /// In the order in which their choices win.
    pub readings: [Reading; 2],
    /// Present if the example shows an ambiguity. Both readings then have the same leaves.
    pub proof: Option<Proof>,
}

/// For each leaf, a derivation of tokens from it. With these put in, both readings derive one
/// sentence in ways that precedence allows and in which no guard is asked.
pub type Proof = Vec<Vec<DerivationStep>>;

/// A derivation of a whole input that makes one choice at the conflict.
#[derive(Clone)]
pub struct Reading {
    pub choice: Choice,
    /// The tree in postorder, which is the order in which a parser builds it. Its root is
    /// `$accept`.
    pub steps: Vec<DerivationStep>,
    /// The number of leaves before the choice. They are the first steps, and the choice is the
    /// next.
    pub dot: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationStep {
    /// A token, or a rule that stands for anything it matches.
    Leaf(Symbol),
    /// A node over as many of the latest trees as the production has symbols.
    Node(ProductionId),
}

impl DerivationStep {
    pub(super) fn token(&self) -> Option<TokenId> {
        if let DerivationStep::Leaf(Symbol::Token(token)) = *self { Some(token) } else { None }
    }
}

/// A step of a reading with its place in the tree.
#[derive(Clone, Copy)]
pub(super) struct TreeNode {
    pub step: DerivationStep,
    /// The leaves under it are those numbered `start..end`.
    pub start: usize,
    pub end: usize,
    /// The index of the first step under it, or its own.
    pub first: usize,
    pub parent: Option<usize>,
}

impl Example {
    /// The state and token of the contest that it is about.
    pub(super) fn contest(&self) -> (StateId, TokenId) {
        (self.state, self.string[0])
    }
}

impl Reading {
    pub fn leaves(&self) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        for step in &self.steps {
            if let DerivationStep::Leaf(symbol) = *step {
                leaves.push(symbol);
            }
        }
        leaves
    }

    pub(super) fn tree(&self, grammar: &Grammar) -> Vec<TreeNode> {
        let (mut tree, mut roots, mut end) = (Vec::new(), Vec::<usize>::new(), 0);
        for (index, &step) in self.steps.iter().enumerate() {
            let (mut start, mut first) = (end, index);
            match step {
                DerivationStep::Leaf(_) => end += 1,
                DerivationStep::Node(production) => {
                    for _ in &grammar.productions[production].symbols {
                        let child: &mut TreeNode =
                            &mut tree[roots.pop().expect("a node comes after its children")];
                        (start, first, child.parent) = (child.start, child.first, Some(index));
                    }
                }
            }
            tree.push(TreeNode { step, start, end, first, parent: None });
            roots.push(index);
        }
        tree
    }
}

/// The nodes from `index` up to the root, with their productions.
pub(super) fn ancestors(tree: &[TreeNode], index: usize) -> Vec<(usize, ProductionId)> {
    let (mut ancestors, mut next) = (Vec::new(), Some(index));
    while let Some(at) = next {
        if let DerivationStep::Node(production) = tree[at].step {
            ancestors.push((at, production));
        }
        next = tree[at].parent;
    }
    ancestors
}
