//! Reads the alternatives of a rule, of a group or of an argument, each with its `%prec`, `%la`,
//! guard and action.

use proc_macro2::Delimiter;

use super::cursor::Cursor;
use super::{Reader, Reported};
use crate::ast::{Alternative, Element, Pattern};
use crate::diagnostic::{Diagnostic, nearest};

/// The directives that may stand in an alternative.
const ENDINGS: &[&str] = &["prec", "la", "if", "empty", "as"];

/// Where an alternative stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Within {
    Rule,
    Brackets,
    Arguments,
}

impl Reader {
    pub(super) fn alternatives(&mut self, cursor: &mut Cursor, within: Within) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(cursor, within)];
        while cursor.eat("|") {
            alternatives.push(self.alternative(cursor, within));
        }
        alternatives
    }

    fn at_alternative_end(&mut self, cursor: &mut Cursor, within: Within) -> bool {
        self.skip_docs(cursor);
        cursor.at_end()
            || cursor.is(0, '|')
            || match within {
                Within::Rule => {
                    cursor.is(0, ';') || cursor.at_section_mark() || self.at_rule(cursor)
                }
                Within::Brackets => false,
                Within::Arguments => matches!(cursor.punct(0), Some(',' | '>' | ';')),
            }
    }

    fn alternative(&mut self, cursor: &mut Cursor, within: Within) -> Alternative {
        self.skip_docs(cursor);
        let start = cursor.position;
        let mut alternative = Alternative::default();
        // The elements before a `/`. Those after it are the separator.
        let mut items = None;
        let outer_names = std::mem::take(&mut self.bound_names);
        // The origin covers the symbols and leaves out the action, which may be long.
        let mut symbols_end = start;
        while !self.at_alternative_end(cursor, within) {
            let before = cursor.position;
            if cursor.is(0, '/') && items.is_none() {
                items = Some(std::mem::take(&mut alternative.elements));
                cursor.skip(1);
            } else if cursor.is(0, '%') && cursor.word(1).is_some() {
                let guarded = alternative.guard.is_some();
                if self.ending(cursor, &mut alternative).is_err()
                    || (alternative.guard.is_some() && !guarded)
                {
                    continue;
                }
            } else {
                let element = self
                    .element(cursor)
                    .unwrap_or_else(|Reported| self.broken(cursor, before, within));
                let is_action = matches!(element.pattern, Pattern::Action(..));
                self.bound_names.extend(element.name.iter().map(|name| name.text.clone()));
                alternative.elements.push(element);
                if is_action {
                    self.refuse_comma(cursor, within);
                    continue;
                }
            }
            symbols_end = cursor.position;
        }
        self.bound_names = outer_names;
        let end = std::mem::replace(&mut cursor.position, symbols_end);
        if symbols_end == start {
            cursor.position = end;
        }
        alternative.origin = self.origin_since(cursor, start);
        cursor.position = end;
        self.take_final_action(&mut alternative);
        if let Some(items) = items {
            self.make_list(&mut alternative, items);
        }
        // Only the actions inside patterns are ever compared with each other.
        if within != Within::Rule {
            for action in alternative.action.iter_mut().chain(&mut alternative.guard) {
                self.note_hygiene(&alternative.elements, action);
            }
        }
        alternative
    }

    /// Reports a `,` after an action, a habit from `match`. The comma is then passed over, so that
    /// the action still counts as the final one.
    fn refuse_comma(&mut self, cursor: &mut Cursor, within: Within) {
        if cursor.is(0, ',') && !matches!(within, Within::Arguments) {
            let error = Diagnostic::error(self.here(cursor), "no `,` follows an action");
            self.report(error.help("`|` separates alternatives, and `','` is the token"));
            cursor.skip(1);
        }
    }

    /// Makes a placeholder for an element that could not be read. It also passes the punctuation
    /// after it, which would only cause more errors.
    fn broken(&mut self, cursor: &mut Cursor, start: usize, within: Within) -> Element {
        cursor.skip(usize::from(cursor.position == start));
        while cursor.punct(0).is_some_and(|mark| mark != '%')
            && !self.at_alternative_end(cursor, within)
        {
            cursor.skip(1);
        }
        Element { pattern: Pattern::Broken, name: None, origin: self.origin_since(cursor, start) }
    }

    /// An action with no name and no type that comes last is that of the whole alternative.
    fn take_final_action(&mut self, alternative: &mut Alternative) {
        if let Some(Element { pattern: Pattern::Action(None, action), name: None, .. }) =
            alternative.elements.last_mut()
        {
            alternative.action = Some(std::mem::take(action));
            alternative.elements.pop();
        }
    }

    /// Finishes `items / separator`. The elements of `alternative` are the separator, and they are
    /// replaced by one element, the list.
    fn make_list(&mut self, alternative: &mut Alternative, items: Vec<Element>) {
        let origin = alternative.origin;
        let mut pattern = Pattern::Broken;
        if let Some(action) = alternative.action.take() {
            let error = Diagnostic::error(
                action.origin,
                "an action straight after `p / sep` would belong to the separator",
            );
            self.report(error.help("put the list in a group and name it: `(p / sep)@items { … }`"));
            alternative.elements.push(Element { pattern: Pattern::Broken, name: None, origin });
        } else if items.is_empty() || alternative.elements.is_empty() {
            self.report(Diagnostic::error(
                origin,
                "`/` needs an item before it and a separator after it",
            ));
        } else {
            pattern = Pattern::List(items, std::mem::take(&mut alternative.elements));
        }
        alternative.elements = vec![Element { pattern, name: None, origin }];
    }

    /// Reads `%empty`, `%prec`, `%la`, `%if` or `%as`.
    fn ending(
        &mut self,
        cursor: &mut Cursor,
        alternative: &mut Alternative,
    ) -> Result<(), Reported> {
        let start = cursor.position;
        let word = cursor.word(1).unwrap_or_default().to_owned();
        cursor.eat_directive(&word);
        let origin = self.origin_since(cursor, start);
        // A word may be as near to `%as` as to `%la`, but only `%as` takes a name.
        let takes_name = cursor.word(0).is_some() && !ENDINGS.contains(&&*word);
        let meant = nearest(&word, &["as"]).filter(|_| takes_name).or(nearest(&word, ENDINGS));
        if meant != Some(&word) {
            let error = Diagnostic::error(origin, format!("`%{word}` cannot stand in a rule"));
            self.report(match meant {
                Some(meant) => error.help(format!("did you mean `%{meant}`?")),
                None => error.help(
                    "an alternative may end in `%prec`, `%la`, `%if` and `%as`; declarations go \
                     before `%%`",
                ),
            });
        }
        let twice = match meant {
            Some("prec") => alternative.prec.replace(self.required_symbol(cursor)?).is_some(),
            Some("la") => alternative.lookahead.replace(self.lookahead(cursor)?).is_some(),
            Some("as") => {
                // The next rule may start here, since a `;` is optional.
                let kind = (!self.at_rule(cursor)).then(|| self.name(cursor)).flatten();
                let Some(kind) = kind else {
                    let error = Diagnostic::error(origin, "`%as` needs the name of a kind of node");
                    // A name in quotes is no symbol.
                    cursor.skip(usize::from(cursor.literal(0).is_some()));
                    return Err(self.report(error.help("write it as in `%as Assign`")));
                };
                alternative.kind.replace(kind).is_some()
            }
            Some("if") => {
                let body = cursor
                    .eat_group(Delimiter::Brace)
                    .ok_or_else(|| self.expected(cursor, "a guard in braces"))?;
                alternative.guard.replace(self.guard(&body)).is_some()
            }
            Some(_)
                if alternative
                    .elements
                    .iter()
                    .all(|element| matches!(element.pattern, Pattern::Action(..))) =>
            {
                false
            }
            Some(_) => {
                return Err(self.report(Diagnostic::error(
                    origin,
                    "`%empty` stands in an alternative that is not empty",
                )));
            }
            None => {
                self.optional_number(cursor);
                return Err(Reported);
            }
        };
        if twice {
            return Err(self.report(Diagnostic::error(
                origin,
                format!("this alternative has `%{word}` twice"),
            )));
        }
        Ok(())
    }
}
