//! Patterns over bytes that mix Unicode classes with single bytes.

#[test]
fn a_byte_beside_a_unicode_class_is_still_a_byte() {
    msta::grammar! {
        struct Marks;
        %input bytes
        %token MARK = r"[é]|\xFF"
        %%
        marks -> Vec<&'input [u8]> : MARK* ;
    }

    assert_eq!(Marks.parse(b"\xff\xc3\xa9").unwrap(), [b"\xff", "é".as_bytes()]);
    assert!(Marks.parse("ÿ".as_bytes()).is_err());
}

#[test]
fn a_string_after_a_unicode_prefix_takes_any_byte() {
    msta::grammar! {
        struct Strings;
        %input bytes
        %token STRING = r#"\pL*"[^"]*""#
        %%
        string -> &'input [u8] : STRING ;
    }

    let input = b"\xc3\xa9\"\xff\x80\"";
    assert_eq!(Strings.parse(input).unwrap(), input);
    assert!(Strings.parse(b"\xff\"\"").is_err());
}
