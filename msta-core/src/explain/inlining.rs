//! Tries out `%inline`. It lets an alternative see the precedence of a token that another rule
//! holds, and it puts off a reduction until more has been read.

use std::cmp::Reverse;

use crate::ast::{Declaration, Document, Name};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Case, Grammar, Production, ProductionId, Rule, RuleId, RuleKind, Symbol};
use crate::lower::{MAX_PRODUCTIONS, lower};

use super::causes::{self, Cause};
use super::fix::{Fix, is_absent_option, last_token};
use super::forms::Forms;
use super::precedence::Trials;
use super::recogniser::{AtConflict, Recogniser, Sentence};
use crate::resolve::{Analysis, analyse_trial};
use crate::write_out::write_out_in_trial;

/// The budget for lookahead in the grammar that results.
const LOOKAHEAD_STEPS: usize = 100_000;
/// The most rules that are inlined for the sake of one operator.
const MAX_NESTED: usize = 16;

pub(super) struct Inlining {
    /// Written rules, and patterns, which have to be multiplied out by hand.
    pub rules: Vec<RuleId>,
    /// The grammar that results, to which the ids in `fix` belong.
    pub inlined: Box<Grammar>,
    /// The precedence that is needed as well.
    pub fix: Option<Fix>,
    /// A sentence that is lost, since precedence now applies where it did not.
    pub loss: Option<Sentence>,
}

/// The sets of rules whose inlining may let precedence settle the ambiguity of `cause`, the
/// likeliest first.
pub(super) fn candidates(
    grammar: &Grammar,
    analysis: &Analysis,
    cause: &Cause,
) -> Vec<Vec<RuleId>> {
    match cause.operand {
        Some(operand) => operator_rules(grammar, &Forms::new(grammar, analysis, operand), cause),
        None => Vec::from_iter(optional_operand(grammar, cause).map(|option| vec![option])),
    }
}

/// The option of `"return" [e]`, if `cause` is whether that ends before an operator. It has no
/// token, and so no precedence.
fn optional_operand(grammar: &Grammar, cause: &Cause) -> Option<RuleId> {
    let reduced = cause.productions();
    let rule = grammar.productions[reduced[0]].rule;
    let [present, absent] = grammar.rules[rule].productions[..] else { return None };
    let is_operand = matches!(grammar.productions[present].symbols[..], [Symbol::Rule(_)]);
    let is_at_end = reduced == [present] || reduced == [present, absent];
    (is_absent_option(grammar, absent) && is_operand && is_at_end).then_some(rule)
}

/// A set for each rule that stands for the operator in an alternative with no precedence, the one
/// with the most operators first. Every set also has the rules whose operators differ in rank,
/// since no single `%prec` would suit those.
fn operator_rules(grammar: &Grammar, forms: &Forms, cause: &Cause) -> Vec<Vec<RuleId>> {
    let (mut sets, mut mixed) = (Vec::new(), Vec::new());
    for id in cause.productions().into_iter().filter(|&id| grammar.precedence_of(id).is_none()) {
        let (symbols, is_mixed) = (&grammar.productions[id].symbols, forms.has_several_ranks(id));
        for (at, &symbol) in symbols.iter().enumerate() {
            // The `name` of `"let" name '=' e` is no operator.
            let is_infix = at == 1 && cause.operand.map(Symbol::Rule) == Some(symbols[0]);
            if let Symbol::Rule(rule) = symbol
                && cause.operand != Some(rule)
                && (is_infix || last_token(symbols).is_none())
                && let Some(set) = with_nested(grammar, rule, is_mixed)
            {
                if is_mixed {
                    add_new(&mut mixed, &set);
                }
                add_new(&mut sets, &[set]);
            }
        }
    }
    sets.sort_by_key(|set| Reverse(grammar.rules[set[0]].productions.len()));
    sets.iter_mut().for_each(|set| add_new(set, &mixed));
    sets
}

/// Returns `rule` and the rules that it lists, if together they only list operators. With
/// `allows_tails` an operator may go on with other rules, as in `'+' NL*`.
fn with_nested(grammar: &Grammar, rule: RuleId, allows_tails: bool) -> Option<Vec<RuleId>> {
    let is_token = |symbol: &Symbol| matches!(symbol, Symbol::Token(_));
    let (mut rules, mut at) = (vec![rule], 0);
    while let Some(&rule) = rules.get(at) {
        for &id in &grammar.rules[rule].productions {
            match grammar.productions[id].symbols[..] {
                [Symbol::Rule(inner)] if rules.len() < MAX_NESTED => add_new(&mut rules, &[inner]),
                [Symbol::Token(_), ..] if allows_tails => {}
                ref symbols @ [_, ..] if symbols.iter().all(is_token) => {}
                _ => return None,
            }
        }
        at += 1;
    }
    Some(rules)
}

