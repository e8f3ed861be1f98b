//! Builds a lexer for each mode, from the lexemes that lowering has gathered.

use msta_runtime::ids;
use msta_runtime::input::{Matched, ModeChange, Rival};

use crate::alphabet::Unit;
use crate::ast::{Input, Matcher, Switch};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, TokenId};
use crate::lexer::{self, Contests, Dfa, Pattern, Spelling};
use crate::semantics::{Lexeme, LexemeId, Semantics};

/// Pattern `i` of its automata is the mode's lexeme `i`.
pub struct ModeLexer {
    pub dfa: Dfa,
    /// `None` if no pattern has a condition.
    pub contests: Option<Contests>,
    /// Each of the mode's lexemes, as the runtime knows it.
    pub rivals: Vec<Rival>,
}

/// Returns no lexer at all unless the input is text or bytes, and every pattern is sound.
pub(crate) fn build(
    grammar: &Grammar,
    semantics: &Semantics,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<ModeLexer> {
    let unit = match grammar.settings.input {
        Input::Text => Unit::Char,
        Input::Bytes => Unit::Byte,
        _ => return Vec::new(),
    };
    let mut mode_counts = vec![0; semantics.lexemes.len()];
    semantics
        .modes
        .iter()
        .flat_map(|mode| &mode.lexemes)
        .for_each(|id| mode_counts[id.index()] += 1);
    let (mut lexers, mut found) = (Vec::new(), Vec::new());
    let mut has_won = vec![false; semantics.lexemes.len()];
    for mode in &semantics.modes {
        let (ids, mut patterns): (Vec<LexemeId>, Vec<Pattern>) = (mode.lexemes.iter())
            .filter_map(|&id| Some((id, pattern(grammar, &semantics.lexemes[id])?)))
            .unzip();
        // A shared pattern has to win in one of its modes, so the last of them is its last chance.
        for (id, pattern) in ids.iter().zip(&mut patterns) {
            mode_counts[id.index()] -= 1;
            pattern.is_shared = has_won[id.index()] || mode_counts[id.index()] > 0;
        }
        match lexer::build(&patterns, unit) {
            Ok(dfa) => {
                for &winner in dfa.states().flat_map(|state| dfa.candidates(state)) {
                    has_won[ids[winner].index()] = true;
                }
                found.extend(lexer::lost_keywords(&patterns, &dfa));
                let rivals: Vec<_> = ids.iter().map(|&id| rival(grammar, semantics, id)).collect();
                found.extend(skipped_line_end(grammar, &patterns, &rivals, &dfa));
                lexers.push(ModeLexer { contests: Contests::new(&dfa, &patterns), dfa, rivals });
            }
            Err(errors) => {
                ids.iter().for_each(|id| has_won[id.index()] = true);
                found.extend(errors);
            }
        }
    }
    // The fault of a shared pattern is found in each of its modes.
    for diagnostic in found {
        if !diagnostics.contains(&diagnostic) {
            diagnostics.push(diagnostic);
        }
    }
    if lexers.len() == semantics.modes.len() { lexers } else { Vec::new() }
}

/// Under `%indent`, warns of a `%skip` whose longer match would hide a line end from the parser.
fn skipped_line_end(
    grammar: &Grammar,
    patterns: &[Pattern],
    rivals: &[Rival],
    dfa: &Dfa,
) -> Option<Diagnostic> {
    let line_end = grammar.layout?.line_end;
    let winner = |text| dfa.candidates_for(text).first().copied();
    winner("\n").filter(|&pattern| rivals[pattern].matched.kind == Some(line_end.kind()))?;
    let is_skip = |&pattern: &usize| rivals[pattern].matched.kind.is_none();
    let skip = &patterns[[" \n", "\n ", "\n\n"].into_iter().filter_map(winner).find(is_skip)?];
    let message = "this also skips a line end that has white space beside it";
    let note = format!("its match is then longer than that of `{}`", grammar.tokens[line_end].name);
    let warning = Diagnostic::warning(Lint::SkippedLineEnds, skip.origin, message).note(note);
    Some(warning.help(r#"leave line ends out of it, as in `r"[ \t]+"`"#))
}

fn is_contextual(grammar: &Grammar, lexeme: &Lexeme) -> bool {
    lexeme.token.is_some_and(|token| grammar.tokens[token].is_contextual)
}

fn pattern(grammar: &Grammar, lexeme: &Lexeme) -> Option<Pattern> {
    let (spelling, written) = match &lexeme.matcher {
        Matcher::Literal(literal) => {
            let bytes = literal.bytes.clone();
            let spelling = match String::from_utf8(bytes.clone()) {
                _ if !lexeme.ignores_case => Spelling::Literal(bytes),
                Ok(text) if !literal.written.starts_with('b') => Spelling::CaselessText(text),
                _ => Spelling::CaselessBytes(bytes),
            };
            (spelling, &literal.written)
        }
        Matcher::Regex { source, written } => (Spelling::Regex(source.clone()), written),
        Matcher::Rust { .. } | Matcher::Elsewhere | Matcher::Broken => return None,
    };
    Some(Pattern {
        has_guard: lexeme.guard.is_some(),
        is_contextual: is_contextual(grammar, lexeme),
        ..Pattern::new(spelling, lexeme.origin, grammar.pattern_name(lexeme.token, written))
    })
}

fn rival(grammar: &Grammar, semantics: &Semantics, id: LexemeId) -> Rival {
    let lexeme = &semantics.lexemes[id];
    Rival {
        lexeme: ids::LexemeId::new(id.index()),
        matched: Matched { kind: lexeme.token.map(TokenId::kind), change: mode_change(lexeme) },
        is_contextual: is_contextual(grammar, lexeme),
        has_guard: lexeme.guard.is_some(),
    }
}

pub fn mode_change(lexeme: &Lexeme) -> ModeChange {
    match lexeme.switch {
        None => ModeChange::Stay,
        Some(Switch::Pop) => ModeChange::Pop,
        Some(Switch::Push(mode)) => ModeChange::Push(ids::ModeId::new(mode.index())),
        Some(Switch::Begin(mode)) => ModeChange::Begin(ids::ModeId::new(mode.index())),
    }
}
