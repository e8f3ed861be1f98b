//! Lowers one element of an alternative to the symbols that stand for it.

use super::{AtLeast, Lowerer, Storage};
use crate::ast::{Element, Name, Pattern, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::semantics::{Extent, TypeId};

/// What one element of a pattern has become.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    /// There is one symbol, except that a string in a scanner grammar has one for each character.
    pub symbols: Vec<Symbol>,
    pub storage: Storage,
    pub contribution: Contribution,
}

/// When the value of a piece becomes part of the value of an alternative that has no action.
///
/// If any piece is named, only the named ones count, whatever this says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Contribution {
    /// A rule, or a token that is not a plain literal.
    Always,
    /// A pattern of nothing but literals, such as `[',']`. It counts if nothing else has a value.
    IfAlone,
    /// A literal, or `error`.
    IfNamed,
}

/// The elements of an alternative that have been lowered so far.
#[derive(Default)]
pub(super) struct Sequence<'d> {
    pub symbols: Vec<Symbol>,
    pub attributes: Vec<Attribute<'d>>,
}

/// The value of one element, which an action can reach by its name or as `$1`.
pub(super) struct Attribute<'d> {
    pub name: Option<&'d Name>,
    pub extent: Extent,
    pub storage: Storage,
    pub contribution: Contribution,
    /// Whether a guard, or an action in mid-rule, has used it.
    pub is_used: bool,
}

/// The rule whose body is being lowered.
#[derive(Default)]
pub(super) struct Scope {
    /// Its index among the document's rules.
    pub definition: usize,
    pub arguments: Vec<Piece>,
    /// The name of each parameter, with the type of its argument.
    pub substitutions: Vec<(String, TypeId)>,
    /// The number of uses of rules with parameters that led here.
    pub generation: usize,
}

impl Piece {
    pub fn of_rule(rule: RuleId, storage: Storage, contribution: Contribution) -> Piece {
        Piece { symbols: vec![Symbol::Rule(rule)], storage, contribution }
    }

    /// The piece as the argument of a rule with parameters. A literal has no value there, because
    /// an argument cannot be named.
    pub fn into_argument(self) -> Piece {
        if self.contribution == Contribution::IfNamed {
            Piece { storage: Storage::Nowhere, ..self }
        } else {
            self
        }
    }
}

impl<'d> Sequence<'d> {
    pub fn push(&mut self, piece: Piece, name: Option<&'d Name>) {
        let start = self.length();
        self.symbols.extend_from_slice(&piece.symbols);
        let extent = Extent { start, end: self.length() };
        self.attributes.push(Attribute {
            name,
            extent,
            storage: piece.storage,
            contribution: piece.contribution,
            is_used: false,
        });
    }

    pub fn length(&self) -> i32 {
        self.symbols.len() as i32
    }

    /// Whether it has no named attribute, and no value other than those of literals.
    pub fn is_only_literals(&self) -> bool {
        self.chosen(Contribution::Always).is_empty()
    }

    /// The contribution of an option or a repetition of this sequence.
    pub fn contribution(&self) -> Contribution {
        if self.is_only_literals() { Contribution::IfAlone } else { Contribution::Always }
    }

    /// The named attributes. If none is named, those that have a value and this contribution.
    pub fn chosen(&self, contribution: Contribution) -> Vec<&Attribute<'d>> {
        let any_named = self.attributes.iter().any(|attribute| attribute.name.is_some());
        let is_chosen = |attribute: &&Attribute| match any_named {
            true => attribute.name.is_some(),
            false => {
                attribute.contribution == contribution && attribute.storage != Storage::Nowhere
            }
        };
        self.attributes.iter().filter(is_chosen).collect()
    }
}

impl Scope {
    pub fn with_arguments(
        definition: usize,
        parameters: &[Name],
        arguments: &[Piece],
        generation: usize,
    ) -> Scope {
        let substitutions = parameters
            .iter()
            .zip(arguments)
            .map(|(name, piece)| (name.text.clone(), piece.storage.ty()));
        Scope {
            definition,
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
        // Parentheses around a single element need no rule.
        if let Some(inner) = element.in_parentheses() {
            let piece = self.piece(inner, scope);
            return match inner.name {
                Some(_) => Piece { contribution: Contribution::Always, ..piece },
                None => piece,
            };
        }
        let origin = element.origin;
        let piece = match &element.pattern {
            Pattern::Symbol(SymbolRef::Name(name)) => self.named_piece(name, scope),
            Pattern::Symbol(SymbolRef::Literal(literal)) => {
                Some(self.terminals.literal_piece(self, literal))
            }
            Pattern::End => Some(self.end_piece()),
            Pattern::Instance(name, arguments) => {
                self.instance(name, arguments, scope).map(|rule| self.rule_piece(rule))
            }
            Pattern::Group(ty, alternatives) => {
                Some(self.group(ty.as_ref(), alternatives, origin, scope))
            }
            Pattern::Optional(inner) => Some(self.optional(inner, origin, scope)),
            Pattern::Star(inner) => Some(self.repetition(inner, AtLeast::Zero, origin, scope)),
            Pattern::Plus(inner) => Some(self.repetition(inner, AtLeast::One, origin, scope)),
            Pattern::List(items, separator) => Some(self.list(items, separator, origin, scope)),
            Pattern::Range(range) => self.range(range, origin, scope),
            Pattern::Action(ty, action) => {
                Some(self.mid_rule_action(ty.as_ref(), action, &mut Sequence::default(), scope))
            }
            Pattern::Broken => None,
        };
        piece.unwrap_or_else(|| self.unknown_piece())
    }

    pub(super) fn argument(&mut self, element: &'d Element, scope: &Scope) -> Piece {
        let piece = self.piece(element, scope).into_argument();
        let bare = std::iter::successors(Some(element), |it| it.in_parentheses()).last();
        let element = bare.unwrap_or(element);
        let is_name = matches!(element.pattern, Pattern::Symbol(SymbolRef::Name(_)));
        if let ([symbol], false) = (&piece.symbols[..], is_name) {
            self.rules.arguments.entry(*symbol).or_insert(element);
        }
        piece
    }

    /// Stands in for what could not be lowered. Its symbol is `$end`, which every grammar has.
    pub(super) fn unknown_piece(&mut self) -> Piece {
        self.in_doubt = true;
        Piece {
            symbols: vec![Symbol::Token(TokenId::END)],
            storage: Storage::Stack(TypeId::UNKNOWN),
            contribution: Contribution::Always,
        }
    }

    /// `$end` has a value as a literal does. Its text is empty.
    fn end_piece(&self) -> Piece {
        let storage = if self.reads_source() { Storage::Text } else { Storage::Nowhere };
        let symbols = vec![Symbol::Token(TokenId::END)];
        Piece { symbols, storage, contribution: Contribution::IfNamed }
    }

    fn rule_piece(&self, rule: RuleId) -> Piece {
        Piece::of_rule(rule, self.rules.facts[rule.index()].storage, Contribution::Always)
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
            if token == TokenId::ERROR { Contribution::IfNamed } else { Contribution::Always },
        ))
    }

    pub(super) fn token_piece(
        &mut self,
        token: TokenId,
        origin: Origin,
        contribution: Contribution,
    ) -> Piece {
        // Like punctuation, the tokens of `%indent` only say where things end.
        let contribution =
            if self.grammar.is_layout(token) { Contribution::IfNamed } else { contribution };
        let facts = &mut self.tokens.facts[token.index()];
        facts.first_use.get_or_insert(origin);
        Piece { symbols: vec![Symbol::Token(token)], storage: facts.storage, contribution }
    }
}
