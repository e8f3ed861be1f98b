//! How a tree stores a node or a leaf.

/// The most bytes of input that a tree can have, and the most nodes and leaves.
pub(crate) const MAX_SIZE: usize = u32::MAX as usize - 8;

/// It ends where the first element after its descendants starts.
#[derive(Clone, Copy)]
pub(super) struct Element<K> {
    pub kind: K,
    /// Which symbol of its parent's alternative it is, or [`NO_SITE`].
    pub site: u16,
    pub start: u32,
    /// The number of a node's descendants, or one of the three constants for leaves.
    pub contents: u32,
    /// How far away its parent is. It is 0 for the root.
    pub to_parent: u32,
}

const _: () = assert!(size_of::<Element<u16>>() == 16);

pub(super) const NO_SITE: u16 = u16::MAX;

pub(super) const TOKEN: u32 = u32::MAX - 2;
pub(super) const MISSING: u32 = u32::MAX - 1;
pub(super) const TRIVIA: u32 = u32::MAX;

impl<K> Element<K> {
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.contents >= TOKEN
    }

    /// The number of elements that it takes up, with its descendants.
    #[inline]
    pub fn size(&self) -> usize {
        if self.is_leaf() { 1 } else { 1 + self.contents as usize }
    }
}
