//! Words what was found about a cause as one diagnostic.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleKind, Symbol, TokenId};

use super::advice;
use super::causes::Cause;
use super::example::{Example, Reading, ancestors};
use super::inquiry::{Finding, Verdict};
use super::render::{self, shorten};
use crate::resolve::{Choice, reductions};

/// The most tokens that a note lists.
const LISTED: usize = 10;

/// One side of a conflict.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub choice: Choice,
    /// The production that the choice ends or goes on with.
    pub production: ProductionId,
    /// The alternative that holds it. A pattern's own origin may be another use of that pattern.
    pub alternative: ProductionId,
}

pub(super) fn diagnostic(grammar: &Grammar, cause: &Cause, finding: &Finding) -> Diagnostic {
    let sides = sides(grammar, finding);
    let blamed = blamed(grammar, finding);
    let origin = grammar.productions[blamed].origin;
    let mut error = Diagnostic::error(origin, headline(grammar, finding));
    if let Some(example) = &finding.example {
        error.details = render::lines(grammar, example);
    }
    if let [one, other] = sides[..] {
        let place = if finding.example.is_some() { "at •" } else { "here" };
        let (one, other) = (deed(grammar, one), deed(grammar, other));
        error = error.note(format!("{place} the parser can {one} or {other}"));
    }
    for side in &sides {
        let other = grammar.productions[side.alternative].origin;
        let is_operator = cause.operand.is_some() && cause.productions().contains(&side.production);
        if other != origin && !is_operator && is_written(grammar, side.alternative) {
            let rival = match kind(grammar, blamed) {
                RuleKind::Action => "an action in mid-rule".to_owned(),
                _ => quote(grammar, blamed),
            };
            let place = place(grammar, finding.member.contest.token);
            error =
                error.label(other, format!("this alternative is in conflict with {rival} {place}"));
        }
    }
    if sides.iter().any(|side| kind(grammar, side.production) == RuleKind::Action) {
        error = error.note(
            "`{…}` is an action in mid-rule: to run it, the parser must already know which \
             alternative it is in, which an action at the end does not need",
        );
    }
    if cause.count() > 1 {
        error = error.note(extent(grammar, cause));
    }
    advice::add(error, grammar, cause, finding, &sides)
}

/// The alternative of the first reduction.
pub(super) fn blamed(grammar: &Grammar, finding: &Finding) -> ProductionId {
    let sides = sides(grammar, finding);
    sides[usize::from(sides[0].choice == Choice::Shift)].alternative
}

pub(super) fn headline(grammar: &Grammar, finding: &Finding) -> String {
    let first = match &finding.example {
        Some(example) => example.readings[0].choice,
        None => finding.member.pair()[0],
    };
    let kind = if first == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
    let verdict = if matches!(finding.verdict, Verdict::Ambiguous { .. }) {
        "ambiguous grammar: "
    } else {
        ""
    };
    format!("{verdict}{kind} conflict {}", place(grammar, finding.member.contest.token))
}

pub(super) fn place(grammar: &Grammar, token: TokenId) -> String {
    match token {
        TokenId::END => "at the end of the input".to_owned(),
        _ => format!("on {}", grammar.tokens[token].name),
    }
}

/// Without an example, only the reductions are known.
fn sides(grammar: &Grammar, finding: &Finding) -> Vec<Side> {
    if let Some(Example { readings: [one, other], .. }) = &finding.example {
        return vec![side(grammar, one), side(grammar, other)];
    }
    let mut sides = Vec::new();
    for production in reductions(&finding.member.pair()) {
        sides.push(Side {
            choice: Choice::Reduce(production),
            production,
            alternative: production,
        });
    }
    sides
}

fn side(grammar: &Grammar, reading: &Reading) -> Side {
    let (tree, choice, dot) = (reading.tree(grammar), reading.choice, reading.dot);
    let path = ancestors(&tree, dot);
    // A shift goes on with what was begun before the dot, if anything was.
    let begun = path.iter().position(|&(node, _)| tree[node].start < dot);
    let path = &path[begun.filter(|_| choice == Choice::Shift).unwrap_or(0)..];
    let production = path[0].1;
    let written = path.iter().find(|&&(_, id)| kind(grammar, id) != RuleKind::Helper);
    let alternative = written.map_or(production, |&(_, id)| id);
    Side {
        choice,
        production: if choice == Choice::Shift { alternative } else { production },
        alternative,
    }
}

fn kind(grammar: &Grammar, production: ProductionId) -> RuleKind {
    grammar.rules[grammar.productions[production].rule].kind
}

fn is_written(grammar: &Grammar, production: ProductionId) -> bool {
    kind(grammar, production) != RuleKind::Accept
}

fn deed(grammar: &Grammar, side: Side) -> String {
    let production = &grammar.productions[side.production];
    let quoted = quote(grammar, side.production);
    match (side.choice, kind(grammar, side.production)) {
        (_, RuleKind::Accept) => "accept the input (shift)".to_owned(),
        (Choice::Shift, _) => format!("read on in {quoted} (shift)"),
        (_, RuleKind::Action) => format!("run {quoted} (reduce)"),
        (_, RuleKind::Helper) if production.symbols.is_empty() => {
            format!("take {quoted} as empty (reduce)")
        }
        _ => format!("finish {quoted} (reduce)"),
    }
}

/// An alternative as `rule : symbols`, or the pattern that a helper's production belongs to.
pub(super) fn quote(grammar: &Grammar, id: ProductionId) -> String {
    const WIDTH: usize = 100;
    let rule = grammar.productions[id].rule;
    match grammar.rules[rule].kind {
        RuleKind::Helper | RuleKind::Action => {
            format!("`{}`", render::name(grammar, Symbol::Rule(rule)))
        }
        _ => format!("`{}`", shorten(&grammar.spell_production(id), WIDTH)),
    }
}

/// Tells of the conflicts of `cause` that are not shown.
fn extent(grammar: &Grammar, cause: &Cause) -> String {
    let tokens = cause.tokens();
    let mut names = render::names(grammar, &tokens[..tokens.len().min(LISTED)]);
    if tokens.len() > LISTED {
        names += &format!(" and {}", counted(tokens.len() - LISTED, "other token"));
    }
    format!("{} conflicts have this cause, on {names}", cause.count())
}

/// Counts the causes that are not shown, if there are any.
pub(super) fn note_unshown(error: &mut Diagnostic, unshown: &[Cause]) {
    if !unshown.is_empty() {
        let conflicts = counted(unshown.iter().map(Cause::count).sum(), "more conflict");
        let causes = counted(unshown.len(), "other cause");
        error.notes.push(format!("not shown: {conflicts}, with {causes}"));
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
