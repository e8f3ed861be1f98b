//! A whole tree with its errors, and the walk over it.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};

use super::node::{Language, Node, Store};
use crate::error::{BoxError, Error};
use crate::input::Slice;

/// A listing is indented no further than this, so that its size grows no faster than the tree's.
const MAX_INDENTED_DEPTH: usize = 100;

/// What `parse_tree` gives for any input: a whole sentence of the grammar, whose leaves hold every
/// byte. `K` is the `Kind` that `%tree` generates, and `E` is what the actions of tokens fail with.
///
/// `Debug` prints an indented listing.
pub struct Tree<'input, K: Language, E = BoxError> {
    pub(super) store: Store<'input, K>,
    pub(super) errors: Vec<Error<E>>,
}

/// A step of [`Tree::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<'tree, K: Language> {
    /// The walk comes to a node or a leaf.
    Enter(Node<'tree, K>),
    /// It has passed all that is in it.
    Leave(Node<'tree, K>),
}

impl<K: Language, E> Tree<'_, K, E> {
    /// The node of the start symbol. It covers all of the input.
    pub fn root(&self) -> Node<'_, K> {
        Node { store: &self.store, index: 0 }
    }

    /// The errors that were repaired, in order.
    pub fn errors(&self) -> &[Error<E>] {
        &self.errors
    }

    /// The leaf that has the byte at `offset`, or `None` from the end of the input on.
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, K>> {
        let after = self.store.elements.partition_point(|it| it.start as usize <= offset);
        (offset < self.store.text.bytes().len()).then(|| Node { index: after - 1, ..self.root() })
    }

    /// Enters and leaves each node and each leaf, in the order of the input.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_, K>> + Clone {
        core::iter::successors(Some(Visit::Enter(self.root())), |&visit| match visit {
            Visit::Enter(node) => {
                Some(node.children().next().map_or(Visit::Leave(node), Visit::Enter))
            }
            Visit::Leave(node) => node.parent().map(|parent| match node.after() {
                index if index < parent.after() => Visit::Enter(Node { index, ..node }),
                _ => Visit::Leave(parent),
            }),
        })
    }
}

impl<K: Language, E> Debug for Tree<'_, K, E> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut depth = 0;
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) => {
                    writeln!(out, "{:1$}{node:?}", "", 2 * MAX_INDENTED_DEPTH.min(depth))?;
                    depth += 1;
                }
                Visit::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}
