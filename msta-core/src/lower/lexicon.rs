//! Settles how each token of an ordinary grammar is recognised.
//!
//! Afterwards every token that a rule uses can be produced, and every typed token has an action.

use super::{Lowerer, Storage};
use crate::ast::{self, Declaration, Input, Matcher, SymbolRef};
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::semantics::ModeId;

impl Lowerer<'_> {
    pub(super) fn build_lexicon(&mut self) {
        self.gather_modes();
        let mut is_recognised = vec![false; self.grammar.tokens.len()];
        for token in self.semantics.lexemes.iter().filter_map(|lexeme| lexeme.token) {
            is_recognised[token.index()] = true;
        }
        for token in (0..is_recognised.len()).map(TokenId::new) {
            if !is_recognised[token.index()] && !self.grammar.is_indent_or_dedent(token) {
                self.recognise_without_pattern(token);
            }
        }
        self.apply_scanning_directives();
        for declaration in &self.document.declarations {
            if let Declaration::Fallback(target, keywords) = declaration {
                self.add_fallback(target, keywords);
            }
        }
    }

    /// Handles a token that has no pattern. A literal matches itself, and under `%input enum` a
    /// name becomes a variant. Any other token is an error if a rule uses it.
    fn recognise_without_pattern(&mut self, token: TokenId) {
        let facts = &self.tokens.facts[token.index()];
        let Some(symbol) =
            facts.symbol.clone().filter(|_| facts.is_declared || facts.first_use.is_some())
        else {
            return;
        };
        let (is_used, origin) = (facts.first_use.is_some(), symbol.origin());
        let name = symbol.written().to_owned();
        let help = match (&self.document.settings.input, symbol) {
            (Input::Abstract, _) => return,
            (Input::Enum { .. }, SymbolRef::Name(name)) => {
                return self.semantics.variants.push((token, name));
            }
            (Input::Text | Input::Bytes, SymbolRef::Literal(literal)) => {
                let written = ast::Lexeme::bare(Matcher::Literal(literal), origin);
                let lexeme = self.add_lexeme(&written, Some(token));
                return self.semantics.modes[ModeId::INITIAL.index()].lexemes.push(lexeme);
            }
            _ if !is_used => return,
            (Input::Enum { .. }, _) => {
                "make it the alias of a variant, as in `%token PLUS \"+\"`".to_owned()
            }
            (Input::Tokens(_), _) => {
                format!("say which of your tokens it is: `%token {name} = Tok::Variant`")
            }
            _ => format!(
                "give it one, as in `%token {name} = r\"[a-z]+\"`, or take tokens as input with \
                 `%input enum Token`"
            ),
        };
        self.report_unless_excused(
            &name,
            Diagnostic::error(origin, format!("the token `{name}` has no pattern")).help(help),
        );
    }

    fn add_fallback(&mut self, target: &SymbolRef, keywords: &[SymbolRef]) {
        let Some(fallback) = self.mentioned_token(target) else { return };
        let is_typed = matches!(self.tokens.facts[fallback.index()].storage, Storage::Stack(_));
        let has_no_patterns =
            matches!(self.document.settings.input, Input::Enum { .. } | Input::Abstract);
        if fallback == TokenId::ERROR || (is_typed && has_no_patterns) {
            return self.error(
                target.origin(),
                format!("the value of `{}` cannot be made from another token", target.written()),
            );
        }
        for keyword in keywords {
            let Some(token) = self.mentioned_token(keyword) else { continue };
            let shapes_lines = |id: TokenId| {
                self.grammar.is_layout(id) || self.grammar.tokens[id].bracket.is_some()
            };
            if shapes_lines(token) || shapes_lines(fallback) {
                let message = "a token of `%indent` or `%brackets` cannot take part in `%fallback`";
                let error = Diagnostic::error(keyword.origin(), message)
                    .note("lines and brackets are counted as they are scanned, before any fallback")
                    .help("make the keyword `%contextual` instead");
                self.report(error);
            }
            let tokens = &self.grammar.tokens;
            let is_chained = token == fallback
                || tokens[fallback].fallback.is_some()
                || tokens.iter().any(|other| other.fallback == Some(token));
            if is_chained
                || token == TokenId::ERROR
                || self.grammar.tokens[token].fallback.replace(fallback).is_some()
            {
                self.error(
                    keyword.origin(),
                    "a keyword falls back once, and to a token that does not fall back itself",
                );
            }
        }
    }
}
