//! The pattern lexer against longest match by the `regex` crate, and each of its diagnostics.

use fastrand::Rng;
use msta_core::alphabet::{Alphabet, Unit};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::lexer::{Dfa, Pattern, Spelling, build};
use msta_runtime::classes::Classes;
use regex::bytes::Regex;

const NO_MATCH: u16 = u16::MAX;

fn regex(source: &str) -> Spelling {
    Spelling::Regex(source.to_owned())
}

fn literal(text: &str) -> Spelling {
    Spelling::Literal(text.into())
}

/// Names the patterns P0, P1 and so on.
fn lexer(spellings: &[Spelling], unit: Unit) -> Result<Dfa, Vec<Diagnostic>> {
    let pattern = |(index, spelling): (usize, &Spelling)| {
        Pattern::new(spelling.clone(), Origin::new(index), format!("P{index}"))
    };
    let patterns: Vec<Pattern> = spellings.iter().enumerate().map(pattern).collect();
    build(&patterns, unit)
}

fn first_match(dfa: &Dfa, input: impl AsRef<[u8]>) -> (u16, usize) {
    let outcomes: Vec<u16> = (0..1000).collect();
    let packed = dfa.pack(&outcomes, NO_MATCH);
    packed.tables().longest_match(input.as_ref(), 0)
}

fn only_error(spellings: &[Spelling], unit: Unit) -> Diagnostic {
    let mut errors = lexer(spellings, unit).unwrap_err();
    assert_eq!(errors.len(), 1, "{errors:#?}");
    let error = errors.remove(0);
    assert!(error.is_error() && error.notes.len() + error.helps.len() > 0);
    error
}

fn message(source: &str) -> String {
    only_error(&[regex(source)], Unit::Char).message
}

/// One of the choices, which spaces separate.
fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    let choices: Vec<&str> = choices.split(' ').collect();
    choices[rng.usize(..choices.len())]
}

fn random_regex(rng: &mut Rng, atoms: &str, depth: u32) -> String {
    let shape = if depth == 0 { 0 } else { rng.u8(..7) };
    if shape == 0 {
        return pick(rng, atoms).to_owned();
    }
    let first = random_regex(rng, atoms, depth - 1);
    match shape {
        1..=3 => first + &random_regex(rng, atoms, depth - 1),
        4 => format!("({first}|{})", random_regex(rng, atoms, depth - 1)),
        _ => format!("(?:{first}){}", pick(rng, "* + ? {2} {0,2} {1,3} {2,}")),
    }
}

fn random_text(rng: &mut Rng, unit: Unit, length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..length {
        if unit == Unit::Byte && rng.u8(..8) == 0 {
            text.push([0xff, 0xc3, 0xa9][rng.usize(..3)]);
        } else {
            text.extend(pick(rng, "a a a b b c B \n é É € 😀").bytes());
        }
    }
    text
}

fn random_spelling(rng: &mut Rng, unit: Unit) -> Spelling {
    let common = "a a b c [ab] [^a] . é (?i:b) (?u:[b-é]) (?u:[^b€]) (?u:[€-😀]) [é€]";
    let atoms = match unit {
        Unit::Char => format!("{common} (?i:é) [a&&b]"),
        Unit::Byte => format!(r"{common} \xFF [\x80-\xC3]"),
    };
    match rng.usize(..10) {
        length @ 1..=2 => Spelling::Literal(random_text(rng, unit, length)),
        _ => Spelling::Regex(random_regex(rng, &atoms, 3)),
    }
}

/// Matches a whole text exactly when the pattern does.
fn oracle(spelling: &Spelling, unit: Unit) -> Regex {
    let escape = |byte: &u8| format!(r"\x{byte:02x}");
    let (flags, source) = match (spelling, unit) {
        (Spelling::Literal(bytes), _) => ("-u", bytes.iter().map(escape).collect()),
        (Spelling::Regex(source), Unit::Byte) => ("-u", source.replace("[é€]", "(?u:[é€])")),
        (Spelling::Regex(source), Unit::Char) => ("u", source.clone()),
        (Spelling::CaselessText(text), _) => ("i-u", regex::escape(text)),
        (Spelling::CaselessBytes(bytes), _) => ("i-u", bytes.iter().map(escape).collect()),
    };
    Regex::new(&format!(r"\A(?{flags}:{source})\z")).unwrap()
}

