//! Reads a pattern into a tree over sets of characters, or of bytes.
//!
//! Afterwards the pattern is valid, has no assertion or lazy quantifier, does not match the empty
//! string, and is shallow enough to recurse on.

use indexmap::IndexSet;
use regex_syntax::ast::{ErrorKind, WithComments, parse::ParserBuilder};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

use super::errors::Fault;
use super::limits::{self, Limit};
use super::pattern::Spelling;
use super::unicode;
use crate::alphabet::Unit;

type Ranges = Vec<(u32, u32)>;

#[derive(PartialEq, Eq)]
pub enum Expression {
    /// An index into [`Sets::into_ranges`].
    Set(usize),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
}

impl Expression {
    fn matches_empty(&self) -> bool {
        match self {
            Expression::Set(_) => false,
            Expression::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Expression::Choice(parts) => parts.iter().any(Self::matches_empty),
            Expression::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }
}

/// The different sets that the patterns use.
#[derive(Default)]
pub struct Sets(IndexSet<Ranges>);

impl Sets {
    pub fn into_ranges(self) -> Vec<Ranges> {
        self.0.into_iter().collect()
    }

    fn intern(&mut self, ranges: Ranges) -> Expression {
        Expression::Set(self.0.insert_full(ranges).0)
    }
}

pub fn read(spelling: &Spelling, unit: Unit, sets: &mut Sets) -> Result<Expression, Fault> {
    let mut reader = Reader { unit, sets, sequences: 0 };
    let expression = match spelling {
        Spelling::Literal(bytes) => reader.literal(bytes)?,
        Spelling::CaselessText(text) => reader.caseless_text(text)?,
        Spelling::CaselessBytes(bytes) => reader.caseless_bytes(bytes)?,
        Spelling::Regex(source) => reader.regex(&parse(source, unit)?)?,
    };
    if sets.0.len() > limits::SETS {
        Err(Fault::TooMuchInAll(Limit::Sets))
    } else if expression.matches_empty() {
        Err(Fault::MatchesEmpty)
    } else {
        Ok(expression)
    }
}

/// Reads the syntax of a regular expression, and no more.
pub fn parse_syntax(source: &str) -> Result<WithComments, Fault> {
    if source.len() > limits::LENGTH {
        return Err(Fault::TooLarge(Limit::Length));
    }
    let mut parser = ParserBuilder::new().nest_limit(limits::NESTING).build();
    parser.parse_with_comments(source).map_err(|error| match error.kind() {
        ErrorKind::NestLimitExceeded(_) => Fault::TooLarge(Limit::Nesting),
        _ => Fault::Syntax(Box::new(error.into())),
    })
}

fn parse(source: &str, unit: Unit) -> Result<Hir, Fault> {
    let mut ast = parse_syntax(source)?.ast;
    let is_text = unit == Unit::Char;
    if !is_text {
        unicode::enable_where_needed(&mut ast);
    }
    let mut translator = TranslatorBuilder::new().utf8(is_text).unicode(is_text).build();
    translator.translate(source, &ast).map_err(|error| Fault::Syntax(Box::new(error.into())))
}

struct Reader<'s> {
    unit: Unit,
    sets: &'s mut Sets,
    /// How many UTF-8 sequences the pattern's classes have been spelled as.
    sequences: usize,
}

