//! The public form of a repair.

use crate::span::Span;

/// A token of a grammar, or a rule that a repair has inserted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    name: &'static str,
    text: Option<&'static str>,
}

impl Symbol {
    #[doc(hidden)]
    pub const fn new(name: &'static str, text: Option<&'static str>) -> Symbol {
        Symbol { name, text }
    }

    /// A token's name as in [`Error::expected`](crate::Error::expected). A rule has its
    /// description, or else its own name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A literal's spelling, without quotes.
    pub fn text(&self) -> Option<&'static str> {
        self.text
    }

    pub(crate) fn is_keyword(&self) -> bool {
        self.text.is_some_and(|text| is_word(text.as_bytes()))
    }

    /// Whether `word` could well be a slip for this literal. For a keyword, that is another case, a
    /// letter wrong, two swapped, or one too many or too few, or two in the middle of a long one.
    /// For punctuation, it is a character that should be doubled, as `=` for `==`.
    pub(crate) fn is_nearly(&self, word: &[u8]) -> bool {
        /// Almost any short word is one slip from a short keyword.
        const SHORTEST: usize = 3;
        let keyword = self.text.unwrap_or_default().as_bytes();
        if let ([first, second], [only]) = (keyword, word) {
            return first == only && second == only && only.is_ascii_punctuation();
        }
        if keyword.len().abs_diff(word.len()) > 2 || !is_word(keyword) || !is_word(word) {
            return false;
        }
        let are_same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
        let head = keyword.iter().zip(word).take_while(are_same).count();
        let (keyword_rest, word_rest) = (&keyword[head..], &word[head..]);
        let tail =
            keyword_rest.iter().rev().zip(word_rest.iter().rev()).take_while(are_same).count();
        match (&keyword_rest[..keyword_rest.len() - tail], &word_rest[..word_rest.len() - tail]) {
            ([], []) => true,
            ([a, b], [c, d]) => are_same(&(a, d)) && are_same(&(b, c)),
            ([] | [_], [] | [_]) => keyword.len() >= SHORTEST,
            ([], [_, _]) | ([_, _], []) => head >= 2 && tail >= 2,
            _ => false,
        }
    }
}

fn is_word(text: &[u8]) -> bool {
    text.len() > 1 && text.iter().all(u8::is_ascii_alphabetic)
}

/// One change that a repair has made to the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub(super) span: Span,
    pub(super) inserted: Option<Symbol>,
}

impl Edit {
    /// The input that was removed. For an insertion it is empty, and says where that goes.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What stands in its place, if anything does.
    pub fn inserted(&self) -> Option<Symbol> {
        self.inserted
    }
}
