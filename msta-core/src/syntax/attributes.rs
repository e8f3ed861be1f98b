//! Finds the attributes of the struct that hold for everything else in the grammar, and puts them
//! on the user's items.
//!
//! A `#[cfg]` or an `#[allow]` is passed on, also from within a `#[cfg_attr]`. A `#[deny]` is not,
//! because the user cannot mend generated code.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

use super::cursor::Cursor;

/// The attributes that the struct passes on.
#[derive(Default)]
pub struct Inherited {
    /// Each `#[cfg]`.
    pub conditions: TokenStream,
    /// Each `#[allow]`.
    pub allowances: TokenStream,
    /// `#[allow(deprecated)]` if the struct is deprecated, so that its own grammar can name it.
    pub own_uses: TokenStream,
}

impl Inherited {
    /// Notes the attribute whose brackets come next.
    pub(super) fn note(&mut self, brackets: Cursor) {
        // Each attribute, with the predicates of the `cfg_attr`s around it. The last comes first.
        let mut work = vec![(brackets, Vec::new())];
        while let Some((mut cursor, predicates)) = work.pop() {
            let (list, attribute) = match (cursor.word(0), cursor.group(1, Delimiter::Parenthesis))
            {
                (Some("cfg"), _) => (&mut self.conditions, cursor.take_rest()),
                (Some("allow"), _) => (&mut self.allowances, cursor.take_rest()),
                (Some("deprecated"), _) => {
                    (&mut self.own_uses, call("allow", [word("deprecated")]))
                }
                (Some("cfg_attr"), Some(arguments)) => {
                    let mut parts = split_at_commas(Cursor::inside(arguments)).into_iter();
                    let predicates: Vec<_> = predicates.into_iter().chain(parts.next()).collect();
                    let inner = |part| (Cursor::new(part, Span::call_site()), predicates.clone());
                    work.extend(parts.rev().map(inner));
                    continue;
                }
                _ => continue,
            };
            let attribute = match predicates.is_empty() {
                true => attribute,
                false => call("cfg_attr", [call("all", predicates), attribute]),
            };
            let hash = TokenTree::from(Punct::new('#', Spacing::Alone));
            list.extend([hash, Group::new(Delimiter::Bracket, attribute).into()]);
        }
    }

    /// All the attributes, for an item that is not a macro call.
    pub fn all(&self) -> TokenStream {
        let Inherited { conditions, allowances, own_uses } = self;
        [conditions, allowances, own_uses].into_iter().cloned().collect()
    }

    /// `items` with the attributes before each of them.
    pub fn on_each(&self, items: &TokenStream) -> TokenStream {
        let all = self.all();
        if all.is_empty() {
            return items.clone();
        }
        let mut cursor = Cursor::new(items.clone(), Span::call_site());
        let mut output = TokenStream::new();
        while !cursor.at_end() {
            let start = cursor.position;
            while cursor.eat_attribute().is_some() {}
            // rustc ignores an `#[allow]` on a macro call, and warns that it does.
            let attributes = if at_macro_call(&cursor) { &self.conditions } else { &all };
            output.extend(attributes.clone());
            skip_item(&mut cursor);
            output.extend(cursor.since(start));
        }
        output
    }
}

fn word(text: &str) -> TokenStream {
    TokenTree::from(Ident::new(text, Span::call_site())).into()
}

/// `name(a, b,)`
fn call(name: &str, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let comma = || TokenStream::from(TokenTree::from(Punct::new(',', Spacing::Alone)));
    let list = arguments.into_iter().flat_map(|argument| [argument, comma()]).collect();
    let parentheses = TokenTree::from(Group::new(Delimiter::Parenthesis, list));
    [word(name), parentheses.into()].into_iter().collect()
}

fn split_at_commas(mut cursor: Cursor) -> Vec<TokenStream> {
    let mut parts = Vec::new();
    while !cursor.at_end() {
        let start = cursor.position;
        while !cursor.at_end() && !cursor.is(0, ',') {
            cursor.skip(1);
        }
        parts.push(cursor.since(start));
        cursor.eat(",");
    }
    parts
}

/// Whether a path, a `!` and a group come next.
fn at_macro_call(cursor: &Cursor) -> bool {
    let mut ahead = 0;
    while cursor.word(ahead).is_some() || cursor.is(ahead, ':') {
        ahead += 1;
    }
    cursor.is(ahead, '!') && matches!(cursor.tree(ahead + 1), Some(TokenTree::Group(_)))
}

/// Passes one item, which ends at a `;` or with the braces of its body.
fn skip_item(cursor: &mut Cursor) {
    if cursor.eat_word("pub") {
        cursor.eat_group(Delimiter::Parenthesis);
    }
    // In these, braces belong to an expression or to a list of imports.
    let has_no_body = match cursor.word(0) {
        Some("const") => cursor.is(2, ':'),
        word => matches!(word, Some("use" | "static" | "type")),
    };
    let mut open_angles = 0_usize;
    while !cursor.at_end() && !cursor.eat(";") {
        if cursor.eat("->") {
            continue;
        }
        match cursor.punct(0) {
            Some('<') => open_angles += 1,
            Some('>') => open_angles = open_angles.saturating_sub(1),
            _ => {}
        }
        if !has_no_body && open_angles == 0 && cursor.eat_group(Delimiter::Brace).is_some() {
            return;
        }
        cursor.skip(1);
    }
}
