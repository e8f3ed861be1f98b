//! Lowers `%indent` and `%brackets`.
//!
//! Afterwards the three tokens of `%indent` are different and have no type, and only the line end
//! has a pattern. No token is both an opener and a closer.

use super::{Lowerer, Storage};
use crate::ast::{Scanning, SymbolRef};
use crate::bits::BitMatrix;
use crate::diagnostic::{Diagnostic, Lint, Origin};
use crate::grammar::{Bracket, LayoutTokens, Symbol, TokenId};
use crate::graph::Graph;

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

    /// Warns of a start symbol that cannot take the line end which the end of the input supplies.
    pub(super) fn check_last_lines(&mut self) {
        let Some(layout) = self.grammar.layout.filter(|_| self.reads_source()) else { return };
        let grammar = &self.grammar;
        let is_empty_at_end = grammar.rules_deriving(&|token| token == TokenId::END);
        // An edge leads to each rule that can come last, and to one more node for the right tokens.
        let (goal, mut edges) = (grammar.rules.len() as u32, Vec::new());
        for production in &grammar.productions {
            for &symbol in production.symbols.iter().rev() {
                match symbol {
                    Symbol::Rule(last) => edges.push((production.rule.0, last.0)),
                    Symbol::Token(last) if last == layout.line_end || last == layout.dedent => {
                        edges.push((production.rule.0, goal))
                    }
                    Symbol::Token(_) => {}
                }
                match symbol {
                    Symbol::Rule(last) if is_empty_at_end[last.index()] => {}
                    Symbol::Token(TokenId::END) => {}
                    _ => break,
                }
            }
        }
        let mut ends_a_line = BitMatrix::new(grammar.rules.len() + 1, 1);
        ends_a_line.insert(goal as usize, 0);
        ends_a_line.close_over(&Graph::new(grammar.rules.len() + 1, &edges));
        for start in &grammar.starts {
            if !ends_a_line.contains(start.rule.index(), 0) {
                let (rule, line_end) =
                    (&grammar.rules[start.rule], &grammar.tokens[layout.line_end]);
                let message = format!("`{}` cannot take the end of the last line", rule.name);
                let lint = Lint::UnreachableAlternatives;
                let warning = Diagnostic::warning(lint, rule.origin, message)
                    .note("`%indent` supplies that even where the input has none")
                    .help(format!("let the start symbol end in `{}`", line_end.name));
                self.diagnostics.push(warning);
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
