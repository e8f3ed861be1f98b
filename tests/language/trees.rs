//! `%tree`: the shape of trees, their views, and their repairs.

use msta::{ErrorKind, Node, Visit};

msta::grammar! {
    pub struct Lang;
    %tree syntax
    %token ID = r"[a-z]+"
    %skip SPACE = r"\s+"
    %skip COMMENT = r"#.*"
    %left '+'
    %%
    file : stmt*@body ;
    stmt : ID@target '=' expr@value ';'                      %as Assign
         | "if" expr@test '{' stmt*@body '}' [other]@rest    %as If
         | "while" expr@test '{' stmt*@body '}'              %as While ;
    other : "else" '{' stmt*@body '}' ;
    expr : expr@left '+' expr@right %as Add | ID %as Name | parenthesised ;
    parenthesised : '(' expr@inner ')' ;
}

use syntax::{Expr, File, Kind, Stmt};

/// The tree on one line, as in `Add(Name(a) + Name(?))`, with trivia in brackets.
macro_rules! outline {
    ($tree:expr) => {{
        let mut text = String::new();
        for visit in $tree.walk() {
            match visit {
                msta::Visit::Enter(node) if node.is_missing() => {
                    text += &format!("?{:?} ", node.kind())
                }
                msta::Visit::Enter(node) if node.is_trivia() => {
                    text += &format!("[{}] ", node.text())
                }
                msta::Visit::Enter(node) if node.is_leaf() && node.text().is_empty() => {
                    text += &format!("<{:?}> ", node.kind())
                }
                msta::Visit::Enter(node) if node.is_leaf() => text += &format!("{} ", node.text()),
                msta::Visit::Enter(node) => text += &format!("{:?}(", node.kind()),
                msta::Visit::Leave(node) if !node.is_leaf() => {
                    text = text.strip_suffix(' ').unwrap_or(&text).to_owned() + ") "
                }
                msta::Visit::Leave(_) => {}
            }
        }
        text.trim_end().to_owned()
    }};
}

fn leaves(root: Node<Kind>) -> String {
    root.descendants().filter(|node| node.is_leaf()).map(Node::text).collect()
}

#[test]
fn skipped_text_goes_to_the_lowest_node_that_has_both_neighbours() {
    let listing = "\
File 0..17
  Space 0..1 \" \" (trivia)
  Assign 1..12
    Id 1..2 \"a\"
    Eq 2..3 \"=\"
    Add 3..11
      Name 3..4
        Id 3..4 \"b\"
      Space 4..5 \" \" (trivia)
      Plus 5..6 \"+\"
      Comment 6..9 \"# x\" (trivia)
      Space 9..10 \"\\n\" (trivia)
      Name 10..11
        Id 10..11 \"c\"
    Semicolon 11..12 \";\"
  Comment 12..17 \"# end\" (trivia)
";
    assert_eq!(format!("{:?}", Lang.parse_tree(" a=b +# x\nc;# end")), listing);
    assert_eq!(outline!(Lang.parse_tree("")), "File()");
    assert_eq!(outline!(Lang.parse_tree(" #")), "File([ ] [#])");
}

#[test]
fn views_have_the_types_of_the_grammar() {
    let tree = Lang.parse_tree("if a { b = (c) + d; } else { } if e { }");
    let body: Vec<Stmt> = File::cast(tree.root()).unwrap().body().collect();
    let [Stmt::If(first), Stmt::If(second)] = body[..] else { panic!("{body:?}") };
    assert_eq!(first.rest().map(|other| other.body().count()), Some(0));
    assert_eq!((second.rest(), second.test().node().text()), (None, "e"));
    let Some(Stmt::Assign(assign)) = first.body().next() else { panic!() };
    let Expr::Add(sum) = assign.value() else { panic!() };
    let Expr::Parenthesised(left) = sum.left() else { panic!() };
    assert_eq!(
        [assign.target(), left.inner().node(), sum.right().node()].map(Node::text),
        ["b", "c", "d"]
    );
    assert_eq!(Stmt::cast(sum.node()), None);
    assert_eq!(Kind::IfToken, first.node().children().next().unwrap().kind());
}

#[test]
fn nodes_know_their_places() {
    let tree = Lang.parse_tree("a = b + cd ;");
    let leaf = tree.leaf_at(9).unwrap();
    let kinds: Vec<Kind> =
        std::iter::successors(Some(leaf), |it| it.parent()).map(Node::kind).collect();
    assert_eq!(
        (leaf.text(), kinds),
        ("cd", vec![Kind::Id, Kind::Name, Kind::Add, Kind::Assign, Kind::File])
    );
    assert_eq!((tree.leaf_at(10).map(Node::kind), tree.leaf_at(12)), (Some(Kind::Space), None));
    let entered = tree.walk().filter_map(|visit| match visit {
        Visit::Enter(node) => Some(node),
        Visit::Leave(_) => None,
    });
    assert!(entered.eq(tree.root().descendants()));
    std::thread::scope(|scope| {
        scope.spawn(move || assert_eq!(leaf.span().end, 10)).join().unwrap()
    });
    std::thread::spawn(move || assert!(tree.errors().is_empty())).join().unwrap();
}

