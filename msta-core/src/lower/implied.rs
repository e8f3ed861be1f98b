//! Makes the value of an alternative that has no action, in a rule or a group that has a type.
//!
//! Only rustc can tell whether two types are the same, since any name may be an alias. So each part
//! of the value is marked with its symbol, where rustc then shows a mismatch. If the forms of the
//! types already rule out a match, msta reports that itself, and lists the parts.

use super::pieces::{Attribute, Sequence};
use super::{Lowerer, Storage};
use crate::ast::Alternative;
use crate::diagnostic::Diagnostic;
use crate::semantics::{Site, TypeId, Value};

impl Lowerer<'_> {
    /// The value of `alternative`, which has been lowered to `sequence` and must be a `declared`.
    pub(super) fn implied_value(
        &mut self,
        alternative: &Alternative,
        sequence: &Sequence,
        declared: TypeId,
    ) -> Value {
        if let Some(value) = piece_of_input(sequence, declared) {
            return value;
        }
        let (value, found) = self.default_value(sequence, 0);
        if found == declared {
            return value;
        }
        let parts = sequence.default_parts();
        if !self.in_doubt && self.cannot_be(&parts, declared) {
            let error = self.misfit(alternative, sequence, found, declared);
            self.misfits.push(error);
            return Value::Misfit(self.misfits.len() - 1);
        }
        let placed = |value: Value, origin| Value::Placed(Box::new(value), Site(origin));
        let elements = sequence.attributes.iter().zip(&alternative.elements);
        let mut origins = elements
            .filter(|(attribute, _)| parts.iter().any(|part| std::ptr::eq(*part, *attribute)))
            .map(|(_, element)| element.origin);
        match value {
            Value::Tuple(values) => {
                let values = values.into_iter().zip(origins).map(|(value, at)| placed(value, at));
                placed(Value::Tuple(values.collect()), alternative.origin)
            }
            value => placed(value, origins.next().unwrap_or(alternative.origin)),
        }
    }

    /// Whether the value that is made of `parts` is no `declared`, whatever the names in it mean.
    fn cannot_be(&self, parts: &[&Attribute], declared: TypeId) -> bool {
        match (parts, self.tuple_length(declared)) {
            // A single value may be a tuple itself.
            ([only], length) => length.is_some() && only.storage == Storage::Text,
            (_, Some(length)) => length != parts.len(),
            // No tuple is a reference, an array, or one of its own parts.
            (_, None) => {
                self.spell_type(declared).starts_with(['&', '['])
                    || (declared != TypeId::UNKNOWN
                        && parts.iter().any(|part| part.storage.ty() == declared))
            }
        }
    }

    fn misfit(
        &self,
        alternative: &Alternative,
        sequence: &Sequence,
        found: TypeId,
        declared: TypeId,
    ) -> Diagnostic {
        let (found, declared) = (self.spell_type(found), self.spell_type(declared));
        let parts = sequence.default_parts();
        if parts.is_empty() {
            let message = format!("this alternative has no value, but must yield `{declared}`");
            return Diagnostic::error(alternative.origin, message)
                .help("end it in an action that makes one: `{ … }`");
        }
        let spell = |part: &&Attribute| {
            self.grammar
                .spell(&sequence.symbols[part.extent.start as usize..part.extent.end as usize])
        };
        let names: Vec<String> = parts.iter().map(spell).collect();
        let message = format!("this alternative yields `{found}`, but must yield `{declared}`");
        let error = Diagnostic::error(alternative.origin, message).note(format!(
            "it has no action, so its value is made of the values of `{}`",
            names.join("`, `")
        ));
        error.help(match parts.len() {
            1 => "end it in an action that makes one: `{ … }`",
            _ => "put `@name` after only those that belong in the value, or end it in an action",
        })
    }

    /// Reports the misfits among the values that are built. That of an `%inline` rule is not built
    /// if nothing reads it, and then does no harm.
    pub(super) fn report_misfits(&mut self) {
        let mut built = Vec::new();
        for routine in &self.semantics.routines {
            routine.build.walk(&mut |value| {
                if let Value::Misfit(index) = value {
                    built.push(*index);
                }
            });
        }
        built.sort_unstable();
        built.into_iter().for_each(|index| self.report(self.misfits[index].clone()));
    }
}

/// A lone token has its text or its character if that is what is asked for, even if it is a
/// literal. So `op -> &'input str : '+' | '-'` has the value that `('+' | '-')` has.
fn piece_of_input(sequence: &Sequence, declared: TypeId) -> Option<Value> {
    let [only] = &sequence.attributes[..] else { return None };
    match (only.storage, declared) {
        (Storage::Text | Storage::Character, TypeId::TEXT) => Some(Value::Text(only.extent)),
        (Storage::Character, TypeId::CHARACTER) => Some(Value::Character(only.extent)),
        _ => None,
    }
}
