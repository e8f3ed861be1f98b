//! Lowers one *lexeme*: a pattern with the token that it yields, if any, its guard, its action and
//! its change of mode. The named parts of `%pattern` are written out here.

use super::Lowerer;
use super::modes::NO_MODES;
use crate::alphabet::Unit;
use crate::ast::{self, Action, Input, Matcher, Name, Scanning, Switch, SymbolRef};
use crate::diagnostic::{Diagnostic, Lint, Origin};
use crate::grammar::TokenId;
use crate::lexer::{Parts, Pattern, Spelling};
use crate::semantics::{Call, Lexeme, LexemeId, ModeId, TypeId};

impl Lowerer<'_> {
    pub(super) fn add_lexeme(&mut self, written: &ast::Lexeme, token: Option<TokenId>) -> LexemeId {
        let lexeme = self.lexeme(written, token);
        self.semantics.lexemes.push(lexeme);
        LexemeId::new(self.semantics.lexemes.len() - 1)
    }

    fn type_of_lexeme(&self, token: Option<TokenId>) -> TypeId {
        let facts = token.map(|token| &self.tokens.facts[token.index()]);
        facts.filter(|facts| facts.has_type).map_or(TypeId::UNIT, |facts| facts.storage.ty())
    }

    /// Whether only an action can make the value of `token`.
    pub(super) fn needs_action(&self, token: Option<TokenId>) -> bool {
        match self.type_of_lexeme(token) {
            TypeId::UNIT | TypeId::UNKNOWN => false,
            TypeId::TEXT => !self.reads_source(),
            _ => true,
        }
    }

    fn lexeme(&mut self, written: &ast::Lexeme, token: Option<TokenId>) -> Lexeme {
        let origin = written.origin;
        let bare = |matcher| Lexeme {
            matcher,
            ignores_case: false,
            origin,
            token,
            guard: None,
            call: None,
            switch: None,
            skip_name: written.skip_name.as_ref().map(|name| name.text.clone()),
        };
        if matches!(self.document.settings.input, Input::Enum { .. }) {
            self.refuse_pattern(origin, token);
            return bare(Matcher::Broken);
        }
        if token == Some(TokenId::ERROR) {
            self.error(origin, "`error` is never read from the input, so it has no pattern");
        }
        let ty = self.type_of_lexeme(token);
        if written.action.is_none()
            && self.needs_action(token)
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
        let switch = written.switch.as_ref().and_then(|switch| self.switch(switch, origin));
        let guard = written.guard.as_ref().and_then(|guard| self.pattern_guard(guard));
        Lexeme { guard, call, switch, ..bare(written.matcher.clone()) }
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

    fn pattern_guard(&mut self, guard: &Action) -> Option<Call> {
        if self.reads_source() {
            return Some(self.pattern_guard_call(guard));
        }
        let error = Diagnostic::error(guard.origin, "`%if` after a pattern is for text and bytes");
        self.report(error.help("a Rust pattern takes Rust's own guard: `Tok::Num(n) if n > 0`"));
        None
    }

    fn switch(&mut self, switch: &Switch<Name>, origin: Origin) -> Option<Switch<ModeId>> {
        if !self.reads_source() {
            self.error(origin, NO_MODES);
        }
        match switch {
            Switch::Pop => Some(Switch::Pop),
            Switch::Push(name) => self.known_mode(name).map(Switch::Push),
            Switch::Begin(name) => self.known_mode(name).map(Switch::Begin),
        }
    }

    /// Returns `matcher` with each `(?&NAME)` replaced by a part of those defined so far. `name` is
    /// what a message calls the pattern.
    pub(super) fn with_parts(
        &mut self,
        parts: &mut Parts,
        matcher: &Matcher,
        origin: Origin,
        name: &str,
    ) -> Matcher {
        let Matcher::Regex { source, written } = matcher else { return matcher.clone() };
        let pattern = Pattern::new(Spelling::Regex(source.clone()), origin, name.to_owned());
        match parts.write_out(&pattern) {
            Ok(source) => {
                parts.misplaced_use(&pattern, &source).into_iter().for_each(|it| self.report(it));
                Matcher::Regex { source, written: written.clone() }
            }
            Err(error) => {
                error.into_iter().for_each(|error| self.report(error));
                Matcher::Broken
            }
        }
    }

    /// The parts of this grammar, none of which is defined yet.
    pub(super) fn undefined_parts(&self) -> Parts {
        let names = self.document.scanning().filter_map(|(_, scanning)| match scanning {
            Scanning::Pattern(name, _) => Some(name.text.clone()),
            _ => None,
        });
        Parts::new(names.collect())
    }

    pub(super) fn define_part(&mut self, parts: &mut Parts, name: &Name, matcher: &Matcher) {
        let spelling = match self.with_parts(parts, matcher, name.origin, &name.text) {
            Matcher::Regex { source, .. } => Some(Spelling::Regex(source)),
            Matcher::Literal(literal) => Some(Spelling::Literal(literal.bytes)),
            _ => None,
        };
        if let Err(error) = parts.define(name, spelling, Unit::of(&self.document.settings.input)) {
            self.report(error);
        }
    }

    pub(super) fn check_use_of_parts(&mut self, parts: &Parts) {
        for name in parts.unused() {
            let message = format!("the pattern `{}` is never used", name.text);
            let warning = Diagnostic::warning(Lint::UnusedTokens, name.origin, message);
            self.report(warning.help(format!("a later pattern uses it as `(?&{})`", name.text)));
        }
    }
}
