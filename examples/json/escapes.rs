//! The escapes of a JSON string, surrogate pairs included.

use std::borrow::Cow;

/// `text` is what lies between the quotes. It is copied only if it has an escape.
pub fn unescape(text: &str) -> Result<Cow<'_, str>, String> {
    if !text.contains('\\') {
        return Ok(Cow::Borrowed(text));
    }
    let (mut unescaped, mut rest) = (String::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let letter = characters.next().ok_or("this string ends in a `\\`")?;
        rest = characters.as_str();
        unescaped.push_str(plain);
        unescaped.push(match letter {
            '"' | '\\' | '/' => letter,
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => take_character(&mut rest)?,
            _ => return Err(format!("unknown escape `\\{}`", letter.escape_debug())),
        });
    }
    Ok(Cow::Owned(unescaped + rest))
}

/// Takes what follows a `\u`: one UTF-16 unit, or the two of a surrogate pair.
fn take_character(rest: &mut &str) -> Result<char, String> {
    let first = take_unit(rest)?;
    let mut second = None;
    if let (0xD800..0xDC00, Some(after)) = (first, rest.strip_prefix("\\u")) {
        *rest = after;
        second = Some(take_unit(rest)?);
    }
    let character = char::decode_utf16([first].into_iter().chain(second)).next();
    character
        .and_then(Result::ok)
        .ok_or_else(|| format!("`\\u{first:04X}` is half of a surrogate pair"))
}

fn take_unit(rest: &mut &str) -> Result<u16, &'static str> {
    let digits = rest.get(..4).filter(|digits| !digits.starts_with('+'));
    let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
    let unit = unit.ok_or("`\\u` needs four hexadecimal digits")?;
    *rest = &rest[4..];
    Ok(unit)
}
