//! Gathers the lexemes of each mode. A lexeme is a pattern with the token that it yields, if any,
//! its action and its change of mode.
//!
//! Afterwards every token that a rule uses can be produced, and every typed token has an action.

use super::{Lowerer, Storage};
use crate::ast::{self, Declaration, Input, Matcher, Name, Switch, SymbolRef};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::TokenId;
use crate::semantics::{Lexeme, Mode, ModeId, TypeId};

/// The name by which `%push` returns to the mode that the lexer starts in.
const INITIAL: &str = "initial";

const NO_MODES: &str = "modes are for text and bytes: with tokens as input, the lexer is yours";

impl<'d> Lowerer<'d> {
    pub(super) fn build_lexicon(&mut self) {
        let mut names = vec![INITIAL];
        for declaration in &self.document.declarations {
            if let Declaration::Mode(name, _) = declaration {
                if !self.reads_source() {
                    self.error(name.origin, NO_MODES);
                }
                if !names.contains(&name.text.as_str()) {
                    names.push(&name.text);
                }
            }
        }
        let empty = |&name: &&str| Mode { name: name.to_owned(), lexemes: Vec::new() };
        self.semantics.modes = names.iter().map(empty).collect();
        self.add_lexemes(&self.document.declarations, 0, &names);
        let mut is_recognised = vec![false; self.grammar.tokens.len()];
        for mode in &self.semantics.modes {
            for lexeme in &mode.lexemes {
                if let Some(token) = lexeme.token {
                    is_recognised[token.index()] = true;
                }
            }
        }
        for (index, &is_recognised) in is_recognised.iter().enumerate() {
            if !is_recognised {
                self.recognise_without_pattern(TokenId::new(index));
            }
        }
        for declaration in &self.document.declarations {
            if let Declaration::Fallback(target, keywords) = declaration {
                self.add_fallback(target, keywords);
            }
        }
    }

    fn add_lexemes(&mut self, declarations: &'d [Declaration], mode: usize, modes: &[&str]) {
        for declaration in declarations {
            let lexeme = match declaration {
                Declaration::Mode(name, inner) => {
                    self.add_lexemes(
                        inner,
                        modes.iter().position(|known| *known == name.text).unwrap_or(0),
                        modes,
                    );
                    continue;
                }
                Declaration::Skip(lexeme) => self.lexeme(lexeme, None, modes),
                Declaration::Token(declared) => match (&declared.lexeme, &declared.symbol) {
                    (Some(lexeme), symbol) => self.lexeme(lexeme, self.find_token(symbol), modes),
                    (None, SymbolRef::Literal(literal)) if self.reads_source() => {
                        let token = self.literal_token(literal);
                        self.literal_lexeme(token, literal)
                    }
                    (None, _) => continue,
                },
                _ => continue,
            };
            self.semantics.modes[mode].lexemes.push(lexeme);
        }
    }

    fn literal_lexeme(&mut self, token: TokenId, literal: &ast::Literal) -> Lexeme {
        let written = ast::Lexeme {
            matcher: Matcher::Literal(literal.clone()),
            origin: literal.origin,
            action: None,
            switch: None,
        };
        self.lexeme(&written, Some(token), &[])
    }

    fn lexeme(&mut self, written: &ast::Lexeme, token: Option<TokenId>, modes: &[&str]) -> Lexeme {
        let origin = written.origin;
        if matches!(self.document.settings.input, Input::Enum { .. }) {
            self.refuse_pattern(origin, token);
            return Lexeme { matcher: Matcher::Broken, origin, token, call: None, switch: None };
        }
        if token == Some(TokenId::ERROR) {
            self.error(origin, "`error` is never read from the input, so it has no pattern");
        }
        let facts =
            token.map(|token| &self.tokens.facts[token.index()]).filter(|facts| facts.has_type);
        let ty = facts.map_or(TypeId::UNIT, |facts| facts.storage.ty());
        let needs_no_action = matches!(ty, TypeId::UNIT | TypeId::UNKNOWN)
            || (ty == TypeId::TEXT && self.reads_source());
        if written.action.is_none()
            && !needs_no_action
            && !matches!(written.matcher, Matcher::Broken)
        {
            let example =
                if self.reads_source() { "=> { |text| text.parse()? }" } else { "=> { value }" };
            let error = Diagnostic::error(
                origin,
                format!("this token needs an action that makes its `{}`", self.spell_type(ty)),
            );
            self.report(error.help(format!("add one after the pattern, as in `{example}`")));
        }
        let call = written.action.as_ref().map(|action| self.lexeme_call(action, ty));
        let switch = written.switch.as_ref().and_then(|switch| self.switch(switch, origin, modes));
        Lexeme { matcher: written.matcher.clone(), origin, token, call, switch }
    }

    /// Reports a pattern under `%input enum`. The token still gets its variant, because the user's
    /// code may name it.
    fn refuse_pattern(&mut self, origin: Origin, token: Option<TokenId>) {
        let message =
            "with `%input enum`, tokens are the variants of that enum and have no patterns";
        let help = "to match or skip tokens by pattern, define the enum yourself and \
                 declare `%input <YourToken>`";
        self.report(Diagnostic::error(origin, message).help(help));
        if let Some(token) = token
            && let Some(SymbolRef::Name(name)) = &self.tokens.facts[token.index()].symbol
            && self.semantics.variants.iter().all(|variant| variant.0 != token)
        {
            self.semantics.variants.push((token, name.clone()));
        }
    }

    fn switch(
        &mut self,
        switch: &Switch<Name>,
        origin: Origin,
        modes: &[&str],
    ) -> Option<Switch<ModeId>> {
        if !self.reads_source() {
            self.error(origin, NO_MODES);
        }
        let Switch::Push(name) = switch else { return Some(Switch::Pop) };
        let mode = modes.iter().position(|known| *known == name.text);
        if mode.is_none() {
            let error =
                Diagnostic::error(name.origin, format!("there is no mode named `{}`", name.text))
                    .suggest(&name.text, modes);
            self.report_unless_excused(&name.text, error);
        }
        mode.map(|mode| Switch::Push(ModeId::new(mode)))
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
                let lexeme = self.literal_lexeme(token, &literal);
                return self.semantics.modes[0].lexemes.push(lexeme);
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
