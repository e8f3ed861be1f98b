//! Reads POSIX yacc, with what MSTA, Bison and byacc add to it, into a [`Document`].
//!
//! `lexer` cuts the file into tokens, and `dialect` decides what the ambiguous ones mean. The
//! methods of [`Reader`] in `declarations` and `rules` build the document, and those in `repeats`,
//! `bison` and `useless` then adjust it so that core builds the parser that Bison would.
//!
//! Types and C code are kept as text and never interpreted. An action in the middle of a rule still
//! matters, because it becomes an empty rule. There is a document only if the file has no error.

mod bison;
mod code;
mod declarations;
mod dialect;
mod lexer;
mod literals;
mod posix;
mod repeats;
mod rules;
mod token;
mod useless;

use msta_core::ast::{Document, Literal, Name, SymbolRef};
use msta_core::diagnostic::{Diagnostic, Origin};

use crate::message::Message;
use crate::origins::Origins;
use crate::reading::{Extras, Reading};
use crate::source::Span;
use token::{Kind, Token};

/// Whether a file may use what Bison, byacc and MSTA add to POSIX yacc.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extensions {
    Allowed,
    Refused,
}

pub fn read(text: &str, extensions: Extensions) -> Reading {
    let mut warnings = Vec::new();
    let tokens = match lexer::tokens(text) {
        Ok(tokens) => dialect::disambiguate(text, &tokens, &mut warnings),
        Err((span, message)) => {
            return Reading::refused(span, |origin| Diagnostic::error(origin, message));
        }
    };
    let mut reader = Reader { warnings, ..Reader::new(text, &tokens, extensions) };
    if extensions == Extensions::Refused {
        reader.refuse_extensions();
    }
    if reader.declarations().is_ok() {
        reader.rules();
    }
    reader.drop_repeated_declarations();
    // Bison has no scanner grammars, so there is nothing to follow in one.
    if reader.errors.is_empty() && reader.document.settings.scanner.is_none() {
        reader.follow_bison();
    }
    let Reader { document, spans, errors, warnings, extras, .. } = reader;
    let document = errors.is_empty().then_some(document);
    Reading { name: None, document, origins: Origins::Table(spans), errors, warnings, extras }
}

/// The error of a method that has already added its message to [`Reader::errors`].
struct Reported;

struct Reader<'t> {
    text: &'t str,
    /// The last one is [`Kind::End`].
    tokens: &'t [Token],
    extensions: Extensions,
    /// The index of the next token.
    position: usize,
    /// How many brackets are open in the current rule.
    nesting: usize,
    document: Document,
    /// The span of each [`Origin`] that has been handed out.
    spans: Vec<Span>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Message>,
    extras: Extras,
    /// Where `%no-default-prec` stands, if it is in force.
    no_default_prec: Option<Origin>,
    /// The names after `%nterm`.
    nonterminals: Vec<Name>,
    /// The names after `%type`.
    typed: Vec<Name>,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, tokens: &'t [Token], extensions: Extensions) -> Self {
        let mut document = Document::default();
        document.settings.input = dialect::input(text, tokens);
        document.settings.yacc = !dialect::is_for_msta(text, tokens);
        let mark = tokens.iter().find(|token| token.kind == Kind::Mark("%%"));
        Reader {
            text,
            tokens,
            extensions,
            position: 0,
            nesting: 0,
            document,
            // Origin 0 stands for the whole document, and points at its `%%`.
            spans: vec![mark.map_or(0..0, Token::span)],
            errors: Vec::new(),
            warnings: Vec::new(),
            extras: Extras::default(),
            no_default_prec: None,
            nonterminals: Vec::new(),
            typed: Vec::new(),
        }
    }

    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn kind(&self) -> Kind {
        self.peek(0).kind
    }

    fn next(&mut self) -> Token {
        let token = self.peek(0);
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    fn take(&mut self, kind: Kind) -> Option<Token> {
        (self.kind() == kind).then(|| self.next())
    }

    fn eat(&mut self, mark: &'static str) -> bool {
        self.take(Kind::Mark(mark)).is_some()
    }

    /// Returns true if `name :` or `name[reference] :` comes next.
    fn at_rule(&self) -> bool {
        let colon = 1 + usize::from(self.peek(1).kind == Kind::Reference);
        self.kind() == Kind::Name && self.peek(colon).kind == Kind::Mark(":")
    }

    fn origin(&mut self, span: Span) -> Origin {
        self.spans.push(span);
        Origin::new(self.spans.len() - 1)
    }

    /// Returns the span from the token at the index `start` to the last token read. If none has
    /// been read since `start`, it is the span of the token before.
    fn span_since(&self, start: usize) -> Span {
        let last = self.position.saturating_sub(1);
        self.tokens[start.min(last)].start..self.tokens[last].end
    }

    fn origin_since(&mut self, start: usize) -> Origin {
        self.origin(self.span_since(start))
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        self.errors.push(error);
        Reported
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Reported {
        let origin = self.origin(span);
        self.report(Diagnostic::error(origin, message))
    }

    fn warn(&mut self, origin: Origin, text: &str, note: &str) {
        self.warnings.push(Message::warning(self.spans[origin.index()].clone(), text, note));
    }

    fn expected(&mut self, what: &str) -> Reported {
        self.error(self.peek(0).span(), format!("expected {what}"))
    }

    fn name_of(&mut self, token: Token) -> Name {
        let text = match token.text(self.text) {
            "YYerror" => "error",
            other => other,
        };
        Name { text: text.to_owned(), origin: self.origin(token.span()) }
    }

    fn at_symbol(&self) -> bool {
        matches!(self.kind(), Kind::Name | Kind::Character | Kind::String) && !self.at_rule()
    }

    fn symbol(&mut self) -> Result<SymbolRef, Reported> {
        if !self.at_symbol() {
            return Err(self.expected("a name or a literal"));
        }
        match self.next() {
            token if token.kind == Kind::Name => Ok(SymbolRef::Name(self.name_of(token))),
            token => self.literal(token).map(SymbolRef::Literal),
        }
    }

    fn literal(&mut self, token: Token) -> Result<Literal, Reported> {
        let origin = self.origin(token.span());
        literals::read(token.kind, token.text(self.text), &self.document.settings.input, origin)
            .map_err(|message| self.report(Diagnostic::error(origin, message)))
    }

    fn number(&mut self) -> Result<u32, Reported> {
        let token = self.take(Kind::Number).ok_or_else(|| self.expected("a number"))?;
        let digits = token.text(self.text).to_ascii_lowercase();
        let number = match digits.strip_prefix("0x") {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
            None => digits.parse(),
        };
        number.map_err(|_| self.error(token.span(), "this is not a number that fits in 32 bits"))
    }
}
