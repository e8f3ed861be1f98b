//! Runs each parser of the library once.

use user_crate::{Blocks, Calls, List, Marks, Sums, Token, Words, calls};

fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    assert_eq!(Sums::default().parse("1 + /* two */ 2; twice 4")?, [3, 8]);
    assert_eq!(Sums::default().parse_recovering("1; +; 2").value, Some(vec![1, 0, 2]));
    assert_eq!(List.parse(Words.scan("a,bc"))?, ["a", "bc"]);
    assert_eq!(Marks.parse([Token::OPEN_MARK, Token::CLOSE_MARK])?, 1);
    assert_eq!(Blocks { has_comments: true }.parse("BLOCK\n (block\n) # one\n =abc")?, 4);
    assert!(Blocks::default().parse_tree("block\n (a)").errors().is_empty());
    let tree = Calls.parse_tree("f(a!, b! g!");
    assert_eq!(calls::Calls::cast(tree.root()).map(|root| root.node().text()), Some("f(a!, b! g!"));
    assert_eq!(tree.errors().len(), 1);
    println!("the user's crate runs");
    Ok(())
}