#[test]
fn a_repair_leaves_missing_tokens_and_trivia() {
    let repaired = |text| outline!(Lang.parse_tree(text));
    assert_eq!(
        repaired("a=b\nc=d;"),
        "File(Assign(a = Name(b) ?Semicolon) [\n] Assign(c = Name(d) ;))"
    );
    assert_eq!(repaired("a=;"), "File(Assign(a = Name(?Id) ;))");
    assert_eq!(repaired("a=§b;"), "File(Assign(a = [§] Name(b) ;))");
    assert_eq!(Lang.parse_tree("a=§b;").leaf_at(2).unwrap().kind(), Kind::Invalid);
}

#[test]
fn a_run_of_stray_closers_is_one_mistake() {
    for count in [3, 7] {
        let text = ")".repeat(count) + "a=b;";
        let tree = Lang.parse_tree(&text);
        assert_eq!(tree.errors().len(), 1);
        assert_eq!(outline!(tree), format!("File({}Assign(a = Name(b) ;))", "[)] ".repeat(count)));
    }
}

#[test]
fn a_repair_edits_the_tokens_before_the_error() {
    let text = "whlie x { }";
    let tree = Lang.parse_tree(text);
    let [error] = tree.errors() else { panic!("{tree:?}") };
    let rendered = "\
error: unexpected `x`
 --> a:1:7
  |
1 | whlie x { }
  | ----- the help applies here
  |       ^ expected '='
  = help: did you mean `while`?";
    assert_eq!(error.render(text, "a"), rendered);
    assert_eq!((error.span(), error.repair()[0].span()), ((6..7).into(), (0..5).into()));
    assert_eq!(outline!(tree), "File([whlie] While(?WhileToken [ ] Name(x) [ ] { [ ] }))");
    let text = "a = (b";
    assert!(Lang.parse_tree(text).errors()[0].render(text, "a").contains("- this is never closed"));
}

fn call_every_method(statement: Stmt) {
    match statement {
        Stmt::Assign(it) => _ = (it.target(), it.value()),
        Stmt::If(it) => _ = (it.test(), it.body().count(), it.rest().map(|it| it.body().count())),
        Stmt::While(it) => _ = (it.test(), it.body().count()),
    }
}

#[test]
fn any_text_gives_a_whole_tree() {
    let words =
        ["a", "if", "else", "while", "=", ";", "{", "}", "(", ")", "+", " ", " ", "#\n", "é"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let text: String =
            (0..random.usize(..25)).map(|_| words[random.usize(..words.len())]).collect();
        let tree = Lang.parse_tree(&text);
        assert_eq!(leaves(tree.root()), text);
        assert_eq!(tree.errors().is_empty(), Lang.parse(&text).is_ok(), "{text}");
        for node in tree.root().descendants() {
            Stmt::cast(node).into_iter().for_each(call_every_method);
            match Expr::cast(node) {
                Some(Expr::Add(sum)) => assert_ne!(sum.left(), sum.right()),
                Some(Expr::Parenthesised(it)) => assert_eq!(it.inner().node().parent(), Some(node)),
                Some(Expr::Name(_)) | None => {}
            }
        }
    }
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let text = format!("x={}a;", "a+".repeat(999_999));
    let tree = Lang.parse_tree(&text);
    assert_eq!(tree.walk().count(), 2 * (4 * 1_000_000 + 3));
    assert_eq!(
        tree.leaf_at(2).and_then(Node::parent).and_then(Node::parent).unwrap().text(),
        "a+a"
    );
}

#[test]
fn a_tree_is_whole_beyond_the_limit_of_depth() {
    let text = format!("a=b; x={}a{};", "(".repeat(20_000), ")".repeat(20_000));
    let tree = Lang.parse_tree(&text);
    assert!(matches!(tree.errors(), [error] if matches!(error.kind(), ErrorKind::TooDeep { .. })));
    assert_eq!(leaves(tree.root()), text);
    let body: Vec<Stmt> = File::cast(tree.root()).unwrap().body().collect();
    assert_eq!((body.len(), body[0].node().text()), (2, "a=b;"));
    body.into_iter().for_each(call_every_method);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn input_past_the_limit_of_size_is_one_leaf() {
    msta::grammar! {
        struct Zeros;
        %input bytes
        %tree zeros
        %%
        file : '\0'+@zeros ;
    }
    // These pages are never touched, so they take no memory.
    let input = vec![0; 1 << 32];
    let tree = Zeros.parse_tree(&input);
    assert!(matches!(tree.errors(), [error] if matches!(error.kind(), ErrorKind::TooLarge { .. })));
    assert_eq!(tree.leaf_at(input.len() - 1).unwrap().text().len(), input.len());
    assert!(zeros::File::cast(tree.root()).unwrap().zeros().all(Node::is_missing));
    assert_eq!(Zeros.parse_tree(&input[..2]).root().text(), b"\0\0");
}
