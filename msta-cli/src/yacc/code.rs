//! Finds where C code ends. A brace in a comment, a string or a character does not count.
//!
//! Each function takes the offset at which its construct opens, and returns the one after it.

use super::token::Fault;

/// The most bytes that a character constant is taken to have, with its quotes.
const MAX_CHARACTER_LENGTH: usize = 16;
/// The most bytes that C++ allows in the `name` of a raw string, `R"name( … )name"`.
const MAX_DELIMITER_LENGTH: usize = 16;

/// What `<%` and `%>` mean in code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Digraphs {
    /// They are other spellings of `{` and `}`, as in C and Bison.
    AreBraces,
    /// They mean nothing, as in byacc.
    AreText,
}

pub fn block_end(text: &str, start: usize, digraphs: Digraphs) -> Result<usize, Fault> {
    let has_digraphs = digraphs == Digraphs::AreBraces;
    let mut depth = 0_isize;
    let mut at = start;
    while at < text.len() {
        match text.as_bytes()[at..] {
            [b'{', ..] => depth += 1,
            // As in Bison, only a real brace ends the block.
            [b'}', ..] if depth <= 1 => return Ok(at + 1),
            [b'}', ..] => depth -= 1,
            [b'<', b'%', ..] if has_digraphs => (depth, at) = (depth + 1, at + "<".len()),
            [b'%', b'>', ..] if has_digraphs => depth -= 1,
            _ => {}
        }
        at = piece_end(text, at)?;
    }
    Err((start..start + 1, "this `{` is never closed"))
}

pub fn prologue_end(text: &str, start: usize) -> Result<usize, Fault> {
    let inside = start + "%{".len();
    let mut at = inside;
    while at < text.len() {
        // Old files open with `\{`, and may then close with `\}`.
        if let [mark, b'}', ..] = text.as_bytes()[at..]
            && (mark == b'%' || mark == text.as_bytes()[start])
        {
            return Ok(at + "%}".len());
        }
        at = piece_end(text, at)?;
    }
    Err((start..inside, "this `%{` has no `%}`"))
}

pub fn comment_end(text: &str, start: usize) -> Result<usize, Fault> {
    let inside = start + "/*".len();
    let length =
        text[inside..].find("*/").ok_or((start..inside, "this comment is never closed"))?;
    Ok(inside + length + "*/".len())
}

pub fn quoted_end(text: &str, start: usize) -> Result<usize, Fault> {
    let length = quoted_length(&text.as_bytes()[start..]);
    Ok(start + length.ok_or((start..start + 1, "this quote is not closed on its line"))?)
}

/// The length of the literal that `bytes` start with, if it is closed on its line.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Passes over one comment, literal, number, name or `<<`, or else one byte.
fn piece_end(text: &str, at: usize) -> Result<usize, Fault> {
    let rest = &text.as_bytes()[at..];
    Ok(match rest {
        [b'/', b'*', ..] => comment_end(text, at)?,
        [b'/', b'/', ..] => {
            // A backslash at the end of the line carries the comment on to the next.
            let is_end = |pair: &[u8]| pair[0] != b'\\' && pair[1] == b'\n';
            at + rest.windows(2).position(is_end).map_or(rest.len(), |before| before + 1)
        }
        [b'"', ..] => raw_string_end(text, at).map_or_else(|| quoted_end(text, at), Ok)?,
        // An apostrophe that is not closed soon opens no character, as in `#error can't`.
        [b'\'', ..] => {
            at + quoted_length(&rest[..rest.len().min(MAX_CHARACTER_LENGTH)]).unwrap_or(1)
        }
        // In a number an apostrophe separates digits, as in `1'000`.
        [b'0'..=b'9', ..] => at + word_length(rest, b'\''),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => at + 1 + word_length(&rest[1..], b'_'),
        [b'<', b'<', ..] => at + "<<".len(),
        _ => at + 1,
    })
}

/// The number of letters, digits and bytes equal to `also` at the start of `bytes`.
fn word_length(bytes: &[u8], also: u8) -> usize {
    bytes.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == also).count()
}

/// The end of `R"name( … )name"`, if the quote at `start` opens one.
fn raw_string_end(text: &str, start: usize) -> Option<usize> {
    let before = text[..start].strip_suffix('R')?;
    let before =
        before.strip_suffix("u8").or(before.strip_suffix(['u', 'U', 'L'])).unwrap_or(before);
    let rest = &text[start + 1..];
    let open = word_length(rest.as_bytes(), b'_');
    if before.ends_with(|each: char| each.is_alphanumeric() || each == '_')
        || open > MAX_DELIMITER_LENGTH
        || !rest[open..].starts_with('(')
    {
        return None;
    }
    let close = format!("){}\"", &rest[..open]);
    Some(rest.find(&close).map_or(text.len(), |at| start + 1 + at + close.len()))
}