impl Reader<'_> {
    fn regex(&mut self, hir: &Hir) -> Result<Expression, Fault> {
        Ok(match hir.kind() {
            HirKind::Empty => Expression::Sequence(Vec::new()),
            HirKind::Literal(literal) => self.literal(&literal.0)?,
            HirKind::Class(class) => self.class(class)?,
            HirKind::Look(look) => return Err(Fault::Assertion(*look)),
            HirKind::Capture(capture) => self.regex(&capture.sub)?,
            HirKind::Concat(parts) => Expression::Sequence(self.each(parts)?),
            HirKind::Alternation(parts) => Expression::Choice(self.each(parts)?),
            HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
                if !greedy && *max != Some(*min) {
                    return Err(Fault::Lazy);
                }
                Expression::Repeat { body: Box::new(self.regex(sub)?), min: *min, max: *max }
            }
        })
    }

    fn each(&mut self, parts: &[Hir]) -> Result<Vec<Expression>, Fault> {
        let mut expressions = Vec::with_capacity(parts.len());
        for part in parts {
            expressions.push(self.regex(part)?);
        }
        Ok(expressions)
    }

    fn literal(&mut self, bytes: &[u8]) -> Result<Expression, Fault> {
        let values: Vec<u32> = match (self.unit, str::from_utf8(bytes)) {
            (Unit::Byte, _) => bytes.iter().map(|&byte| byte.into()).collect(),
            (Unit::Char, Ok(text)) => text.chars().map(u32::from).collect(),
            (Unit::Char, Err(_)) => return Err(Fault::NotText),
        };
        let sets = values.iter().map(|&value| self.sets.intern(vec![(value, value)]));
        Ok(Expression::Sequence(sets.collect()))
    }

    /// Unicode would also let `s` match the long `ſ`, and `k` the Kelvin sign.
    fn caseless_text(&mut self, text: &str) -> Result<Expression, Fault> {
        let forms = |character: char| {
            if character.is_ascii() {
                return Ok(self.ascii_forms(character as u8));
            }
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            class.case_fold_simple();
            self.class(&Class::Unicode(class))
        };
        text.chars().map(forms).collect::<Result<_, _>>().map(Expression::Sequence)
    }

    fn caseless_bytes(&mut self, bytes: &[u8]) -> Result<Expression, Fault> {
        if self.unit == Unit::Char {
            return self.caseless_text(str::from_utf8(bytes).map_err(|_| Fault::NotText)?);
        }
        Ok(Expression::Sequence(bytes.iter().map(|&byte| self.ascii_forms(byte)).collect()))
    }

    fn ascii_forms(&mut self, byte: u8) -> Expression {
        let mut forms = vec![byte.to_ascii_uppercase(), byte.to_ascii_lowercase()];
        forms.dedup();
        self.sets.intern(forms.into_iter().map(|form| (form.into(), form.into())).collect())
    }

    fn class(&mut self, class: &Class) -> Result<Expression, Fault> {
        let ranges = match (class, self.unit) {
            (Class::Bytes(class), _) => {
                class.iter().map(|range| (range.start().into(), range.end().into())).collect()
            }
            (Class::Unicode(class), Unit::Char) => {
                class.iter().map(|range| (range.start().into(), range.end().into())).collect()
            }
            (Class::Unicode(class), Unit::Byte) => {
                let mut sequences = Vec::new();
                for range in class.iter() {
                    sequences.extend(Utf8Sequences::new(range.start(), range.end()));
                }
                self.sequences += sequences.len();
                if self.sequences > limits::PATTERN_SIZE {
                    return Err(Fault::TooLarge(Limit::PatternSize));
                }
                return Ok(self.trie(&sequences, 0));
            }
        };
        Ok(self.sets.intern(ranges))
    }

    /// An expression for the sorted UTF-8 `sequences` without their first `depth` bytes, which they
    /// all share. Merging equal beginnings and equal ends leaves a few dozen choices where there
    /// were hundreds.
    fn trie(&mut self, sequences: &[Utf8Sequence], depth: usize) -> Expression {
        if sequences.first().is_some_and(|first| first.len() == depth) {
            return Expression::Sequence(Vec::new());
        }
        let mut branches: Vec<(Ranges, Expression)> = Vec::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let Utf8Range { start, end } = group[0].as_slice()[depth];
            let range = (start.into(), end.into());
            let rest = self.trie(group, depth + 1);
            match branches.iter_mut().find(|branch| branch.1 == rest) {
                Some(branch) => branch.0.push(range),
                None => branches.push((vec![range], rest)),
            }
        }
        let join = |(first, rest)| Expression::Sequence(vec![self.sets.intern(first), rest]);
        Expression::Choice(branches.into_iter().map(join).collect())
    }
}
