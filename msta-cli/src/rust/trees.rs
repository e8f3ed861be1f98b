//! Small questions about Rust's token trees.

use proc_macro2::{TokenStream, TokenTree};

/// The tokens directly in `stream`, and those inside each group that is nested in it.
pub fn sequences(stream: TokenStream) -> Vec<Vec<TokenTree>> {
    let mut sequences = Vec::new();
    let mut unread = vec![stream];
    while let Some(stream) = unread.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for tree in &trees {
            if let TokenTree::Group(inner) = tree {
                unread.push(inner.stream());
            }
        }
        sequences.push(trees);
    }
    sequences
}

pub fn is_mark(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.as_char() == wanted)
}
