//! What errors and edits call the symbols of a grammar. Generated code has the same as statics.

use msta_runtime::Symbol;

use crate::grammar::{self, Grammar, Token};

/// An error holds these texts for good, so they are leaked.
pub struct Wording {
    pub(super) names: Vec<&'static str>,
    /// By kind.
    pub(super) symbols: Vec<Symbol>,
    pub(super) descriptions: Vec<&'static str>,
}

impl Wording {
    /// The words of the generated parser.
    pub fn new(grammar: &Grammar) -> Wording {
        Wording::with_names(grammar, |token| &token.shown)
    }

    /// `name` gives what an error calls a token.
    pub fn with_names(grammar: &Grammar, name: fn(&Token) -> &str) -> Wording {
        let mut symbols = Vec::new();
        for (kind, symbol) in grammar.repair_symbols() {
            let spelling = match symbol {
                grammar::Symbol::Token(token) => grammar.tokens[token].spelling.as_deref(),
                grammar::Symbol::Rule(_) => None,
            };
            let text = spelling.and_then(|bytes| str::from_utf8(bytes).ok());
            // The kinds between the tokens and the rules stand for no symbol.
            symbols.resize(kind.index(), Symbol::new("", None));
            symbols.push(Symbol::new(leak(grammar.name_in_edits(symbol)), text.map(leak)));
        }
        Wording {
            names: grammar.tokens.iter().map(|token| leak(name(token))).collect(),
            symbols,
            descriptions: grammar.descriptions.iter().map(|(_, text)| leak(text)).collect(),
        }
    }
}

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}
