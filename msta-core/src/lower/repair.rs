//! Lowers `%describe` and `%missing`, and notes what a repair has to know of each token.

use super::{Lowerer, Storage};
use crate::ast::{Action, Declaration, Input, Literal, Matcher, SymbolRef};
use crate::diagnostic::{Diagnostic, Lint, Origin};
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
                && !self.grammar.is_layout(token)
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
            return self.refuse_repair_in_scanner(origin);
        }
        for token in (TokenId::ERROR.index() + 1..self.grammar.tokens.len()).map(TokenId::new) {
            let needs_value = matches!(self.tokens.facts[token.index()].storage, Storage::Stack(_));
            self.grammar.tokens[token].is_insertable = !needs_value;
        }
        if self.grammar.ever_repairs() {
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

    fn refuse_repair_in_scanner(&mut self, origin: Origin) {
        let error = Diagnostic::error(origin, "a scanner grammar cannot repair its input").help(
            "put `%recovery repair` and `%missing` into the parser that takes its tokens, which \
             then repairs the scanner's errors too",
        );
        self.report(error);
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
        let refusal = |which: &str| {
            let message = format!("`{directive}` cannot name `{}`{which}", written.written());
            Diagnostic::error(written.origin(), message)
        };
        let error = match (self.find_token(written), written) {
            (Some(TokenId::ERROR), _) => {
                refusal("").note("no message expects `error`, and no repair inserts it")
            }
            (None, SymbolRef::Name(name)) if self.rules.templates.contains_key(&*name.text) => {
                refusal(", which has parameters")
                    .help(format!("name a rule that stands for it: `items : {}<…> ;`", name.text))
            }
            (None, SymbolRef::Name(name)) => {
                let rule = self.named_rule(name)?;
                if directive == "%describe" || !self.rules.facts[rule.index()].is_inlined {
                    return Some(Symbol::Rule(rule));
                }
                refusal(", which is `%inline`")
                    .note("an inlined rule is no symbol of the parser")
                    .help("name a rule that uses it, or take it out of `%inline`")
            }
            (None, SymbolRef::Literal(_)) if self.grammar.is_scanner() => refusal("")
                .note("a scanner's symbols are its rules, and the single characters in them")
                .help("give it a rule of its own, and name that"),
            _ => return self.known_token(written).map(Symbol::Token),
        };
        self.report(error);
        None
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
        let (name, origin) = (written.written(), written.origin());
        if self.grammar.is_scanner() {
            return self.refuse_repair_in_scanner(origin);
        }
        let Some(symbol) = self.directive_symbol(written, "%missing") else { return };
        if matches!(symbol, Symbol::Token(token) if self.grammar.is_layout(token)) {
            let message = format!("`%missing` cannot name `{name}`, which is a token of `%indent`");
            let help = "leave this out: a repair needs no value to insert such a token";
            return self.report(Diagnostic::error(origin, message).help(help));
        }
        if !self.grammar.repairs() {
            let message = "`%missing` has no effect without `%recovery repair`";
            let warning = Diagnostic::warning(Lint::UselessRecovery, origin, message);
            return self.report(warning.note("no other method of recovery inserts a symbol"));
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
            let text =
                if matches!(self.document.settings.input, Input::Bytes) { "[u8]" } else { "str" };
            let message = format!("`{name}` needs a type, since it has an action and a `%missing`");
            let error = Diagnostic::error(origin, message).help(format!(
                "declare it as `%token <&'input {text}> {name}`, and let its action return the text"
            ));
            self.report(error);
        }
    }
}
