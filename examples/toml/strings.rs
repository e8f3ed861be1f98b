//! The values of strings. A string is copied only if it has an escape or a CRLF in it.

use std::borrow::Cow;

/// `text` has its quotes.
pub fn one_line(text: &str) -> Result<Cow<'_, str>, String> {
    let content = &text[1..text.len() - 1];
    if text.starts_with('"') { unescape(content) } else { Ok(content.into()) }
}

/// `text` has its quotes. A line end just after them is dropped, and the others become LF.
pub fn multi_line(text: &str) -> Result<Cow<'_, str>, String> {
    if text.contains('\r') {
        return Ok(multi_line(&text.replace("\r\n", "\n"))?.into_owned().into());
    }
    let content = &text[3..text.len() - 3];
    let content = content.strip_prefix('\n').unwrap_or(content);
    if text.starts_with('"') { unescape(content) } else { Ok(content.into()) }
}

/// `rest` is the input from the point where a string broke off.
pub fn why_unclosed(rest: &str) -> String {
    let rest = rest.trim_start_matches(['"', '\'', '\\']);
    match rest.strip_prefix("\r\n").map_or(rest.chars().next(), |_| Some('\n')) {
        None => "this string is never closed".to_owned(),
        Some('\n') => "this string is not closed on its line".to_owned(),
        Some(control) => {
            format!("this string has the control character U+{:04X} in it", u32::from(control))
        }
    }
}

fn unescape(content: &str) -> Result<Cow<'_, str>, String> {
    if !content.contains('\\') {
        return Ok(Cow::Borrowed(content));
    }
    let (mut unescaped, mut rest) = (String::with_capacity(content.len()), content);
    while let Some((plain, escape)) = rest.split_once('\\') {
        unescaped.push_str(plain);
        rest = escape;
        if rest.trim_start_matches([' ', '\t']).starts_with('\n') {
            // A backslash at the end of a line removes all the white space after it.
            rest = rest.trim_start_matches([' ', '\t', '\n']);
        } else {
            unescaped.push(take_escape(&mut rest)?);
        }
    }
    Ok(Cow::Owned(unescaped + rest))
}

/// Takes what follows a backslash.
fn take_escape(rest: &mut &str) -> Result<char, String> {
    let mut characters = rest.chars();
    let letter = characters.next().ok_or("this string ends in a `\\`")?;
    *rest = characters.as_str();
    match letter {
        '"' | '\\' => Ok(letter),
        'b' => Ok('\u{8}'),
        't' => Ok('\t'),
        'n' => Ok('\n'),
        'f' => Ok('\u{c}'),
        'r' => Ok('\r'),
        'u' => take_code_point(rest, letter, 4),
        'U' => take_code_point(rest, letter, 8),
        _ => Err(format!("unknown escape `\\{letter}`")),
    }
}

fn take_code_point(rest: &mut &str, letter: char, length: usize) -> Result<char, String> {
    // `from_str_radix` would take a sign.
    let digits = rest.get(..length).filter(|digits| !digits.starts_with('+'));
    let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let code = code.ok_or_else(|| format!("`\\{letter}` needs {length} hexadecimal digits"))?;
    *rest = &rest[length..];
    char::from_u32(code).ok_or_else(|| format!("U+{code:04X} is not a Unicode scalar value"))
}
