//! The JSON example, against RFC 8259 and against serde_json.

use std::path::Path;

use crate::program::{errors, files_in, run, run_on, sample};

fn by_serde(text: &str) -> Option<serde_json::Value> {
    serde_json::from_str(text).ok()
}

#[test]
fn prints_the_sample_compactly() {
    let compact = concat!(
        r#"{"star":"Sol ☉","planets":[{"name":"Earth","mass":5.972e24,"moons":1,"rings":false},"#,
        r#"{"name":"Saturn 🪐","mass":5.683e26,"moons":null,"rings":true}],"größe":{}}"#,
    );
    assert_eq!(run_on("json", sample("planets.json")).unwrap().trim_end(), compact);
}

#[test]
fn reads_every_escape_and_number() {
    for (text, printed) in [
        (r#""\"\\\/\b\f\n\r\t""#, r#""\"\\/\u0008\u000c\u000a\u000d\u0009""#),
        (r#""\u00e9\u0000\uD834\uDD1E\\u0041""#, r#""é\u0000𝄞\\u0041""#),
        (
            "[-0, 0, -1.50, 1E+2, 1e-2, 18446744073709551615]",
            "[-0.0,0,-1.5,100.0,0.01,18446744073709551615]",
        ),
    ] {
        assert_eq!(run_on("json", text).unwrap().trim_end(), printed);
        assert_eq!(by_serde(printed).unwrap(), by_serde(text).unwrap());
    }
}

#[test]
fn refuses_what_serde_json_refuses() {
    let structures =
        ["", "[1,]", "[,]", "{\"a\"}", "{a:1}", "{\"a\":1,}", "1 2", "[", "nul", "\u{c}1"];
    let numbers = ["01", "1.", ".5", "+1", "-", "1e", "0x1", "NaN", "1e999"];
    let strings = ["'a'", "\"a", "\"\t\"", r#""\x""#, r#""\u12""#, r#""\u+123""#, r#""\u123é""#];
    let surrogates = [r#""\uD834""#, r#""\uDD1E""#, r#""\uD834\u0041""#, r#""\uD834\n""#];
    for text in [&structures[..], &numbers, &strings, &surrogates].concat() {
        assert_eq!((by_serde(text), errors("json", text).len()), (None, 1), "{text}");
    }
}

#[test]
fn says_what_is_wrong_and_where() {
    let report = "\
error: unexpected `2`
 --> FILE:2:10
  |
2 |  \"a\": [1 2]}
  |          ^ expected ',' or ']'
  = help: insert `,`
";
    assert_eq!(run_on("json", "{\n \"a\": [1 2]}").unwrap_err(), report);
    assert_eq!(errors("json", r#"["\uD834"]"#), [r"1:2 `\uD834` is half of a surrogate pair"]);
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn agrees_with_serde_json_on_the_corpus() {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    for path in files_in(&Path::new(&corpus).join("json")) {
        let original = by_serde(&std::fs::read_to_string(&path).unwrap()).unwrap();
        assert!(by_serde(&run("json", &path).unwrap()) == Some(original), "{path:?} differs");
    }
}
