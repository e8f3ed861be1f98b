//! Reads the directives, and passes over those that do not change the grammar.

use msta_core::ast::{
    Associativity, CodeId, Declaration, Expect, Lookahead, Name, RustType, SymbolRef,
    TokenDeclaration,
};
use msta_core::diagnostic::Diagnostic;

use super::token::Kind;
use super::{Reader, Reported};
use crate::message::Message;

/// The directives that are understood. An unknown one is compared with these, for a suggestion.
#[rustfmt::skip]
const READ: &[&str] = &[
    "%token", "%left", "%right", "%nonassoc", "%precedence", "%type", "%nterm", "%start", "%expect",
    "%expect-rr", "%define", "%glr-parser", "%default-prec", "%no-default-prec", "%scanner", "%la",
    "%lr", "%yacc", "%inline", "%allow",
];

/// The directives that concern only the generated C.
#[rustfmt::skip]
const PASSED_OVER: &[&str] = &[
    "%code", "%debug", "%defines", "%destructor", "%error-verbose", "%export", "%file-prefix",
    "%fixed-output-files", "%header", "%ident", "%import", "%initial-action", "%language",
    "%lex-param", "%local", "%locations", "%name-prefix", "%no-lines", "%nondeterministic-parser",
    "%output", "%param", "%parse-param", "%printer", "%pure-parser", "%require", "%skeleton",
    "%token-table", "%union", "%verbose",
];

/// The directives for the lexer of `grammar!`, as [`super::token::Token::directive`] spells them.
#[rustfmt::skip]
const OF_THE_LEXER: &[&str] = &[
    "%skip", "%mode", "%push", "%pop", "%begin", "%pattern", "%ignore-case", "%contextual",
    "%indent", "%brackets", "%if",
];

/// The directives for the errors of a parser in Rust.
const OF_ERRORS: &[&str] = &["%recovery", "%missing", "%describe"];

/// What a string means after a name in a list of symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strings {
    /// It is another spelling of that name, as in `%token LE "<="`.
    AreAliases,
    /// It is the next symbol, as in `%left LT "<="`.
    AreSymbols,
}

