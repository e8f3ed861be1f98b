//! Lowers one element of an alternative to the symbols that stand for it.

use super::alternatives::Sequence;
use super::{Lowerer, Storage};
use crate::ast::{Element, Literal, Name, Pattern, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::semantics::TypeId;

/// What one element of a pattern has become.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    /// One, but for a string in a scanner grammar.
    pub symbols: Vec<Symbol>,
    pub storage: Storage,
    pub voice: Voice,
}

/// When a piece has a say in the value of an alternative with no action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Voice {
    Always,
    /// A pattern of nothing but literals: when it is named, or when nothing else has a value.
    Quiet,
    /// A literal: only when it is named.
    Silent,
}

/// The rule whose body is being lowered.
#[derive(Default)]
pub(super) struct Scope {
    /// Its index in the document.
    pub place: usize,
    pub arguments: Vec<Piece>,
    /// The name and the type of each parameter.
    pub substitutions: Vec<(String, TypeId)>,
    /// The number of uses of rules with parameters that led here.
    pub generation: usize,
}

impl Piece {
    pub fn of_rule(rule: RuleId, storage: Storage, voice: Voice) -> Piece {
        Piece { symbols: vec![Symbol::Rule(rule)], storage, voice }
    }

    /// A literal that is passed to a rule cannot be named at the call, so it has no value.
    pub fn into_argument(self) -> Piece {
        if self.voice == Voice::Silent { Piece { storage: Storage::Nowhere, ..self } } else { self }
    }
}

impl Scope {
    pub fn with_arguments(
        place: usize,
        parameters: &[Name],
        arguments: &[Piece],
        generation: usize,
    ) -> Scope {
        let substitutions = parameters
            .iter()
            .zip(arguments)
            .map(|(name, piece)| (name.text.clone(), piece.storage.ty()));
        Scope {
            place,
            arguments: arguments.to_vec(),
            substitutions: substitutions.collect(),
            generation,
        }
    }

    pub fn argument(&self, parameter: &str) -> Option<&Piece> {
        let index = self.substitutions.iter().position(|(name, _)| name == parameter)?;
        Some(&self.arguments[index])
    }
}

impl<'d> Lowerer<'d> {
    pub(super) fn piece(&mut self, element: &'d Element, scope: &Scope) -> Piece {
        let origin = element.origin;
        let piece = match &element.pattern {
            Pattern::Symbol(SymbolRef::Name(name)) => self.named_piece(name, scope),
            Pattern::Symbol(SymbolRef::Literal(literal)) => Some(self.literal_piece(literal)),
            Pattern::Instance(name, arguments) => {
                self.instance(name, arguments, scope).map(|rule| self.rule_piece(rule))
            }
            Pattern::Group(ty, alternatives) => {
                Some(self.group(ty.as_ref(), alternatives, origin, scope))
            }
            Pattern::Optional(inner) => Some(self.optional(inner, origin, scope)),
            Pattern::Star(inner) => Some(self.repetition(inner, true, origin, scope)),
            Pattern::Plus(inner) => Some(self.repetition(inner, false, origin, scope)),
            Pattern::List(items, separator) => Some(self.list(items, separator, origin, scope)),
            Pattern::Range(range) => self.range(range, origin, scope),
            Pattern::Action(ty, action) => {
                Some(self.mid_rule_action(ty.as_ref(), action, &mut Sequence::default(), scope))
            }
            Pattern::Broken => None,
        };
        piece.unwrap_or_else(|| self.unknown_piece())
    }

    /// Stands in for what could not be lowered. Its symbol is `$end`, which no rule can name.
    pub(super) fn unknown_piece(&mut self) -> Piece {
        self.in_doubt = true;
        Piece {
            symbols: vec![Symbol::Token(TokenId::END)],
            storage: Storage::Stack(TypeId::UNKNOWN),
            voice: Voice::Always,
        }
    }

    fn rule_piece(&self, rule: RuleId) -> Piece {
        Piece::of_rule(rule, self.rules.facts[rule.index()].storage, Voice::Always)
    }

    fn named_piece(&mut self, name: &Name, scope: &Scope) -> Option<Piece> {
        if let Some(argument) = scope.argument(&name.text) {
            return Some(argument.clone());
        }
        if let Some(&rule) = self.rules.by_name.get(name.text.as_str()) {
            return Some(self.rule_piece(rule));
        }
        let Some(&token) = self.tokens.by_name.get(name.text.as_str()) else {
            self.undefined(&name.text, name.origin);
            return None;
        };
        Some(self.token_piece(
            token,
            name.origin,
            if token == TokenId::ERROR { Voice::Silent } else { Voice::Always },
        ))
    }

    fn literal_piece(&mut self, literal: &Literal) -> Piece {
        if self.grammar.is_scanner() {
            let symbols: Vec<Symbol> =
                self.characters_of(literal).into_iter().map(Symbol::Token).collect();
            let storage = if literal.character.is_some() && symbols.len() == 1 {
                Storage::Character
            } else {
                Storage::Text
            };
            return Piece { symbols, storage, voice: Voice::Silent };
        }
        let token = self.literal_token(literal);
        let facts = &self.tokens.facts[token.index()];
        let voice = if facts.has_type || facts.has_regex { Voice::Always } else { Voice::Silent };
        self.token_piece(token, literal.origin, voice)
    }

    pub(super) fn token_piece(&mut self, token: TokenId, origin: Origin, voice: Voice) -> Piece {
        let facts = &mut self.tokens.facts[token.index()];
        facts.first_use.get_or_insert(origin);
        Piece { symbols: vec![Symbol::Token(token)], storage: facts.storage, voice }
    }
}
