//! Tries out precedence lines. They change no state, so only the contests have to be decided again.

use crate::ast::Associativity;
use crate::grammar::{Grammar, Symbol, TokenId};

use super::causes::Cause;
use super::fix::{Fix, Line, Place, can_be_marked};
use super::usual;
use crate::resolve::{Analysis, Choice, apply_precedence};

/// A fix that needs more `%prec` than this is not offered.
const MAX_PREC_MARKS: usize = 3;

/// What a fix may ask the user to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Means {
    Lines,
    LinesAndPrec,
}

/// Returns the fixes that remove the conflicts of `cause`.
///
/// Operators get their usual levels if those work, and otherwise one fix for `%left` and one for
/// `%right`. Any other cause gets a line that makes the shift win.
pub(super) fn fixes(
    grammar: &Grammar,
    analysis: &Analysis,
    cause: &Cause,
    means: Means,
) -> Vec<Fix> {
    let Some((plain, compared)) = plainest_fix(grammar, cause, means) else { return Vec::new() };
    let works = |fix: &Fix| settles(&fix.applied(grammar), analysis, cause);
    let mut other = plain.clone();
    let mut fixes = match other.lines.first_mut() {
        Some(line) if cause.operand.is_some() => {
            if let Some(mut usual) = usual::fix(grammar, cause, &compared, &plain) {
                if means == Means::LinesAndPrec {
                    usual::mark_signs(grammar, cause, &mut usual);
                }
                if works(&usual) {
                    return vec![usual];
                }
            }
            line.associativity = Associativity::Left;
            vec![other, plain]
        }
        Some(line) if line.place == Place::Last => {
            if works(&plain) {
                return vec![plain];
            }
            line.place = Place::First;
            vec![other]
        }
        _ => vec![plain],
    };
    fixes.retain(works);
    fixes
}

/// Returns the plainest fix: one `%right` line with every token in the conflicts of `cause` that
/// lacks a precedence, and a `%prec` for each production that has no token. Also returns the tokens
/// whose levels those conflicts compare.
fn plainest_fix(grammar: &Grammar, cause: &Cause, means: Means) -> Option<(Fix, Vec<TokenId>)> {
    if cause.members.iter().any(|member| member.conflict.shift_reduce == 0) {
        return None;
    }
    let (mut compared, mut marks) = (Vec::new(), Vec::new());
    let mut compare = |token: TokenId| {
        if !compared.contains(&token) {
            compared.push(token);
        }
    };
    for id in cause.productions() {
        let production = &grammar.productions[id];
        if let Some(token) = production.precedence.or(last_token(&production.symbols)) {
            compare(token);
        } else if means == Means::LinesAndPrec
            && can_be_marked(grammar, id)
            && marks.len() < MAX_PREC_MARKS
        {
            let member = cause.members.iter().find(|member| member.reduced() == id)?;
            marks.push((id, member.contest.token));
        } else {
            return None;
        }
    }
    for token in cause.tokens() {
        compare(token);
    }
    let mut tokens = compared.clone();
    tokens.retain(|&token| grammar.tokens[token].precedence.is_none());
    let has_others = grammar.tokens.iter().any(|token| token.precedence.is_some());
    let mut place = if has_others { Place::Last } else { Place::Alone };
    if tokens.is_empty() && marks.is_empty() {
        place = Place::Instead;
        for (index, token) in grammar.tokens.iter().enumerate() {
            if token.precedence == grammar.tokens[compared[0]].precedence {
                tokens.push(TokenId::new(index));
            }
        }
    }
    if tokens.contains(&TokenId::END) || tokens.contains(&TokenId::ERROR) {
        return None;
    }
    let mut fix = Fix { lines: Vec::new(), marks, is_usual: false };
    if !tokens.is_empty() {
        fix.lines.push(Line { associativity: Associativity::Right, tokens, place });
    }
    Some((fix, compared))
}

fn last_token(symbols: &[Symbol]) -> Option<TokenId> {
    for symbol in symbols.iter().rev() {
        if let Symbol::Token(token) = *symbol {
            return Some(token);
        }
    }
    None
}

/// Returns true if the precedence of `trial` decides every conflict of `cause`, and changes no
/// contest that was decided before. Except among operators, the shift has to win.
fn settles(trial: &Grammar, analysis: &Analysis, cause: &Cause) -> bool {
    let is_settled = cause.members.iter().all(|member| {
        match apply_precedence(trial, member.contest.token, &member.contest.contenders)[..] {
            [winner] => cause.operand.is_some() || winner == Choice::Shift,
            _ => false,
        }
    });
    let mut decided = analysis.contests.iter().filter(|contest| contest.conflict.is_none());
    is_settled
        && decided.all(|contest| {
            apply_precedence(trial, contest.token, &contest.contenders) == contest.survivors
        })
}
