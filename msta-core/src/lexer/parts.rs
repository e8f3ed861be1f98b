//! Writes out the named parts that `%pattern` defines and `(?&NAME)` uses.
//!
//! A part becomes a group. So its choices stay inside it, and so do its flags, while the flags
//! around a use hold in the part too. The exception is `x`, which would change how it is spelled.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, GroupKind, WithComments};

use super::errors::{Fault, explain};
use super::expression::{self, Sets, parse_syntax};
use super::limits::{self, Limit};
use super::pattern::{Pattern, Spelling};
use crate::alphabet::Unit;
use crate::ast::Name;
use crate::diagnostic::{Diagnostic, Lint};

const OPENER: &str = "(?&";
/// The opener of a plain group. It is as long as [`OPENER`].
const STAND_IN: &str = "(?:";

pub struct Parts {
    defined: Vec<Part>,
    /// The names of all parts, those that are yet to be defined included.
    names: Vec<String>,
}

struct Part {
    name: Name,
    /// The group to put in the place of a use. `None` if the part is faulty.
    group: Option<String>,
    is_used: bool,
}

/// A place where a pattern has `(?&NAME)`.
#[derive(Clone, Copy)]
struct Use<'s> {
    start: usize,
    name: &'s str,
}

impl Parts {
    pub fn new(names: Vec<String>) -> Parts {
        Parts { defined: Vec::new(), names }
    }

    /// `spelling` has no use of a part left in it. It is `None` after an error.
    pub fn define(
        &mut self,
        name: &Name,
        spelling: Option<Spelling>,
        unit: Unit,
    ) -> Result<(), Diagnostic> {
        if self.defined.iter().any(|part| part.name.text == name.text) {
            let message = format!("there is a pattern named `{}` already", name.text);
            return Err(Diagnostic::error(name.origin, message));
        }
        let pattern = spelling.map(|it| Pattern::new(it, name.origin, name.text.clone()));
        let group = pattern.map(|it| group(&it.spelling, unit).map_err(|fault| error(&it, &fault)));
        let (group, result) = match group.transpose() {
            Ok(group) => (group, Ok(())),
            Err(error) => (None, Err(error)),
        };
        self.defined.push(Part { name: name.clone(), group, is_used: false });
        result
    }

    /// The regular expression of `pattern`, with its parts in place. The error is `None` if it uses
    /// a faulty part, which has been reported.
    pub fn write_out(&mut self, pattern: &Pattern) -> Result<String, Option<Diagnostic>> {
        let Spelling::Regex(source) = &pattern.spelling else { return Err(None) };
        let (mut result, mut copied) = (String::new(), 0);
        for Use { start, name } in uses(source).map_err(|fault| error(pattern, &fault))? {
            let Some(part) = self.defined.iter_mut().find(|part| part.name.text == name) else {
                return Err(Some(self.undefined(pattern, name)));
            };
            part.is_used = true;
            result.extend([&source[copied..start], part.group.as_ref().ok_or(None)?]);
            copied = start + OPENER.len() + name.len() + ")".len();
            // Each part could double the length, so it is checked on the way.
            if result.len() > limits::LENGTH {
                return Err(Some(error(pattern, &Fault::TooLarge(Limit::Length))));
            }
        }
        Ok(result + &source[copied..])
    }

    /// Warns if `pattern`, whose uses have been written out, still spells one. That is in a class.
    pub fn misplaced_use(&mut self, pattern: &Pattern, written_out: &str) -> Option<Diagnostic> {
        let is_left = |part: &&mut Part| {
            let spelled = format!("{OPENER}{})", part.name.text);
            let is_in_class = |(at, _)| written_out[..at].rfind('[') > written_out[..at].rfind(']');
            written_out.match_indices(&spelled).any(is_in_class)
        };
        let part = self.defined.iter_mut().find(is_left)?;
        part.is_used = true;
        let message = format!("inside brackets, `(?&{})` is only its characters", part.name.text);
        let warning = Diagnostic::warning(Lint::RawLiterals, pattern.origin, message);
        Some(warning.help("a class cannot hold a part: write its characters, or use `|` outside"))
    }

