//! Looks through an action's tokens without parsing them, so that a half-typed one stays rustc's to
//! judge.
//!
//! It finds the closure's parameters, the references such as `$1` and `@name`, and what the action
//! might do.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::references::{Found, FoundKind, KEYWORDS, is_operand, macro_body_after, reference_at};
use super::{MAX_NESTING, Reader};
use crate::ast::{Action, ActionId, ActionTraits, Place, Reference, Target};
use crate::diagnostic::Diagnostic;

/// Macros that are known not to return from the action. Any other might.
#[rustfmt::skip]
const STAYING_MACROS: &[&str] = &[
    "vec", "format", "format_args", "matches", "print", "println", "eprint", "eprintln", "write",
    "writeln", "assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "panic",
    "unreachable", "todo", "unimplemented", "concat", "stringify", "dbg", "token",
];

pub struct ActionCode {
    /// Without the closure's parameters.
    pub body: TokenStream,
    pub braces: Span,
    pub picks: Vec<Pick>,
    /// The first `self` and `yy`. Only a binding with their hygiene is visible to them.
    pub self_span: Option<Span>,
    pub yy_span: Option<Span>,
}

/// A parameter of an action's closure.
pub struct Pick {
    /// Such as `mut list`.
    pub pattern: TokenStream,
    pub ty: Option<TokenStream>,
}

impl Reader {
    pub(super) fn action(&mut self, braces: &Group) -> Action {
        let mut cursor = Cursor::of_rust(braces.stream(), braces.span());
        let origin = self.origin(braces.span(), braces.span());
        let mut action =
            Action { id: ActionId::new(self.source.actions.len()), origin, ..Action::default() };
        let picks = self.picks(&mut cursor, &mut action);
        let start = cursor.position;
        let mut survey = Survey { action: &mut action, self_span: None, yy_span: None };
        let fits = self.survey(&mut cursor, &mut survey, 0, false);
        let (self_span, yy_span) = (survey.self_span, survey.yy_span);
        let body = match (fits, &action.picks) {
            (true, None) => braces.stream(),
            (true, Some(_)) => cursor.since(start),
            (false, _) => {
                self.too_deep(braces.span());
                action.references.clear();
                TokenStream::new()
            }
        };
        self.source.actions.push(ActionCode {
            body,
            braces: braces.span(),
            picks,
            self_span,
            yy_span,
        });
        action
    }

    fn picks(&mut self, cursor: &mut Cursor, action: &mut Action) -> Vec<Pick> {
        let mut picks = Vec::new();
        let bar = usize::from(cursor.word(0) == Some("move"));
        if !cursor.is(bar, '|') {
            return picks;
        }
        cursor.skip(bar + 1);
        let names = action.picks.insert(Vec::new());
        while !cursor.eat("|") {
            let start = cursor.position;
            cursor.eat_word("mut");
            let Some(name) = self.name(cursor) else {
                self.expected(cursor, "the name of an attribute, or the `|` that ends them");
                while !cursor.at_end() && !cursor.eat("|") {
                    cursor.skip(1);
                }
                break;
            };
            let pattern = cursor.since(start);
            let ty = cursor.eat(":").then(|| {
                let start = cursor.position;
                while !cursor.at_end() && !matches!(cursor.punct(0), Some(',' | '|')) {
                    cursor.skip(if cursor.is(0, '<') {
                        cursor.closing_angle(0).unwrap_or(1)
                    } else {
                        1
                    });
                }
                cursor.since(start)
            });
            action.text.push_str(&format!("|{pattern}|"));
            names.push(name);
            picks.push(Pick { pattern, ty });
            cursor.eat(",");
        }
        self.refuse_return_type(cursor);
        picks
    }

    fn refuse_return_type(&mut self, cursor: &mut Cursor) {
        let start = cursor.position;
        if !cursor.eat("->") {
            return;
        }
        while cursor.tree(1).is_some() {
            cursor.skip(1);
        }
        let origin = self.origin_since(cursor, start);
        let error = Diagnostic::error(origin, "an action does not state its type");
        self.report(error.help(
            "give it to the rule, as in `name -> T :`, or write `<T>` before a group, a token or \
             an action in mid-rule",
        ));
        // rustc would warn of the braces that such a closure needs.
        if let Some(block) = cursor.eat_group(Delimiter::Brace) {
            *cursor = Cursor::of_rust(block.stream(), block.span());
        }
    }

