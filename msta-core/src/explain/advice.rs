//! Puts into words the fixes that were found to work, and what each will mean.

use crate::ast::{Associativity, Lookahead};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, RuleKind, Symbol, TokenId};

use super::causes::{Cause, Member};
use super::diagnosis::{Finding, Verdict};
use super::fix::{Fix, Line, Place, Purpose, is_absent_option};
use super::inlining::{Inlining, declared_name};
use super::sides::Side;
use super::wording::{caveat, counted, name, names, quote};
use crate::resolve::{Choice, allowed_lookahead, has_more_after};

/// Adds to `error` the notes and helps for the verdict of `finding`.
pub(super) fn add(
    mut error: Diagnostic,
    grammar: &Grammar,
    cause: &Cause,
    finding: &Finding,
    sides: &[Side],
) -> Diagnostic {
    match &finding.verdict {
        Verdict::Ambiguous { inlining: Some(inlining), .. } => {
            hidden_operator(error, grammar, inlining)
        }
        Verdict::Ambiguous { fixes, .. } if fixes.is_empty() => {
            error = error.help(
                "no lookahead can decide this: change the rules so that only one reading is left",
            );
            guard(error, grammar, cause)
        }
        Verdict::Ambiguous { fixes, .. } => {
            for fix in fixes {
                let purpose = match fix.purpose {
                    Purpose::Shift => {
                        purpose_of_shift(grammar, finding.member.contest.token, sides)
                    }
                    Purpose::Reduce => "always take the reduce reading".to_owned(),
                    _ => purpose_of_levels(grammar, fix),
                };
                let caveat = caveat(grammar, fix.loss.as_ref());
                error = error.help(format!("to {purpose}, {}{caveat}", instruction(grammar, fix)));
            }
            let Fix { lines, purpose, loss, .. } = &fixes[0];
            let has_levels =
                *purpose != Purpose::Group || lines.iter().any(|line| line.tokens.len() > 1);
            if cause.operand.is_some() && has_levels {
                error = error.note(
                    "tokens on one precedence line bind equally, and those on a later line bind \
                     tighter",
                );
            }
            if loss.is_some() && cause.operand.is_none() {
                error = error.help(
                    "or, to keep every input, change the rules so that only one reading is left",
                );
            }
            error
        }
        &Verdict::NeedsLr { depth } if !grammar.settings.lr => {
            needs_lr(error, grammar, cause, depth)
        }
        Verdict::NeedsLookahead { depth } | Verdict::NeedsLr { depth } => {
            let deepen = lookahead(grammar, cause, &depth.to_string());
            error.help(format!("to decide by the next {depth} tokens, {deepen}"))
        }
        Verdict::Inlinable(Inlining { rules, loss, .. }) => {
            let (name, caveat) = (&grammar.rules[rules[0]].name, caveat(grammar, loss.as_ref()));
            error.help(format!(
                "to put off the choice until more is read, declare `%inline {name}`{caveat}"
            ))
        }
        Verdict::Open { tie } => open(error, grammar, cause, tie),
    }
}

/// The advice for `e : e op e`, where the rule `op` keeps the alternative from having a precedence,
/// and for `"return" [e]`, where the option does.
fn hidden_operator(error: Diagnostic, grammar: &Grammar, inlining: &Inlining) -> Diagnostic {
    let (mut written, mut steps, mut hiders) = (Vec::new(), Vec::new(), Vec::new());
    let mut optional = None;
    for &rule in &inlining.rules {
        let name = name(grammar, Symbol::Rule(rule));
        hiders.push(format!("`{name}`"));
        if grammar.rules[rule].kind != RuleKind::Helper {
            let declared = declared_name(grammar, rule);
            written.extend((!written.contains(&declared)).then_some(declared));
        } else if grammar.rules[rule].productions.iter().any(|&id| is_absent_option(grammar, id)) {
            let present = &grammar.productions[grammar.rules[rule].productions[0]];
            let operand = grammar.spell(&present.symbols);
            steps.push(format!("write the alternative once with `{operand}` and once without"));
            optional = Some(name);
        } else {
            steps.push(format!("write the alternative once for each choice in `{name}`"));
        }
    }
    if !written.is_empty() {
        steps.insert(0, format!("declare `%inline {}`", written.join(" ")));
    }
    let mut help = steps.join(" and ");
    if let Some(fix) = &inlining.fix {
        let purpose = purpose_of_levels(&inlining.inlined, fix);
        help += &format!("; then, to {purpose}, {}", instruction(&inlining.inlined, fix));
    }
    help += &caveat(grammar, inlining.loss.as_ref());
    let reason = "an alternative takes it only from a token of its own";
    let note = match (optional, &hiders[..]) {
        (Some(name), _) => format!("`{name}` ends like a rule with no precedence: {reason}"),
        (_, [only]) => format!("{only} hides the precedence of its tokens: {reason}"),
        _ => format!("{} hide the precedence of their tokens: {reason}", hiders.join(" and ")),
    };
    error.note(note).help(help)
}

