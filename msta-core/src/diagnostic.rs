//! Errors and warnings as data. The macro and the command each render them in their own way.

use crate::ids::id;

id! {
    /// A stretch of the user's source. Only the reader that made it can say where it lies.
    Origin
}

/// A kind of warning, which `%allow` can silence by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    UnusedTokens,
    UnusedRules,
    UnreachableAlternatives,
    UselessPrec,
    UselessGuards,
    UselessRecovery,
    RawLiterals,
    DuplicateParameters,
    ShadowedKeywords,
    SkippedLineEnds,
}

impl Lint {
    pub const ALL: [Lint; 10] = [
        Lint::UnusedTokens,
        Lint::UnusedRules,
        Lint::UnreachableAlternatives,
        Lint::UselessPrec,
        Lint::UselessGuards,
        Lint::UselessRecovery,
        Lint::RawLiterals,
        Lint::DuplicateParameters,
        Lint::ShadowedKeywords,
        Lint::SkippedLineEnds,
    ];

    /// The name that `%allow` takes.
    pub fn name(self) -> &'static str {
        match self {
            Lint::UnusedTokens => "unused_tokens",
            Lint::UnusedRules => "unused_rules",
            Lint::UnreachableAlternatives => "unreachable_alternatives",
            Lint::UselessPrec => "useless_prec",
            Lint::UselessGuards => "useless_guards",
            Lint::UselessRecovery => "useless_recovery",
            Lint::RawLiterals => "raw_literals",
            Lint::DuplicateParameters => "duplicate_parameters",
            Lint::ShadowedKeywords => "shadowed_keywords",
            Lint::SkippedLineEnds => "skipped_line_ends",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning(Lint),
}

/// A second place that a diagnostic concerns. Its text must make sense alone, because the macro
/// reports it as an error of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub origin: Origin,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub origin: Origin,
    /// One line.
    pub message: String,
    /// Lines shown as they are under the message, such as an example and its readings.
    pub details: Vec<String>,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Diagnostic {
    pub fn error(origin: Origin, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, origin, message.into())
    }

    pub fn warning(lint: Lint, origin: Origin, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning(lint), origin, message.into())
    }

    fn new(severity: Severity, origin: Origin, message: String) -> Self {
        Diagnostic {
            severity,
            origin,
            message,
            details: Vec::new(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
        }
    }

    pub fn detail(mut self, line: impl Into<String>) -> Self {
        self.details.push(line.into());
        self
    }

    pub fn label(mut self, origin: Origin, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labels.push(Label { origin, text });
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// Offers the one of `known` that is nearest to the misspelt `word`, if any is near.
    pub fn suggest(self, word: &str, known: &[&str]) -> Self {
        match nearest(word, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The first of `known` that is fewest edits from `word`. It may take about one edit for every
/// three characters.
pub fn nearest<'k>(word: &str, known: &[&'k str]) -> Option<&'k str> {
    /// Longer words are not compared: the distance takes quadratic time.
    const LONGEST: usize = 100;
    let letters = |text: &str| -> Vec<char> { text.to_lowercase().chars().collect() };
    let word = letters(word);
    let mut best = None;
    // A match must take fewer edits than `bound`. That is at most the length without quotes, so
    // that `'+'` is not taken for a misspelling of `'-'`.
    let unquoted = word.len() - if let ['\'' | '"', _, .., '\'' | '"'] = word[..] { 2 } else { 0 };
    let mut bound = (unquoted.max(3) / 3 + 1).min(unquoted);
    for &name in known {
        let other = letters(name);
        if word.len() <= LONGEST && word.len().abs_diff(other.len()) < bound {
            let distance = edit_distance(&word, &other);
            if distance < bound {
                (best, bound) = (Some(name), distance);
            }
        }
    }
    best
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut costs = vec![0; (a.len() + 1) * width];
    for cell in 0..costs.len() {
        let (i, j) = (cell / width, cell % width);
        if i == 0 || j == 0 {
            costs[cell] = i + j;
            continue;
        }
        let replace = costs[cell - width - 1] + usize::from(a[i - 1] != b[j - 1]);
        costs[cell] = replace.min(costs[cell - width] + 1).min(costs[cell - 1] + 1);
        if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
            costs[cell] = costs[cell].min(costs[cell - 2 * width - 2] + 1);
        }
    }
    costs[costs.len() - 1]
}
