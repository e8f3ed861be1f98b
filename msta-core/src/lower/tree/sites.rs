//! Numbers the symbols that can be children of a node.
//!
//! A token, or a rule that stands for a node, takes one site. A pattern or an `%inline` rule takes
//! one for each such symbol in it, and counts them from its own first. So alternatives can share
//! the helper of a pattern, and still tell its symbols from their others.

use super::{MAX_SITES, Outline};
use crate::grammar::{RuleId, Symbol};
use crate::graph::Graph;
use crate::tree::{KindId, Shape};

pub(super) struct Sites {
    /// For each draft.
    pub shapes: Vec<Shape>,
    /// For each rule, the number of sites that it takes where it is written out.
    widths: Vec<usize>,
    /// For each kind, the number of its sites so far.
    counts: Vec<usize>,
    /// The first draft that has given its kind too many.
    pub overflow: Option<usize>,
}

impl Sites {
    /// Returns `None` if `%inline` rules use each other in a circle, which is reported later.
    pub fn new(outline: &Outline) -> Option<Sites> {
        let (shapes, rules) = (vec![Shape::default(); outline.drafts.len()], outline.bodies.len());
        let mut sites =
            Sites { shapes, widths: vec![0; rules], counts: Vec::new(), overflow: None };
        let mut edges = Vec::new();
        for draft in outline.drafts.iter().map(|draft| &draft.production) {
            let parts = draft.symbols.iter().filter_map(|&symbol| outline.transparent(symbol));
            edges.extend(parts.map(|part| (draft.rule.0, part.0)));
        }
        let graph = Graph::new(rules, &edges);
        if graph.cycles().concat().iter().any(|&rule| outline.is_inlined[rule as usize]) {
            return None;
        }
        graph.components(&mut |rules| {
            rules.iter().for_each(|&rule| sites.number_rule(outline, RuleId(rule)))
        });
        Some(sites)
    }

    fn number_rule(&mut self, outline: &Outline, rule: RuleId) {
        let (itself, bodies) = (Symbol::Rule(rule), &outline.bodies[rule.index()]);
        let is_transparent = outline.transparent(itself).is_some();
        let mut width = 0;
        for &draft in bodies {
            let symbols = outline.symbols(draft);
            let mut order: Vec<usize> = (0..symbols.len()).collect();
            if !is_transparent {
                width = 0;
            } else if symbols.first() == Some(&itself) {
                // This is `list : list separator item`. The item has the sites that it has in the
                // first production, so that `p+` can stand in for `p*`.
                order.remove(0);
                let item = outline.symbols(bodies[0]).len().min(order.len());
                order.rotate_right(item);
                width = 0;
            }
            self.shapes[draft].sites = vec![0; symbols.len()];
            for position in order {
                self.shapes[draft].sites[position] = width;
                width = (width + self.width(outline, symbols[position])).min(MAX_SITES + 1);
            }
        }
        // Even an empty one takes a site, so that the limit of sites bounds the work on them.
        self.widths[rule.index()] = width.max(1);
    }

    fn width(&self, outline: &Outline, symbol: Symbol) -> usize {
        outline.transparent(symbol).map_or(1, |rule| self.widths[rule.index()])
    }

    /// Has `draft` make a node of this `kind`, with sites that its other alternatives do not have.
    pub fn make_node(&mut self, outline: &Outline, draft: usize, kind: KindId) {
        self.counts.resize(self.counts.len().max(kind.index() + 1), 0);
        let symbols = outline.symbols(draft).iter().zip(&self.shapes[draft].sites);
        let ends = symbols.map(|(&symbol, site)| site + self.width(outline, symbol));
        let (first, width) = (self.counts[kind.index()], ends.max().unwrap_or(0));
        self.shapes[draft].node = Some((kind, first));
        self.counts[kind.index()] += width;
        if first + width > MAX_SITES {
            self.overflow.get_or_insert(draft);
        }
    }
}
