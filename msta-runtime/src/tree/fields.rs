//! Finds the children that the methods of typed views return.
//!
//! Each function takes the `sites` that have one `@name`, in ascending order, and the `cast` that
//! gives a child its type.

use super::node::{Language, Node};

#[inline]
pub fn children<'tree, K: Language, T>(
    node: Node<'tree, K>,
    sites: &'static [u16],
    cast: fn(Node<'tree, K>) -> Option<T>,
) -> impl Iterator<Item = T> + Clone {
    node.children()
        .filter(|child| sites.binary_search(&child.element().site).is_ok())
        .filter_map(cast)
}

#[inline]
pub fn optional_child<'tree, K: Language, T>(
    node: Node<'tree, K>,
    sites: &'static [u16],
    cast: fn(Node<'tree, K>) -> Option<T>,
) -> Option<T> {
    children(node, sites, cast).next()
}

#[inline]
pub fn child<'tree, K: Language, T>(
    node: Node<'tree, K>,
    sites: &'static [u16],
    cast: fn(Node<'tree, K>) -> Option<T>,
) -> T {
    optional_child(node, sites, cast).expect("a tree is a whole sentence")
}
