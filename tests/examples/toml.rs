//! The TOML example, against the TOML 1.0.0 specification and against the toml-test suite.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::program::{errors, files_in, run, run_on, sample};

/// The document's value, with each tagged value shortened to the string `type value`.
#[track_caller]
fn parse(text: &str) -> Value {
    fn shorten(value: &Value) -> Value {
        match (value, value["type"].as_str(), value["value"].as_str()) {
            (_, Some(kind), Some(text)) => format!("{kind} {text}").into(),
            (Value::Array(items), ..) => items.iter().map(shorten).collect(),
            (Value::Object(table), ..) => table.iter().map(|(key, v)| (key, shorten(v))).collect(),
            _ => panic!("{value} has no tag"),
        }
    }
    let output = run_on("toml", text).unwrap_or_else(|report| panic!("{text:?}: {report}"));
    shorten(&serde_json::from_str(&output).unwrap())
}

#[track_caller]
fn assert_values(cases: &[(&str, &str)]) {
    for (text, value) in cases {
        assert_eq!(parse(&format!("a = {text}")), json!({ "a": value }), "{text}");
    }
}

#[track_caller]
fn assert_values_refused(texts: &[&str]) {
    for text in texts {
        // A string that breaks off leaves its closing quote to open another, so errors may follow.
        let errors = errors("toml", &format!("a = {text}\n"));
        let is_one = errors.len() == 1 || errors[0].starts_with("1:5 this string");
        assert!(is_one, "{text}: {errors:?}");
    }
}

#[test]
fn reads_the_sample_however_it_is_saved() {
    let expected = json!({
        "name": "string Sternwarte Großhügel ☉",
        "opened": "date-local 1987-07-05",
        "site": { "latitude": "float 48.25", "height": { "metres": "integer 1020" } },
        "camera": {
            "folder": r"string D:\frames",
            "binning": [["integer 1", "integer 1"], ["integer 2", "integer 2"]],
            "1": { "25": "bool true" },
        },
        "nights": [
            {
                "start": "datetime 2024-02-29T21:30:00+01:00",
                "notes": "string Clear until two, then \"fog\".",
            },
            { "exposures": ["float 0.5", "float 300"] },
        ],
    });
    let text = sample("observatory.toml").replace("\r\n", "\n");
    for saved in [&text, &format!("\u{feff}{text}"), &text.replace('\n', "\r\n"), text.trim_end()] {
        assert_eq!(parse(saved), expected);
    }
    for empty in ["", "\u{feff}", " \t", "\r\n\n", "# é"] {
        assert_eq!(parse(empty), json!({}));
    }
}

#[test]
fn reads_numbers() {
    assert_values(&[
        ("-0", "integer 0"),
        ("+1_000", "integer 1000"),
        ("-9223372036854775808", "integer -9223372036854775808"),
        ("0x7fff_FFFF_ffff_ffff", "integer 9223372036854775807"),
        ("0o0_17", "integer 15"),
        ("0b1_01", "integer 5"),
        ("-0.0", "float -0"),
        ("1e06", "float 1e+06"),
        ("1_0.2_5E-1_0", "float 1.025e-09"),
        ("+inf", "float inf"),
        ("-nan", "float nan"),
    ]);
    assert_values_refused(&["9223372036854775808", "0x8000000000000000", "1e999", "01", "-01.5"]);
    assert_values_refused(&["1_", "_1", "1__0", "0_1", "0x_1", "+0x1", "0X1", "0o8", "0b2", "--1"]);
    assert_values_refused(&["1.", ".5", "1.e2", "1e", "1e2.5", "1_.5", "Inf", "infinity", "True"]);
}