/// Says how operators will group with `fix`.
fn purpose_of_levels(grammar: &Grammar, fix: &Fix) -> String {
    const USUAL: &str = "get the usual precedence (a guess from the spelling)";
    match (fix.purpose, fix.lines.first()) {
        (_, None) => "give the alternative a precedence".to_owned(),
        (Purpose::Usual, _) => USUAL.to_owned(),
        (Purpose::UsualButLoosest(token), _) => {
            format!("{USUAL} with {} loosest", grammar.tokens[token].name)
        }
        (_, Some(line)) => {
            let (side, reading) = match line.associativity {
                Associativity::Left => ("left", "reduce"),
                _ => ("right", "shift"),
            };
            let subject = match line.tokens[..] {
                [only] if fix.names.is_empty() => &grammar.tokens[only].name,
                _ => "these",
            };
            match line.place {
                Place::Last => format!("let {subject} bind tightest and group from the {side}"),
                Place::After(_) | Place::Before(_) => format!("group {subject} from the {side}"),
                _ => format!("group from the {side} (the {reading} reading)"),
            }
        }
    }
}

/// Says what letting the shift win achieves. For a dangling `else`, where the longer alternative
/// extends the shorter, that is "give `else` to the nearest `if`".
fn purpose_of_shift(grammar: &Grammar, token: TokenId, sides: &[Side]) -> String {
    let symbols = |side: usize| &grammar.productions[sides[side].alternative].symbols;
    let (longer, shorter) = (symbols(0), symbols(1));
    match shorter[..] {
        [opener @ Symbol::Token(first), .., Symbol::Rule(_)]
            if longer.starts_with(shorter) && first != token =>
        {
            format!("give {} to the nearest {}", grammar.tokens[token].name, grammar.name(opener))
        }
        _ => "always take the shift reading".to_owned(),
    }
}

/// Says how to declare `lines`, which all go in one place.
fn declaration(grammar: &Grammar, lines: &[Line]) -> String {
    let name = |token: TokenId| &grammar.tokens[token].name;
    let (mut tokens, mut declarations) = (String::new(), Vec::new());
    for line in lines {
        let directive = if line.associativity == Associativity::Left { "%left" } else { "%right" };
        tokens = names(grammar, &line.tokens);
        declarations.push(format!("`{directive} {tokens}`"));
    }
    let all = declarations.join(", then ");
    match lines[0].place {
        Place::Alone => format!("declare {all}"),
        Place::First => format!("declare {all} before the other precedence lines"),
        Place::Last => format!("declare {all} after the other precedence lines"),
        Place::Instead => format!("replace the `%precedence` line by {all}"),
        Place::Before(token) => format!("declare {all} just before the line of {}", name(token)),
        Place::After(token) => format!("declare {all} just after the line of {}", name(token)),
        Place::Beside(token) => format!("add `{tokens}` to the line of {}", name(token)),
    }
}

