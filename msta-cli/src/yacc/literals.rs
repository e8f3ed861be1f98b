//! The values of character and string literals, with the escapes of C.

use msta_core::ast::{Input, Literal};
use msta_core::diagnostic::Origin;

use super::token::Kind;
use crate::source::printable;

/// Makes the literal for a token of kind [`Kind::Character`] or [`Kind::String`] with this `text`,
/// or says what is wrong with it.
pub fn read(
    kind: Kind,
    text: &str,
    input: &Input,
    origin: Origin,
) -> Result<Literal, &'static str> {
    let written = text.strip_prefix("_(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let between_quotes = &written[1..written.len() - 1];
    let characters = unescape(between_quotes)?;
    let character = match (kind, &characters[..]) {
        (Kind::Character, &[only]) => Some(u32::from(only)),
        // In byacc, `'<='` is the token `"<="`. MSTA does not allow that in a scanner.
        (Kind::Character, [_, ..]) if matches!(input, Input::Abstract) => None,
        (Kind::Character, _) => {
            return Err("a character literal holds one character; a string has double quotes");
        }
        _ => None,
    };
    let bytes = match input {
        Input::Bytes => characters.iter().map(|&each| each as u8).collect(),
        _ => String::from_iter(characters).into_bytes(),
    };
    Ok(Literal { bytes, character, written: printable(written), origin })
}

/// Makes a literal that is not written in the file, such as the `'b'` of the range `'a'-'c'`.
pub fn implied(character: char, origin: Origin) -> Literal {
    Literal {
        bytes: character.to_string().into_bytes(),
        character: Some(character.into()),
        written: format!("{character:?}"),
        origin,
    }
}

/// Returns true if a literal does not fit in bytes: it has a character beyond ASCII, or an escape
/// beyond 255.
pub fn is_wide(written: &str) -> bool {
    let is_byte = |each: &char| u32::from(*each) <= 0xff;
    !written.is_ascii() || unescape(written).is_ok_and(|all| !all.iter().all(is_byte))
}

/// Returns true if a character literal holds more than one character, as `'<='` does.
pub fn has_several(written: &str) -> bool {
    unescape(&written[1..written.len() - 1]).is_ok_and(|characters| characters.len() > 1)
}

fn unescape(mut rest: &str) -> Result<Vec<char>, &'static str> {
    let mut characters = Vec::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        characters.extend(plain.chars());
        let (character, length) = escape(escaped)?;
        characters.push(character);
        rest = &escaped[length..];
    }
    characters.extend(rest.chars());
    Ok(characters)
}

/// Reads the escape whose backslash comes just before `text`. Returns its character, and the number
/// of bytes of `text` that it takes.
fn escape(text: &str) -> Result<(char, usize), &'static str> {
    const OCTAL: u32 = 8;
    const HEXADECIMAL: u32 = 16;
    let numeric = |prefix: &str, radix: u32, max_digits: usize| {
        let start = prefix.len();
        let digits = text[start..].chars().take(max_digits).take_while(|each| each.is_digit(radix));
        let end = start + digits.count();
        let code = u32::from_str_radix(&text[start..end], radix).ok();
        Ok((code.and_then(char::from_u32).ok_or("this escape is no character")?, end))
    };
    let character = match text.chars().next() {
        Some('0'..='7') => return numeric("", OCTAL, 3),
        Some('x') => return numeric("x", HEXADECIMAL, usize::MAX),
        Some('u') => return numeric("u", HEXADECIMAL, 4),
        Some('U') => return numeric("U", HEXADECIMAL, 8),
        Some('a') => '\x07',
        Some('b') => '\x08',
        Some('f') => '\x0c',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('v') => '\x0b',
        Some(itself @ ('\\' | '\'' | '"' | '?')) => itself,
        _ => return Err("this literal has an escape that C does not know"),
    };
    Ok((character, 1))
}