#[test]
fn reads_dates_and_times() {
    assert_values(&[
        ("2000-02-29 # noon", "date-local 2000-02-29"),
        ("23:59:59.9999999999", "time-local 23:59:59.999999999"),
        ("0001-01-01 00:00:00.6", "datetime-local 0001-01-01T00:00:00.600"),
        ("1979-05-27t07:32:00z", "datetime 1979-05-27T07:32:00Z"),
        ("1979-05-27T07:32:00.000001-00:30", "datetime 1979-05-27T07:32:00.000001-00:30"),
        ("1990-12-31T15:59:60-08:00", "datetime 1990-12-31T15:59:60-08:00"),
        ("2017-01-01T00:59:60+01:00", "datetime 2017-01-01T00:59:60+01:00"),
        ("12:29:60", "time-local 12:29:60"),
    ]);
    assert_values_refused(&["1900-02-29", "2023-02-29", "2024-04-31", "2024-13-01", "2024-01-00"]);
    assert_values_refused(&["24:00:00", "00:60:00", "00:00:61", "07:32", "07:32:00.", "07:32:00Z"]);
    assert_values_refused(&["2024-1-01", "2024-01-01T", "2024-01-01  07:32:00", "2024-01-01Z"]);
    for zone in ["00+24:00", "00+00:60", "00+01", "60+01:00"] {
        assert_values_refused(&[&format!("1990-12-31T23:59:{zone}")]);
    }
}

