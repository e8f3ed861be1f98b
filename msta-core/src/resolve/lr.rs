//! Asks the questions that `%lr` splits states on: first about one token, then about the strings
//! on which deeper lookahead still ties.

use crate::ast::Lookahead;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

use super::analysis::{Analysis, Contest, reductions};
use super::contests;
use super::deep::{Aim, DeepSearcher};
use super::depth::{allowed_lookahead, first_reduced, too_much_lookahead};
use super::scope::Scope;
use super::split::{self, Agreement, MAX_CONTENDERS, Question};

/// The most tied strings that are traced.
const MAX_QUESTIONS: usize = 50_000;

/// Splits states on the next token. Returns whether some contest may look deeper.
pub(super) fn split_on_tokens(
    grammar: &Grammar,
    analysis: &mut Analysis,
    scope: &Scope,
) -> Result<bool, Diagnostic> {
    let mut questions = Vec::new();
    for contest in &analysis.contests {
        if contest.contenders.len() > MAX_CONTENDERS {
            let message = format!(
                "`%lr` tells {MAX_CONTENDERS} alternatives apart at the most, and more end like \
                 this one"
            );
            return Err(Diagnostic::error(first_reduced(grammar, &contest.contenders), message));
        }
        if (scope.includes)(contest) {
            questions.push(first_question(grammar, contest));
        }
    }
    answer(grammar, analysis, &questions, scope)?;
    Ok(questions.iter().any(|question| question.agreement == Agreement::Eliminations))
}

/// Splits states on the strings that deeper lookahead ties on. At a limit nothing is changed.
pub(super) fn split_on_strings(
    grammar: &Grammar,
    analysis: &mut Analysis,
    scope: &Scope,
) -> Result<(), Diagnostic> {
    let mut searcher = DeepSearcher::new(grammar, &analysis.automaton, &analysis.lookaheads);
    searcher.set_budget(scope.steps);
    let mut questions = Vec::new();
    for contest in &analysis.contests {
        let Contest { state, token, ref survivors, .. } = *contest;
        if survivors.len() > 1
            && (scope.includes)(contest)
            && let Lookahead::Tokens(depth) = allowed_lookahead(grammar, token, survivors)
        {
            let search = searcher.search(state, token, survivors, depth as usize, Aim::EveryTie);
            for (string, contenders) in search.ties {
                questions.push(Question { state, string, contenders, agreement: Agreement::First });
            }
            if questions.len() > MAX_QUESTIONS
                || search.conflict.is_some_and(|conflict| conflict.gave_up)
            {
                return Err(too_much_lookahead(grammar, survivors));
            }
        }
    }
    answer(grammar, analysis, &questions, scope)
}

/// The question about the token of `contest` alone.
fn first_question(grammar: &Grammar, contest: &Contest) -> Question {
    let agreement = if reductions(&contest.contenders)
        .any(|id| grammar.productions[id].guard.is_some())
    {
        Agreement::Survivors
    } else if allowed_lookahead(grammar, contest.token, &contest.contenders) > Lookahead::Tokens(1)
    {
        Agreement::Eliminations
    } else {
        Agreement::Winner
    };
    Question {
        state: contest.state,
        string: vec![contest.token],
        contenders: contest.contenders.clone(),
        agreement,
    }
}

/// Splits the states that `questions` need split, and finds the contests of the new automaton.
fn answer(
    grammar: &Grammar,
    analysis: &mut Analysis,
    questions: &[Question],
    scope: &Scope,
) -> Result<(), Diagnostic> {
    let Analysis { automaton, lookaheads, .. } = analysis;
    if let Some(automaton) =
        split::split(grammar, automaton, lookaheads, questions, scope.splitting)?
    {
        *analysis = contests::find(grammar, automaton);
    }
    Ok(())
}
