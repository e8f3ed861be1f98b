//! How much lookahead a contest may use, and the error when searching it takes too long.

use super::analysis::{Choice, reductions};
use crate::ast::Lookahead;
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Grammar, TokenId};

/// Whether there is input to look at after `token`. `error` is not in the input.
pub(crate) fn has_more_after(token: TokenId) -> bool {
    token != TokenId::END && token != TokenId::ERROR
}

/// The lookahead that may be spent on a contest among `choices`.
pub(crate) fn allowed_lookahead(
    grammar: &Grammar,
    token: TokenId,
    choices: &[Choice],
) -> Lookahead {
    if !has_more_after(token) {
        return Lookahead::Tokens(1);
    }
    let mut most = Lookahead::default();
    for production in reductions(choices) {
        most = most.max(grammar.lookahead_of(production));
    }
    most
}

/// Where the first reduction among `choices` is written.
pub(super) fn first_reduced(grammar: &Grammar, choices: &[Choice]) -> Origin {
    reductions(choices).next().map_or(grammar.origin, |id| grammar.productions[id].origin)
}

/// The error for a search over lookahead that ran out of steps.
pub(crate) fn too_much_lookahead(grammar: &Grammar, choices: &[Choice]) -> Diagnostic {
    Diagnostic::error(
        first_reduced(grammar, choices),
        "there are too many ways to go on after this alternative to tell them all apart",
    )
    .note("the search through its lookahead has a limit, which is counted in steps")
    .help(
        "end the alternative in a smaller `%la`, such as `%la 1`, or in `%la *`, which decides at \
         run time",
    )
}