#[test]
fn reads_strings() {
    assert_values(&[
        (r#""\b\t\n\f\r\"\\u\u00e9\U0001FA90'""#, "string \u{8}\t\n\u{c}\r\"\\ué🪐'"),
        ("'\\n\t\"\u{80}#\\'", "string \\n\t\"\u{80}#\\"),
        (r#""""""""#, "string "),
        (r#""""""a""""""#, r#"string ""a"""#),
        (r#""""a""\"""""#, r#"string a""""#),
        ("'''''a'''''", "string ''a''"),
        ("'''\r\n\r\na\\\r\n'''", "string \na\\\n"),
        ("\"\"\"a \\ \t\r\n\n  b\\\\\n\\r\n\"\"\"", "string a b\\\n\r\n"),
    ]);
    assert_values_refused(&[r#""\e""#, r#""\x41""#, r#""\/""#, r#""\u+123""#, r#""\u123é""#]);
    assert_values_refused(&[r#""\uD834\uDD1E""#, r#""\U00110000""#, r#""""\ a""""#, "\"\\\n\""]);
    assert_values_refused(&["'''a''''''", r#""""a"""""""#, "'a\nb'", "'a''b'"]);
    for control in ['\0', '\u{8}', '\u{b}', '\r', '\u{1f}', '\u{7f}'] {
        for (open, close) in [("'", "'"), ("\"", "\""), ("'''", "'''"), ("1 #", "b"), ("1", " ")] {
            assert_values_refused(&[&format!("{open}{control}{close}")]);
        }
    }
}

#[test]
fn the_place_of_a_token_decides_what_it_is() {
    const ONE: &str = "integer 1";
    for (text, value) in [
        ("1.2 = 1.2", json!({ "1": { "2": "float 1.2" } })),
        ("true = true\ninf = inf", json!({ "true": "bool true", "inf": "float inf" })),
        ("[2024-13-01]\n-01 = 1", json!({ "2024-13-01": { "-01": ONE } })),
        ("a = {0x1 = 1, 1e2 . '' = 1}", json!({ "a": { "0x1": ONE, "1e2": { "": ONE } } })),
        ("[[ a ]]\nb = [[1]]\n[[a]]", json!({ "a": [{ "b": [[ONE]] }, {}] })),
        ("a = {b = [ # c\n1\n,\n\n]}", json!({ "a": { "b": [ONE] } })),
    ] {
        assert_eq!(parse(text), value, "{text}");
    }
    let headers = ["[ [a]]", "[[a] ]", "[a]]", "[]", "[a.]", "[a\n]", "[a] b = 1"];
    let pairs = ["a", "a =\n1", "a = 1 b = 2", "é = 1", "+1 = 1", "'''a''' = 1", "a b = 1"];
    for text in [&headers[..], &pairs, &["\u{feff}\u{feff}a = 1"]].concat() {
        assert_eq!(errors("toml", text).len(), 1, "{text}");
    }
    assert_values_refused(&["[,]", "[1,,]", "[1\n2]", "{b = 1,}", "{\n}", "{b = 1\n}", "b"]);
}

#[test]
fn tables_grow_where_the_specification_lets_them() {
    for (text, value) in [
        ("[a.b]\n[a]\nc = []", json!({ "a": { "b": {}, "c": [] } })),
        (
            "a.b = []\nc = []\na.d = []\n[a.e]",
            json!({ "a": { "b": [], "d": [], "e": {} }, "c": [] }),
        ),
        ("[a.b.c]\n[a]\nb.d = []", json!({ "a": { "b": { "c": {}, "d": [] } } })),
        ("[[a]]\n[a.b]\n[[a]]\n[[a.b]]", json!({ "a": [{ "b": {} }, { "b": [{}] }] })),
    ] {
        assert_eq!(parse(text), value, "{text}");
    }
}

#[test]
fn says_what_is_wrong_and_where() {
    for (text, error) in [
        ("a = 1\n\"\\u0061\" = 2", r#"2:1 "a" is already an integer"#),
        ("a = {b = '', b = ''}", r#"1:14 "b" is already a string"#),
        ("[a]\n[b]\n[a]", r#"3:1 "a" is already a table with its own header"#),
        ("a.b = 1\n[a]", r#"2:1 "a" is already a table made by dotted keys"#),
        ("[a.b.c]\n[a]\nb.d = 1\n[a.b]", r#"4:1 "b" is already a table made by dotted keys"#),
        ("[[a]]\n[a]", r#"2:1 "a" is already an array of tables"#),
        ("[a.b]\n[[a]]", r#"2:1 "a" is already a table"#),
        ("a = [{}]\n[[a]]", r#"2:1 "a" is already an inline array"#),
        ("a = [{}]\n[a.b]", r#"2:1 a header cannot add to "a", which is an inline array"#),
        ("a = {}\n[a.b]", r#"2:1 a header cannot add to "a", which is an inline table"#),
        ("a = {}\na.b = 1", r#"2:1 a dotted key cannot add to "a", which is an inline table"#),
        (
            "[a.b]\n[a]\nb.c = 1",
            r#"3:1 a dotted key cannot add to "b", which is a table with its own header"#,
        ),
        (
            "[[a.b]]\n[a]\nb.c = 1",
            r#"3:1 a dotted key cannot add to "b", which is an array of tables"#,
        ),
        ("a = 2023-02-29", "1:5 the day must be from 01 to 28, and not 29"),
        ("a = \"b\r\n", "1:5 this string is not closed on its line"),
        ("a = '''b\n''", "1:5 this string is never closed"),
        ("a = 'b\u{1b}'", "1:5 this string has the control character U+001B in it"),
        ("a = 1 b", "1:7 unexpected `b`"),
    ] {
        assert_eq!(errors("toml", text), [error], "{text}");
    }
    assert!(run_on("toml", b"\n# \xED\xA0\x80").unwrap_err().contains("line 2 is not UTF-8"));
}

#[test]
fn depth_is_bounded_and_length_is_not() {
    let key = |parts| vec!["a"; parts].join(".");
    let nest = |open: &str, close: &str, depth| {
        format!("a = {}1{}", open.repeat(depth), close.repeat(depth))
    };
    // This is about the deepest tree there can be: each header adds an array and a table.
    let headers: String = (1..=255).map(|parts| format!("[[{}]]\n", key(parts))).collect();
    assert!(run_on("toml", headers + &nest("[", "]", 300)).is_ok());
    for text in [
        nest("[", "]", 100_000),
        nest("{a = ", "}", 100_000),
        nest(&format!("{{{} = ", key(200)), "}", 100),
        format!("{} = 1", key(100_000)),
        format!("[{}]", key(100_000)),
    ] {
        assert!(errors("toml", &text)[0].contains("deep"));
    }
    let pairs: String = (0..100_000).map(|index| format!("{index} = true\n")).collect();
    assert_eq!(run_on("toml", pairs).unwrap().matches("true").count(), 100_000);
}

fn documents_under(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| if path.is_dir() { documents_under(&path) } else { vec![path] };
    let paths = files_in(folder).into_iter().flat_map(expand);
    paths.filter(|path| path.extension() == Some("toml".as_ref())).collect()
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn agrees_with_toml_test_on_the_corpus() {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    let suite = Path::new(&corpus).join("toml");
    let [valid, invalid] = ["valid", "invalid"].map(|name| documents_under(&suite.join(name)));
    assert!(!valid.is_empty() && !invalid.is_empty());
    let read = |json: String| serde_json::from_str::<Value>(&json).unwrap();
    for path in valid {
        let expected = std::fs::read_to_string(path.with_extension("json")).unwrap();
        assert_eq!(run("toml", &path).map(read), Ok(read(expected)), "{path:?}");
    }
    for path in invalid {
        assert!(run("toml", &path).is_err(), "{path:?} is accepted");
    }
}
