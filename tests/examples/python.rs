//! The Python example: its trees, and its errors. `scripts/python-ast` compares it with CPython.

use crate::program::{errors, run_on, sample};

/// The printed tree without its spans, and with `Name("a")` shortened to `a`.
fn tree(program: &str) -> String {
    let printed = run_on("python --tree", program).unwrap();
    let is_span = |character: char| character.is_ascii_digit() || character == '.';
    let words = printed.trim_end().split_inclusive(' ').map(|word| {
        let before = word.trim_end().trim_end_matches(is_span);
        if word[before.len()..].contains("..") { before } else { word }
    });
    ('a'..='f').fold(words.collect(), |tree: String, name| {
        tree.replace(&format!("Name(\"{name}\")"), &name.to_string())
    })
}

#[track_caller]
fn assert_trees(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        assert_eq!(tree(program), *expected, "{program}");
    }
}

#[track_caller]
fn assert_errors(cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        assert_eq!(errors("python", program), [*expected], "{program}");
    }
}

#[test]
fn prints_a_tree_only_when_asked() {
    assert_eq!(run_on("python", sample("shapes.py")), Ok(String::new()));
    assert_eq!(run_on("python --tree", sample("shapes.py")).unwrap().lines().count(), 6);
    assert_eq!(run_on("python --tree", "\n  # Nothing."), Ok(String::new()));
}

#[test]
fn a_span_counts_bytes_and_ends_at_the_last_token() {
    assert_eq!(
        run_on("python --tree", "while é:\r\n  (a).b  # c\r\n\r\npass").unwrap(),
        "0..18 While { test: 6..8 Name(\"é\"), body: [13..18 Expr(13..18 Chain(\
         13..16 Group(14..15 Name(\"a\")), [13..18 Attribute(\"b\")]))], otherwise: None }\n\
         27..31 Pass\n"
    );
}

#[test]
fn operators_bind_as_in_the_reference() {
    assert_trees(&[
        ("a - b // c", "Expr(Chain(a, [BinOp(Sub, Chain(b, [BinOp(FloorDiv, c)]))]))"),
        ("a.b << c | d", "Expr(Chain(a, [Attribute(\"b\"), BinOp(LShift, c), BinOp(BitOr, d)]))"),
        ("-a ** ~b", "Expr(UnaryOp(USub, Chain(a, [BinOp(Pow, UnaryOp(Invert, b))])))"),
        ("await a ** b", "Expr(Chain(Await(a), [BinOp(Pow, b)]))"),
        ("not a is not b not in c", "Expr(UnaryOp(Not, Compare(a, [(IsNot, b), (NotIn, c)])))"),
        ("a or b and c or d", "Expr(BoolOp(Or, [a, BoolOp(And, [b, c]), d]))"),
        ("(a or b) or c", "Expr(BoolOp(Or, [Group(BoolOp(Or, [a, b])), c]))"),
        ("a[*b]", "Expr(Chain(a, [Subscript(Tuple([Starred(b)]))]))"),
        ("1if a else b", "Expr(IfExp { body: Constant(Number(\"1\")), test: a, otherwise: b })"),
    ]);
}

#[test]
fn soft_keywords_are_names_too() {
    assert_trees(&[
        ("match (a)", "Expr(Chain(Name(\"match\"), [Call([Positional(a)])]))"),
        ("match -a", "Expr(Chain(Name(\"match\"), [BinOp(Sub, a)]))"),
        (
            "case = a.match",
            "Assign { targets: [Name(\"case\")], value: Chain(a, [Attribute(\"match\")]) }",
        ),
        (
            "match (a):\n case case: pass",
            "Match(Group(a), [Case { pattern: MatchAs(None, Some(\"case\")), guard: None, \
             body: [Pass] }])",
        ),
    ]);
    assert!(tree("match [a]: b").starts_with("AnnAssign"));
}

#[test]
fn parentheses_after_with_hold_items_or_an_expression() {
    for (items, count) in [
        ("(a, b)", 2),
        ("(a, b as c, d,)", 3),
        ("(a as b)", 1),
        ("(a, b) as c", 1),
        ("(a, b), c", 2),
        ("((a, b))", 1),
        ("(a, *b)", 1),
        ("(a := b, c)", 1),
        ("((a := b), c)", 2),
        ("()", 1),
    ] {
        let tree = tree(&format!("with {items}: pass"));
        assert_eq!(tree.matches("WithItem").count(), count, "{items}");
    }
}

