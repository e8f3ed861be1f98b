//! Mistakes that people make in JSON, Lua, Python and TOML, and what the examples say of them.

use crate::program::{errors, run_on};

/// Each error as `line:column problem`, with `; help` if it has any.
#[track_caller]
fn messages(example: &str, text: &str) -> Vec<String> {
    let report = run_on(example, text).unwrap_err();
    let helps = report.split("\n\n").map(|error| Some(error.split_once("= help: ")?.1.trim_end()));
    let join = |(error, help)| match help {
        Some(help) => format!("{error}; {help}"),
        None => error,
    };
    errors(example, text).into_iter().zip(helps).map(join).collect()
}

/// Each case replaces a piece of the valid `text`, and has to give just one message.
#[track_caller]
fn assert_mistakes(example: &str, text: &str, cases: &[(&str, &str, &str)]) {
    assert!(run_on(example, text).is_ok());
    let actual = |(right, wrong, _): &(&str, &str, &str)| {
        messages(example, &text.replacen(right, wrong, 1)).join("\n")
    };
    let differ =
        cases.iter().map(|case| (actual(case), case.2)).filter(|(one, other)| one != other);
    assert_eq!(differ.collect::<Vec<_>>(), []);
}

const JSON: &str = r#"{
  "name": "orders",
  "paths": {
    "bin": "out"
  },
  "ports": [80, 443]
}
"#;