    fn undefined(&self, pattern: &Pattern, name: &str) -> Diagnostic {
        let error = |problem: &str| {
            Diagnostic::error(
                pattern.origin,
                format!("`{}` uses `(?&{name})`, {problem}", pattern.name),
            )
        };
        if !self.names.iter().any(|known| known == name) {
            let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
            return error("which is not defined")
                .note("a part is defined by `%pattern NAME = r\"…\"`, and a token is not one")
                .suggest(name, &names);
        }
        error("which is not defined before it")
            .note("a pattern can use only the parts above it, so none is recursive")
            .help("move that `%pattern` up; for nesting, use a rule or a mode")
    }

    pub fn unused(&self) -> impl Iterator<Item = &Name> {
        self.defined.iter().filter(|part| !part.is_used).map(|part| &part.name)
    }
}

/// No fault of a lone pattern mentions other patterns or depends on the unit.
fn error(pattern: &Pattern, fault: &Fault) -> Diagnostic {
    explain(pattern, fault, &[], Unit::Char)
}

/// Checks a part, and spells it as a group.
fn group(spelling: &Spelling, unit: Unit) -> Result<String, Fault> {
    match expression::read(spelling, unit, &mut Sets::default()) {
        Ok(_) | Err(Fault::MatchesEmpty) => {}
        Err(fault) => return Err(fault),
    }
    let body = match spelling {
        Spelling::Regex(source) => {
            let (WithComments { ast, comments }, mut body) =
                (parse_syntax(source)?, source.clone());
            if comments.last().is_some_and(|it| it.span.end.offset == source.len()) {
                body.push('\n');
            }
            // The name of a group means nothing here, and could not stand twice in one pattern.
            for group in groups(&ast).into_iter().rev() {
                if let Some(end) = group.name_end {
                    body.replace_range(group.start..end + ">".len(), STAND_IN);
                }
            }
            body
        }
        Spelling::CaselessText(text) => regex_syntax::escape(text),
        Spelling::Literal(bytes) | Spelling::CaselessBytes(bytes) => match str::from_utf8(bytes) {
            Ok(text) => regex_syntax::escape(text),
            Err(_) => bytes.iter().map(|byte| format!(r"(?-u:\x{byte:02X})")).collect(),
        },
    };
    Ok(format!("(?-x:{body})"))
}

/// Finds the uses of parts, in order.
///
/// The same characters may also stand in a class, in a comment or after a backslash. To tell, each
/// is changed into a plain group, and the parser of regular expressions says which ones are groups.
fn uses(source: &str) -> Result<Vec<Use<'_>>, Fault> {
    let candidate = |(start, _)| {
        let rest: &str = &source[start + OPENER.len()..];
        let length = rest.find(|it: char| !it.is_alphanumeric() && it != '_')?;
        (length > 0 && rest[length..].starts_with(')'))
            .then(|| Use { start, name: &rest[..length] })
    };
    let mut uses: Vec<Use> = source.match_indices(OPENER).filter_map(candidate).collect();
    if !uses.is_empty() {
        let mut changed = source.to_owned();
        for Use { start, .. } in &uses {
            changed.replace_range(*start..start + OPENER.len(), STAND_IN);
        }
        let groups = groups(&parse_syntax(&changed)?.ast);
        uses.retain(|it| groups.binary_search_by_key(&it.start, |group| group.start).is_ok());
    }
    Ok(uses)
}

/// The offsets of a group in a regular expression.
struct Group {
    start: usize,
    name_end: Option<usize>,
}

/// In the order of their starts.
fn groups(ast: &Ast) -> Vec<Group> {
    let Ok(groups) = ast::visit(ast, Groups(Vec::new()));
    groups
}

struct Groups(Vec<Group>);

impl ast::Visitor for Groups {
    type Output = Vec<Group>;
    type Err = Infallible;

    fn finish(self) -> Result<Vec<Group>, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = node {
            let name_end = match &group.kind {
                GroupKind::CaptureName { name, .. } => Some(name.span.end.offset),
                _ => None,
            };
            self.0.push(Group { start: group.span.start.offset, name_end });
        }
        Ok(())
    }
}
