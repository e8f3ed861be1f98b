//! Reads the rules, with MSTA's patterns and Bison's annotations.

use msta_core::ast::{Action, Alternative, Element, Name, Pattern, Range, Rule};
use msta_core::diagnostic::{Diagnostic, Origin};
use msta_core::lower::MAX_LENGTH;
use msta_core::syntax::MAX_NESTING;

use super::token::Kind;
use super::{Reader, Reported};
use crate::source::Span;
use crate::walk;

/// The directives that may stand in an alternative.
const IN_ALTERNATIVES: &[&str] =
    &["%prec", "%la", "%empty", "%dprec", "%merge", "%expect", "%expect-rr"];

/// The declarations that Bison allows among the rules. One of these ends the rule before it.
#[rustfmt::skip]
const BETWEEN_RULES: &[&str] = &[
    "%token", "%left", "%right", "%nonassoc", "%precedence", "%type", "%nterm", "%start", "%code",
    "%union", "%destructor", "%printer", "%default-prec", "%no-default-prec",
];

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        while self.kind() != Kind::End {
            if self.rule_or_declaration().is_err() {
                while self.kind() != Kind::End && !self.at_rule() {
                    self.next();
                }
            }
        }
    }

    fn rule_or_declaration(&mut self) -> Result<(), Reported> {
        if self.eat(";") || self.take(Kind::Prologue).is_some() {
            return Ok(());
        }
        if self.kind() == Kind::Directive {
            return self.declaration();
        }
        if self.at_rule() {
            let head = self.next();
            let name = self.name_of(head);
            self.take(Kind::Reference);
            self.next();
            let rule = Rule { name, parameters: Vec::new(), ty: None, alternatives: Vec::new() };
            self.document.rules.push(rule);
        } else if self.document.rules.is_empty() || !self.eat("|") {
            // A `|` may follow a `;`, and goes on with the same rule.
            return Err(self.expected("a rule, as in `name : symbols ;`"));
        }
        let alternatives = self.alternatives()?;
        // Counting brackets is not enough to limit the nesting: `[a / b]*` has one pair, and is a
        // list in a group in an option in a repetition.
        let mut elements = alternatives.iter().flat_map(|each| &each.elements);
        if let Some(tall) = elements.find(|element| walk::height(element) > MAX_NESTING) {
            return Err(self.too_deep(self.spans[tall.origin.index()].clone()));
        }
        let last = self.document.rules.len() - 1;
        self.document.rules[last].alternatives.extend(alternatives);
        Ok(())
    }

    fn alternatives(&mut self) -> Result<Vec<Alternative>, Reported> {
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|") {
            alternatives.push(self.alternative()?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self) -> Result<Alternative, Reported> {
        let start = self.position;
        let items = self.sequence()?;
        let Some(slash) = self.take(Kind::Mark("/")) else { return Ok(items) };
        let separator = self.sequence()?;
        if items.elements.is_empty() || separator.elements.is_empty() {
            let message = "`/` needs an item before it and a separator after it";
            return Err(self.error(slash.span(), message));
        }
        let origin = self.origin_since(start);
        let prec = separator.prec.clone().or(items.prec.clone());
        let lookahead = separator.lookahead.max(items.lookahead);
        let list = unnamed(Pattern::List(side_of_list(items), side_of_list(separator)), origin);
        Ok(Alternative { origin, elements: vec![list], prec, lookahead, ..Alternative::default() })
    }

    fn at_sequence_end(&self) -> bool {
        match self.kind() {
            Kind::End | Kind::Prologue | Kind::Mark("|" | ";" | "/" | ")" | "]") => true,
            Kind::Directive => BETWEEN_RULES.contains(&&*self.peek(0).directive(self.text)),
            _ => self.at_rule(),
        }
    }

    fn sequence(&mut self) -> Result<Alternative, Reported> {
        let start = self.position;
        let mut alternative = Alternative::default();
        // The origin covers the symbols and leaves out the action, which may be long.
        let mut span = self.span_since(start);
        let mut empty = None;
        while !self.at_sequence_end() || self.pass_over_stray_semicolon() {
            if self.kind() == Kind::Directive {
                empty = self.annotation(&mut alternative)?.or(empty);
            } else if alternative.elements.len() > MAX_LENGTH {
                let message = format!("an alternative has {MAX_LENGTH} symbols at the most");
                return Err(self.error(self.peek(0).span(), message));
            } else {
                let element = self.element(&alternative.elements)?;
                let is_action = matches!(element.pattern, Pattern::Action(..));
                alternative.elements.push(element);
                if is_action {
                    self.pass_over_semicolon_after_action();
                    continue;
                }
            }
            span = self.span_since(start);
        }
        alternative.origin = self.origin(span);
        let last = alternative.elements.pop_if(|last| matches!(last.pattern, Pattern::Action(..)));
        if let Some(Element { pattern: Pattern::Action(_, action), .. }) = last {
            alternative.action = Some(action);
        }
        match empty.filter(|_| !alternative.elements.is_empty()) {
            Some(origin) => {
                let message = "`%empty` stands in an alternative that is not empty";
                Err(self.report(Diagnostic::error(origin, message)))
            }
            None => Ok(alternative),
        }
    }

    /// In MSTA a `;` may follow any action, and the pattern goes on after it.
    fn pass_over_semicolon_after_action(&mut self) {
        let before = self.position;
        while self.eat(";") {}
        let goes_on = self.kind() == Kind::Mark("/") || self.at_more_of_alternative();
        if !(self.nesting > 0 || goes_on && !self.document.settings.yacc) {
            self.position = before;
        }
    }

    /// In byacc a `;` ends nothing, so an alternative goes on if no new rule follows. Returns true
    /// if that is so here. It gets a warning, since the cause may be a `:` that was left out.
    fn pass_over_stray_semicolon(&mut self) -> bool {
        let before = self.position;
        while self.eat(";") {}
        if self.position == before || self.nesting > 0 || !self.at_more_of_alternative() {
            self.position = before;
            return false;
        }
        let origin = self.origin(self.tokens[before].span());
        self.note_extension(origin, "a `;` inside an alternative");
        self.warn(
            origin,
            "the alternative goes on after this `;`",
            "byacc reads it so, and Bison refuses it; a new rule would start with `name :`",
        );
        true
    }

    /// Returns true if what comes next can only be part of an alternative.
    fn at_more_of_alternative(&self) -> bool {
        match self.kind() {
            Kind::Code | Kind::Mark("(" | "[") => true,
            Kind::Directive => self.peek(0).directive(self.text) == "%prec",
            _ => self.at_symbol(),
        }
    }

    /// Reads a directive in an alternative. Returns its origin if it is `%empty`.
    fn annotation(&mut self, alternative: &mut Alternative) -> Result<Option<Origin>, Reported> {
        let token = self.next();
        let origin = self.origin(token.span());
        let directive = token.directive(self.text);
        let is_second = match directive.as_str() {
            "%empty" => return Ok(Some(origin)),
            "%prec" => alternative.prec.replace(self.symbol()?).is_some(),
            "%la" => alternative.lookahead.replace(self.lookahead()?).is_some(),
            // `%dprec` is for GLR parsers, and only the `%expect` of the whole grammar is checked.
            "%dprec" | "%expect" | "%expect-rr" => return self.number().map(|_| None),
            "%merge" => {
                self.take(Kind::Tag).ok_or_else(|| self.expected("`<function>` after `%merge`"))?;
                false
            }
            _ => {
                let error =
                    Diagnostic::error(origin, format!("`{directive}` cannot stand in a rule"));
                return Err(self.report(error.suggest(&directive, IN_ALTERNATIVES)));
            }
        };
        if is_second {
            return Err(
                self.error(token.span(), format!("this alternative has `{directive}` twice"))
            );
        }
        Ok(None)
    }

    fn element(&mut self, earlier: &[Element]) -> Result<Element, Reported> {
        let start = self.position;
        let mut pattern = self.unit()?;
        let wrap: Option<fn(Box<Element>) -> Pattern> = match self.kind() {
            Kind::Mark("*") => Some(Pattern::Star),
            Kind::Mark("+") => Some(Pattern::Plus),
            Kind::Mark("?") => Some(Pattern::Optional),
            _ => None,
        };
        if let Some(wrap) = wrap {
            pattern = wrap(Box::new(unnamed(pattern, self.origin_since(start))));
            self.next();
        }
        let origin = self.origin_since(start);
        // Bison allows a name twice if no action uses it. Core does not, so the second is dropped.
        let is_new = |name: &Name| {
            earlier.iter().flat_map(|each| &each.name).all(|other| other.text != name.text)
        };
        Ok(Element { pattern, name: self.attribute_name()?.filter(is_new), origin })
    }

    fn attribute_name(&mut self) -> Result<Option<Name>, Reported> {
        let token = match self.eat("@") {
            true => Some(self.take(Kind::Name).ok_or_else(|| self.expected("a name after `@`"))?),
            false => self.take(Kind::Reference),
        };
        Ok(token.map(|token| self.name_of(token)))
    }

    /// Reads an element up to its `*`, `+` or `?`.
    fn unit(&mut self) -> Result<Pattern, Reported> {
        let start = self.position;
        // Bison's `<type>{ … }`, and the `= { … }` of the first yaccs.
        if matches!(self.kind(), Kind::Tag | Kind::Mark("=")) && self.peek(1).kind == Kind::Code {
            self.next();
        }
        match self.kind() {
            Kind::Code => {
                let code = self.next();
                let (text, origin) = (code.text(self.text).to_owned(), self.origin(code.span()));
                if text.starts_with("%?") {
                    let note = "it is taken for an action, so it rejects nothing; \
                                in `grammar!`, `%if { … }` decides a conflict";
                    self.warn(origin, "msta does not test this predicate", note);
                }
                Ok(Pattern::Action(None, Action { text, origin, ..Action::default() }))
            }
            Kind::Mark("(") => self.bracketed(")"),
            Kind::Mark("[") => {
                let group = self.bracketed("]")?;
                Ok(Pattern::Optional(Box::new(unnamed(group, self.origin_since(start)))))
            }
            _ if self.at_symbol() => self.symbol_or_range(),
            _ => Err(self.expected("a name, a literal, a group or an action")),
        }
    }

    fn bracketed(&mut self, close: &'static str) -> Result<Pattern, Reported> {
        let open = self.next();
        if self.nesting == MAX_NESTING {
            return Err(self.too_deep(open.span()));
        }
        self.nesting += 1;
        let alternatives = self.alternatives();
        self.nesting -= 1;
        let group = Pattern::Group(None, alternatives?);
        if !self.eat(close) {
            return Err(self.error(open.span(), format!("this bracket has no `{close}`")));
        }
        Ok(group)
    }

    fn too_deep(&mut self, span: Span) -> Reported {
        let message = format!("this is nested more than {MAX_NESTING} levels deep");
        let error = Diagnostic::error(self.origin(span), message);
        self.report(error.help("move the inner part out, under a name"))
    }

    fn symbol_or_range(&mut self) -> Result<Pattern, Reported> {
        let low = self.symbol()?;
        let Kind::Mark(mark @ ("-" | "<-" | "->" | "<->")) = self.kind() else {
            return Ok(Pattern::Symbol(low));
        };
        self.next();
        let (open_low, open_high) = (mark.starts_with('<'), mark.ends_with('>'));
        Ok(Pattern::Range(Box::new(Range { low, high: self.symbol()?, open_low, open_high })))
    }
}

fn unnamed(pattern: Pattern, origin: Origin) -> Element {
    Element { pattern, name: None, origin }
}

/// Returns the elements on one side of the `/` of a list. MSTA lets a side end in an action, which
/// a document can only express by wrapping that side in a group.
fn side_of_list(side: Alternative) -> Vec<Element> {
    if side.action.is_none() {
        return side.elements;
    }
    let origin = side.origin;
    let inner = Alternative { prec: None, lookahead: None, ..side };
    vec![unnamed(Pattern::Group(None, vec![inner]), origin)]
}
