//! Builds a tree from the log of its parse.
//!
//! Read backwards, the log derives the input from the top down and from right to left. So each
//! symbol's site is known before the symbol comes. The elements are written last to first, each
//! node after its children, and the array is turned round at the end.

use alloc::vec::Vec;

use super::element::{Element, MISSING, NO_SITE, TOKEN, TRIVIA};
use super::log::{Log, Skipped};
use super::node::{Language, Store};
use super::shapes::{END, NO_NODE, Shapes, Step};
use super::whole::Tree;
use crate::error::Error;
use crate::ids::Kind;
use crate::input::Slice;
use crate::tables::Tables;

/// A node whose children are still being written.
struct Open<K> {
    kind: K,
    site: u16,
    /// The index of the first element that was written for it.
    first: usize,
    /// It is finished when so many symbols are left to come.
    floor: usize,
}

struct Builder<'a, K: 'static> {
    shapes: &'a Shapes<K>,
    elements: Vec<Element<K>>,
    /// The site of each symbol that is still to come, the next one last.
    sites: Vec<u16>,
    open: Vec<Open<K>>,
    /// So many of the open nodes, from the root on, hold a token already.
    holding: usize,
    /// The elements from this index on hold no token.
    first_empty: usize,
    /// Where the text starts that has been written.
    position: u32,
    /// Those before the position, in order, and the kind of the line ends among them.
    skipped: Vec<Skipped>,
    line_end: u16,
}

/// `log` has the steps of a whole sentence, and `skipped` is what the lexer has noted.
#[inline]
pub(crate) fn build<'input, K: Language, E>(
    (tables, shapes): (&Tables, &Shapes<K>),
    log: Log,
    mut skipped: Vec<Skipped>,
    text: &'input K::Text,
    errors: Vec<Error<E>>,
) -> Tree<'input, K, E> {
    if !log.removed.is_empty() {
        let leaf = |&(kind, span)| Skipped::new(span, Some(shapes.leaf_number(kind)));
        skipped.extend(log.removed.iter().map(leaf));
        skipped.retain(|it| it.start < it.end);
        skipped.sort_by_key(|it| it.start);
    }
    let mut builder = Builder {
        shapes,
        elements: Vec::with_capacity(log.steps.len() + skipped.len()),
        sites: alloc::vec![0],
        open: Vec::new(),
        holding: 1,
        first_empty: 0,
        // Text past the limit is in the last leaf.
        position: u32::try_from(text.bytes().len()).unwrap_or(u32::MAX),
        skipped,
        line_end: tables.layout.map_or(0, |layout| shapes.leaf_number(layout.line_end)),
    };
    let mut spans = log.spans.iter().rev();
    for &step in log.steps.iter().rev() {
        let site = builder.sites.pop().expect("the steps make one sentence");
        match Step::decode(step) {
            Step::Reduce(id) => builder.expand(site, shapes.of(id)),
            step @ (Step::Shift(token) | Step::Insert(token)) => {
                let &[start, end] = spans.next().expect("each token has a span");
                let contents = if matches!(step, Step::Insert(_)) { MISSING } else { TOKEN };
                // The tokens of `%indent` widen no span, unless they have text of their own.
                let is_mark = tables.layout.is_some_and(|layout| {
                    token == layout.indent || (tables.is_layout(token) && start == end)
                });
                let span = (!is_mark).then_some((start, end));
                builder.add_leaf(shapes.leaf(token), site, contents, span);
            }
        }
        builder.close_nodes();
    }
    let mut elements = builder.elements;
    elements.reverse();
    elements.shrink_to_fit();
    Tree { store: Store { elements, text }, errors }
}

impl<K: Copy> Builder<'_, K> {
    /// Replaces the symbol at `site` by those that a reduction with this shape has made it of.
    #[inline(always)]
    fn expand(&mut self, site: u16, (node, sites): (u16, impl Iterator<Item = u16>)) {
        match node {
            NO_NODE => sites.for_each(|inner| self.sites.push(site + inner)),
            END => self.add_leaf(self.shapes.leaf(Kind::END), site, TOKEN, None),
            _ => {
                let (first, floor) = (self.elements.len(), self.sites.len());
                self.open.push(Open {
                    kind: self.shapes.kinds[usize::from(node)],
                    site,
                    first,
                    floor,
                });
                sites.for_each(|inner| self.sites.push(inner));
            }
        }
    }

    /// A leaf with no `span` takes its place from its neighbours, as an empty node does.
    #[inline(always)]
    fn add_leaf(&mut self, kind: K, site: u16, contents: u32, span: Option<(u32, u32)>) {
        if let Some((start, end)) = span {
            if end < self.position {
                self.add_trivia(end);
            }
            self.position = self.position.min(start);
            (self.holding, self.first_empty) = (self.open.len(), self.elements.len() + 1);
        }
        self.elements.push(Element { kind, site, start: self.position, contents, to_parent: 0 });
    }

    /// Writes leaves for the text from `from` up to the position. They belong to the innermost node
    /// that holds the token after them, and come just before its child that has that token.
    #[inline]
    fn add_trivia(&mut self, from: u32) {
        let before = self.elements.len();
        while self.position > from {
            // Text that was scanned twice may have been noted twice.
            while self.skipped.pop_if(|last| last.end > self.position).is_some() {}
            let (start, kind) = match self.skipped.last() {
                Some(last) if last.start >= from && last.end == self.position => {
                    (last.start, last.kind.unwrap_or(self.line_end))
                }
                Some(last) if last.start >= from => (last.end, self.shapes.skipped),
                _ => (from, self.shapes.skipped),
            };
            let kind = self.shapes.kinds[usize::from(kind)];
            self.elements.push(Element {
                kind,
                site: NO_SITE,
                start,
                contents: TRIVIA,
                to_parent: 0,
            });
            self.position = start;
        }
        let count = self.elements.len() - before;
        if self.first_empty < before {
            self.elements[self.first_empty..before].iter_mut().for_each(|empty| empty.start = from);
            self.elements[self.first_empty..].rotate_right(count);
        }
        self.open.iter_mut().skip(self.holding).for_each(|node| node.first += count);
    }

    #[inline(always)]
    fn close_nodes(&mut self) {
        while self.open.last().is_some_and(|node| node.floor == self.sites.len()) {
            if self.open.len() == 1 {
                self.add_trivia(0);
            }
            let Some(Open { kind, site, first, .. }) = self.open.pop() else { return };
            let index = self.elements.len();
            let mut rest = index;
            while rest > first {
                let child = &mut self.elements[rest - 1];
                child.to_parent = (index + 1 - rest) as u32;
                rest -= child.size();
            }
            let contents = (index - first) as u32;
            self.elements.push(Element {
                kind,
                site,
                start: self.position,
                contents,
                to_parent: 0,
            });
            if self.open.len() < self.holding {
                (self.holding, self.first_empty) = (self.open.len(), index + 1);
            }
        }
    }
}
