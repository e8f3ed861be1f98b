//! Binds the names, `$n` and `@n` in an action to the symbols of its alternative.

use super::Lowerer;
use super::pieces::{Scope, Sequence};
use crate::ast::{Action, Input, Name, Place, Reference, Target};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::TokenId;
use crate::semantics::{Argument, Binder, Call, Extent, Referent, TypeId, Value};

/// Where in its alternative an action stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    MidRule,
    Final,
}

/// The number of an argument that belongs to no symbol, because its name is unknown.
const NO_SYMBOL: i32 = i32::MAX;

/// A call whose arguments are being gathered.
struct Binding<'s, 'd> {
    call: Call,
    sequence: &'s Sequence<'d>,
    /// What to add to a position in the alternative to get one in the production that runs the
    /// action. An action in mid-rule is an empty production, so all symbols lie to its left.
    offset: i32,
    /// For each argument, the `n` of its `$n`.
    numbers: Vec<i32>,
}

fn bare_call(action: &Action, result: TypeId, extent: Extent) -> Call {
    Call {
        action: action.id,
        traits: action.traits,
        result,
        extent,
        arguments: Vec::new(),
        referents: Vec::new(),
        stated_result: None,
        initial: None,
        substitutions: Vec::new(),
        accepted: TypeId::NEVER,
    }
}

/// Whether `name` occurs in the action as a word. Strings count too, as in `format!("{name}")`.
fn mentions(action: &Action, name: &str) -> bool {
    action.text.split(|mark: char| !mark.is_alphanumeric() && mark != '_').any(|word| word == name)
}

impl Binding<'_, '_> {
    /// The `n` by which `$n` reaches the attribute with this name.
    fn number_of(&self, name: &str) -> Option<i32> {
        let index = self
            .sequence
            .attributes
            .iter()
            .position(|each| each.name.is_some_and(|own| own.text == name))?;
        Some(index as i32 + 1)
    }

    fn extent(&self, number: i32) -> Extent {
        let extent = match usize::try_from(number - 1) {
            Ok(index) => self.sequence.attributes[index].extent,
            Err(_) => Extent { start: number - 1, end: number },
        };
        extent.shifted(self.offset)
    }

    /// The index of the argument for `$number`, which is added with `binder` if there is none yet.
    fn argument(&mut self, number: i32, binder: Binder, origin: Origin) -> usize {
        self.numbers.iter().position(|&bound| bound == number).unwrap_or_else(|| {
            let extent = self.extent(number);
            let value = match usize::try_from(number - 1) {
                Ok(index) => self.sequence.attributes[index].storage.value(extent),
                Err(_) => Value::Unresolved(extent.start, origin),
            };
            self.add(number, binder, value)
        })
    }

    fn add(&mut self, number: i32, binder: Binder, value: Value) -> usize {
        self.numbers.push(number);
        self.call.arguments.push(Argument { binder, value });
        self.numbers.len() - 1
    }
}

impl<'d> Lowerer<'d> {
    /// Binds the action that follows `sequence`.
    pub(super) fn call(
        &mut self,
        action: &Action,
        sequence: &mut Sequence<'d>,
        timing: Timing,
        result: TypeId,
        scope: &Scope,
    ) -> Call {
        let offset = if timing == Timing::MidRule { -sequence.length() } else { 0 };
        let call =
            bare_call(action, result, Extent { start: offset, end: offset + sequence.length() });
        let call = Call { substitutions: scope.substitutions.clone(), ..call };
        let mut binding = Binding { call, sequence, offset, numbers: Vec::new() };
        match &action.picks {
            Some(picks) => self.bind_picks(&mut binding, picks),
            None => bind_all(&mut binding, action, timing),
        }
        for reference in &action.references {
            let referent = self.referent(&mut binding, reference).unwrap_or(Referent::Unknown);
            if let Some(stated) = &reference.ty {
                let ty = self.written_type(stated, &scope.substitutions);
                state_type(&mut binding.call, referent, ty, timing);
            }
            binding.call.referents.push((referent, reference.origin));
        }
        if action.traits.reads_result
            && timing == Timing::Final
            && !binding.sequence.attributes.is_empty()
            && !binding.numbers.contains(&1)
        {
            binding.call.initial = Some(binding.argument(1, Binder::Hidden, action.origin));
        }
        let Binding { call, numbers, .. } = binding;
        for (number, attribute) in (1..).zip(&mut sequence.attributes) {
            attribute.is_used |= numbers.contains(&number)
                || attribute.name.is_some_and(|name| mentions(action, &name.text));
        }
        call
    }

