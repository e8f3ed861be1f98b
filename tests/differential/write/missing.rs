//! Spells out the `%missing` of tokens and of rules. Each logs that it has run.

use super::Writer;
use crate::grammar::Input;
use crate::harness::MISSING_TEXT;

impl Writer<'_> {
    pub(super) fn missing(&self) -> Vec<String> {
        let grammar = self.grammar;
        let prefix = if grammar.input == Input::Bytes { "b" } else { "" };
        let text = &format!("; {prefix}{MISSING_TEXT:?}");
        let tokens = grammar
            .missing_tokens
            .iter()
            .map(|&id| (grammar.name(id), if grammar[id].action.is_some() { "" } else { text }));
        let rules = grammar.missing_rules.iter();
        let rules =
            rules.map(|&id| (format!("r{}", id.0), if grammar[id].has_value { "" } else { ";" }));
        let declaration =
            |(name, rest)| format!("%missing {name} => {{ self.0.missing({name:?}){rest} }}");
        tokens.chain(rules).map(declaration).collect()
    }
}
