//! Lowers `%contextual` and `%ignore_case`, and refuses the lexer's directives in a grammar that
//! has no lexer.

use super::Lowerer;
use crate::ast::{Matcher, Scanning, SymbolRef};
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::semantics::Lexeme;

impl Lowerer<'_> {
    /// Comes after the lexemes are known.
    pub(super) fn apply_scanning_directives(&mut self) {
        if !self.reads_source() {
            return self.refuse_scanning_directives();
        }
        for (_, scanning) in self.document.scanning() {
            match scanning {
                Scanning::Contextual(symbols) => {
                    symbols.iter().for_each(|symbol| self.make_contextual(symbol))
                }
                Scanning::IgnoreCase(symbols) if symbols.is_empty() => {
                    self.semantics.lexemes.iter_mut().for_each(|it| it.ignores_case = true)
                }
                Scanning::IgnoreCase(symbols) => {
                    symbols.iter().for_each(|symbol| self.ignore_case(symbol))
                }
                _ => {}
            }
        }
        self.check_layout();
    }

    pub(super) fn refuse_scanning_directives(&mut self) {
        for (origin, scanning) in self.document.scanning() {
            let is_scanner = self.grammar.is_scanner();
            let message = format!(
                "`{}` is for the patterns of `%token`, and {}",
                scanning.directive(),
                if is_scanner {
                    "a scanner grammar has none"
                } else {
                    "needs text or bytes as input"
                }
            );
            let help = match (scanning, is_scanner) {
                (Scanning::Pattern(..), true) => "write it as a rule",
                (Scanning::IgnoreCase(_), true) => "write both cases, as in `('e' | 'E')`",
                (_, true) => "let the grammar that parses the language scan it too, with `%token`",
                (Scanning::Contextual(_), false) => {
                    "`%fallback ID \"keyword\"` makes a keyword a name where it cannot be a keyword"
                }
                (_, false) => "with tokens as input, your lexer must do that",
            };
            self.report(Diagnostic::error(origin, message).help(help));
        }
    }

    fn make_contextual(&mut self, symbol: &SymbolRef) {
        let Some(token) = self.known_token(symbol) else { return };
        if token == TokenId::ERROR || self.grammar.is_indent_or_dedent(token) {
            let message =
                format!("`{}` has no pattern, so it cannot be contextual", symbol.written());
            return self.error(symbol.origin(), message);
        }
        self.grammar.tokens[token].is_contextual = true;
    }

    /// Applies to each literal pattern that is spelled as `symbol`, or that yields its token.
    fn ignore_case(&mut self, symbol: &SymbolRef) {
        let token = self.find_token(symbol);
        let is_meant = |lexeme: &Lexeme| match (&lexeme.matcher, symbol) {
            (Matcher::Literal(own), SymbolRef::Literal(listed)) if own.bytes == listed.bytes => {
                true
            }
            (Matcher::Literal(_), _) => token.is_some() && lexeme.token == token,
            _ => false,
        };
        let mut is_found = false;
        for lexeme in self.semantics.lexemes.iter_mut().filter(|lexeme| is_meant(lexeme)) {
            (lexeme.ignores_case, is_found) = (true, true);
        }
        if !is_found && self.known_token(symbol).is_some() {
            let message = format!("`{}` has no literal as its pattern", symbol.written());
            let error = Diagnostic::error(symbol.origin(), message);
            self.report(error.help("a regular expression ignores case if it starts with `(?i)`"));
        }
    }
}
