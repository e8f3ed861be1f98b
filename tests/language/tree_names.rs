//! Names and settings that could break the module of `%tree`, or draw a lint from it.

#![deny(warnings, missing_docs, unused_qualifications, clippy::pedantic)]
#![forbid(dead_code, non_camel_case_types, clippy::must_use_candidate)]

/// The kinds of all nodes and tokens, each node before its children.
macro_rules! kinds {
    ($tree:expr) => {{
        let tree = &$tree;
        assert!(tree.errors().is_empty(), "{:?}", tree.errors());
        let nodes = tree.root().descendants().filter(|node| !node.is_trivia());
        nodes.map(|node| format!("{:?}", node.kind())).collect::<Vec<_>>().join(" ")
    }};
}

msta::grammar! {
    /// Its types hide those of the prelude.
    pub struct Prelude;
    %tree prelude
    %token Self = "S"
    %token str = "s"
    %skip None = ' '
    %%
    kind : option@node some*@cast [iterator]@clone self@super ;
    option : 'o'@type Self@crate str@_ %as Option | 'n' %as None | node ;
    some : 'm'@next 'm'@eq 'm'@fmt 'm'@len ;
    iterator : clone+@iter ;
    clone : 'c'@new %as Clone | 'd' %as Debug | 'e' %as Self | 'f' %as Copy | 'g' %as Sized ;
    node : 'x'@match ;
    self : '.'@gen ;
}