/// Says what to write for `fix`: its precedence lines, and then each `%prec`.
fn instruction(grammar: &Grammar, fix: &Fix) -> String {
    // The names that the fix makes up are tokens only once it is applied.
    let grammar = &fix.applied(grammar);
    let mut parts = Vec::new();
    let is_together = |one: &Line, next: &Line| one.place == next.place;
    for lines in fix.lines.chunk_by(is_together) {
        parts.push(declaration(grammar, lines));
    }
    for &(id, token) in &fix.marks {
        let (quoted, token) = (quote(grammar, id), &grammar.tokens[token].name);
        parts.push(if is_absent_option(grammar, id) {
            let present = grammar.rules[grammar.productions[id].rule].productions[0];
            let present = grammar.spell(&grammar.productions[present].symbols);
            format!("make {quoted} a rule with the alternatives `{present} | %empty %prec {token}`")
        } else {
            format!("end {quoted} in `%prec {token}`")
        });
    }
    parts.join(" and ")
}

/// Offers `%lr`, and with it `%la depth` if the grammar does not allow that much yet.
fn needs_lr(mut error: Diagnostic, grammar: &Grammar, cause: &Cause, depth: u32) -> Diagnostic {
    let is_deeper = cause.members.iter().any(|member| {
        allowed_lookahead(grammar, member.contest.token, &member.contest.unguarded())
            < Lookahead::Tokens(depth)
    });
    let deepen = lookahead(grammar, cause, &depth.to_string());

    error = error.note(
        "what came earlier tells the two apart, but by default the parser does not keep track of \
         it",
    );
    error.help(match is_deeper {
        true => {
            let deepen = deepen.trim_start_matches("declare ");
            format!(
                "to decide by what came earlier and the next {depth} tokens, declare `%lr` and \
                 {deepen}"
            )
        }
        false => "to decide by what came earlier, declare `%lr`".to_owned(),
    })
}

/// How to allow more lookahead. An alternative's own `%la` overrides the grammar's.
fn lookahead(grammar: &Grammar, cause: &Cause, depth: &str) -> String {
    let has_own = |&id: &ProductionId| grammar.productions[id].lookahead.is_some();
    match cause.productions().into_iter().find(has_own) {
        Some(id) => {
            format!("give {} `%la {depth}` in place of the `%la` that it has", quote(grammar, id))
        }
        None if grammar.settings.lookahead > Lookahead::default() => {
            format!("raise the lookahead to `%la {depth}`")
        }
        None => format!("declare `%la {depth}`"),
    }
}

/// The advice when nothing that was tried removes the conflicts.
fn open(mut error: Diagnostic, grammar: &Grammar, cause: &Cause, tie: &[TokenId]) -> Diagnostic {
    error = error.note(match tie.len() {
        1 => "no ambiguity was found, and no depth of lookahead that decides".to_owned(),
        length => format!(
            "no ambiguity was found, but {} of lookahead do not decide, since both can go on \
             with: {}",
            counted(length, "token"),
            names(grammar, tie)
        ),
    });
    let is_about_end =
        |member: &Member| member.contest.token == TokenId::END && member.pair()[0] == Choice::Shift;
    if cause.members.iter().all(is_about_end) {
        let help = "`$end` takes no input, so both readings fit: leave it out where the rule can \
                    end without it";
        return guard(error.help(help), grammar, cause);
    }
    if cause.tokens().into_iter().all(has_more_after) {
        let unbound = lookahead(grammar, cause, "*");
        error = error.help(format!("to look as far ahead as each input needs, {unbound}"));
    }
    guard(error, grammar, cause)
}

/// Offers `%if`, if one production is in every conflict of `cause` and has a single rival in each.
/// A guard takes its reduction out of the conflict, which then leaves no tie.
fn guard(error: Diagnostic, grammar: &Grammar, cause: &Cause) -> Diagnostic {
    let can_be_guarded = |&id: &ProductionId| {
        let is_rival =
            |choices: Vec<Choice>| choices.len() == 2 && choices.contains(&Choice::Reduce(id));
        matches!(
            grammar.rules[grammar.productions[id].rule].kind,
            RuleKind::Written | RuleKind::Instance
        ) && cause.members.iter().all(|member| is_rival(member.contest.unguarded()))
    };
    match cause.productions().into_iter().find(can_be_guarded) {
        Some(id) => {
            let or = if error.helps.is_empty() { "" } else { "or, " };
            error.help(format!(
                "{or}to decide in your own code, end {} in `%if {{ … }}`: it is reduced when the \
                 guard is true",
                quote(grammar, id)
            ))
        }
        None => error,
    }
}
