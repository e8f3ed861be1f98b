//! Looks through an action's tokens without parsing them, so that rustc and editors still get a
//! half-typed action as it was written.
//!
//! It finds the closure's parameters and the references such as `$1` and `@name`, and shows each
//! other token to [`Effects`].

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::cursor::Cursor;
use super::effects::{Context, Effects};
use super::references::{Found, FoundKind, Walk};
use super::variables::Variables;
use super::{MAX_NESTING, Reader};
use crate::ast::{Action, ActionId, Place, Reference, Target};
use crate::diagnostic::Diagnostic;

/// The pairs of marks that mean something else with a blank between them, as in `a && b`.
#[rustfmt::skip]
const JOINED_MARKS: &[&str] = &[
    "&&", "||", "<<", "..", ".=", "::", "->", "=>", "==", "!=", "<=", "+=", "-=", "*=", "/=", "%=",
    "^=", "&=", "|=",
];

/// The Rust of an action or a guard.
pub struct ActionCode {
    /// What stands between the braces, after the closure's parameters.
    pub body: TokenStream,
    pub braces: Span,
    pub picks: Vec<Pick>,
    /// The spans of the first `self` and the first `yy`. Generated code must bind those names with
    /// these spans, or hygiene would hide the bindings from the action.
    pub self_span: Option<Span>,
    pub yy_span: Option<Span>,
    /// Of all that looks like a reference, the indices of those that belong to a macro's own
    /// notation, as the `@twice` of `m!(@twice 2)` does.
    pub(super) left_to_macros: Vec<usize>,
}

/// A parameter of an action's closure, which picks an attribute by its name.
pub struct Pick {
    /// Such as `mut list`.
    pub pattern: TokenStream,
    pub ty: Option<TokenStream>,
}

/// What has been learnt about an action so far.
struct Survey {
    action: Action,
    effects: Effects,
    /// Whether its first `$$` is anything but the target of an assignment.
    reads_result: Option<bool>,
    left_to_macros: Vec<usize>,
}

impl Reader {
    pub(super) fn action(&mut self, braces: &Group) -> Action {
        let mut cursor = Cursor::of_rust(braces.stream(), braces.span());
        let origin = self.origin(braces.span(), braces.span());
        let id = ActionId::new(self.source.actions.len());
        let mut action = Action { id, origin, ..Action::default() };
        let mut picks = self.picks(&mut cursor, &mut action);
        let start = cursor.position;
        let mut survey = Survey {
            action,
            effects: Effects::default(),
            reads_result: None,
            left_to_macros: Vec::new(),
        };
        let outcome = self
            .survey_picks(&picks, &mut survey)
            .and_then(|()| self.survey(&mut cursor, &mut survey, 0, Context::Code));
        let Survey { mut action, effects, reads_result, left_to_macros } = survey;
        action.traits = effects.traits();
        action.traits.reads_result = reads_result == Some(true);
        if outcome.is_ok() {
            self.note_suspects(&action, braces);
        }
        let body = match (outcome, &action.picks) {
            (Ok(()), None) => braces.stream(),
            (Ok(()), Some(_)) => cursor.since(start),
            (Err(TooDeep), _) => {
                self.too_deep(braces.span());
                action.references.clear();
                picks.iter_mut().for_each(|pick| pick.ty = None);
                TokenStream::new()
            }
        };
        let (self_span, yy_span) = (effects.self_span.or(effects.formatted_self), effects.yy_span);
        let braces = braces.span();
        self.source.actions.push(ActionCode {
            body,
            braces,
            picks,
            self_span,
            yy_span,
            left_to_macros,
        });
        action
    }

    /// Reads the braces after `%if`.
    pub(super) fn guard(&mut self, braces: &Group) -> Action {
        let (mut guard, variables) = (self.action(braces), Variables::of(braces.stream()));
        guard.variables = variables.names;
        guard.traits.declares_names = variables.may_be_declared;
        guard
    }

    /// Reads the closure's parameters, if the action starts with any.
    fn picks(&mut self, cursor: &mut Cursor, action: &mut Action) -> Vec<Pick> {
        let mut picks = Vec::new();
        if cursor.is(1, '|') {
            cursor.eat_word("move");
        }
        if !cursor.eat("|") {
            return picks;
        }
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
            let ty = cursor.eat(":").then(|| pick_type(cursor));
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
        // Such a closure has its body in braces of its own, which rustc would call needless.
        if let Some(block) = cursor.eat_group(Delimiter::Brace) {
            *cursor = Cursor::of_rust(block.stream(), block.span());
        }
    }

