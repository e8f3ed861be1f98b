//! Says where `msta try` may differ from the generated parser, because it runs no Rust.

use msta_core::pipeline::Compiled;
use msta_core::semantics::Lexeme;

/// Returns `None` if the grammar has no Rust that decides how its input is read.
pub fn caveats(compiled: &Compiled) -> Option<String> {
    let any_lexeme = |has: fn(&Lexeme) -> bool| compiled.semantics.lexemes.iter().any(has);
    let mut contests = compiled.analysis.iter().flat_map(|analysis| &analysis.contests);
    let all = [
        (
            contests.any(|contest| !contest.guards.is_empty()),
            "in rules every `%if` counts as false",
        ),
        (
            any_lexeme(|it| it.guard.is_some() && it.token.is_some()),
            "a token with a guard counts as contextual",
        ),
        (
            any_lexeme(|it| it.guard.is_some() && it.token.is_none()),
            "the guard of a `%skip` counts as true",
        ),
        (
            any_lexeme(|it| it.call.as_ref().is_some_and(|call| call.traits.shows_advance)),
            "`yy.advance` lengthens no token",
        ),
    ];
    let found: Vec<&str> = all.iter().filter(|(applies, _)| *applies).map(|it| it.1).collect();
    (!found.is_empty()).then(|| format!("no Rust is run here, so {}", found.join(", and ")))
}
