//! Makes a *helper* rule for each group, option, repetition, list and range.
//!
//! Equal patterns share one helper, so that the parser need not choose between copies. A helper's
//! name is the pattern that it stands for.

use super::alternatives::Branch;
use super::pieces::{Contribution, Piece, Scope, Sequence};
use super::sharing::{HelperKey, WrittenCode};
use super::{AtLeast, Draft, Lowerer, Storage};
use crate::ast::{Alternative, Element, Range, RustType};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Production, RuleId, RuleKind, Symbol};
use crate::semantics::{Build, Extent, TypeId, Value};

/// Stands for the helper itself in its productions, until it has an id.
const ITSELF: Symbol = Symbol::Rule(RuleId(u32::MAX));

/// A helper rule that is being put together, and may turn out to exist already.
struct Helper {
    name: String,
    origin: Origin,
    storage: Storage,
    contribution: Contribution,
    drafts: Vec<Draft>,
    code: Vec<WrittenCode>,
}

impl Helper {
    fn new(name: String, origin: Origin, storage: Storage, contribution: Contribution) -> Helper {
        Helper { name, origin, storage, contribution, drafts: Vec::new(), code: Vec::new() }
    }

    /// Adds a production that has no action.
    fn with(mut self, symbols: Vec<Symbol>, result: Value, scope: &Scope) -> Helper {
        let production = Production { symbols, origin: self.origin, ..Production::default() };
        self.drafts.push(Draft {
            production,
            build: Build { calls: Vec::new(), result },
            guard: None,
            definition: scope.definition,
        });
        self
    }
}

impl<'d> Lowerer<'d> {
    /// Adds the helper to the grammar, unless an equal one is there.
    fn add_helper(&mut self, helper: Helper) -> (RuleId, Piece) {
        let key = HelperKey::new(helper.storage, &helper.drafts, helper.code);
        let rule = self.helpers.get(&key).copied().unwrap_or_else(|| {
            let rule = self.add_rule(helper.name, helper.origin, RuleKind::Helper, helper.storage);
            for mut draft in helper.drafts {
                draft.production.rule = rule;
                if draft.production.symbols.first() == Some(&ITSELF) {
                    draft.production.symbols[0] = Symbol::Rule(rule);
                }
                self.drafts.push(draft);
            }
            self.helpers.insert(key, rule);
            rule
        });
        (rule, Piece::of_rule(rule, helper.storage, helper.contribution))
    }

    pub(super) fn group(
        &mut self,
        ty: Option<&RustType>,
        alternatives: &'d [Alternative],
        origin: Origin,
        scope: &Scope,
    ) -> Piece {
        let declared = ty.map(|ty| self.written_type(ty, &scope.substitutions));
        let sequences: Vec<Sequence> =
            alternatives.iter().map(|each| self.sequence(&each.elements, scope)).collect();
        let names: Vec<String> =
            sequences.iter().map(|sequence| self.grammar.spell(&sequence.symbols)).collect();
        let is_plain = declared.is_none() && alternatives.iter().all(|each| each.action.is_none());
        let is_only_literals = is_plain && sequences.iter().all(Sequence::is_only_literals);
        let contribution =
            if is_only_literals { Contribution::IfAlone } else { Contribution::Always };
        let from_input = shared_input_storage(&sequences).filter(|_| is_plain);
        let mut helper =
            Helper::new(format!("({})", names.join(" | ")), origin, Storage::Nowhere, contribution);
        let mut types = Vec::new();
        for (alternative, sequence) in alternatives.iter().zip(sequences) {
            helper.code.extend(WrittenCode::of(alternative, &sequence));
            let wanted = declared.or(from_input.map(|_| TypeId::UNIT));
            let Branch { draft, ty } = self.complete(alternative, sequence, scope, wanted);
            helper.drafts.push(draft);
            types.push(ty);
        }
        // Alternatives may differ in type as long as nothing reads the value of the group.
        let other = types.iter().copied().find(|&ty| ty != types[0]);
        let ty = if other.is_some() { TypeId::UNKNOWN } else { types[0] };
        helper.storage = from_input.unwrap_or(Storage::for_type(ty));
        if is_only_literals && other.is_some() {
            helper.storage = Storage::Nowhere;
        }
        let (rule, piece) = self.add_helper(helper);
        let if_read = other
            .filter(|_| !types.contains(&TypeId::UNKNOWN))
            .map(|other| self.mixed_types(origin, types[0], other));
        let facts = &mut self.rules.facts[rule.index()];
        (facts.is_kept, facts.if_read) =
            (facts.is_kept || declared.is_some(), facts.if_read.take().or(if_read));
        piece
    }

    fn mixed_types(&self, origin: Origin, first: TypeId, second: TypeId) -> Diagnostic {
        let (first, second) = (self.spell_type(first), self.spell_type(second));
        let message = format!(
            "the value of this group is read, but one alternative has `{first}` and another \
             `{second}`"
        );
        Diagnostic::error(origin, message)
            .help("give the group a type, and actions that make it: `<T>( a { … } | b { … } )`")
    }

