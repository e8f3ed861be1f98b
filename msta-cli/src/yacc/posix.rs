//! Refuses the extensions of MSTA, Bison and byacc, for `--posix`.
//!
//! A `;` after a declaration is let through: System V's yacc takes it, and many old files have it.

use std::collections::HashSet;

use msta_core::diagnostic::{Diagnostic, Origin};

use super::dialect::is_pattern_mark;
use super::token::Kind;
use super::{Extensions, Reader, literals};

/// The declarations that POSIX has.
const DECLARATIONS: &[&str] =
    &["%token", "%left", "%right", "%nonassoc", "%type", "%start", "%union"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Declarations,
    Rules,
}

impl Reader<'_> {
    /// Reports the first use of each extension.
    pub(super) fn refuse_extensions(&mut self) {
        let mut seen = HashSet::new();
        let mut section = Section::Declarations;
        let (mut in_start, mut starts) = (false, 0);
        for token in self.tokens {
            let text = token.text(self.text);
            if token.kind == Kind::Mark("%%") {
                section = Section::Rules;
            }
            let is_start = in_start && token.kind == Kind::Name;
            in_start = is_start || (text == "%start" && section == Section::Declarations);
            starts += usize::from(is_start);
            let found = match is_start && starts > 1 {
                true => Some("a second start symbol".to_owned()),
                false => extension(token.kind, text, section),
            };
            if let Some(what) = found.filter(|what| seen.insert(what.clone())) {
                let origin = self.origin(token.span());
                self.note_extension(origin, &what);
            }
        }
    }

    /// Reports an extension if they are refused. The reader calls this for those that no single
    /// token gives away.
    pub(super) fn note_extension(&mut self, origin: Origin, what: &str) {
        if self.extensions == Extensions::Refused {
            let error = Diagnostic::error(origin, format!("{what} is not POSIX yacc"));
            self.report(error.note("`--posix` refuses the extensions of MSTA, Bison and byacc"));
        }
    }
}

/// If POSIX does not allow the token in this section, returns what a message should call it.
fn extension(kind: Kind, text: &str, section: Section) -> Option<String> {
    let in_rules = section == Section::Rules;
    let what = match kind {
        _ if text.starts_with('\\') || text == r"%\" => "a backslash in place of `%`",
        Kind::Directive if text == "%prec" => return None,
        Kind::Directive if !DECLARATIONS.contains(&text) => return Some(format!("`{text}`")),
        Kind::Directive | Kind::Prologue if in_rules => "a declaration among the rules",
        Kind::String => "a string",
        Kind::Number if text.contains(['x', 'X']) => "a hexadecimal number",
        Kind::Reference => "a named reference",
        Kind::Name if text.contains('-') => "a dash in a name",
        Kind::Name if text.contains('$') => "a `$` in a name",
        Kind::Character if literals::has_several(text) => "a literal of several characters",
        Kind::Tag if in_rules => "a type in a rule",
        Kind::Code if text.starts_with('%') => "a predicate",
        Kind::Mark("=") if in_rules => "`=` before an action",
        Kind::Mark(")" | "]") => return None,
        _ => return is_pattern_mark(kind).then(|| format!("`{text}` in a rule")),
    };
    Some(what.to_owned())
}
