//! What can be wrong with a pattern, and the message for each fault.

use regex_syntax::hir::{self, Look};
use regex_syntax::{Error, ast};

use super::limits::Limit;
use super::pattern::{Pattern, Spelling};
use crate::alphabet::Unit;
use crate::diagnostic::Diagnostic;

const USE_BYTES: &str = "to match bytes that are not UTF-8, declare `%input bytes`";
const USE_ACTION: &str =
    "an action can look at what follows with `yy.rest()`, and take more with `yy.advance(bytes)`";

#[derive(Clone)]
pub enum Fault {
    Syntax(Box<Error>),
    NotText,
    Assertion(Look),
    Lazy,
    MatchesEmpty,
    MatchesNothing,
    /// The patterns that win in its place, each with a shortest text on which it does.
    Shadowed(Vec<(usize, Vec<u32>)>),
    TooLarge(Limit),
    /// No single pattern is the cause.
    TooMuchInAll(Limit),
}

impl Fault {
    pub const RIVALS_SHOWN: usize = 3;
}

/// `faults[i]` is the fault of `patterns[i]`.
pub fn report(patterns: &[Pattern], faults: &[Option<Fault>], unit: Unit) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (pattern, fault) in patterns.iter().zip(faults) {
        diagnostics.extend(fault.as_ref().map(|fault| explain(pattern, fault, patterns, unit)));
    }
    diagnostics
}

pub fn explain(pattern: &Pattern, fault: &Fault, patterns: &[Pattern], unit: Unit) -> Diagnostic {
    let says = |predicate: &str| error(pattern, predicate);
    match fault {
        Fault::Syntax(error) => syntax(pattern, error),
        Fault::NotText => says("is not valid UTF-8, but the input is text").help(USE_BYTES),
        Fault::Assertion(look) => assertion(pattern, *look),
        Fault::Lazy => says("has a lazy quantifier")
            .note(
                "the longest match always wins, so `*?`, `+?` and `??` would be \
                 greedy all the same",
            )
            .help(concat!(
                r#"say what the repeated part cannot hold: `"[^"]*"` for `".*?"`, "#,
                r"or `/\*([^*]|\*+[^*/])*\*+/` for `/\*.*?\*/`",
            )),
        Fault::MatchesEmpty => says("matches the empty string")
            .note("a token of no length would be found again and again at the same place")
            .help(
                "make it take at least one character, as with `+` for `*`; \
                 a rule can make a token optional with `?`",
            ),
        Fault::MatchesNothing => says("matches nothing")
            .note("every way through it needs a character from a class that is empty"),
        Fault::Shadowed(rivals) => shadowed(pattern, rivals, patterns, unit),
        Fault::TooLarge(limit) => too_large(pattern, *limit),
        Fault::TooMuchInAll(limit) => {
            let message = format!("the patterns together need more than {}", limit.describe());
            Diagnostic::error(pattern.origin, message)
                .note(format!("`{}` is one of them; the limit is for each mode", pattern.name))
                .help(
                    "use fewer and more general patterns, and tell their texts \
                 apart in an action",
                )
        }
    }
}

fn error(pattern: &Pattern, predicate: &str) -> Diagnostic {
    Diagnostic::error(pattern.origin, format!("`{}` {predicate}", pattern.name))
}

fn syntax(pattern: &Pattern, fault: &Error) -> Diagnostic {
    const ESCAPE: &str = "a raw string is a regular expression: put `\\` before a special \
                          character, or use a plain string for literal text";
    const SYNTAX: &str = "the syntax is that of the `regex` crate";
    let invalid =
        |what: String| error(pattern, &format!("has an invalid regular expression: {what}"));
    // What was parsed may have had stand-ins for named parts, in the same places.
    let Spelling::Regex(source) = &pattern.spelling else {
        unreachable!("a literal has no syntax")
    };
    match fault {
        Error::Parse(fault) => {
            let help = match fault.kind() {
                ast::ErrorKind::UnsupportedLookAround
                | ast::ErrorKind::UnsupportedBackreference => USE_ACTION,
                ast::ErrorKind::ClassUnclosed
                | ast::ErrorKind::EscapeUnexpectedEof
                | ast::ErrorKind::GroupUnclosed
                | ast::ErrorKind::GroupUnopened
                | ast::ErrorKind::RepetitionCountDecimalEmpty
                | ast::ErrorKind::RepetitionCountUnclosed
                | ast::ErrorKind::RepetitionMissing => ESCAPE,
                _ => SYNTAX,
            };
            underline(invalid(fault.kind().to_string()), source, fault.span()).help(help)
        }
        Error::Translate(fault) => {
            let help = match fault.kind() {
                hir::ErrorKind::InvalidUtf8 => USE_BYTES,
                _ => SYNTAX,
            };
            underline(invalid(fault.kind().to_string()), source, fault.span()).help(help)
        }
        _ => invalid("it cannot be read".to_owned()).help(SYNTAX),
    }
}

