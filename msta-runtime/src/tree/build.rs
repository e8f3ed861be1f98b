//! Builds a tree from the log of its parse.
//!
//! Read backwards, the log derives the input from the top down and from right to left. So each
//! symbol's site is known before the symbol comes. The elements are written last to first, each
//! node after its children, and the array is turned round at the end. Until then an element has its
//! depth in the place of the distance to its parent.
//!
//! The time goes to branches that cannot be predicted, so no loop here runs over a node's children.

use alloc::vec::Vec;

use super::element::{Element, MISSING, NO_SITE, TOKEN, TRIVIA};
use super::log::{Log, Skipped};
use super::node::{Language, Store};
use super::shapes::{END, NO_NODE, Shape, Shapes, Step};
use super::whole::Tree;
use crate::error::Error;
use crate::ids::Kind;
use crate::input::Slice;
use crate::tables::Tables;

/// So many sites are copied at once, which is enough for nearly every alternative.
const BATCH: usize = 8;

/// A node whose children are still being written.
struct Open<K> {
    kind: K,
    site: u16,
    /// The sum of the sizes of its finished children.
    contents: u32,
    /// It is finished when so many symbols are left to come.
    floor: usize,
}

struct Builder<'a, K: 'static> {
    shapes: &'a Shapes<K>,
    elements: Vec<Element<K>>,
    /// The site of each symbol that is still to come, the next one last.
    sites: Vec<u16>,
    /// The root comes first.
    open: Vec<Open<K>>,
    /// So many of the open nodes, from the root on, hold a token already.
    holding: usize,
    /// The elements from this index on hold no token.
    first_empty: usize,
    /// Where the text starts that has been written.
    position: u32,
    /// Those before the position, in order, and the kind of the line ends among them.
    skipped: &'a [Skipped],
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
        skipped: &skipped,
        line_end: tables.layout.map_or(0, |layout| shapes.leaf_number(layout.line_end)),
    };
    let mut spans = log.spans.iter().rev();
    for &step in log.steps.iter().rev() {
        let site = builder.sites.pop().expect("the steps make one sentence");
        match Step::decode(step) {
            Step::Reduce(id) => {
                let shape = shapes.of(id);
                builder.expand(site, &shape);
                if shape.length > 0 {
                    continue;
                }
            }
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
    link_to_parents(&mut elements, builder.open.capacity());
    elements.shrink_to_fit();
    Tree { store: Store { elements, text }, errors }
}

/// Turns each depth, which is at most `max_depth`, into the distance to the parent.
fn link_to_parents<K>(elements: &mut [Element<K>], max_depth: usize) {
    // The index of the latest element that could be the parent at each depth.
    let mut parents = alloc::vec![0; max_depth + 2];
    for (index, element) in elements.iter_mut().enumerate() {
        let depth = element.to_parent as usize;
        parents[depth + 1] = index as u32;
        element.to_parent = index as u32 - parents[depth];
    }
}

impl<K: Copy> Builder<'_, K> {
    /// Replaces the symbol at `site` by those that a reduction with this shape has made it of.
    #[inline(always)]
    fn expand(&mut self, site: u16, shape: &Shape) {
        let floor = self.sites.len();
        let base = match shape.node {
            NO_NODE => site,
            END => return self.add_leaf(self.shapes.leaf(Kind::END), site, TOKEN, None),
            node => {
                let kind = self.shapes.kinds[usize::from(node)];
                self.open.push(Open { kind, site, contents: 0, floor });
                0
            }
        };
        let place = |inner: &[u8; 2]| base.wrapping_add(u16::from_le_bytes(*inner));
        match shape.sites.first_chunk::<BATCH>() {
            Some(batch) if shape.length <= BATCH => {
                self.sites.extend_from_slice(&batch.each_ref().map(place));
                self.sites.truncate(floor + shape.length);
            }
            _ => self.sites.extend(shape.sites[..shape.length].iter().map(place)),
        }
    }

    /// Writes an element whose ancestors are the first `depth` of the open nodes.
    #[inline(always)]
    fn write(&mut self, depth: usize, kind: K, site: u16, contents: u32) {
        let (start, to_parent) = (self.position, depth as u32);
        let element = Element { kind, site, start, contents, to_parent };
        if let Some(parent) = self.open.get_mut(depth.wrapping_sub(1)) {
            parent.contents += element.size() as u32;
        }
        self.elements.push(element);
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
        self.write(self.open.len(), kind, site, contents);
    }

    /// Writes leaves for the text from `from` up to the position. They belong to the innermost node
    /// that holds the token after them, and come just before its child that has that token.
    #[inline(always)]
    fn add_trivia(&mut self, from: u32) {
        let before = self.elements.len();
        while self.position > from {
            let (start, kind) = self.take_skipped(from);
            self.position = start;
            self.write(self.holding, self.shapes.kinds[usize::from(kind)], NO_SITE, TRIVIA);
        }
        if self.first_empty < before {
            let count = self.elements.len() - before;
            self.elements[self.first_empty..before].iter_mut().for_each(|empty| empty.start = from);
            self.elements[self.first_empty..].rotate_right(count);
        }
    }

    /// The start and the kind of the leaf of trivia that ends at the position.
    #[inline(always)]
    fn take_skipped(&mut self, from: u32) -> (u32, u16) {
        while let [earlier @ .., last] = self.skipped {
            if last.end > self.position {
                // Text that was scanned twice may have been noted twice.
                self.skipped = earlier;
            } else if last.start < from {
                break;
            } else if last.end < self.position {
                return (last.end, self.shapes.skipped);
            } else {
                self.skipped = earlier;
                return (last.start, last.kind.unwrap_or(self.line_end));
            }
        }
        (from, self.shapes.skipped)
    }

    #[inline(always)]
    fn close_nodes(&mut self) {
        while self.open.last().is_some_and(|node| node.floor == self.sites.len()) {
            if self.open.len() == 1 {
                self.add_trivia(0);
            }
            let Some(Open { kind, site, contents, .. }) = self.open.pop() else { return };
            self.write(self.open.len(), kind, site, contents);
            if self.open.len() < self.holding {
                (self.holding, self.first_empty) = (self.open.len(), self.elements.len());
            }
        }
    }
}
