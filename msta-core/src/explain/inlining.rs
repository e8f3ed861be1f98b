//! Tries out `%inline`. It lets an alternative see the precedence of a token that another rule
//! holds, and it puts off a reduction until more has been read.

use std::cmp::Reverse;

use crate::ast::{Declaration, Document, Name};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Production, ProductionId, RuleId, RuleKind, Symbol};
use crate::lower::{MAX_PRODUCTIONS, lower};

use super::causes::{self, Cause};
use super::fix::Fix;
use super::precedence::Trials;
use super::recogniser::{AtConflict, Recogniser, Sentence};
use crate::resolve::analyse_trial;
use crate::write_out::write_out_in_trial;

/// The budget for lookahead in the grammar that results.
const LOOKAHEAD_STEPS: usize = 100_000;

pub(super) struct Inlining {
    /// A written rule, or a group, which has to be multiplied out by hand.
    pub rule: RuleId,
    /// The grammar that results, to which the ids in `fix` belong.
    pub inlined: Box<Grammar>,
    /// The precedence that is needed as well.
    pub fix: Option<Fix>,
    /// A sentence that is lost, since precedence now applies where it did not.
    pub loss: Option<Sentence>,
}

/// The rules that stand for the operator in an alternative that has no precedence. The one with
/// the most operators comes first, since a single `%prec` would serve it worst.
pub(super) fn operator_rules(grammar: &Grammar, cause: &Cause) -> Vec<RuleId> {
    let is_operator = |id: &ProductionId| {
        let symbols = &grammar.productions[*id].symbols;
        !symbols.is_empty() && symbols.iter().all(|symbol| matches!(symbol, Symbol::Token(_)))
    };
    let mut rules = Vec::new();
    for id in cause.productions() {
        for &symbol in &grammar.productions[id].symbols {
            if let Symbol::Rule(rule) = symbol
                && grammar.precedence_of(id).is_none()
                && grammar.rules[rule].productions.iter().all(is_operator)
                && !rules.contains(&rule)
            {
                rules.push(rule);
            }
        }
    }
    rules.sort_by_key(|&rule| Reverse(grammar.rules[rule].productions.len()));
    rules
}

/// Inlines `rule`, and returns the fix if that removes `cause` and brings no other in its place.
/// The grammar has `cause_count` causes now. `find_loss` searches for a sentence that the given
/// parser no longer accepts.
pub(super) fn attempt(
    document: &Document,
    grammar: &Grammar,
    cause: &Cause,
    cause_count: usize,
    rule: RuleId,
    find_loss: &dyn Fn(Recogniser) -> Option<Sentence>,
) -> Option<Inlining> {
    let inlined = match grammar.rules[rule].kind {
        RuleKind::Written => declare(document, &grammar.rules[rule].name)?,
        RuleKind::Helper if cause.operand.is_some() => multiply_out(grammar, rule)?,
        _ => return None,
    };
    let analysis = analyse_trial(&inlined, &|_| true, LOOKAHEAD_STEPS).ok()?;
    let (mut suspects, reduced) = (Vec::new(), cause.productions());
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        if reduced.contains(&id) || production.symbols.contains(&Symbol::Rule(rule)) {
            suspects.push(production.origin);
        }
    }
    // The causes that still involve the alternatives of the old one.
    let mut remnants = causes::group(&inlined, &analysis);
    let total = remnants.len();
    remnants.retain(|cause| {
        cause.productions().iter().any(|&id| suspects.contains(&inlined.productions[id].origin))
    });
    let find_loss = &|grammar: &Grammar| {
        find_loss(Recogniser { grammar, analysis: &analysis, at_conflict: AtConflict::FollowAll })
    };
    let (fix, loss) = match &remnants[..] {
        _ if total - remnants.len() >= cause_count => return None,
        [] => (None, find_loss(&inlined)),
        [remnant] if remnant.operand.is_some() && cause.operand.is_some() => {
            let trials =
                Trials { grammar: &inlined, analysis: &analysis, cause: remnant, find_loss };
            let mut fix = trials.fixes().into_iter().next()?;
            let loss = fix.loss.take();
            (Some(fix), loss)
        }
        _ => return None,
    };
    Some(Inlining { rule, inlined: Box::new(inlined), fix, loss })
}

/// The grammar that results from adding `%inline name`, unless that is an error.
fn declare(document: &Document, name: &str) -> Option<Grammar> {
    let mut document = document.clone();
    let name = Name { text: name.to_owned(), origin: document.origin };
    document.declarations.push(Declaration::Inline(vec![name]));
    let lowered = lower(&document);
    (!lowered.diagnostics.iter().any(Diagnostic::is_error))
        .then(|| write_out_in_trial(&document, lowered.grammar, LOOKAHEAD_STEPS))
}

/// Replaces each production that uses `group` by one for each of the group's alternatives.
fn multiply_out(grammar: &Grammar, group: RuleId) -> Option<Grammar> {
    let mut result = grammar.clone();
    let mut at = 0;
    while at < result.productions.len() {
        let user = result.productions[at].clone();
        let Some(position) = user.symbols.iter().position(|&symbol| symbol == Symbol::Rule(group))
        else {
            at += 1;
            continue;
        };
        for (index, &body) in grammar.rules[group].productions.iter().enumerate() {
            let (before, after) = (&user.symbols[..position], &user.symbols[position + 1..]);
            let symbols = [before, &grammar.productions[body].symbols, after].concat();
            let copy = Production { symbols, ..user.clone() };
            if index == 0 {
                result.productions[at] = copy;
            } else {
                result.rules[user.rule]
                    .productions
                    .push(ProductionId::new(result.productions.len()));
                result.productions.push(copy);
            }
        }
        if result.productions.len() > MAX_PRODUCTIONS {
            return None;
        }
    }
    result.assign_precedence();
    Some(result)
}
