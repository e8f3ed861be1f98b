//! The Lua example: its trees, its literals, its errors, and the whole of Penlight.

use std::path::Path;

use crate::program::{errors, files_in, run, run_on, sample};

/// The printed tree of an expression, in which `Name("a")` is shortened to `a`.
fn tree(expression: &str) -> String {
    let printed = run_on("lua", format!("return {expression}")).unwrap();
    let tree = printed.strip_prefix("Return([").unwrap().strip_suffix("])\n").unwrap();
    ('a'..='f').fold(tree.to_owned(), |tree, name| {
        tree.replace(&format!("Name(\"{name}\")"), &name.to_string())
    })
}

#[test]
fn operators_bind_as_in_the_manual() {
    for (expression, expected) in [
        ("a - b - c", "Chain(a, [(Subtract, b), (Subtract, c)])"),
        ("a + b * c", "Chain(a, [(Add, Chain(b, [(Multiply, c)]))])"),
        ("a .. b .. c", "Chain(a, [(Concat, Chain(b, [(Concat, c)]))])"),
        ("-a ^ -b", "Unary(Negate, Chain(a, [(Power, Unary(Negate, b))]))"),
        ("not a == b", "Chain(Unary(Not, a), [(Equal, b)])"),
        ("a or b and c", "Chain(a, [(Or, Chain(b, [(And, c)]))])"),
        (
            "a << b & c ~ ~d | e",
            "Chain(a, [(ShiftLeft, b), (BitAnd, c), (BitXor, Unary(BitNot, d)), (BitOr, e)])",
        ),
        (
            "(a)[b]:m{c; [d] = e,}",
            "Access(Access(Parenthesized(a), \
             [Index(b), Method(\"m\", [Table([Next(c), Keyed(d, e)])])]))",
        ),
        ("a\n(b)\n(c)", "Access(Access(a, [Call([b]), Call([c])]))"),
    ] {
        assert_eq!(tree(expression), expected, "{expression}");
    }
}

#[test]
fn numerals_have_their_values() {
    for (numeral, value) in [
        ("42", "Integer(42)"),
        ("0xE", "Integer(14)"),
        ("0x1FFFFFFFFFFFFFFFF", "Integer(-1)"),
        ("9223372036854775808", "Float(9.223372036854776e18)"),
        ("3.", "Float(3.0)"),
        (".5e+1", "Float(5.0)"),
        ("0xA.8p-1", "Float(5.25)"),
        ("0x.1", "Float(0.0625)"),
    ] {
        assert_eq!(tree(numeral), format!("Number({value})"));
    }
    for numeral in ["1..2", "0x", "1e", "12ab", "0x1p", "0x1p1.5"] {
        assert_eq!(errors("lua", &format!("x = {numeral}")), ["1:5 malformed number"]);
    }
}

#[test]
fn strings_have_their_values() {
    for (literal, value) in [
        (r#"'\65\0661\x43\u{e9}\u{D800}\255'"#, r"AB1C\xc3\xa9\xed\xa0\x80\xff"),
        (r#""\a\b\f\n\r\t\v\\\"\'""#, r#"\x07\x08\x0c\n\r\t\x0b\\\"\'"#),
        ("'a\\z \n  b\\\r\nc'", r"ab\nc"),
        ("[[\r\na\\n\r\nb]]", r"a\\n\nb"),
        ("[==[a]]b]=]c]==]", "a]]b]=]c"),
        ("--[=[ ]] \n ]=] --[= short\n --[\n 'a'", "a"),
    ] {
        assert_eq!(tree(literal), format!("String(\"{value}\")"), "{literal}");
    }
    for literal in [r"'\q'", r"'\256'", r"'\x4'", r"'\u{110000}'", r"'\u{}'"] {
        assert_eq!(errors("lua", &format!("x = {literal}")), ["1:5 invalid escape in this string"]);
    }
    assert_eq!(errors("lua", "x = [=[ ]]"), ["1:5 this long string is never closed"]);
    assert_eq!(errors("lua", "x = 1 --[[ ]"), ["1:7 this long comment is never closed"]);
}

#[test]
fn each_statement_has_its_tree() {
    let program = "::top:: goto top; while nil do break end repeat until true
        if a then elseif b then else end for i = a, b, c do end local function f(x, ...) end";
    let trees = concat!(
        r#"Label("top")
Goto("top")
Empty
While(Nil, Block([Break]))
Repeat(Block([]), Bool(true))
If([(Name("a"), Block([])), (Name("b"), Block([]))], Some(Block([])))
Count(Count { name: "i", from: Name("a"), to: Name("b"), step: Some(Name("c")) }, Block([]))
LocalFunction("f", Function { parameters: Parameters { names: ["x"], has_varargs: true }, "#,
        "body: Block([]) })\n",
    );
    assert_eq!(run_on("lua", program).unwrap(), trees);
}

#[test]
fn only_a_first_line_is_a_shebang() {
    assert!(run_on("lua", sample("queue.lua")).unwrap().ends_with("Return([Name(\"Queue\")])\n"));
    assert_eq!(run_on("lua", "# é"), Ok(String::new()));
    assert_eq!(errors("lua", "#!/bin/lua\n#x"), ["2:1 unexpected `#`"]);
}

#[test]
fn reports_every_error_of_a_file() {
    let program = "\
local a = = 1
print(a, b)
if a = b then
  print(a, '\\q')
end
local t = {1, 2 3, 4}
f(a b)
print(a, b)
y = § 3
for i in do print(i) end
local function g(a,) return a end
while a do";
    let expected = [
        "1:11 unexpected `=`",
        "3:6 unexpected `=`",
        "4:12 invalid escape in this string",
        "6:17 unexpected `3`",
        "7:5 unexpected `b`",
        "9:5 invalid token `§`",
        "10:10 unexpected `do`",
        "11:20 unexpected `)`",
        "12:11 unexpected end of input",
    ];
    assert_eq!(errors("lua", program), expected);
}

#[test]
#[ignore = "needs Debian's lua-penlight, or Penlight's folder `pl` named in MSTA_PENLIGHT"]
fn accepts_every_file_of_penlight() {
    let folder = std::env::var_os("MSTA_PENLIGHT").unwrap_or("/usr/share/lua/5.3/pl".into());
    for path in files_in(Path::new(&folder)) {
        let trees = run("lua", &path).unwrap_or_else(|report| panic!("{report}"));
        let text = std::fs::read_to_string(&path).unwrap();
        if text.trim_end().lines().last().is_some_and(|line| line.starts_with("return")) {
            assert!(trees.lines().last().unwrap().starts_with("Return("), "{path:?}");
        }
    }
}
