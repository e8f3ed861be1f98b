//! Warns of a keyword in any case, such as `(?i)select`, whose usual spellings go to another token.
//!
//! Such a pattern still wins on some text, if only on `ſelect` with its long s, so it escapes the
//! error for a pattern that can never win.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::dfa::Dfa;
use super::pattern::{Pattern, Spelling};
use crate::alphabet::Unit;
use crate::diagnostic::{Diagnostic, Lint};

/// A pattern with more words than this is not checked.
const MAX_WORDS: usize = 64;

/// No letter has more forms than this, as `θ`, `ϑ`, `Θ` and `ϴ` do.
const MAX_FORMS: usize = 4;

/// One word of a pattern, in small letters and in capitals.
#[derive(Clone, Default)]
struct Word {
    small: String,
    capital: String,
}

/// `dfa` is the automaton that was built from `patterns`.
pub fn lost_keywords(patterns: &[Pattern], dfa: &Dfa) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for pattern in patterns {
        let words = keywords(pattern, dfa.alphabet().unit()).unwrap_or_default();
        let spellings = words.iter().filter(|word| word.small != word.capital);
        let lost = spellings.flat_map(|word| [&word.small, &word.capital]).find_map(|text| {
            let candidates = dfa.candidates_for(text);
            let rival = &patterns[*candidates.last()?];
            let is_lost = candidates.iter().all(|&index| patterns[index].name != pattern.name);
            is_lost.then(|| warning(pattern, text, rival))
        });
        warnings.extend(lost);
    }
    warnings
}

fn warning(pattern: &Pattern, text: &str, rival: &Pattern) -> Diagnostic {
    let (name, rival_name) = (&pattern.name, &rival.name);
    let message = format!("the text `{text}` is read as `{rival_name}`, and not as `{name}`");
    Diagnostic::warning(Lint::ShadowedKeywords, pattern.origin, message)
        .note("of matches of the same length, a literal wins, and then the earlier pattern")
        .help(match rival.spelling {
            Spelling::Regex(_) => format!("declare `{name}` before `{rival_name}`"),
            _ => format!("write `{name}` in the place of `{rival_name}`"),
        })
}

/// The words of a pattern that is nothing but a choice of words.
fn keywords(pattern: &Pattern, unit: Unit) -> Option<Vec<Word>> {
    let Spelling::Regex(source) = &pattern.spelling else { return None };
    // This spares most patterns a second reading, and all those with a large class.
    if source.contains(['+', '*', '{', '.', '\\', '^'])
        || (unit == Unit::Byte && !source.is_ascii())
    {
        return None;
    }
    words_of(&regex_syntax::parse(source).ok()?)
}

/// It recurses, which is safe because the pattern has passed the limit on nesting.
fn words_of(expression: &Hir) -> Option<Vec<Word>> {
    let words = match expression.kind() {
        HirKind::Empty => vec![Word::default()],
        HirKind::Literal(literal) => {
            let text = String::from_utf8(literal.0.to_vec()).ok()?;
            vec![Word { small: text.clone(), capital: text }]
        }
        HirKind::Class(Class::Unicode(class)) => {
            let all = class.iter().flat_map(|range| range.start()..=range.end());
            vec![letter(&all.take(MAX_FORMS + 1).collect::<Vec<char>>())?]
        }
        HirKind::Capture(group) => words_of(&group.sub)?,
        HirKind::Repetition(option) if option.max == Some(1) => {
            [vec![Word::default()], words_of(&option.sub)?].concat()
        }
        HirKind::Alternation(choices) => {
            choices.iter().map(words_of).collect::<Option<Vec<_>>>()?.concat()
        }
        HirKind::Concat(parts) => {
            parts.iter().try_fold(vec![Word::default()], |starts, part| {
                let ends = words_of(part).filter(|ends| starts.len() * ends.len() <= MAX_WORDS)?;
                let join = |start: &Word, end: &Word| Word {
                    small: format!("{}{}", start.small, end.small),
                    capital: format!("{}{}", start.capital, end.capital),
                };
                Some(
                    starts
                        .iter()
                        .flat_map(|start| ends.iter().map(|end| join(start, end)))
                        .collect(),
                )
            })?
        }
        _ => return None,
    };
    (words.len() <= MAX_WORDS).then_some(words)
}

/// The letter whose forms are `forms`, if they are all those of one letter.
fn letter(forms: &[char]) -> Option<Word> {
    let folded = |form: &char| form.to_uppercase().to_string().to_lowercase();
    let first = folded(forms.first()?);
    if forms.len() > MAX_FORMS || forms.iter().any(|form| folded(form) != first) {
        return None;
    }
    let small = forms.iter().find(|form| form.is_lowercase())?.to_string();
    let capital = forms.iter().find(|form| form.is_uppercase())?.to_string();
    Some(Word { small, capital })
}
