//! Finds the value of a Rust literal from its spelling.
//!
//! The tokenizer has reported a malformed escape already, so here one just stands for itself.

use std::str::Chars;

/// The bytes of a character, a byte or a string of either, and the code if it is no string.
pub(super) fn quoted(written: &str) -> Option<(Vec<u8>, Option<u32>)> {
    let (prefix, rest) = written.split_at(written.find(['\'', '"'])?);
    let quote = &rest[..1];
    let body = rest[1..].trim_end_matches('#').strip_suffix(quote)?.replace("\r\n", "\n");
    let is_bytes = match prefix.trim_end_matches('#') {
        "" => false,
        "b" => true,
        "r" | "br" => return Some((body.into_bytes(), None)),
        _ => return None,
    };
    let text = unescape(&body);
    let character = if quote == "'" { Some(text.chars().next()? as u32) } else { None };
    let bytes = if is_bytes { text.chars().map(|code| code as u8).collect() } else { text.into() };
    Some((bytes, character))
}

fn unescape(body: &str) -> String {
    let mut text = String::new();
    let mut rest = body.chars();
    while let Some(next) = rest.next() {
        if next != '\\' {
            text.push(next);
        } else if rest.as_str().starts_with('\n') {
            rest = rest.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
        } else {
            text.push(escape(&mut rest).unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }
    text
}

/// Reads what follows a backslash.
fn escape(rest: &mut Chars) -> Option<char> {
    let (digits, after) = match rest.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        'x' => rest.as_str().split_at_checked(2)?,
        'u' => rest.as_str().strip_prefix("{")?.split_once("}")?,
        itself => return Some(itself),
    };
    *rest = after.chars();
    char::from_u32(number(digits, 16)?.0)
}

/// The value of an integer in any radix and with any suffix, if it fits.
pub(super) fn integer(written: &str) -> Option<u32> {
    let (value, suffix) = match written.split_at_checked(2) {
        Some(("0x", digits)) => number(digits, 16)?,
        Some(("0o", digits)) => number(digits, 8)?,
        Some(("0b", digits)) => number(digits, 2)?,
        _ => number(written, 10)?,
    };
    let goes_on = matches!(suffix.as_bytes(), [b'.' | b'e' | b'E' | b'0'..=b'9', ..]);
    (!goes_on).then_some(value)
}

/// The number that `text` starts with, and the rest.
fn number(text: &str, radix: u32) -> Option<(u32, &str)> {
    let length = text.find(|next: char| next != '_' && !next.is_digit(radix)).unwrap_or(text.len());
    let value = u32::from_str_radix(&text[..length].replace("_", ""), radix).ok()?;
    Some((value, &text[length..]))
}
