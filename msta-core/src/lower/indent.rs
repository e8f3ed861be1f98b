//! Lowers `%indent` and `%brackets`.
//!
//! Afterwards the three tokens of `%indent` are different and have no type, and only the line end
//! has a pattern. No token is both an opener and a closer.

use super::{Lowerer, Storage};
use crate::ast::{Scanning, SymbolRef};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Bracket, LayoutTokens, TokenId};

impl Lowerer<'_> {
    /// Comes after `%token`, which may give the new tokens an alias.
    pub(super) fn declare_layout_tokens(&mut self) {
        for (origin, scanning) in self.document.scanning() {
            let Scanning::Indent { line_end, indent, dedent } = scanning else { continue };
            let [indent, dedent] = [indent, dedent].map(|name| self.named_token(name));
            let line_end = match line_end {
                SymbolRef::Literal(literal) => Some(self.literal_token(literal)),
                name => self.known_token(name),
            };
            // Without a line end there has been an error, and any token can stand in for it.
            let layout = LayoutTokens { line_end: line_end.unwrap_or(indent), indent, dedent };
            let mut tokens = vec![TokenId::ERROR, indent, dedent];
            tokens.extend(line_end);
            if (1..tokens.len()).any(|index| tokens[..index].contains(&tokens[index])) {
                self.error(origin, "`%indent` needs three different tokens, and none is `error`");
            } else if self.grammar.layout.replace(layout).is_some() {
                self.error(origin, "a grammar has only one `%indent`");
            }
            for &token in &tokens[1..] {
                self.declare_layout_token(token, origin, Some(token) != line_end);
            }
        }
    }

    fn declare_layout_token(&mut self, token: TokenId, origin: Origin, has_no_text: bool) {
        let facts = &mut self.tokens.facts[token.index()];
        let has_value = facts.has_type && facts.storage != Storage::Nowhere;
        facts.is_declared = true;
        if has_value {
            let name = &self.grammar.tokens[token].name;
            let error = Diagnostic::error(origin, format!("`{name}` cannot have a type"))
                .note(
                    "`%indent` supplies this token where the input has no text to make a value of",
                )
                .help(
                    "remove its `<T>`; an action without a value can still count lines in `self`",
                );
            self.report(error);
        } else if has_no_text {
            facts.storage = Storage::Nowhere;
        }
    }

    /// Comes after the lexemes are known.
    pub(super) fn check_layout(&mut self) {
        for (origin, scanning) in self.document.scanning() {
            let Scanning::Brackets(pairs) = scanning else { continue };
            if !self.document.scanning().any(|(_, it)| matches!(it, Scanning::Indent { .. })) {
                let error = Diagnostic::error(origin, "`%brackets` needs `%indent`")
                    .note("it lists the brackets between which `%indent` ignores line ends");
                self.report_unless_excused("indent", error);
            }
            for [opener, closer] in pairs {
                self.declare_bracket(opener, Bracket::Opener);
                self.declare_bracket(closer, Bracket::Closer);
            }
        }
        for index in 0..self.semantics.lexemes.len() {
            let lexeme = &self.semantics.lexemes[index];
            if let Some(token) = lexeme.token.filter(|&it| self.grammar.is_indent_or_dedent(it)) {
                let name = &self.grammar.tokens[token].name;
                let message = format!("`%indent` makes `{name}`, so it has no pattern");
                self.error(lexeme.origin, message);
            }
        }
    }

    fn declare_bracket(&mut self, symbol: &SymbolRef, bracket: Bracket) {
        let Some(token) = self.known_token(symbol) else { return };
        let problem = if token == TokenId::ERROR || self.grammar.is_layout(token) {
            "cannot be a bracket"
        } else if self.grammar.tokens[token]
            .bracket
            .replace(bracket)
            .is_some_and(|it| it != bracket)
        {
            "cannot both open and close a bracket"
        } else {
            return;
        };
        self.error(symbol.origin(), format!("`{}` {problem}", symbol.written()));
    }
}
