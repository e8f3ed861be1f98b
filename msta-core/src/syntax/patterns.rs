//! Reads one element of an alternative: a symbol, a range, a group or a use of a rule with
//! parameters, with its repetitions and its name. None nests deeper than [`MAX_NESTING`].

use proc_macro2::{Delimiter, Group};

use super::alternatives::Within;
use super::cursor::Cursor;
use super::{MAX_NESTING, Reader, Reported};
use crate::ast::{Alternative, Element, Name, Pattern, Range, SymbolRef};
use crate::diagnostic::{Diagnostic, Origin};

impl Reader {
    pub(super) fn element(&mut self, cursor: &mut Cursor) -> Result<Element, Reported> {
        let start = cursor.position;
        let pattern = self.unit(cursor)?;
        let mut element = Element { pattern, name: None, origin: self.origin_since(cursor, start) };
        loop {
            if cursor.is(0, '@') && element.name.is_none() {
                cursor.skip(1);
                element.name = Some(
                    self.name(cursor)
                        .ok_or_else(|| self.expected(cursor, "the attribute's name after `@`"))?,
                );
                continue;
            }
            let wrap = match cursor.punct(0) {
                Some('*') => Pattern::Star,
                Some('+') => Pattern::Plus,
                Some('?') => Pattern::Optional,
                _ => break,
            };
            if height(&element) >= MAX_NESTING {
                return Err(self.too_deep(cursor.span()));
            }
            cursor.skip(1);
            // In `p@name*` the name can only be meant for the whole.
            let name = element.name.take();
            element = Element {
                pattern: wrap(Box::new(element)),
                name,
                origin: self.origin_since(cursor, start),
            };
        }
        Ok(element)
    }

    /// Reads an element up to its repetitions and its name.
    fn unit(&mut self, cursor: &mut Cursor) -> Result<Pattern, Reported> {
        let ty = self.tag(cursor)?;
        if let Some(body) = cursor.eat_group(Delimiter::Brace) {
            return Ok(Pattern::Action(ty, self.action(&body)));
        }
        if let Some(group) = cursor.eat_group(Delimiter::Parenthesis) {
            return Ok(Pattern::Group(ty, self.bracketed(&group)?));
        }
        if ty.is_some() {
            let origin = self.here(cursor);
            let error = Diagnostic::error(origin, "expected a group or an action after this type");
            return Err(self.report(error.note(
                "`name<…>` passes arguments only to a rule that is defined with parameters",
            )));
        }
        if let Some(group) = cursor.eat_group(Delimiter::Bracket) {
            let origin = self.origin(group.span(), group.span());
            let pattern = Pattern::Group(None, self.bracketed(&group)?);
            return Ok(Pattern::Optional(Box::new(Element { pattern, name: None, origin })));
        }
        if cursor.is(0, '$') && cursor.word(1) == Some("end") {
            cursor.eat("$");
            cursor.eat_word("end");
            return Ok(Pattern::End);
        }
        match self.symbol(cursor) {
            Some(SymbolRef::Name(name))
                if cursor.is(0, '<') && self.templates.contains(&name.text) =>
            {
                self.nested(cursor.span(), |reader| reader.instance(cursor, name))
            }
            Some(symbol) => self.range_from(cursor, symbol),
            None => Err(self.expected(cursor, "a name, a literal, a group or an action")),
        }
    }

    fn bracketed(&mut self, group: &Group) -> Result<Vec<Alternative>, Reported> {
        self.nested(group.span(), |reader| {
            Ok(reader.alternatives(&mut Cursor::inside(group), Within::Brackets))
        })
    }

    /// Reads the `<…>` after the name of a rule with parameters.
    fn instance(&mut self, cursor: &mut Cursor, name: Name) -> Result<Pattern, Reported> {
        let mut arguments = Vec::new();
        let open: Origin = self.here(cursor);
        cursor.skip(1);
        while !cursor.eat(">") {
            if cursor.at_end() || cursor.is(0, ';') {
                return Err(self
                    .report(Diagnostic::error(open, "this `<` has no `>` to end its arguments")));
            }
            let start = cursor.position;
            let pattern = Pattern::Group(None, self.alternatives(cursor, Within::Arguments));
            arguments.push(Element {
                pattern,
                name: None,
                origin: self.origin_since(cursor, start),
            });
            cursor.eat(",");
        }
        Ok(Pattern::Instance(name, arguments))
    }

    /// Reads the rest of a range that starts at `low`. If none follows, `low` stands alone.
    fn range_from(&mut self, cursor: &mut Cursor, low: SymbolRef) -> Result<Pattern, Reported> {
        if !matches!(cursor.punct(0), Some('<' | '-' | '.')) {
            return Ok(Pattern::Symbol(low));
        }
        let open_low = cursor.eat("<-");
        // rustc reads `<->` as `<-` and `>`.
        let open_high = cursor.eat(if open_low { ">" } else { "->" });
        if !(open_low || open_high || cursor.eat("-") || cursor.eat("..=")) {
            return Ok(Pattern::Symbol(low));
        }
        let high = self.required_symbol(cursor)?;
        Ok(Pattern::Range(Box::new(Range { low, high, open_low, open_high })))
    }
}

/// How deep patterns nest in `element`.
fn height(element: &Element) -> usize {
    let tallest = |elements: &[Element]| elements.iter().map(height).max().unwrap_or(0);
    1 + match &element.pattern {
        Pattern::Optional(inner) | Pattern::Star(inner) | Pattern::Plus(inner) => height(inner),
        Pattern::Instance(_, arguments) => tallest(arguments),
        Pattern::List(items, separator) => tallest(items).max(tallest(separator)),
        Pattern::Group(_, alternatives) => {
            alternatives.iter().map(|each| tallest(&each.elements)).max().unwrap_or(0)
        }
        _ => 0,
    }
}
