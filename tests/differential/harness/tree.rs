//! Logs a tree: its errors, a line for each node and leaf, and what each method of a view returns.
//! On the way it asserts that the ways to get around in a tree agree with each other.

use super::Log;

/// The sorts of line. A place is given by its number among the root's descendants.
pub const PLACE: &str = "place ";
pub const METHOD: &str = "method ";

/// The signature of each method that a node's view has, and what it has returned.
pub type Methods<N> = Vec<(&'static str, Vec<N>)>;

/// Makes a function that logs the trees of the module `syntax`. The trait that a `Kind` implements
/// has no public name, so the function cannot be generic.
#[macro_export]
macro_rules! tree_logger {
    ($text:ty) => {
        fn log_tree(log: &Log, input: &$text, tree: msta::Tree<syntax::Kind, Value>) {
            use msta::Visit::{Enter, Leave};
            use $crate::harness::tree::*;
            let all = Vec::from_iter(tree.root().descendants());
            let number = |node| all.iter().position(|&it| it == node).unwrap();
            let (mut walk, mut open, mut at) = (tree.walk(), Vec::new(), 0);
            for (index, &node) in all.iter().enumerate() {
                while open.last().copied() != node.parent() {
                    assert!(walk.next() == Some(Leave(open.pop().unwrap())));
                }
                assert!(walk.next() == Some(Enter(node)));
                open.push(node);
                let (span, parent) = (node.span(), node.parent().map_or(0, number));
                assert!(span.start == at && *node.text() == input[span.start..span.end]);
                let mut next = index + 1;
                for child in node.children() {
                    assert!(child == all[next] && child.parent() == Some(node));
                    next += child.descendants().len();
                }
                assert!(next == index + node.descendants().len());
                if node.is_leaf() {
                    assert!((at..span.end).all(|offset| tree.leaf_at(offset) == Some(node)));
                    at = span.end;
                } else {
                    assert!(span.end == node.children().last().map_or(at, |it| it.span().end));
                }
                let sort = [node.is_leaf(), node.is_trivia(), node.is_missing()];
                log.place(parent, span, sort, &format!("{:?}", node.kind()));
                for (signature, found) in methods(node) {
                    let found = Vec::from_iter(found.into_iter().map(number));
                    log.method(signature, &found);
                }
            }
            assert!(walk.eq(open.into_iter().rev().map(Leave)));
            assert!(at == input.len() && tree.leaf_at(at).is_none());
            log.errors(tree.errors());
        }
    };
}

impl Log {
    /// `sort` says whether it is a leaf, trivia and missing.
    pub fn place(&self, parent: usize, span: msta::Span, sort: [bool; 3], kind: &str) {
        let sort = match sort {
            [false, false, false] => "node",
            [true, false, false] => "token",
            [true, true, false] => "trivia",
            [true, false, true] => "missing",
            _ => panic!("a place is of one sort"),
        };
        self.line(PLACE, &format!("{parent} {} {} {sort} {kind}", span.start, span.end));
    }

    /// It is a method of the last place.
    pub fn method(&self, signature: &str, found: &[usize]) {
        self.line(METHOD, &format!("{signature} = {found:?}"));
    }
}