    /// Adds the closure's parameters to the action's text.
    fn survey_picks(&mut self, picks: &[Pick], survey: &mut Survey) -> Result<(), TooDeep> {
        for Pick { pattern, ty } in picks {
            survey.action.text.push_str(&format!("|{pattern}|"));
            if let Some(ty) = ty {
                // A type does nothing when the action runs, so its effects are thrown away.
                let effects = std::mem::take(&mut survey.effects);
                let mut cursor = Cursor::of_rust(ty.clone(), Span::call_site());
                self.survey(&mut cursor, survey, 0, Context::Verbatim)?;
                survey.action.text.push('|');
                survey.effects = effects;
            }
        }
        Ok(())
    }

    /// Walks the tokens that lie `depth` brackets deep in the action, and all within them.
    fn survey(
        &mut self,
        cursor: &mut Cursor,
        survey: &mut Survey,
        depth: usize,
        context: Context,
    ) -> Result<(), TooDeep> {
        let mut walk = Walk::default();
        while let Some(tree) = cursor.tree(0) {
            if context != Context::Verbatim
                && let Some(found) = walk.reference_at(cursor)
            {
                for ahead in 0..found.length {
                    spell_token(cursor, ahead, &mut survey.action.text);
                }
                if context == Context::OtherMacro && self.names_no_attribute(&found) {
                    let index = survey.action.references.len() + survey.left_to_macros.len();
                    survey.left_to_macros.push(index);
                    for _ in 0..found.length {
                        survey.effects.note(cursor, context);
                        cursor.skip(1);
                    }
                } else {
                    self.reference(cursor, found, survey);
                }
                continue;
            }
            survey.effects.note(cursor, context);
            if let TokenTree::Group(group) = tree {
                if depth == MAX_NESTING {
                    return Err(TooDeep);
                }
                survey.action.text.push_str(opener(group.delimiter(), context));
                let mut inner = Cursor::of_rust(group.stream(), group.span());
                self.survey(&mut inner, survey, depth + 1, context.max(walk.context_of(cursor)))?;
                survey.action.text.push_str(") ");
            } else {
                spell_token(cursor, 0, &mut survey.action.text);
            }
            walk.pass_token(cursor);
        }
        Ok(())
    }

    /// Whether `found` is an `@name` or a `$name`, and no attribute has that name.
    fn names_no_attribute(&self, found: &Found) -> bool {
        let (FoundKind::Span(place) | FoundKind::Value(place)) = &found.kind else { return false };
        matches!(place, Place::Named(name) if !self.bound_names.contains(name))
    }

    /// Records the reference that comes next, and passes it.
    fn reference(&mut self, cursor: &mut Cursor, found: Found, survey: &mut Survey) {
        let start = cursor.position;
        let mut ty = None;
        let target = match found.kind {
            FoundKind::Span(place) => Target::Span(place),
            FoundKind::Value(place) => {
                if place == Place::Whole {
                    let is_assigned =
                        cursor.is(found.length, '=') && !cursor.is_operator(found.length, "==");
                    survey.reads_result.get_or_insert(!is_assigned);
                }
                cursor.eat("$");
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
        let origin = self.origin_since(cursor, start);
        survey.action.references.push(Reference { target, origin, ty });
    }
}

/// The brackets of an action nest more than [`MAX_NESTING`] deep.
struct TooDeep;

/// Takes the type of a closure's parameter, which ends at a `,` or a `|` outside of angle brackets.
fn pick_type(cursor: &mut Cursor) -> TokenStream {
    let start = cursor.position;
    while !cursor.at_end() && !matches!(cursor.punct(0), Some(',' | '|')) {
        let closing = if cursor.is(0, '<') { cursor.closing_angle(0) } else { None };
        cursor.skip(closing.unwrap_or(1));
    }
    cursor.since(start)
}

/// Adds the token that lies `ahead` to `text`, with a blank after it unless an operator goes on.
fn spell_token(cursor: &Cursor, ahead: usize, text: &mut String) {
    match (cursor.word(ahead), cursor.punct(ahead), cursor.tree(ahead)) {
        (Some(word), _, _) => text.push_str(word),
        (_, Some(mark), _) => text.push(mark),
        (_, _, Some(tree)) => text.push_str(&tree.to_string()),
        _ => {}
    }
    let goes_on =
        cursor.is_joint(ahead) && JOINED_MARKS.iter().any(|pair| cursor.is_operator(ahead, pair));
    if !goes_on {
        text.push(' ');
    }
}

fn opener(delimiter: Delimiter, context: Context) -> &'static str {
    match delimiter {
        // A `macro_rules!` fragment acts as if in parentheses, but a macro can tell the two apart.
        Delimiter::None if context != Context::Code => "$( ",
        Delimiter::Parenthesis | Delimiter::None => "( ",
        Delimiter::Bracket => "[ ",
        Delimiter::Brace => "{ ",
    }
}
