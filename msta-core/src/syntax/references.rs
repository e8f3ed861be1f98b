//! Finds `$1`, `@name` and `token!(X)` among the tokens of an action, and replaces them.

use proc_macro2::{Delimiter, Group, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

use super::ActionCode;
use super::cursor::Cursor;
use super::effects::{Context, is_standard_macro};
use super::fragments::{rebuild, regroup};
use crate::ast::Place;

/// A pass over one level of an action's tokens. It remembers enough of the tokens that it has
/// passed to tell a reference from Rust's own `@`, and to know the groups that belong to macros.
#[derive(Default)]
pub(super) struct Walk {
    /// Whether the last token was a name, after which `@` is Rust's own, as in `n @ 1..=9`.
    after_name: bool,
    /// The position of the group that belongs to the latest macro, and the context inside it.
    macro_group: Option<(usize, Context)>,
}

impl Walk {
    /// The reference that comes next, if any. The caller is to move the cursor past it.
    pub fn reference_at(&mut self, cursor: &Cursor) -> Option<Found> {
        if self.after_name && cursor.is(0, '@') {
            return None;
        }
        let found = reference_at(cursor)?;
        self.after_name = false;
        Some(found)
    }

    /// Moves the cursor past a token that is not part of a reference.
    pub fn pass_token(&mut self, cursor: &mut Cursor) {
        if cursor.word(0) == Some("macro_rules") && cursor.is(1, '!') && cursor.word(2).is_some() {
            let body = cursor.position + ["macro_rules", "!", "name"].len();
            self.macro_group = Some((body, Context::Verbatim));
        } else if cursor.at_macro_call() {
            let arguments = cursor.position + ["name", "!"].len();
            let context = match cursor.name(0).is_some_and(is_standard_macro) {
                true => Context::StandardMacro,
                false => Context::OtherMacro,
            };
            self.macro_group = Some((arguments, context));
        }
        self.after_name = cursor.word(0).is_some() && !cursor.at_word_before_operand();
        cursor.skip(1);
    }

    /// The context that the group which comes next gives to its contents.
    pub fn context_of(&self, cursor: &Cursor) -> Context {
        match self.macro_group {
            Some((position, context)) if position == cursor.position => context,
            _ => Context::Code,
        }
    }
}

/// A reference among the tokens of an action.
pub(super) struct Found {
    pub kind: FoundKind,
    /// The number of tokens that it takes up.
    pub length: usize,
    /// Rust reads the `1.0` of `$1.0` as one number, and this is the part after the dot. It is
    /// empty for `$1.`.
    field: Option<String>,
}

pub(super) enum FoundKind {
    Value(Place),
    Span(Place),
    Token(Group),
}

fn reference_at(cursor: &Cursor) -> Option<Found> {
    let is_value = match cursor.punct(0) {
        Some('$') => true,
        Some('@') => false,
        None if cursor.word(0) == Some("token") && cursor.is(1, '!') => {
            let group = cursor.group(2, Delimiter::Parenthesis)?.clone();
            let length = ["token", "!", "(…)"].len();
            return Some(Found { kind: FoundKind::Token(group), length, field: None });
        }
        _ => return None,
    };
    // `at` is how far ahead the last token of the reference lies. `$<T>1` has a type before it.
    let mut at = if is_value && cursor.is(1, '<') { cursor.closing_angle(1)? + 1 } else { 1 };
    let mut field = None;
    let place = if cursor.is(at, '$') {
        Place::Whole
    } else if let Some(word) = cursor.name(at) {
        Place::Named(word.to_owned())
    } else {
        let negative = cursor.is(at, '-');
        at += usize::from(negative);
        let text = cursor.literal(at)?.to_string();
        let (number, rest) = text
            .split_once('.')
            .map_or((text.as_str(), None), |(number, rest)| (number, Some(rest)));
        field = rest.map(str::to_owned);
        let number = i32::from(number.parse::<u16>().ok()?);
        Place::Number(if negative { -number } else { number })
    };
    let kind = if is_value { FoundKind::Value(place) } else { FoundKind::Span(place) };
    Some(Found { kind, length: at + 1, field })
}

/// Puts `replacement()` in the place of each reference in `body`, which is that of `code`. They
/// come in the order of `Action::references`.
pub fn substitute_references(
    code: &ActionCode,
    body: TokenStream,
    replacement: &mut dyn FnMut() -> TokenStream,
) -> TokenStream {
    let mut indices = 0..;
    let mut next = || {
        let index = indices.next()?;
        code.left_to_macros.binary_search(&index).is_err().then(&mut *replacement)
    };
    substituted(body.clone(), &mut next).unwrap_or(body)
}

/// Returns `None` if `tokens` hold no reference, so that they can be passed on untouched.
fn substituted(
    tokens: TokenStream,
    replacement: &mut dyn FnMut() -> Option<TokenStream>,
) -> Option<TokenStream> {
    let mut cursor = Cursor::of_rust(tokens, Span::call_site());
    let (mut walk, mut output, mut is_changed) = (Walk::default(), Vec::new(), false);
    while let Some(tree) = cursor.tree(0) {
        if let Some(found) = walk.reference_at(&cursor) {
            let start = cursor.position;
            cursor.skip(found.length);
            let Some(replacement) = replacement() else {
                output.extend_from_slice(cursor.trees_since(start));
                continue;
            };
            output.extend(replacement);
            if let Some(field) = found.field {
                output.extend(field_access(&field, cursor.spans_since(start).1));
            }
            is_changed = true;
            continue;
        }
        let changed = match tree {
            TokenTree::Group(group) if walk.context_of(&cursor) != Context::Verbatim => {
                substituted(group.stream(), replacement).map(|inner| regroup(group, inner))
            }
            _ => None,
        };
        is_changed |= changed.is_some();
        output.push(changed.unwrap_or_else(|| tree.clone()));
        walk.pass_token(&mut cursor);
    }
    is_changed.then(|| rebuild(output))
}

/// The `.0` of `$1.0`, or the `.` of `$1.`.
fn field_access(field: &str, span: Span) -> Vec<TokenTree> {
    let mut trees = vec![TokenTree::from(Punct::new('.', Spacing::Alone))];
    trees.extend(field.parse().map(|index| TokenTree::from(Literal::usize_unsuffixed(index))));
    trees.iter_mut().for_each(|tree| tree.set_span(span));
    trees
}