fn longest_match(spellings: &[Spelling], oracles: &[Regex], input: &[u8]) -> (u16, usize) {
    for end in (1..=input.len()).rev() {
        let matching = || (0..oracles.len()).filter(|&i| oracles[i].is_match(&input[..end]));
        let literal = matching().find(|&i| matches!(spellings[i], Spelling::Literal(_)));
        if let Some(index) = literal.or_else(|| matching().next()) {
            return (index as u16, end);
        }
    }
    (NO_MATCH, 0)
}

/// Up to five patterns, of which none matches the empty string, as both sides must agree.
fn random_patterns(rng: &mut Rng, unit: Unit) -> (Vec<Spelling>, Vec<Regex>) {
    let (mut spellings, mut oracles) = (Vec::new(), Vec::new());
    for _ in 0..rng.usize(1..6) {
        let spelling = random_spelling(rng, unit);
        let oracle = oracle(&spelling, unit);
        let alone = lexer(std::slice::from_ref(&spelling), unit);
        let empty = alone.is_err_and(|errors| errors[0].message.contains("empty string"));
        assert_eq!(empty, oracle.is_match(b""), "{spelling:?}");
        if !empty {
            spellings.push(spelling);
            oracles.push(oracle);
        }
    }
    (spellings, oracles)
}

/// The oracle keeps the patterns that are refused as never winning, so it checks that verdict too.
fn agrees_with_the_regex_crate(unit: Unit) {
    let mut rng = Rng::with_seed(1);
    let mut matches = 0;
    for _ in 0..250 {
        let (spellings, oracles) = random_patterns(&mut rng, unit);
        let errors = lexer(&spellings, unit).err().unwrap_or_default();
        let (mut outcomes, mut sound) = (Vec::new(), Vec::new());
        for (index, spelling) in spellings.iter().enumerate() {
            if errors.iter().all(|error| error.origin.index() != index) {
                outcomes.push(index as u16);
                sound.push(spelling.clone());
            }
        }
        let packed = lexer(&sound, unit).unwrap().pack(&outcomes, NO_MATCH);
        for length in (0..8).cycle().take(48) {
            let mut input = random_text(&mut rng, unit, length % 2);
            let start = input.len();
            input.extend(random_text(&mut rng, unit, length));
            let (outcome, width) = longest_match(&spellings, &oracles, &input[start..]);
            let found = packed.tables().longest_match(&input, start);
            assert_eq!(found, (outcome, start + width), "{spellings:?} {input:?}");
            matches += usize::from(width > 0);
        }
    }
    assert!(matches > 2000, "only {matches} inputs matched");
}

#[test]
fn text_agrees_with_the_regex_crate() {
    agrees_with_the_regex_crate(Unit::Char);
}

#[test]
fn bytes_agree_with_the_regex_crate() {
    agrees_with_the_regex_crate(Unit::Byte);
}

