//! Reads the section of the rules.
//!
//! The `;` after a rule is optional, so the start of the next one is recognised by looking ahead.

use super::Reader;
use super::alternatives::Within;
use super::cursor::Cursor;
use super::types::MAX_TYPE_TOKENS;
use crate::ast::Rule;
use crate::diagnostic::Diagnostic;

impl Reader {
    pub(super) fn rules(&mut self, cursor: &mut Cursor) {
        self.find_templates(cursor);
        loop {
            self.skip_docs(cursor);
            if cursor.at_end() || cursor.at_section_mark() {
                return cursor.skip("%%".len());
            }
            if cursor.eat(";") {
                continue;
            }
            if self.at_rule(cursor) {
                self.rule(cursor);
            } else if cursor.is(0, '|') && !self.document.rules.is_empty() {
                // As in yacc, a `;` may stand between alternatives.
                cursor.skip(1);
                let more = self.alternatives(cursor, Within::Rule);
                let last = self.document.rules.len() - 1;
                self.document.rules[last].alternatives.extend(more);
            } else {
                self.expected(
                    cursor,
                    "a rule, as in `name : pattern ;` or `name -> Type : pattern ;`",
                );
                let start = cursor.position;
                while !cursor.at_end()
                    && !cursor.at_section_mark()
                    && !cursor.eat(";")
                    && !self.at_rule(cursor)
                {
                    cursor.skip(1);
                }
                self.excuse(cursor.trees_since(start));
            }
        }
    }

    /// Passes the doc comments of a declaration, a rule or an alternative.
    pub(super) fn skip_docs(&mut self, cursor: &mut Cursor) {
        loop {
            let start = cursor.position;
            let Some(name) = cursor.eat_attribute() else { return };
            if name != "doc" {
                let origin = self.origin_since(cursor, start);
                let error = Diagnostic::error(origin, "an attribute would have no effect here");
                self.report(
                    error.note("declarations, rules and alternatives take only doc comments"),
                );
            }
        }
    }

    /// Notes the names of the rules with parameters, which may be used before they are defined.
    fn find_templates(&mut self, cursor: &mut Cursor) {
        let start = cursor.position;
        while !cursor.at_end() && !cursor.at_section_mark() {
            if cursor.is(1, '<')
                && self.at_rule(cursor)
                && let Some(name) = cursor.name(0)
            {
                self.templates.insert(name.to_owned());
            }
            cursor.skip(1);
        }
        cursor.position = start;
    }

    fn rule(&mut self, cursor: &mut Cursor) {
        let parameters_end = cursor.position + 1 + parameter_length(cursor);
        let Some(name) = self.name(cursor) else { return };
        let mut parameters = Vec::new();
        while cursor.position < parameters_end {
            match self.name(cursor) {
                Some(parameter) => parameters.push(parameter),
                None => cursor.skip(1),
            }
        }
        let ty =
            cursor.eat("->").then(|| self.rust_type(cursor, type_length(cursor, 0).unwrap_or(0)));
        cursor.eat(":");
        let alternatives = self.alternatives(cursor, Within::Rule);
        self.document.rules.push(Rule { name, parameters, ty, alternatives });
    }

    /// Whether `name :` comes next, perhaps with parameters and a type in between.
    pub(super) fn at_rule(&mut self, cursor: &Cursor) -> bool {
        if cursor.word(0).is_none() {
            return false;
        }
        let after_name = 1 + parameter_length(cursor);
        if !cursor.is_operator(after_name, "->") {
            return cursor.is(after_name, ':');
        }
        let start = after_name + "->".len();
        let Some(length) = type_length(cursor, start) else { return false };
        // `a -> b c :` is the range `a -> b` and then the rule `c`, but `a -> dyn T :` is one rule.
        // So where two words follow each other, it matters whether they make a type.
        let end = start + length;
        let has_two_words =
            (start..end).any(|at| cursor.word(at).is_some() && cursor.word(at + 1).is_some());
        !has_two_words || self.type_text(&cursor.ahead(start, end)).is_ok()
    }
}

/// The number of tokens in the `<A, B>` after the next word, or 0 if there is no such list.
fn parameter_length(cursor: &Cursor) -> usize {
    let mut ahead = 1;
    while cursor.is(ahead, if ahead == 1 { '<' } else { ',' }) && cursor.word(ahead + 1).is_some() {
        ahead += 2;
    }
    ahead += usize::from(ahead > 1 && cursor.is(ahead, ','));
    if ahead > 1 && cursor.is(ahead, '>') { ahead } else { 0 }
}

/// The number of tokens from `ahead` up to a rule's colon. It is `None` if a mark that no type has
/// comes first.
fn type_length(cursor: &Cursor, ahead: usize) -> Option<usize> {
    let mut length = 0;
    while length <= MAX_TYPE_TOKENS {
        cursor.tree(ahead + length)?;
        match cursor.punct(ahead + length) {
            Some(':') if cursor.is_operator(ahead + length, "::") => length += 1,
            Some(':') => return Some(length),
            Some(';' | '|' | '%' | '@' | '/') => return None,
            _ => {}
        }
        length += 1;
    }
    None
}
