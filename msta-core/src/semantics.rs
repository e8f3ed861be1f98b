//! What a grammar computes: the types of its symbols, where their values live, and what each
//! reduction does with them.
//!
//! Values live on one stack for each type. A *position* counts the symbols of a production from 0;
//! negative ones lie to its left.

use msta_runtime::ids::StackId;

use crate::alphabet::Alphabet;
use crate::ast::{ActionId, ActionTraits, CodeId, Matcher, Name, Switch};
use crate::diagnostic::Origin;
use crate::grammar::{Symbol, TokenId};
use crate::ids::id;
use crate::tree::TreePlan;

id! {
    /// Types that are spelled alike have one id, and one stack.
    TypeId => Type
}

id! {
    RoutineId => Routine
}

id! {
    /// Mode 0 is the one that the lexer starts in.
    ModeId
}

impl ModeId {
    pub const INITIAL: ModeId = ModeId(0);
}

id! {
    LexemeId => Lexeme
}

impl TypeId {
    /// The stack for values of this type. `()` has none, and its number is that of no stack.
    pub const fn stack(self) -> StackId {
        StackId(self.0 as u16)
    }

    pub const UNIT: TypeId = TypeId(0);
    /// `&'input str`, or `&'input [u8]`.
    pub const TEXT: TypeId = TypeId(1);
    /// `char`, or `u8`.
    pub const CHARACTER: TypeId = TypeId(2);
    /// The value of the `error` token.
    pub const ERROR: TypeId = TypeId(3);
    /// Stands in after a mistake that has been reported.
    pub const UNKNOWN: TypeId = TypeId(4);
    /// A type that has no values. No symbol has it.
    pub const NEVER: TypeId = TypeId(5);
}

#[derive(Clone)]
pub enum Type {
    Unit,
    Text,
    Character,
    Error,
    Unknown,
    Never,
    /// A type that the user wrote, and the types that stand for the parameters of its rule.
    Written(CodeId, Vec<(String, TypeId)>),
    Option(TypeId),
    Vec(TypeId),
    Tuple(Vec<TypeId>),
}

#[derive(Default)]
pub struct Semantics {
    pub types: Vec<Type>,
    /// For each token, the stack that holds its value, if anything reads it. Text is on no stack:
    /// it is cut from the input when it is needed.
    pub token_stacks: Vec<Option<TypeId>>,
    pub rule_stacks: Vec<Option<TypeId>>,
    pub token_types: Vec<TypeId>,
    pub routines: Vec<Routine>,
    /// The routine of each production. It is `None` where the stacks are right as they are.
    pub reductions: Vec<Option<RoutineId>>,
    /// The guard of each production.
    pub guards: Vec<Option<Call>>,
    /// In the order of their declarations. Modes may share them.
    pub lexemes: Vec<Lexeme>,
    pub modes: Vec<Mode>,
    /// The action of each `%missing`.
    pub missing: Vec<(Symbol, Call)>,
    /// The variants of the enum that `%input enum` generates.
    pub variants: Vec<(TokenId, Name)>,
    /// In a scanner grammar, the characters of each token after `$end` and `error`.
    pub alphabet: Option<Alphabet>,
    pub tree: Option<TreePlan>,
    /// If an error rules out `tree`, the module that is written all the same.
    pub tree_stand_in: Option<TreePlan>,
}

impl Semantics {
    pub fn lexeme_ids(&self) -> impl Iterator<Item = LexemeId> + use<> {
        (0..self.lexemes.len()).map(LexemeId::new)
    }

    pub fn lexemes_of<'s>(&'s self, mode: &'s Mode) -> impl Iterator<Item = &'s Lexeme> {
        mode.lexemes.iter().map(|&id| &self.lexemes[id])
    }

    pub fn stack_of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Token(token) => self.token_stacks[token.index()],
            Symbol::Rule(rule) => self.rule_stacks[rule.index()],
        }
    }
}

/// What a reduction does with values: it pops some, runs actions, and pushes the result.
pub struct Routine {
    pub origin: Origin,
    /// The number of symbols in the production.
    pub length: i32,
    /// The positions that have a value on a stack, in order. All are popped, read or not.
    pub pops: Vec<(i32, TypeId)>,
    pub build: Build,
    /// The stack that the result goes on.
    pub push: Option<TypeId>,
}

/// Actions to run in order, and then the value to yield. Only `%inline` makes several actions.
#[derive(Clone, Default)]
pub struct Build {
    pub calls: Vec<Call>,
    pub result: Value,
}

/// The symbols from position `start` up to, but without, position `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    pub start: i32,
    pub end: i32,
}

/// An expression that generated code evaluates during a reduction.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Value {
    #[default]
    Unit,
    Unknown,
    /// The value popped for this position.
    Popped(i32),
    /// A borrow of a value that stays on its stack, left of the production.
    Left(i32, TypeId),
    /// A `$0`, a `$-1` or the like whose type is not known yet. None is left after lowering.
    Unresolved(i32, Origin),
    Text(Extent),
    Character(Extent),
    /// What the call with this index returned.
    Returned(usize),
    Borrow(Box<Value>),
    /// A value that rustc is to check against a type.
    Checked(Box<Value>, TypeId),
    /// A value whose type may be wrong, and where rustc is to show that.
    Placed(Box<Value>, Site),
    /// A value whose type is certainly wrong, with the number of its error.
    Misfit(usize),
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    EmptyVec,
    /// A `Vec`, and an element to add to its end.
    Push(Box<[Value; 2]>),
}

/// A place in the source that has no bearing on what a value is. All sites are equal, so that equal
/// patterns in two places still share their rule and their routine.
#[derive(Clone, Copy, Eq)]
pub struct Site(pub Origin);