    /// Returns whether the tokens are shallow enough to be walked.
    fn survey(
        &mut self,
        cursor: &mut Cursor,
        survey: &mut Survey,
        depth: usize,
        in_macro: bool,
    ) -> bool {
        let mut after_operand = false;
        let mut macro_body = None;
        while let Some(tree) = cursor.tree(0) {
            macro_body = macro_body_after(cursor).or(macro_body);
            if let Some(found) = reference_at(cursor, after_operand).filter(|_| !in_macro) {
                let end = cursor.position + found.length;
                cursor.trees_ahead_as_text(found.length, &mut survey.action.text);
                self.reference(cursor, found, survey.action);
                cursor.position = end;
                after_operand = false;
                continue;
            }
            if let TokenTree::Group(group) = tree {
                survey.action.text.push_str(opener(group.delimiter()));
                if depth == MAX_NESTING
                    || !self.survey(
                        &mut Cursor::of_rust(group.stream(), group.span()),
                        survey,
                        depth + 1,
                        in_macro || macro_body == Some(cursor.position),
                    )
                {
                    return false;
                }
                survey.action.text.push_str(") ");
            } else {
                survey.note(cursor);
                cursor.trees_ahead_as_text(1, &mut survey.action.text);
            }
            after_operand = is_operand(cursor);
            cursor.skip(1);
        }
        true
    }

    fn reference(&mut self, cursor: &mut Cursor, found: Found, action: &mut Action) {
        let start = cursor.position;
        let mut ty = None;
        let target = match found.kind {
            FoundKind::Span(place) => Target::Span(place),
            FoundKind::Value(place) => {
                let is_first_result = |references: &[Reference]| {
                    place == Place::Whole
                        && !references
                            .iter()
                            .any(|seen| matches!(seen.target, Target::Value(Place::Whole)))
                };
                if is_first_result(&action.references) {
                    action.traits.reads_result =
                        !cursor.is(found.length, '=') || cursor.is_operator(found.length, "==");
                }
                cursor.skip(1);
                ty = self.tag(cursor).ok().flatten();
                Target::Value(place)
            }
            FoundKind::Token(group) => {
                let mut inner = Cursor::inside(&group);
                let is_end = inner.eat("$") && inner.eat_word("end");
                let symbol = if is_end { None } else { self.symbol(&mut inner) };
                if !inner.at_end() || (symbol.is_none() && !is_end) {
                    let origin = self.origin(group.span(), group.span());
                    self.report(Diagnostic::error(
                        origin,
                        "`token!` takes one name, one literal, or `$end`",
                    ));
                }
                Target::Token(symbol)
            }
        };
        cursor.position = start + found.length;
        action.references.push(Reference { target, origin: self.origin_since(cursor, start), ty });
    }
}

struct Survey<'a> {
    action: &'a mut Action,
    self_span: Option<Span>,
    yy_span: Option<Span>,
}

impl Survey<'_> {
    /// Notes what the next token, which is no group, says about the action.
    fn note(&mut self, cursor: &Cursor) {
        let traits: &mut ActionTraits = &mut self.action.traits;
        match cursor.word(0) {
            None => traits.may_return |= cursor.is(0, '?'),
            Some("return") => traits.may_return = true,
            Some("self") if !cursor.is_operator(1, "::") => {
                traits.uses_self = true;
                self.self_span.get_or_insert_with(|| cursor.span());
            }
            Some("yy") => {
                traits.uses_yy = true;
                traits.steers |= !matches!(cursor.word(2), Some("text" | "slice" | "emit"));
                traits.accepts |= cursor.is(1, '.') && cursor.word(2) == Some("accept");
                self.yy_span.get_or_insert_with(|| cursor.span());
            }
            Some("peek_token") => traits.peeks_tokens = true,
            Some(word) => {
                let is_call =
                    cursor.is(1, '!') && matches!(cursor.tree(2), Some(TokenTree::Group(_)));
                traits.may_return |=
                    is_call && !STAYING_MACROS.contains(&word) && !KEYWORDS.contains(&word);
            }
        }
    }
}

impl Cursor {
    fn trees_ahead_as_text(&self, count: usize, text: &mut String) {
        for ahead in 0..count {
            match (self.word(ahead), self.punct(ahead), self.tree(ahead)) {
                (Some(word), _, _) => text.push_str(word),
                (_, Some(mark), _) => text.push(mark),
                (_, _, Some(tree)) => text.push_str(&tree.to_string()),
                _ => {}
            }
            text.push(' ');
        }
    }
}

fn opener(delimiter: Delimiter) -> &'static str {
    match delimiter {
        Delimiter::Parenthesis | Delimiter::None => "( ",
        Delimiter::Bracket => "[ ",
        Delimiter::Brace => "{ ",
    }
}
