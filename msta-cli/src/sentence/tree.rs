//! Builds the parse tree from the parser's steps, and draws it. Neither recurses.

use std::io::{self, Write};

use msta_core::grammar::Grammar;
use msta_core::interpreter::Step;

use super::Sentence;
use crate::report::{number, rule_names};
use crate::source::printable;

struct Node {
    label: String,
    children: Vec<usize>,
}

pub fn write_tree(
    out: &mut dyn Write,
    grammar: &Grammar,
    sentence: &Sentence,
    steps: &[Step],
) -> io::Result<()> {
    let (nodes, root) = build(grammar, sentence, steps);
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

/// The nodes of a parse that succeeded, and the index of the start symbol's.
fn build(grammar: &Grammar, sentence: &Sentence, steps: &[Step]) -> (Vec<Node>, usize) {
    let names = rule_names(grammar);
    let mut nodes = Vec::new();
    let mut stack: Vec<usize> = Vec::new();
    let mut unread = 0..sentence.tokens.len();
    for step in steps {
        let node = match *step {
            Step::Shift(token) => {
                // The last shift may be that of the end of input.
                let Some(word) = unread.next().map(|index| sentence.word(index)) else { continue };
                let name = printable(&grammar.tokens[token].name);
                let says_it = name == word || name.get(1..name.len() - 1) == Some(word);
                Node {
                    label: if says_it { name } else { format!("{name} {word}") },
                    children: Vec::new(),
                }
            }
            Step::Reduce(id) => {
                let production = &grammar.productions[id];
                let children = stack.split_off(stack.len() - production.symbols.len());
                Node {
                    label: format!("{} (rule {})", names[production.rule.index()], number(id)),
                    children,
                }
            }
            Step::Skip(_) | Step::Pop => continue,
        };
        stack.push(nodes.len());
        nodes.push(node);
    }
    (nodes, stack[0])
}