#[test]
fn alphabet_has_the_fewest_classes() {
    let sets = [
        vec![(0x61, 0x7a), (0x30, 0x39), (0x62, 0x63)],
        vec![(0x30, 0x39)],
        vec![(0xd000, 0xd900)],
        vec![(0xd000, 0xd7ff)],
    ];
    let alphabet = Alphabet::new(Unit::Char, &sets);
    assert_eq!(alphabet.class_count(), 4);
    let rest = [(0, 0x2f), (0x3a, 0x60), (0x7b, 0xcfff), (0xe000, 0x10ffff)];
    assert_eq!(alphabet.ranges(0), rest);
    assert_eq!(alphabet.ranges(2), [(0x61, 0x7a)]);
    assert_eq!(alphabet.classes_of_set(0), [1, 2]);
    assert_eq!(alphabet.classes_of_set(2), [3]);
    assert_eq!(Alphabet::new(Unit::Byte, &[vec![(0, 255)]]).class_count(), 1);

    let packed = alphabet.pack(&|class| 1000 + class as u16);
    let classes = Classes { low: &packed.low, high: &packed.high };
    let text = "a\u{80}\u{d000}\u{10ffff}".as_bytes();
    let expected = [(1002, 1), (1000, 2), (1003, 3), (1000, 4)].map(Some);
    assert_eq!([0, 1, 3, 6].map(|at| classes.at(text, at)), expected);
    assert_eq!(classes.at(text, 10), None);
}

#[test]
fn the_automaton_is_minimal() {
    // Each count includes the dead state and the start.
    let states = |source| lexer(&[regex(source)], Unit::Char).unwrap().state_count();
    assert_eq!(states("(a|b)*abb"), 6);
    assert_eq!(states("ax+|bxx*|cx*x"), 4);
    assert_eq!(states(r"\w+"), 3);
    assert_eq!(states("a|bc[a&&b]"), 3);
    assert_eq!(states("(a|b)*a(a|b){5}"), 66);
}

#[test]
fn no_patterns_match_nothing() {
    let dfa = lexer(&[], Unit::Char).unwrap();
    assert_eq!(first_match(&dfa, "a"), (NO_MATCH, 0));
}