    fn bind_picks(&mut self, binding: &mut Binding, picks: &[Name]) {
        for (index, name) in picks.iter().enumerate() {
            let binder = Binder::Pick(index, name.clone());
            // As in Rust, `_name` says that the value goes unused.
            let number = binding
                .number_of(&name.text)
                .or_else(|| binding.number_of(name.text.strip_prefix('_')?));
            match number {
                Some(number) if binding.numbers.contains(&number) => {
                    self.error(name.origin, "this attribute is taken twice")
                }
                Some(number) => drop(binding.argument(number, binder, name.origin)),
                None => {
                    self.no_such_attribute(binding, &name.text, name.origin);
                    binding.add(NO_SYMBOL, binder, Value::Unknown);
                }
            }
        }
    }

    fn no_such_attribute(&mut self, binding: &Binding, name: &str, origin: Origin) {
        let attributes = &binding.sequence.attributes;
        // An element that could not be read may have had that name.
        if attributes.iter().any(|each| each.name.is_none() && each.storage.ty() == TypeId::UNKNOWN)
            && self.in_doubt
        {
            return;
        }
        let known: Vec<&str> =
            attributes.iter().filter_map(|each| Some(each.name?.text.as_str())).collect();
        let mut error =
            Diagnostic::error(origin, format!("no symbol before this action is named `{name}`"))
                .suggest(name, &known);
        if error.helps.is_empty() {
            error = error.help(format!("name one by writing `@{name}` after it"));
        }
        self.report(error);
    }

    fn referent(&mut self, binding: &mut Binding, reference: &Reference) -> Option<Referent> {
        let (place, is_span) = match &reference.target {
            Target::Value(place) => (place, false),
            Target::Span(place) => (place, true),
            Target::Token(_) => return self.misplaced(reference),
        };
        let count = binding.sequence.attributes.len();
        let number = match place {
            Place::Whole => {
                return Some(if is_span {
                    Referent::Span(binding.call.extent)
                } else {
                    Referent::Result
                });
            }
            Place::Named(name) => binding.number_of(name).or_else(|| {
                self.no_such_attribute(binding, name, reference.origin);
                None
            })?,
            Place::Number(number) if *number > count as i32 => {
                let plural = if count == 1 { "" } else { "s" };
                self.error(
                    reference.origin,
                    format!(
                        "there is no symbol {number}: this action has {count} symbol{plural} \
                         before it"
                    ),
                );
                return None;
            }
            Place::Number(number) => *number,
        };
        Some(match is_span {
            true => Referent::Span(binding.extent(number)),
            false => Referent::Argument(binding.argument(number, Binder::Hidden, reference.origin)),
        })
    }

    /// Reports a reference that this kind of action cannot have.
    fn misplaced(&mut self, reference: &Reference) -> Option<Referent> {
        let message = match reference.target {
            Target::Token(_) => {
                "`token!` stands for what `yy.peek` returns, and is for the guards of rules only"
            }
            _ => "only the action or the guard of an alternative can refer to its symbols",
        };
        self.error(reference.origin, message);
        None
    }

    /// Binds the guard of the alternative `sequence`. It borrows the values that it uses, which are
    /// still on their stacks when it is asked.
    pub(super) fn guard_call(
        &mut self,
        guard: &Action,
        sequence: &mut Sequence<'d>,
        scope: &Scope,
    ) -> Call {
        let mut call = bare_call(guard, TypeId::UNIT, Extent { start: 0, end: sequence.length() });
        call.substitutions = scope.substitutions.clone();
        // With `%input <T>`, keeping tokens whole would put off their actions, so it is done only
        // for a guard that names `peek_token`. A hidden call then does not compile.
        call.traits.peeks_tokens |=
            guard.traits.yy_escapes && matches!(self.document.settings.input, Input::Enum { .. });
        let mut binding = Binding { call, sequence, offset: 0, numbers: Vec::new() };
        match &guard.picks {
            Some(picks) => self.bind_picks(&mut binding, picks),
            None => bind_variables(&mut binding, guard),
        }
        for reference in &guard.references {
            let referent = match &reference.target {
                Target::Token(None) => Some(Referent::Token(TokenId::END)),
                Target::Token(Some(symbol)) => self.token_in(scope, symbol).map(Referent::Token),
                Target::Value(Place::Whole) => {
                    self.error(reference.origin, "a guard has no `$$`: it is true or false");
                    None
                }
                Target::Value(Place::Number(..=0)) | Target::Span(Place::Number(..=0)) => {
                    self.error(reference.origin, "a guard can see only its own alternative");
                    None
                }
                _ => self.referent(&mut binding, reference),
            };
            binding.call.referents.push((referent.unwrap_or(Referent::Unknown), reference.origin));
        }
        let Binding { mut call, numbers, .. } = binding;
        for argument in &mut call.arguments {
            // The text of a token is a borrow already.
            if !matches!(argument.value, Value::Text(_) | Value::Unknown) {
                argument.value = Value::Borrow(Box::new(std::mem::take(&mut argument.value)));
            }
        }
        for (number, attribute) in (1..).zip(&mut sequence.attributes) {
            let is_spanned =
                call.referents.iter().any(|it| it.0 == Referent::Span(attribute.extent));
            attribute.is_used |= numbers.contains(&number) || is_spanned;
        }
        call
    }

