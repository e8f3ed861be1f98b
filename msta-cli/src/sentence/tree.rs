//! Draws the parse tree, with what a repair has inserted.
//!
//! Nothing here recurses, and no line has more than [`MAX_INDENT`] levels of indentation, because a
//! tree can be as deep as its sentence is long.

use std::io::{self, Write};

use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::Node;
use msta_runtime::Span;

use super::spellings::unquoted;
use crate::report::{number, rule_names};
use crate::source::printable;

/// After this many levels the indentation starts again, behind the number of levels left out.
const MAX_INDENT: usize = 40;

/// Draws a tree whose nodes each come after all of their descendants. `text` gives what to show
/// beside a token, if anything, for the token and its span.
pub(super) fn write_tree(
    out: &mut dyn Write,
    grammar: &Grammar,
    nodes: &[Node],
    text: &dyn Fn(TokenId, Span) -> Option<String>,
) -> io::Result<()> {
    let (firsts, rules) = (firsts(grammar, nodes), rule_names(grammar));
    // Each node still to be drawn, with its depth and whether it is the last child of its parent.
    let mut pending = vec![(nodes.len() - 1, 0_usize, true)];
    // For each level under the root, whether the node drawn there last has no next sibling.
    let mut is_closed: Vec<bool> = Vec::new();
    while let Some((index, depth, is_last)) = pending.pop() {
        if let Some(above) = depth.checked_sub(1) {
            is_closed.truncate(above);
            write_branch(out, &is_closed, is_last)?;
            is_closed.push(is_last);
        }
        match nodes[index] {
            Node::Rule(id) => {
                let rule = &rules[grammar.productions[id].rule.index()];
                writeln!(out, "{rule} (rule {})", number(id))?
            }
            Node::End => writeln!(out, "$end")?,
            Node::Token(token, span) => {
                write_token(out, &printable(&grammar.tokens[token].name), text(token, span))?
            }
            Node::Inserted(symbol) => {
                writeln!(out, "{} (inserted)", printable(grammar.name(symbol)))?
            }
            Node::Error(span) => {
                let given_up = text(TokenId::ERROR, span).filter(|text| !text.is_empty());
                write_token(out, "error", given_up)?
            }
        }
        let mut end = index;
        while end > firsts[index] {
            pending.push((end - 1, depth + 1, end == index));
            end = firsts[end - 1];
        }
    }
    Ok(())
}

/// For each node, the index of the first node of its subtree.
fn firsts(grammar: &Grammar, nodes: &[Node]) -> Vec<usize> {
    let mut firsts: Vec<usize> = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.iter().enumerate() {
        firsts.push((0..node.child_count(grammar)).fold(index, |end, _| firsts[end - 1]));
    }
    firsts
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
