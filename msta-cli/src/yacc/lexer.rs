//! Cuts a yacc file into tokens, as far as its second `%%`.

use super::code::{self, Digraphs};
use super::token::{Fault, Kind, Token};

/// The punctuation. The first match is taken, so `<->` has to stand before `<-`. No yacc file has
/// `=>`, but the reader must get past it to explain a `%missing`.
#[rustfmt::skip]
const MARKS: &[&str] = &[
    "<->", "<-", "->", "=>", ":", ";", "|", "=", "(", ")", "[", "]", "*", "+", "?", "/", "-", "@",
];

/// Returns the tokens, of which the last is always [`Kind::End`].
pub fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    // Code in a language other than C may have a `<%` that opens nothing.
    tokens_with(text, Digraphs::AreBraces)
        .or_else(|fault| tokens_with(text, Digraphs::AreText).map_err(|_| fault))
}

fn tokens_with(text: &str, digraphs: Digraphs) -> Result<Vec<Token>, Fault> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut in_rules = false;
    let mut start = skip_blanks(text, 0)?;
    while start < text.len() {
        let (kind, end) = token(text, start, digraphs)?;
        if kind == Kind::Mark("%%") && std::mem::replace(&mut in_rules, true) {
            break;
        }
        tokens.push(Token { kind, start, end });
        start = skip_blanks(text, end)?;
    }
    let end = tokens.last().map_or(0, |last| last.end);
    tokens.push(Token { kind: Kind::End, start: end, end });
    Ok(tokens)
}

/// As in Bison, a comma is a blank, and so is a `#line` that a preprocessor has left.
fn skip_blanks(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        let rest = text[at..].trim_start_matches(|each: char| {
            each.is_whitespace() || matches!(each, ',' | '\u{feff}')
        });
        at = text.len() - rest.len();
        at = if rest.starts_with("/*") {
            code::comment_end(text, at)?
        } else if rest.starts_with("//") || rest.starts_with("#line") {
            at + rest.find('\n').unwrap_or(rest.len())
        } else {
            return Ok(at);
        };
    }
}

/// As in byacc, a backslash may stand for the `%` of a directive.
fn token(text: &str, start: usize, digraphs: Digraphs) -> Result<(Kind, usize), Fault> {
    let rest = &text[start..];
    if let Some(mark) = MARKS.iter().find(|mark| rest.starts_with(**mark)) {
        return Ok((Kind::Mark(mark), start + mark.len()));
    }
    Ok(match rest.as_bytes() {
        [b'%' | b'\\', b'%' | b'\\', ..] => (Kind::Mark("%%"), start + "%%".len()),
        [b'%' | b'\\', b'{', ..] => (Kind::Prologue, code::prologue_end(text, start)?),
        [b'%', b'?', ..] => match skip_blanks(text, start + "%?".len())? {
            open if text[open..].starts_with('{') => {
                (Kind::Code, code::block_end(text, open, digraphs)?)
            }
            _ => return Err((start..start + "%?".len(), "expected `{` after this `%?`")),
        },
        [b'%' | b'\\', b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Kind::Directive, word_end(text, start + "%".len()))
        }
        [b'%' | b'\\', b'<' | b'>' | b'=' | b'0' | b'2', ..] => {
            (Kind::Directive, start + "%<".len())
        }
        [b'{', ..] => (Kind::Code, code::block_end(text, start, digraphs)?),
        [b'<', ..] => (Kind::Tag, tag_end(text, start)?),
        [b'\'', ..] => (Kind::Character, code::quoted_end(text, start)?),
        [b'"', ..] => (Kind::String, code::quoted_end(text, start)?),
        [b'_', b'(', b'"', ..] => match code::quoted_end(text, start + "_(".len())? {
            end if text[end..].starts_with(')') => (Kind::String, end + 1),
            end => return Err((start..end, "this `_(` has no `)` after its string")),
        },
        [b'0'..=b'9', ..] => (Kind::Number, word_end(text, start)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | b'$', ..] => (Kind::Name, name_end(text, start)),
        _ => {
            let length = rest.chars().next().map_or(0, char::len_utf8);
            return Err((start..start + length, "this character has no meaning in a yacc file"));
        }
    })
}

/// A dash is part of a word only if more of the word follows it.
fn word_end(text: &str, start: usize) -> usize {
    let rest = &text[start..];
    let is_inside =
        |each: char| each.is_ascii_alphanumeric() || matches!(each, '_' | '.' | '-' | '$');
    let length = rest.find(|each| !is_inside(each)).unwrap_or(rest.len());
    start + rest[..length].trim_end_matches('-').len()
}

/// A name also takes the dashes after it, except that of a `->`. If such a dash is really the mark
/// of a range, `dialect` cuts it off again.
fn name_end(text: &str, start: usize) -> usize {
    let rest = text[word_end(text, start)..].trim_start_matches('-');
    let end = text.len() - rest.len();
    if text[..end].ends_with('-') && rest.starts_with('>') { end - "-".len() } else { end }
}

/// Tags nest, as in `<std::vector<int>>`. One that is still open at a `%%`, or at a directive that
/// starts a line, has lost its `>`.
fn tag_end(text: &str, start: usize) -> Result<usize, Fault> {
    let bytes = text.as_bytes();
    let mut depth = 0_usize;
    for at in start..bytes.len() {
        match bytes[at] {
            b'<' => depth += 1,
            b'>' if bytes[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Ok(at + 1),
            b'>' => depth -= 1,
            b'%' if matches!(bytes[at - 1], b'%' | b'\n') => break,
            _ => {}
        }
    }
    Err((start..start + 1, "this `<` has no `>` to end its type"))
}