#[test]
fn bytes_use_unicode_only_where_it_is_needed() {
    let end = |source: &str, input: &[u8]| {
        first_match(&lexer(&[regex(source)], Unit::Byte).unwrap(), input).1
    };
    assert_eq!(end(r#"[^"]"#, "é".as_bytes()), 1);
    assert_eq!(end(r"\xFF", b"\xff"), 1);
    assert_eq!(end(r"\w+", "aé".as_bytes()), 1);
    assert_eq!(end(r"(?u)\w+", "aé".as_bytes()), 3);
    assert_eq!(end(r"\p{L}+", b"a\xc3\xa9\xc3"), 3);
    assert_eq!(end("[é]", "é".as_bytes()), 2);
}

/// Asserts that the pattern, over bytes, matches all of each text in `taken` and of none in `left`.
#[track_caller]
fn assert_bytes(source: &str, taken: &[&[u8]], left: &[&[u8]]) {
    let dfa = lexer(&[regex(source)], Unit::Byte).unwrap();
    for (texts, is_taken) in [(taken, true), (left, false)] {
        for text in texts {
            assert_eq!(first_match(&dfa, text).1 == text.len(), is_taken, "{source} on {text:x?}");
        }
    }
}

#[test]
fn a_unicode_class_leaves_the_rest_of_a_bytes_pattern_alone() {
    assert_bytes(r"[é]|\xFF", &["é".as_bytes(), b"\xff"], &["ÿ".as_bytes()]);
    assert_bytes(r#"\pL*"[^"]*""#, &[b"\xc3\xa9\"\xff\x80\""], &[b"\xff\"\""]);
    assert_bytes(r".\pL.", &[b"\xffa\xff"], &["éaé".as_bytes()]);
    assert_bytes(r"\pL\w", &["éa".as_bytes()], &["aé".as_bytes()]);
    assert_bytes(r"([é]|x)+[\x80-\xFF]", &[b"x\xc3\xa9\x80"], &["xÿ".as_bytes()]);
    // Unicode folds the Kelvin sign to `k`.
    assert_bytes("(?i)[é]k", &["ÉK".as_bytes()], &["é\u{212a}".as_bytes()]);
}

#[test]
fn each_member_of_a_class_over_bytes_means_what_it_would_alone() {
    for source in [r"[é\xFF]", r"[\p{Greek}é\xF0-\xFF]", r"[a[\xFF[é]]]", r"[\x{E9}\xFF]"] {
        assert_bytes(source, &["é".as_bytes(), b"\xff"], &["ÿ".as_bytes(), b"\xe9"]);
    }
    assert_bytes(r"[é\d]+", &["é1é".as_bytes()], &["٣".as_bytes()]);
    assert_bytes("[é[^a]]", &["é".as_bytes(), b"\xff"], &[b"a", "ÿ".as_bytes()]);
}

#[test]
fn complements_operations_and_ranges_with_unicode_are_of_characters() {
    assert_bytes("[^é]", &[b"a", "ÿ".as_bytes()], &["é".as_bytes(), b"\xff"]);
    assert_bytes(r"[\pL--\x00-\xFF]", &["λ".as_bytes()], &[b"a", "é".as_bytes()]);
    assert_bytes(r"[\x80-é]", &["\u{80}".as_bytes(), "é".as_bytes()], &[b"\x80"]);
    assert_bytes(r"[[^é]\xFF]", &["λ".as_bytes(), b"\xff"], &["é".as_bytes(), b"\xfe"]);
}

#[test]
fn a_written_unicode_flag_holds_to_the_end_of_its_group() {
    let (character, byte): (&[u8], &[u8]) = ("ÿ".as_bytes(), b"\xff");
    for source in [r"(?u)[é\xFF]", r"a(?u)|[é\xFF]", r"(?u)(?i)([é\xFF])", r"(?u:[é\xFF])"] {
        assert_bytes(source, &[character], &[byte]);
    }
    assert_bytes(r"((?u)a)|[é\xFF]", &[byte], &[character]);
    for source in [r"(?-u)\pL", r"\pL(?-u:[é])"] {
        assert!(only_error(&[regex(source)], Unit::Byte).message.contains("Unicode not allowed"));
    }
    let error = only_error(&[regex(r"a[b\p{Nonsense}]")], Unit::Byte);
    assert_eq!(error.details, [r"a[b\p{Nonsense}]", "   ^^^^^^^^^^^^"]);
}

fn many_keywords(unit: Unit) {
    let mut rng = Rng::with_seed(2);
    let word = |_| (0..rng.usize(5..12)).map(|_| rng.lowercase()).collect();
    let words: Vec<String> = (0..600).map(word).collect();
    let keyword = |word| regex(&format!("(?i){word}"));
    let mut spellings: Vec<Spelling> = words.iter().map(keyword).collect();
    spellings.push(regex(r"\p{XID_Start}\p{XID_Continue}*"));
    let dfa = lexer(&spellings, unit).unwrap();
    let (word, length) = (words[321].to_uppercase(), words[321].len());
    assert_eq!(first_match(&dfa, format!("{word} ")), (321, length));
    assert_eq!(first_match(&dfa, format!("{word}変€")), (600, length + 3));
}

#[test]
fn many_keywords_and_a_unicode_identifier_in_text() {
    many_keywords(Unit::Char);
}

#[test]
fn many_keywords_and_a_unicode_identifier_in_bytes() {
    many_keywords(Unit::Byte);
}

#[test]
fn invalid_regex_shows_the_place() {
    let details = |source| only_error(&[regex(source)], Unit::Char).details;
    assert_eq!(message("a(b"), "`P0` has an invalid regular expression: unclosed group");
    assert_eq!(details("é+[z-a]"), ["é+[z-a]", "   ^^^"]);
    assert_eq!(details("(?x)a\n b)\n c"), [" b)", "  ^"]);
    assert!(message(r"\p{Nonsense}").contains("property not found"));
}

#[test]
fn text_patterns_must_be_utf8() {
    for spelling in [regex(r"(?-u)\xFF"), Spelling::Literal(vec![0xff])] {
        assert!(only_error(&[spelling], Unit::Char).helps[0].contains("%input bytes"));
    }
}

#[test]
fn patterns_that_make_no_token_are_refused() {
    assert_eq!(message("[0-9]*"), "`P0` matches the empty string");
    let error = only_error(&[literal("")], Unit::Char);
    assert_eq!(error.message, "`P0` matches the empty string");
    assert_eq!(message(r"a[^\s\S]"), "`P0` matches nothing");
}

#[test]
fn assertions_and_lazy_quantifiers_are_refused() {
    assert_eq!(message("^a"), "`P0` has an anchor");
    assert_eq!(message("(?m)a$"), "`P0` has an anchor");
    assert_eq!(message(r"if\b"), "`P0` has a word boundary");
    assert_eq!(message(r"/\*.*?\*/"), "`P0` has a lazy quantifier");
    assert_eq!(message("(?U)a+"), "`P0` has a lazy quantifier");
}

#[test]
fn a_shadowed_pattern_names_its_rivals() {
    let error = only_error(&[regex(r"\w+"), regex("[0-9]+x")], Unit::Char);
    assert_eq!(error.origin, Origin(1));
    assert_eq!(error.message, "`P1` can never win: `P0` takes all that it matches");
    assert_eq!(error.details, [r#""0x" is read as `P0`"#]);
    assert_eq!(error.helps, ["declare it before `P0`, or remove it"]);

    let error =
        only_error(&[regex(r"[+\xFF]"), literal("+"), Spelling::Literal(vec![0xff])], Unit::Byte);
    assert_eq!(error.origin, Origin(0));
    assert_eq!(error.details, [r#"b"+" is read as `P1`"#, r#"b"\xff" is read as `P2`"#]);
}

#[test]
fn all_faults_are_reported_at_once_and_in_order() {
    let sources = ["[0-9]*", "[0-9]+", "0", "(", "(a|b)*a(a|b){30}", "x$"];
    let errors = lexer(&sources.map(regex), Unit::Char).unwrap_err();
    let origins: Vec<u32> = errors.iter().map(|error| error.origin.0).collect();
    assert_eq!(origins, [0, 2, 3, 4, 5]);
}

#[test]
fn an_exponential_pattern_is_blamed() {
    let spellings = [literal("while"), regex("(a|b)*a(a|b){30}"), regex(r"\w+")];
    let error = only_error(&spellings, Unit::Char);
    assert_eq!(error.message, "`P1` is too large: it needs more than 30000 lexer states");
}

#[test]
fn each_limit_of_a_pattern_is_stated() {
    let nested = "(".repeat(5000) + "a" + &")".repeat(5000);
    assert!(message(&nested).ends_with("100 levels of nesting"));
    assert!(message(&"a".repeat(70_000)).ends_with("65536 bytes to spell"));
    assert!(message("((a{1000}){1000}){4000000000}").contains("50000 elements"));
    assert!(message("(a?){5000}a{5000}").ends_with("20000000 steps to build"));
    let letters: String = ('一'..).take(5000).collect();
    assert!(message(&letters[..3 * 2000]).ends_with("2000000 lexer transitions"));
    assert!(message(&letters).ends_with("4000 different characters and classes"));
}

#[test]
fn limits_of_a_mode_blame_no_single_pattern() {
    let forty = |tail: &str| {
        let spellings: Vec<_> = (0..40).map(|n| regex(&format!("{n}{tail}"))).collect();
        only_error(&spellings, Unit::Char).message
    };
    assert_eq!(forty("a{1000}"), "the patterns together need more than 30000 lexer states");
    assert!(forty("a{40000}").starts_with("the patterns together need more than 500000 elements"));
}

#[test]
fn too_many_kinds_of_character_are_refused() {
    // Rows and columns of a square of characters, so that each character is a class of its own.
    let letter = |row: u32, column: u32| char::from_u32(0x4e00 + row * 101 + column).unwrap();
    let mut spellings = Vec::new();
    for line in 0..101 {
        let column: String = (0..101).map(|row| letter(row, line)).collect();
        let (first, last) = (letter(line, 0), letter(line, 100));
        spellings.push(regex(&format!("[{first}-{last}][{column}]")));
    }
    let error = only_error(&spellings, Unit::Char);
    assert!(error.message.ends_with("10000 kinds of character"));
}