/// Shows the part of `source` around `span`, with carets beneath.
fn underline(diagnostic: Diagnostic, source: &str, span: &ast::Span) -> Diagnostic {
    const CONTEXT: usize = 40;
    let (before, after) = source.split_at(span.start.offset);
    let line_start = before.rfind('\n').map_or(0, |end| end + 1);
    let before: Vec<char> = before[line_start..].chars().collect();
    let after: Vec<char> = after[..after.find('\n').unwrap_or(after.len())].chars().collect();
    let before = &before[before.len().saturating_sub(CONTEXT)..];
    let after = &after[..after.len().min(CONTEXT)];
    let length = source[span.start.offset..span.end.offset].chars().count();
    let mut shown = String::new();
    for character in [before, after].concat() {
        shown.push(if character.is_control() { ' ' } else { character });
    }
    let carets = "^".repeat(length.min(after.len()).max(1));
    diagnostic.detail(shown).detail(" ".repeat(before.len()) + &carets)
}

fn assertion(pattern: &Pattern, look: Look) -> Diagnostic {
    match look {
        Look::Start | Look::StartLF | Look::StartCRLF => error(pattern, "has an anchor")
            .note(
                "a pattern always starts where the last token ended, and cannot see what came \
                 before",
            )
            .help(r"remove the anchor, or write `\^` for the character"),
        Look::End | Look::EndLF | Look::EndCRLF => error(pattern, "has an anchor")
            .note("a pattern cannot see what follows its match")
            .help(r"write `[^\n]*` for the rest of a line, or `\$` for the character"),
        _ => error(pattern, "has a word boundary")
            .note(
                "the longest match wins, so a keyword is never found at the start of a longer \
                 identifier",
            )
            .help("remove the boundary"),
    }
}

fn shadowed(
    pattern: &Pattern,
    rivals: &[(usize, Vec<u32>)],
    patterns: &[Pattern],
    unit: Unit,
) -> Diagnostic {
    let mut diagnostic = match rivals {
        [(rival, _)] => {
            let rival = &patterns[*rival].name;
            error(pattern, &format!("can never win: `{rival}` takes all that it matches"))
        }
        _ => error(pattern, "can never win: other patterns take all that it matches"),
    };
    for (rival, text) in rivals.iter().take(Fault::RIVALS_SHOWN) {
        let example = format!("{} is read as `{}`", quoted(text, unit), patterns[*rival].name);
        diagnostic = diagnostic.detail(example);
    }
    if rivals.len() > Fault::RIVALS_SHOWN {
        diagnostic = diagnostic.detail("and so on");
    }
    let regex = rivals
        .iter()
        .map(|rival| &patterns[rival.0])
        .find(|rival| matches!(rival.spelling, Spelling::Regex(_)));
    diagnostic
        .note("of matches of the same length, a literal wins, and then the earlier pattern")
        .help(match regex {
            Some(rival) if pattern.is_contextual && !rival.is_contextual => format!(
                "declare it before `{0}`, or declare `%contextual {0}` if the parser takes the two in \
                 different places",
                rival.name
            ),
            Some(rival) => format!("declare it before `{}`, or remove it", rival.name),
            None if pattern.has_condition() && matches!(pattern.spelling, Spelling::Regex(_)) => {
                "a condition does not win a tie: write both as literals or both as regular \
                 expressions, and declare this one first"
                    .to_owned()
            }
            None if pattern.has_condition() => {
                "a condition does not win a tie: declare this one first".to_owned()
            }
            None => "remove it, or change what it matches".to_owned(),
        })
}

/// The text as a Rust literal, cut short if it is long.
fn quoted(text: &[u32], unit: Unit) -> String {
    const LONGEST: usize = 60;
    let shown = text[..text.len().min(LONGEST)].iter();
    let more = if text.len() > LONGEST { "..." } else { "" };
    match unit {
        Unit::Char => {
            let text: String = shown.filter_map(|&value| char::from_u32(value)).collect();
            format!("{text:?}{more}")
        }
        Unit::Byte => {
            let bytes: Vec<u8> = shown.map(|&value| value as u8).collect();
            format!("b\"{}\"{more}", bytes.escape_ascii())
        }
    }
}

fn too_large(pattern: &Pattern, limit: Limit) -> Diagnostic {
    let diagnostic =
        error(pattern, &format!("is too large: it needs more than {}", limit.describe()));
    match limit {
        Limit::Length | Limit::Nesting | Limit::Sets | Limit::Classes => {
            diagnostic.help("split it into several tokens, and put them together in a rule")
        }
        Limit::PatternSize | Limit::TotalSize => diagnostic
            .note("`x{n}` is built as `n` copies of `x`")
            .help("repeat with `+` or `*`, and check the length in an action"),
        Limit::States | Limit::Transitions | Limit::Steps => diagnostic
            .note(
                "the lexer needs a state for each set of places in the pattern that a text can \
                 lead to; after a loop, `x{n}` can double them `n` times",
            )
            .help("match something more general, and check the details in an action"),
    }
}
