//! Visits the alternatives and patterns that are nested in the rules of a document.
//!
//! These functions recurse. That is safe because both readers limit how deep patterns nest.

use msta_core::ast::{Alternative, Document, Element, Pattern, Range};

#[derive(Clone, Copy)]
pub enum Part<'d> {
    Alternative(&'d Alternative),
    Pattern(&'d Pattern),
}

/// Every alternative and pattern, in the order of the source.
pub fn parts(document: &Document) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for rule in &document.rules {
        add_alternatives(&rule.alternatives, &mut parts);
    }
    parts
}

fn add_alternatives<'d>(alternatives: &'d [Alternative], parts: &mut Vec<Part<'d>>) {
    for alternative in alternatives {
        parts.push(Part::Alternative(alternative));
        alternative.elements.iter().for_each(|element| add_element(element, parts));
    }
}

fn add_element<'d>(element: &'d Element, parts: &mut Vec<Part<'d>>) {
    parts.push(Part::Pattern(&element.pattern));
    match &element.pattern {
        Pattern::Group(_, alternatives) => add_alternatives(alternatives, parts),
        Pattern::Optional(inner) | Pattern::Star(inner) | Pattern::Plus(inner) => {
            add_element(inner, parts);
        }
        Pattern::Instance(_, arguments) => {
            arguments.iter().for_each(|argument| add_element(argument, parts));
        }
        Pattern::List(items, separator) => {
            items.iter().chain(separator).for_each(|each| add_element(each, parts));
        }
        Pattern::Symbol(_)
        | Pattern::End
        | Pattern::Range(_)
        | Pattern::Action(..)
        | Pattern::Broken => {}
    }
}

pub fn has_ranges(document: &Document) -> bool {
    parts(document).iter().any(|part| matches!(part, Part::Pattern(Pattern::Range(_))))
}

/// How deep patterns nest in `element`.
pub fn height(element: &Element) -> usize {
    let tallest = |elements: &[Element]| elements.iter().map(height).max().unwrap_or(0);
    match &element.pattern {
        Pattern::Group(_, alternatives) => {
            1 + alternatives.iter().map(|each| tallest(&each.elements)).max().unwrap_or(0)
        }
        Pattern::Optional(inner) | Pattern::Star(inner) | Pattern::Plus(inner) => 1 + height(inner),
        Pattern::Instance(_, arguments) => 1 + tallest(arguments),
        Pattern::List(items, separator) => 1 + tallest(items).max(tallest(separator)),
        Pattern::Symbol(_)
        | Pattern::End
        | Pattern::Range(_)
        | Pattern::Action(..)
        | Pattern::Broken => 0,
    }
}

/// The mark between the ends of a range.
pub fn range_mark(range: &Range) -> &'static str {
    match (range.open_low, range.open_high) {
        (false, false) => "-",
        (true, false) => "<-",
        (false, true) => "->",
        (true, true) => "<->",
    }
}
