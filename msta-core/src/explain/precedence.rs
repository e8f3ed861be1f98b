//! Tries out precedence lines. They change no state, so only the contests have to be decided again.

use crate::ast::Associativity;
use crate::grammar::{Grammar, Symbol, TokenId};

use super::causes::Cause;
use super::fix::{Fix, Line, Place, can_be_marked};
use super::usual;
use crate::resolve::{Analysis, Choice, apply_precedence};

/// A fix that needs more `%prec` than this is not offered.
const MAX_MARKS: usize = 3;

/// For operators, their usual levels, or else a line for each way to group them. For any other
/// cause, a line that makes the shift win. Without `may_mark`, no fix has a `%prec`.
pub(super) fn fixes(
    grammar: &Grammar,
    analysis: &Analysis,
    cause: &Cause,
    may_mark: bool,
) -> Vec<Fix> {
    let Some((plain, compared)) = needs(grammar, cause, may_mark) else { return Vec::new() };
    let works = |fix: &Fix| settles(&fix.applied(grammar), analysis, cause);
    let mut other = plain.clone();
    let mut fixes = match other.lines.first_mut() {
        Some(line) if cause.operand.is_some() => {
            if let Some(mut usual) = usual::fix(grammar, cause, &compared, &plain) {
                if may_mark {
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

/// One `%right` line with all that lacks a precedence in the conflicts of `cause`, if anything
/// does. Also returns the tokens whose levels those conflicts compare.
fn needs(grammar: &Grammar, cause: &Cause, may_mark: bool) -> Option<(Fix, Vec<TokenId>)> {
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
        } else if may_mark && can_be_marked(grammar, id) && marks.len() < MAX_MARKS {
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
