//! `%pattern` and `%ignore_case`.

#[test]
fn a_part_is_a_group_with_flags_of_its_own() {
    msta::grammar! {
        struct Parts;
        %allow raw_literals
        %pattern SIGN = r"(?<plus>\+)|(?P<minus>-)|"
        %pattern DOT = "."
        %pattern DIGITS = r"(?x) [0-9] (_? [0-9])*  # with separators"
        %pattern NUMBER = r"(?&SIGN)(?&DIGITS)"
        %pattern E = r"(?i)e"
        %pattern UNIT = r" px"
        %token FLOAT = r"(?&NUMBER)(?&DOT)(?&DIGITS)((?&E)(?&NUMBER)f)?"
        %token LENGTH = r"(?xi) (?&NUMBER) (?&UNIT)"
        %token OTHER = r"[(?&SIGN)]+|\(?&SIGN\)!"
        %%
        one -> u8 : FLOAT { 1 } | LENGTH { 2 } | OTHER { 3 } ;
    }
    for (text, kind) in [("-1_0.5E+3f", 1), ("1.5", 1), ("+2 PX", 2), ("N&(", 3), ("&SIGN)!", 3)] {
        assert_eq!(Parts.parse(text).unwrap(), kind, "{text}");
    }
    for text in ["1x5", "1.5e3F", "2px", "+"] {
        assert!(Parts.parse(text).is_err(), "{text}");
    }
}

#[test]
fn every_literal_can_match_in_any_case() {
    msta::grammar! {
        struct Query;
        %ignore_case
        %token ID = r"[a-z]+"
        %skip ' '
        %skip "rem!"
        %%
        query -> &'input str : "select" ID | "größe"@word { word } | "k" ID ;
    }
    assert_eq!(Query.parse("SeLeCt REM! a").unwrap(), "a");
    assert_eq!(Query.parse("GRÖẞE").unwrap(), "GRÖẞE");
    for text in ["ſelect a", "\u{212a} a", "select A"] {
        assert!(Query.parse(text).is_err(), "{text}");
    }
}

#[test]
fn listed_literals_alone_ignore_case() {
    msta::grammar! {
        struct Requests;
        %input bytes
        %token HOST = "host"
        %token ID = r"[A-Za-z]+"
        %ignore_case HOST "é" b"\xffx"
        %skip ' '
        %%
        words -> Vec<u8> : word* ;
        word -> u8 : HOST { 1 } | "GET" { 2 } | ID { 3 } | "é" { 4 } | b"\xffx" { 5 } ;
    }
    assert_eq!(Requests.parse(b"hOSt GET get \xc3\x89 \xffX").unwrap(), [1, 2, 3, 4, 5]);
}
