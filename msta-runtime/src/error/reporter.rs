//! Turns a fault into an error that owns all that it says.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::described::Described;
use super::fault::{Fault, Problem};
use super::fix::Fix;
use super::position::Counter;
use super::quotable::Quotable;
use super::report::{CauseOf, Error, ErrorKind, Location, Report};
use super::unfinished::{Offence, Unfinished};
use super::wrong_mode::WrongMode;
use crate::ids::Kind;
use crate::input::LexerView;
use crate::span::Span;

/// An alias such as "a number" suits "expected a number", but after "unexpected" it loses its
/// article.
pub(super) fn without_article(name: &str) -> &str {
    match name.split_once(' ') {
        Some(("a" | "an" | "the" | "A" | "An" | "The", noun)) if !noun.is_empty() => noun,
        _ => name,
    }
}

/// What to call the token `name` at `span`, if it is a line end with an alias of several words.
/// That says more than `\n` does.
pub(super) fn line_end_noun<'a>(name: &'a str, source: Quotable, span: Span) -> Option<&'a str> {
    let is_line_end = matches!(source.bytes()?.get(span.start..span.end)?, b"\n" | b"\r\n" | b"\r");
    (is_line_end && name.contains(' ')).then(|| without_article(name))
}

/// The token that the parser could not take, and those that it could have.
#[derive(Default)]
pub(crate) struct Mismatch {
    pub found: Option<Kind>,
    pub expected: Vec<Kind>,
    pub described: Described,
    pub clues: LexerClues,
}

/// What the patterns of the generated lexer tell about an offending token.
#[derive(Default)]
pub(crate) struct LexerClues {
    /// Whether it is, or lies in, a token that the end of the input has cut off.
    is_cut_off: bool,
    wrong_mode: Option<WrongMode>,
}

pub(crate) struct Reporter<E> {
    /// The errors that have not been handed to the user yet.
    errors: VecDeque<Error<E>>,
    /// Where the last error was, so that many errors cost one pass over the text.
    counter: Counter,
    unfinished: Unfinished,
    cause: CauseOf<E>,
}

impl<E> Reporter<E> {
    #[inline]
    pub fn new(cause: CauseOf<E>) -> Self {
        let (counter, unfinished) = (Counter::START, Unfinished::default());
        Reporter { errors: VecDeque::new(), counter, unfinished, cause }
    }

    #[inline]
    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Takes the oldest error.
    #[inline]
    pub fn take(&mut self) -> Option<Error<E>> {
        self.errors.pop_front()
    }

    pub fn take_all(&mut self) -> Vec<Error<E>> {
        core::mem::take(&mut self.errors).into()
    }

    pub fn consult(
        &mut self,
        lexer: &LexerView,
        offence: &Offence,
        fault: &Fault<E>,
    ) -> LexerClues {
        match fault.problem {
            Problem::Unexpected | Problem::Invalid => LexerClues {
                is_cut_off: self.unfinished.explains(lexer, offence),
                wrong_mode: WrongMode::find(lexer, offence, fault),
            },
            Problem::User(_) => LexerClues {
                is_cut_off: self.unfinished.explains(lexer, offence),
                wrong_mode: None,
            },
            _ => LexerClues::default(),
        }
    }