    /// Binds the guard of a pattern, which sees what the pattern's action does.
    pub(super) fn pattern_guard_call(&mut self, guard: &Action) -> Call {
        let mut call = self.lexeme_call(guard, TypeId::UNIT);
        for (referent, origin) in &mut call.referents {
            if *referent == Referent::Result {
                *referent = Referent::Unknown;
                self.error(*origin, "a guard has no `$$`: it is true or false");
            }
        }
        call
    }

    /// Binds the action of a `%missing`, which has no text to take.
    pub(super) fn missing_call(&mut self, action: &Action, result: TypeId) -> Call {
        let mut call = self.lexeme_call(&Action { picks: None, ..action.clone() }, result);
        for (index, name) in action.picks.iter().flatten().enumerate() {
            let message = "the action of a `%missing` takes no parameters";
            let error = Diagnostic::error(name.origin, message);
            self.report(error.note("an inserted symbol has no text and no parts"));
            let binder = Binder::Pick(index, name.clone());
            call.arguments.push(Argument { binder, value: Value::Unknown });
        }
        call
    }

    /// Binds the action of a `%token` or a `%skip`, whose closure takes the text.
    pub(super) fn lexeme_call(&mut self, action: &Action, result: TypeId) -> Call {
        let extent = Extent { start: 0, end: 1 };
        let mut call = bare_call(action, result, extent);
        // The `yy` of a token's action has no `accept`.
        call.traits.accepts = false;
        for (index, name) in action.picks.as_deref().unwrap_or_default().iter().enumerate() {
            let mut value = Value::Text(extent);
            if index > 0 || !self.reads_source() {
                let takes = if self.reads_source() {
                    "only the text"
                } else {
                    "no parameters: it has the bindings of its pattern"
                };
                self.error(name.origin, format!("the action of this token takes {takes}"));
                value = Value::Unknown;
            }
            call.arguments.push(Argument { binder: Binder::Pick(index, name.clone()), value });
        }
        for reference in &action.references {
            let referent = match reference.target {
                Target::Value(Place::Whole) => Some(Referent::Result),
                Target::Span(Place::Whole) => Some(Referent::Span(extent)),
                _ => self.misplaced(reference),
            };
            call.referents.push((referent.unwrap_or(Referent::Unknown), reference.origin));
        }
        call
    }
}

/// Binds the named attributes of an action that has no closure parameters. In mid-rule, only those
/// that it mentions are bound. The final action gets them all, so that rustc warns of unused ones.
fn bind_all(binding: &mut Binding, action: &Action, timing: Timing) {
    for (number, attribute) in (1..).zip(&binding.sequence.attributes) {
        let Some(name) = attribute.name else { continue };
        if timing == Timing::MidRule && !mentions(action, &name.text) {
            continue;
        }
        let span_is_read = |reference: &Reference| match &reference.target {
            Target::Span(Place::Named(read)) => *read == name.text,
            _ => false,
        };
        let is_used_elsewhere = timing == Timing::MidRule
            || attribute.is_used
            || action.references.iter().any(span_is_read);
        binding.argument(
            number,
            Binder::Named { name: name.clone(), is_used_elsewhere },
            name.origin,
        );
    }
}

/// Binds the named attributes that a guard uses as variables.
fn bind_variables(binding: &mut Binding, guard: &Action) {
    for (number, attribute) in (1..).zip(&binding.sequence.attributes) {
        if let Some(name) = attribute.name.filter(|name| guard.variables.contains(&name.text)) {
            let binder = Binder::Named { name: name.clone(), is_used_elsewhere: true };
            binding.argument(number, binder, name.origin);
        }
    }
}

/// Applies the `T` of `$<T>n`. On `$$` in mid-rule it gives the action its type, as in yacc.
fn state_type(call: &mut Call, referent: Referent, ty: TypeId, timing: Timing) {
    match referent {
        Referent::Argument(index) => {
            let value = &mut call.arguments[index].value;
            *value = Value::Checked(Box::new(std::mem::take(value)), ty);
        }
        Referent::Result if timing == Timing::MidRule && call.result == TypeId::UNIT => {
            call.result = ty
        }
        Referent::Result => call.stated_result = Some(ty),
        _ => {}
    }
}
