//! Runs the manual's code that feeds a tree to rowan. It is here because msta's own workspace does
//! not depend on rowan.

msta::grammar! {
    pub struct Lang;
    %tree syntax
    %token ID = r"[a-z]+"
    %skip SPACE = r"\s+"
    %skip COMMENT = r"#.*"
    %%
    file  : stmt* ;
    stmt  : ID '=' ID ';' | '{' stmts '}' ;
    stmts : stmt* ;
}

// The manual's code starts here.
fn to_rowan(tree: &msta::Tree<syntax::Kind>) -> rowan::GreenNode {
    let kind = |node: msta::Node<syntax::Kind>| rowan::SyntaxKind(node.kind() as u16);
    let mut builder = rowan::GreenNodeBuilder::new();
    for visit in tree.walk() {
        match visit {
            msta::Visit::Enter(leaf) if leaf.is_leaf() => builder.token(kind(leaf), leaf.text()),
            msta::Visit::Enter(node) => builder.start_node(kind(node)),
            msta::Visit::Leave(leaf) if leaf.is_leaf() => {}
            msta::Visit::Leave(_) => builder.finish_node(),
        }
    }
    builder.finish()
}
// The manual's code ends here.

#[test]
fn the_manual_shows_this_code() {
    let this_file = include_str!("rowan.rs").replace("\r\n", "\n");
    let (_, rest) = this_file.split_once("starts here.\n").unwrap();
    let (code, _) = rest.split_once("// The manual's code ends").unwrap();
    let manual = include_str!("../../../docs/trees.md").replace("\r\n", "\n");
    assert!(manual.contains(&format!("```rust,ignore\n{code}```")), "the manual lacks\n{code}");
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum RawKinds {}

impl rowan::Language for RawKinds {
    type Kind = rowan::SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> rowan::SyntaxKind {
        raw
    }

    fn kind_to_raw(kind: rowan::SyntaxKind) -> rowan::SyntaxKind {
        kind
    }
}

#[test]
fn rowan_gets_the_same_tree() {
    for text in ["", " # only", "a = b; # é\r\n{ { } c = d; }", "\u{feff}{ a = § b", "} = = {"] {
        let tree = Lang.parse_tree(text);
        let root = rowan::SyntaxNode::<RawKinds>::new_root(to_rowan(&tree));
        assert_eq!(root.to_string(), text);
        let ours = tree.root().descendants().map(|node| {
            let depth = std::iter::successors(node.parent(), |node| node.parent()).count();
            (node.kind() as u16, node.span().into(), node.is_leaf(), depth)
        });
        let theirs = root.descendants_with_tokens().map(|element| {
            let depth = std::iter::successors(element.parent(), |node| node.parent()).count();
            let span: std::ops::Range<usize> = element.text_range().into();
            (element.kind().0, span, element.as_token().is_some(), depth)
        });
        assert_eq!(theirs.collect::<Vec<_>>(), ours.collect::<Vec<_>>(), "{text:?}");
    }
}
