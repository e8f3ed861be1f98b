//! Compares the tree of a sentence with the reductions or the error of the parser of tokens.

use std::collections::HashSet;

use msta::__private::runtime::tree::Language;
use msta::{Node, Tree, Visit};

/// A tree without the type of its kinds.
pub struct Outline {
    leaves: String,
    /// Each node after its children: its kind, and for each child whether that is a token.
    nodes: Vec<(String, Vec<bool>)>,
    first_error: Option<usize>,
}

pub fn outline<K: Language<Text = str>>(tree: &Tree<'_, K>) -> Outline {
    let node = |visit| match visit {
        Visit::Leave(node) if !Node::<K>::is_leaf(node) => {
            let children = node.children().filter(|child| !child.is_trivia());
            Some((format!("{:?}", node.kind()), children.map(Node::is_leaf).collect()))
        }
        _ => None,
    };
    Outline {
        leaves: tree.root().descendants().filter(|it| it.is_leaf()).map(Node::text).collect(),
        nodes: tree.walk().filter_map(node).collect(),
        first_error: tree.errors().first().map(|error| error.span().start),
    }
}

/// The name of each rule, and for each of its symbols whether that is a token.
pub struct Rules<'g>(Vec<(&'g str, Vec<bool>)>);

impl<'g> Rules<'g> {
    pub fn new(grammar: &'g str) -> Self {
        let lines = grammar.split_once("%%\n").unwrap().1.lines();
        let rules: Vec<_> = lines.map(|line| line.split_once(" :").unwrap()).collect();
        let names: HashSet<&str> = rules.iter().map(|rule| rule.0).collect();
        let shape = |symbols: &str| {
            let symbols = symbols.split_whitespace().take_while(|it| !it.starts_with(['%', ';']));
            symbols.map(|symbol| !names.contains(symbol)).collect()
        };
        Rules(rules.iter().map(|&(name, symbols)| (name, shape(symbols))).collect())
    }

    pub fn check(
        &self,
        sentence: &str,
        tree: &Outline,
        outcome: &Result<Vec<u64>, msta::Error>,
        context: &str,
    ) {
        assert_eq!(tree.leaves, sentence, "{context}");
        let reductions = match outcome {
            Ok(reductions) => reductions,
            Err(error) => {
                let offset = tree.first_error.unwrap_or_else(|| panic!("no error in {context}"));
                let tokens_before = sentence[..offset].split_whitespace().count();
                return assert_eq!(tokens_before, error.span().start, "{context}");
            }
        };
        assert_eq!(tree.first_error, None, "{context}");
        let rules = reductions.iter().map(|&number| &self.0[number as usize - 1]);
        // An alternative that is a single rule makes no node.
        let rules: Vec<_> = rules.filter(|(_, shape)| shape[..] != [false]).collect();
        assert_eq!(tree.nodes.len(), rules.len(), "{context}");
        let letters = |name: &str| name.replace('_', "").to_lowercase();
        for ((kind, children), (name, shape)) in tree.nodes.iter().zip(rules) {
            // In a clash the kind has a suffix.
            assert!(letters(kind).starts_with(&letters(name)), "{kind} for {name} in {context}");
            assert_eq!(children, shape, "{kind} in {context}");
        }
    }
}