    fn sequence_of(piece: Piece, element: &'d Element) -> Sequence<'d> {
        let mut sequence = Sequence::default();
        sequence.push(piece, element.name.as_ref());
        sequence
    }

    pub(super) fn optional(&mut self, inner: &'d Element, origin: Origin, scope: &Scope) -> Piece {
        let sequence = match inner.sequence_inside() {
            Some(elements) => self.sequence(elements, scope),
            None => Self::sequence_of(self.piece(inner, scope), inner),
        };
        let (value, ty) = self.default_value(&sequence, 0);
        let name = format!("[{}]", self.spell_without_parentheses(&sequence.symbols));
        let helper = Helper::new(
            name,
            origin,
            Storage::Stack(self.option_type(ty)),
            sequence.contribution(),
        )
        .with(sequence.symbols, Value::Some(Box::new(value)), scope)
        .with(Vec::new(), Value::None, scope);
        self.add_helper(helper).1
    }

    fn spell_without_parentheses(&self, symbols: &[Symbol]) -> String {
        let spelled = self.grammar.spell(symbols);
        let bare = spelled
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
            .filter(|_| symbols.len() == 1);
        bare.map_or_else(|| spelled.clone(), str::to_owned)
    }

    pub(super) fn repetition(
        &mut self,
        inner: &'d Element,
        least: AtLeast,
        origin: Origin,
        scope: &Scope,
    ) -> Piece {
        let item = Self::sequence_of(self.piece(inner, scope), inner);
        let (spelled, mark) =
            (self.grammar.spell(&item.symbols), if least == AtLeast::Zero { '*' } else { '+' });
        let name = if item.symbols.len() == 1 {
            format!("{spelled}{mark}")
        } else {
            format!("({spelled}){mark}")
        };
        self.left_recursion(name, &item, &[], least, origin, scope)
    }

    pub(super) fn list(
        &mut self,
        items: &'d [Element],
        separator: &'d [Element],
        origin: Origin,
        scope: &Scope,
    ) -> Piece {
        let (item, separator) =
            (self.sequence(items, scope), self.sequence(separator, scope).symbols);
        let name =
            format!("({} / {})", self.grammar.spell(&item.symbols), self.grammar.spell(&separator));
        self.left_recursion(name, &item, &separator, AtLeast::One, origin, scope)
    }

    /// Makes `list : item | list separator item`, or with an empty first alternative.
    fn left_recursion(
        &mut self,
        name: String,
        item: &Sequence,
        separator: &[Symbol],
        least: AtLeast,
        origin: Origin,
        scope: &Scope,
    ) -> Piece {
        let push = |list: Value, item: Value| Value::Push(Box::new([list, item]));
        let (first, ty) = self.default_value(item, 0);
        // In the second production, the list itself and the separator come before the item.
        let (next, _) = self.default_value(item, 1 + separator.len() as i32);
        let repeats = separator.is_empty().then(|| (item.symbols.clone(), first.clone()));
        let helper =
            Helper::new(name, origin, Storage::Stack(self.vec_type(ty)), item.contribution());
        let helper = match least {
            AtLeast::Zero => helper.with(Vec::new(), Value::EmptyVec, scope),
            AtLeast::One => helper.with(item.symbols.clone(), push(Value::EmptyVec, first), scope),
        };
        let longer = [&[ITSELF], separator, &item.symbols].concat();
        let (rule, piece) =
            self.add_helper(helper.with(longer, push(Value::Popped(0), next), scope));
        self.rules.facts[rule.index()].repeats = repeats;
        piece
    }

    pub(super) fn range(&mut self, range: &Range, origin: Origin, scope: &Scope) -> Option<Piece> {
        let (tokens, storage) = self.range_tokens(range, origin)?;
        let mark = match (range.open_low, range.open_high) {
            (false, false) => "-",
            (true, false) => " <- ",
            (false, true) => " -> ",
            (true, true) => " <-> ",
        };
        let mut helper = Helper::new(
            format!("{}{mark}{}", range.low.written(), range.high.written()),
            origin,
            storage,
            Contribution::Always,
        );
        let value = if matches!(storage, Storage::Stack(_)) {
            storage.value(Extent { start: 0, end: 1 })
        } else {
            Value::Unit
        };
        for token in tokens {
            helper = helper.with(
                self.token_piece(token, origin, Contribution::Always).symbols,
                value.clone(),
                scope,
            );
        }
        Some(self.add_helper(helper).1)
    }

    /// An alternative's `%la` holds for the patterns and the mid-rule actions in it as well.
    pub(super) fn pass_lookahead_to_helpers(&mut self) {
        let grammar = &mut self.grammar;
        let (mut work, mut has_own) = (Vec::new(), Vec::new());
        for id in grammar.production_ids() {
            has_own.push(grammar.productions[id].lookahead.is_some());
            if has_own[id.index()] {
                work.push(id);
            }
        }
        while let Some(user) = work.pop() {
            let lookahead = grammar.productions[user].lookahead;
            for symbol in grammar.productions[user].symbols.clone() {
                let Symbol::Rule(rule) = symbol else { continue };
                if matches!(grammar.rules[rule].kind, RuleKind::Helper | RuleKind::Action) {
                    for &id in &grammar.rules[rule].productions {
                        // Other alternatives may share the helper, so a `%la` that is smaller than
                        // the grammar's is not passed on.
                        let current =
                            grammar.productions[id].lookahead.or(Some(grammar.settings.lookahead));
                        if !has_own[id.index()] && current < lookahead {
                            grammar.productions[id].lookahead = lookahead;
                            work.push(id);
                        }
                    }
                }
            }
        }
    }
}

/// If each alternative is a single piece of the input, as in `('+' | '-')`, returns where the value
/// of the group is found. It needs no stack, since it can be cut from the input by its span.
fn shared_input_storage(sequences: &[Sequence]) -> Option<Storage> {
    let mut shared = None;
    for sequence in sequences {
        let [only] = &sequence.attributes[..] else { return None };
        shared = match (shared, only.storage) {
            (None | Some(Storage::Character), Storage::Character) => Some(Storage::Character),
            (_, Storage::Text | Storage::Character) => Some(Storage::Text),
            _ => return None,
        };
    }
    shared
}
