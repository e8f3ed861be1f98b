//! The values of character and string literals, with the escapes of C.

use msta_core::ast::{Input, Literal};
use msta_core::diagnostic::Origin;

use super::lexer::{Kind, Token};
use super::{Reader, Reported};
use crate::source::printable;

impl Reader<'_> {
    pub(super) fn literal(&mut self, token: Token) -> Result<Literal, Reported> {
        let whole = token.text(self.text);
        let written = whole.strip_prefix("_(").map_or(whole, |rest| &rest[..rest.len() - 1]);
        let characters = unescape(&written[1..written.len() - 1])
            .map_err(|message| self.error(token.span(), message))?;
        let character = match (token.kind, &characters[..]) {
            (Kind::Character, &[only]) => Some(u32::from(only)),
            (Kind::Character, _) => {
                let message = "a character literal holds one character; a string has double quotes";
                return Err(self.error(token.span(), message));
            }
            _ => None,
        };
        let bytes = match self.document.settings.input {
            Input::Bytes => characters.iter().map(|&each| each as u8).collect(),
            _ => String::from_iter(characters).into_bytes(),
        };
        let origin = self.origin(token.span());
        Ok(Literal { bytes, character, written: printable(written), origin })
    }
}

/// A character that the file implies and does not spell.
pub fn implied(character: char, origin: Origin) -> Literal {
    Literal {
        bytes: character.to_string().into_bytes(),
        character: Some(character.into()),
        written: format!("{character:?}"),
        origin,
    }
}

/// Whether a literal holds more than bytes: a character beyond ASCII, or an escape beyond 255.
pub fn is_wide(written: &str) -> bool {
    let is_byte = |each: &char| u32::from(*each) <= 0xff;
    !written.is_ascii() || unescape(written).is_ok_and(|all| !all.iter().all(is_byte))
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

/// The character that the escape after a backslash stands for, and the escape's length.
fn escape(text: &str) -> Result<(char, usize), &'static str> {
    let numeric = |skipped: usize, radix: u32, most: usize| {
        let digits = text[skipped..].chars().take(most).take_while(|each| each.is_digit(radix));
        let end = skipped + digits.count();
        let code = u32::from_str_radix(&text[skipped..end], radix).ok();
        Ok((code.and_then(char::from_u32).ok_or("this escape is no character")?, end))
    };
    let character = match text.chars().next() {
        Some('0'..='7') => return numeric(0, 8, 3),
        Some('x') => return numeric(1, 16, usize::MAX),
        Some('u') => return numeric(1, 16, 4),
        Some('U') => return numeric(1, 16, 8),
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
