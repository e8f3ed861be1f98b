//! Makes an *instance*, a plain rule, for each list of arguments that a rule with parameters is
//! used with.
//!
//! The body of an instance is queued and lowered later. So nothing recurses here, and an expansion
//! that would never end can be cut off.

use super::pieces::{Piece, Scope};
use super::{Lowerer, MAX_PRODUCTIONS, Storage};
use crate::ast::{Element, Name};
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, RuleKind};
use crate::semantics::TypeId;

/// The longest chain of instances in which each is first used in the body of the one before.
const MAX_GENERATION: usize = 32;

impl<'d> Lowerer<'d> {
    pub(super) fn instance(
        &mut self,
        name: &'d Name,
        arguments: &'d [Element],
        scope: &Scope,
    ) -> Option<RuleId> {
        let pieces: Vec<Piece> =
            arguments.iter().map(|argument| self.argument(argument, scope)).collect();
        let Some(template) = self.rules.templates.get_mut(name.text.as_str()) else {
            self.undefined(&name.text, name.origin);
            return None;
        };
        template.is_used = true;
        let (definitions, written_type) = (template.definitions.clone(), template.ty);
        let definition = &self.document.rules[definitions[0]];
        if definition.parameters.len() != pieces.len() {
            let (wanted, given) = (definition.parameters.len(), pieces.len());
            let plural = if wanted == 1 { "" } else { "s" };
            self.error(
                name.origin,
                format!("`{}` takes {wanted} argument{plural}, not {given}", name.text),
            );
            return None;
        }
        let key = (name.text.as_str(), pieces);
        if let Some(&rule) = self.rules.instances.get(&key) {
            return Some(rule);
        }
        let is_huge =
            self.types.overflowed.is_some() || self.rules.instances.len() > MAX_PRODUCTIONS / 4;
        if scope.generation == MAX_GENERATION || (scope.generation > 0 && is_huge) {
            let error = Diagnostic::error(
                name.origin,
                format!("the expansion of `{}` does not end", name.text),
            );
            self.report(error.note(
                "each use with new arguments makes a new rule, and here that leads to another use \
                 with larger ones",
            ));
            return None;
        }
        let (rules, generation) = (&self.document.rules, scope.generation + 1);
        let scope_at = |definition: usize| {
            Scope::with_arguments(definition, &rules[definition].parameters, &key.1, generation)
        };
        let ty = written_type.map_or(TypeId::UNIT, |(written, definition)| {
            self.written_type(written, &scope_at(definition).substitutions)
        });
        let spelled: Vec<String> =
            key.1.iter().map(|piece| self.grammar.spell(&piece.symbols)).collect();
        let full_name = format!("{}<{}>", name.text, spelled.join(", "));
        let rule = self.add_rule(
            full_name,
            definition.name.origin,
            RuleKind::Instance,
            Storage::for_type(ty),
        );
        for definition in definitions {
            self.rules.pending.push((rule, scope_at(definition)));
        }
        self.rules.instances.insert(key, rule);
        Some(rule)
    }
}
