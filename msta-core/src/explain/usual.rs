//! Guesses the precedence of well-known operators from how they are spelled.

use crate::ast::Associativity::{self, Left, Right};
use crate::grammar::{Grammar, Symbol, TokenId};

use super::causes::Cause;
use super::fix::{Fix, Line, Place, can_be_marked};

/// The levels of C and its kin, loosest first. The last is for operators that are not known.
const LEVELS: [(Associativity, &str); 21] = [
    (Left, "; semicolon"),
    (Left, ", comma"),
    (Right, "then else do return =>"),
    (Right, "= := += -= *= /= %= &= |= ^= <<= >>= assign"),
    (Right, "? : question colon"),
    (Left, "|| or"),
    (Left, "xor"),
    (Left, "&& and"),
    (Right, "not"),
    (Left, "|"),
    (Left, "^"),
    (Left, "&"),
    (Left, "== != <> ~= === !== eq ne neq"),
    (Left, "< > <= >= lt gt le ge"),
    (Left, "<< >> >>> shl shr"),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % // times star mul mult slash div divide mod percent"),
    (Right, "** pow power"),
    (Right, "! ~ )"),
    (Left, "( [ . ++ -- lparen lbracket dot"),
    (Left, ""),
];
const UNKNOWN: usize = LEVELS.len() - 1;

/// A token in the conflicts, with its index in [`LEVELS`].
#[derive(Clone, Copy)]
struct Operator {
    token: TokenId,
    rank: usize,
    /// Its level in the grammar, if it has one.
    declared: Option<u32>,
}

/// Spreads the one line of `plain` over the usual levels. `tokens` are all that the conflicts of
/// `cause` compare. Returns `None` if their spelling says no more than `plain` does.
pub(super) fn fix(
    grammar: &Grammar,
    cause: &Cause,
    tokens: &[TokenId],
    plain: &Fix,
) -> Option<Fix> {
    let infixes = cause.tokens();
    let mut operators = Vec::new();
    for &token in tokens {
        let rank = rank(grammar, token, tokens, &infixes);
        let declared = grammar.tokens[token].precedence.map(|precedence| precedence.level);
        operators.push(Operator { token, rank, declared });
    }
    let new = operators.iter().find(|each| each.rank != UNKNOWN && each.declared.is_none())?;
    operators
        .iter()
        .find(|each| each.rank != UNKNOWN && (each.rank != new.rank || each.declared.is_some()))?;
    let mut fix = Fix { lines: Vec::new(), marks: plain.marks.clone(), is_usual: true };
    for (rank, &(associativity, _)) in LEVELS.iter().enumerate() {
        let mut tokens = Vec::new();
        for operator in &operators {
            if operator.rank == rank && operator.declared.is_none() {
                tokens.push(operator.token);
            }
        }
        if !tokens.is_empty() {
            let place = place(rank, &operators).unwrap_or(plain.lines[0].place);
            fix.lines.push(Line { associativity, tokens, place });
        }
    }
    // An operation without a token, such as an application, binds tightest.
    for (_, token) in &mut fix.marks {
        *token = fix.lines[fix.lines.len() - 1].tokens[0];
    }
    Some(fix)
}

/// Gives each prefix operator such as `-` the precedence of `*`, with a `%prec`. With the level of
/// its own token, `a / -b * c` would be `a / -(b * c)`.
pub(super) fn mark_signs(grammar: &Grammar, cause: &Cause, fix: &mut Fix) {
    let is_product = |token: &TokenId| listed_rank(grammar, *token) == rank_of("*");
    let Some(product) = cause.tokens().into_iter().find(is_product) else { return };
    for id in cause.productions() {
        let production = &grammar.productions[id];
        if let [Symbol::Token(sign), Symbol::Rule(_)] = production.symbols[..]
            && [rank_of("-"), rank_of("&")].contains(&listed_rank(grammar, sign))
            && production.prec_origin.is_none()
            && can_be_marked(grammar, id)
        {
            fix.marks.push((id, product));
        }
    }
}

fn rank_of(spelling: &str) -> usize {
    for (rank, (_, spellings)) in LEVELS.iter().enumerate() {
        if spellings.split(' ').any(|each| each.eq_ignore_ascii_case(spelling)) {
            return rank;
        }
    }
    UNKNOWN
}

/// The token as a syntax error shows it, without quotes.
fn spelling(grammar: &Grammar, token: TokenId) -> &str {
    grammar.tokens[token].shown.trim_matches(['\'', '"'])
}

/// The index of the token in [`LEVELS`], found by its alias or else by its name.
fn listed_rank(grammar: &Grammar, token: TokenId) -> usize {
    match rank_of(spelling(grammar, token)) {
        UNKNOWN => rank_of(&grammar.tokens[token].name),
        rank => rank,
    }
}

/// Like [`listed_rank`], but allows for spellings with two meanings. For example, `^` is a power
/// unless the `others` include `**` or bitwise operators. `infixes` are the tokens that follow an
/// operand.
fn rank(grammar: &Grammar, token: TokenId, others: &[TokenId], infixes: &[TokenId]) -> usize {
    let follows_operand = infixes.contains(&token);
    let has = |wanted: &str| others.iter().any(|&other| spelling(grammar, other) == wanted);
    match spelling(grammar, token) {
        "^" if !has("**") && !has("&") && !has("|") => rank_of("**"),
        "=" if follows_operand && !has("==") => rank_of("=="),
        "!" | "~" | ")" if follows_operand => UNKNOWN,
        _ => listed_rank(grammar, token),
    }
}

/// Where a line of this `rank` goes, next to the well-known operators that have a line already.
fn place(rank: usize, operators: &[Operator]) -> Option<Place> {
    let (mut looser, mut tighter) = (None::<Operator>, None::<Operator>);
    for &other in operators {
        if other.declared.is_none() || other.rank == UNKNOWN || rank == UNKNOWN {
            continue;
        }
        if other.rank == rank {
            return Some(Place::Beside(other.token));
        } else if other.rank < rank && looser.is_none_or(|known| known.declared < other.declared) {
            looser = Some(other);
        } else if other.rank > rank && tighter.is_none_or(|known| known.declared > other.declared) {
            tighter = Some(other);
        }
    }
    match looser {
        Some(looser) => Some(Place::After(looser.token)),
        None => Some(Place::Before(tighter?.token)),
    }
}
