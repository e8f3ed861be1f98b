//! Quotes the input in a message.

use alloc::string::String;

use super::position::BYTE_ORDER_MARK;
use crate::span::Span;

/// The input, as far as a message can quote it.
#[derive(Clone, Copy)]
pub enum Quotable<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
    Tokens,
}

impl<'a> Quotable<'a> {
    /// Where parsing starts: in text, after a byte-order mark.
    #[inline]
    pub fn start(self) -> usize {
        match self {
            Quotable::Text(text) if text.as_bytes().starts_with(BYTE_ORDER_MARK) => {
                BYTE_ORDER_MARK.len()
            }
            _ => 0,
        }
    }

    /// The input, if it is text or bytes.
    pub(crate) fn bytes(self) -> Option<&'a [u8]> {
        match self {
            Quotable::Text(text) => Some(text.as_bytes()),
            Quotable::Bytes(bytes) => Some(bytes),
            Quotable::Tokens => None,
        }
    }

    /// The start of the text at `span` in backticks, on one line.
    pub(super) fn quote(self, span: Span) -> Option<String> {
        const SHOWN: usize = 32;
        let mut quoted = String::from("`");
        let is_cut = match self {
            Quotable::Tokens => return None,
            Quotable::Bytes(bytes) => {
                quoted.extend(
                    bytes[span.start..span.end]
                        .iter()
                        .take(SHOWN)
                        .flat_map(|byte| byte.escape_ascii())
                        .map(char::from),
                );
                span.end - span.start > SHOWN
            }
            Quotable::Text(text) => {
                let mut characters = text[span.start..span.end].chars();
                for character in characters.by_ref().take(SHOWN) {
                    match character {
                        '"' | '\'' | '\\' => quoted.push(character),
                        _ => quoted.extend(character.escape_debug()),
                    }
                }
                characters.next().is_some()
            }
        };
        Some(quoted + if is_cut { "…`" } else { "`" })
    }
}
