//! Checks numbers and strings for the mistakes that their patterns let through.

use super::tree::{Constant, ExprKind};

/// Checks that `number` ends where `rest` starts. It does in `1if x else 2`, but not in `1__0`.
pub fn check_number(number: &str, rest: &str) -> Result<(), &'static str> {
    let length = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    match (number, &rest[..length.count()]) {
        (_, "") => Ok(()),
        // Python takes the `0o` of `0or` for the start of an octal number.
        ("0", "or") => Err("malformed number"),
        (_, "and" | "else" | "for" | "if" | "in" | "is" | "not" | "or") => Ok(()),
        (_, digits) if number.bytes().all(|byte| byte == b'0') && digits.parse::<u64>().is_ok() => {
            Err("an integer cannot have leading zeros; an octal one starts with `0o`")
        }
        _ => Err("malformed number"),
    }
}

/// Checks the characters and the escapes of a string, which still has its prefix and quotes.
pub fn check_string(string: &str) -> Result<(), &'static str> {
    let is_bytes = has_prefix(string, b'b');
    if is_bytes && !string.is_ascii() {
        return Err("bytes can hold only ASCII characters");
    }
    if has_prefix(string, b'r') {
        return Ok(());
    }
    let mut rest = string;
    while let Some((_, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let letter = characters.next();
        rest = characters.as_str();
        match letter {
            Some('x') if hexadecimal(rest, 2).is_none() => {
                return Err(r"`\x` needs two hexadecimal digits");
            }
            _ if is_bytes => {}
            Some('u') if hexadecimal(rest, 4).is_none() => {
                return Err(r"`\u` needs four hexadecimal digits");
            }
            Some('U') if hexadecimal(rest, 8).is_none_or(|code| code > 0x10FFFF) => {
                return Err(r"`\U` needs eight hexadecimal digits, up to 0010FFFF");
            }
            Some('N') if character_name(rest).is_none() => {
                return Err(r"`\N` needs the name of a character in braces");
            }
            _ => {}
        }
    }
    Ok(())
}

/// Checks that adjacent strings can be joined.
pub fn check_adjacent(strings: &[&str]) -> Result<(), &'static str> {
    if strings.windows(2).any(|pair| has_prefix(pair[0], b'b') != has_prefix(pair[1], b'b')) {
        return Err("cannot mix bytes with other strings");
    }
    Ok(())
}

/// The one expression that adjacent strings make.
pub fn concatenate(strings: Vec<&str>) -> ExprKind<'_> {
    let any_has = |letter| strings.iter().any(|string| has_prefix(string, letter));
    if any_has(b'b') {
        ExprKind::Constant(Constant::Bytes(strings.into()))
    } else if any_has(b'f') {
        ExprKind::JoinedStr(strings)
    } else {
        ExprKind::Constant(Constant::Str(strings.into()))
    }
}

fn has_prefix(string: &str, letter: u8) -> bool {
    let mut prefix = string.bytes().take_while(u8::is_ascii_alphabetic);
    prefix.any(|byte| byte.eq_ignore_ascii_case(&letter))
}

fn hexadecimal(text: &str, length: usize) -> Option<u32> {
    text.get(..length)?.chars().try_fold(0, |value, digit| Some(value << 4 | digit.to_digit(16)?))
}

fn character_name(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('{')?.split_once('}')?;
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b' ' || byte == b'-';
    (!name.is_empty() && name.bytes().all(is_allowed)).then_some(name)
}