impl PartialEq for Site {
    fn eq(&self, _: &Site) -> bool {
        true
    }
}

impl std::hash::Hash for Site {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// One run of an action or a guard.
#[derive(Clone)]
pub struct Call {
    pub action: ActionId,
    pub traits: ActionTraits,
    pub result: TypeId,
    /// The `T` of `$<T>$`, for rustc to check.
    pub stated_result: Option<TypeId>,
    /// The symbols of its alternative, which give `@$`, `yy.text()` and the span of an error.
    pub extent: Extent,
    pub arguments: Vec<Argument>,
    /// What each of the action's references means, with the place where it is written.
    pub referents: Vec<(Referent, Origin)>,
    /// The argument that `$$` starts out as.
    pub initial: Option<usize>,
    /// The types that stand for the rule's parameters.
    pub substitutions: Vec<(String, TypeId)>,
    /// The type that `yy.accept` takes. Unless `traits.accepts` holds, it is [`TypeId::NEVER`], so
    /// that a call which the generated code is not ready for does not compile.
    pub accepted: TypeId,
}

#[derive(Clone)]
pub struct Argument {
    pub binder: Binder,
    pub value: Value,
}

/// The name by which an action sees one of its arguments.
#[derive(Clone)]
pub enum Binder {
    /// The closure's parameter with this index.
    Pick(usize, Name),
    /// The attribute's name. If it `is_used_elsewhere`, by another action or as `@name`, rustc must
    /// not warn that this action leaves it unused.
    Named { name: Name, is_used_elsewhere: bool },
    /// Reached only as `$1`.
    Hidden,
}

/// What a reference such as `$1`, `@name` or `token!(X)` stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Referent {
    /// The argument of the call with this index.
    Argument(usize),
    /// `$$`
    Result,
    Span(Extent),
    Token(TokenId),
    Unknown,
}

#[derive(Default)]
pub struct Mode {
    pub name: String,
    /// Of two that tie, the earlier wins, unless only the later is a literal.
    pub lexemes: Vec<LexemeId>,
}

/// A pattern of the lexer, with what happens when it matches.
pub struct Lexeme {
    /// Any named parts of its pattern have been written out.
    pub matcher: Matcher,
    /// Whether it is a literal that matches in any case.
    pub ignores_case: bool,
    pub origin: Origin,
    /// `None` for `%skip`.
    pub token: Option<TokenId>,
    pub guard: Option<Call>,
    pub call: Option<Call>,
    pub switch: Option<Switch<ModeId>>,
    pub skip_name: Option<String>,
}

impl Value {
    /// Whether `part` is this value, or one that it is made of.
    pub fn has_part(&self, part: &Value) -> bool {
        let mut found = false;
        self.walk(&mut |value| found |= value == part);
        found
    }

    /// Visits this value and all that it is made of, parts first.
    pub fn walk(&self, visit: &mut dyn FnMut(&Value)) {
        match self {
            Value::Borrow(part)
            | Value::Checked(part, _)
            | Value::Placed(part, _)
            | Value::Some(part) => part.walk(visit),
            Value::Tuple(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Value::Push(parts) => parts.iter().for_each(|part| part.walk(visit)),
            _ => {}
        }
        visit(self);
    }

    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        match self {
            Value::Borrow(part)
            | Value::Checked(part, _)
            | Value::Placed(part, _)
            | Value::Some(part) => part.walk_mut(visit),
            Value::Tuple(parts) => parts.iter_mut().for_each(|part| part.walk_mut(visit)),
            Value::Push(parts) => parts.iter_mut().for_each(|part| part.walk_mut(visit)),
            _ => {}
        }
        visit(self);
    }
}

impl Call {
    /// The stretches of the production whose spans its arguments and references need.
    pub fn spans_needed(&self) -> Vec<Extent> {
        let traits = ActionTraits::default();
        Build { calls: vec![Call { traits, ..self.clone() }], result: Value::Unit }.spans_needed()
    }

    /// Whether it may fail, and so yields a `Result`.
    pub fn is_fallible(&self) -> bool {
        self.traits.may_return || self.traits.uses_yy
    }
}

impl Build {
    /// Whether one of its actions may fail.
    pub fn is_fallible(&self) -> bool {
        self.calls.iter().any(Call::is_fallible)
    }

    /// Visits every value in the arguments and the result.
    pub fn walk(&self, visit: &mut dyn FnMut(&Value)) {
        for call in &self.calls {
            call.arguments.iter().for_each(|argument| argument.value.walk(visit));
        }
        self.result.walk(visit);
    }

    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        for call in &mut self.calls {
            call.arguments.iter_mut().for_each(|argument| argument.value.walk_mut(visit));
        }
        self.result.walk_mut(visit);
    }

    /// Whether an action can change the course of the parse.
    pub fn controls_parser(&self) -> bool {
        self.calls.iter().any(|call| call.traits.controls_parser)
    }

    /// Whether it borrows a value from left of the production.
    pub fn looks_left(&self) -> bool {
        let mut found = false;
        self.walk(&mut |value| found |= matches!(value, Value::Left(..)));
        found
    }

    /// The parts of the production whose spans it may ask for.
    pub fn spans_needed(&self) -> Vec<Extent> {
        let mut extents = Vec::new();
        self.walk(&mut |value| {
            if let Value::Text(extent) | Value::Character(extent) = value {
                extents.push(*extent);
            }
        });
        for call in &self.calls {
            if call.is_fallible() {
                extents.push(call.extent);
            }
            for (referent, _) in &call.referents {
                if let Referent::Span(extent) = referent {
                    extents.push(*extent);
                }
            }
        }
        extents
    }
}
