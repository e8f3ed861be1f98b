//! Spells out what a yacc file implies, so that core builds the parser that Bison would.

use std::collections::HashSet;

use msta_core::ast::{Declaration, Document, Name, Pattern, SymbolRef, TokenDeclaration};
use msta_core::diagnostic::{Lint, Origin};

use super::{Reader, literals};
use crate::message::Message;
use crate::walk::{self, Part};

/// The tokens that Bison declares by itself, apart from `error`.
const END: &str = "YYEOF";
const UNDEFINED: &str = "YYUNDEF";

/// A token that is made up for `%no-default-prec`. It has no precedence, so an alternative that
/// names it in `%prec` has none either.
const NO_PRECEDENCE: &str = "NO_PRECEDENCE";

impl Reader<'_> {
    pub(super) fn follow_bison(&mut self) {
        self.declare_implied_tokens();
        self.warn_of_undefined_types();
        self.settle_end_of_input();
        if let Some(origin) = self.no_default_prec {
            self.take_default_precedence_away(origin);
        }
        self.leave_out_useless_rules();
    }

    /// Declares the tokens that yacc lets a file use without declaring them: the token after a
    /// `%prec`, the characters of a range, and Bison's built-in names.
    ///
    /// If the grammar has a range, every literal is declared too. A range matches each token whose
    /// code lies in it, so core must know them all before it reaches the range.
    fn declare_implied_tokens(&mut self) {
        let mut known = defined_symbols(&self.document);
        let has_ranges = walk::has_ranges(&self.document);
        let mut implied = Vec::new();
        for part in walk::parts(&self.document) {
            let symbols = match part {
                Part::Alternative(alternative) => Vec::from_iter(alternative.prec.clone()),
                Part::Pattern(Pattern::Range(range)) => characters_between(&range.low, &range.high),
                Part::Pattern(Pattern::Symbol(symbol)) if is_built_in(symbol) => {
                    vec![symbol.clone()]
                }
                Part::Pattern(Pattern::Symbol(symbol @ SymbolRef::Literal(_))) if has_ranges => {
                    vec![symbol.clone()]
                }
                Part::Pattern(_) => continue,
            };
            implied
                .extend(symbols.into_iter().filter(|each| known.insert(each.written().to_owned())));
        }
        for symbol in implied {
            if matches!(symbol, SymbolRef::Name(_)) && !is_built_in(&symbol) {
                self.warn(
                    symbol.origin(),
                    &format!("`{}` is not declared", symbol.written()),
                    "as in Bison, it is taken for a token, and this alternative has no precedence",
                );
            }
            self.declare(symbol);
        }
    }

    /// Warns of each name that only `%type` has. If a rule uses it, core also reports an error.
    fn warn_of_undefined_types(&mut self) {
        let mut known = defined_symbols(&self.document);
        known.extend(self.nonterminals.iter().map(|name| name.text.clone()));
        for name in std::mem::take(&mut self.typed) {
            if known.insert(name.text.clone()) {
                let text = format!("`{}` has a type, but is no token and has no rules", name.text);
                self.warn(name.origin, &text, "define it, or remove it from `%type`");
            }
        }
    }

    fn declare(&mut self, symbol: SymbolRef) {
        self.document.declarations.push(Declaration::Token(TokenDeclaration::bare(symbol)));
    }

    /// Removes declarations such as `%token END 0`, which only give the end of input a name. If a
    /// rule uses that name, it stays as an ordinary token, with a warning.
    fn settle_end_of_input(&mut self) {
        let ends = |declaration: &Declaration| match declaration {
            Declaration::Token(token) if matches!(token.symbol, SymbolRef::Name(_)) => {
                (token.code == Some(0) || token.symbol.written() == END).then(|| spellings(token))
            }
            _ => None,
        };
        let names: HashSet<String> =
            self.document.declarations.iter().filter_map(ends).flatten().collect();
        if names.is_empty() {
            return;
        }
        let mention = walk::parts(&self.document).into_iter().find_map(|part| {
            let symbol = match part {
                Part::Pattern(Pattern::Symbol(symbol)) => symbol,
                Part::Pattern(Pattern::Range(range)) => &range.low,
                Part::Alternative(alternative) => alternative.prec.as_ref()?,
                Part::Pattern(_) => return None,
            };
            names.contains(symbol.written()).then_some(symbol)
        });
        match mention {
            Some(symbol) => self.warnings.push(Message::warning(
                self.spans[symbol.origin().index()].clone(),
                &format!(
                    "`{}` is the end of input, which msta does not let a yacc rule read",
                    symbol.written()
                ),
                "it is taken for an ordinary token, which the lexer must yield before it ends; \
                 in `grammar!`, write `$end`",
            )),
            None => self.document.declarations.retain(|declaration| ends(declaration).is_none()),
        }
    }

    /// Carries out `%no-default-prec`, by giving `%prec NO_PRECEDENCE` to each alternative that
    /// would otherwise take its precedence from a token.
    fn take_default_precedence_away(&mut self, origin: Origin) {
        let defined = defined_symbols(&self.document);
        let mut text = NO_PRECEDENCE.to_owned();
        while defined.contains(&text) {
            text.push('_');
        }
        let nothing = SymbolRef::Name(Name { text, origin });
        let rules: HashSet<String> =
            self.document.rules.iter().map(|rule| rule.name.text.clone()).collect();
        let is_token = |pattern: &Pattern| match pattern {
            Pattern::Symbol(symbol) => !rules.contains(symbol.written()),
            _ => false,
        };
        for alternative in self.document.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if alternative.elements.iter().any(|element| is_token(&element.pattern)) {
                alternative.prec.get_or_insert_with(|| nothing.clone());
            }
        }
        self.declare(nothing);
        let lint = Name { text: Lint::UselessPrec.name().to_owned(), origin };
        self.document.declarations.push(Declaration::Allow(vec![lint]));
    }
}

fn is_built_in(symbol: &SymbolRef) -> bool {
    [END, UNDEFINED].contains(&symbol.written())
}

fn spellings(token: &TokenDeclaration) -> Vec<String> {
    let alias = token.alias.as_ref().map(|alias| alias.written.clone());
    alias.into_iter().chain([token.symbol.written().to_owned()]).collect()
}

/// Returns the names of the rules, and every spelling of the declared tokens.
pub(super) fn defined_symbols(document: &Document) -> HashSet<String> {
    let tokens = document.declarations.iter().flat_map(|declaration| match declaration {
        Declaration::Token(token) => std::slice::from_ref(token),
        Declaration::Precedence(_, tokens) => tokens,
        _ => &[],
    });
    let rules = document.rules.iter().map(|rule| rule.name.text.clone());
    tokens.flat_map(spellings).chain(rules).chain(["error".to_owned()]).collect()
}

/// Returns the ends of a range that are literals. If both are, it adds the characters between them,
/// up to 255, since in yacc a character is a byte.
fn characters_between(low: &SymbolRef, high: &SymbolRef) -> Vec<SymbolRef> {
    let (SymbolRef::Literal(first), SymbolRef::Literal(last)) = (low, high) else {
        let ends = [low, high].into_iter();
        return ends.filter(|end| matches!(end, SymbolRef::Literal(_))).cloned().collect();
    };
    let is_between = |&byte: &u8| {
        let code = Some(u32::from(byte));
        first.character < code && code < last.character
    };
    let between = (0..=u8::MAX).filter(is_between);
    let between =
        between.map(|byte| SymbolRef::Literal(literals::implied(byte.into(), first.origin)));
    [low.clone()].into_iter().chain(between).chain([high.clone()]).collect()
}
