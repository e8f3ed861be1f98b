//! Draws the parse tree, from the parser's shifts and reductions.
//!
//! Nothing here recurses, and no line has more than [`MAX_INDENT`] levels of indentation, because a
//! tree can be as deep as its sentence is long.

use std::io::{self, Write};

use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::ParseEvent;

use super::spellings::unquoted;
use crate::report::{number, rule_names};
use crate::source::printable;

/// After this many levels the indentation starts again, behind the number of levels left out.
const MAX_INDENT: usize = 40;

/// Where a step stands in the tree. The steps are its nodes, each after all of its descendants.
struct Node {
    /// The index of the first step of its subtree.
    first: usize,
    /// How many tokens were shifted before it.
    tokens_before: usize,
}

/// Draws the tree of a parse that had no error. `text` gives what to show beside the token with an
/// index, if anything.
pub(super) fn write_tree(
    out: &mut dyn Write,
    grammar: &Grammar,
    steps: &[ParseEvent],
    text: &dyn Fn(TokenId, usize) -> Option<String>,
) -> io::Result<()> {
    let (nodes, rules) = (nodes(grammar, steps), rule_names(grammar));
    // Each node still to be drawn, with its depth and whether it is the last child of its parent.
    let mut pending = vec![(steps.len() - 1, 0_usize, true)];
    // For each level under the root, whether the node drawn there last has no next sibling.
    let mut is_closed: Vec<bool> = Vec::new();
    while let Some((index, depth, is_last)) = pending.pop() {
        if let Some(above) = depth.checked_sub(1) {
            is_closed.truncate(above);
            write_branch(out, &is_closed, is_last)?;
            is_closed.push(is_last);
        }
        match steps[index] {
            ParseEvent::Reduce(id) => {
                let rule = &rules[grammar.productions[id].rule.index()];
                writeln!(out, "{rule} (rule {})", number(id))?
            }
            ParseEvent::Shift(TokenId::END) => writeln!(out, "$end")?,
            ParseEvent::Shift(token) => {
                let name = printable(&grammar.tokens[token].name);
                write_token(out, &name, text(token, nodes[index].tokens_before))?
            }
            ParseEvent::Skip(_) | ParseEvent::Pop => unreachable!("only recovery takes this step"),
        }
        let mut end = index;
        while end > nodes[index].first {
            pending.push((end - 1, depth + 1, end == index));
            end = nodes[end - 1].first;
        }
    }
    Ok(())
}

fn nodes(grammar: &Grammar, steps: &[ParseEvent]) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::with_capacity(steps.len());
    let mut tokens_before = 0;
    for (index, &step) in steps.iter().enumerate() {
        let children = match step {
            ParseEvent::Reduce(id) => grammar.productions[id].symbols.len(),
            _ => 0,
        };
        let first = (0..children).fold(index, |end, _| nodes[end - 1].first);
        nodes.push(Node { first, tokens_before });
        tokens_before += usize::from(matches!(step, ParseEvent::Shift(it) if it != TokenId::END));
    }
    nodes
}

fn write_branch(out: &mut dyn Write, is_closed: &[bool], is_last: bool) -> io::Result<()> {
    let left_out = is_closed.len() / MAX_INDENT * MAX_INDENT;
    if left_out > 0 {
        write!(out, "+{left_out} ")?;
    }
    for &is_closed in &is_closed[left_out..] {
        out.write_all(if is_closed { "   " } else { "│  " }.as_bytes())?;
    }
    out.write_all(if is_last { "└─ " } else { "├─ " }.as_bytes())
}

fn write_token(out: &mut dyn Write, name: &str, text: Option<String>) -> io::Result<()> {
    let literal = Some(unquoted(name)).filter(|&inner| inner != name);
    match text.filter(|text| literal != Some(text)) {
        None => writeln!(out, "{name}"),
        // Without the quotes, these blanks could not be seen.
        Some(text) if text.trim() != text => writeln!(out, "{name} `{text}`"),
        Some(text) => writeln!(out, "{name} {text}"),
    }
}