    /// Adds an error, and returns it.
    pub fn report(
        &mut self,
        fault: Fault<E>,
        source: Quotable,
        names: &[&'static str],
        Mismatch { found, expected: mut expected_kinds, mut described, clues }: Mismatch,
    ) -> &Error<E> {
        let span = fault.span;
        let named = || names.get(found?.index()).map(|name| without_article(name).into());
        let alias = || line_end_noun(names.get(found?.index())?, source, span).map(String::from);
        let quoted = || alias().or_else(|| source.quote(span)).or_else(named);
        let quoted = |otherwise: &str| quoted().unwrap_or_else(|| otherwise.into());
        use Problem::{End, Invalid, Layout, Unexpected};
        if !matches!(fault.problem, Unexpected | End | Invalid | Layout(_)) {
            (expected_kinds, described) = Default::default();
        }
        let is_incomplete =
            clues.is_cut_off || matches!(fault.problem, Problem::End | Problem::Unclosed);
        let (kind, mut problem) = match fault.problem {
            Problem::Scanned(report) => return self.add(Report { cause: self.cause, ..*report }),
            Problem::User(error) => (ErrorKind::User(*error), "invalid token".into()),
            Problem::Unexpected => {
                (ErrorKind::UnexpectedToken {}, format!("unexpected {}", quoted("token")))
            }
            Problem::End => (ErrorKind::UnexpectedEnd {}, "unexpected end of input".into()),
            Problem::Invalid | Problem::ReportedUser => (
                ErrorKind::InvalidToken {},
                format!("invalid token {}", quoted("")).trim_end().into(),
            ),
            Problem::Unclosed => (
                ErrorKind::UnexpectedEnd {},
                format!("the input ends before this {} is closed", quoted("token")),
            ),
            Problem::Layout(noun) => (ErrorKind::UnexpectedToken {}, format!("unexpected {noun}")),
            Problem::NoSuchLevel => (
                ErrorKind::InvalidToken {},
                "this dedent matches no open level of indentation".into(),
            ),
            Problem::TabsAndSpaces => (
                ErrorKind::InvalidToken {},
                "this indentation mixes tabs and spaces, so its meaning depends on the width of \
                 a tab"
                    .into(),
            ),
            Problem::TooDeep => (ErrorKind::TooDeep {}, "the input is nested too deeply".into()),
            Problem::TooLarge => (
                ErrorKind::TooLarge {},
                "the input is too large: a tree has under 2³² bytes, and as many nodes".into(),
            ),
            Problem::Ambiguous => {
                (ErrorKind::Ambiguous {}, "the input can be read in more than one way here".into())
            }
            Problem::TooManyChoices => (
                ErrorKind::Ambiguous {},
                "too many ways to read the input stay open from here".into(),
            ),
        };
        if let Some(WrongMode { kind: wanted, span, only_in }) = clues.wrong_mode {
            let is_invalid = matches!(kind, ErrorKind::InvalidToken {});
            let what = if is_invalid { "a token" } else { names[wanted.index()] };
            problem = format!("{} is {what} {only_in}", source.quote(span).unwrap_or_default());
        }
        let location = match source {
            Quotable::Text(text) => {
                self.counter.move_to(text.as_bytes(), span.start);
                Location::LineAndColumn(self.counter.position())
            }
            Quotable::Bytes(_) => Location::Byte,
            Quotable::Tokens => Location::Position,
        };
        let name_of = |kind: &Kind| names.get(kind.index()).copied();
        let expected = expected_kinds.iter().filter_map(name_of).collect();
        let Described { texts: mut shown, covered } = described;
        shown.extend(
            expected_kinds.iter().filter(|kind| !covered.contains(kind)).filter_map(name_of),
        );
        self.add(Report {
            kind,
            span,
            problem,
            expected,
            expected_kinds,
            shown,
            fix: Fix::default(),
            location,
            is_incomplete,
            #[cfg(feature = "miette")]
            last_character: super::miette::last_character(source, span),
            cause: self.cause,
        })
    }

    /// Gives the last error its repair, and returns it.
    pub fn attach(&mut self, mut fix: Fix, source: Quotable) -> Option<&Error<E>> {
        let error = self.errors.back_mut()?;
        if let Some(report) = Arc::get_mut(&mut error.0) {
            // An action knows what is wrong, and the edits are only a way past it.
            if matches!(report.kind, ErrorKind::User(_)) && !fix.is_respelling {
                fix.silence();
            }
            if let (Location::LineAndColumn(at), Quotable::Text(text)) = (report.location, source) {
                fix.locate(at.line, |place| {
                    self.counter.move_to(text.as_bytes(), place.start);
                    self.counter.position()
                });
            }
            report.fix = fix;
        }
        Some(error)
    }

    /// The number of clones of the last error.
    pub fn holders(&self) -> usize {
        self.errors.back().map_or(0, |error| Arc::strong_count(&error.0) - 1)
    }

    fn add(&mut self, report: Report<E>) -> &Error<E> {
        self.errors.push_back(Error(Arc::new(report)));
        &self.errors[self.errors.len() - 1]
    }
}
