//! Lowers an alternative to a sequence of symbols, and works out its value.

use super::calls::Timing;
use super::pieces::{Attribute, Contribution, Piece, Scope, Sequence};
use super::{Draft, Lowerer, MAX_LENGTH, Storage};
use crate::ast::{Action, Alternative, Element, Pattern, RustType, SymbolRef};
use crate::diagnostic::Origin;
use crate::grammar::{Production, RuleKind, Symbol, TokenId};
use crate::semantics::{Build, Extent, TypeId, Value};

/// A lowered alternative that has no rule yet.
pub(super) struct Branch {
    pub draft: Draft,
    pub ty: TypeId,
}

impl Extent {
    pub(super) fn shifted(self, by: i32) -> Extent {
        Extent { start: self.start + by, end: self.end + by }
    }
}

impl Storage {
    /// The value of the symbols in `extent`. Those left of the production are borrowed.
    pub(super) fn value(self, extent: Extent) -> Value {
        let value = match self {
            Storage::Stack(ty) if extent.start < 0 => return Value::Left(extent.start, ty),
            Storage::Stack(_) => Value::Popped(extent.start),
            Storage::Nowhere => Value::Unit,
            Storage::Text => Value::Text(extent),
            Storage::Character => Value::Character(extent),
        };
        if extent.start < 0 { Value::Borrow(Box::new(value)) } else { value }
    }
}

impl<'d> Sequence<'d> {
    /// The attributes that make its value if it has no action.
    pub(super) fn default_parts(&self) -> Vec<&Attribute<'d>> {
        let chosen = self.chosen(Contribution::Always);
        if chosen.is_empty() { self.chosen(Contribution::IfAlone) } else { chosen }
    }
}

impl<'d> Lowerer<'d> {
    /// Lowers an alternative. If no type is `declared`, it gets that of its default value.
    pub(super) fn alternative(
        &mut self,
        alternative: &'d Alternative,
        scope: &Scope,
        declared: Option<TypeId>,
    ) -> Branch {
        let sequence = self.sequence(&alternative.elements, scope);
        self.complete(alternative, sequence, scope, declared)
    }

    /// Finishes an alternative whose elements have been lowered to `sequence`.
    pub(super) fn complete(
        &mut self,
        alternative: &'d Alternative,
        mut sequence: Sequence<'d>,
        scope: &Scope,
        declared: Option<TypeId>,
    ) -> Branch {
        let guard =
            alternative.guard.as_ref().map(|guard| self.guard_call(guard, &mut sequence, scope));
        let mut build = Build::default();
        let mut ty = declared.unwrap_or(TypeId::UNIT);
        if let Some(action) = &alternative.action {
            build.calls.push(self.call(action, &mut sequence, Timing::Final, ty, scope));
            build.result = Value::Returned(0);
        } else if declared.is_none() {
            (build.result, ty) = self.default_value(&sequence, 0);
        } else if ty != TypeId::UNIT {
            build.result = self.implied_value(alternative, &sequence, ty);
        }
        let prec = alternative.prec.as_ref();
        let production = Production {
            symbols: sequence.symbols,
            origin: alternative.origin,
            precedence: prec.and_then(|symbol| self.token_in(scope, symbol)),
            prec_origin: prec.map(SymbolRef::origin),
            lookahead: alternative.lookahead,
            guard: alternative.guard.as_ref().map(|guard| guard.origin),
            ..Production::default()
        };
        Branch { draft: Draft { production, build, guard, definition: scope.definition }, ty }
    }

    /// The token that `%prec` or `token!` names, directly or through a parameter of the rule.
    pub(super) fn token_in(&mut self, scope: &Scope, symbol: &SymbolRef) -> Option<TokenId> {
        let Some(argument) = scope.argument(symbol.written()) else {
            return self.mentioned_token(symbol);
        };
        if let [Symbol::Token(token)] = argument.symbols[..] {
            self.tokens.facts[token.index()].is_mentioned = true;
            return Some(token);
        }
        let (name, given) = (symbol.written(), self.grammar.spell(&argument.symbols));
        self.error(
            symbol.origin(),
            format!("`{name}` must be one token here, and it is `{given}`"),
        );
        None
    }

    /// The value and the type that `sequence` has without an action. Its first symbol is at
    /// position `offset` of the production.
    pub(super) fn default_value(&mut self, sequence: &Sequence, offset: i32) -> (Value, TypeId) {
        let chosen = sequence.default_parts();
        let mut values: Vec<Value> =
            chosen.iter().map(|each| each.storage.value(each.extent.shifted(offset))).collect();
        let types: Vec<TypeId> = chosen.iter().map(|each| each.storage.ty()).collect();
        match types[..] {
            [] => (Value::Unit, TypeId::UNIT),
            [only] => (values.remove(0), only),
            _ => (Value::Tuple(values), self.tuple_type(types)),
        }
    }

    pub(super) fn sequence(&mut self, elements: &'d [Element], scope: &Scope) -> Sequence<'d> {
        let mut sequence = Sequence::default();
        for element in elements {
            let mut piece = match &element.pattern {
                Pattern::Action(ty, action) => {
                    self.mid_rule_action(ty.as_ref(), action, &mut sequence, scope)
                }
                _ => self.piece(element, scope),
            };
            if sequence.symbols.len() + piece.symbols.len() > MAX_LENGTH {
                // The symbols are given up. The attributes stay, with unknown values, so that the
                // action draws no more errors.
                self.too_long(element.origin);
                piece = self.unknown_piece();
                sequence.symbols.clear();
                sequence.attributes.iter_mut().for_each(|each| {
                    (each.storage, each.extent) = (piece.storage, Extent { start: 0, end: 1 })
                });
            }
            if let Some(name) = &element.name
                && sequence
                    .attributes
                    .iter()
                    .any(|earlier| earlier.name.is_some_and(|earlier| earlier.text == name.text))
            {
                self.error(
                    name.origin,
                    format!("this alternative already has an attribute named `{}`", name.text),
                );
            }
            sequence.push(piece, element.name.as_ref());
        }
        sequence
    }

    pub(super) fn too_long(&mut self, origin: Origin) {
        self.in_doubt = true;
        self.error(
            origin,
            format!(
                "an alternative has {MAX_LENGTH} symbols at the most; move some into a rule of \
                 their own"
            ),
        );
    }

    /// Makes a rule that matches nothing and runs `action`, which can borrow the values in `left`.
    pub(super) fn mid_rule_action(
        &mut self,
        ty: Option<&RustType>,
        action: &'d Action,
        left: &mut Sequence<'d>,
        scope: &Scope,
    ) -> Piece {
        let ty = ty.map_or(TypeId::UNIT, |ty| self.written_type(ty, &scope.substitutions));
        let call = self.call(action, left, Timing::MidRule, ty, scope);
        let ty = call.result;
        let build = Build { calls: vec![call], result: Value::Returned(0) };
        let rule =
            self.add_rule("{…}".to_owned(), action.origin, RuleKind::Action, Storage::for_type(ty));
        let production = Production { rule, origin: action.origin, ..Production::default() };
        self.drafts.push(Draft { production, build, guard: None, definition: scope.definition });
        Piece::of_rule(rule, Storage::for_type(ty), Contribution::Always)
    }
}
