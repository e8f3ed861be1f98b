//! Runs every example on files with other encodings and line ends, and on input that is very deep
//! or very long.

use crate::program::{errors, run, run_on, sample};

const SAMPLES: [(&str, &str); 10] = [
    ("arena", "formulas.txt"),
    ("bnf", "sums.bnf"),
    ("formatter", "untidy.txt"),
    ("interpolation", "greeting.txt"),
    ("json", "planets.json"),
    ("logos_lexer", "server.conf"),
    ("lua", "queue.lua"),
    ("oberon", "Trees.Mod"),
    ("python", "shapes.py"),
    ("statements", "statements.txt"),
];

#[test]
fn a_byte_order_mark_and_other_line_ends_change_nothing() {
    for (example, name) in SAMPLES {
        let text = sample(name).replace("\r\n", "\n");
        let expected = Ok(run_on(example, &text).unwrap());
        for saved in
            [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")]
        {
            assert_eq!(run_on(example, &saved), expected, "{example} on {saved:?}");
        }
    }
}

#[test]
fn a_file_that_is_not_utf8_has_its_cause_named() {
    let cases: [(&[u8], &str); 5] = [
        (b"\xFF\xFE1\0", "it is UTF-16"),
        (b"\xFE\xFF\x001", "it is UTF-16"),
        (b"\xFF\xFE\0\x001\0\0\0", "it is UTF-32"),
        (b"1\0", "its zero bytes suggest UTF-16 or UTF-32"),
        (b"[\r\n1,\r\"caf\xE9\"]", "byte 0xE9 on line 3 is not UTF-8"),
    ];
    for (example, _) in SAMPLES {
        for (bytes, cause) in cases {
            let report = format!("error: cannot read FILE: {cause}; save the file as UTF-8\n");
            assert_eq!(run_on(example, bytes), Err(report));
        }
    }
}

#[test]
fn a_missing_file_is_named() {
    assert!(
        run("json", "no/such.json").unwrap_err().starts_with("error: cannot read no/such.json: ")
    );
}

/// An example, and the five parts of a nested input: `before`, `open`, `middle`, `close` and
/// `after`. The parts `open` and `close` are repeated once for each level.
const NESTS: [(&str, [&str; 5]); 17] = [
    ("arena", ["", "-", "x", "", ";"]),
    ("formatter", ["", "while x {", "", "}", ""]),
    ("interpolation", ["print ", "\"${", "\"\"", "}\"", ""]),
    ("json", ["", "[", "", "]", ""]),
    ("json", ["", "{\"a\":", "1", "}", ""]),
    ("logos_lexer", ["", "a{", "", "}", ""]),
    ("lua", ["x = ", "-(", "1", "+1).a", ""]),
    ("lua", ["x = ", "{", "", "}+1", ""]),
    ("lua", ["x = ", "'a'..", "'b'", "", ""]),
    ("lua", ["", "f(function() ", "", " end)", ""]),
    ("oberon", ["MODULE M; TYPE T = ", "RECORD a: ", "T", " END", "; END M."]),
    ("oberon", ["MODULE M; ", "PROCEDURE P; ", "", "END P; ", "END M."]),
    ("python --tree", ["", "-", "x", "", ""]),
    ("python --tree", ["", "lambda a=", "x", ": 0", ""]),
    ("python --tree", ["", "(", "x", ".a < b and c or d if e else f, g)", ""]),
    ("python --tree", ["", "[", "x", "]", " = y"]),
    ("statements", ["", "case x of 1: ", "", " end", ""]),
];

#[test]
fn nesting_works_up_to_the_limit_and_is_an_error_beyond_it() {
    for (example, [before, open, middle, close, after]) in NESTS {
        let nest =
            |depth| [before, &open.repeat(depth), middle, &close.repeat(depth), after].concat();
        // A binary search finds the deepest input that parses, to within 5%. That input is the most
        // likely to overflow the stack, which would fail the test in `run_on`.
        let (mut parses, mut fails) = (50, 50_000);
        while fails - parses > parses / 20 {
            let depth = usize::isqrt(parses * fails);
            *if run_on(example, nest(depth)).is_ok() { &mut parses } else { &mut fails } = depth;
        }
        assert!(parses > 50, "{example} refuses a shallow nest of {open}");
        let refusal = errors(example, &nest(50_000));
        assert!(refusal[0].contains("deep"), "{example}: {refusal:?}");
    }
}

#[test]
fn a_long_chain_is_printed_and_dropped() {
    const LENGTH: usize = 100_000;
    for (example, [before, link, after], printed) in [
        ("arena", ["x", "+x", ";"], "(+"),
        ("formatter", ["x", "+x", ";"], " + x"),
        ("json", ["[0", ",1", "]"], ",1"),
        ("logos_lexer", ["a = \"", "é", "\""], "é"),
        ("lua", ["x = 1", "+1", ""], "Add"),
        ("lua", ["x", ".y()", ""], "Field"),
        ("python --tree", ["a", "+a", ""], "Add"),
        ("python --tree", ["a", ".b()[c]", " = d"], "Call"),
        ("python --tree", ["a", " or b", ""], "\"b\""),
        ("python --tree", ["if a: b\n", "elif a: b\n", ""], "Elif"),
        ("statements", ["x", ".y", " z;"], ".y"),
    ] {
        let output = run_on(example, [before, &link.repeat(LENGTH), after].concat()).unwrap();
        assert_eq!(output.matches(printed).count(), LENGTH, "{example} on {link}");
    }
}
