//! The values of Lua's numerals and strings, as section 3.1 of its manual gives them.

use std::borrow::Cow;

use super::tree::{Bytes, Number};

pub fn number(text: &str) -> Option<Number> {
    match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => hexadecimal(digits),
        None => text.parse().map(Number::Integer).or_else(|_| text.parse().map(Number::Float)).ok(),
    }
}

fn hexadecimal(text: &str) -> Option<Number> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole.chars().chain(fraction.chars()).map(|digit| digit.to_digit(16));
    let digits = digits.collect::<Option<Vec<u32>>>().filter(|digits| !digits.is_empty())?;
    if whole == text {
        let wrapped = digits.iter().fold(0, |value: i64, &digit| value << 4 | i64::from(digit));
        return Some(Number::Integer(wrapped));
    }
    if !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let value = digits.iter().fold(0.0, |value, &digit| value * 16.0 + f64::from(digit));
    Some(Number::Float(if value == 0.0 { 0.0 } else { value * exponent.exp2() }))
}

/// What follows the opener of a long bracket.
pub struct LongBracket<'a> {
    /// `None` if nothing closes it.
    pub content: Option<&'a str>,
    /// In bytes, with the closer.
    pub length: usize,
}

pub fn long_bracket<'a>(opener: &str, rest: &'a str) -> LongBracket<'a> {
    let closer = opener.trim_start_matches('-').replace('[', "]");
    let content = rest.split_once(&closer).map(|(content, _)| content);
    LongBracket { content, length: content.map_or(rest.len(), |text| text.len() + closer.len()) }
}

/// A line break at the start is dropped, and any other becomes `\n`.
pub fn long_string(content: &str) -> Bytes<'_> {
    let mut rest = content.as_bytes();
    take_line_break(&mut rest);
    if !rest.contains(&b'\r') {
        return Bytes(Cow::Borrowed(rest));
    }
    let mut bytes = Vec::new();
    while !rest.is_empty() {
        bytes.extend(take_line_break(&mut rest).or_else(|| rest.split_off_first().copied()));
    }
    Bytes(Cow::Owned(bytes))
}

pub fn short_string(quoted: &str) -> Result<Bytes<'_>, &'static str> {
    let mut rest = &quoted.as_bytes()[1..quoted.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(Bytes(Cow::Borrowed(rest)));
    }
    let mut bytes = Vec::new();
    while let Some(&byte) = rest.split_off_first() {
        match byte {
            b'\\' => take_escape(&mut rest, &mut bytes).ok_or("invalid escape in this string")?,
            _ => bytes.push(byte),
        }
    }
    Ok(Bytes(Cow::Owned(bytes)))
}

/// Takes what follows a backslash, and adds what it stands for to `bytes`.
fn take_escape(rest: &mut &[u8], bytes: &mut Vec<u8>) -> Option<()> {
    if let Some(newline) = take_line_break(rest) {
        bytes.push(newline);
    } else if rest.first()?.is_ascii_digit() {
        bytes.push(take_digits(rest, 10, 1, 3)?.try_into().ok()?);
    } else {
        match *rest.split_off_first()? {
            b'x' => bytes.push(take_digits(rest, 16, 2, 2)?.try_into().ok()?),
            b'u' => {
                *rest = rest.strip_prefix(b"{")?;
                push_utf8(take_digits(rest, 16, 1, usize::MAX)?, bytes)?;
                *rest = rest.strip_prefix(b"}")?;
            }
            b'z' => {
                while let [b'\t'..=b'\r' | b' ', after @ ..] = *rest {
                    *rest = after;
                }
            }
            letter => {
                let index = br#"abfnrtv\"'"#.iter().position(|&known| known == letter)?;
                bytes.push(b"\x07\x08\x0C\n\r\t\x0B\\\"'"[index]);
            }
        }
    }
    Some(())
}

/// Lua encodes a surrogate as it does any other code point.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) -> Option<()> {
    if (0xD800..0xE000).contains(&code) {
        bytes.extend([0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]);
    } else {
        bytes.extend(char::from_u32(code)?.encode_utf8(&mut [0; 4]).bytes());
    }
    Some(())
}

fn take_digits(rest: &mut &[u8], radix: u32, least: usize, most: usize) -> Option<u32> {
    let count =
        rest.iter().take(most).take_while(|&&byte| char::from(byte).is_digit(radix)).count();
    let digits = rest.split_off(..count).filter(|_| count >= least)?;
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

fn take_line_break(rest: &mut &[u8]) -> Option<u8> {
    *rest = match *rest {
        [b'\r', b'\n', after @ ..] | [b'\n', b'\r', after @ ..] | [b'\r' | b'\n', after @ ..] => {
            after
        }
        _ => return None,
    };
    Some(b'\n')
}
