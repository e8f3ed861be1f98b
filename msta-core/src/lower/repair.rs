//! Lowers `%describe` and `%missing`, and notes what a repair has to know of each token.

use super::{Lowerer, Storage};
use crate::ast::{Action, Declaration, Literal, Matcher, SymbolRef};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Symbol, TokenId};
use crate::semantics::TypeId;

impl Lowerer<'_> {
    /// The text of a token is normally cut from the input. If `%missing` can make it up, it has to
    /// be on a stack. This comes before the rules are lowered.
    pub(super) fn stack_missing_texts(&mut self) {
        for declaration in &self.document.declarations {
            if let Declaration::Missing(symbol, _) = declaration
                && let Some(token) = self.find_token(symbol).filter(|_| self.grammar.repairs())
                && self.tokens.facts[token.index()].storage == Storage::Text
            {
                self.tokens.facts[token.index()].storage = Storage::Stack(TypeId::TEXT);
            }
        }
    }

    /// Comes after the lexemes are known.
    pub(super) fn lower_repair(&mut self) {
        if let Some(origin) = self.document.settings.recovery_origin
            && self.grammar.repairs()
            && self.grammar.is_scanner()
        {
            let error = Diagnostic::error(origin, "a scanner grammar cannot repair its input")
                .help("a parser with `%recovery repair` repairs the errors of the scanner that feeds it");
            return self.report(error);
        }
        for token in (TokenId::ERROR.index() + 1..self.grammar.tokens.len()).map(TokenId::new) {
            let needs_value = matches!(self.tokens.facts[token.index()].storage, Storage::Stack(_));
            self.grammar.tokens[token].is_insertable = !needs_value;
        }
        if self.grammar.repairs() {
            self.note_spellings();
        }
        for declaration in &self.document.declarations {
            match declaration {
                Declaration::Describe(symbol, text) => self.describe(symbol, text),
                Declaration::Missing(symbol, action) => self.add_missing(symbol, action),
                _ => {}
            }
        }
    }

    fn note_spellings(&mut self) {
        let reads_source = self.reads_source();
        let mut spell = |token: TokenId, literal: &Literal| {
            self.grammar.tokens[token].spelling.get_or_insert_with(|| literal.bytes.clone());
        };
        for (index, facts) in self.tokens.facts.iter().enumerate() {
            if let Some(SymbolRef::Literal(literal)) = &facts.symbol {
                spell(TokenId::new(index), literal);
            }
        }
        for lexeme in &self.semantics.lexemes {
            if let (Some(token), Matcher::Literal(literal)) = (lexeme.token, &lexeme.matcher) {
                spell(token, literal);
            }
        }
        // With tokens as input, `%token PLUS "+"` is how a literal is declared. An alias of several
        // words, or that of a token with a value, is only a description.
        for declaration in self.document.declarations.iter().filter(|_| !reads_source) {
            if let Declaration::Token(declared) = declaration
                && let (Some(alias), SymbolRef::Name(name)) = (&declared.alias, &declared.symbol)
                && let Some(&token) = self.tokens.by_name.get(name.text.as_str())
                && !self.tokens.facts[token.index()].has_type
                && !alias.bytes.contains(&b' ')
            {
                spell(token, alias);
            }
        }
    }

    /// The token or the plain rule that `directive` names.
    fn directive_symbol(&mut self, written: &SymbolRef, directive: &str) -> Option<Symbol> {
        let (None, SymbolRef::Name(name)) = (self.find_token(written), written) else {
            let token = self.known_token(written)?;
            if token == TokenId::ERROR {
                self.error(written.origin(), format!("`{directive}` cannot name `error`"));
            }
            return (token != TokenId::ERROR).then_some(Symbol::Token(token));
        };
        let rule = self.named_rule(name)?;
        if self.rules.facts[rule.index()].is_inlined {
            let message = format!("`{directive}` cannot name `{}`, which is `%inline`", name.text);
            let error = Diagnostic::error(name.origin, message);
            self.report(error.note("an inlined rule is no symbol of the parser"));
            return None;
        }
        Some(Symbol::Rule(rule))
    }

    fn describe(&mut self, written: &SymbolRef, text: &Literal) {
        let Some(symbol) = self.directive_symbol(written, "%describe") else { return };
        if self.grammar.descriptions.iter().any(|(known, _)| *known == symbol) {
            let message = format!("`{}` has a description already", written.written());
            return self.error(written.origin(), message);
        }
        self.grammar.descriptions.push((symbol, String::from_utf8_lossy(&text.bytes).into_owned()));
    }

    fn add_missing(&mut self, written: &SymbolRef, action: &Action) {
        let Some(symbol) = self.directive_symbol(written, "%missing") else { return };
        let (name, origin) = (written.written(), written.origin());
        if !self.grammar.repairs() {
            let message = "`%missing` has no effect without `%recovery repair`";
            return self.report(Diagnostic::warning(Lint::UselessRecovery, origin, message));
        }
        if self.semantics.missing.iter().any(|(known, _)| *known == symbol) {
            return self.error(origin, format!("`{name}` has a `%missing` already"));
        }
        let call = self.missing_call(action, self.storage(symbol).ty());
        self.semantics.missing.push((symbol, call));
        let token = match symbol {
            Symbol::Rule(rule) => return self.grammar.missing_rules.push(rule),
            Symbol::Token(token) => token,
        };
        self.grammar.tokens[token].is_insertable = true;
        let has_action =
            self.semantics.lexemes.iter().any(|it| it.token == Some(token) && it.call.is_some());
        if has_action && self.reads_source() && !self.tokens.facts[token.index()].has_type {
            let error = Diagnostic::error(origin, format!("`{name}` has an action, and no type"));
            self.report(
                error.help("give it the type `<&'input str>`, and let its action return the text"),
            );
        }
    }
}