impl Reader<'_> {
    /// Reads up to and including the first `%%`. It fails only if that is missing.
    pub(super) fn declarations(&mut self) -> Result<(), Reported> {
        while !self.eat("%%") {
            if self.kind() == Kind::End || self.at_rule() {
                return Err(self.expected("`%%` before the rules"));
            }
            if self.eat(";") || self.take(Kind::Prologue).is_some() {
                continue;
            }
            if self.declaration().is_err() {
                self.pass_over_arguments();
            }
        }
        Ok(())
    }

    pub(super) fn declaration(&mut self) -> Result<(), Reported> {
        let start = self.position;
        let directive = self
            .take(Kind::Directive)
            .ok_or_else(|| self.expected("a declaration such as `%token`, or `%%`"))?;
        let declaration = match directive.directive(self.text).as_str() {
            "%token" | "%left" | "%right" | "%nonassoc" | "%precedence" | "%type" | "%nterm"
                if self.at_empty_list() =>
            {
                self.pass_over_empty_list(start);
                return Ok(());
            }
            "%token" => {
                let tokens = self.symbol_list(Strings::AreAliases)?;
                self.document.declarations.extend(tokens.into_iter().map(Declaration::Token));
                return Ok(());
            }
            "%left" => self.level(Associativity::Left)?,
            "%right" => self.level(Associativity::Right)?,
            "%nonassoc" => self.level(Associativity::Nonassoc)?,
            "%precedence" => self.level(Associativity::Unspecified)?,
            "%type" => return self.names_in_list().map(|names| self.typed.extend(names)),
            "%nterm" => return self.names_in_list().map(|names| self.nonterminals.extend(names)),
            "%start" => Declaration::Start(self.names()?),
            "%inline" => Declaration::Inline(self.names()?),
            "%allow" => Declaration::Allow(self.names()?),
            other => return self.setting(other, start),
        };
        self.document.declarations.push(declaration);
        Ok(())
    }

    /// Returns true if the declaration ends here, or after one tag.
    fn at_empty_list(&self) -> bool {
        let next = self.peek(usize::from(self.kind() == Kind::Tag));
        matches!(next.kind, Kind::Directive | Kind::Prologue | Kind::Mark(";" | "%%"))
    }

    /// byacc allows a list with no symbol, such as `%left ,` where `%left ','` was meant.
    fn pass_over_empty_list(&mut self, start: usize) {
        self.take(Kind::Tag);
        let origin = self.origin_since(start);
        self.note_extension(origin, "a declaration with no symbol");
        let note = "as in byacc, it is passed over; a comma without quotes counts as a blank";
        self.warn(origin, "this declaration names no symbol", note);
    }

    fn setting(&mut self, directive: &str, start: usize) -> Result<(), Reported> {
        let origin = self.origin_since(start);
        match directive {
            "%expect" => self.document.settings.expect = Some(self.expect(start)?),
            "%expect-rr" => self.document.settings.expect_rr = Some(self.expect(start)?),
            "%la" => self.document.settings.lookahead = self.lookahead()?,
            "%lr" => self.document.settings.lr = true,
            "%yacc" => self.document.settings.yacc = true,
            "%default-prec" => self.no_default_prec = None,
            "%no-default-prec" => self.no_default_prec = Some(origin),
            "%define" => self.define(start)?,
            "%scanner" => {
                self.take(Kind::Tag);
                let ty = RustType { code: CodeId::default(), text: "i32".to_owned(), origin };
                self.document.settings.scanner = Some(ty);
            }
            "%glr-parser" => {
                self.extras.is_glr = true;
                self.warnings.push(Message::warning(
                    self.span_since(start),
                    "msta builds no GLR parsers, and passes over `%dprec` and `%merge`",
                    "`%la *` follows every choice until one is left, \
                     and fails on an ambiguous input",
                ));
            }
            known if PASSED_OVER.contains(&known) => self.pass_over_arguments(),
            known if OF_THE_LEXER.contains(&known) => {
                let message = format!("`{}` cannot stand in a yacc file", known.replace('-', "_"));
                let error = Diagnostic::error(origin, message)
                    .note("it is for the lexer of `grammar!`, and a yacc file has no patterns")
                    .help("leave it out, and add it to the Rust that `msta convert` writes");
                return Err(self.report(error));
            }
            known if OF_ERRORS.contains(&known) => {
                let error =
                    Diagnostic::error(origin, format!("`{known}` cannot stand in a yacc file"))
                        .note("it is for `grammar!`; `msta try --repair` needs no directive")
                        .help("leave it out, and add it to the Rust that `msta convert` writes");
                return Err(self.report(error));
            }
            unknown => {
                let error = Diagnostic::error(origin, format!("unknown directive `{unknown}`"));
                return Err(self.report(error.suggest(unknown, &[READ, PASSED_OVER].concat())));
            }
        }
        Ok(())
    }

    fn pass_over_arguments(&mut self) {
        while !self.at_rule()
            && !matches!(
                self.kind(),
                Kind::Directive | Kind::Prologue | Kind::Mark(";" | "%%") | Kind::End
            )
        {
            self.next();
        }
    }

    fn expect(&mut self, start: usize) -> Result<Expect, Reported> {
        Ok(Expect { count: self.number()? as usize, origin: self.origin_since(start) })
    }

    /// Reads what follows `%la`.
    pub(super) fn lookahead(&mut self) -> Result<Lookahead, Reported> {
        if self.eat("*") {
            return Ok(Lookahead::Unbounded);
        }
        let span = self.peek(0).span();
        match self.number()? {
            depth @ 1..=Lookahead::MAX => Ok(Lookahead::Tokens(depth)),
            _ => Err(self.error(span, format!("expected 1 to {}, or `*`", Lookahead::MAX))),
        }
    }

    /// Of Bison's variables, only `lr.type` changes what the parser accepts.
    fn define(&mut self, start: usize) -> Result<(), Reported> {
        let bare = |ahead| self.peek(ahead).text(self.text).trim_matches(['"', '{', '}', ' ']);
        let (variable, value) = (bare(0), bare(1).to_ascii_lowercase());
        self.pass_over_arguments();
        let span = self.span_since(start);
        match (variable, value.as_str()) {
            ("lr.type", "lalr") => {}
            ("lr.type", "ielr") => self.document.settings.lr = true,
            ("lr.type", "canonical-lr") => {
                self.document.settings.lr = true;
                self.warnings.push(Message::warning(
                    span,
                    "this is read as `%lr`, which splits states only where that matters",
                    "it accepts the same sentences, \
                     with fewer states and so perhaps fewer conflicts",
                ));
            }
            ("lr.type", _) => {
                return Err(self.error(span, "`lr.type` is `lalr`, `ielr` or `canonical-lr`"));
            }
            _ => {}
        }
        Ok(())
    }

    fn level(&mut self, associativity: Associativity) -> Result<Declaration, Reported> {
        Ok(Declaration::Precedence(associativity, self.symbol_list(Strings::AreSymbols)?))
    }

    /// Reads symbols with their tags and codes.
    fn symbol_list(&mut self, strings: Strings) -> Result<Vec<TokenDeclaration>, Reported> {
        let mut declarations = Vec::new();
        let mut tag = None;
        while declarations.is_empty() || self.at_symbol() || self.kind() == Kind::Tag {
            tag = self.take(Kind::Tag).or(tag);
            let is_string = self.kind() == Kind::String;
            let mut declaration = TokenDeclaration::bare(self.symbol()?);
            if self.kind() == Kind::Number {
                declaration.code = Some(self.number()?);
            }
            if strings == Strings::AreAliases
                && !is_string
                && let Some(alias) = self.take(Kind::String)
            {
                declaration.alias = Some(self.literal(alias)?);
            }
            if let Some(tag) = tag {
                let symbol = declaration.symbol.written().to_owned();
                self.extras.tags.insert(symbol, tag.text(self.text).to_owned());
            }
            declarations.push(declaration);
        }
        Ok(declarations)
    }

    /// Reads a list of symbols, and returns those that are names.
    fn names_in_list(&mut self) -> Result<Vec<Name>, Reported> {
        let name = |declaration: TokenDeclaration| match declaration.symbol {
            SymbolRef::Name(name) => Some(name),
            SymbolRef::Literal(_) => None,
        };
        Ok(self.symbol_list(Strings::AreSymbols)?.into_iter().filter_map(name).collect())
    }

    fn names(&mut self) -> Result<Vec<Name>, Reported> {
        let mut names = Vec::new();
        while names.is_empty() || self.at_symbol() {
            let span = self.peek(0).span();
            match self.symbol()? {
                SymbolRef::Name(name) => names.push(name),
                SymbolRef::Literal(_) => return Err(self.error(span, "expected a name")),
            }
        }
        Ok(names)
    }
}
