//! Warns of notation that is accepted, but is unlikely to mean what its author meant.

use super::Lowerer;
use crate::ast::{Declaration, Literal, Pattern, SymbolRef, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Lint};

impl Lowerer<'_> {
    pub(super) fn check_recovery(&mut self) {
        if let Some(origin) = self.document.settings.recovery_origin
            && !self.grammar.recovers()
        {
            let message = "`%recovery` has no effect, because no rule has the token `error`";
            let warning = Diagnostic::warning(Lint::UselessRecovery, origin, message)
                .note("without such a rule, there is no `parse_recovering`")
                .help("say where parsing can go on, with an alternative such as `error ';'`")
                .help("`%recovery repair` needs no such rule");
            self.report(warning);
        }
    }

    pub(super) fn check_parameters(&mut self) {
        for rule in &self.document.rules {
            for (index, parameter) in rule.parameters.iter().enumerate() {
                let name = &parameter.text;
                if rule.parameters[..index].iter().any(|earlier| earlier.text == *name) {
                    let message = format!("`{}` has two parameters named `{name}`", rule.name.text);
                    let warning =
                        Diagnostic::warning(Lint::DuplicateParameters, parameter.origin, message)
                            .note(format!("`{name}` means the first, so this argument is ignored"))
                            .help("give this one another name");
                    self.report(warning);
                }
            }
        }
    }

    /// Warns of raw strings that were meant as regular expressions, in places where they are
    /// literal text.
    pub(super) fn check_raw_strings(&mut self) {
        if !self.reads_source() {
            return;
        }
        let declarations = &self.document.declarations;
        self.check_second_patterns(declarations);
        for declaration in declarations {
            if let Declaration::Mode(_, inner) = declaration {
                self.check_second_patterns(inner);
            }
        }
        let mut misplaced = Vec::new();
        self.document.visit_patterns(&mut |pattern| {
            if let Pattern::Symbol(symbol @ SymbolRef::Literal(literal)) = pattern
                && is_raw(literal)
                && looks_like_a_pattern(&literal.bytes)
                && self.find_token(symbol).is_none_or(|it| !self.tokens.facts[it.index()].has_regex)
            {
                misplaced.push(literal.clone());
            }
        });
        for Literal { written, origin, .. } in misplaced {
            let message = format!("`{written}` is literal text here, and no regular expression");
            let help = match self.document.settings.scanner {
                Some(_) => "write it with ranges and repetitions, as in `'a'-'z'+`".to_owned(),
                None => format!("declare `%token NAME = {written}`, and write `NAME` here"),
            };
            self.report(Diagnostic::warning(Lint::RawLiterals, origin, message).help(help));
        }
    }

    /// In `%token A = r"a" r"b"`, the second string is a token of its own.
    fn check_second_patterns(&mut self, declarations: &[Declaration]) {
        for pair in declarations.windows(2) {
            if let [Declaration::Token(first), Declaration::Token(second)] = pair
                && let TokenDeclaration { symbol: SymbolRef::Literal(literal), .. } = second
                && (first.lexeme.as_ref()).is_some_and(|lexeme| lexeme.action.is_none())
                && is_raw(literal)
                && let Some(token) = self.find_token(&second.symbol)
                && let facts = &mut self.tokens.facts[token.index()]
                && facts.first_use.is_none()
                && !facts.is_mentioned
            {
                // This warning takes the place of the one for an unused token.
                facts.is_mentioned = true;
                let name = first.symbol.written();
                let message = format!("this string is not a part of the pattern of `{name}`");
                let warning = Diagnostic::warning(Lint::RawLiterals, literal.origin, message)
                    .note("it declares another token, whose literal text it is")
                    .help("join the strings into one, with `|` between them if either may match");
                self.report(warning);
            }
        }
    }
}

fn is_raw(literal: &Literal) -> bool {
    literal.written.starts_with('r') || literal.written.starts_with("br")
}

/// Whether `text` has a range in brackets, or repeats a class. A backslash alone does not count,
/// since `r"\begin"` is a good way to write that literal.
fn looks_like_a_pattern(text: &[u8]) -> bool {
    let has_range = |five: &[u8]| match five {
        [b'[', low, b'-', high, _] => low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric(),
        _ => false,
    };
    let repeats_class = |three: &[u8]| {
        matches!(three, [b'\\', b'd' | b'w' | b's', b'+' | b'*'] | [_, b']', b'+' | b'*'])
    };
    text.windows(5).any(has_range) || text.windows(3).any(repeats_class)
}
