//! A place in a tree, and the ways to get from one to another.

use alloc::vec::Vec;
use core::fmt::{self, Debug, Formatter};
use core::hash::{Hash, Hasher};

use super::element::{Element, MISSING, TRIVIA};
use crate::input::Slice;
use crate::span::Span;

/// What the generated `Kind` of each grammar implements.
pub trait Language: Copy + Eq + Debug + 'static {
    /// `str`, or `[u8]`.
    type Text: Slice + Debug + Sync + ?Sized + 'static;
}

/// A tree without its errors.
pub(super) struct Store<'input, K: Language> {
    pub elements: Vec<Element<K>>,
    pub text: &'input K::Text,
}

/// A node or a leaf of a [`Tree`](super::Tree). `K` is the `Kind` that `%tree` generates.
///
/// Two are equal if they are the same place in the same tree.
#[derive(Clone, Copy)]
pub struct Node<'tree, K: Language> {
    pub(super) store: &'tree Store<'tree, K>,
    pub(super) index: usize,
}

impl<'tree, K: Language> Node<'tree, K> {
    #[inline]
    pub(super) fn element(self) -> &'tree Element<K> {
        &self.store.elements[self.index]
    }

    /// The index of the first element after its descendants.
    #[inline]
    pub(super) fn after(self) -> usize {
        self.index + self.element().size()
    }

    /// What it is.
    #[inline]
    pub fn kind(self) -> K {
        self.element().kind
    }

    /// The bytes of the input that it covers, from its first token to its last. The root covers
    /// all.
    #[inline]
    pub fn span(self) -> Span {
        let next = self.store.elements.get(self.after());
        let end = next.map_or(self.store.text.bytes().len(), |next| next.start as usize);
        Span { start: self.element().start as usize, end }
    }

    /// The input at its span: a `&str`, or under `%input bytes` a `&[u8]`.
    #[inline]
    pub fn text(self) -> &'tree K::Text {
        self.store.text.cut(self.span())
    }

    /// The node that it is a child of, or `None` for the root.
    #[inline]
    pub fn parent(self) -> Option<Self> {
        let distance = self.element().to_parent as usize;
        (distance > 0).then(|| Node { index: self.index - distance, ..self })
    }

    /// Its nodes and leaves in order, trivia included.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let child = move |index: usize| (index < self.after()).then_some(Node { index, ..self });
        core::iter::successors(child(self.index + 1), move |last| child(last.after()))
    }

    /// Itself and all that is below it, each node before its children.
    #[inline]
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.after()).map(move |index| Node { index, ..self })
    }

    /// Whether it is a token or trivia. A node with no children is no leaf.
    #[inline]
    pub fn is_leaf(self) -> bool {
        self.element().is_leaf()
    }

    /// Whether it is skipped text, or a token that a repair has removed.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.element().contents == TRIVIA
    }

    /// Whether it is a token that a repair has inserted. Its text is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.element().contents == MISSING
    }
}

impl<K: Language> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.index == other.index
    }
}

impl<K: Language> Eq for Node<'_, K> {}

impl<K: Language> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// One line, as in `Id 0..1 "x"`.
impl<K: Language> Debug for Node<'_, K> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Span { start, end } = self.span();
        write!(out, "{:?} {start}..{end}", self.kind())?;
        match self.text().bytes() {
            _ if !self.is_leaf() => Ok(()),
            _ if self.is_missing() => out.write_str(" (missing)"),
            bytes => {
                match str::from_utf8(bytes) {
                    Ok(text) => write!(out, " {text:?}")?,
                    Err(_) => write!(out, " \"{}\"", bytes.escape_ascii())?,
                }
                out.write_str(if self.is_trivia() { " (trivia)" } else { "" })
            }
        }
    }
}
