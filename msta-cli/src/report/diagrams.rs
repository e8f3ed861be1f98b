//! Railroad diagrams of the rules as they were written, before their patterns were expanded.

use std::collections::HashMap;

use msta_core::ast::{Alternative, Element, Pattern, Rule};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional,
    Repeat, Sequence, SimpleEnd, SimpleStart, Terminal,
};

use crate::source::printable;
use crate::walk::range_mark;

/// A choice among more single symbols than this, such as a list of keywords, is set in columns.
const MAX_ROWS: usize = 20;
const MAX_COLUMNS: usize = 4;

type Track = Box<dyn Node>;

/// Draws one rule as SVG. `parts` are all the definitions of its name, and `anchors` gives the id
/// that a link to each rule points at.
pub(super) fn diagram(parts: &[&Rule], anchors: &HashMap<&str, String>) -> String {
    let painter = Painter { anchors, rule: parts[0], runs_back: false };
    let alternatives: Vec<&Alternative> =
        parts.iter().flat_map(|part| &part.alternatives).collect();
    let tracks: Vec<Track> =
        vec![Box::new(SimpleStart), painter.choice(&alternatives), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(tracks));
    // Without a size of its own, each diagram would be stretched to the width of the page.
    for (name, size) in [("width", diagram.width()), ("height", diagram.height())] {
        diagram.attr(name.to_owned()).or_insert(size.to_string());
    }
    diagram.to_string()
}

struct Painter<'p> {
    anchors: &'p HashMap<&'p str, String>,
    rule: &'p Rule,
    /// True within the separator of a list, whose track is read from right to left.
    runs_back: bool,
}

impl Painter<'_> {
    fn choice(&self, alternatives: &[&Alternative]) -> Track {
        let mut tracks: Vec<Track> =
            alternatives.iter().map(|each| self.sequence(&each.elements)).collect();
        if tracks.len() == 1 {
            return tracks.remove(0);
        }
        if tracks.len() <= MAX_ROWS || alternatives.iter().any(|each| each.elements.len() > 1) {
            return Box::new(Choice::new(tracks));
        }
        let count = tracks.len().div_ceil(MAX_ROWS).min(MAX_COLUMNS);
        let rows = tracks.len().div_ceil(count);
        let mut rest = tracks.into_iter();
        Box::new(MultiChoice::new((0..count).map(|_| rest.by_ref().take(rows).collect()).collect()))
    }

    fn sequence(&self, elements: &[Element]) -> Track {
        let drawn = elements.iter().filter(|each| !matches!(each.pattern, Pattern::Action(..)));
        let mut tracks: Vec<Track> = drawn.map(|element| self.element(element)).collect();
        if self.runs_back {
            tracks.reverse();
        }
        match tracks.len() {
            0 => Box::new(Empty),
            1 => tracks.remove(0),
            _ => Box::new(Sequence::new(tracks)),
        }
    }

    fn element(&self, element: &Element) -> Track {
        match &element.pattern {
            Pattern::Symbol(symbol) => self.symbol(symbol.written()),
            Pattern::Instance(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.element(argument)).collect();
                let label = Comment::new(format!("{}<…>", name.text));
                let label = self.linked(&name.text, Box::new(label));
                Box::new(LabeledBox::new(Sequence::new(arguments), label))
            }
            Pattern::Group(_, alternatives) => self.choice(&Vec::from_iter(alternatives)),
            Pattern::Optional(inner) => Box::new(Optional::new(self.element(inner))),
            Pattern::Star(inner) => {
                Box::new(Optional::new(Repeat::new(self.element(inner), Empty)))
            }
            Pattern::Plus(inner) => Box::new(Repeat::new(self.element(inner), Empty)),
            Pattern::List(items, separator) => {
                let back = Painter { runs_back: !self.runs_back, ..*self };
                Box::new(Repeat::new(self.sequence(items), back.sequence(separator)))
            }
            Pattern::Range(range) => {
                let (low, high) = (range.low.written(), range.high.written());
                Box::new(Terminal::new(printable(&format!("{low} {} {high}", range_mark(range)))))
            }
            Pattern::End => Box::new(Terminal::new("$end".to_owned())),
            Pattern::Action(..) | Pattern::Broken => Box::new(Empty),
        }
    }

    fn symbol(&self, name: &str) -> Track {
        if self.rule.parameters.iter().any(|parameter| parameter.text == name) {
            Box::new(NonTerminal::new(name.to_owned()))
        } else if self.anchors.contains_key(name) {
            self.linked(name, Box::new(NonTerminal::new(name.to_owned())))
        } else {
            Box::new(Terminal::new(printable(name)))
        }
    }

    fn linked(&self, name: &str, track: Track) -> Track {
        match self.anchors.get(name) {
            Some(anchor) => Box::new(Link::new(track, format!("#{anchor}"))),
            None => track,
        }
    }
}