#[test]
fn each_form_of_literal_is_one_token() {
    for number in ["0_0", "1_000", "0XfF", "0o_17", "0B1", "09.5", "1.", ".5e-1_0", "1E5", "07j"] {
        assert_eq!(tree(number), format!("Expr(Constant(Number({number:?})))"));
    }
    for string in ["''", r"'\''", "'a\\\r\nb'", "'''a''\n'b'''", r#"R"\x""#, r"u'\N{EM DASH}\q'"] {
        assert_eq!(tree(string), format!("Expr(Constant(Str([{string:?}])))"));
    }
    assert_trees(&[
        (r"b'\u' Rb''", r#"Expr(Constant(Bytes(["b'\\u'", "Rb''"])))"#),
        ("'a' fR'{b}'", r#"Expr(JoinedStr(["'a'", "fR'{b}'"]))"#),
    ]);
}

#[test]
fn a_bad_target_is_named() {
    assert_errors(&[
        ("a = f() = b", "1:5 cannot assign to a function call"),
        ("a, [*1] = b", "1:1 cannot assign to a literal"),
        ("a + b.c = d", "1:1 cannot assign to the result of an operator"),
        ("for None in a: b", "1:5 cannot assign to a literal"),
        ("[a for f() in b]", "1:8 cannot assign to a function call"),
        ("with a as {b}: c", "1:11 cannot assign to a set"),
        ("del a, (*b,)", "1:8 cannot delete a starred expression"),
        ("a, b += c", "1:1 a tuple cannot be the target of an augmented or annotated assignment"),
        ("[a]: b", "1:1 a list cannot be the target of an augmented or annotated assignment"),
    ]);
}

#[test]
fn arguments_and_parameters_have_an_order() {
    assert_errors(&[
        ("f(a=b, *c, d)", "1:3 a positional argument follows a keyword argument"),
        ("f(**a, *b)", "1:3 a positional argument follows a `**` argument"),
        ("f(a, b for b in c)", "1:6 this generator needs parentheses of its own"),
        ("f(a for a in b,)", "1:3 this generator needs parentheses of its own"),
        ("def f(a=1, /, b): c", "1:7 `b` has no default, but follows a parameter with one"),
        ("def f(*, **a): b", "1:7 a named parameter must follow a bare `*`"),
        ("lambda /, a: b", "1:8 `/` must follow a parameter"),
        ("lambda a, /, b, /: c", "1:8 `/` may appear only once"),
        ("lambda *a, /: b", "1:8 `/` must come before `*`"),
        ("lambda *a, *b: c", "1:8 `*` may appear only once"),
        ("lambda **a, b: c", "1:8 a `**` parameter must be last"),
    ]);
}

#[test]
fn a_bad_literal_is_explained() {
    assert_errors(&[
        ("0777", "1:1 an integer cannot have leading zeros; an octal one starts with `0o`"),
        ("1__0", "1:1 malformed number"),
        ("0b12", "1:1 malformed number"),
        ("0or a", "1:1 malformed number"),
        ("raise 1from a", "1:7 malformed number"),
        ("'a' b'c'", "1:1 cannot mix bytes with other strings"),
        ("rb'é'", "1:1 bytes can hold only ASCII characters"),
        (r"'\x4'", r"1:1 `\x` needs two hexadecimal digits"),
        (r"'\u12é'", r"1:1 `\u` needs four hexadecimal digits"),
        (r"'\U00110000'", r"1:1 `\U` needs eight hexadecimal digits, up to 0010FFFF"),
        (r"'\N{}'", r"1:1 `\N` needs the name of a character in braces"),
        ("a = 'b\nc", "1:5 this string is never closed"),
        ("'''a'", "1:1 this string is never closed"),
    ]);
}

#[test]
fn other_mistakes_are_found_where_they_are() {
    assert_errors(&[
        ("print \"a\"", "1:7 `print` needs parentheses: `print(…)`"),
        ("a := b", "1:3 unexpected `:=`"),
        ("a == not b", "1:6 unexpected `not`"),
        ("with (*a, b as c): d", "1:6 an item of `with` cannot be starred, or a bare `:=`"),
        ("try: a\nexcept b: c\nexcept* d: e", "3:7 unexpected `*`"),
        ("match a:\n case b as _: c", "2:12 cannot bind to `_`"),
        ("match a:\n case B(c=d, e): f", "2:7 a positional pattern follows a keyword pattern"),
        (
            "match a:\n case 1 + 2: b",
            "2:7 a sum in a pattern must be a real and an imaginary number, as in `1 + 2j`",
        ),
    ]);
}

#[test]
fn bad_indentation_is_an_error() {
    assert_errors(&[
        ("if a:\nb", "2:1 unexpected `b`"),
        ("a\n  b", "2:1 unexpected indent"),
        ("if a:\n    b\n  c", "3:1 this dedent matches no open level of indentation"),
        (
            "if a:\n\tb\n        c",
            "3:1 this indentation mixes tabs and spaces, \
             so its meaning depends on the width of a tab",
        ),
    ]);
}
