//! The corpus's mistakes through `parse_tree`, as text in which each token is its own name.

use crate::corpus::{Sentence, java_spelled, lua_spelled, mistakes, postgres_spelled, sentences};
use crate::race::processor_seconds;
use crate::report::{Outcome, row, table};

fn spell(sentence: &Sentence, names: &[&str]) -> String {
    sentence.iter().map(|&token| names[token]).collect::<Vec<_>>().join(" ")
}

/// The kinds of a tree's tokens, with those that a repair has inserted.
macro_rules! tokens {
    ($tree:expr) => {{
        let leaves = $tree.root().descendants().filter(|node| node.is_leaf() && !node.is_trivia());
        leaves.map(|leaf| leaf.kind())
    }};
}

macro_rules! tally {
    ($grammar:ident, $stream:literal) => {{
        let valid = sentences($stream, $grammar::NAMES);
        let mistakes = mistakes($stream, $grammar::NAMES);
        let (mut once, mut restored, mut seconds) = (0, 0, 0.0);
        for mistake in &mistakes {
            let text = spell(&valid[mistake.line], $grammar::NAMES);
            let original = $grammar::Parser.parse_tree(&text);
            assert!(original.errors().is_empty(), "a valid sentence has an error");

            let text = spell(&mistake.damaged, $grammar::NAMES);
            let start = processor_seconds();
            let tree = $grammar::Parser.parse_tree(&text);
            seconds += processor_seconds() - start;
            assert!(!tree.errors().is_empty(), "a mistake was missed");
            once += usize::from(tree.errors().len() == 1);
            restored += usize::from(tokens!(tree).eq(tokens!(original)));
        }
        let total = mistakes.len() as f64;
        let share = |count: usize| format!("{:.1}%", 100.0 * count as f64 / total);
        row![$stream, share(once), share(restored), format!("{:.0} µs", seconds / total * 1e6)]
    }};
}

pub fn run() -> Outcome {
    Ok(table(&[
        row!["Grammar", "Reported once", "Original tokens restored", "Mean time"],
        tally!(lua_spelled, "lua-5.3"),
        tally!(java_spelled, "java11"),
        tally!(postgres_spelled, "postgres16"),
    ]))
}
