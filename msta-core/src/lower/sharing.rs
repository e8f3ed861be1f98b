//! Decides when two patterns are equal, and can therefore share one helper rule.
//!
//! They must match the same symbols and compute the same thing. The words of an action do not
//! settle what it computes: in a rule with a parameter `X`, `token!(X)` and the type `X` mean
//! something else at each use. So an action is compared both as it was written and as it was bound.

use super::pieces::Sequence;
use super::{Draft, Storage};
use crate::ast::{Action, Alternative, Lookahead};
use crate::diagnostic::Origin;
use crate::grammar::{Symbol, TokenId};
use crate::semantics::{Call, Referent, TypeId, Value};

/// Two helpers with equal keys behave alike.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct HelperKey {
    storage: Storage,
    productions: Vec<ProductionKey>,
    code: Vec<WrittenCode>,
}

#[derive(PartialEq, Eq, Hash)]
struct ProductionKey {
    symbols: Vec<Symbol>,
    result: Value,
    precedence: Option<TokenId>,
    lookahead: Option<Lookahead>,
    calls: Vec<CallKey>,
    guard: Option<CallKey>,
}

/// What the names and the references in an action or a guard were bound to.
#[derive(PartialEq, Eq, Hash)]
struct CallKey {
    arguments: Vec<Value>,
    referents: Vec<Referent>,
    substitutions: Vec<(String, TypeId)>,
}

/// The action and the guard of an alternative as they were written.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct WrittenCode {
    /// The name of each attribute that has one.
    attributes: Vec<Option<String>>,
    action: Option<Spelling>,
    guard: Option<Spelling>,
}

#[derive(PartialEq, Eq, Hash)]
struct Spelling {
    text: String,
    hygiene: Vec<usize>,
}

impl HelperKey {
    /// `code` has an entry for each alternative that has an action or a guard.
    pub fn new(storage: Storage, drafts: &[Draft], code: Vec<WrittenCode>) -> HelperKey {
        let production_key = |Draft { production, build, guard, .. }: &Draft| ProductionKey {
            symbols: production.symbols.clone(),
            result: build.result.clone(),
            precedence: production.precedence,
            lookahead: production.lookahead,
            calls: build.calls.iter().map(CallKey::new).collect(),
            guard: guard.as_ref().map(CallKey::new),
        };
        HelperKey { storage, productions: drafts.iter().map(production_key).collect(), code }
    }
}

impl CallKey {
    fn new(call: &Call) -> CallKey {
        let mut arguments: Vec<Value> =
            call.arguments.iter().map(|argument| argument.value.clone()).collect();
        for argument in &mut arguments {
            // Where a `$0` was written makes no difference to its value.
            argument.walk_mut(&mut |value| {
                if let Value::Unresolved(_, origin) = value {
                    *origin = Origin::default();
                }
            });
        }
        CallKey {
            arguments,
            referents: call.referents.iter().map(|&(referent, _)| referent).collect(),
            substitutions: call.substitutions.clone(),
        }
    }
}

impl WrittenCode {
    /// Returns `None` if `alternative` has neither an action nor a guard.
    pub fn of(alternative: &Alternative, sequence: &Sequence) -> Option<WrittenCode> {
        let spell = |action: &Action| Spelling {
            text: action.text.clone(),
            hygiene: action.hygiene.clone(),
        };
        let names = sequence.attributes.iter().map(|each| each.name.map(|name| name.text.clone()));
        let (action, guard) =
            (alternative.action.as_ref().map(spell), alternative.guard.as_ref().map(spell));
        (action.is_some() || guard.is_some()).then(|| WrittenCode {
            attributes: names.collect(),
            action,
            guard,
        })
    }
}
