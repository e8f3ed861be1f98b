//! `%tree` together with parameters, `error` rules and limits.

use msta::Node;

/// The leaves of a tree, with `?` for a missing one and with trivia in brackets.
macro_rules! leaves {
    ($tree:expr) => {{
        let show = |leaf: Node<_>| match leaf {
            _ if leaf.is_missing() => format!("?{:?}", leaf.kind()),
            _ if leaf.is_trivia() => format!("[{}]", leaf.text()),
            _ => format!("{}", leaf.text()),
        };
        let tree = $tree;
        Vec::from_iter(tree.root().descendants().filter(|it| it.is_leaf()).map(show)).join(" ")
    }};
}

#[test]
fn a_name_on_a_parameter_stands_for_the_value_of_its_argument() {
    msta::grammar! {
        struct Lang;
        %tree syntax
        %token ID = r"[a-z]"
        %%
        file : many<(name ';')>@plain ':' many<(ID '=' name@value)>@picked ':' after<','>@last ;
        many<X> : X*@items %as Many ;
        after<X> : (X name)@item %as After ;
        name : ID ;
    }

    let tree = Lang.parse_tree("a;b;:c=d:,e");
    let file = syntax::File::cast(tree.root()).unwrap();
    let texts = |many: syntax::Many| -> String {
        many.items().map(|name: syntax::Name| name.node().text()).collect()
    };
    assert_eq!((texts(file.plain()), texts(file.picked())), ("ab".into(), "d".into()));
    assert_eq!(file.last().item().node().text(), "e");
}

#[test]
fn a_token_that_leads_only_to_an_error_rule_is_repaired() {
    msta::grammar! {
        struct Lang;
        %tree syntax
        %%
        file : ('a' ';' | '!' '!' '!' '!' '!' error ';')* ;
    }

    assert_eq!(leaves!(Lang.parse_tree("a;!!!!!a;a;")), "a ; [!] [!] [!] [!] [!] a ; a ;");
}

#[test]
fn the_tokens_before_an_error_stay_if_no_repair_fits_the_depth() {
    msta::grammar! {
        struct Lang;
        %tree syntax
        %max_depth 3
        %%
        file : 'a' 'b' 'c' 'd' 'e' ;
    }

    assert_eq!(leaves!(Lang.parse_tree("abc")), "a b c ?D ?E");
}

#[test]
fn a_line_end_keeps_its_text_if_the_parse_ends_after_it() {
    msta::grammar! {
        struct Lang;
        %tree syntax
        %max_depth 2
        %token NEWLINE = "\n"
        %indent NEWLINE INDENT DEDENT
        %%
        file : 'a' NEWLINE 'b' NEWLINE [INDENT 'c' DEDENT] ;
    }

    assert_eq!(leaves!(Lang.parse_tree("a\nb")), "a \n ?B ?Newline [b]");
}

#[test]
fn a_removal_that_is_withdrawn_leaves_no_leaf() {
    msta::grammar! {
        struct Lang;
        %tree syntax
        %token KEY = r"[a-t]+"
        %token <()> ID = r"[a-z]+" => { if yy.rest().starts_with('-') { yy.advance(2); } }
        %token NUM = r"[0-9]+"
        %skip ' '
        %contextual KEY
        %%
        file : '<' (pair '|' '|' / 'J') '>' ;
        pair : 'O' keyed NUM KEY | 'O' NUM ID ;
        keyed : %empty %if { yy.peek_text(2) == "?" } ;
    }

    for text in ["< O 8 qn-é| | J O 8 z | | >", "< O 8 qn-é| J O 8 z | | >"] {
        let tree = Lang.parse_tree(text);
        let edits = tree.errors().iter().flat_map(|error| error.repair());
        let removed = edits.map(|edit| &text[edit.span().start..edit.span().end]);
        let trivia = tree.root().descendants().filter(|it| it.is_trivia()).map(Node::text);
        let removed = Vec::from_iter(removed.filter(|it| !it.is_empty()));
        assert_eq!(Vec::from_iter(trivia.filter(|it| *it != " ")), removed, "{tree:?}");
    }
}