#[test]
fn names_of_rust_are_names_like_any_other() {
    use prelude::{Kind, KindNode, Option as Choice};
    let tree = Prelude.parse_tree("oSs mmmm ce.");
    assert_eq!(
        kinds!(tree),
        "Kind Option O SelfToken Str Some M M M M Iterator Clone C SelfNode E SelfNode Dot"
    );
    assert_eq!(tree.leaf_at(3).unwrap().kind(), Kind::NoneToken);
    let root = KindNode::cast(tree.root()).unwrap();
    let Choice::Option(option) = root.node_() else { panic!() };
    assert_eq!(
        [option.r#type(), option.crate_(), option.__()].map(msta::Node::text),
        ["o", "S", "s"]
    );
    assert_eq!(root.cast_().map(|some| some.len().span().start).collect::<Vec<_>>(), [7]);
    assert!(matches!(root.clone().unwrap().iter().last(), Some(prelude::Clone::SelfNode(_))));
    assert_eq!(root.super_().r#gen().unwrap().text(), ".");
}

msta::grammar! {
    /// All of its names want to be the same.
    pub struct Clashes;
    %tree clashes
    %token IF = "1"
    %token If = "2"
    %token SKIPPED = "3"
    %skip iF = ' '
    %skip '\t'
    %%
    r#if : IF If "if" "IF" if_ invalid %as if | "4x" %as IfNode ;
    if_ : SKIPPED If_ ;
    If_ : ;
    invalid : "invalid" ;
}

#[test]
fn later_names_give_way() {
    let tree = Clashes.parse_tree("12 if\tIF3invalid");
    assert_eq!(
        kinds!(tree),
        "If IfToken IfToken2 IfToken3 IfToken4 If Skipped IfNode2 Invalid InvalidToken"
    );
    assert_eq!(tree.leaf_at(5).unwrap().kind(), clashes::Kind::SkippedToken);
    assert!(matches!(clashes::If::cast(tree.root()), Some(clashes::If::If(_))));
    assert_eq!(kinds!(Clashes.parse_tree("4x")), "IfNode Token4x");
    let invalid = Clashes.parse_tree("?");
    assert_eq!(invalid.leaf_at(0).unwrap().kind(), clashes::Kind::InvalidToken2);
}

msta::grammar! {
    /// Its literals mean something in Markdown.
    pub struct Odd;
    %tree größen
    %token ÉTÉ = "été"
    %%
    größe : ÉTÉ@höhe 名_前@名前 marks ;
    名_前 : 'é' ;
    marks : '`' "``````" "[x]" "<b>" '"' '\\' "*/" "http://a.b" "
```
" ;
}

#[test]
fn names_and_literals_may_have_any_character() {
    let tree = Odd.parse_tree("étéé`[x]<b>\"\\*/http://a.b\n```\n");
    let root = größen::Größe::cast(tree.root()).unwrap();
    assert_eq!(root.höhe().kind(), größen::Kind::Été);
    assert_eq!(root.名前().node().children().next().unwrap().kind(), größen::Kind::Xc3Xa9);
    let missing: Vec<_> = tree.root().descendants().filter(|node| node.is_missing()).collect();
    assert_eq!(missing.len(), 1);
    assert_eq!(format!("{:?}", missing[0].kind()), "Backtick".repeat(6));
}

msta::grammar! {
    /// It has rules with parameters, and several start symbols.
    pub struct Lists;
    %tree lists
    %token ID = r"[a-z]"
    %start words Pairs as
    %%
    words : list<ID, ','>@list '.' ;
    Pairs : list<(ID '=' ID), ';'>@list '.' ;
    as : tree@tree '!'@as %as as ;
    tree : list<list<ID, ','>, "|"> ;
    list<X, Separator> : (X / Separator)@items ;
}

#[test]
fn each_instance_and_each_start_symbol_has_its_own() {
    let tree = Lists.parse_words_tree("a,b.");
    let list: lists::ListIdComma<'_> = lists::Words::cast(tree.root()).unwrap().list();
    assert_eq!(list.items().map(msta::Node::text).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(kinds!(Lists.parse_Pairs_tree("a=b.")), "Pairs ListIdEqIdSemicolon Id Eq Id Dot");
    let tree = Lists.parse_as_tree("a,b|c!");
    let root = lists::As::cast(tree.root()).unwrap();
    assert_eq!(root.tree().items().map(|list| list.items().count()).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(root.r#as().text(), "!");
    assert_eq!(Lists.parse_tree("a.").root().kind(), lists::Kind::Words);
}

#[test]
fn tree_and_as_are_ordinary_names_without_the_directive() {
    msta::grammar! {
        struct Plain(u8);
        %input <u8>
        %token as = tree if tree % 2 == 0
        %token ODD = tree if 7 % tree as usize == 0
        %start tree as_
        %%
        tree : as ODD ;
        as_ : as ;
    }
    assert!(Plain(0).parse_tree([2, 7]).is_ok());
    assert_eq!(Plain(1).0, 1);
}

#[test]
fn the_module_may_have_any_name() {
    macro_rules! check {
        ($($name:ident => $module:ident),*) => {$({
            msta::grammar! {
                struct Parser;
                %tree $name
                %token <&'input str> ID = r"[a-z]+"
                %%
                file : ID@name {} ;
            }
            let tree = Parser.parse_tree("ab");
            assert_eq!($module::File::cast(tree.root()).unwrap().name().text(), "ab");
        })*};
    }
    check!(r#type => r#type, self => self_, Kind => Kind);
    check!(str => str, core => core, Option => Option);
}

#[derive(Debug)]
struct Unknown<'t>(&'t str);

#[test]
fn the_struct_may_be_generic_and_its_error_may_borrow() {
    msta::grammar! {
        struct Words<'tree, K, const N: usize> where K: AsRef<str> { known: &'tree [K; N] }
        %tree syntax
        %error <Unknown<'input>>
        %token WORD = r"[a-z]+" => { |text|
            self.known.iter().find(|word| word.as_ref() == text).ok_or(Unknown(text))?;
        }
        %skip ' '
        %%
        file : WORD*@words {} ;
    }
    // The tree outlives the parser, and what that borrows.
    let tree: msta::Tree<'_, syntax::Kind, Unknown<'_>> =
        Words { known: &[String::from("yes")] }.parse_tree("yes no");
    assert_eq!(tree.errors().len(), 1);
    assert!(matches!(tree.errors()[0].kind(), msta::ErrorKind::User(Unknown("no"))));
}

mod outer {
    pub mod inner {
        macro_rules! parser {
            ($visibility:vis $name:ident $module:ident $kind:ident $field:ident) => {
                msta::grammar! {
                    $visibility struct $name;
                    %tree $module
                    %%
                    file : 'a'@$field 'b'@own %as $kind ;
                }
            };
        }
        parser!(pub(super) Near near First one);
        parser!(pub(in super::super) Far far Second two);
    }

    #[test]
    fn the_module_reaches_as_far_as_the_struct() {
        let tree = inner::Near.parse_tree("ab");
        let root = inner::near::First::cast(tree.root()).unwrap();
        assert_eq!((root.one().text(), root.own().text()), ("a", "b"));
    }
}

#[test]
fn a_visibility_may_have_a_path() {
    let tree = outer::inner::Far.parse_tree("ab");
    assert_eq!(outer::inner::far::Second::cast(tree.root()).unwrap().two().text(), "a");
}

msta::grammar! {
    #[cfg(any())]
    struct Chosen;
    %tree chosen
    %%
    absent : 'a' ;
}

msta::grammar! {
    #[cfg(not(any()))]
    pub(crate) struct Chosen;
    %tree chosen
    %trace
    %input bytes
    %%
    present : b'\xff'@byte ;
}

#[test]
fn the_module_has_the_conditions_of_the_struct() {
    let tree = Chosen.parse_tree(b"\xff");
    assert_eq!(chosen::Present::cast(tree.root()).unwrap().byte().text(), b"\xff");
    assert_eq!(kinds!(tree), "Present Xff");
}
