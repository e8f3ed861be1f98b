//! Builds the parse tree from the parser's shifts and reductions, and draws it.
//!
//! Nothing here recurses, because a tree can be as deep as its sentence is long.

use std::io::{self, Write};

use msta_core::grammar::{Grammar, TokenId};
use msta_core::interpreter::ParseEvent;

use super::Sentence;
use crate::report::{number, rule_names};
use crate::source::printable;

struct ParseTreeNode {
    label: String,
    /// Indices into the list of all nodes.
    children: Vec<usize>,
}

impl Sentence {
    /// Draws the tree of a parse of this sentence that succeeded.
    pub fn write_tree(
        &self,
        out: &mut dyn Write,
        grammar: &Grammar,
        steps: &[ParseEvent],
    ) -> io::Result<()> {
        let (nodes, root) = build(grammar, self, steps);
        writeln!(out, "{}", nodes[root].label)?;
        // For each level, the children that are still to be drawn.
        let mut open = vec![&nodes[root].children[..]];
        while let Some(level) = open.pop() {
            let [first, rest @ ..] = level else { continue };
            for above in &open {
                out.write_all(if above.is_empty() { "   " } else { "│  " }.as_bytes())?;
            }
            writeln!(out, "{} {}", if rest.is_empty() { "└─" } else { "├─" }, nodes[*first].label)?;
            open.extend([rest, &nodes[*first].children]);
        }
        Ok(())
    }
}

/// Returns the nodes of the tree, and the index of its root.
fn build(
    grammar: &Grammar,
    sentence: &Sentence,
    steps: &[ParseEvent],
) -> (Vec<ParseTreeNode>, usize) {
    let names = rule_names(grammar);
    let mut nodes = Vec::new();
    let mut stack: Vec<usize> = Vec::new();
    let mut unread = 0..sentence.tokens.len();
    for step in steps {
        let node = match *step {
            ParseEvent::Shift(TokenId::END) => {
                ParseTreeNode { label: "$end".to_owned(), children: Vec::new() }
            }
            ParseEvent::Shift(token) => {
                let Some(word) = unread.next().map(|index| sentence.word(index)) else { continue };
                let name = printable(&grammar.tokens[token].name);
                let name_shows_word = name == word || name.get(1..name.len() - 1) == Some(word);
                ParseTreeNode {
                    label: if name_shows_word { name } else { format!("{name} {word}") },
                    children: Vec::new(),
                }
            }
            ParseEvent::Reduce(id) => {
                let production = &grammar.productions[id];
                let children = stack.split_off(stack.len() - production.symbols.len());
                ParseTreeNode {
                    label: format!("{} (rule {})", names[production.rule.index()], number(id)),
                    children,
                }
            }
            ParseEvent::Skip(_) | ParseEvent::Pop => continue,
        };
        stack.push(nodes.len());
        nodes.push(node);
    }
    (nodes, stack[0])
}