#[test]
fn json_mistakes() {
    let cases = [
        ("s\",", "s\"", "3:3 unexpected `\"paths\"`; insert `,` at line 2, column 19"),
        ("443", "443,", "6:21 unexpected `]`; remove the trailing `,`, or insert a value"),
        ("443]", "443}", "6:20 unexpected `}`; replace `}` with `]`"),
        ("e\":", "e\" =", "2:10 invalid token `=`; replace `=` with `:`"),
        ("\"orders\"", "'orders'", "2:11 a string needs double quotes"),
        ("\"orders\"", "\"orders", "2:11 this string is not closed on its line"),
        ("\"out\"", r#""out\""#, "4:12 this string is not closed on its line"),
        ("80", "080", "6:13 malformed number"),
        ("\"out\"", "\"out\" // Or not", "4:18 JSON has no comments"),
    ];
    assert_mistakes("json", JSON, &cases);
}

#[test]
fn every_error_of_a_json_file() {
    let text = "{\n  'a': 'b',\n  c: [1 2, None],\n  \"d\": 1.2.3,\n  \"e\": ,\n  \"f\": 1\n}";
    let word = "this word is not `true`, `false` or `null`; a string needs double quotes";
    let expected = [
        "2:3 a string needs double quotes",
        "2:8 a string needs double quotes",
        &format!("3:3 {word}"),
        "3:9 unexpected `2`",
        &format!("3:12 {word}"),
        "4:8 malformed number",
        "5:8 unexpected `,`",
    ];
    assert_eq!(errors("json", text), expected);
}

#[test]
fn a_token_that_fails_between_two_edits_is_survived() {
    let text = "{\n  private\": true,\n  \"scripts\": {\n    \"build\": \"tsc\"\n  }\n}\n";
    assert!(errors("json", text)[0].starts_with("2:3 this word"));
}

const LUA: &str = r#"local function total(list)
  local sum = { count = 0, value = 0 }
  for _, item in ipairs(list) do
    if item == 0 then
      print("zero", item)
    elseif item ~= nil then
      sum.value = sum.value + item
    end
  end
  while sum.value > 100 do
    shrink(sum)
  end
  return sum
end

print(total({}))
"#;

#[test]
fn lua_mistakes() {
    let operators = "6:17 Lua writes `!=` as `~=`, `&&` as `and`, and `||` as `or`";
    let cases = [
        ("0 then", "0", "5:7 unexpected `print`; insert `then` at line 4, column 17"),
        ("0 then", "0 than", "4:18 unexpected `than`; did you mean `then`?"),
        ("100 do", "100 then", "10:25 unexpected `then`; replace `then` with `do`"),
        ("==", "=", "4:13 unexpected `=`; did you mean `==`?"),
        ("~=", "!=", operators),
        ("elseif", "elif", "6:10 unexpected `item`; did you mean `elseif` for `elif`?"),
        ("while", "whlie", "10:9 unexpected `sum`; did you mean `while` for `whlie`?"),
        ("0, value", "0 value", "2:27 unexpected `value`; insert `,`"),
        ("zero\"", "zero", "5:13 this string is not closed on its line"),
        (
            "(sum)",
            "(sum,)",
            "11:16 unexpected `)`; remove the trailing `,`, or insert an expression",
        ),
    ];
    assert_mistakes("lua", LUA, &cases);
}

#[test]
fn a_missing_end_shows_what_is_open_and_where_it_belongs() {
    let report = r#"error: unexpected end of input
  --> FILE:16:1
   |
 1 | local function total(list)
   |       -------- this is never closed
...
 9 |   while sum.value > 100 do
   |   ----- by the indentation, `end` belongs before this
...
16 |
   | ^ expected a statement, arguments, "end", "return", '.', ':' or '['
   = help: insert `end`
"#;
    assert_eq!(run_on("lua", LUA.replacen("  end\n  while", "  while", 1)).unwrap_err(), report);

    // Here the indentation agrees with the parser.
    let report = run_on("lua", "while a do\n  if b then\n    f()\n  else\n    g()\n  end\n");
    let report = report.unwrap_err();
    assert!(report.contains("1 | while a do\n  | ----- this is never closed\n...\n7 |\n"));
    assert!(report.ends_with("help: insert `end` at line 6, column 6\n"));
}

const PYTHON: &str = r#"import os

def count(path, limit=10):
    for line in open(os.path.join(path, "words")):
        if line == "":
            continue
        elif len(line) > limit and line:
            print("long")
    return limit
"#;

#[test]
fn python_mistakes() {
    let dedent = "9:1 this dedent matches no open level of indentation; \
                  indent this line like the others of its block";
    let cases = [
        ("10):", "10)", "3:26 unexpected end of line; insert `:`"),
        ("path, limit", "path limit", "3:16 unexpected `limit`; insert `,`"),
        ("==", "=", "5:17 unexpected `=`; did you mean `==`?"),
        ("elif", "else if", "7:14 unexpected `if`; did you mean `elif` for `else if`?"),
        ("return", "retrun", "9:12 unexpected `limit`; did you mean `return` for `retrun`?"),
        (" and ", " && ", "7:32 Python writes `&&` as `and`, and `||` as `or`"),
        ("(\"long\")", " \"long\"", "8:19 `print` needs parentheses: `print(…)`"),
        ("long\"", "long", "8:19 this string is never closed"),
        ("continue", "'continue", "6:13 this string is never closed"),
        ("    continue", "continue", "6:9 unexpected `continue`; indent this line"),
        ("            continue\n", "", "6:9 unexpected `elif`; insert an indented block"),
        ("    return", "  return", dedent),
    ];
    assert_mistakes("python", PYTHON, &cases);
}

#[test]
fn an_open_bracket_in_python_is_closed_on_its_own_line() {
    let text = "f(a\nb = 1\n";
    assert_eq!(messages("python", text), ["2:1 unexpected `b`; insert `)` at line 1, column 4"]);
    let report = run_on("python", text).unwrap_err();
    assert!(report.contains("1 | f(a\n  |  - this is never closed\n2 | b = 1\n"));
    // The second line is a statement again, and is checked as one.
    let expected = ["2:1 unexpected `b`", "2:1 cannot assign to a function call"];
    assert_eq!(errors("python", "f(a\nb() = 1\n"), expected);
}

#[test]
fn every_error_of_a_python_file() {
    let text =
        "def f(a=1, b)\n    g() = 1\n    if a = b:\n        print a\n    h(a=1, b)\nx = [1\n";
    let expected = [
        "1:7 `b` has no default, but follows a parameter with one",
        "1:14 unexpected end of line",
        "2:5 cannot assign to a function call",
        "3:10 unexpected `=`",
        "4:15 `print` needs parentheses: `print(…)`",
        "5:7 a positional argument follows a keyword argument",
        "7:1 unexpected end of input",
    ];
    assert_eq!(errors("python", text), expected);
}

#[test]
fn what_a_repair_makes_up_fails_no_check() {
    for text in ["for in a: b", "del", "with a as: b", "f(a=1, , b=2)", "def f(a=1, , b=2): c"] {
        assert_eq!(errors("python", text).len(), 1, "{text}");
    }
    let tables = "[a]\nname = 1\nb]\nname = 2\n";
    for (text, count) in [("[]\nb = 1\n[]\n", 2), ("a = {b = 1,}\n", 1), (tables, 1)] {
        assert_eq!(errors("toml", text).len(), count, "{text}");
    }
}

const TOML: &str = r#"[server]
host = "db.example.org"
debug = true
tags = ["web", "eu"]
limits = { cpu = 2 }

[[users]]
name = "Ada"
"#;

#[test]
fn toml_mistakes() {
    let unquoted = "this is no number, date or boolean; a string needs quotes";
    let (word, boolean) =
        (format!("2:8 {unquoted}"), format!("3:9 {unquoted}; did you mean `true`?"));
    let trailing = "5:21 unexpected `}`; remove the trailing `,`, or insert a key, `=` and a value";
    let cases = [
        ("\"db.example.org\"", "db.example.org", &*word),
        ("true", "True", &boolean),
        ("org\"", "org", "2:8 this string is not closed on its line"),
        ("debug =", "debug:", "3:6 unexpected `:`; replace `:` with `=`"),
        ("{ cpu", "{\n cpu", "5:11 unexpected end of line; remove this end of line"),
        (" true", "", "3:8 unexpected end of line; insert a value"),
        ("b\",", "b\"", "4:15 unexpected `\"eu\"`; insert `,`"),
        ("2 }", "2, }", trailing),
        ("r]", "r", "1:8 unexpected end of line; insert `]`"),
        ("s]]", "s]", "7:8 unexpected `]`; did you mean `]]`?"),
        ("[server]", "server]", "1:7 unexpected `]`"),
    ];
    assert_mistakes("toml", TOML, &cases);
}

#[test]
fn every_error_of_a_toml_file() {
    let text = "[a]\nb = 1\nb = 2\nc: 3\nd = yes\ne = no\n[a]\nb = 3\nf = 1\nf = 2\n[g\n";
    let expected = [
        r#"3:1 "b" is already an integer"#,
        "4:2 unexpected `:`",
        "5:5 this is no number, date or boolean; a string needs quotes",
        "6:5 this is no number, date or boolean; a string needs quotes",
        r#"7:1 "a" is already a table with its own header"#,
        r#"10:1 "f" is already an integer"#,
        "11:3 unexpected end of line",
    ];
    assert_eq!(errors("toml", text), expected);
}