fn add_new<T: Clone + PartialEq>(list: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}

/// Inlines `rules`, and returns the fix if that removes `cause` and brings no other in its place.
/// The grammar has `cause_count` causes now. `find_loss` searches for a sentence that the given
/// parser no longer accepts.
pub(super) fn attempt(
    document: &Document,
    grammar: &Grammar,
    cause: &Cause,
    cause_count: usize,
    rules: &[RuleId],
    find_loss: &dyn Fn(Recogniser) -> Option<Sentence>,
) -> Option<Inlining> {
    let is_option = optional_operand(grammar, cause).is_some();
    let is_for_precedence = cause.operand.is_some() || is_option;
    let (mut written, mut patterns) = (Vec::new(), Vec::new());
    for &rule in rules {
        match grammar.rules[rule].kind {
            RuleKind::Written => written.push(declared_name(grammar, rule)),
            RuleKind::Instance if is_for_precedence => {
                add_new(&mut written, &[declared_name(grammar, rule)]);
            }
            RuleKind::Helper if is_for_precedence => patterns.push(rule),
            _ => return None,
        }
    }
    let mut inlined =
        if written.is_empty() { grammar.clone() } else { declare(document, &written)? };
    for pattern in patterns {
        // Lowering the document again may have given the pattern another id.
        let known = &grammar.rules[pattern];
        let is_same = |rule: &Rule| rule.origin == known.origin && rule.name == known.name;
        inlined = multiply_out(&inlined, RuleId::new(inlined.rules.iter().position(is_same)?))?;
    }
    let analysis = analyse_trial(&inlined, &|_| true, LOOKAHEAD_STEPS).ok()?;
    let (mut suspects, reduced) = (Vec::new(), cause.productions());
    for id in grammar.production_ids() {
        let production = &grammar.productions[id];
        let is_used = |&rule: &RuleId| production.symbols.contains(&Symbol::Rule(rule));
        if reduced.contains(&id) || rules.iter().any(is_used) {
            suspects.push(production.origin);
        }
    }
    // The causes that still involve the alternatives of the old one.
    let mut remnants = causes::group(&inlined, &analysis);
    let total = remnants.len();
    remnants.retain(|cause| {
        cause.productions().iter().any(|&id| suspects.contains(&inlined.productions[id].origin))
    });
    let others = total - remnants.len();
    // Whether the operand is there at all becomes a cause of its own, with its own advice.
    remnants.retain(|remnant| !is_option || remnant.operand.is_some());
    let find_loss = &|grammar: &Grammar| {
        find_loss(Recogniser { grammar, analysis: &analysis, at_conflict: AtConflict::FollowAll })
    };
    let (fix, loss) = match &remnants[..] {
        _ if others >= cause_count => return None,
        [] => (None, find_loss(&inlined)),
        [remnant] if remnant.operand.is_some() && is_for_precedence => {
            let trials =
                Trials { grammar: &inlined, analysis: &analysis, cause: remnant, find_loss };
            let mut fix = trials.fixes().into_iter().next()?;
            let loss = fix.loss.take();
            (Some(fix), loss)
        }
        _ => return None,
    };
    Some(Inlining { rules: rules.to_vec(), inlined: Box::new(inlined), fix, loss })
}

/// The name by which `%inline` knows `rule`: that of a rule with parameters has no arguments.
pub(super) fn declared_name(grammar: &Grammar, rule: RuleId) -> &str {
    let name = &grammar.rules[rule].name;
    name.split_once('<').map_or(name, |(name, _)| name)
}

/// The grammar that results from an `%inline` of `names`, unless that is an error.
fn declare(document: &Document, names: &[&str]) -> Option<Grammar> {
    let mut document = document.clone();
    let name = |&text: &&str| Name { text: text.to_owned(), origin: document.origin };
    let names = names.iter().map(name).collect();
    document.declarations.push(Declaration::Inline(names));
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
            let mut copy = Production { symbols, ..user.clone() };
            if let Some(Case { is_optional, .. }) = &mut copy.case {
                let (length, flag) =
                    (grammar.productions[body].symbols.len(), is_optional[position]);
                is_optional.splice(position..=position, std::iter::repeat_n(flag, length));
            }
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
