//! Gives types that are spelled alike one id. Only rustc can tell whether two different spellings
//! mean the same type, so here they count as two.

use indexmap::IndexSet;

use super::Lowerer;
use crate::ast::{Input, RustType};
use crate::semantics::{Type, TypeId};

/// The longest text of a type. Nested rules with parameters can double it at each level.
const MAX_TEXT: usize = 20_000;

#[derive(Default)]
pub(super) struct Interner {
    /// The text of each type, at the index of its id.
    texts: IndexSet<String>,
    /// The index of the rule that was about to be added when a type first outgrew [`MAX_TEXT`].
    pub overflowed: Option<usize>,
}

impl Interner {
    fn text(&self, ty: TypeId) -> &str {
        &self.texts[ty.index()]
    }
}

impl Lowerer<'_> {
    /// The order here must be that of the constants of [`TypeId`].
    pub(super) fn declare_builtin_types(&mut self) {
        let (text, character) = match self.document.settings.input {
            Input::Bytes => ("& ' input [ u8 ]", "u8"),
            _ => ("& ' input str", "char"),
        };
        self.intern("( )".to_owned(), Type::Unit);
        self.intern(text.to_owned(), Type::Text);
        self.intern(character.to_owned(), Type::Character);
        self.intern("$error".to_owned(), Type::Error);
        self.intern(String::new(), Type::Unknown);
        self.intern("$never".to_owned(), Type::Never);
    }

    fn intern(&mut self, text: String, ty: Type) -> TypeId {
        if text.len() > MAX_TEXT {
            self.types.overflowed.get_or_insert(self.grammar.rules.len());
            return TypeId::UNKNOWN;
        }
        let (index, is_new) = self.types.texts.insert_full(text);
        if is_new {
            self.semantics.types.push(ty);
        }
        TypeId::new(index)
    }

    /// The id of a type that the user wrote, with the types of `substitutions` in the place of the
    /// rule's parameters.
    pub(super) fn written_type(
        &mut self,
        written: &RustType,
        substitutions: &[(String, TypeId)],
    ) -> TypeId {
        let substitute =
            |word: &str| substitutions.iter().find(|(name, _)| name == word).map(|&(_, ty)| ty);
        if let Some(ty) = substitute(&written.text) {
            return ty;
        }
        let own: Vec<&str> = written.text.split(' ').collect();
        let mut words = own.clone();
        for (at, word) in words.iter_mut().enumerate() {
            // `X` is not the parameter in `'X`, `path::X` and `Trait<X = …>`.
            let is_other =
                matches!(own[..at], [.., "'"] | [.., ":", ":"]) || own.get(at + 1) == Some(&"=");
            if let Some(ty) = substitute(word).filter(|_| !is_other) {
                *word = self.types.text(ty);
            }
        }
        self.intern(words.join(" "), Type::Written(written.code, substitutions.to_vec()))
    }

    /// The text starts with `$`, because the `Option` that the user writes may be a type of their
    /// own.
    pub(super) fn option_type(&mut self, inner: TypeId) -> TypeId {
        self.intern(format!("$Option < {} >", self.types.text(inner)), Type::Option(inner))
    }

    pub(super) fn vec_type(&mut self, inner: TypeId) -> TypeId {
        self.intern(format!("$Vec < {} >", self.types.text(inner)), Type::Vec(inner))
    }

    pub(super) fn tuple_type(&mut self, parts: Vec<TypeId>) -> TypeId {
        let texts: Vec<&str> = parts.iter().map(|&part| self.types.text(part)).collect();
        self.intern(format!("( {} )", texts.join(" , ")), Type::Tuple(parts))
    }

    /// The number of parts of `ty`, if it is written as a tuple.
    pub(super) fn tuple_length(&self, ty: TypeId) -> Option<usize> {
        let inside = self.types.text(ty).strip_prefix("( ")?.strip_suffix(')')?;
        let (mut commas, mut previous) = (0, "");
        // Angle brackets count only outside of other brackets, where they cannot be comparisons.
        let (mut brackets, mut angles) = (0, 0);
        for word in inside.split_whitespace() {
            match word {
                "(" | "[" | "{" => brackets += 1,
                ")" | "]" | "}" if brackets == 0 => return None,
                ")" | "]" | "}" => brackets -= 1,
                _ if brackets > 0 => {}
                "<" => angles += 1,
                ">" if previous != "-" => angles -= 1,
                "," if angles == 0 => commas += 1,
                _ => {}
            }
            previous = word;
        }
        match previous {
            "" | "," => Some(commas),
            // One type in parentheses is no tuple.
            _ => (commas > 0).then_some(commas + 1),
        }
    }

    /// The type as a message shows it.
    pub(super) fn spell_type(&self, ty: TypeId) -> String {
        let mut spelled = String::new();
        let mut after_word = false;
        for word in self.types.text(ty).split(' ') {
            let word = if word == "$error" { "msta::Error" } else { word.trim_start_matches('$') };
            let is_word = word.starts_with(|first: char| first.is_alphanumeric() || first == '_');
            if (is_word && after_word) || spelled.ends_with(',') {
                spelled.push(' ');
            }
            spelled.push_str(word);
            after_word = is_word;
        }
        spelled
    }
}
